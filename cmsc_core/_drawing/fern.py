"""A drawing of a forest without crossings, in O(n log n) time.

Each tree is drawn like a fern, from its centroid. A *stem* runs straight from a vertex through each
largest child down to a leaf. The other children start smaller stems, which are drawn first and then
attached as rigid pieces, so a vertex is moved at most log n times.

Nothing crosses, for two reasons. Pieces on one side of one vertex are pushed out until each fits in
a wedge of its own, and those of different vertices lie in separate slanted strips along the stem.
Stretching the whole drawing to fill the page adds no crossing either.

Points are complex numbers. Vertices are renumbered in preorder, largest child first, so a subtree
is a range of numbers and a stem is a run of consecutive ones.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cmsc_core._drawing.style import MOST_NAMED
from cmsc_core._kernels import kernel
from cmsc_core._types import Floats, Ints

Points = NDArray[np.complexfloating[Any, Any]]

_SLANT = math.radians(62)  # Between a stem and a lone branch.
_CLEARANCE = 0.45  # From a vertex to the side of its wedge. The shortest edge has length 1.
_STRIP_GAP = 1.0
_TREE_GAP = 1.5
_PAGE_SHAPE = 1.6  # The width over the height of a packed forest.
_MOST_STRETCH = 2.0


def draw_forest(n_vertices: int, edges: Ints) -> Floats:
    """(n, 2) coordinates. Of a graph with cycles, only a spanning forest is free of crossings."""
    from scipy.sparse.csgraph import connected_components

    _, tree_of = connected_components(_adjacency(n_vertices, edges), directed=False)
    _, _, size = _hang(n_vertices, edges, _first_of_each(tree_of, np.zeros(n_vertices)))
    size = size[:n_vertices]
    holds_most = 2 * size > np.bincount(tree_of)[tree_of]
    centroids = _first_of_each(tree_of, np.where(holds_most, size, np.inf))

    order, parent, size = _hang(n_vertices, edges, centroids)
    rank = _preorder(order, parent, size)
    size_by_rank = np.empty(n_vertices, np.int64)
    size_by_rank[rank] = size[:n_vertices]
    return _stretched(_packed(_draw_trees(size_by_rank), np.sort(rank[centroids])))[rank]


def _adjacency(n_vertices: int, edges: Ints) -> Any:
    from scipy.sparse import csr_array

    return csr_array((np.ones(len(edges)), tuple(edges.T)), shape=(n_vertices, n_vertices))


def _first_of_each(group: Ints, key: Floats) -> Ints:
    order = np.lexsort((key, group))
    return order[np.diff(group[order], prepend=-1) != 0]


def _hang(n_vertices: int, edges: Ints, roots: Ints) -> tuple[Ints, Ints, Ints]:
    """Top-down order, parents and subtree sizes, with all roots under one extra vertex."""
    from scipy.sparse.csgraph import breadth_first_order

    hooks = np.column_stack([np.full(len(roots), n_vertices), roots])
    joined = _adjacency(n_vertices + 1, np.concatenate([edges, hooks]))
    order, parent = breadth_first_order(joined, n_vertices, directed=False)
    order, parent = order[1:].astype(np.int64), parent.astype(np.int64)
    return order, parent, _subtree_sizes(order, parent)


@kernel
def _subtree_sizes(order: Ints, parent: Ints) -> Ints:
    size = np.ones(len(parent), np.int64)
    for index in range(len(order) - 1, -1, -1):
        size[parent[order[index]]] += size[order[index]]
    return size


def _preorder(order: Ints, parent: Ints, size: Ints) -> Ints:
    # A parent is larger than its children, so falling size is also a top-down order.
    return _ranks(order[np.argsort(-size[order], kind="stable")], parent, size)


@kernel
def _ranks(largest_first: Ints, parent: Ints, size: Ints) -> Ints:
    rank = np.empty(len(largest_first), np.int64)
    next_child = np.zeros(len(parent), np.int64)
    for vertex in largest_first:
        rank[vertex] = next_child[parent[vertex]]
        next_child[parent[vertex]] += size[vertex]
        next_child[vertex] = rank[vertex] + 1
    return rank


@kernel
def _draw_trees(size: Ints) -> Points:
    """Every tree with its root at the origin."""
    points = np.zeros(len(size), np.complex128)
    branches = np.empty((2, len(size)), np.int64)
    root = 0
    while root < len(size):
        for head in range(root + size[root] - 1, root, -1):
            if head == root + 1 or size[head - 1] == 1:
                _draw_stem(points, size, head, branches)
        count, child = 0, root + 1
        while child < root + size[root]:
            branches[0, count] = child
            count += 1
            child += size[child]
        _fan_out(points, size, branches[0, :count], 0.0, 2 * math.pi)
        root += size[root]
    return points


@kernel
def _draw_stem(points: Points, size: Ints, head: int, branches: Ints) -> None:
    """Run a stem from the origin along the x axis, and attach its finished branches."""
    taken = np.full(2, -np.inf)  # How far along the stem each side's strips reach.
    count = np.zeros(2, np.int64)
    vertex, x = head, 0.0
    while size[vertex] > 1:
        side = 0 if taken[0] <= taken[1] else 1
        count[0] = count[1] = 0
        child = vertex + 1 + size[vertex + 1]
        while child < vertex + size[vertex]:
            branches[side, count[side]] = child
            count[side] += 1
            side = 1 - side
            child += size[child]

        radius = 1.0
        ahead = np.zeros(2)
        for side in range(2):
            if count[side]:
                own = branches[side, : count[side]]
                radius = max(radius, _fan_out(points, size, own, 0.0, (2 - 4 * side) * _SLANT))
                behind, ahead[side] = _strip(points, size, own)
                x = max(x, taken[side] + _STRIP_GAP - behind)
        for side in range(2):
            if count[side]:
                taken[side] = x + ahead[side]

        points[vertex] = x
        for other in range(vertex + 1 + size[vertex + 1], vertex + size[vertex]):
            points[other] += x
        vertex += 1
        x += radius if size[vertex] == 1 else 1.0  # The last leaf of a hub joins its fan.
    points[vertex] = x


@kernel
def _fan_out(points: Points, size: Ints, heads: Ints, start: float, sweep: float) -> float:
    """Give each piece a wedge round the origin and move it in. Returns the shortest new edge."""
    total = 0.0
    for head in heads:
        total += math.sqrt(size[head])
    shortest = np.inf
    for head in heads:
        wedge = sweep * math.sqrt(size[head]) / total
        half = min(abs(wedge) / 2, math.pi / 2)
        sine, cosine = math.sin(half), math.cos(half)
        length = 1.0
        for vertex in range(head, head + size[head]):
            point = points[vertex]
            length = max(length, (_CLEARANCE + abs(point.imag) * cosine) / sine - point.real)
        turn = complex(math.cos(start + wedge / 2), math.sin(start + wedge / 2))
        for vertex in range(head, head + size[head]):
            points[vertex] = (points[vertex] + length) * turn
        shortest = min(shortest, length)
        start += wedge
    return shortest


@kernel
def _strip(points: Points, size: Ints, heads: Ints) -> tuple[float, float]:
    """Where the slanted strip that holds these pieces and the origin meets the x axis."""
    behind = ahead = 0.0
    for head in heads:
        for vertex in range(head, head + size[head]):
            along = points[vertex].real - abs(points[vertex].imag) / math.tan(_SLANT)
            behind, ahead = min(behind, along), max(ahead, along)
    return behind, ahead


def _packed(points: Points, starts: Ints) -> Floats:
    """Turn each tree to lie flat, and set the trees in rows like words, tallest first."""
    sizes = np.diff(starts, append=len(points))
    points = points - np.repeat(np.add.reduceat(points, starts) / sizes, sizes)
    long_axis = np.angle(np.add.reduceat(points**2, starts)) / 2
    points = points * np.repeat(np.exp(-1j * long_axis), sizes)

    flat = np.column_stack([points.real, points.imag])
    low, high = np.minimum.reduceat(flat, starts), np.maximum.reduceat(flat, starts)
    boxes = high - low + _TREE_GAP
    page_width = max(boxes[:, 0].max(), math.sqrt(_PAGE_SHAPE * boxes.prod(axis=1).sum()))
    corners = np.empty_like(boxes)
    x, top, row_height = math.inf, 0.0, 0.0
    for tree in np.argsort(-boxes[:, 1], kind="stable").tolist():
        width, height = boxes[tree].tolist()
        if x + width / 2 > page_width:
            x, top, row_height = 0.0, top - row_height, height
        corners[tree] = x, top - (row_height + height) / 2
        x += width
    return flat + np.repeat(corners - low, sizes, axis=0)


def _stretched(coordinates: Floats) -> Floats:
    """Fill the page better, as far as the branches keep their look."""
    width, height = np.ptp(coordinates, axis=0) + 1
    stretch = np.clip(width / height / _PAGE_SHAPE, 1 / _MOST_STRETCH, _MOST_STRETCH)
    return coordinates * [1, stretch] if len(coordinates) > MOST_NAMED else coordinates
