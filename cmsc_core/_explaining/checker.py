"""Checking a partition from its labels alone. It shares no code with the solver."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from cmsc_core._explaining.answer import Question
from cmsc_core._graph import WeightedGraph
from cmsc_core._types import OUTLIER, Bools, Floats, Ints

_TOLERANCE = 1e-9


class Measures(NamedTuple):
    """One entry for each cluster."""

    size: Ints
    weight: Floats
    boundary: Floats
    potential: Floats

    @property
    def expansion(self) -> Floats:
        return (self.boundary + self.potential) / self.weight


def measure(graph: WeightedGraph, labels: Ints) -> Measures:
    n_bins = int(labels.max()) + 2  # The first bin takes the outliers.

    def totals(owners: Ints, amounts: Floats) -> Floats:
        return np.bincount(owners + 1, amounts, n_bins)[1:].astype(np.float64)

    ends = labels[graph.edges]
    is_cut = ends[:, 0] != ends[:, 1]
    return Measures(
        np.bincount(labels + 1)[1:],
        totals(labels, graph.weight),
        totals(ends[is_cut].ravel(), graph.similarity[is_cut].repeat(2)),
        totals(labels, graph.potential),
    )


def pieces(graph: WeightedGraph, is_kept: Bools) -> Ints:
    """The connected component of each vertex when only these edges are kept."""
    n, kept = graph.n_vertices, graph.edges[is_kept]
    links = coo_array((np.ones(len(kept)), (kept[:, 0], kept[:, 1])), shape=(n, n))
    return connected_components(links, directed=False)[1]


def faults(graph: WeightedGraph, question: Question, labels: Ints, expansions: Floats) -> list[str]:
    """Every way in which the labels fail the question, or the claimed expansions are wrong."""
    k, is_outlier = question.n_clusters, labels == OUTLIER
    if labels.min() < OUTLIER or labels.max() != k - 1 or not np.bincount(labels + 1)[1:].all():
        return [f"The labels do not make exactly {k} clusters."]
    ends = labels[graph.edges]
    piece = pieces(graph, ends[:, 0] == ends[:, 1])
    actual = measure(graph, labels).expansion
    holds = {
        "A cluster is not connected.": np.count_nonzero(np.bincount(piece[~is_outlier])) == k,
        "There are more outliers than λ allows.": is_outlier.sum() <= question.max_outliers,
        "A forced outlier is in a cluster.": is_outlier[list(question.force_outliers)].all(),
        "A point that must stay in is out.": not is_outlier[list(question.force_inliers)].any(),
        "A cluster's φ is not as reported.": np.allclose(actual, expansions, _TOLERANCE, atol=0),
        "A cluster's φ is above ξ.": actual.max() <= question.limit * (1 + 2 * _TOLERANCE),
    }
    return [fault for fault, is_fine in holds.items() if not is_fine]
