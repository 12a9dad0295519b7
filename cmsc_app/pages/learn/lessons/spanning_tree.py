"""Why a spanning tree: it keeps the shapes and the gaps, in few enough edges to solve exactly."""

import math

import streamlit as st

from cmsc_app.pages.learn.model import clouds
from cmsc_app.pages.learn.model.typeset import count
from cmsc_app.pages.learn.view.cloud import cloud_panel, score
from cmsc_app.pages.learn.view.onward import open_cloud
from cmsc_app.pages.learn.view.prose import control_row, takeaway


def show() -> None:
    st.markdown(
        "On a general graph, finding the sparsest cut is NP-hard. The **minimum spanning tree** "
        "keeps just enough short links to join all points; here a link has the similarity "
        "c = 1/length. It follows a shape wherever it bends, and crosses a gap at its narrowest."
    )
    control, beside = control_row()
    cloud = clouds.shape(control.radio("Points", clouds.SHAPES, horizontal=True))
    result, by_centres = clouds.cut(cloud, clouds.BY_LENGTH), clouds.k_means(cloud)
    left, right = st.columns(2, gap="large")
    with left:
        cloud_panel("No tree: k-means", result, "left", by_centres)
    with right:
        cloud_panel("The sparsest cut of the tree", result, "right")
    takeaway(score(result, by_centres), beside)

    n, ends = len(cloud.points), cloud.truth[result.graph.edges]
    n_bridges = int((ends[:, 0] != ends[:, 1]).sum())
    st.markdown(
        f"These {n} points have {math.comb(n, 2):,} pairs and $2^{{{n - 1}}}-1$ ways to split in "
        f"two. The tree has {len(ends)} edges, each of them one split, and **the two shapes are "
        f"joined by only {count(n_bridges, 'edge')}**. The price: the answer is exact for the "
        "tree, and a cut that the tree does not offer cannot be found."
    )
    open_cloud(result, "shapes")
