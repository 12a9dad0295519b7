"""The page from top to bottom: the sliders, what to compare with, who wins, and the details."""

from collections.abc import Hashable
from functools import partial

import numpy as np
import streamlit as st

from cmsc_app.components.controls.bar import show_setting
from cmsc_app.pages.compare import rivals, scoreboard
from cmsc_app.pages.compare.confusion import show_confusion
from cmsc_app.pages.compare.known import pick_known
from cmsc_app.pages.compare.pictures import show_pictures
from cmsc_app.pages.compare.results import Result, with_fit
from cmsc_app.visitor import described, state, view, waiting
from cmsc_app.visitor.text import escape
from cmsc_core._describing import Known, renumbered
from cmsc_core._explaining import Answer
from cmsc_core._types import Progress

_METHODS, _SETTING = "Other methods", "Another setting"
_TASK = "Running and timing each method"
_MOST_NAMED = 12


def show_comparison() -> None:
    answer = show_setting()
    if answer is not None and answer.feasible:
        _compare(answer)


def _compare(answer: Answer) -> None:
    study = state.current()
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
            peers = rivals.pick_peers()
            key: Hashable = peers
            gather = partial(rivals.against_peers, study, answer, *peers)
        else:
            pinned = rivals.pick_pinned()
            key = pinned.key, pinned.question
            gather = partial(rivals.against_pinned, study, answer, pinned)
        known = pick_known()
        st.space("stretch")
        highlights = st.toggle(
            "Highlight disagreements", value=True, key="highlights", persist_state="session"
        )
    layout, evidence = view.layout(), described.evidence()

    def compute(progress: Progress) -> tuple[list[Result], list[str]]:
        results, notes = gather(progress)
        return [with_fit(result, study, evidence) for result in results], notes

    try:
        results, notes = waiting.wait_for(_TASK, (study.key, answer.question, key), compute)
    except waiting.Cancelled:
        return
    scored = scoreboard.score_all(results, known)
    with st.container(key="of_answer_findings"):
        if notes and against == _SETTING:
            st.info("  \n".join(notes))
        scoreboard.show_verdict(scored, results[0].n_outliers)
    pictures, figures = st.tabs(["Side by side", "Scores"], key="compare_tab", on_change="rerun")
    if figures.open:
        with figures, st.container(key="of_answer_scores"):
            scoreboard.show_table(results, scored, known)
            if known:
                show_confusion(results, known)
    else:
        if known and against == _METHODS:
            results = [*results, _as_result(known, results[0])]
        with pictures:
            show_pictures(results, scored, view.colours(answer), layout, highlights)
    if notes and against == _METHODS:
        st.caption("  \n".join(notes))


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
