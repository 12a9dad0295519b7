"""Exact searches of a k-d tree, for a packet of WIDTH nearby queries at a time.

The packet walks the tree as one, each query in its own lane, and enters a box if any lane may gain
from it. The distance to a box is summed in the same order as the distance to a point, and rounding
is monotone, so a box's key never exceeds the key of a point inside it.
"""

import math
from typing import NamedTuple

import numpy as np

from cmsc_core._kernels import inline, lean_kernel
from cmsc_core._kernels.lanes import (
    WIDTH,
    Lanes,
    any_lane,
    as_bits,
    from_bits,
    greater,
    lane_table,
    least,
    lesser,
    load,
    replaced,
    spread,
    store,
)
from cmsc_core._spanning.boruvka import Exits
from cmsc_core._spanning.kdtree import LARGE_LEAF, LEAF, KdTree
from cmsc_core._spanning.keys import HALF_LEVEL, INFINITE_LEVEL, LEVEL_BITS, NO_EDGE, POINT_BITS
from cmsc_core._spanning.screen import Screen, shortlist
from cmsc_core._spanning.space import Neighbours
from cmsc_core._types import Floats, Ints

SQUARES, ABSOLUTES, MISMATCHES = range(3)  # What a distance sums over the columns.
_MIXED = -1


class Index(NamedTuple):
    tree: KdTree
    screen: Screen
    summand: int
    scale: float  # A squared distance between coordinates, times this, is in the space's unit.


class Packet(NamedTuple):
    """The working memory of one thread."""

    queries: Floats  # (d, WIDTH)
    offsets: Floats  # (d, WIDTH) float32, for the screen.
    nodes: Ints  # A stack of the boxes still to visit,
    bounds: Ints  # and their keys.
    candidates: Ints  # The points of one leaf that passed the screen.
    found: Ints  # (n_rows, WIDTH): what is known about each query.


def packet_for(tree: KdTree, n_rows: int) -> Packet:
    d, height = tree.points.shape[1], int(tree.depth.max()) + 2
    return Packet(
        lane_table(d, np.float64),
        lane_table(d, np.float32),
        np.empty(height, np.int64),
        lane_table(height, np.int64),
        np.empty(LARGE_LEAF + WIDTH, np.int64),
        lane_table(n_rows, np.int64),
    )


@lean_kernel
def find_nearest(index: Index, packet: Packet, queries: Floats, home: int, out: Neighbours) -> None:
    """Find one point for each row of ``packet.found``, and put the last of them in ``out``.

    The search is fastest if the queries are the tree's own points from number ``home`` on.
    """
    k, n_wanted = len(packet.found), out.indices.shape[1]
    for first in range(0, len(queries), WIDTH):
        for lane in range(WIDTH):
            _set_query(packet, lane, queries, min(first + lane, len(queries) - 1))
        for rank in range(k):
            store(packet.found, rank, spread(NO_EDGE))
        _walk_to_nearest(index, packet, home + first)
        for lane in range(min(WIDTH, len(queries) - first)):
            for rank in range(n_wanted):
                key = packet.found[k - n_wanted + rank, lane]
                square = np.int64(key & LEVEL_BITS).view(np.float64)
                out.indices[first + lane, rank] = key & POINT_BITS
                out.distances[first + lane, rank] = math.sqrt(square)


@inline
def _walk_to_nearest(index: Index, packet: Packet, home: int) -> None:
    """The packet's own points come first, so that every lane starts with a tight bound."""
    worst, home_stop = spread(NO_EDGE), min(home + WIDTH, len(index.tree.points))
    for point in range(home, home_stop):
        worst = _insert(packet.found, _point_key(index, packet, point))
    height = _push_root(packet)
    while height:
        height -= 1
        node = packet.nodes[height]
        if not any_lane(load(packet.bounds, height) < worst):
            continue
        if index.tree.child[node] != LEAF:
            height = _push_children(index, packet, node, height)
            continue
        for position in range(_count_candidates(index, packet, node, worst)):
            point = _candidate(index, packet, node, position)
            key = _point_key(index, packet, point)
            if any_lane(key < worst) and not home <= point < home_stop:
                worst = _insert(packet.found, key)


@inline
def _insert(ranked: Ints, key: Lanes) -> Lanes:
    """Put each lane's key in its sorted column, drop the largest, and return the new last row."""
    last, middle = key, len(ranked) // 2
    for rank in range(0 if any_lane(key < load(ranked, middle)) else middle, len(ranked)):
        held = load(ranked, rank)
        last, key = lesser(held, key), greater(held, key)
        store(ranked, rank, last)
    return last


@lean_kernel
def measure(index: Index, packet: Packet, queries: Floats, points: Ints, keys: Ints) -> None:
    """Fill in the key of each of the points, as seen from each query."""
    for first in range(0, len(queries), WIDTH):
        for lane in range(WIDTH):
            _set_query(packet, lane, queries, min(first + lane, len(queries) - 1))
        for at in range(len(points)):
            store(packet.found, 0, _point_key(index, packet, points[at]))
            for lane in range(min(WIDTH, len(queries) - first)):
                keys[first + lane, at] = packet.found[0, lane]


@lean_kernel
def sum_gaps(points: Floats, summand: int, sources: Ints, targets: Ints, sums: Floats) -> None:
    """From ``sources[i]`` to each of ``targets[i]``, summed as a search would."""
    for i in range(len(sources)):
        source = points[sources[i]]
        for j in range(targets.shape[1]):
            target, total = points[targets[i, j]], 0.0
            for column in range(len(source)):
                gap = abs(source[column] - target[column])
                total += (
                    gap * gap if summand == SQUARES else gap if summand == ABSOLUTES else gap > 0
                )
            sums[i, j] = total


class Summary(NamedTuple):
    """What all the points of each node have in common."""

    component: Ints  # Or _MIXED.
    core: Ints  # The lowest core level.


def blank_summary(tree: KdTree) -> Summary:
    return Summary(np.full_like(tree.child, _MIXED), np.empty_like(tree.child))


@lean_kernel
def summarise(tree: KdTree, exits: Exits, summary: Summary) -> None:
    """Bring the summary up to date. Components only merge, so a pure node stays pure."""
    for node in range(len(tree.child) - 1, -1, -1):
        start, stop, left = tree.start[node], tree.stop[node], tree.child[node]
        component = exits.component[start]
        if summary.component[node] == _MIXED:
            components, cores = exits.component, exits.core
            if left != LEAF:
                components, cores, start, stop = summary.component, summary.core, left, left + 2
            differences, core = 0, NO_EDGE
            for part in range(np.uint64(start), np.uint64(stop)):
                differences |= components[part] ^ component
                core = min(core, cores[part])
            component, summary.core[node] = _MIXED if differences else component, core
        summary.component[node] = component


_COMPONENT, _CORE, _REACH, _KEY = range(4)
EXIT_ROWS = 4


@lean_kernel
def find_exits(index: Index, packet: Packet, summary: Summary, exits: Exits, points: Ints) -> None:
    """The search that `boruvka.spanning_tree` asks for."""
    found = packet.found
    for first in range(0, len(points), WIDTH):
        for lane in range(WIDTH):
            point = points[min(first + lane, len(points) - 1)]
            _set_query(packet, lane, index.tree.points, point)
            found[_COMPONENT, lane], found[_CORE, lane] = exits.component[point], exits.core[point]
            found[_REACH, lane] = exits.ceiling[exits.component[point]]
        _walk_to_exits(index, packet, summary, exits)
        for lane in range(min(WIDTH, len(points) - first)):
            point, reach = points[first + lane], found[_REACH, lane]
            if found[_KEY, lane] == NO_EDGE:
                exits.floor[point] = reach + 1
                continue
            exits.floor[point] = exits.reach[point] = reach
            exits.key[point] = found[_KEY, lane]
            # Threads may overwrite each other here. Whichever value stays is a real exit's reach.
            if reach < exits.ceiling[exits.component[point]]:
                exits.ceiling[exits.component[point]] = reach


@inline
def _walk_to_exits(index: Index, packet: Packet, summary: Summary, exits: Exits) -> None:
    component, core = load(packet.found, _COMPONENT), load(packet.found, _CORE)
    best_reach, best_key = load(packet.found, _REACH), spread(NO_EDGE)
    height = _push_root(packet)
    while height:
        height -= 1
        node, key = packet.nodes[height], load(packet.bounds, height)
        reach = greater(greater(key & LEVEL_BITS, core), summary.core[node])
        gains = (component != summary.component[node]) & _beats(reach, key, best_reach, best_key)
        if not any_lane(gains):
            continue
        if index.tree.child[node] != LEAF:
            height = _push_children(index, packet, node, height)
            continue
        limit = replaced(spread(0), gains, best_reach)
        for position in range(_count_candidates(index, packet, node, limit)):
            point = _candidate(index, packet, node, position)
            is_exit = gains & (component != exits.component[point])
            if any_lane(is_exit):
                key = _point_key(index, packet, point)
                reach = greater(greater(key & LEVEL_BITS, core), exits.core[point])
                wins = is_exit & _beats(reach, key, best_reach, best_key)
                best_reach = replaced(best_reach, wins, reach)
                best_key = replaced(best_key, wins, key)
    store(packet.found, _REACH, best_reach)
    store(packet.found, _KEY, best_key)


@inline
def _beats(reach: Lanes, key: Lanes, best_reach: Lanes, best_key: Lanes) -> Lanes:
    return (reach < best_reach) | ((reach == best_reach) & (key < best_key))


@inline
def _set_query(packet: Packet, lane: int, rows: Floats, row: int) -> None:
    for column in range(rows.shape[1]):
        packet.queries[column, lane] = rows[row, column]


@inline
def _push_root(packet: Packet) -> int:
    packet.nodes[0] = 0
    store(packet.bounds, 0, spread(0))
    return 1


@inline
def _push_children(index: Index, packet: Packet, node: int, height: int) -> int:
    """The nearer child goes on top."""
    left = index.tree.child[node]
    left_key, right_key = _box_key(index, packet, left), _box_key(index, packet, left + 1)
    left_on_top = least(left_key) < least(right_key)
    packet.nodes[height + left_on_top], packet.nodes[height + 1 - left_on_top] = left, left + 1
    store(packet.bounds, height + left_on_top, left_key)
    store(packet.bounds, height + 1 - left_on_top, right_key)
    return height + 2


@inline
def _count_candidates(index: Index, packet: Packet, leaf: int, limit: Lanes) -> int:
    if not len(index.screen.squares):
        return index.tree.stop[leaf] - index.tree.start[leaf]
    square = from_bits(lesser(limit, INFINITE_LEVEL)) * (1 / index.scale)
    return shortlist(
        index.tree, index.screen, leaf, packet.queries, square, packet.offsets, packet.candidates
    )


@inline
def _candidate(index: Index, packet: Packet, leaf: int, position: int) -> int:
    if len(index.screen.squares):
        return packet.candidates[position]
    return index.tree.start[leaf] + position


@inline
def _point_key(index: Index, packet: Packet, point: int) -> Lanes:
    total = spread(0.0)
    for column in range(len(packet.queries)):
        gap = load(packet.queries, column) - index.tree.points[point, column]
        total = total + summand_of(index.summand, gap)
    return _level(index, total) | point


@inline
def _box_key(index: Index, packet: Packet, node: int) -> Lanes:
    tree, total = index.tree, spread(0.0)
    for column in range(len(packet.queries)):
        query = load(packet.queries, column)
        gap = query - lesser(greater(query, tree.low[node, column]), tree.high[node, column])
        total = total + summand_of(index.summand, gap)
    return _level(index, total) | tree.start[node]


@inline
def summand_of(summand: int, gap: Lanes) -> Lanes:
    if summand == SQUARES:
        return gap * gap
    if summand == ABSOLUTES:
        return greater(gap, gap * -1.0)
    return lesser(gap * gap, 1.0)  # Categories have whole codes.


@inline
def _level(index: Index, total: Lanes) -> Lanes:
    square = total if index.summand == SQUARES else total * total
    return (as_bits(square * index.scale) + HALF_LEVEL) & LEVEL_BITS
