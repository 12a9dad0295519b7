"""Blocks that show a point cloud."""

import numpy as np

from cmsc_app.pages.learn.model.clouds import CloudCut, PointSet, n_misplaced
from cmsc_app.pages.learn.slides.blocks import Block, Scatter, Text
from cmsc_core._types import OUTLIER, Ints


def left_to_right(cloud: PointSet, labels: Ints) -> list[int]:
    """Number the clusters by their place, so that the colours of two pictures match."""
    across = [cloud.points[labels == label, 0].mean() for label in range(labels.max() + 1)]
    return np.where(labels == OUTLIER, OUTLIER, np.argsort(np.argsort(across))[labels]).tolist()


def cut_panel(title: str, result: CloudCut) -> list[Block]:
    cloud, edges = result.cloud, result.graph.edges.tolist()
    scatter = Scatter(title, cloud.points.tolist(), edges, left_to_right(cloud, result.labels))
    return [Text(title, "title"), scatter]


def rival_panel(title: str, cloud: PointSet, labels: Ints) -> list[Block]:
    """Another method's labels, on the bare points."""
    scatter = Scatter(title, cloud.points.tolist(), labels=left_to_right(cloud, labels))
    return [Text(title, "title"), scatter]


def score(result: CloudCut, rival: str, rival_labels: Ints) -> str:
    ours, theirs = (n_misplaced(result.cloud, labels) for labels in (result.labels, rival_labels))
    return (
        f"Of {len(result.labels)} points, **the sparsest cut misplaces {ours} and {rival} "
        f"{theirs}**."
    )
