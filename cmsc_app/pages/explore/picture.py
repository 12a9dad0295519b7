"""The tree, coloured by the answer."""

from pathlib import PurePath

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from cmsc_app.components.doubts import show_doubts
from cmsc_app.components.frame import PAGES
from cmsc_app.components.tree_view import answer_view
from cmsc_app.pages.explore import selected
from cmsc_app.study.samples import SAMPLES
from cmsc_app.visitor import state, view
from cmsc_app.visitor.text import escape, for_page
from cmsc_core._explaining import Answer
from cmsc_core._graph import junctions
from cmsc_core._reading import counted, listed


def show(answer: Answer | None, place: DeltaGenerator) -> None:
    layout = view.layout()
    with place:
        with st.container():  # Stays, even if empty, so that the picture keeps its place.
            _say_what_is_used()
            show_doubts()
        answer_view(
            answer,
            layout,
            key="explore",
            colour_by=_colouring_column(),
            selected=selected.current(),
            on_select=selected.choose,
            height=540,
            file_name=f"{PurePath(state.current().dataset.name).stem}-tree",
        )
        _describe_data()


def _colouring_column() -> pd.Series | None:
    study, chosen = state.current(), view.current()
    dataset, name = study.dataset, chosen.colour_by
    if chosen.by_score:
        return pd.Series(study.tree.outlier_scores, name="Outlier score")
    if name is None:
        return None
    return study.memo(("column", name), lambda: dataset.table[name].iloc[dataset.used_rows])


def _say_what_is_used() -> None:
    """For a visitor's own file, what a misreading would change comes before the picture."""
    study = state.current()
    dataset = study.dataset
    if study.sample is not None:
        return
    n_leaves = int((~junctions(study.tree.graph)).sum())
    if n_leaves < dataset.n_vertices:
        size = f"{n_leaves:,} leaves"
    elif dataset.edges is not None:
        size = f"{counted(n_leaves, 'node')} and {counted(len(dataset.edges), 'edge')}"
    else:
        size = counted(n_leaves, "point")
    used = f"{escape(dataset.name)}: {size}"
    measures = dataset.measures  # The user's own columns, before categories are spread out.
    if names := [*measures.numbers, *measures.categories] if measures else dataset.feature_names:
        used += f", clustered on {escape(listed(names))}"
    left_out = f" :orange-badge[{counted(len(dataset.left_out), 'row')} left out]"
    st.caption(f"{used}.{left_out if len(dataset.left_out) else ''}")


def _describe_data() -> None:
    study = state.current()
    if study.sample is not None:
        sample = SAMPLES[study.sample]
        st.caption(f"{escape(sample.blurb)} *{escape(sample.credit)}*")
    if notes := study.notes:
        title = f"{counted(len(notes), 'note')} on this data"
        with st.expander(title, expanded=study.sample is None, type="compact"):
            st.markdown("\n".join(f"- {for_page(note)}" for note in notes))
            st.page_link(PAGES["Data"][0], label="Change it", icon=":material/arrow_forward:")
