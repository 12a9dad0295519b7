"""Which points are isolated, judged against their own region of the data.

A point's *excess* is the logarithm of how many times sparser it is than is usual in its region.
It is isolated if that passes a *fence*. Regions are the parts of the tree between deep valleys, and
a group too small to be one is also judged by its distance from the rest. The points of a sparse
cluster are judged again, against each other.
"""

from typing import NamedTuple

import numpy as np

from cmsc_core._spanning import components
from cmsc_core._types import Bools, Floats, Ints
from cmsc_core._weighting.cloud import CORE_RANK, Cloud
from cmsc_core._weighting.groups import part_medians, part_totals, parts_among
from cmsc_core._weighting.peeling import dangling
from cmsc_core._weighting.terrain import Terrain
from cmsc_core._weighting.tree import Contamination

_FENCE_IN_TERCILES = 6
_LOWEST_FENCE, _HIGHEST_FENCE = np.log(1.5), np.log(3.5)
# The tail of a Gaussian cluster puts about 4% beyond the fence. Much more is background noise.
_BACKGROUND_SHARE = 0.06
# Without a background, the fence stands this much further out, clear of most of such a tail.
_CAUTION = 1.25
# A sparse branch with these shares of all points and of the points beyond the fence is a cluster.
_SHARE_OF_ALL, _SHARE_OF_SPARSE = 0.03, 0.25
# A group must lie this much further out than a single point to have the same excess.
_GROUP_ALLOWANCE = np.log(1.3)
# A clump is this much further from the rest than its points are from each other.
_CLUMP_GAP = np.log(2)
# So many identical rows, or a point with the weight of so many, are no accident.
_CROWD = 20
_FEWEST_POINTS = 5


class Isolation(NamedTuple):
    scores: Floats  # How many times sparser than usual each point is.
    is_isolated: Bools
    is_clumped: Bools  # Isolated only as one of a small tight group.
    limit: Floats  # The distance from each point beyond which a new point is isolated.
    region: Ints  # For each point: its region, or its sparse cluster.


def find_isolated(
    cloud: Cloud, edges: Ints, terrain: Terrain, n_rows: Ints, contamination: Contamination
) -> Isolation:
    # On a line, distances stretch as the square of those in a plane for the same fall in density.
    power = 2 if cloud.is_line else 1
    core, joining = np.log(cloud.core) / power, terrain.joining / power
    region = components(len(core), edges[~terrain.is_border])
    overall = np.median(core)
    is_stray = part_totals(region, cloud.mass) < cloud.region_mass  # Cut off, in a sparse matrix.
    regional = np.where(is_stray, overall, part_medians(region, core))
    # The fringe of a dense cluster is no outlier while it is as dense as most of the data.
    usual = np.maximum(regional, overall)
    group_excess = joining - part_medians(region, joining)
    group_excess -= usual - regional + _GROUP_ALLOWANCE
    excess = np.maximum(core - usual, group_excess)
    fence = _fence(excess, upper_tercile=float(np.quantile(core - regional, 2 / 3)))

    branch, is_cluster = _sparse_clusters(edges, excess > fence, cloud.region_mass)
    if is_cluster.any():
        usual = np.where(is_cluster, np.maximum(usual, part_medians(branch, core)), usual)
        excess = np.where(is_cluster, core - usual, excess)
        region = np.where(is_cluster, len(region) + branch, region)

    if contamination == "auto":
        is_crowd = (cloud.mass >= _CROWD) | (cloud.n_copies >= _CROWD)
        is_isolated = (excess > fence) & ~is_crowd & (len(core) >= _FEWEST_POINTS)
    else:
        is_isolated = highest(excess, n_rows, round(contamination * n_rows.sum()))
        fence = max(_LOWEST_FENCE, excess[~is_isolated].max())
    is_tight = is_isolated & ((joining - core > _CLUMP_GAP) | (cloud.mass > CORE_RANK))
    is_clumped = is_tight & (part_totals(parts_among(is_tight, edges), cloud.mass) > CORE_RANK)
    limit = np.exp(power * (usual + fence))
    return Isolation(np.exp(excess), is_isolated, is_clumped, limit, region)


def _fence(excess: Floats, upper_tercile: float) -> float:
    """Far out by the spread within regions, then midway to the points that lie beyond.

    Only a background of noise may pull the fence in. The tails of clusters would always do so.
    """
    fence = np.clip(_FENCE_IN_TERCILES * upper_tercile, _LOWEST_FENCE, _HIGHEST_FENCE)
    beyond = excess[excess > fence]
    if not len(beyond):
        return _CAUTION * fence
    midway = np.clip(beyond.mean() / 2, _LOWEST_FENCE, _HIGHEST_FENCE)
    has_background = len(beyond) > _BACKGROUND_SHARE * len(excess)
    return midway if has_background else max(_CAUTION * fence, midway)


def _sparse_clusters(edges: Ints, is_sparse: Bools, region_mass: float) -> tuple[Ints, Bools]:
    """Each point's branch of sparse points, and whether that is large enough to be a cluster.

    Noise hangs from the clusters in many small branches, and a sparse cluster in one.
    """
    branch = parts_among(dangling(edges, is_sparse), edges)
    least = max(region_mass, _SHARE_OF_ALL * len(branch), _SHARE_OF_SPARSE * is_sparse.sum())
    return branch, np.bincount(branch)[branch] >= least


def highest(excess: Floats, n_rows: Ints, quota: int) -> Bools:
    """The points of highest excess that make up the quota of rows, passing over any too large."""
    chosen = np.zeros(len(excess), np.bool_)
    waiting = np.argsort(-excess, kind="stable") if quota else np.arange(0)
    while len(waiting := waiting[n_rows[waiting] <= quota]):
        taken = waiting[np.cumsum(n_rows[waiting]) <= quota]
        chosen[taken] = True
        quota -= n_rows[taken].sum()
        waiting = waiting[len(taken) :]
    return chosen
