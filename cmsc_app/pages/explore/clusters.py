"""The Clusters tab: every φ against ξ, and one cluster in detail."""

import streamlit as st

from cmsc_app.components.widgets import show_table, showing
from cmsc_app.visitor import state, view
from cmsc_app.visitor.text import escape
from cmsc_core._drawing import expansion_chart
from cmsc_core._explaining import (
    Answer,
    boundary_table,
    cluster_table,
    feature_table,
    ids_of,
    measure,
    number,
)
from cmsc_core._reading import counted
from cmsc_core._types import Ints
from cmsc_core._weighting import representatives

_FEATURES_SHOWN = 6


def show(answer: Answer | None) -> None:
    if answer is None or answer.best.labels is None or answer.best.expansions is None:
        st.caption("These settings give no clusters.")
        return
    labels, expansions = answer.best.labels, answer.best.expansions
    st.caption("Expansion φ is how strongly a cluster is tied to the rest, for its weight.")
    st.plotly_chart(
        expansion_chart(expansions, view.colours(answer), answer.question.limit, height=190),
        config={"displayModeBar": False},
        key="expansions",
    )
    table = cluster_table(answer.graph, labels, state.current().tree.whole_graph)
    names = table["cluster"].astype("str")
    names[int(expansions.argmax())] += " (worst)" if expansions.any() else ""
    show_table(table.assign(cluster=names), most_rows=7)

    memory = state.about_data()
    cluster = memory.get("explained")
    cluster = st.selectbox(
        "Explain a cluster",
        range(len(expansions)),
        index=None,
        format_func="Cluster {}".format,
        placeholder="Explain a cluster",
        label_visibility="collapsed",
        **showing(
            "explained",
            cluster if cluster in range(len(expansions)) else None,
            lambda choice: memory.update(explained=choice),
        ),
    )
    if cluster is not None:
        explain(answer, labels, cluster)


def explain(answer: Answer, labels: Ints, cluster: int) -> None:
    study = state.current()
    dataset = study.dataset
    size, weight, boundary, potential = (each[cluster] for each in measure(answer.graph, labels))
    st.markdown(
        f"φ = (boundary c + potential p) / weight ω  \n"
        f"= ({number(boundary)} + {number(potential)}) / "
        f"{number(weight)} = **{number((boundary + potential) / weight)}**"
    )
    edges = boundary_table(dataset, answer.graph, labels, cluster)
    st.markdown(f"It has {counted(size, 'point')} and is bounded by {counted(len(edges), 'edge')}.")
    if len(edges):
        show_table(edges, most_rows=4)

    centre = int(representatives(answer.graph, labels)[cluster])
    name = escape(ids_of(dataset, [centre])[0])
    st.markdown(f"Its representative, at its centre in the tree, is point **{name}**.")
    show_table(dataset.table.iloc[dataset.used_rows[[centre]]], digits=None)

    features = feature_table(dataset, labels, cluster)
    if features is not None:
        st.markdown("What sets it apart from the other clusters:")
        show_table(features, most_rows=_FEATURES_SHOWN)
        st.caption("Differences between the means are in standard deviations.")
