"""Where the method fails: groups with no gap between them, and data with no groups."""

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from cmsc_app.pages.learn.model import clouds
from cmsc_app.pages.learn.model.typeset import count
from cmsc_app.pages.learn.view.cloud import cloud_panel, score
from cmsc_app.pages.learn.view.onward import open_cloud
from cmsc_app.pages.learn.view.prose import takeaway


def show() -> None:
    st.markdown(
        "Exact means that no cut of this tree is better. It does not mean that the clusters are "
        "real, or that they are the ones you had in mind."
    )
    cases = {"Overlapping blobs": _overlap, "Pure noise": _noise}
    controls = st.container(horizontal=True, gap="medium")
    case = controls.radio("Case", cases, horizontal=True)
    cases[case](controls, controls.number_input("Sample", 1, 999, width=140))


def _overlap(controls: DeltaGenerator, seed: int) -> None:
    gap = controls.slider(
        "Distance between the centres, in standard deviations", 1.0, 7.0, 2.0, 0.5, width=400
    )
    cloud = clouds.blobs(gap, seed)
    result = clouds.cut(cloud, clouds.PLAIN)
    by_centres = clouds.k_means(cloud)
    left, right = st.columns(2, gap="large")
    with left:
        cloud_panel("The sparsest cut of the tree", result, "left")
    with right:
        cloud_panel("k-means, which expects round blobs", result, "right", by_centres)
    ours, theirs = clouds.mean_misplaced(gap)
    takeaway(
        f"{score(result, by_centres)} Over samples 1 to {clouds.N_SAMPLES}, the means are "
        f"{ours:.1f} and {theirs:.1f}."
    )
    st.markdown(
        "The method needs a thin place to cut. Where blobs overlap there is none, and the border "
        "follows chance gaps in the sample. A model that knows the shape then tends to do better. "
        "Try other samples, and move the centres apart."
    )
    open_cloud(result, "blobs")


def _noise(controls: DeltaGenerator, seed: int) -> None:
    n_clusters = controls.slider("Clusters κ", 2, 8, 3, width=400)
    results = [clouds.cut(clouds.noise(seed + i), clouds.PLAIN, n_clusters) for i in (0, 1)]
    for offset, (column, result) in enumerate(
        zip(st.columns(2, gap="large"), results, strict=True)
    ):
        with column:
            cloud_panel(f"Uniform noise, sample {seed + offset}", result, f"noise{offset}")
            sizes = ", ".join(map(str, np.bincount(result.labels)))
            st.markdown(f"Clusters of {sizes} points.")
    takeaway(
        f"There are no groups here, yet **each sample gets its {count(n_clusters, 'cluster')}**, "
        "optimal and tidy. A tree can always be cut. The warning sign is that the borders move "
        "from one sample to the next, where real groups would stay put."
    )
    open_cloud(results[0], "noise")
