"""Marking points that must be outliers or must stay in."""

from collections.abc import Iterable

import pandas as pd
import streamlit as st

from cmsc_app.components.widgets import show_table
from cmsc_app.visitor import state
from cmsc_core._explaining import ids_of, with_twins
from cmsc_core._reading import counted
from cmsc_core._types import Ints

NAMES = {"force_outliers": "must be an outlier", "force_inliers": "must stay in"}
_UNDO_DEPTH = 50


def show(selected: Ints) -> None:
    study = state.current()
    marks = study.question.marks
    marked = [vertex for vertices in marks.values() for vertex in vertices]
    with st.container(horizontal=True, gap="xsmall"):
        for kind, name in NAMES.items():
            st.button(
                name.capitalize(), on_click=_mark, args=(selected, kind), disabled=not len(selected)
            )
        st.button(
            "Unmark",
            on_click=_mark,
            args=(selected, None),
            disabled=set(marked).isdisjoint(selected.tolist()),
        )
    if not (marked or _history()):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{counted(len(marked), 'mark')}**", width="content")
        st.button(
            "Undo", icon=":material/undo:", type="tertiary", on_click=_undo, disabled=not _history()
        )
        st.button(
            "Clear all",
            icon=":material/backspace:",
            type="tertiary",
            on_click=_mark,
            args=(marked, None),
            disabled=not marked,
        )
    if marked:
        names = [NAMES[kind] for kind, vertices in marks.items() for _ in vertices]
        show_table(pd.DataFrame({"id": ids_of(study.dataset, marked), "mark": names}), most_rows=4)


def _history() -> list[dict[str, tuple[int, ...]]]:
    return state.about_data().setdefault("earlier_marks", [])


def _mark(vertices: Iterable[int], kind: str | None) -> None:
    """Give these vertices, and rows identical to them, this mark in place of any other."""
    study = state.current()
    before, chosen = study.question.marks, set(with_twins(study.tree, vertices))
    after = {
        each: tuple(sorted(set(old) | chosen if each == kind else set(old) - chosen))
        for each, old in before.items()
    }
    if after != before:
        _history().append(before)
        del _history()[:-_UNDO_DEPTH]
        state.ask(**after)


def _undo() -> None:
    if _history():
        state.ask(**_history().pop())
