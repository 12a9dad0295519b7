"""What a page shows when the visitor's data is gone, or its opening was cancelled."""

import streamlit as st

from cmsc_app.components import upload
from cmsc_app.study.samples import SAMPLES
from cmsc_app.visitor import start, state
from cmsc_app.visitor.text import escape, for_page


def show(data_page: str) -> None:
    st.subheader("No data is open", anchor=False)
    if error := state.standing_failure():
        st.error(for_page(error), icon=":material/error:")
        if state.rejected() and st.button("Settle it on the Data page", type="primary"):
            state.open_sample_behind_rejected()
            st.switch_page(data_page)
    upload.uploader(upload.WHAT)
    with st.container(horizontal=True):
        if start.given_file is not None:
            label = f"Open {escape(start.given_file[0].name)}"
            st.button(label, on_click=state.open_data, args=start.given_file)
        st.button("Explore a sample", on_click=state.open_sample, args=(next(iter(SAMPLES)),))
