"""The weighted tree of points. docs/quality.md gives the rule and the reasons for it."""

from dataclasses import dataclass, replace

import numpy as np

from cmsc_core._spanning import NO_POINT, Forest, Space
from cmsc_core._types import Floats, Ints, Progress, no_progress
from cmsc_core._weighting.cloud import Cloud, cloud_of
from cmsc_core._weighting.groups import sums_by
from cmsc_core._weighting.isolation import Isolation, find_isolated
from cmsc_core._weighting.potentials import with_potentials
from cmsc_core._weighting.shared_neighbours import with_shared_neighbours
from cmsc_core._weighting.similarities import crossings, exponential, inverse
from cmsc_core._weighting.terrain import Terrain, survey
from cmsc_core._weighting.tree import WeightedTree, Weighting
from cmsc_core._weighting.twins import first_rows, graph_of_rows

# As a spacing, this is beyond every distance, and can still be squared.
_LAST_RESORT = 1e150


@dataclass(frozen=True, eq=False)
class WeighedPoints:
    tree: WeightedTree
    limit: Floats  # The distance from each point beyond which a new point is isolated.


def weigh_points(
    space: Space,
    point_of_row: Ints,
    weighting: Weighting,
    weight: Floats | None = None,
    potential: Floats | None = None,
    progress: Progress = no_progress,
) -> WeighedPoints:
    """``weight`` and ``potential`` are the user's own, for each row."""
    notes: tuple[str, ...] = ()
    if potential is not None:
        weighting = replace(weighting, contamination=0)
        notes = ("The data has its own potentials, so the outlier sensitivity does not apply.",)
    weight = np.ones(len(point_of_row)) if weight is None else weight
    first_twin = first_rows(point_of_row)[point_of_row]
    if space.n_points == 1:
        potential = np.zeros(len(weight)) if potential is None else potential
        graph = graph_of_rows(point_of_row, np.empty((0, 2), int), np.empty(0), weight, potential)
        tree = WeightedTree(graph, np.ones(len(weight)), first_twin, notes=notes)
        return WeighedPoints(tree, np.zeros(1))

    point_weight = sums_by(point_of_row, weight)
    cloud = cloud_of(space, point_weight, _part_of(progress, 0, 0.5))
    forest, terrain, isolation = _span(space, cloud, np.bincount(point_of_row), weighting, progress)
    if weighting.similarity == "crossings":
        is_loose = isolation.is_isolated & ~isolation.is_clumped
        similarity = crossings(cloud, forest.edges, terrain, is_loose)
    else:
        rule = inverse if weighting.similarity == "inverse" else exponential
        similarity = rule(forest.lengths * space.unit)
    if potential is None:
        similarity, load, factor = with_potentials(
            forest.edges, similarity, terrain.is_border, isolation, cloud.mass
        )
        potential = (load / point_weight)[point_of_row] * weight
        weight = weight * factor[point_of_row]
    graph = graph_of_rows(point_of_row, forest.edges, similarity, weight, potential)
    listed = cloud.neighbours.indices
    vertex_of_point = np.append(first_rows(point_of_row), NO_POINT).astype(np.int32)
    tree = WeightedTree(
        graph,
        isolation.scores[point_of_row],
        first_twin,
        notes=notes,
        neighbours=vertex_of_point[listed][point_of_row],
        is_built=weighting.rule_used == "auto",
    )
    return WeighedPoints(tree, isolation.limit)


def _span(
    space: Space, cloud: Cloud, n_rows: Ints, weighting: Weighting, progress: Progress
) -> tuple[Forest, Terrain, Isolation]:
    """Find the isolated points on a first tree, and then span again so that they all dangle."""

    def spanned(core: Floats | None, start: float, stop: float) -> tuple[Forest, Terrain]:
        forest = space.spanning_forest(cloud.neighbours, core, _part_of(progress, start, stop))
        if core is not None and cloud.has_many_dimensions:
            forest = with_shared_neighbours(forest, cloud.neighbours, core)
        return forest, survey(forest, cloud.spacing, cloud.mass, cloud.region_mass)

    by_reach = weighting.spanning == "reachability"
    forest, terrain = spanned(cloud.spacing if by_reach else None, 0.5, 0.8)
    isolation = find_isolated(cloud, forest.edges, terrain, n_rows, weighting.contamination)
    if by_reach and isolation.is_isolated.any():
        core = np.where(isolation.is_isolated, _LAST_RESORT, cloud.spacing)
        forest, terrain = spanned(core, 0.8, 1)
    return forest, terrain, isolation


def _part_of(progress: Progress, start: float, stop: float) -> Progress:
    return lambda share, task: progress(start + share * (stop - start), task)
