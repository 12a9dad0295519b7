"""Likely neighbours of dense rows, by nearest-neighbour descent from random projection trees.

Both steps *join* groups of points: every pair in a group is measured, and each end keeps the other
if it is among the nearest that it has met. The first groups are the leaves of a few trees. After
that, each point's group is the points that it lists or that list it, round after round.

A list ends up as the nearest of all that it was offered, whatever the order of the offers. So the
result depends on the points and their numbers alone, and not on the threads.
"""

from collections.abc import Callable
from functools import partial
from queue import SimpleQueue
from typing import NamedTuple

import numpy as np

from cmsc_core._kernels import N_THREADS, in_chunks, inline, lean_kernel
from cmsc_core._kernels.lanes import WIDTH, Lanes, lane_sum, lane_table, load, multiply_add, spread
from cmsc_core._spanning.keys import POINT_BITS, typical_size
from cmsc_core._spanning.space import LISTING
from cmsc_core._spanning.traversal import MISMATCHES, SQUARES, summand_of
from cmsc_core._types import Floats, Ints, Progress, part_of

_N_TREES = 4
_LEAF = 256
_SHORTEST_LIST = 24  # Shorter lists get stuck far from the true neighbours.
_MOST_ROUNDS = 8
_SETTLED = 0.06  # The share of new entries at which another round is not worth its time.
_MOST_THREADS = 8  # Each has its own copy of the lists.
_CHUNK = 2_048
_FARTHEST = 1e15  # Squares of this still add up in single precision.

# An entry of a list has the bits of a float32 distance, then the point, then the bit _NEW.
_NEW = 1
_EMPTY = 0x7FFF_FFFF << 32


class _Rows(NamedTuple):
    """Coordinates in single precision. Point p is ``lanes[p * height : (p + 1) * height]``."""

    lanes: Floats  # (n * height, WIDTH), padded with zeros.
    height: int
    summand: int


def likely_neighbours(points: Floats, summand: int, k: int, progress: Progress) -> Ints:
    """For each point, k others that are probably its nearest. There must be more than k points."""
    n, rows = len(points), _narrowed(points, summand)
    lists = np.full((n, min(max(k, _SHORTEST_LIST), n - 1)), _EMPTY)
    orders = np.tile(np.arange(n), (_N_TREES, 1))

    def join_leaves(own: Ints, tree: int, _: int) -> None:
        _join_leaves(rows, orders[tree], own, np.random.default_rng(tree))

    lists = _improved(lists, join_leaves, _N_TREES, 1, part_of(progress, 0, 0.25))
    for done in range(_MOST_ROUNDS):
        if np.count_nonzero(lists & _NEW) <= _SETTLED * lists.size:
            break
        share = part_of(progress, 1 - 0.75 * 0.6**done, 1 - 0.75 * 0.6 ** (done + 1))
        lists = _descended(rows, lists, orders[0], share)
    return lists[:, :k] >> 1 & POINT_BITS


def _narrowed(points: Floats, summand: int) -> _Rows:
    """Centred and scaled by medians, so that neither the units nor a far outlier matter."""
    n, d = points.shape
    sample = points[:: n // 500 + 1]
    centre = np.quantile(sample, 0.5, axis=0, method="lower")
    scale = 1.0 if summand == MISMATCHES else typical_size(np.abs(sample - centre))
    height = -(-d // WIDTH)
    lanes = lane_table(n * height, np.float32)

    def narrow(start: int, stop: int) -> None:
        with np.errstate(over="ignore", under="ignore"):
            offsets = points[start:stop] - centre
            offsets /= scale
            lanes.reshape(n, -1)[start:stop, :d] = offsets.clip(-_FARTHEST, _FARTHEST, out=offsets)

    in_chunks(narrow, n, _CHUNK * WIDTH // d + 1)
    return _Rows(lanes, height, summand)


def _improved(
    lists: Ints,
    join: Callable[[Ints, int, int], None],
    n_items: int,
    chunk_size: int,
    progress: Progress,
) -> Ints:
    """The lists after ``join(copy, start, stop)`` on all ranges. Only its finds are marked new."""
    copies = [lists & ~_NEW for _ in range(min(N_THREADS, _MOST_THREADS, n_items))]
    idle: SimpleQueue[Ints] = SimpleQueue()
    for copy in copies:
        idle.put(copy)

    def work(start: int, stop: int) -> None:
        own = idle.get()
        try:
            join(own, start, stop)
        finally:
            idle.put(own)

    def merge(start: int, stop: int) -> None:
        for copy in copies[1:]:
            _merge(copies[0][start:stop], copy[start:stop])

    in_chunks(work, n_items, chunk_size, progress, LISTING)
    in_chunks(merge, len(lists), 8 * _CHUNK)
    return copies[0]


def _join_leaves(rows: _Rows, members: Ints, lists: Ints, random: np.random.Generator) -> None:
    """Halve the members by which of two they are nearer to. They are left in the leaves' order."""
    if len(members) <= max(_LEAF, 2 * lists.shape[1] + 2):
        _join(rows, members, len(members), lists)
        return
    leaning = np.empty(len(members), np.float32)
    a, b = members[random.choice(len(members), 2, replace=False)]
    _lean(rows, members, a, b, leaning)
    members[:] = members[np.argsort(leaning, kind="stable")]
    for half in np.array_split(members, 2):
        _join_leaves(rows, half, lists, random)


def _descended(rows: _Rows, lists: Ints, order: Ints, progress: Progress) -> Ints:
    """One round. ``order`` keeps near points together, and so in the processor's cache."""
    listers = np.full_like(lists, _EMPTY)
    in_chunks(partial(_reverse, lists, listers), len(lists), len(lists) // N_THREADS + 1)

    def join(own: Ints, start: int, stop: int) -> None:
        group = np.empty(2 * lists.shape[1], np.int64)
        _join_around(rows, order[start:stop], lists, listers, group, own)

    return _improved(lists, join, len(order), _CHUNK, progress)


@lean_kernel
def _lean(rows: _Rows, members: Ints, a: int, b: int, leaning: Floats) -> None:
    for at in range(len(members)):
        to_a, to_b, _, _ = _distances(rows, members[at], a, b, a, b)
        leaning[at] = to_a - to_b


@lean_kernel
def _reverse(lists: Ints, listers: Ints, start: int, stop: int) -> None:
    """For each point in a range, the nearest of the points that list it."""
    for point in range(len(lists)):
        for entry in lists[point]:
            listed = entry >> 1 & POINT_BITS
            if start <= listed < stop:
                _offer(listers, listed, entry & ~(POINT_BITS << 1) | point << 1)


@lean_kernel
def _join_around(
    rows: _Rows, points: Ints, lists: Ints, listers: Ints, group: Ints, improved: Ints
) -> None:
    """Two old members of a group have met before, so only pairs with a new one are measured."""
    for point in points:
        n_new = _gather(lists[point], listers[point], _NEW, group, 0)
        if n_new:
            size = _gather(lists[point], listers[point], 0, group, n_new)
            _join(rows, group[:size], n_new, improved)


@inline
def _gather(listed: Ints, listers: Ints, mark: int, group: Ints, size: int) -> int:
    """Add the points with this mark. A lister within the list's range is taken to be listed."""
    for entry in listed:
        group[size] = entry >> 1 & POINT_BITS
        size += entry & _NEW == mark
    for entry in listers:
        if entry > listed[-1] | _NEW and entry != _EMPTY and entry & _NEW == mark:
            group[size] = entry >> 1 & POINT_BITS
            size += 1
    return size


@lean_kernel
def _join(rows: _Rows, group: Ints, n_new: int, lists: Ints) -> None:
    last = len(group) - 1
    for at in range(n_new):
        point = group[at]
        for first in range(at + 1, last + 1, 4):
            a, b = group[first], group[min(first + 1, last)]
            c, d = group[min(first + 2, last)], group[min(first + 3, last)]
            to_a, to_b, to_c, to_d = _distances(rows, point, a, b, c, d)
            _introduce(lists, point, a, to_a)
            _introduce(lists, point, b, to_b)
            _introduce(lists, point, c, to_c)
            _introduce(lists, point, d, to_d)


@inline
def _distances(
    rows: _Rows, point: int, a: int, b: int, c: int, d: int
) -> tuple[float, float, float, float]:
    """Four at once, to keep the processor's pipelines full."""
    to_a = to_b = to_c = to_d = spread(np.float32(0))
    for row in range(rows.height):
        own = load(rows.lanes, point * rows.height + row)
        to_a = _plus_gaps(rows, to_a, own, a, row)
        to_b = _plus_gaps(rows, to_b, own, b, row)
        to_c = _plus_gaps(rows, to_c, own, c, row)
        to_d = _plus_gaps(rows, to_d, own, d, row)
    return lane_sum(to_a), lane_sum(to_b), lane_sum(to_c), lane_sum(to_d)


@inline
def _plus_gaps(rows: _Rows, total: Lanes, own: Lanes, other: int, row: int) -> Lanes:
    gaps = own - load(rows.lanes, other * rows.height + row)
    if rows.summand == SQUARES:
        return multiply_add(gaps, gaps, total)
    return total + summand_of(rows.summand, gaps)


@inline
def _introduce(lists: Ints, a: int, b: int, distance: float) -> None:
    entry = int(np.float32(distance).view(np.int32)) << 32 | _NEW
    _offer(lists, a, entry | b << 1)
    _offer(lists, b, entry | a << 1)


@lean_kernel
def _merge(lists: Ints, others: Ints) -> None:
    for point in range(len(lists)):
        for entry in others[point]:
            if entry & _NEW:
                _offer(lists, point, entry)


@inline
def _offer(lists: Ints, point: int, entry: int) -> None:
    """Put the entry in its place in the point's sorted list, unless it is there or too far."""
    last = lists.shape[1] - 1
    if entry < lists[point, last]:
        place, is_held = 0, False
        for rank in range(lists.shape[1]):
            place += lists[point, rank] < entry
            is_held |= lists[point, rank] | _NEW == entry | _NEW
        if not is_held:
            for rank in range(last, place, -1):
                lists[point, np.uint64(rank)] = lists[point, np.uint64(rank - 1)]
            lists[point, place] = entry
