"""The Select and mark tab."""

import numpy as np
import pandas as pd
import streamlit as st

from cmsc_app.pages.explore import clusters, marks, outliers, profile
from cmsc_app.pages.explore.selected import choose, current
from cmsc_app.visitor import state
from cmsc_app.visitor.text import escape
from cmsc_core._explaining import Answer, names_of
from cmsc_core._reading import counted
from cmsc_core._types import OUTLIER, Bools, Ints

_GROUPS_NAMED, _POINTS_NAMED = 6, 15


def show(answer: Answer | None) -> None:
    st.text_input(
        "Find by ID",
        key="find",
        placeholder="Find by ID; separate several with commas",
        icon=":material/search:",
        label_visibility="collapsed",
        on_change=_find,
    )
    if missing := state.about_data().pop("not_found", None):
        st.warning(f"No row in use has an ID like {escape(', '.join(missing))}.")
    selected = current()
    labels = None if answer is None else answer.best.labels
    if len(selected):
        st.markdown(_description(selected, labels))
        if len(selected) > 1:
            names = names_of(state.current().dataset, selected[:_POINTS_NAMED])
            st.caption(escape(", ".join(names)) + " …" * (len(selected) > _POINTS_NAMED))
    else:
        st.caption(
            "Click or lasso points in the tree, click an edge to cut it, search for an ID, or tick "
            "rows in the table."
        )
    marks.show(answer, selected)
    if answer is not None and labels is not None and len(selected) == 1:
        if labels[selected[0]] == OUTLIER:
            outliers.explain(answer, int(selected[0]))
        else:
            clusters.explain(answer, labels, int(labels[selected[0]]))
    elif len(selected) > 1:
        profile.show_selection(selected)


def _description(selected: Ints, labels: Ints | None) -> str:
    if len(selected) == 1:
        name = f"Point **{escape(names_of(state.current().dataset, selected)[0])}**"
        if labels is None:
            return f"{name} is selected."
        label = labels[selected[0]]
        place = "an outlier" if label == OUTLIER else f"in {_title(labels, label)}"
        return f"{name} is {place}."
    total = f"**{len(selected):,} points** are selected"
    if labels is None:
        return f"{total}."
    groups, counts = np.unique(labels[selected], return_counts=True)
    parts = [
        counted(counts[i], "outlier")
        if groups[i] == OUTLIER
        else f"{counts[i]:,} in {_title(labels, groups[i])}"
        for i in np.argsort(-counts, kind="stable")[:_GROUPS_NAMED]
    ]
    return f"{total}: {', '.join(parts)}{' and more' * (len(groups) > _GROUPS_NAMED)}."


def _title(labels: Ints, cluster: int) -> str:
    name = state.current().cluster_names(labels)[cluster]
    return f"cluster {cluster}" + f" ({escape(name)})" * bool(name)


def _find() -> None:
    """Select the rows with these IDs or names."""
    dataset, text = state.current().dataset, st.session_state.find
    ids, names = (each.iloc[dataset.used_rows] for each in (dataset.ids, dataset.display_names))
    is_one = (ids == text).any() or (names == text).any()
    terms = [text] if is_one else [term.strip() for term in text.split(",")]
    found, missing = np.zeros(len(ids), np.bool_), []
    for term in filter(None, terms):
        matches = _matching(term, ids, names)
        if not matches.any():
            missing.append(f"“{term}”")
        found |= matches
    state.about_data()["not_found"] = missing
    if found.any():
        choose(np.flatnonzero(found))
    if not missing:  # Enter does nothing on text that is unchanged.
        st.session_state.find = ""


def _matching(term: str, ids: pd.Series, names: pd.Series) -> Bools:
    """The rows that equal a term; failing those, in any case; failing those, that contain it."""
    matches = (ids == term) | (names == term)
    if not matches.any():
        matches = (ids.str.lower() == term.lower()) | (names.str.lower() == term.lower())
    if not matches.any():
        matches = ids.str.contains(term, case=False, regex=False)
        matches |= names.str.contains(term, case=False, regex=False)
    return matches.to_numpy(np.bool_)
