"""The toolbar's way to open a file: a button, or a drop anywhere on the page.

Streamlit drops an upload whose widget leaves the page, as one in a popover does when that closes.
So the widget is always there, and shows only while a file is on its way.
"""

import streamlit as st

from cmsc_app.visitor import state
from cmsc_app.visitor.scripts import script_beside
from cmsc_core._reading import Source

WHAT = "A table of points, a matrix, a graph or a saved workspace"


def button() -> None:
    st.button("Open a file", icon=":material/upload_file:", key="open_file")
    with st.container(key="upload_box"):
        uploader("Sending the file to the app")


def listen() -> None:
    """Call it before anything else is drawn, so that the button works from its first moment."""
    st.components.v2.component("upload_button", js=script_beside(__file__))(key="upload_button")


def uploader(label: str) -> None:
    """It empties once it has handed its file over, so that the same file can be opened again."""
    key = f"upload {st.session_state.setdefault('n_files_opened', 0)}"

    def hand_over() -> None:
        if file := st.session_state[key]:
            st.session_state.n_files_opened += 1
            state.open_file(Source(file.name, file.getvalue()))

    st.file_uploader(label, key=key, on_change=hand_over)
