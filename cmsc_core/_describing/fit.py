"""Scores of a clustering that need no known labels."""

import math

import numpy as np
from sklearn.metrics import pairwise_distances, silhouette_score

from cmsc_core._describing.sampling import coordinates, matrix_distances
from cmsc_core._reading import Dataset
from cmsc_core._types import OUTLIER, Ints

MOST_IN_SILHOUETTE = 2_000


def silhouette(dataset: Dataset, labels: Ints) -> float:
    """The mean over a sample of the clustered rows. NaN for a network, or without two clusters."""
    shuffled = np.random.default_rng(0).permutation(len(labels))
    vertices = shuffled[labels[shuffled] != OUTLIER][:MOST_IN_SILHOUETTE]
    if dataset.edges is not None or not 2 <= len(np.unique(labels[vertices])) < len(vertices):
        return math.nan
    if dataset.features is None:
        distances = matrix_distances(dataset, vertices)
    else:
        points = coordinates(dataset.features[vertices], dataset.metric)
        metric = "manhattan" if dataset.metric == "manhattan" else "euclidean"
        distances = pairwise_distances(points, metric=metric)
    return float(silhouette_score(distances, labels[vertices], metric="precomputed"))
