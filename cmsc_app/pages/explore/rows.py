"""The user's rows with their clusters. Ticking rows selects them in the tree, and the reverse."""

import numpy as np
import pandas as pd
import streamlit as st

from cmsc_app.components.widgets import show_table
from cmsc_app.pages.explore import selected
from cmsc_app.visitor import state
from cmsc_core._explaining import Answer
from cmsc_core._types import Ints
from cmsc_core._writing import labelled_rows

_CELLS_A_PAGE = 50_000


def show(answer: Answer | None) -> None:
    panel = st.expander("Rows", icon=":material/table_rows:", key="rows", on_change="rerun")
    if not panel.open:
        return
    dataset, memory = state.current().dataset, state.about_data()
    first = dataset.used_rows[memory.get("listed_first", [])]
    order = np.concatenate([first, np.delete(np.arange(len(dataset.ids)), first)])
    page_size = max(100, _CELLS_A_PAGE // (dataset.table.shape[1] + 2) // 100 * 100)
    n_pages = -(-len(order) // page_size)
    edition = f"{dataset.digest}-{memory.get('table_edition', 0)}"
    with panel:
        page = 1
        if n_pages > 1:
            label = f"Page, of {n_pages:,} with {page_size:,} rows each"
            page = st.number_input(label, 1, n_pages, width=260, key=f"page-{edition}")
        shown = order[(page - 1) * page_size : page * page_size]
        is_ticked = np.isin(shown, dataset.used_rows[selected.current()])
        key = f"rows-{edition}-{page}"
        show_table(
            _all_rows(answer).iloc[shown],
            most_rows=12,
            digits=None,
            key=key,
            on_select=lambda: _tick(shown, st.session_state[key]["selection"]["rows"]),
            selection_default={"selection": {"rows": np.flatnonzero(is_ticked).tolist()}},
            selection_mode="multi-row",
        )
        st.caption("Points selected in the tree come first. An outlier's cluster is -1.")


def _all_rows(answer: Answer | None) -> pd.DataFrame:
    dataset = state.current().dataset
    if answer is not None and answer.feasible and answer.best.labels is not None:
        return labelled_rows(dataset, answer.best.labels)
    return labelled_rows(dataset, np.zeros(dataset.n_vertices, np.int64)).drop(columns="cluster")


def _tick(shown: Ints, ticked: list[int]) -> None:
    used_rows = state.current().dataset.used_rows
    on_other_pages = np.setdiff1d(used_rows[selected.current()], shown)
    rows = np.concatenate([on_other_pages, shown[ticked]])
    selected.choose(np.flatnonzero(np.isin(used_rows, rows)), from_table=True)
