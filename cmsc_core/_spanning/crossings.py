"""For each edge of a forest, the total amount of the vertex pairs whose path uses that edge.

The textbook method adds at both ends of a path and subtracts at the top, which loses a small sum
that lies next to a large one. Here nothing is subtracted. Every vertex has a parent and a jump
to a higher ancestor, with lengths 1, 3, 7, 15, ... as in a skew binary number, so a path is made
of O(log n) steps and jumps. Each jump is one step and two shorter jumps, and hands its total down
to them at the end.
"""

from typing import NamedTuple

import numpy as np

from cmsc_core._kernels import in_chunks, kernel, lean_kernel
from cmsc_core._spanning.compiling import for_kernel
from cmsc_core._types import Floats, Ints

# A fixed number of partial sums gives the same rounding on any number of cores.
_N_PARTS = 2
_SMALLEST_PART = 20_000


class _Rooted(NamedTuple):
    """A forest renumbered in preorder: the subtree of v is range(v, stop[v])."""

    place: Ints  # The new number of each original vertex.
    parent: Ints  # A root is its own parent.
    jump: Ints
    stop: Ints
    root: Ints


def pair_crossings(n_vertices: int, edges: Ints, pairs: Ints, amounts: Floats) -> Floats:
    """Route ``amounts[i]`` between the two vertices ``pairs[i]``; return the total on each edge.

    Pairs in different trees of the forest are ignored.
    """
    return _crossings(n_vertices, edges, pairs[:, 0], pairs[:, 1:], amounts[:, None])


def neighbour_crossings(edges: Ints, indices: Ints, amounts: Floats | None = None) -> Floats:
    """Route ``amounts[v, j]``, or 1, from v to ``indices[v, j]``; return the total on each edge.

    Mutual neighbours count twice. Negative indices are ignored.
    """
    amounts = np.ones(indices.shape) if amounts is None else amounts
    return _crossings(len(indices), edges, np.arange(len(indices)), indices, amounts)


def _crossings(n: int, edges: Ints, sources: Ints, targets: Ints, amounts: Floats) -> Floats:
    forest = _Rooted(*_root(n, np.array(edges, np.int64, order="C")))
    sources = for_kernel(sources, np.int64)
    targets = for_kernel(targets, np.int32)
    amounts = for_kernel(np.broadcast_to(amounts, targets.shape), np.float64)

    def route(start: int, stop: int) -> Floats:
        totals = np.zeros((n, 2))
        _route(forest, sources[start:stop], targets[start:stop], amounts[start:stop], totals)
        return totals

    part_size = max(-(-len(sources) // _N_PARTS), _SMALLEST_PART)
    totals = sum(in_chunks(route, len(sources), part_size), np.zeros((n, 2)))
    _hand_down(forest, totals)
    return totals[np.maximum(*forest.place[edges].T), 0]


@kernel
def _root(n: int, edges: Ints) -> tuple[Ints, Ints, Ints, Ints, Ints]:
    degree, above, size = np.zeros(n, np.int32), np.zeros(n, np.int32), np.ones(n, np.int32)
    for e in range(len(edges)):
        for side in range(2):
            degree[edges[e, side]] += 1
            above[edges[e, side]] ^= edges[e, 1 - side]
    peeled, offset, count = np.zeros(n, np.int32), np.zeros(n, np.int32), 0
    for start in range(n):
        v = start
        while degree[v] == 1 and v <= start:
            up = above[v]
            degree[v] = -1
            degree[up] -= 1
            above[up] ^= v
            offset[v] = size[up]
            size[up] += size[v]
            peeled[count] = v
            count += 1
            v = up
    place, parent, jump = np.zeros(n, np.int32), np.zeros(n, np.int32), np.zeros(n, np.int32)
    stop, root, depth = np.zeros(n, np.int32), np.zeros(n, np.int32), np.zeros(n, np.int32)
    at = 0
    for v in range(n):
        if degree[v] == 0:
            place[v] = parent[at] = jump[at] = root[at] = at
            stop[at] = at + size[v]
            at += size[v]
    for i in range(count - 1, -1, -1):
        v = peeled[i]
        up = place[above[v]]
        at = place[v] = up + offset[v]
        parent[at], root[at], stop[at], depth[at] = up, root[up], at + size[v], depth[up] + 1
        far = jump[up]
        jump[at] = jump[far] if depth[up] - depth[far] == depth[far] - depth[jump[far]] else up
    return place, parent, jump, stop, root


@lean_kernel
def _route(forest: _Rooted, sources: Ints, targets: Ints, amounts: Floats, totals: Floats) -> None:
    for i in range(len(sources)):
        u = forest.place[sources[i]]
        for j in range(targets.shape[1]):
            v = forest.place[targets[i, j]]
            if targets[i, j] >= 0 and forest.root[u] == forest.root[v]:
                _climb(forest, u, v, amounts[i, j], totals)
                _climb(forest, v, u, amounts[i, j], totals)


@lean_kernel
def _climb(forest: _Rooted, v: int, other: int, amount: float, totals: Floats) -> None:
    while not v <= other < forest.stop[v]:
        far = forest.jump[v]
        if far <= other < forest.stop[far]:
            totals[v, 0] += amount
            v = forest.parent[v]
        else:
            totals[v, 1] += amount
            v = far


@lean_kernel
def _hand_down(forest: _Rooted, totals: Floats) -> None:
    for v in range(len(totals) - 1, -1, -1):
        up = forest.parent[v]
        totals[v, 0] += totals[v, 1]
        if forest.jump[v] != up:
            totals[up, 1] += totals[v, 1]
            totals[forest.jump[up], 1] += totals[v, 1]
