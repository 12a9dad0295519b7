"""Explore's toolbar and sliders, for the other pages that show an answer."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from cmsc_app import state
from cmsc_app.explore import sliders, toolbar, verdict
from cmsc_app.text import escape
from cmsc_core._errors import InputError
from cmsc_core._explaining.answer import Answer


def show_setting() -> tuple[Answer | None, DeltaGenerator]:
    """Draw the controls, and explain a no. Returns the answer, and a place to show progress."""
    toolbar_place = st.container(horizontal=True, vertical_alignment="center", key="toolbar")
    notice_place = st.container(key="notice")
    with st.container(gap=None):
        sliders_place = st.container(border=True, key="sliders")
        verdict_place, status_place = st.container(), st.container(key="status")
    with status_place:
        toolbar.carry_out_requests(notice_place)
        try:
            answer = state.answer()
        except InputError as error:
            answer = None
            notice_place.warning(escape(error), icon=":material/hourglass_disabled:")
    with sliders_place:
        sliders.show(answer)
    with toolbar_place:
        toolbar.show()
    if answer is not None and not answer.feasible:
        verdict.show(answer, verdict_place, status_place)
    return answer, status_place
