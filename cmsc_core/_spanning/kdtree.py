"""A k-d tree whose order of points depends on their content alone."""

from typing import Any, NamedTuple

import numpy as np

from cmsc_core._kernels import in_chunks, inline, lean_kernel, plain_form
from cmsc_core._types import Bools, Floats, Ints

LEAF = 0
SMALL_LEAF = 32
LARGE_LEAF = 128  # In many dimensions boxes rule out little, and cost as much as several points.

# Both are odd on purpose. A grid has points at the very middle of a box, and sides of equal length,
# and rounding errors must not decide which way those go.
_SPLIT_SHARE = 0.4987654321
_CLEARLY_WIDER = 1.0001234567

# Some data, such as one-hot columns, lose only a few points at each split. When a point has cost
# this many operations, its box is sorted and then halved by position.
_WORK_LIMIT = 4096

_LONG_ROW = 16
_N_BRANCHES = 4
_SMALLEST_BRANCH = 4096


class KdTree(NamedTuple):
    """Node 0 is the root, and a node comes before its children."""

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
    is_new = np.arange(len(rows)) == 0
    _mark_new(tree.points, is_new)
    if is_new.all():
        return tree, place
    # Growing it again makes the order independent of how often a row is repeated.
    tree, new_place = _grown_tree(tree.points[is_new], leaf_size)
    return tree, new_place[np.cumsum(is_new) - 1][place]


class _Growth(NamedTuple):
    rows: Floats  # As given.
    order: Ints  # The row that each point is.
    along: Floats  # Scratch for sorting.
    strays: Ints  # Scratch for splitting.
    leaf_size: int


def _grown_tree(rows: Floats, leaf_size: int) -> tuple[KdTree, Ints]:
    """Grow the trunk, then its branches on all cores, each in its own range of nodes."""
    n, d = rows.shape

    def most_nodes(n_points: int) -> int:
        """Below one node. Only full boxes split, and at most n / leaf_size are full at a depth."""
        return 2 * n_points * min(leaf_size, _WORK_LIMIT // d + 2) // leaf_size

    room = 1 + 2 * most_nodes(n)  # Pages that are never touched take no memory.
    start, stop, child, depth = np.zeros((4, room), np.int64)
    tree = KdTree(rows.copy(), start, stop, child, depth, *np.empty((2, room, d)))
    growth = _Growth(rows, np.arange(n), np.empty(n), np.empty(n, np.int64), leaf_size)
    stop[0] = n
    n_trunk = _grow(tree, growth, 0, 1, max(n // _N_BRANCHES, _SMALLEST_BRANCH))
    branches = np.flatnonzero(child[:n_trunk] == LEAF)

    def grow_branch(number: int, _: int) -> Ints:
        first = n_trunk + most_nodes(int(start[branches[number]]))
        return np.arange(first, _grow(tree, growth, int(branches[number]), first, 0))

    used = np.concatenate([np.arange(n_trunk), *in_chunks(grow_branch, len(branches), 1)])
    used.sort(kind="stable")
    tree = KdTree._make([tree.points, *(array[used] for array in tree[1:])])
    place = np.empty(n, np.int64)
    place[growth.order] = np.arange(n)
    return tree._replace(child=np.searchsorted(used, tree.child)), place


@lean_kernel
def _grow(tree: KdTree, growth: _Growth, root: int, first: int, deferred_size: int) -> int:
    """Grow from ``root``, numbering new nodes from ``first``; return the next free number."""
    node, free = root, first
    while node < free:
        start, stop = tree.start[node], tree.stop[node]
        middle = _split(tree, growth, node) if stop - start > deferred_size else stop
        if middle < stop:
            tree.child[node] = free
            tree.start[free], tree.stop[free] = start, middle
            tree.start[free + 1], tree.stop[free + 1] = middle, stop
            tree.depth[free] = tree.depth[free + 1] = tree.depth[node] + 1
            free += 2
        node = max(node + 1, first)
    return free


@inline
def _split(tree: KdTree, growth: _Growth, node: int) -> int:
    """Arrange the node's points, and return where its second child starts: at the end if none."""
    start, stop = tree.start[node], tree.stop[node]
    column = _fit_box(tree, node)
    if tree.low[node, column] == tree.high[node, column]:
        return stop
    is_leaf = stop - start <= growth.leaf_size
    levels_left = _WORK_LIMIT // tree.points.shape[1] - tree.depth[node]
    if levels_left > 0 and not is_leaf:
        return _partition(tree, growth, node, column)
    if levels_left >= 0:
        _sort(tree, growth, node)
    return stop if is_leaf else (start + stop) // 2


@inline
def _fit_box(tree: KdTree, node: int) -> int:
    """Set the node's corners and return its widest column."""
    low, high = tree.low[node], tree.high[node]
    _find_corners(tree.points[tree.start[node] : tree.stop[node]], low, high)
    widest, width = 0, 0.0
    for column in range(len(low)):
        if high[column] - low[column] > width * _CLEARLY_WIDER:
            widest, width = column, high[column] - low[column]
    return widest


@inline
def _find_corners(points: Floats, low: Floats, high: Floats) -> None:
    """Short rows are read column by column, in registers, and long ones row by row, as vectors."""
    n_by_column = len(points) if len(low) < _LONG_ROW else 1
    for column in range(len(low)):
        least, most = np.inf, -np.inf
        for point in range(n_by_column):
            value = points[point, column]
            least = value if value < least else least
            most = value if value > most else most
        low[column], high[column] = least, most
    for point in range(np.uint64(n_by_column), np.uint64(len(points))):
        for column in range(len(low)):
            value = points[point, column]
            low[column] = value if value < low[column] else low[column]
            high[column] = value if value > high[column] else high[column]


@plain_form(_find_corners)
def _find_corners_plainly(points: Floats, low: Floats, high: Floats) -> None:
    low[:], high[:] = points.min(axis=0), points.max(axis=0)


@inline
def _partition(tree: KdTree, growth: _Growth, node: int, column: int) -> int:
    """List the points on the wrong side of the cut, then swap them. Nothing branches on data."""
    points, order, strays = tree.points, growth.order, growth.strays
    start, stop = tree.start[node], tree.stop[node]
    low, high = tree.low[node, column], tree.high[node, column]
    cut, middle, end = low + _SPLIT_SHARE * (high - low), start, start
    for point in range(np.uint64(start), np.uint64(stop)):
        middle += points[point, column] <= cut
    for point in range(np.uint64(start), np.uint64(stop)):
        strays[np.uint64(end)] = point
        end += (points[point, column] <= cut) != (point < np.uint64(middle))
    n_swaps = (end - start) // 2
    for swap in range(start, start + n_swaps):
        a, b = np.uint64(strays[swap]), np.uint64(strays[swap + n_swaps])
        order[a], order[b] = order[b], order[a]
        _swap(points, a, b)
    return middle


@inline
def _swap(points: Floats, a: Any, b: Any) -> None:
    for column in range(points.shape[1]):
        points[a, column], points[b, column] = points[b, column], points[a, column]


@plain_form(_swap)
def _swap_plainly(points: Floats, a: Any, b: Any) -> None:
    points[a], points[b] = points[b], points[a].copy()


@inline
def _sort(tree: KdTree, growth: _Growth, node: int) -> None:
    """Shell sort along a slanted line, so that values equal but for rounding decide nothing."""
    rows, order, along = growth.rows, growth.order, growth.along
    start, stop = tree.start[node], tree.stop[node]
    for point in range(start, stop):
        total = 0.0
        for column in range(rows.shape[1]):
            total += (tree.points[point, column] - tree.low[node, column]) / (column + np.pi)
        along[point] = total
    gap = stop - start
    while gap > 1:
        gap = gap // 3 | 1 if gap > SMALL_LEAF else 1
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


@plain_form(_sort)
def _sort_plainly(tree: KdTree, growth: _Growth, node: int) -> None:
    own = slice(tree.start[node], tree.stop[node])
    points = tree.points[own]
    slopes = (points - tree.low[node]) / (np.arange(points.shape[1]) + np.pi)
    along = slopes.cumsum(axis=1)[:, -1]  # Unlike a sum, this adds from left to right.
    has_ties = len(np.unique(along)) < len(along)
    order = np.lexsort((*points.T[::-1], along)) if has_ties else np.argsort(along)
    growth.order[own], tree.points[own] = growth.order[own][order], points[order]


@inline
def _precedes(points: Floats, a: int, b: int) -> bool:
    for column in range(points.shape[1]):
        if points[a, column] != points[b, column]:
            return points[a, column] < points[b, column]
    return False


@lean_kernel
def _mark_new(points: Floats, is_new: Bools) -> None:
    for point in range(1, len(points)):
        for column in range(points.shape[1]):
            is_new[point] |= points[point, column] != points[point - 1, column]


@plain_form(_mark_new)
def _mark_new_plainly(points: Floats, is_new: Bools) -> None:
    is_new[1:] |= (points[1:] != points[:-1]).any(axis=1)
