"""The Data page: open a file, see what was understood of it, and correct that."""

import streamlit as st

from cmsc_app import state
from cmsc_app.data_page import choices, opening, report, roles, subject
from cmsc_app.frame import open_page

open_page("Data")
status = st.container()
left, right = st.columns([1, 2], gap="large")
with status:
    shown = subject.current()

with left:
    opening.show_sources()
with right:
    report.show_verdict(shown)
    choices.show_choices(shown)
    roles.show_roles(shown)
    report.show_tables(shown)
with left:
    opening.show_node_table(shown)

state.update_url()
