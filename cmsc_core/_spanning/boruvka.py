"""Borůvka's algorithm, which takes most edges from the neighbour lists and searches for the rest.

An *exit* is an edge that leaves a component. Its *reach* is the largest of its level and the core
levels of its ends. In each round every component takes its best exit, by reach, then level, then
the numbers of the ends. That order is strict, so no cycle forms and the tree is unique.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cmsc_core._kernels import for_kernel, in_chunks, inline, lean_kernel, plain_form
from cmsc_core._spanning.graphs import find
from cmsc_core._spanning.keys import (
    HALF_LEVEL,
    LEVEL_BITS,
    NO_EDGE,
    POINT_BITS,
    distances_of,
    levels_of,
)
from cmsc_core._spanning.space import NO_POINT, Neighbours, SpanningForest
from cmsc_core._types import Floats, Ints, Progress

_CHUNK = 32_768


class Exits(NamedTuple):
    """What is known about each point's best exit."""

    component: Ints
    core: Ints  # Levels.
    reach: Ints  # Of the best exit known from this point, or NO_EDGE.
    key: Ints  # Of the same exit.
    floor: Ints  # No other exit outside the point's neighbour list has a lower reach.
    ceiling: Ints  # For each component: the reach of some exit, or NO_EDGE.


# Sets the best exit of each of the given points, and may skip one whose reach is above its ceiling.
ExitSearch = Callable[[Exits, Ints, Progress], None]


def spanning_tree(
    neighbours: Neighbours, core: Floats | None, search: ExitSearch, progress: Progress
) -> SpanningForest:
    indices = for_kernel(neighbours.indices, np.int32)
    distances = for_kernel(neighbours.distances, np.float64)
    n = n_components = len(indices)
    cores = levels_of(check_core(core, n))
    floor = np.maximum(cores, levels_of(distances[:, -1]) if distances.size else 0)
    exits = Exits(
        np.arange(n), cores, np.zeros(n, np.int64), np.arange(n), floor, np.full(n, NO_EDGE)
    )
    sources, keys, doubtful = (np.empty(n, np.int64) for _ in range(3))

    def consult_lists(start: int, stop: int) -> None:
        _consult_lists(exits, indices, distances, doubtful, start, stop)

    while n_components > 1:
        in_chunks(consult_lists, n, _CHUNK)
        holder = np.full(n_components, NO_POINT)
        resting = _largest_component(exits.component, n_components)
        n_doubtful = _list_doubtful(exits, holder, resting, doubtful)
        if n_doubtful:
            search(exits, doubtful[:n_doubtful], _round_progress(progress, n, n_components))
        holder[resting] = NO_POINT
        _offer_all(exits, holder, doubtful[:n_doubtful])
        done = n - n_components
        n_components = _join(exits, holder, np.arange(n_components), sources[done:], keys[done:])
    return _sorted_forest(sources[: n - 1], keys[: n - 1])


def check_core(core: Floats | None, n_points: int) -> Floats:
    """No core distances are the same as zeros."""
    if core is not None and (core.shape != (n_points,) or not (core >= 0).all()):
        raise ValueError("Each point needs a core distance from 0 up.")
    return np.zeros(n_points) if core is None else core


def _largest_component(component: Ints, n_components: int) -> int:
    """It rests for the round: its search would cost the most, and the others will reach it."""
    return int(np.bincount(component, minlength=n_components).argmax())


def _round_progress(progress: Progress, n: int, n_components: int) -> Progress:
    """A round leaves at most half of the components, rounded up."""
    left, step = np.log(n_components), np.log(n_components / ((n_components + 1) // 2))
    return lambda share, task: progress(
        round(float(1 - (left - share * step) / np.log(n)), 9), task
    )


def _sorted_forest(sources: Ints, keys: Ints) -> SpanningForest:
    targets = keys & POINT_BITS
    low, high = np.minimum(sources, targets), np.maximum(sources, targets)
    order = np.argsort(low * (POINT_BITS + 1) + high, kind="stable")
    return SpanningForest(np.column_stack([low[order], high[order]]), distances_of(keys[order]))


@lean_kernel
def _consult_lists(
    exits: Exits, indices: Ints, distances: Floats, stale: Ints, start: int, stop: int
) -> None:
    """Replace each exit that has fallen inside its component by the best in the point's list."""
    component, core, end = exits.component, exits.core, start
    for point in range(start, stop):
        stale[end] = point
        is_inside = component[exits.key[point] & POINT_BITS] == component[point]
        end += is_inside & (exits.reach[point] != NO_EDGE)
    for at in range(start, end):
        point, best = stale[at], NO_EDGE
        for rank in range(indices.shape[1]):
            other, lowest = indices[point, rank], max(_level(distances[point, rank]), core[point])
            if best <= lowest | rank:
                break
            reach = max(lowest, core[other])
            # The list is sorted by key, so the rank in the low bits breaks ties rightly.
            best = min(best, reach | rank | NO_EDGE * (component[other] == component[point]))
        exits.reach[point] = min(best & LEVEL_BITS, NO_EDGE)
        if best < NO_EDGE:
            rank = best & POINT_BITS
            exits.key[point] = _level(distances[point, rank]) | indices[point, rank]


@plain_form(_consult_lists)
def _consult_lists_plainly(
    exits: Exits, indices: Ints, distances: Floats, _: Ints, start: int, stop: int
) -> None:
    component, core, points = exits.component, exits.core, np.arange(start, stop)
    is_inside = component[exits.key[points] & POINT_BITS] == component[points]
    points = points[is_inside & (exits.reach[points] != NO_EDGE)]
    others, levels = indices[points], levels_of(distances[points])
    reach = np.maximum(np.maximum(levels, core[points, None]), core[others])
    reach[component[others] == component[points, None]] = NO_EDGE
    best = (reach | np.arange(others.shape[1])).min(axis=1, initial=NO_EDGE)
    exits.reach[points], found = best & LEVEL_BITS, np.flatnonzero(best < NO_EDGE)
    exits.key[points[found]] = (levels | others)[found, best[found] & POINT_BITS]


@inline
def _level(distance: float) -> int:
    return (np.float64(distance * distance).view(np.int64) + HALF_LEVEL) & LEVEL_BITS  # type: ignore[return-value]


@lean_kernel
def _list_doubtful(exits: Exits, holder: Ints, resting: int, doubtful: Ints) -> int:
    """Find who holds each component's best known exit, and list the points that may beat it."""
    for component in range(len(holder)):
        exits.ceiling[component] = NO_EDGE
    for point in range(len(exits.component)):
        _offer(exits, holder, point)
    count = 0
    for point in range(len(exits.component)):
        own, floor = exits.component[point], exits.floor[point]
        doubtful[count] = point
        count += (own != resting) & (floor < exits.reach[point]) & (floor <= exits.ceiling[own])
    return count


@lean_kernel
def _offer_all(exits: Exits, holder: Ints, points: Ints) -> None:
    for point in points:
        _offer(exits, holder, point)


@inline
def _offer(exits: Exits, holder: Ints, point: int) -> None:
    own, reach = exits.component[point], exits.reach[point]
    if reach == NO_EDGE or reach > exits.ceiling[own]:
        return
    if holder[own] == NO_POINT or _rank(exits, point) < _rank(exits, holder[own]):
        holder[own], exits.ceiling[own] = point, reach


@inline
def _rank(exits: Exits, point: int) -> tuple[int, int, int]:
    key = exits.key[point]
    other = key & POINT_BITS
    return exits.reach[point], key - other + min(point, other), max(point, other)


@lean_kernel
def _join(exits: Exits, holder: Ints, leader: Ints, sources: Ints, keys: Ints) -> int:
    """Record the chosen exits, merge along them, and number the new components from 0."""
    n_edges = 0
    for point in holder:
        if point != NO_POINT:
            a = find(leader, exits.component[point])
            b = find(leader, exits.component[exits.key[point] & POINT_BITS])
            leader[max(a, b)] = min(a, b)
            sources[n_edges], keys[n_edges] = point, exits.key[point]
            n_edges += a != b
    n_components = 0
    for old in range(len(leader)):
        # A leader is lower than its followers, so it has been renumbered already.
        is_leader = leader[old] == old
        leader[old] = n_components if is_leader else leader[leader[old]]
        n_components += is_leader
    for point in range(len(exits.component)):
        exits.component[point] = leader[exits.component[point]]
    return n_components
