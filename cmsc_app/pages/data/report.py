"""What was understood of the file: the verdict, the notes, and the rows themselves."""

import numpy as np
import pandas as pd
import streamlit as st

from cmsc_app.components.doubts import show_doubts
from cmsc_app.components.frame import PAGES
from cmsc_app.pages.data.choices import title_of
from cmsc_app.pages.data.subject import Subject
from cmsc_app.visitor import state
from cmsc_app.visitor.text import escape, for_page
from cmsc_core._reading import Dataset, counted

_MOST_ROWS, _MOST_COLUMNS = 10_000, 60
_HEIGHT = 248  # Six rows.


def show_verdict(shown: Subject) -> None:
    with st.container(horizontal=True, vertical_alignment="top"):
        st.subheader(escape(shown.source.name), anchor=False)
        if shown.dataset and st.button("Explore it", type="primary", icon=PAGES["Explore"][1]):
            st.switch_page(PAGES["Explore"][0])
    if shown.dataset is None:
        _show_failure(shown)
        return
    st.markdown(" ".join(_badges(shown.dataset)))
    show_doubts(can_dismiss=False)
    st.markdown("\n".join(f"- {for_page(note)}" for note in shown.dataset.notes))


def _show_failure(shown: Subject) -> None:
    st.error(for_page(shown.error), icon=":material/error:")
    study = state.current()
    with st.container(horizontal=True, vertical_alignment="center"):
        if study.source.content is shown.source.content:
            st.caption("The other pages still use this file as it was read before.")
        else:
            st.caption(f"The other pages still use {escape(study.source.name)}.")
        st.button("Go back to that", icon=":material/undo:", on_click=state.dismiss_rejected)


def _badges(dataset: Dataset) -> list[str]:
    settings = dataset.findings.settings
    sizes = [counted(dataset.n_vertices, "point" if dataset.kind == "points" else "node")]
    if dataset.features is not None:
        sizes.append(counted(len(dataset.feature_names), "feature"))
    if dataset.edges is not None:
        sizes.append(counted(len(dataset.edges), "edge"))
    badges = [f":blue-badge[{title_of(option, settings[option])}]" for option in ("kind", "format")]
    badges += [f":gray-badge[{size}]" for size in sizes]
    if dataset.findings.filled:
        n_filled = sum(map(len, dataset.findings.filled.values()))
        badges.append(f":orange-badge[{counted(n_filled, 'value')} filled in]")
    if len(dataset.left_out):
        badges.append(f":orange-badge[{counted(len(dataset.left_out), 'row')} left out]")
    return badges


def show_tables(shown: Subject) -> None:
    findings, dataset = shown.findings, shown.dataset
    tables: dict[str, pd.DataFrame | str] = {}
    if findings.preview is not None:
        tables["Preview"] = findings.preview
    if dataset and dataset.kind != "points":
        tables["Nodes"] = _rows(dataset, np.arange(len(dataset.ids)))
    if dataset and len(dataset.left_out):
        rows = dataset.left_out.index.to_numpy()
        tables[f"Left out ({len(rows):,})"] = _rows(dataset, rows, dataset.left_out.to_numpy())
    if dataset and findings.filled:
        rows = np.unique(np.concatenate(list(findings.filled.values())))
        tables[f"Filled in ({len(rows):,})"] = _rows(dataset, rows)
    if findings.first_lines:
        tables["First lines"] = findings.first_lines
    if not tables:
        return
    for tab, (title, content) in zip(st.tabs(list(tables)), tables.items(), strict=True):
        if isinstance(content, str):
            tab.code(content, language=None, line_numbers=True)
            continue
        tab.dataframe(content, placeholder="", height=_HEIGHT if len(content) > 6 else "content")
        if title == "Preview":
            tab.caption("The top of the file, before anything is scaled or left out.")
        elif len(content) == _MOST_ROWS:
            tab.caption(f"The first {_MOST_ROWS:,} rows. A download of the result has them all.")


def _rows(dataset: Dataset, rows: np.ndarray, reasons: np.ndarray | None = None) -> pd.DataFrame:
    rows = rows[:_MOST_ROWS]
    table = dataset.table.iloc[rows, :_MOST_COLUMNS]
    for name in dataset.as_typed.keys() & set(table):
        table[name] = dataset.as_typed[name].iloc[rows].astype("str")
    if reasons is not None:
        table.insert(0, "reason ", reasons[:_MOST_ROWS])  # No column of the user's ends in a space.
    return table.set_axis(pd.Index(rows + 1, name="row"))
