"""Why each outlier is out, and what taking it in would do."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from cmsc_core._explaining.answer import Answer
from cmsc_core._explaining.checker import measure, pieces
from cmsc_core._explaining.tables import ids_of, names_of
from cmsc_core._explaining.unusual import unusual_values
from cmsc_core._graph import WeightedGraph
from cmsc_core._reading import Dataset
from cmsc_core._types import OUTLIER, Ints
from cmsc_core._weighting import WeightedTree

REASONS = {
    "forced": "It is marked “must be an outlier”.",
    "oddest": "Its outlier score is among the λ highest.",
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
    toward: Ints  # The next vertex on the way there; OUTLIER for a row that was taken out alone.


@dataclass(frozen=True)
class TakingIn:
    cluster: int
    n_others: int  # Outliers on the way, which would have to come in too.
    before: float
    after: float


def describe_outliers(
    dataset: Dataset,
    tree: WeightedTree,
    answer: Answer,
    most: int | None = None,
    among: Ints | None = None,
) -> pd.DataFrame:
    """The outliers, or those ``among`` some vertices, oddest first and indexed by vertex."""
    assert answer.best.labels is not None
    outliers = explain_outliers(answer)
    order = np.argsort(-tree.outlier_scores[outliers.vertices], kind="stable")
    if among is not None:
        order = order[np.isin(outliers.vertices[order], among)]
    order = order[:most]
    vertices, nearest = outliers.vertices[order], outliers.nearest[order]
    unusual = unusual_values(dataset, answer.best.labels, vertices, nearest)
    columns = {
        "id": pd.array(ids_of(dataset, vertices), "str"),
        "outlier score": tree.outlier_scores[vertices],
        "unusual values": pd.array(["; ".join(map(str, each)) for each in unusual], "str"),
        "nearest cluster": pd.arrays.IntegerArray(nearest, nearest == OUTLIER),
        "why": outliers.reasons[order],
    }
    table = pd.DataFrame(columns, index=vertices)
    if dataset.name_column is not None:
        table.insert(1, "name", names_of(dataset, vertices))
    return table


def explain_outliers(answer: Answer) -> Outliers:
    """For an answer that has a partition."""
    labels, graph, shaped = answer.best.labels, answer.graph, answer.setup.shaped
    assert labels is not None
    nearest, toward, is_junction = _ways_in(graph, labels)
    vertices = np.flatnonzero(labels == OUTLIER)
    causes = {
        "forced": np.isin(vertices, answer.question.force_outliers),
        "oddest": shaped.is_aside[vertices],
        "isolated": graph.potential[vertices] > 0,
        "junction": is_junction[vertices],
    }
    reasons = np.select(list(causes.values()), list(causes), "stranded")
    return Outliers(vertices, reasons, nearest[shaped.host[vertices]], toward[vertices])


def _ways_in(graph: WeightedGraph, labels: Ints) -> tuple[Ints, Ints, np.ndarray]:
    """For each vertex: the nearest cluster, the next step there, and if it lies between two."""
    n, is_out = graph.n_vertices, labels == OUTLIER
    first_out, second_out = is_out[graph.edges.T]
    border = graph.edges[first_out != second_out]
    if not len(border):
        return labels, np.full(n, OUTLIER), np.zeros(n, np.bool_)
    outside, inside = np.where(is_out[border[:, :1]], border, border[:, ::-1]).T
    near = first_out | second_out
    lengths = coo_array((1 / graph.similarity[near], tuple(graph.edges[near].T)), (n, n))
    _, toward, source = dijkstra(
        lengths, False, np.unique(inside), return_predecessors=True, min_only=True
    )
    nearest = np.where(is_out & (source >= 0), labels[source.clip(0)], labels)
    group = pieces(graph, first_out & second_out)
    touching = np.unique(np.column_stack([group[outside], labels[inside]]), axis=0)
    return nearest, toward.clip(OUTLIER), np.bincount(touching[:, 0], minlength=n)[group] >= 2


def taking_in(answer: Answer, outliers: Outliers, vertex: int) -> TakingIn | None:
    """The nearest cluster's φ with and without this outlier; None if no edges lead to one."""
    labels, index = answer.best.labels, np.searchsorted(outliers.vertices, vertex)
    if labels is None or outliers.toward[index] == OUTLIER:
        return None
    cluster, widened, n_taken = int(outliers.nearest[index]), labels.copy(), 0
    while labels[vertex] == OUTLIER:
        widened[vertex] = cluster
        vertex = outliers.toward[np.searchsorted(outliers.vertices, vertex)]
        n_taken += 1
    before, after = (measure(answer.graph, each).expansion[cluster] for each in (labels, widened))
    return TakingIn(cluster, n_taken - 1, float(before), float(after))
