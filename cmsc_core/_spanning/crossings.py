"""For each edge of a forest, the total amount of the vertex pairs whose path uses that edge.

A pair adds its amount at both ends and takes twice as much off at the top of its path. The sum over
a subtree is then what crosses the edge above it. In floats a small sum next to a large one would be
lost. So amounts of like size are taken together, as two integer digits each, and summed exactly.
"""

import math
import operator
from functools import reduce
from typing import NamedTuple

import numpy as np

from cmsc_core._kernels import N_THREADS, for_kernel, in_chunks, inline, lean_kernel
from cmsc_core._types import Floats, Ints

_NO_PARENT = -1
_BLOCK = 8_192
_MOST_PARTS = 4  # Each needs memory for all the vertices.


class _Rooted(NamedTuple):
    """A forest in preorder: the subtree of v takes up size[v] places from place[v] on."""

    place: Ints
    size: Ints
    tops: Ints  # [j, i]: the lowest place of a parent of the 2**j places from i on.


class _Band(NamedTuple):
    """The amounts from ``largest`` down that are exactly (high + low / base) / base * unit."""

    largest: float
    unit: float  # Both are powers of two.
    base: float


def pair_crossings(n_vertices: int, edges: Ints, pairs: Ints, amounts: Floats) -> Floats:
    """Route ``amounts[i]`` between the two vertices ``pairs[i]``; return the total on each edge.

    Amounts must be finite and not negative. Pairs in different trees of the forest are ignored.
    """
    return _crossings(n_vertices, edges, pairs[:, 0], pairs[:, 1:], amounts[:, None])


def neighbour_crossings(edges: Ints, indices: Ints, amounts: Floats | None = None) -> Floats:
    """Route ``amounts[v, j]``, or 1, from v to ``indices[v, j]``; return the total on each edge.

    ``amounts`` may be one row for all. Mutual neighbours count twice. Negative indices are ignored.
    """
    return _crossings(len(indices), edges, np.arange(len(indices)), indices, amounts)


def _crossings(n: int, edges: Ints, sources: Ints, targets: Ints, amounts: Floats | None) -> Floats:
    amounts = np.ones(1) if amounts is None else amounts
    largest = float(amounts.max(initial=0))
    if not (amounts.min(initial=0) >= 0 and largest < np.inf):
        raise ValueError("Amounts must be finite and not negative.")
    amounts = np.broadcast_to(amounts, targets.shape)
    forest = _rooted(n, edges)
    u, v = edges.T
    below = np.where(forest.size[u] < forest.size[v], u, v)
    first = forest.place[below]
    stop = first + forest.size[below]
    totals = np.zeros(len(edges))
    digit_bits = 60 - amounts.size.bit_length()  # No sum of digits can overflow.
    while largest > 0:
        band = _Band(largest, math.ldexp(0.5, math.frexp(largest)[1]), 2.0**digit_bits)
        running, largest = _running_sums(forest, sources, targets, amounts, band)
        high, low = (running.take(stop, axis=0) - running.take(first, axis=0)).T
        totals += (high + low / band.base) / band.base * band.unit
    return totals


def _running_sums(
    forest: _Rooted, sources: Ints, targets: Ints, amounts: Floats, band: _Band
) -> tuple[Ints, float]:
    """Both digits of the marks before each place, and the largest amount below the band."""

    def mark(start: int, stop: int) -> tuple[Ints, float]:
        marks = np.zeros((len(forest.place) + 1, 2), np.int64)
        left = 0.0
        for first in range(start, stop, _BLOCK):
            rows = slice(first, min(first + _BLOCK, stop))
            block = (
                for_kernel(sources[rows], np.int64),
                for_kernel(targets[rows], np.int32),
                for_kernel(amounts[rows], np.float64),
            )
            left = max(left, _mark(forest, *block, band, marks[1:]))
        return np.cumsum(marks, axis=0, out=marks), left

    part_size = max(len(sources) // min(N_THREADS, _MOST_PARTS) + 1, _BLOCK)
    sums, lefts = zip(*in_chunks(mark, len(sources), part_size), strict=True)
    return reduce(operator.iadd, sums), max(lefts)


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
def _mark(
    forest: _Rooted, sources: Ints, targets: Ints, amounts: Floats, band: _Band, marks: Ints
) -> float:
    """Mark the pairs in the band, and return the largest amount below it."""
    least, left = band.unit * (2.0**52 / (band.base * band.base)), 0.0
    for i in range(len(sources)):
        u, own_high, own_low = forest.place[sources[i]], 0, 0
        for j in range(targets.shape[1]):
            amount, v = amounts[i, j], forest.place[targets[i, j]]
            if amount < least:
                left = max(left, amount)
            elif amount <= band.largest and targets[i, j] >= 0 and u != v:
                top = _top_of_path(forest, min(u, v), max(u, v))
                if top != _NO_PARENT:
                    scaled = amount / band.unit * band.base
                    high = int(scaled)
                    low = int((scaled - high) * band.base)
                    own_high, own_low = own_high + high, own_low + low
                    _add(marks, v, high, low)
                    _add(marks, top, -2 * high, -2 * low)
        _add(marks, u, own_high, own_low)
    return left


@inline
def _top_of_path(forest: _Rooted, a: int, b: int) -> int:
    """For places a < b, it is the lowest parent of the places in (a, b]."""
    level = (np.float64(b - a).view(np.int64) >> 52) - 1023  # The binary logarithm.
    return min(forest.tops[level, a + 1], forest.tops[level, b + 1 - (1 << level)])


@inline
def _add(marks: Ints, place: int, high: int, low: int) -> None:
    marks[place, 0] += high
    marks[place, 1] += low
