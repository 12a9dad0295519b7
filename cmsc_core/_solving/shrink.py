"""Exact shortcuts from linear passes that ignore κ and λ.

The *slack* of a connected set is ξ·ω − p less the c of the edges cut round it; the set may be a
cluster when its slack is not negative. Bounds on slack show that most edges are never worth
cutting, and contracting those usually leaves a small part of the forest for the tables.
"""

import math
from typing import NamedTuple

import numpy as np

from cmsc_core._kernels import elementwise, kernel
from cmsc_core._solving.forest import Forest, contract
from cmsc_core._types import Bools, Floats, Ints

# The bounds are widened by this share, so that rounding can only make them less sharp.
_CAUTION = 1e-9


class Shrunk(NamedTuple):
    """A forest that has the same answers as the original at the given ξ and at any lower one."""

    forest: Forest
    group: Ints  # The vertex here that each original vertex went into.
    most: Ints  # No more clusters than this fit in the vertex's subtree.
    headroom: Floats  # No set above the vertex that holds its parent has more slack than this.


@elementwise
@kernel
def most_clusters(forest: Forest, xi: float) -> tuple[Ints, int]:
    """The most clusters in each subtree, and in all, if outliers were free.

    Closing a cluster as soon as its slack allows is optimal then, since holding it open can gain
    one cluster at most.
    """
    xi *= 1 + _CAUTION
    slack = np.zeros(len(forest.parent))
    most = np.zeros(len(forest.parent), np.int64)
    total = 0
    for u in range(len(slack) - 1, -1, -1):
        gathered = slack[u] + (xi * forest.weight[u] - forest.potential[u])
        closes = gathered >= forest.link[u]
        most[u] += closes
        total += closes
        parent = forest.parent[u]
        if parent >= 0:
            slack[parent] += -forest.link[u] if closes else max(gathered, -forest.link[u])
            most[parent] += most[u]
    return most, total


def where_clusters_fit(forest: Forest, n_clusters: int, low: float, high: float) -> float:
    """A ξ between low and high, at most a tenth below the least at which so many clusters fit."""
    while high > low * 1.1:
        middle = math.sqrt(low) * math.sqrt(high)
        fits = most_clusters(forest, middle)[1] >= n_clusters
        low, high = (low, middle) if fits else (middle, high)
    return low


def shrink(forest: Forest, xi: float, budget: int) -> Shrunk:
    most, _ = most_clusters(forest, xi)
    below, headroom = _slack_bounds(forest, xi * (1 + _CAUTION))
    smaller, tops, group = contract(forest, _worth_cutting(forest, most, below, headroom, budget))
    return Shrunk(smaller, group, most[tops], headroom[tops])


@elementwise
@kernel
def _slack_bounds(forest: Forest, xi: float) -> tuple[Floats, Floats]:
    """The most slack that a set can have on each side of the edge to a vertex's parent."""
    below = np.zeros(len(forest.parent))
    scale = 0.0
    for u in range(len(below) - 1, -1, -1):
        below[u] += xi * forest.weight[u] - forest.potential[u]
        scale += xi * forest.weight[u]
        if forest.parent[u] >= 0:
            below[forest.parent[u]] += max(below[u], -forest.link[u])
    above = np.empty(len(below))
    for u in range(len(below)):
        parent = forest.parent[u]
        if parent < 0:
            above[u] = -np.inf
            continue
        own_share = max(below[u], -forest.link[u])
        around_parent = below[parent] + max(above[parent], -forest.link[parent])
        above[u] = around_parent - own_share + _CAUTION * (scale + abs(own_share))
    return below, above


@elementwise
@kernel
def _worth_cutting(forest: Forest, most: Ints, below: Floats, above: Floats, budget: int) -> Bools:
    price = np.copy(forest.price)
    potential = np.copy(forest.potential)
    worth = np.ones(len(price), np.bool_)
    for u in range(len(price) - 1, -1, -1):
        parent, link = forest.parent[u], forest.link[u]
        if parent < 0:
            continue
        if most[u]:
            worth[u] = below[u] >= link or above[u] >= link
        else:
            # No cluster fits below, so a cut sets the whole subtree aside, for its potential.
            worth[u] = price[u] <= budget and potential[u] > link and above[u] >= link
        price[parent] += price[u]
        potential[parent] += potential[u]
    return worth
