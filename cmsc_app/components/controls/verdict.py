"""Yes or no, why, and for a no the nearest settings that work."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from cmsc_app.components.controls import sliders
from cmsc_app.visitor import state
from cmsc_app.visitor.text import escape
from cmsc_app.visitor.waiting import working
from cmsc_core._errors import TooLargeError
from cmsc_core._explaining import (
    Answer,
    faults,
    remedies,
    splitting_note,
    why_not,
    why_unused,
)


def show(answer: Answer, place: DeltaGenerator, status_place: DeltaGenerator) -> None:
    tree = state.current().tree
    with place, st.container(key="verdict", gap="xsmall"):
        sliders.show_headline()
        if answer.feasible:
            _show_check(answer)
        else:
            st.markdown(escape(why_not(tree, answer)).replace(r" \= ", "&nbsp;=&nbsp;"))
            _offer_remedies(answer, status_place)
        unused = why_unused(tree, answer) if answer.feasible else ""
        for note in filter(None, [state.current().why_clusters, splitting_note(answer), unused]):
            st.caption(escape(note))


def _show_check(answer: Answer) -> None:
    labels, expansions = answer.best.labels, answer.best.expansions
    assert labels is not None and expansions is not None
    found = state.current().memo(
        ("faults", answer.question),
        lambda: faults(answer.graph, answer.question, labels, expansions),
    )
    if found:
        st.error(f"The independent check failed, so do not rely on this. {escape(' '.join(found))}")
    else:
        st.caption(
            ":green[:material/verified: Checked] from the labels alone: every cluster is "
            "connected, the counts hold, and each φ agrees."
        )


def _offer_remedies(answer: Answer, status_place: DeltaGenerator) -> None:
    study = state.current()
    try:
        with status_place, working("Finding the nearest settings that work"):
            found = study.memo(("remedies", answer.question), lambda: remedies(study.tree, answer))
    except TooLargeError as error:
        st.caption(escape(error))
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("Nearest that work:" if found else "Clear some marks.", width="content")
        for remedy in found:
            st.button(str(remedy), type="primary", on_click=state.ask, kwargs=remedy.changes)
