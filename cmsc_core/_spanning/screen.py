"""In many dimensions, rule out most pairs by a matrix product in single precision.

|a - b|² = |a|² + |b|² - 2 a·b takes one fused operation a column, on twice as many lanes, but it
cancels. With unit roundoff u and d columns, rounding a and b and summing in any order is off by
less than (2d + 16) u (|a|² + |b|²). Taking that much off gives a true lower bound, and the pairs
that it cannot rule out are measured by subtraction. a and b are taken from the centre of b's leaf,
in units of its radius, which keeps the bound tight wherever the leaf is and whatever its size.
"""

from typing import NamedTuple

import numpy as np

from cmsc_core._kernels import in_chunks, inline
from cmsc_core._kernels.lanes import (
    Lanes,
    any_lane,
    greater,
    lesser,
    load,
    multiply_add,
    narrowed,
    root,
    spread,
    store,
)
from cmsc_core._spanning.kdtree import LEAF, KdTree
from cmsc_core._types import Floats, Ints

_BLOCK = 4  # Points multiplied at once, to keep the processor's pipelines full.
_COLUMNS_AT_ONCE = 2_048  # Over all the leaves that are prepared together.
_ROUNDOFF = 2.0**-24
_FARTHEST = 1e15  # Clipping prevents overflow, and can only shorten a distance.
_UNDERFLOW = 1e-30
_SMALLEST_SQUARE = 1e-300
_MARGIN = 1 + 1e-6


class Screen(NamedTuple):
    factors: Floats  # (n + _BLOCK, d) float32: -2b.
    squares: Floats  # (n + _BLOCK,) float32: |b|² times `trusted`.
    centres: Floats  # (n_nodes, d), for leaves.
    zooms: Floats  # (n_nodes,): this shrinks a leaf into the unit ball.
    trusted: float  # 1 less the relative error bound.


def no_screen() -> Screen:
    narrow = np.empty((0, 0), np.float32)
    return Screen(narrow, narrow.ravel(), np.empty((0, 0)), np.empty(0), 0.0)


def screen_of(tree: KdTree) -> Screen:
    n, d = tree.points.shape
    trusted = 1 - (2 * d + 16) * _ROUNDOFF
    factors, squares = np.zeros((n + _BLOCK, d), np.float32), np.zeros(n + _BLOCK, np.float32)
    centres, zooms = np.zeros_like(tree.low), np.zeros(len(tree.low))
    leaves = np.flatnonzero(tree.child == LEAF)
    leaves = leaves[np.argsort(tree.start[leaves])]

    def work(first: int, stop: int) -> None:
        some = leaves[first:stop]
        own = slice(tree.start[some[0]], tree.stop[some[-1]])
        starts, sizes = tree.start[some] - own.start, tree.stop[some] - tree.start[some]
        with np.errstate(under="ignore"):
            centres[some] = np.add.reduceat(tree.points[own], starts) / sizes[:, None]
            offsets = centres[some].repeat(sizes, axis=0)
            np.subtract(tree.points[own], offsets, out=offsets)
            square = np.einsum("ij,ij->i", offsets, offsets)
            zooms[some] = np.maximum(np.maximum.reduceat(square, starts), _SMALLEST_SQUARE) ** -0.5
            zoom = zooms[some].repeat(sizes)
            np.multiply(offsets, -2 * zoom[:, None], out=factors[own])
            squares[own] = square * zoom * zoom * trusted

    in_chunks(work, len(leaves), _COLUMNS_AT_ONCE // d + 1)
    return Screen(factors, squares, centres, zooms, trusted)


@inline
def shortlist(
    tree: KdTree,
    screen: Screen,
    leaf: int,
    queries: Floats,
    limit: Lanes,
    offsets: Floats,
    out: Ints,
) -> int:
    """Put in ``out`` the leaf's points that may be within a query's squared limit; count them."""
    square, zoom = spread(0.0), screen.zooms[leaf]
    for column in range(len(queries)):
        offset = (load(queries, column) - screen.centres[leaf, column]) * zoom
        offset = greater(lesser(offset, _FARTHEST), -_FARTHEST)
        square = square + offset * offset
        store(offsets, column, narrowed(offset))
    limit = limit * (zoom * zoom * _MARGIN) + _UNDERFLOW
    if not any_lane(root(square) <= root(limit) + _MARGIN):  # The whole ball is out of range.
        return 0
    bar = narrowed(limit - square * screen.trusted)

    factors, squares, stop, count = screen.factors, screen.squares, tree.stop[leaf], 0
    for point in range(tree.start[leaf], stop, _BLOCK):
        first, second = spread(squares[point]), spread(squares[point + 1])
        third, fourth = spread(squares[point + 2]), spread(squares[point + 3])
        for column in range(len(queries)):
            narrow = load(offsets, column)
            first = multiply_add(narrow, factors[point, column], first)
            second = multiply_add(narrow, factors[point + 1, column], second)
            third = multiply_add(narrow, factors[point + 2, column], third)
            fourth = multiply_add(narrow, factors[point + 3, column], fourth)
        if any_lane(lesser(lesser(first, second), lesser(third, fourth)) <= bar):
            count = _append(out, count, point, any_lane(first <= bar))
            count = _append(out, count, point + 1, any_lane(second <= bar))
            count = _append(out, count, point + 2, any_lane(third <= bar))
            count = _append(out, count, point + 3, any_lane(fourth <= bar))
    while count and out[count - 1] >= stop:
        count -= 1
    return count


@inline
def _append(out: Ints, count: int, point: int, wanted: bool) -> int:
    out[count] = point
    return count + wanted
