"""Marks: points that must be out or in, groups that are kept together, and edges that are cut."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
import streamlit as st

from cmsc_app.components.widgets import show_table
from cmsc_app.pages.explore import selected
from cmsc_app.visitor import state
from cmsc_app.visitor.text import escape
from cmsc_core._errors import InputError
from cmsc_core._explaining import (
    Answer,
    Changes,
    coming_along,
    cutting,
    keeping_together,
    marking,
    names_of,
    splitting,
)
from cmsc_core._reading import counted
from cmsc_core._types import OUTLIER, Ints
from cmsc_core._weighting import representatives

NAMES = {"force_outliers": "must be an outlier", "force_inliers": "must stay in"}
_NO_MARKS: Changes = dict.fromkeys([*NAMES, "together", "cuts"], ())
_UNDO_DEPTH = 50
_POINTS_NAMED = 3
_MOST_LISTED = 500


class _Mark(NamedTuple):
    vertices: tuple[int, ...]
    name: str
    brings: tuple[int, ...] = ()  # Other points that the mark binds.


def show(answer: Answer | None, chosen: Ints) -> None:
    """The buttons for the chosen points, and the list of all marks."""
    unmarking = _unmarking(chosen)
    with st.container(horizontal=True, gap="xsmall"):
        for kind, name in NAMES.items():
            st.button(
                name.capitalize(),
                on_click=_mark,
                args=(answer, chosen, kind),
                disabled=not len(chosen),
            )
        if answer is not None and len(chosen) > 1:
            _offer_shaping(answer, chosen)
        st.button("Unmark", on_click=_apply, args=(lambda: unmarking,), disabled=not unmarking)
    _list_marks(answer)


def offer_for_cluster(answer: Answer, cluster: int) -> None:
    """Buttons that split a cluster, or keep it together with another."""
    study, labels = state.current(), answer.best.labels
    assert labels is not None
    key = f"join-{hash((study.key, answer.question, cluster))}"
    names = study.cluster_names(labels)

    def join() -> None:
        _join(answer, representatives(answer.graph, labels)[[cluster, st.session_state[key]]])

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.button(
            "Split this cluster",
            icon=":material/content_cut:",
            help="Cut it at its best cut, and add one to κ.",
            on_click=_apply,
            args=(lambda: splitting(study.tree, answer, cluster, study.memo),),
        )
        if others := [other for other in range(len(names)) if other != cluster]:
            st.selectbox(
                "Keep together with",
                others,
                index=None,
                format_func=lambda other: names[other] or f"Cluster {other}",
                placeholder="Keep together with…",
                label_visibility="collapsed",
                width=190,
                key=key,
                on_change=join,
            )
        if _history():
            _undo_button("undo_shaping")


def _offer_shaping(answer: Answer, chosen: Ints) -> None:
    study = state.current()
    st.button(
        "Keep together",
        help="Put these points, and those on the tree's paths between them, in one cluster.",
        on_click=_join,
        args=(answer, chosen),
    )
    if len(chosen) == 2 and np.isin(answer.drawn.edges, chosen).all(axis=1).any():
        ends = int(chosen[0]), int(chosen[1])
        st.button(
            "Cut here",
            help="Cut the edge between these two points.",
            on_click=_apply,
            args=(lambda: cutting(study.tree, answer, ends, study.memo),),
            disabled=ends in answer.question.cuts,
        )


def _list_marks(answer: Answer | None) -> None:
    study = state.current()
    n_marks = study.n_marks
    if not (n_marks or _history()):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{counted(n_marks, 'mark')}**", width="content")
        _undo_button("undo")
        st.button(
            "Clear all",
            icon=":material/backspace:",
            type="tertiary",
            on_click=_apply,
            args=(lambda: _NO_MARKS,),
            disabled=not n_marks,
        )
    if not n_marks:
        return
    marks = _marks(answer)
    key = f"marks-{hash(tuple(marks))}"

    def find_ticked() -> None:
        for row in st.session_state[key]["selection"]["rows"]:
            selected.choose(np.array(marks[row].vertices + marks[row].brings))

    table = pd.DataFrame({"points": _named(marks), "mark": [mark.name for mark in marks]})
    show_table(table, most_rows=4, key=key, on_select=find_ticked, selection_mode="single-row")
    if any(mark.brings for mark in marks):
        st.caption("Tick a group to see it in the picture, with what comes along.")


def _marks(answer: Answer | None) -> list[_Mark]:
    study = state.current()
    question, marks = study.question, []
    for group in question.together:
        others = () if answer is None else tuple(coming_along(answer, group).tolist())
        along = f", and {len(others):,} more on the way" * bool(others)
        marks.append(_Mark(group, f"kept together{along}", others))
    marks += [_Mark(ends, "cut") for ends in question.cuts]
    for kind, vertices in question.marks.items():
        marks += [_Mark((vertex,), NAMES[kind]) for vertex in vertices[:_MOST_LISTED]]
    return marks


def _named(marks: list[_Mark]) -> list[str]:
    shown = [vertex for mark in marks for vertex in mark.vertices[:_POINTS_NAMED]]
    name_of = dict(zip(shown, names_of(state.current().dataset, shown), strict=True))
    return [
        ", ".join(name_of[vertex] for vertex in vertices[:_POINTS_NAMED])
        + f" and {len(vertices) - _POINTS_NAMED:,} more" * (len(vertices) > _POINTS_NAMED)
        for vertices, _, _ in marks
    ]


def _mark(answer: Answer | None, vertices: Ints, kind: str) -> None:
    """Under Oddest first all of λ is in use, so it grows, or other outliers would return."""
    study = state.current()
    changes = marking(study.tree, study.question, vertices, kind)
    if kind == "force_outliers" and study.question.takes_oddest:
        labels = None if answer is None else answer.best.labels
        is_out = () if labels is None else np.flatnonzero(labels == OUTLIER)
        needed = len(np.union1d(changes[kind], is_out))
        changes["max_outliers"] = max(study.question.max_outliers, needed)
    _apply(lambda: changes)


def _unmarking(vertices: Ints) -> Changes:
    study = state.current()
    cuts = tuple(ends for ends in study.question.cuts if not np.isin(ends, vertices).all())
    return _new(marking(study.tree, study.question, vertices, None) | {"cuts": cuts})


def _join(answer: Answer, vertices: Ints) -> None:
    study = state.current()

    def join() -> Changes:
        changes = keeping_together(study.tree, answer, vertices, study.memo)
        others = coming_along(answer, changes["together"][-1])
        along = f"{counted(len(others), 'point')} on the way came along." * bool(len(others))
        if n_lost := answer.question.n_clusters - changes.get(
            "n_clusters", answer.question.n_clusters
        ):
            along += f" {n_lost + 1:,} clusters became one."
        st.toast(f"Kept together. {along}", icon=":material/link:")
        return changes

    _apply(join)


def _apply(find_changes: Callable[[], Changes]) -> None:
    """Make a change that can be undone, or say why it cannot be made."""
    try:
        changes = _new(find_changes())
    except InputError as error:
        st.toast(escape(error), icon=":material/block:")
        return
    if changes:
        question = state.current().question
        _history().append(({name: getattr(question, name) for name in changes}, changes))
        del _history()[:-_UNDO_DEPTH]
        state.ask(**changes)


def _new(changes: Changes) -> Changes:
    question = state.current().question
    return {name: value for name, value in changes.items() if value != getattr(question, name)}


def _history() -> list[tuple[Changes, Changes]]:
    """What each change found, and what it left."""
    return state.about_data().setdefault("earlier_marks", [])


def _undo_button(key: str) -> None:
    def undo() -> None:
        if _history():
            before, after = _history().pop()
            moved_since = _new(after).keys() - _NO_MARKS.keys()
            study = state.current().asking(
                **{name: value for name, value in before.items() if name not in moved_since}
            )
            # The tree may be another by now.
            state.keep(study.reshaped(study.question.together, study.question.cuts))

    st.button(
        "Undo", key, icon=":material/undo:", type="tertiary", on_click=undo, disabled=not _history()
    )
