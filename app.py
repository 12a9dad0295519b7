"""The Explore page, and the app's entry point: ``streamlit run app.py``."""

import streamlit as st

from cmsc_app.components.controls import verdict
from cmsc_app.components.controls.bar import show_setting
from cmsc_app.components.frame import close_page, open_page
from cmsc_app.pages.explore import panels, picture, rows

open_page("Explore")
answer = show_setting(is_explore=True)

picture_place, side = st.container(key="result").columns([8, 5], gap="medium")
verdict_place, panels_place = side.container(), side.container(key="of_answer_panels")
picture.show(answer, picture_place)
if answer is not None:
    verdict.show(answer, verdict_place)
with panels_place:
    panels.show(answer)
with picture_place, st.container(key="of_answer_rows"):
    rows.show(answer)
close_page()
