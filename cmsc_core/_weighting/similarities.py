"""The rules that give an edge of length d its similarity c."""

import numpy as np

from cmsc_core._spanning import NO_POINT, neighbour_crossings
from cmsc_core._types import Bools, Floats, Ints
from cmsc_core._weighting.cloud import Cloud, without_zeros
from cmsc_core._weighting.terrain import Terrain

# More neighbours would reach across the gaps between thin curves.
_CROSSING_NEIGHBOURS = 10
# Among many touching clusters, the tree's trunk carries the votes of every loop around it.
_MOST_VOTES = 60
_VALLEY_POWER = 6
_DEEPEST_VALLEY = 1.5
# A valley counts half when the lighter of its two sides has this mass.
_HALF_TRUSTED_MASS = 15
# This leaves the solver room to multiply and divide within floating point.
_LARGEST_EXPONENT = 200.0


def vote_shares(n_neighbours: int) -> Floats:
    """Each point has one vote, which it shares among its neighbours in proportion to 1/rank."""
    shares = 1 / np.arange(1, n_neighbours + 1)
    return shares / shares.sum()


def crossings(cloud: Cloud, edges: Ints, terrain: Terrain, is_ignored: Bools) -> Floats:
    """c = (1 + the votes that cross the edge) / reach, and much less across a valley.

    A vote crosses every edge on the tree's path between a point and its neighbour. Reach is in
    units of the median spacing.
    """
    indices = cloud.neighbours.indices[:, :_CROSSING_NEIGHBOURS]
    if is_ignored.any():
        indices = np.where(is_ignored[:, None] | is_ignored[indices], NO_POINT, indices)
    votes = neighbour_crossings(edges, indices, vote_shares(indices.shape[1]))
    if not cloud.has_many_dimensions:  # There valleys are shallow, and votes must decide.
        votes /= 1 + votes / _MOST_VOTES
    trust = terrain.smaller_side / (terrain.smaller_side + _HALF_TRUSTED_MASS)
    valley = _VALLEY_POWER * trust * np.minimum(terrain.depth, _DEEPEST_VALLEY)
    exponent = terrain.reach - np.log(np.median(cloud.spacing)) + valley
    return (1 + votes) * np.exp(-np.clip(exponent, -_LARGEST_EXPONENT, _LARGEST_EXPONENT))


def inverse(lengths: Floats) -> Floats:
    """c = 1/d."""
    return 1 / without_zeros(lengths)


def exponential(lengths: Floats) -> Floats:
    """c = exp(−d/σ), where σ is the mean length."""
    if not lengths.any():
        return np.ones(len(lengths))
    return np.exp(-np.minimum(lengths / lengths.mean(), _LARGEST_EXPONENT))
