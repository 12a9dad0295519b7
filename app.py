"""The Explore page, and the app's entry point: ``streamlit run app.py``."""

import streamlit as st

from cmsc_app import state
from cmsc_app.explore import panels, picture, rows, sliders, toolbar, verdict
from cmsc_app.frame import open_page
from cmsc_app.text import escape
from cmsc_core import InputError

open_page("Explore")

# The places come first and stay put, so that the picture keeps its zoom whatever else appears.
toolbar_place = st.container(horizontal=True, vertical_alignment="center", key="toolbar")
notice_place = st.container(key="notice")
sliders_place = st.container(border=True, key="sliders")
picture_place, side = st.columns([8, 5], gap="medium")
verdict_place, panels_place = side.container(), side.container()
rows_place = st.container()
status_place = st.container(key="status")

with status_place:
    toolbar.carry_out_requests(notice_place)
    try:
        answer = state.answer()
    except InputError as error:
        answer = None
        verdict_place.warning(escape(error), icon=":material/hourglass_disabled:")

with sliders_place:
    sliders.show(answer)
with toolbar_place:
    toolbar.show()
picture.show(answer, picture_place, status_place)
if answer is not None:
    verdict.show(answer, verdict_place, status_place)
with panels_place:
    panels.show(answer)
with rows_place:
    rows.show(answer)
state.update_url()
