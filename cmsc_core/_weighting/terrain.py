"""Hills and valleys of density, read off a spanning forest.

Adding the edges in order of reach joins the points into ever larger groups. An edge that joins two
groups, both much denser than the edge is long, crosses a valley. Distances here are logarithms.
"""

from typing import NamedTuple

import numpy as np

from cmsc_core._kernels import for_kernel, kernel
from cmsc_core._spanning import POINT_BITS, SpanningForest, find, levels_of
from cmsc_core._types import Bools, Floats, Ints

# A group of the least mass is a region if it lies behind a valley this deep. Chance digs shallower
# valleys around heavier groups, so they need less.
_REGION_DEPTH = 0.4


class Terrain(NamedTuple):
    reach: Floats  # For each edge: the largest of its length and the spacings of its ends.
    depth: Floats  # For each edge: its reach less the mean spacing of the sparser group it joins.
    smaller_side: Floats  # For each edge: the mass of the lighter group that it joins.
    is_border: Bools  # For each edge: whether it parts two regions.
    joining: Floats  # For each point: the reach at which its group gets the mass of a region.


def survey(forest: SpanningForest, spacing: Floats, mass: Floats, region_mass: float) -> Terrain:
    edges = for_kernel(forest.edges, np.int64)
    longest = np.maximum(forest.lengths, np.maximum(spacing[edges[:, 0]], spacing[edges[:, 1]]))
    reach, order = np.log(longest), _ascending(longest, tie_break=forest.lengths)
    return Terrain(reach, *_flood(edges, order, reach, np.log(spacing), mass, region_mass))


def _ascending(distances: Floats, tie_break: Floats) -> Ints:
    """As `np.lexsort`, but sorting keys that hold the positions is several times faster."""
    order = positions = np.arange(len(distances))
    for values in (tie_break, distances):
        order = order[np.sort(levels_of(values[order]) | positions) & POINT_BITS]
    return order


@kernel
def _flood(
    edges: Ints, order: Ints, reach: Floats, spacing: Floats, mass: Floats, region_mass: float
) -> tuple[Floats, Floats, Bools, Floats]:
    n, m = len(mass), len(edges)
    depth, smaller_side, is_border = np.empty(m), np.empty(m), np.zeros(m, np.bool_)
    leader, joining, holds_region = np.arange(n), spacing.copy(), np.zeros(n, np.bool_)
    group_mass, mean_spacing = mass.copy(), spacing.copy()
    next_member = np.arange(n)  # The members of each group form a ring.
    for e in order:
        a, b = find(leader, edges[e, 0]), find(leader, edges[e, 1])
        total = group_mass[a] + group_mass[b]
        for group in (a, b):
            if group_mass[group] >= region_mass:
                needed = _REGION_DEPTH * np.sqrt(region_mass / group_mass[group])
                holds_region[group] |= reach[e] - mean_spacing[group] > needed
            elif total >= region_mass:
                joining[group], member = reach[e], next_member[group]
                while member != group:
                    joining[member], member = reach[e], next_member[member]
        depth[e] = reach[e] - max(mean_spacing[a], mean_spacing[b])
        smaller_side[e] = min(group_mass[a], group_mass[b])
        is_border[e] = holds_region[a] and holds_region[b]
        if group_mass[a] < group_mass[b]:
            a, b = b, a
        mean_spacing[a] += (mean_spacing[b] - mean_spacing[a]) * group_mass[b] / total
        leader[b], group_mass[a] = a, total
        holds_region[a] |= holds_region[b]
        next_member[a], next_member[b] = next_member[b], next_member[a]
    return depth, smaller_side, is_border, joining
