"""The page from top to bottom: the sliders, what to compare with, who wins, and the details."""

from functools import partial

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from cmsc_app.components.controls.bar import show_setting
from cmsc_app.pages.compare import rivals, scoreboard
from cmsc_app.pages.compare.confusion import show_confusion
from cmsc_app.pages.compare.known import pick_known
from cmsc_app.pages.compare.pictures import show_pictures
from cmsc_app.pages.compare.results import Result
from cmsc_app.visitor import state, view
from cmsc_app.visitor.text import escape
from cmsc_app.visitor.waiting import working
from cmsc_core._describing import Known, renumbered
from cmsc_core._explaining import Answer

_METHODS, _SETTING = "Other methods", "Another setting"
_MOST_NAMED = 12


def show_comparison() -> None:
    answer, status_place = show_setting()
    if answer is not None and answer.feasible:
        _compare(answer, status_place)
    state.update_url()


def _compare(answer: Answer, status_place: DeltaGenerator) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Compare with", width="content")
        against = st.segmented_control(
            "Compare with",
            [_METHODS, _SETTING],
            default=_METHODS,
            required=True,
            label_visibility="collapsed",
            key="compare_with",
            persist_state="session",
        )
        if against == _METHODS:
            gather = partial(rivals.against_peers, answer, *rivals.pick_peers())
        else:
            gather = partial(rivals.against_pinned, answer, rivals.pick_pinned())
        known = pick_known()
        st.space("stretch")
        highlights = st.toggle(
            "Highlight disagreements", value=True, key="highlights", persist_state="session"
        )
    with status_place:
        layout = view.layout()
        with working("Running and timing each method") as progress:
            results, notes = gather(progress)

    scored = scoreboard.score_all(results, known)
    with st.container(key="findings"):
        if notes:
            st.info("  \n".join(notes))
        scoreboard.show_verdict(scored)
    pictures, figures = st.tabs(["Side by side", "Scores"], key="compare_tab", on_change="rerun")
    if figures.open:
        with figures:
            scoreboard.show_table(results, scored, known)
            if known:
                show_confusion(results, known)
    else:
        if known and against == _METHODS:
            results.append(_as_result(known, results[0]))
        with pictures:
            show_pictures(results, scored, view.colours(answer), layout, highlights)


def _as_result(known: Known, reference: Result) -> Result:
    """The picture numbers the classes, so its caption gives their names."""
    labels = renumbered(known.labels, reference.labels)
    numbers, rows = np.unique(labels, return_index=True)
    names = [
        f"{number} is “{escape(known.names[known.labels[row]][:40])}”"
        for number, row in zip(numbers, rows, strict=True)
        if number >= 0
    ]
    caption = ", ".join(names[:_MOST_NAMED]) + (", …" if len(names) > _MOST_NAMED else "")
    return Result("Known labels", labels, caption=caption)
