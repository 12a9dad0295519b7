"""A page for browser.py: one slider over ready answers, drawn in one of three ways."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from cmsc_app.components.tree_view import tree_view
from cmsc_core import WeightedGraph
from cmsc_core._drawing import Layout, draw
from cmsc_core._types import Floats, Ints


@st.cache_resource
def load() -> tuple[WeightedGraph, Layout, Ints]:
    saved = np.load("tree.npz")
    graph = WeightedGraph(len(saved["points"]), saved["edges"], similarity=1.0)
    return graph, Layout(saved["points"].astype(np.float32), ("x", "y")), saved["answers"]


def whole_tree(points: Floats, edges: Ints, labels: Ints) -> go.Figure:
    """As cheap as a whole tree can be: single precision, one trace a cluster and no hover text."""
    path = np.full((len(edges), 3, 2), np.nan, np.float32)
    path[:, :2] = points[edges]
    traces = [go.Scattergl(x=path[..., 0].ravel(), y=path[..., 1].ravel(), line_width=1)]
    for label in np.unique(labels):
        x, y = points[labels == label].T
        traces.append(go.Scattergl(x=x, y=y, mode="markers", marker_size=3))
    return go.Figure(traces, {"showlegend": False})


st.set_page_config(layout="wide")
graph, layout, answers = load()
labels = answers[st.slider("Answer", 0, len(answers) - 1)]
drawer = st.query_params["drawer"]
if drawer == "view":
    tree_view(graph, layout, labels, key="tree", height=560)
elif drawer == "whole":
    st.plotly_chart(whole_tree(layout.coordinates, graph.edges, labels), key="tree", height=560)
else:
    st.plotly_chart(draw(graph, layout, labels), key="tree", height=560)
