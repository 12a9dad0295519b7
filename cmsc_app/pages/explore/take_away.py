"""The Take away tab. Files are made only when their button is pressed."""

from collections.abc import Callable
from functools import partial
from pathlib import PurePath

import streamlit as st

from cmsc_app.components.report import report_of
from cmsc_app.study import exports
from cmsc_app.study.model import Study
from cmsc_app.study.reproduce import command_line, file_name, python_program
from cmsc_app.study.workspace import SUFFIX, workspace_bytes
from cmsc_app.visitor import state, tab, view
from cmsc_app.visitor.shelf import HOURS_KEPT
from cmsc_app.visitor.text import escape
from cmsc_core._explaining import Answer
from cmsc_core._types import Ints
from cmsc_core._writing import SHEET_ROWS, csv_bytes, xlsx_notes


def show(answer: Answer | None) -> None:
    study = state.current()
    stem = PurePath(study.source.name).stem
    with st.container(horizontal=True, gap="xsmall"):
        if answer is not None and answer.feasible and answer.best.labels is not None:
            _offer_results(study, answer, answer.best.labels, stem)
        _offer("Workspace", stem + SUFFIX, partial(workspace_bytes, study, answer))
    st.caption(
        "A workspace holds the data, the settings, the marks and the names; open it like any "
        f"file. {_what_else_keeps(study)} The picture has its own PNG and SVG buttons."
    )

    if answer is not None and answer.feasible:
        for note in study.memo("xlsx notes", partial(xlsx_notes, study.dataset.table)):
            st.caption(f"In the xlsx file: {escape(note)}")

    st.markdown("**Reproduce it** in the folder that holds the data:")
    st.code(command_line(study), "bash", wrap_lines=True)
    st.code(python_program(study), "python", wrap_lines=True)
    with st.container(horizontal=True, gap="xsmall"):
        for source in filter(None, (study.source, study.source.nodes)):
            _offer(escape(file_name(source)), file_name(source), partial(bytes, source.content))


def _offer_results(study: Study, answer: Answer, labels: Ints, stem: str) -> None:
    dataset = study.dataset
    rows = partial(exports.rows_table, study, answer)
    _offer("Rows as CSV", f"{stem}-clusters.csv", lambda: csv_bytes(rows()))
    if len(dataset.ids) <= SHEET_ROWS:
        workbook = partial(exports.workbook, study, answer)
        _offer("Rows as xlsx", f"{stem}-clusters.xlsx", lambda: workbook(rows()))
    _offer("Tree as GraphML", f"{stem}-tree.graphml", partial(exports.graphml, study, answer))
    _offer("Tree as Newick", f"{stem}-tree.nwk", partial(exports.newick, study, answer))
    report = partial(report_of, study, answer, view.layout())
    _offer("HTML report", f"{stem}-report.html", report)


def _what_else_keeps(study: Study) -> str:
    if study.sample is not None:
        return "The address bar links to this answer."
    if not tab.survives_reload(study):
        return "This data is too large for the server to keep through a reload."
    return f"Without one, this tab keeps your work for {HOURS_KEPT} hours after your last click."


def _offer(label: str, name: str, make: Callable[[], bytes | str]) -> None:
    st.download_button(label, make, name, icon=":material/download:", on_click="ignore")
