"""One side of a comparison on a point cloud."""

import numpy as np
import streamlit as st

from cmsc_app.components.tree_view import tree_view
from cmsc_app.pages.learn.model.clouds import CloudCut, n_misplaced
from cmsc_core._types import Ints


def cloud_panel(title: str, result: CloudCut, side: str, rival_labels: Ints | None = None) -> None:
    """Draw the tree's cut, or another method's labels on the bare points."""
    st.subheader(title, anchor=False)
    labels = result.labels if rival_labels is None else rival_labels
    # Colours go from left to right, so that the two sides of a comparison match.
    across = [result.cloud.points[labels == label, 0].mean() for label in range(result.n_clusters)]
    tree_view(
        result.graph,
        result.layout,
        labels,
        key=f"learn_{side}",
        colours=np.argsort(np.argsort(across)),
        show_edges=rival_labels is None,
        height=320,
        file_name=result.cloud.name,
    )


def score(result: CloudCut, k_means_labels: Ints) -> str:
    ours, theirs = (n_misplaced(result.cloud, labels) for labels in (result.labels, k_means_labels))
    return f"Of {len(result.labels)} points, **the tree misplaces {ours} and k-means {theirs}**."
