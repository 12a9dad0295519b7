"""Checking a partition from its labels alone. It shares no code with the solver."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from cmsc_core._explaining.answer import Answer
from cmsc_core._explaining.question import Question
from cmsc_core._graph import WeightedGraph, junctions
from cmsc_core._types import OUTLIER, Bools, Floats, Ints
from cmsc_core._weighting import WeightedTree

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
        "Points that must be together are not.": all(
            labels[list(group)].min() == labels[list(group)].max() != OUTLIER
            for group in question.together
        ),
        "A cluster has no weight.": np.bincount(labels + 1, ~junctions(graph))[1:].all(),
        "A cluster's φ is not as reported.": np.allclose(actual, expansions, _TOLERANCE, atol=0),
        "A cluster's φ is above ξ.": actual.max() <= question.limit * (1 + 2 * _TOLERANCE),
    }
    return [fault for fault, is_fine in holds.items() if not is_fine]


def check(tree: WeightedTree, answer: Answer) -> list[str]:
    """`faults`, and also whether the rows that were taken out, and the cuts, are as asked.

    Each φ is found again on the tree as it is drawn, where such rows weigh nothing.
    """
    labels, sides, expansions = answer.best.labels, answer.sides, answer.best.expansions
    assert labels is not None and sides is not None and expansions is not None
    question, drawn, is_in = answer.question, answer.drawn, labels != OUTLIER
    if found := faults(answer.graph, question, labels, expansions):
        return found
    own, boundary = measure(drawn, labels), measure(drawn, sides).boundary
    piece = pieces(drawn, sides[drawn.edges[:, 0]] == sides[drawn.edges[:, 1]])
    n_pieces = np.count_nonzero(np.bincount(piece[is_in]))
    holds = {
        "A cluster is not connected in the tree.": n_pieces == question.n_clusters,
        "A cluster's φ is not that of its cuts in the tree.": np.allclose(
            (boundary + own.potential) / own.weight, expansions, _TOLERANCE, atol=0
        ),
        "A cluster spans a marked cut.": not _spans_a_cut(drawn, question, labels),
        "A row is out while an odder one is in.": not answer.setup.takes_oddest
        or _are_oddest_out(tree, question, is_in),
    }
    return [fault for fault, is_fine in holds.items() if not is_fine]


def _spans_a_cut(graph: WeightedGraph, question: Question, labels: Ints) -> bool:
    if not question.cuts:
        return False
    n = graph.n_vertices
    is_cut = np.isin(np.sort(graph.edges) @ (n, 1), np.sort(question.cuts) @ (n, 1))
    piece, is_in = pieces(graph, ~is_cut), labels != OUTLIER
    return len(np.unique(labels[is_in] * n + piece[is_in])) > question.n_clusters


def _are_oddest_out(tree: WeightedTree, question: Question, is_in: Bools) -> bool:
    is_marked = np.isin(
        tree.first_twin, tree.first_twin[[*question.kept_in, *question.force_outliers]]
    )
    is_free, scores = ~is_marked & ~junctions(tree.graph), tree.outlier_scores
    return bool(
        scores[is_free & is_in].max(initial=-np.inf) <= scores[is_free & ~is_in].min(initial=np.inf)
    )
