"""The tree that spans the points through dense places, and is weak across valleys."""

from typing import NamedTuple

import numpy as np

from cmsc_core._spanning import Space, SpanningForest
from cmsc_core._types import Floats, Ints, Progress, part_of
from cmsc_core._weighting.cloud import Cloud
from cmsc_core._weighting.isolation import Isolation, find_isolated, highest
from cmsc_core._weighting.scores import LocalScores, outlier_scores
from cmsc_core._weighting.shared_neighbours import with_shared_neighbours
from cmsc_core._weighting.similarities import crossings, exponential, inverse
from cmsc_core._weighting.terrain import Terrain, survey
from cmsc_core._weighting.tree import Weighting

# As a spacing, this is beyond every distance, and can still be squared.
_LAST_RESORT = 1e150


class DensityTree(NamedTuple):
    edges: Ints
    similarity: Floats
    terrain: Terrain
    isolation: Isolation


def tree_by_density(
    space: Space,
    cloud: Cloud,
    n_rows: Ints,
    weighting: Weighting,
    has_communities: bool,
    progress: Progress,
) -> DensityTree:
    """Find the isolated points on a first tree, and then span again so that they all dangle."""

    def spanned(core: Floats | None, start: float, stop: float) -> tuple[SpanningForest, Terrain]:
        forest = space.spanning_forest(cloud.neighbours, core, part_of(progress, start, stop))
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
    if weighting.similarity == "crossings":
        is_loose = isolation.is_isolated & ~isolation.is_clumped
        similarity = crossings(cloud, forest.edges, terrain, is_loose)
    else:
        rule = inverse if weighting.similarity == "inverse" else exponential
        similarity = rule(forest.lengths * space.unit)
    return DensityTree(forest.edges, similarity, terrain, isolation)
