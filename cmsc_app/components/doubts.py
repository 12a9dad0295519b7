"""The guesses about a file that may well be wrong, each with its other reading one click away."""

import streamlit as st

from cmsc_app.visitor import state
from cmsc_app.visitor.text import escape
from cmsc_core._errors import InputError


def show_doubts() -> None:
    study = state.current()
    for position, doubt in enumerate(study.dataset.doubts):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(escape(doubt.sentence))
            if st.button(doubt.action, key=f"doubt_{position}"):
                try:
                    state.open_data(study.source, doubt.applied_to(study.options))
                except InputError as error:
                    st.error(escape(str(error)))
                else:
                    st.rerun()
