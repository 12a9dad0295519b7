"""A small page round the tree view. The URL chooses the number of vertices and the options."""

from unittest import mock

import numpy as np
import pandas as pd
import streamlit as st

from cmsc_app.components.tree_view import tree_view
from cmsc_core import WeightedGraph
from cmsc_core._drawing.layouts import Layout


@st.cache_resource
def spiral(n, n_axes, turns):
    """A path that winds outwards, so that its vertices cover a disc evenly."""
    share = np.sqrt(np.linspace(0.05, 1, n))
    angle = 2 * np.pi * turns * share
    points = np.column_stack([share * np.cos(angle), share * np.sin(angle), share])[:, :n_axes]
    graph = WeightedGraph(n, np.column_stack([np.arange(n - 1), np.arange(1, n)]), np.arange(1, n))
    names = "<b>" + pd.Series(range(n)).astype("str")
    return graph, Layout(points, ("<i>x", "y", "z")[:n_axes], names=names)


def choose(vertices):
    st.session_state.selected = vertices.tolist()


st.set_page_config(layout="wide")
options = st.query_params
n = int(options.get("n", 200))
with st.container(horizontal=True):
    n_clusters = st.slider("clusters", 1, 400, int(options.get("clusters", 2)))
    turns = n**0.5 / (5 if st.checkbox("other data") else 4)
    is_hidden = st.checkbox("hide")
    if st.button("choose"):
        choose(np.array([3, 4, 5]))
    is_lossy = st.checkbox("lose a message")

graph, layout = spiral(n, int(options.get("axes", 2)), turns / 2 if is_lossy else turns)
if "globe" in options:  # Eastwards along a parallel, and once over the date line.
    longitude = (np.arange(n) * 350 / n + 100 + 180) % 360 - 180
    places = np.column_stack([longitude, 20 * (np.arange(n) % 2)])
    layout = Layout(places, ("longitude", "latitude"), is_geographic=True)
labels = np.arange(n) * n_clusters // n
labels[-2:] = -1
columns = {
    "numbers": pd.Series(np.arange(n) / 2, name="<u>depth"),
    "words": pd.Series(np.where(np.arange(n) % 2, "odd", "<s>even"), name="parity"),
}
if is_lossy and "has_lost" not in st.session_state:
    # The server counts the new positions as sent, as it does when a run is interrupted.
    st.session_state.has_lost = True
    with mock.patch("cmsc_app.components.tree_view.view.mount"):
        tree_view(graph, layout, labels, key="main")
if not is_hidden:
    tree_view(
        graph,
        layout,
        labels,
        key="main",
        colour_by=columns.get(options.get("column", "")),
        selected=st.session_state.get("selected", []),
        on_select=choose,
        force_outliers=[n - 1],
        force_inliers=[0],
        height=480,
    )
if "peer" in options:
    own = tree_view(graph, layout, labels, key="peer", show_edges=False, highlighted=[1, 2])
    st.text(f"peer: {own.tolist()}")
selected = st.session_state.get("selected", [])
st.text(f"selected: {len(selected)} {selected[:5]}")
