"""The connected parts of a forest, and figures for each of them."""

import numpy as np

from cmsc_core._spanning import POINT_BITS, components, distances_of, levels_of
from cmsc_core._types import Bools, Floats, Ints


def is_forest(n_vertices: int, edges: Ints) -> bool:
    n_parts = np.count_nonzero(components(n_vertices, edges) == np.arange(n_vertices))
    return bool(len(edges) + n_parts == n_vertices)


def parts_among(is_member: Bools, edges: Ints) -> Ints:
    """`components`, using only the edges between two members."""
    return components(len(is_member), edges[is_member[edges[:, 0]] & is_member[edges[:, 1]]])


def sums_by(group: Ints, values: Floats) -> Floats:
    """The sum of the values in each group."""
    return np.asarray(np.bincount(group, values), np.float64)


def sums_at_ends(n_vertices: int, edges: Ints, values: Floats) -> Floats:
    """For each vertex, the sum of the values of its edges."""
    return np.asarray(np.bincount(edges.ravel(), values.repeat(2), n_vertices), np.float64)


def part_totals(part: Ints, values: Floats) -> Floats:
    """For each vertex, the sum of the values in its part."""
    return sums_by(part, values)[part]


def part_medians(part: Ints, logarithms: Floats) -> Floats:
    """For each vertex, the lower median in its part of these logarithms of distances."""
    # A level's low bits are free, so part and level fit one integer, and one plain sort will do.
    shift = POINT_BITS.bit_length()
    keys = np.sort(part << (63 - shift) | levels_of(np.exp(logarithms)) >> shift)
    sizes = np.bincount(part)
    middles = np.cumsum(sizes) - 1 - sizes // 2
    return np.log(distances_of(keys[middles] << shift & np.iinfo(np.int64).max))[part]
