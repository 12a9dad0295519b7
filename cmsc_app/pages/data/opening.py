"""The ways in: an upload, pasted text or a sample, and a node table to go with it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from cmsc_app.pages.data.subject import Subject, ask_for, ask_to_open
from cmsc_app.study.samples import SAMPLES
from cmsc_app.visitor import state
from cmsc_app.visitor.text import escape
from cmsc_core._reading import ReadOptions, Source

_FORMATS = """
**Points:** a row for each, in CSV or other text, xlsx, Parquet, JSON, ARFF or .npy.

**A matrix** of distances or similarities, full or one triangle.

**A graph:** an edge list, GraphML, GML, GEXF or Pajek.
"""


def show_sources() -> None:
    st.subheader("Open data", anchor=False)
    upload, paste, samples = st.tabs(["Upload", "Paste", "Samples"])
    with upload:
        _uploader("Data file", lambda source: ask_to_open(source, ReadOptions()))
        st.caption(_FORMATS)
    with paste, st.form("paste", border=False):
        st.text_area(
            "Cells from a spreadsheet, or any text table",
            key="pasted",
            height=220,
            placeholder="name, x, y\nAda, 1.5, 2.0\nBo, 1.7, 2.4",
        )
        st.form_submit_button("Read the text", on_click=_open_pasted)
    with samples:
        _sample_picker()


def _uploader(label: str, use: Callable[[Source], None]) -> None:
    """The box empties once it has handed its file over, so it never names one that is not open."""
    key = f"{label} {st.session_state.setdefault('n_uploads', 0)}"

    def hand_over() -> None:
        if file := st.session_state[key]:
            use(Source(file.name, file.getvalue()))
            st.session_state.n_uploads += 1

    st.file_uploader(label, key=key, on_change=hand_over, label_visibility="collapsed")


def _open_pasted() -> None:
    content = st.session_state.pasted.encode(errors="replace")
    ask_to_open(Source("pasted.txt", content), ReadOptions())


def _sample_picker() -> None:
    st.session_state.data_sample = key = None if state.rejected() else state.current().sample
    st.selectbox(
        "Sample",
        list(SAMPLES),
        index=None,
        format_func=lambda key: SAMPLES[key].title,
        key="data_sample",
        on_change=_open_sample,
        placeholder="Choose a sample",
        label_visibility="collapsed",
    )
    if key:
        st.caption(f"{escape(SAMPLES[key].blurb)}\n\n{escape(SAMPLES[key].credit)}")


def _open_sample() -> None:
    if key := st.session_state.data_sample:
        ask_for(partial(state.open_sample, key))


def show_node_table(shown: Subject) -> None:
    nodes = shown.source.nodes
    if nodes is None and shown.findings.settings.get("kind") in (None, "points"):
        return

    def use(table: Source | None) -> None:
        ask_to_open(replace(shown.source, nodes=table), replace(shown.options, roles=()))

    st.subheader("Node table", anchor=False)
    if nodes:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(escape(nodes.name))
            st.button("Remove", icon=":material/close:", on_click=use, args=(None,))
    else:
        _uploader("Node table", use)
    st.caption(
        "Optional: a row for each node, with its ID and any of the columns "
        "`weight`, `potential`, `label` and `marks`."
    )
