"""Regions of a tree that do not depend on any question, for clusters to take their colours from."""

import heapq

import numpy as np

from cmsc_core._graph import WeightedGraph
from cmsc_core._solving import pose
from cmsc_core._types import Floats, Ints

_SMALLEST_SHARE = 0.004  # Of the whole weight. Anything lighter is more likely an outlier.


def greedy_regions(graph: WeightedGraph, most: int) -> Ints:
    """A region for each vertex of a forest, from making the sparsest cut again and again.

    The lighter side of each cut gets the next number, so regions are numbered roughly in the order
    in which a rising κ parts them from the rest.
    """
    problem = pose(graph, (), ())
    forest = problem.forest
    ends = _subtree_ends(forest.parent)
    # Separate trees come apart first, the heavy ones before the light.
    link = np.where(forest.parent < 0, 1e-6 * graph.similarity.min(initial=1.0), forest.link)
    lightest = _SMALLEST_SHARE * forest.weight.sum()
    region = np.zeros(len(ends), np.int64)
    waiting: list[tuple[float, int, Ints, Ints]] = []

    def offer(number: int, members: Ints) -> None:
        region[members] = number
        if cut := _sparsest_cut(members, ends, link, forest.weight, lightest):
            heapq.heappush(waiting, (cut[0], number, cut[1], cut[2]))

    offer(0, np.arange(len(ends)))
    for new in range(1, most):
        if not waiting:
            break
        _, old, heavier, lighter = heapq.heappop(waiting)
        offer(old, heavier)
        offer(new, lighter)
    by_vertex = np.empty_like(region)
    by_vertex[problem.vertex] = region
    return by_vertex


def _subtree_ends(parent: Ints) -> Ints:
    """For each position of a preorder, the first position beyond its subtree."""
    last = np.arange(len(parent))
    np.maximum.at(last, parent[parent >= 0], np.flatnonzero(parent >= 0))
    while not np.array_equal(further := last[last], last):
        last = further
    return last + 1


def _sparsest_cut(
    members: Ints, ends: Ints, link: Floats, weight: Floats, lightest: float
) -> tuple[float, Ints, Ints] | None:
    """The sparsity of a region's best cut, with its heavier side and its lighter side."""
    before = np.concatenate([[0.0], np.cumsum(weight[members])])
    stops = np.searchsorted(members, ends[members])
    below = before[stops] - before[:-1]
    lighter = np.minimum(below, before[-1] - below)
    allowed = np.flatnonzero(lighter > lightest)
    if not len(allowed):
        return None
    sparsity = link[members[allowed]] / lighter[allowed]
    top = allowed[sparsity.argmin()]
    sides = [np.delete(members, slice(top, stops[top])), members[top : stops[top]]]
    if 2 * below[top] > before[-1]:
        sides.reverse()
    return float(sparsity.min()), sides[0], sides[1]
