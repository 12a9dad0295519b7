"""A k-d tree whose order of points depends on their content alone."""

from typing import NamedTuple

import numpy as np

from cmsc_core._kernels import lean_kernel
from cmsc_core._spanning.compiling import inline
from cmsc_core._types import Bools, Floats, Ints

LEAF = 0
SMALL_LEAF = 32
LARGE_LEAF = 160  # In many dimensions boxes rule out little, and cost as much as several points.

# Both are odd on purpose. A grid has points at the very middle of a box, and sides of equal length,
# and rounding errors must not decide which way those go.
_SPLIT_SHARE = 0.4987654321
_CLEARLY_WIDER = 1.0001234567

# Some data, such as one-hot columns, lose only a few points at each split. When a point has cost
# this many operations, its box is sorted and then halved by position.
_WORK_LIMIT = 4096


class KdTree(NamedTuple):
    """Node 0 is the root, and the others follow in order of depth."""

    points: Floats  # (n, d), in tree order.
    start: Ints  # A node holds points[start:stop].
    stop: Ints
    child: Ints  # The first of two consecutive nodes, or LEAF.
    depth: Ints
    low: Floats  # (n_nodes, d), the corners of the tightest box.
    high: Floats


def distinct_tree(rows: Floats, leaf_size: int) -> tuple[KdTree, Ints]:
    """The tree of the distinct rows, and the point that each row is."""
    tree, place = _grown_tree(rows, leaf_size)
    is_new = np.ones(len(rows), np.bool_)
    _mark_new(tree.points, is_new)
    if is_new.all():
        return tree, place
    # Growing it again makes the order independent of how often a row is repeated.
    tree, new_place = _grown_tree(tree.points[is_new], leaf_size)
    return tree, new_place[np.cumsum(is_new) - 1][place]


def _grown_tree(rows: Floats, leaf_size: int) -> tuple[KdTree, Ints]:
    n, d = rows.shape
    # Room for the worst case costs nothing: pages that are never touched take no memory.
    start, stop, child, depth = (np.zeros(2 * n, np.int64) for _ in range(4))
    low, high = np.empty((2 * n, d)), np.empty((2 * n, d))
    tree = KdTree(rows.copy(), start, stop, child, depth, low, high)
    order = np.arange(n)
    n_nodes = _grow(tree, rows, order, np.empty(n), np.empty(n, np.int64), leaf_size)
    place = np.empty(n, np.int64)
    place[order] = np.arange(n)
    return KdTree._make([tree.points, *(array[:n_nodes].copy() for array in tree[1:])]), place


@lean_kernel
def _grow(
    tree: KdTree, rows: Floats, order: Ints, along: Floats, strays: Ints, leaf_size: int
) -> int:
    """Split boxes across the middle of their longest side, and sort each leaf."""
    points = tree.points
    sorting_depth = _WORK_LIMIT // points.shape[1]
    tree.stop[0] = len(points)
    node, n_nodes = 0, 1
    while node < n_nodes:
        start, stop, depth = tree.start[node], tree.stop[node], tree.depth[node]
        column = _fit_box(tree, node)
        low, high = tree.low[node, column], tree.high[node, column]
        is_leaf = stop - start <= leaf_size or low == high
        if low < high and (depth == sorting_depth or (is_leaf and depth < sorting_depth)):
            _sort(tree, node, rows, order, along)
        if not is_leaf:
            middle = (start + stop) // 2
            if depth < sorting_depth:
                middle = _partition(tree, node, column, order, strays)
            tree.child[node] = n_nodes
            tree.start[n_nodes], tree.stop[n_nodes] = start, middle
            tree.start[n_nodes + 1], tree.stop[n_nodes + 1] = middle, stop
            tree.depth[n_nodes] = tree.depth[n_nodes + 1] = depth + 1
            n_nodes += 2
        node += 1
    return n_nodes


@inline
def _fit_box(tree: KdTree, node: int) -> int:
    """Set the node's corners and return its widest column."""
    widest, width = 0, 0.0
    for column in range(tree.points.shape[1]):
        low, high = np.inf, -np.inf
        for point in range(np.uint64(tree.start[node]), np.uint64(tree.stop[node])):
            value = tree.points[point, column]
            low = value if value < low else low
            high = value if value > high else high
        tree.low[node, column], tree.high[node, column] = low, high
        if high - low > width * _CLEARLY_WIDER:
            widest, width = column, high - low
    return widest


@inline
def _partition(tree: KdTree, node: int, column: int, order: Ints, strays: Ints) -> int:
    """List the points on the wrong side, then swap them. No branch depends on the data."""
    points, start, stop = tree.points, tree.start[node], tree.stop[node]
    low, high = tree.low[node, column], tree.high[node, column]
    cut, middle = low + _SPLIT_SHARE * (high - low), start
    for point in range(start, stop):
        middle += points[point, column] <= cut
    end = start
    for point in range(start, stop):
        strays[end] = point
        end += (points[point, column] <= cut) != (point < middle)
    n_swaps = (end - start) // 2
    for swap in range(start, start + n_swaps):
        a, b = strays[swap], strays[swap + n_swaps]
        order[a], order[b] = order[b], order[a]
        for each in range(points.shape[1]):
            points[a, each], points[b, each] = points[b, each], points[a, each]
    return middle


@inline
def _sort(tree: KdTree, node: int, rows: Floats, order: Ints, along: Floats) -> None:
    """Shell sort along a slanted line, so that values equal but for rounding decide nothing."""
    start, stop = tree.start[node], tree.stop[node]
    for point in range(start, stop):
        along[point] = 0.0
        for column in range(rows.shape[1]):
            offset = tree.points[point, column] - tree.low[node, column]
            along[point] += offset / (column + np.pi)
    gap = stop - start
    while gap > 1:
        gap = gap // 3 | 1 if gap > 24 else 1
        for at in range(start + gap, stop):
            value, row = along[at], order[at]
            while at - gap >= start and (
                value < along[at - gap]
                or (value == along[at - gap] and _precedes(rows, row, order[at - gap]))
            ):
                along[at], order[at] = along[at - gap], order[at - gap]
                at -= gap
            along[at], order[at] = value, row
    for point in range(start, stop):
        for column in range(rows.shape[1]):
            tree.points[point, column] = rows[order[point], column]


@inline
def _precedes(points: Floats, a: int, b: int) -> bool:
    for column in range(points.shape[1]):
        if points[a, column] != points[b, column]:
            return points[a, column] < points[b, column]
    return False


@lean_kernel
def _mark_new(points: Floats, is_new: Bools) -> None:
    for point in range(1, len(points)):
        is_new[point] = _precedes(points, point - 1, point) or _precedes(points, point, point - 1)
