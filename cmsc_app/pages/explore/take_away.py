"""The Take away tab. Files are made only when their button is pressed."""

from collections.abc import Callable
from functools import partial
from pathlib import PurePath

import streamlit as st

from cmsc_app.components.report import report_of
from cmsc_app.study.model import Study
from cmsc_app.study.reproduce import command_line, file_name, python_program
from cmsc_app.study.workspace import SUFFIX, workspace_bytes
from cmsc_app.visitor import state, view
from cmsc_app.visitor.text import escape
from cmsc_core._explaining import Answer
from cmsc_core._types import Ints
from cmsc_core._writing import SHEET_ROWS, csv_bytes, graphml_bytes, xlsx_bytes


def show(answer: Answer | None) -> None:
    study = state.current()
    stem = PurePath(study.source.name).stem
    with st.container(horizontal=True, gap="xsmall"):
        if answer is not None and answer.feasible and answer.best.labels is not None:
            _offer_results(study, answer, answer.best.labels, stem)
        _offer("Workspace", stem + SUFFIX, partial(workspace_bytes, study))
    st.caption(
        "A workspace holds the data, the settings and the marks; open it like any file. The "
        "picture has its own PNG and SVG buttons. For a sample, the address bar links to this "
        "answer."
    )

    st.markdown("**Reproduce it** in the folder that holds the data:")
    st.code(command_line(study), "bash", wrap_lines=True)
    st.code(python_program(study), "python", wrap_lines=True)
    with st.container(horizontal=True, gap="xsmall"):
        for source in filter(None, (study.source, study.source.nodes)):
            _offer(escape(file_name(source)), file_name(source), partial(bytes, source.content))


def _offer_results(study: Study, answer: Answer, labels: Ints, stem: str) -> None:
    dataset = study.dataset
    rows = partial(study.labelled_rows, labels)
    _offer("Rows as CSV", f"{stem}-clusters.csv", lambda: csv_bytes(rows()))
    if len(dataset.ids) <= SHEET_ROWS:
        _offer("Rows as xlsx", f"{stem}-clusters.xlsx", lambda: xlsx_bytes(rows()))
    _offer(
        "Tree as GraphML",
        f"{stem}-tree.graphml",
        lambda: graphml_bytes(answer.graph, dataset.ids.iloc[dataset.used_rows], labels),
    )
    report = partial(report_of, study, answer, labels, view.layout(), view.colours(answer))
    _offer("HTML report", f"{stem}-report.html", report)


def _offer(label: str, name: str, make: Callable[[], bytes | str]) -> None:
    st.download_button(label, make, name, icon=":material/download:", on_click="ignore")
