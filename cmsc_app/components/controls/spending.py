"""The line on what became of λ, with the other way to spend it one click away."""

import streamlit as st

from cmsc_app.visitor import state
from cmsc_app.visitor.text import escape
from cmsc_core._explaining import Answer, how_spent


def show(answer: Answer) -> None:
    study = state.current()
    if not answer.feasible:
        return
    line, details, offer = study.memo(
        ("spending", answer.question), lambda: how_spent(study.tree, answer)
    )
    if not line:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption(escape(line), help=escape(details) or None, width="content")
        if offer is not None:
            label = "Set aside the oddest" if "oddest_first" in offer.changes else f"Use {offer}"
            st.button(label, on_click=state.ask, kwargs=offer.changes)
