"""For each edge of a forest, the total amount of the vertex pairs whose path uses that edge.

A pair adds its amount at both ends and takes twice as much off at the top of its path. The sum over
a subtree is then what crosses the edge above it. In floats a small sum next to a large one would be
lost, so amounts are cut into digits, and each digit is summed exactly in integers.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cmsc_core._kernels import N_THREADS, in_chunks, lean_kernel
from cmsc_core._spanning.compiling import for_kernel
from cmsc_core._types import Floats, Ints

_NO_PARENT = -1
_SMALLEST_PART = 20_000
_MOST_PARTS = 4  # Each needs memory for all the vertices.


class _Rooted(NamedTuple):
    """A forest in preorder: the subtree of v takes up size[v] places from place[v] on."""

    place: Ints
    size: Ints
    tops: Ints  # [j, i]: the lowest place of a parent of the 2**j places from i on.


def pair_crossings(n_vertices: int, edges: Ints, pairs: Ints, amounts: Floats) -> Floats:
    """Route ``amounts[i]`` between the two vertices ``pairs[i]``; return the total on each edge.

    Amounts must be finite and not negative. Pairs in different trees of the forest are ignored.
    """
    return _crossings(n_vertices, edges, pairs[:, 0], pairs[:, 1:], amounts[:, None])


def neighbour_crossings(edges: Ints, indices: Ints, amounts: Floats | None = None) -> Floats:
    """Route ``amounts[v, j]``, or 1, from v to ``indices[v, j]``; return the total on each edge.

    Mutual neighbours count twice. Negative indices are ignored.
    """
    return _crossings(len(indices), edges, np.arange(len(indices)), indices, amounts)


def _crossings(n: int, edges: Ints, sources: Ints, targets: Ints, amounts: Floats | None) -> Floats:
    forest = _rooted(n, edges)
    sources, targets = for_kernel(sources, np.int64), for_kernel(targets, np.int32)
    u, v = edges.T
    below = np.where(forest.size[u] < forest.size[v], u, v)
    first, size = forest.place[below], forest.size[below]
    totals = np.zeros(len(edges))
    for digits, exponent in _digits(amounts, targets.shape):
        running = np.append(0, np.cumsum(_marks(forest, sources, targets, digits)))
        totals += np.ldexp(running[first + size] - running[first], exponent)
    return totals


def _digits(amounts: Floats | None, shape: tuple[int, ...]) -> Iterator[tuple[Ints, int]]:
    """Whole numbers, each with a power of two, that add up to the amounts and cannot overflow."""
    if amounts is None:
        yield np.empty((0, 0), np.int64), 0
        return
    rest = np.array(np.broadcast_to(amounts, shape), np.float64, order="C")
    if not (rest.min(initial=0) >= 0 and rest.max(initial=0) < np.inf):
        raise ValueError("Amounts must be finite and not negative.")
    while (largest := rest.max(initial=0)) > 0:
        exponent = int(np.frexp(largest)[1]) + rest.size.bit_length() - 61
        with np.errstate(under="ignore"):
            digits = np.ldexp(rest, -exponent).astype(np.int64)
            rest -= np.ldexp(digits, exponent)
        yield digits, exponent


def _marks(forest: _Rooted, sources: Ints, targets: Ints, digits: Ints) -> Ints:
    def mark(start: int, stop: int) -> Ints:
        marks = np.zeros(len(forest.place), np.int64)
        _mark(forest, sources[start:stop], targets[start:stop], digits[start:stop], marks)
        return marks

    part_size = max(len(sources) // min(N_THREADS, _MOST_PARTS) + 1, _SMALLEST_PART)
    return sum(in_chunks(mark, len(sources), part_size), np.zeros(len(forest.place), np.int64))


def _rooted(n: int, edges: Ints) -> _Rooted:
    tops = np.full((n.bit_length(), n), _NO_PARENT, np.int32)
    forest = _Rooted(np.zeros(n, np.int32), np.ones(n, np.int32), tops)
    _number(for_kernel(edges, np.int64), forest, np.zeros((3, n), np.int32))
    for level in range(1, len(tops)):
        half = 1 << level - 1
        np.minimum(tops[level - 1, :-half], tops[level - 1, half:], out=tops[level, :-half])
    return forest


@lean_kernel
def _number(edges: Ints, forest: _Rooted, scratch: Ints) -> None:
    """Peel off leaves. The XOR of a vertex's remaining neighbours ends up being its parent."""
    degree, parent, peeled = scratch[0], scratch[1], scratch[2]
    place, size = forest.place, forest.size
    for e in range(len(edges)):
        for side in range(2):
            degree[edges[e, side]] += 1
            parent[edges[e, side]] ^= edges[e, 1 - side]
    n_peeled = 0
    for start in range(len(place)):
        v = start
        while degree[v] == 1 and v <= start:
            up = parent[v]
            degree[v], degree[up], parent[up] = -1, degree[up] - 1, parent[up] ^ v
            place[v], size[up] = size[up], size[up] + size[v]  # For now, counted from the parent.
            peeled[n_peeled] = v
            n_peeled, v = n_peeled + 1, up
    n_placed = 0
    for v in range(len(place)):
        if degree[v] == 0:
            place[v] = n_placed
            n_placed += size[v]
    for i in range(n_peeled - 1, -1, -1):
        v = peeled[i]
        place[v] += place[parent[v]]
        forest.tops[0, place[v]] = place[parent[v]]


@lean_kernel
def _mark(forest: _Rooted, sources: Ints, targets: Ints, digits: Ints, marks: Ints) -> None:
    """The top of the path between places a < b is the lowest parent of the places in (a, b].

    No digits stand for all ones.
    """
    for i in range(len(sources)):
        u, total = forest.place[sources[i]], 0
        for j in range(targets.shape[1]):
            v = forest.place[targets[i, j]]
            if targets[i, j] < 0 or u == v:
                continue
            a, b = min(u, v), max(u, v)
            level = (np.float64(b - a).view(np.int64) >> 52) - 1023  # Its binary logarithm.
            top = min(forest.tops[level, a + 1], forest.tops[level, b + 1 - (1 << level)])
            if top != _NO_PARENT:
                amount = digits[i, j] if len(digits) else 1
                total += amount
                marks[v] += amount
                marks[top] -= 2 * amount
        marks[u] += total
