"""The weighted tree of points. docs/quality.md gives the rule and the reasons for it."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from cmsc_core._graph import Links, linked
from cmsc_core._spanning import NO_POINT, Space, SpanningForest, make_space
from cmsc_core._types import Floats, Ints, Progress, no_progress
from cmsc_core._weighting.cloud import Cloud, cloud_of
from cmsc_core._weighting.groups import sums_by
from cmsc_core._weighting.isolation import Isolation, find_isolated, highest
from cmsc_core._weighting.neighbour_graph import (
    by_communities,
    has_few_columns,
    is_flat,
    sampled_votes,
)
from cmsc_core._weighting.potentials import with_potentials
from cmsc_core._weighting.rounding import can_be_sliced, unrounded
from cmsc_core._weighting.scores import LocalScores, outlier_scores
from cmsc_core._weighting.shared_neighbours import with_shared_neighbours
from cmsc_core._weighting.similarities import crossings, exponential, inverse
from cmsc_core._weighting.terrain import Terrain, survey
from cmsc_core._weighting.tree import OWN_POTENTIALS, WeightedTree, Weighting
from cmsc_core._weighting.twins import first_rows, graph_of_rows

# As a spacing, this is beyond every distance, and can still be squared.
_LAST_RESORT = 1e150
# With fewer neighbours than this, the data is so small that they say nothing about κ.
_FEWEST_TO_JUDGE_BY = 3
_ROUNDED = (
    "A rounded column would cut the data into slices, so neighbours were found with each of its "
    "values spread over the interval that it stands for."
)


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


class Coordinates(NamedTuple):
    """The rows behind a space, with one for each of the space's rows."""

    rows: Any
    metric: str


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
    cloud = cloud_of(space, point_weight, _part_of(progress, 0, 0.5))
    notes += space.notes
    indices, has_communities = cloud.neighbours.indices, False
    if is_auto and not has_few_columns(space):
        across = _across_slices(
            space, coordinates, indices, weighting, _part_of(progress, 0.5, 0.6)
        )
        has_communities = across is not None or not is_flat(space, cloud)
        if across is not None:
            indices, notes = across, [*notes, _ROUNDED]
    spanning = _part_of(progress, 0.6, 0.8 if has_communities else 1)
    n_rows = np.bincount(point_of_row)
    forest, terrain, isolation = _span(space, cloud, n_rows, weighting, has_communities, spanning)
    edges, is_border = forest.edges, terrain.is_border
    if weighting.similarity == "crossings":
        is_loose = isolation.is_isolated & ~isolation.is_clumped
        similarity = crossings(cloud, edges, terrain, is_loose)
    else:
        rule = inverse if weighting.similarity == "inverse" else exponential
        similarity = rule(forest.lengths * space.unit)
    if has_communities:
        edges, similarity, is_border = by_communities(
            indices, edges, similarity, terrain, isolation.is_isolated, _part_of(progress, 0.8, 1)
        )
    if potential is None:
        similarity, load, factor = with_potentials(
            edges, similarity, is_border, isolation, cloud.mass
        )
        potential = (load / point_weight)[point_of_row] * weight
        weight = weight * factor[point_of_row]
    graph = graph_of_rows(point_of_row, edges, similarity, weight, potential)
    if is_auto and indices.shape[1] >= _FEWEST_TO_JUDGE_BY:
        votes = sampled_votes(indices)
        graph = linked(
            graph, Links(first[votes.pairs].astype(np.int32), votes.weights, has_communities)
        )
    scores = isolation.scores[point_of_row]
    tree = WeightedTree(graph, scores, first[point_of_row], notes=tuple(notes), is_built=is_auto)
    local = LocalScores(isolation.scores, isolation.region) if is_auto else None
    return WeighedPoints(tree, isolation.limit, local, indices)


def _across_slices(
    space: Space,
    coordinates: Coordinates | None,
    indices: Ints,
    weighting: Weighting,
    progress: Progress,
) -> Ints | None:
    """Each point's neighbours once rounding is undone, or None if that changes little."""
    if coordinates is None or not can_be_sliced(*coordinates):
        return None
    spread = unrounded(coordinates.rows[first_rows(space.point_of_row)], indices)
    if spread is None:
        return None
    other = make_space(spread, coordinates.metric, weighting.may_approximate)
    listed = other.neighbours(indices.shape[1], progress).indices
    return np.append(first_rows(other.point_of_row), NO_POINT)[listed][other.point_of_row]


def _span(
    space: Space,
    cloud: Cloud,
    n_rows: Ints,
    weighting: Weighting,
    has_communities: bool,
    progress: Progress,
) -> tuple[SpanningForest, Terrain, Isolation]:
    """Find the isolated points on a first tree, and then span again so that they all dangle."""

    def spanned(core: Floats | None, start: float, stop: float) -> tuple[SpanningForest, Terrain]:
        forest = space.spanning_forest(cloud.neighbours, core, _part_of(progress, start, stop))
        if core is not None and cloud.has_many_dimensions:
            forest = with_shared_neighbours(forest, cloud.neighbours, core)
        return forest, survey(forest, cloud.spacing, cloud.mass, cloud.region_mass)

    by_reach = weighting.spanning == "reachability"
    forest, terrain = spanned(cloud.spacing if by_reach else None, 0, 0.6)
    isolation = find_isolated(cloud, forest.edges, terrain, n_rows, weighting.contamination)
    if has_communities and weighting.contamination not in ("auto", 0):
        scores = outlier_scores(space, LocalScores(isolation.scores, isolation.region))
        chosen = highest(scores, n_rows, round(weighting.contamination * n_rows.sum()))
        isolation = isolation._replace(is_isolated=chosen, is_clumped=isolation.is_clumped & chosen)
    if by_reach and isolation.is_isolated.any():
        core = np.where(isolation.is_isolated, _LAST_RESORT, cloud.spacing)
        forest, terrain = spanned(core, 0.6, 1)
    return forest, terrain, isolation


def _part_of(progress: Progress, start: float, stop: float) -> Progress:
    return lambda share, task: progress(start + share * (stop - start), task)
