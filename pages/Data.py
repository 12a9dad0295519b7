"""The Data page: open a file, see what was understood of it, and correct that."""

import streamlit as st

from cmsc_app.components.frame import close_page, open_page
from cmsc_app.pages.data import choices, opening, report, roles, subject

open_page("Data")
shown = subject.current()

left, right = st.columns([1, 2.4], gap="large")
with left, st.container(key="sources"):
    opening.show_sources()
    opening.show_second_table(shown)
with right:
    report.show_verdict(shown)
    controls = [roles.show_roles, choices.show_choices]
    # After a failure, the control that the message names comes first.
    for show in reversed(controls) if shown.error else controls:
        show(shown)
    report.show_tables(shown)

close_page()
