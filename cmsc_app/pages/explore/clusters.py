"""The Clusters tab: a line for each cluster, the chosen one in detail, and how they differ."""

import math
from functools import partial

import numpy as np
import streamlit as st

from cmsc_app.components.widgets import show_table, showing
from cmsc_app.pages.explore import marks, profile, stability
from cmsc_app.pages.explore.profile_view import mount
from cmsc_app.visitor import described, state, view
from cmsc_app.visitor.text import escape
from cmsc_core._describing import Structure
from cmsc_core._drawing import expansion_chart, hex_colours
from cmsc_core._explaining import Answer, boundary_table, cluster_table, ids_of, measure, number
from cmsc_core._graph import junctions
from cmsc_core._reading import counted, shortened
from cmsc_core._types import OUTLIER, Ints
from cmsc_core._weighting import representatives

_MOST_LISTED = 150


def show(answer: Answer | None) -> None:
    if answer is None:
        return
    if answer.best.labels is None or answer.best.expansions is None:
        st.caption("These settings give no clusters.")
        return
    study, labels, expansions = state.current(), answer.best.labels, answer.best.expansions
    profiles, names = described.profiles(labels), study.cluster_names(labels)
    listed = np.sort(np.argsort(-profiles.sizes, kind="stable")[:_MOST_LISTED])
    colours, chosen = view.colours(answer), _chosen(labels)
    outcome = stability.tested(answer, labels)
    lines = [
        {
            "number": cluster,
            "colour": colour,
            "name": names[cluster],
            "size": f"{profiles.n_points[cluster]:,}",
            "description": profiles.describe(cluster),
            "tag": stability.tag(outcome, cluster),
        }
        for cluster, colour in zip(listed.tolist(), hex_colours(colours[listed]), strict=True)
    ]
    with st.container(gap="xsmall"):
        content = {"clusters": lines, "chosen": chosen}
        mount("list", "clusters", content, partial(_choose, labels), partial(_name, labels))
        if len(listed) < len(names):
            st.caption(f"These are the largest {len(listed)} of {len(names):,} clusters.")
        with st.container():
            if chosen is not None:
                with st.container(border=True, gap="xsmall"):
                    _show_chosen(answer, labels, chosen, names[chosen])
            else:
                st.caption("Click a cluster to name it, split it or look closer.")
        chart = expansion_chart(expansions, colours, answer.question.limit)
        st.plotly_chart(chart, config={"displayModeBar": False}, key="expansions")
        worst = int(expansions.argmax())
        st.caption(
            "Expansion φ is how strongly a cluster is tied to the rest, for its weight. "
            + _border(described.structure(labels), worst, f"Cluster {worst}")
        )
    titles = [shortened(names[cluster], 14) or str(cluster) for cluster in listed]
    profile.show_heat_map(profiles, listed, titles, hex_colours(colours[listed]), "clusters")
    stability.show(answer, outcome)
    figures = st.expander(
        "Every cluster's φ, ω and c", key="figures", on_change="rerun", type="compact"
    )
    if figures.open:
        with figures:
            show_table(cluster_table(answer.graph, labels, study.tree.whole_graph), most_rows=7)


def explain(answer: Answer, labels: Ints, cluster: int) -> None:
    """How a cluster's φ is made up."""
    dataset = state.current().dataset
    _, weight, boundary, potential = (each[cluster] for each in measure(answer.graph, labels))
    size = int((labels[~junctions(answer.graph)] == cluster).sum())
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


def _choose(labels: Ints, cluster: int | None) -> None:
    """The choice is kept as points, so that it follows the cluster as the sliders move."""
    state.about_data()["chosen_cluster"] = np.flatnonzero(labels == cluster)


def _name(labels: Ints, cluster: int, text: str) -> None:
    if cluster <= labels.max():  # A name typed on a list that was out of date may have no cluster.
        state.keep(state.current().named(labels, cluster, text))


def _chosen(labels: Ints) -> int | None:
    own = labels[state.about_data().get("chosen_cluster", [])]
    own = own[own != OUTLIER]
    return int(np.bincount(own).argmax()) if len(own) else None


def _show_chosen(answer: Answer, labels: Ints, cluster: int, name: str) -> None:
    assert answer.best.expansions is not None
    st.container(key=f"naming_{cluster}").text_input(
        f"Name of cluster {cluster}",
        placeholder=f"Name cluster {cluster}",
        label_visibility="collapsed",
        icon=":material/edit:",
        **showing(
            f"cluster_name_{cluster}",
            name,
            partial(_name, labels, cluster),
        ),
    )
    border = _border(described.structure(labels), cluster, "It")
    st.markdown(f":small[φ = {number(answer.best.expansions[cluster])}. {border}]")
    marks.offer_for_cluster(answer, cluster)
    details = st.expander(
        "How its φ is made up", key="explained", on_change="rerun", type="compact"
    )
    if details.open:
        with details:
            explain(answer, labels, cluster)


def _border(structure: Structure, cluster: int, subject: str) -> str:
    """What the cluster's φ comes to in the data, by its least marked border."""
    other, times = structure.closest[cluster], structure.weakness[cluster]
    if math.isnan(times):
        return f"{subject} is too small to judge."
    if other < 0:
        return f"{subject} stands alone: its points have no near neighbours in another cluster."
    ease = "no" if times < 1.05 else f"{times:,.{int(times < 10)}f} times"
    return (
        f"{subject} borders on cluster {other}. Parting the two is {ease} easier than cutting "
        "either in half."
    )
