"""The ways in: an upload, pasted text or a sample, and a second table to go with it."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from cmsc_app.components.widgets import showing
from cmsc_app.pages.data.subject import Subject, for_present_columns
from cmsc_app.study.samples import SAMPLES
from cmsc_app.visitor import state
from cmsc_app.visitor.text import escape
from cmsc_core._reading import Source

_FORMATS = """
**Points:** a row for each, in CSV or other text, a workbook, Parquet, JSON, GeoJSON, ARFF or NumPy.

**A matrix** of distances or similarities: full, one triangle, PHYLIP or Matrix Market.

**A graph or a tree:** a list of edges or neighbours, Newick, GraphML, GML, GEXF or Pajek.

Any of them may be zipped.
"""


def show_sources() -> None:
    st.subheader("Open data", anchor=False)
    upload, paste, samples = st.tabs(["Upload", "Paste", "Samples"])
    with upload:
        _uploader("Data file", state.open_file)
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
    state.open_file(Source("pasted.txt", content))


def _sample_picker() -> None:
    opening = state.opening()
    key = opening.sample if opening else None if state.rejected() else state.current().sample
    st.selectbox(
        "Sample",
        list(SAMPLES),
        index=None,
        format_func=lambda key: SAMPLES[key].title,
        placeholder="Choose a sample",
        label_visibility="collapsed",
        **showing("data_sample", key, _open_sample),
    )
    if key:
        st.caption(f"{escape(SAMPLES[key].blurb)}\n\n{escape(SAMPLES[key].credit)}")


def _open_sample(key: str | None) -> None:
    if key:
        state.open_sample(key)


def show_second_table(shown: Subject) -> None:
    nodes, kind = shown.source.nodes, shown.findings.settings.get("kind")
    if nodes is None and kind is None:
        return

    def use(table: Source | None) -> None:
        options = shown.latest_options()
        if table and kind == "points":  # A second table must not turn them into edges.
            options = replace(options, kind="points")
        state.open_data(replace(shown.source, nodes=table), options, revise=for_present_columns)

    title = "More columns" if kind == "points" else "Node table"
    st.subheader(title, anchor=False)
    if nodes:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(escape(nodes.name))
            st.button("Remove", icon=":material/close:", on_click=use, args=(None,))
    else:
        _uploader(title, use)
    if kind == "points":
        st.caption(
            "Optional: a second table with the same IDs. Its columns colour and describe the "
            "clusters, and do not count in distances."
        )
    else:
        st.caption(
            "Optional: a row for each node, with its ID and any columns to colour by. Those called "
            "`weight`, `potential`, `label` and `marks` take these roles."
        )
