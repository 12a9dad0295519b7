"""Choosing the column of known labels, and the label in it that means "outlier"."""

from functools import partial

import pandas as pd
import streamlit as st

from cmsc_app.components.widgets import showing
from cmsc_app.study.cache import remembered
from cmsc_app.visitor import state
from cmsc_app.visitor.text import escape
from cmsc_core._describing import Known, as_text, known_labels, likely_outlier_label
from cmsc_core._reading import Dataset, shortened

_MOST_CLASSES = 200
_NONE = ""


def pick_known() -> Known | None:
    """Draw the two choices. None if there are no labels to score against."""
    dataset = state.current().dataset
    columns = remembered((dataset.digest, "label columns"), lambda: _label_columns(dataset))
    if not columns:
        return None
    # A column that merely holds categories, such as gender, need not be what clusters should find.
    label = dataset.label_column or _NONE
    default = (
        label if label in columns and dataset.findings.reasons.get(label) != "categories" else _NONE
    )
    column = state.about_data().get("known_column", default)
    title = f"Known labels: {escape(shortened(column, 24)) or 'none'}"
    with st.popover(title, icon=":material/label:", key="known_labels"):
        known = _pick_among(columns, column)
    if label in columns and not column and "known_column" not in state.about_data():
        st.button(
            f"Score against “{escape(shortened(label, 24))}”",
            type="tertiary",
            on_click=partial(state.about_data().__setitem__, "known_column", label),
        )
    return known


def _pick_among(columns: list[str], column: str) -> Known | None:
    dataset, chosen = state.current().dataset, state.about_data()
    _pick("Column to score against", "known_column", columns, column)
    if column == _NONE:
        return None
    labels = remembered((dataset.digest, "labels", column), lambda: _labels(dataset, column))
    entry = f"outlier_label_{columns.index(column)}"
    guess = likely_outlier_label(labels) or _NONE
    names = sorted(labels.dropna().unique())
    outlier = _pick("Label that means outlier", entry, names, chosen.get(entry, guess))
    return remembered(
        (dataset.digest, "known", column, outlier), lambda: known_labels(labels, outlier or None)
    )


def _pick(title: str, entry: str, choices: list[str], current: str) -> str:
    st.selectbox(
        title,
        [_NONE, *choices],
        format_func=lambda choice: choice or "(none)",
        **showing(entry, current, partial(state.about_data().__setitem__, entry)),
    )
    return current


def _labels(dataset: Dataset, column: str) -> pd.Series:
    return as_text(dataset.table[column].iloc[dataset.used_rows])


def _label_columns(dataset: Dataset) -> list[str]:
    """The label column, and any other with a few values that repeat."""
    most = min(_MOST_CLASSES, dataset.n_vertices // 2)

    def holds_labels(name: str) -> bool:
        column = dataset.table[name].iloc[dataset.used_rows]
        if name == dataset.label_column:
            return bool(column.notna().any())
        return 2 <= column.nunique() <= most

    features = set(dataset.feature_names)
    return [name for name in dataset.table.columns if name not in features and holds_labels(name)]
