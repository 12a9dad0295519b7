"""What the weighting needs to know about the surroundings of each distinct point."""

import math
from typing import NamedTuple

import numpy as np

from cmsc_core._spanning import NO_POINT, Neighbours, Space
from cmsc_core._types import Floats, Ints, Progress

_MOST_NEIGHBOURS = 15
CORE_RANK = 6
# In d dimensions the furthest neighbour is about 1 + 1/d times as far as the average one.
_EVEN_DISTANCES = 1.15
_HEAVY_QUANTILE = 0.9
_THINNESS_BOUNDS = 1 / 30, 30


class Cloud(NamedTuple):
    neighbours: Neighbours
    spacing: Floats  # The mean distance to the neighbours.
    core: Floats  # The distance to one of the nearer neighbours, which sees finer detail.
    n_copies: Ints  # The identical rows that the point stands for.
    mass: Floats  # The point's weight, where a typical point has 1.
    region_mass: float  # A lighter group of points is too small to be a region.
    has_many_dimensions: bool  # Judged by the distances, whatever the number of columns.
    is_line: bool


def cloud_of(space: Space, weight: Floats, progress: Progress) -> Cloud:
    """Measure two or more points. Small data gets fewer neighbours, to keep them local."""
    k = min(_MOST_NEIGHBOURS, math.isqrt(space.n_points))
    neighbours = space.neighbours(k, progress)
    distances = _filled(neighbours)
    mass = weight / np.median(weight)
    thinness = _thinness(mass, neighbours.indices[:, :CORE_RANK])
    spacing = without_zeros(distances.mean(axis=1))
    is_even = bool(np.median(distances[:, -1] / spacing) < _EVEN_DISTANCES)
    return Cloud(
        neighbours,
        spacing=spacing * thinness,
        core=without_zeros(distances[:, min(CORE_RANK, (k + 1) // 2) - 1]) * thinness,
        n_copies=space.counts,
        mass=mass,
        region_mass=_region_mass(space.n_points),
        has_many_dimensions=k > CORE_RANK and is_even,
        is_line=space.is_line,
    )


def without_zeros(lengths: Floats) -> Floats:
    """A length of zero counts as a tenth of the shortest other length, or as 1 if there is none."""
    positive = lengths[lengths > 0]
    return np.where(lengths > 0, lengths, positive.min() / 10 if len(positive) else 1.0)


def _thinness(mass: Floats, indices: Ints) -> Floats | float:
    """How much wider apart points would lie here if weight were spread out as points in a plane.

    Whole-number data fills a lattice evenly, so its density shows only in how often rows repeat.
    """
    if mass.min() == mass.max():
        return 1.0
    own = np.log(mass)
    around = np.where(indices == NO_POINT, own[:, None], own[indices])
    local = (own + around.sum(axis=1)) / (1 + indices.shape[1])
    return np.clip(np.exp((np.quantile(local, _HEAVY_QUANTILE) - local) / 2), *_THINNESS_BOUNDS)


def _region_mass(n_points: int) -> float:
    """20 points, but a fifteenth of small data, and more in large data, whose noise clumps more."""
    return max(3.0, min(20.0, n_points / 15), math.sqrt(n_points) / 2)


def _filled(neighbours: Neighbours) -> Floats:
    """A short list repeats its last distance. A point with no neighbour is far from everything."""
    indices, distances = neighbours
    if (indices[:, -1] != NO_POINT).all():
        return distances
    last = np.where(indices == NO_POINT, 0, distances).max(axis=1)
    last[indices[:, 0] == NO_POINT] = 10 * last.max()
    return np.minimum(distances, last[:, None])
