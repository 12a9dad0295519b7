"""What every page starts and ends with. A link straight to a page skips app.py."""

from pathlib import Path

import streamlit as st

from cmsc_app.components import nothing_open, upload
from cmsc_app.components.controls.sliders import stop_solving_ahead
from cmsc_app.components.widgets import dismissible, end_run, start_run
from cmsc_app.visitor import internals, state, tab, waiting
from cmsc_app.visitor.session import visit
from cmsc_core._kernels import start_without_compiling

PAGES = {
    "Explore": ("app.py", ":material/hub:"),
    "Data": ("pages/Data.py", ":material/table:"),
    "Tune": ("pages/Tune.py", ":material/tune:"),
    "Compare": ("pages/Compare.py", ":material/compare:"),
    "Learn": ("pages/Learn.py", ":material/school:"),
}
_HERE = Path(__file__).parent


def open_page(title: str, needs_data: bool = True) -> None:
    """If the page needs data and none is open, it offers ways to open some and goes no further."""
    start_without_compiling()
    internals.mend_callbacks()
    internals.keep_replies()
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
    waiting.make_room()
    with st.container(key="unseen_arrival"):
        upload.listen()
        tab.greet(follows_link=needs_data)
        state.take_up_finished_work()
        if needs_data:
            state.wait_for_first_data()
    with st.container(key="page_notice"):
        if needs_data and visit().notice:
            with dismissible("notice", _dismiss_notice):
                st.info(visit().notice, icon=":material/info:")
    if needs_data and visit().study is None:
        nothing_open.show(data_page=PAGES["Data"][0])
        close_page()
        st.stop()


def close_page(is_link: bool = True) -> None:
    """Call it last. Unless the page has links of its own, the address bar links to the study."""
    tab.remember(is_address=is_link)
    waiting.watch()
    end_run()
    visit().is_failure_new = False


def _dismiss_notice() -> None:
    visit().notice = ""
