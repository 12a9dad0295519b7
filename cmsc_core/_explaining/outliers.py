"""Why each outlier is out, and what taking it in would do."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from cmsc_core._explaining.checker import measure, pieces
from cmsc_core._graph import WeightedGraph
from cmsc_core._types import OUTLIER, Ints

REASONS = {
    "forced": "It is marked “must be an outlier”.",
    "isolated": "It has a potential, which would add to the φ of a cluster that took it in.",
    "junction": "It lies between clusters, and leaving it out lets each be cut at a weaker edge.",
    "stranded": "It is in a piece of the tree that is set aside as a whole.",
}


@dataclass(frozen=True, eq=False)
class Outliers:
    """Arrays with one entry for each outlier, in the order of the vertices."""

    vertices: Ints
    reasons: np.ndarray  # Keys of REASONS.
    nearest: Ints  # The nearest cluster along the tree, or OUTLIER if none can be reached.
    toward: Ints  # The next vertex on the way there.


@dataclass(frozen=True)
class TakingIn:
    cluster: int
    n_others: int  # Outliers on the way, which would have to come in too.
    before: float
    after: float


def explain_outliers(graph: WeightedGraph, labels: Ints, forced: tuple[int, ...]) -> Outliers:
    n, is_out = graph.n_vertices, labels == OUTLIER
    vertices = np.flatnonzero(is_out)
    n_ends_out = is_out[graph.edges].sum(axis=1)
    border = graph.edges[n_ends_out == 1]
    outside, inside = np.where(is_out[border[:, :1]], border, border[:, ::-1]).T

    toward, nearest = np.full(len(vertices), OUTLIER), np.full(len(vertices), OUTLIER)
    if len(border):
        near = n_ends_out > 0
        lengths = coo_array((1 / graph.similarity[near], tuple(graph.edges[near].T)), (n, n))
        _, previous, source = dijkstra(
            lengths, False, np.unique(inside), return_predecessors=True, min_only=True
        )
        toward, source = previous[vertices], source[vertices]
        nearest = np.where(source >= 0, labels[source.clip(0)], OUTLIER)

    group = pieces(graph, n_ends_out == 2)
    touching = np.unique(np.column_stack([group[outside], labels[inside]]), axis=0)
    is_junction = np.bincount(touching[:, 0], minlength=n)[group[vertices]] >= 2
    causes = [np.isin(vertices, forced), graph.potential[vertices] > 0, is_junction]
    reasons = np.select(causes, ["forced", "isolated", "junction"], "stranded")
    return Outliers(vertices, reasons, nearest, toward)


def taking_in(
    graph: WeightedGraph, labels: Ints, outliers: Outliers, vertex: int
) -> TakingIn | None:
    """The nearest cluster's φ with and without this outlier; None if no cluster can be reached."""
    cluster = int(outliers.nearest[np.searchsorted(outliers.vertices, vertex)])
    if cluster == OUTLIER:
        return None
    widened, n_taken = labels.copy(), 0
    while labels[vertex] == OUTLIER:
        widened[vertex] = cluster
        vertex = outliers.toward[np.searchsorted(outliers.vertices, vertex)]
        n_taken += 1
    before, after = (measure(graph, each).expansion[cluster] for each in (labels, widened))
    return TakingIn(cluster, n_taken - 1, float(before), float(after))
