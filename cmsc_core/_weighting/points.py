"""The weighted tree of points. The tree by density finds the isolated ones for either rule."""

from dataclasses import dataclass, replace

import numpy as np

from cmsc_core._graph import Links, linked
from cmsc_core._spanning import NO_POINT, Space
from cmsc_core._types import Floats, Ints, Progress, no_progress, part_of
from cmsc_core._weighting.cloud import cloud_of
from cmsc_core._weighting.density import tree_by_density
from cmsc_core._weighting.groups import sums_by
from cmsc_core._weighting.neighbour_graph import (
    by_communities,
    has_few_columns,
    is_flat,
    sampled_votes,
)
from cmsc_core._weighting.potentials import with_potentials
from cmsc_core._weighting.rounding import ROUNDED, Coordinates, across_slices
from cmsc_core._weighting.scores import LocalScores, outlier_scores
from cmsc_core._weighting.tree import OWN_POTENTIALS, WeightedTree, Weighting
from cmsc_core._weighting.twins import first_rows, graph_of_rows

# With fewer neighbours than this, the data is so small that they say nothing about κ.
_FEWEST_TO_JUDGE_BY = 3


@dataclass(frozen=True, eq=False)
class WeighedPoints:
    tree: WeightedTree  # Its scores are the local ones. `completed` gives the rule's own.
    limit: Floats  # The distance from each point beyond which a new point is isolated.
    local: LocalScores | None = None  # None where they are the rule's own already.
    neighbours: Ints | None = None  # Of each point.

    def completed(self, space: Space) -> WeightedTree:
        """With what a plain fit can do without, for a space whose rows are the vertices."""
        tree, point = self.tree, space.point_of_row
        if self.local is not None:
            tree = replace(tree, outlier_scores=outlier_scores(space, self.local)[point])
        if self.neighbours is not None:
            vertex = np.append(first_rows(point), NO_POINT).astype(np.int32)
            tree = replace(tree, neighbours=vertex[self.neighbours][point])
        return tree


def weigh_points(
    space: Space,
    point_of_row: Ints,
    weighting: Weighting,
    weight: Floats | None = None,
    potential: Floats | None = None,
    progress: Progress = no_progress,
    coordinates: Coordinates | None = None,
) -> WeighedPoints:
    """``weight`` and ``potential`` are the user's own, for each row."""
    notes: list[str] = []
    if potential is not None:
        weighting, notes = replace(weighting, contamination=0), [OWN_POTENTIALS]
    weight = np.ones(len(point_of_row)) if weight is None else weight
    first, is_auto = first_rows(point_of_row), weighting.rule_used == "auto"
    if space.n_points == 1:
        potential = np.zeros(len(weight)) if potential is None else potential
        graph = graph_of_rows(point_of_row, np.empty((0, 2), int), np.empty(0), weight, potential)
        tree = WeightedTree(graph, np.ones(len(weight)), first[point_of_row], notes=tuple(notes))
        return WeighedPoints(tree, np.zeros(1))

    point_weight = sums_by(point_of_row, weight)
    cloud = cloud_of(space, point_weight, part_of(progress, 0, 0.5))
    notes += space.notes
    indices, has_communities = cloud.neighbours.indices, False
    if is_auto and not has_few_columns(space):
        across = across_slices(space, coordinates, indices, weighting, part_of(progress, 0.5, 0.6))
        has_communities = across is not None or not is_flat(space, cloud)
        if across is not None:
            indices, notes = across, [*notes, ROUNDED]
    n_rows, spanning = np.bincount(point_of_row), part_of(progress, 0.6, 0.8)
    by_density = tree_by_density(space, cloud, n_rows, weighting, has_communities, spanning)
    edges, similarity, terrain, isolation = by_density
    is_border = terrain.is_border
    if has_communities:
        edges, similarity, is_border = by_communities(
            indices, by_density, part_of(progress, 0.8, 1)
        )
    if potential is None:
        similarity, load, factor = with_potentials(
            edges, similarity, is_border, isolation, cloud.mass
        )
        potential = (load / point_weight)[point_of_row] * weight
        weight = weight * factor[point_of_row]
    graph = graph_of_rows(point_of_row, edges, similarity, weight, potential)
    if is_auto and indices.shape[1] >= _FEWEST_TO_JUDGE_BY:
        pairs, votes, _ = sampled_votes(indices)
        graph = linked(graph, Links(first[pairs].astype(np.int32), votes, has_communities))
    scores = isolation.scores[point_of_row]
    tree = WeightedTree(graph, scores, first[point_of_row], notes=tuple(notes), is_built=is_auto)
    local = LocalScores(isolation.scores, isolation.region) if is_auto else None
    return WeighedPoints(tree, isolation.limit, local, indices)
