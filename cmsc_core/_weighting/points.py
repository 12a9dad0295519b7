"""The weighted tree of points."""

from dataclasses import dataclass

import numpy as np

from cmsc_core._spanning.crossings import neighbour_crossings
from cmsc_core._spanning.space import Space
from cmsc_core._types import Floats, Ints, Progress, no_progress
from cmsc_core._weighting.peeling import peel
from cmsc_core._weighting.similarities import exponential, inverse, without_zeros
from cmsc_core._weighting.tree import WeightedTree, Weighting
from cmsc_core._weighting.twins import first_rows, graph_of_rows


@dataclass(frozen=True, eq=False)
class WeighedPoints:
    tree: WeightedTree
    reach: Floats  # For each point, how far a new point may lie from it without being isolated.


def weigh_points(
    space: Space,
    point_of_row: Ints,
    weighting: Weighting,
    weight: Floats | None = None,
    potential: Floats | None = None,
    progress: Progress = no_progress,
) -> WeighedPoints:
    n = space.n_points
    weight = np.ones(len(point_of_row)) if weight is None else weight
    first_twin = first_rows(point_of_row)[point_of_row]
    if n == 1:
        none = np.zeros(len(weight))
        graph = graph_of_rows(point_of_row, np.empty((0, 2), int), np.empty(0), weight, none)
        return WeighedPoints(WeightedTree(graph, none, first_twin), np.zeros(1))
    k = min(10, int(n**0.5))
    near = space.neighbours(k, lambda share, task: progress(share / 2, task))
    core = without_zeros(near.distances[:, (k - 1) // 2])
    forest = space.spanning_forest(
        near,
        core if weighting.spanning == "reachability" else None,
        lambda share, task: progress((1 + share) / 2, task),
    )
    if weighting.similarity == "crossings":
        reach = np.maximum(forest.lengths, core[forest.edges].max(axis=1))
        crossings = neighbour_crossings(forest.edges, near.indices) + 1
        similarity = crossings * np.median(reach) / reach
    else:
        rule = inverse if weighting.similarity == "inverse" else exponential
        similarity = rule(forest.lengths * space.unit)
    spacing = without_zeros(near.distances.mean(axis=1))
    scores = spacing / np.median(spacing)
    limit = 3.0
    if weighting.contamination != "auto":
        limit = np.quantile(scores[point_of_row], 1 - weighting.contamination)
    if potential is None:
        dangles = np.zeros(n, np.bool_)
        dangles[peel(forest.edges, scores > limit).outer] = True
        typical = np.median(similarity)
        similarity[dangles[forest.edges].any(axis=1)] = typical * 1e-6
        potential = (dangles * np.minimum(scores / limit, 3) * typical * 1e-3)[point_of_row]
        weight = weight * np.where(dangles, 1e-4, 1)[point_of_row]
    graph = graph_of_rows(point_of_row, forest.edges, similarity, weight, potential)
    tree = WeightedTree(graph, scores[point_of_row], first_twin)
    return WeighedPoints(tree, np.full(n, limit * np.median(spacing)))
