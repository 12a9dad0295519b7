"""What every page starts with. A link straight to a page skips app.py, so each page calls this."""

from pathlib import Path

import streamlit as st

from cmsc_app.components.controls.sliders import stop_solving_ahead
from cmsc_app.components.widgets import start_run

PAGES = {
    "Explore": ("app.py", ":material/hub:"),
    "Data": ("pages/Data.py", ":material/table:"),
    "Tune": ("pages/Tune.py", ":material/tune:"),
    "Compare": ("pages/Compare.py", ":material/compare:"),
    "Learn": ("pages/Learn.py", ":material/school:"),
}
_HERE = Path(__file__).parent


def open_page(title: str) -> None:
    st.set_page_config(f"{title} · CMSC Explorer", str(_HERE / "logo.svg"), layout="wide")
    start_run(title)
    stop_solving_ahead()
    st.html(_HERE / "frame.css")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="navigation"):
        st.image(str(_HERE / "logo.svg"), width=28)
        st.markdown("**CMSC Explorer**", width="content")
        for name, (script, icon) in PAGES.items():
            with st.container(key="here" if name == title else None, width="content"):
                st.page_link(script, label=name, icon=icon)
