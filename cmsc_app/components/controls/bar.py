"""The toolbar and the sliders, at the top of every page that shows an answer."""

import streamlit as st

from cmsc_app.components.controls import sliders, toolbar, verdict
from cmsc_app.visitor import state, waiting
from cmsc_app.visitor.text import escape
from cmsc_core._errors import InputError
from cmsc_core._explaining import Answer


def show_setting(is_explore: bool = False) -> Answer | None:
    """Draw the controls. Returns the answer, unless it is refused or late.

    Explore can colour by any column and has its own place for the verdict. Other pages explain a
    no here.
    """
    # The places come first and stay put, so that a picture keeps its zoom whatever else appears.
    toolbar_place = st.container(horizontal=True, vertical_alignment="center", key="toolbar")
    notice_place = st.container(key="notice")
    with st.container(gap=None):
        sliders_place = st.container(border=True, key="sliders")
        verdict_place = st.container()
    with notice_place:
        toolbar.show_failure()
    sliders.take_changes()
    try:
        answer = state.answer_if_ready()
        is_coming = answer is None and waiting.is_awaited(state.SOLVING)
    except InputError as error:
        answer, is_coming = None, False
        notice_place.warning(escape(error), icon=":material/hourglass_disabled:")
    with sliders_place:
        sliders.show(answer, is_refused=answer is None and not is_coming)
    with toolbar_place:
        toolbar.show(can_colour=is_explore)
    if is_coming and state.last_answered() is not None:
        waiting.hold_page_for(state.SOLVING)  # The last answer stays below, faded.
    if answer is not None and not answer.feasible and not is_explore:
        verdict_place.space("xsmall")
        verdict.show(answer, verdict_place)
    return answer
