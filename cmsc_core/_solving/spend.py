"""Spending the part of λ that ξ* does not need on the most isolated points."""

import heapq

import numpy as np

from cmsc_core._kernels import kernel
from cmsc_core._solving.forest import Forest, cluster_sums
from cmsc_core._types import OUTLIER, Bools, Floats, Ints


def spend_leftover(forest: Forest, labels: Ints, n_clusters: int, budget: int) -> bool:
    """Set aside dangling groups whose removal lowers their cluster's φ. Says if there were any."""
    leftover = budget - int(forest.price[labels == OUTLIER].sum())
    if leftover <= 0 or not forest.potential.any():
        return False
    load, weight = cluster_sums(forest, labels, n_clusters)
    order, inward, inward_link = _orient_inwards(forest, labels, weight)
    head, price, potential = _gainful_groups(
        forest, labels, load / weight, order, inward, inward_link, leftover
    )
    is_taken = _take_most_isolated(head, inward, price, potential, leftover)
    leaves = (head >= 0) & is_taken[head]
    labels[leaves] = OUTLIER
    return bool(leaves.any())


@kernel
def _orient_inwards(forest: Forest, labels: Ints, totals: Floats) -> tuple[Ints, Ints, Floats]:
    """Point each vertex at its cluster's centre of weight, so that every fringe dangles.

    Returns the vertices from the outside in, each one's inward neighbour, and the c between them.
    """
    n = len(labels)
    below = forest.weight.copy()
    inward, inward_link = np.full(n, -1), np.zeros(n)
    order = np.empty(n, np.int64)
    is_heavy = np.zeros(n, np.bool_)
    count = 0
    for u in range(n - 1, -1, -1):
        parent = forest.parent[u]
        if labels[u] == OUTLIER:
            continue
        is_top = parent < 0 or labels[parent] != labels[u]
        is_heavy[u] = is_top or below[u] > totals[labels[u]] * (0.5 + 1e-9)
        if not is_top:
            below[parent] += below[u]
            outer, inner = (parent, u) if is_heavy[u] else (u, parent)
            inward[outer], inward_link[outer] = inner, forest.link[u]
        if not is_heavy[u]:
            order[count] = u
            count += 1
    for u in range(n):
        if is_heavy[u]:
            order[count] = u
            count += 1
    return order[:count], inward, inward_link


@kernel
def _gainful_groups(
    forest: Forest,
    labels: Ints,
    expansions: Floats,
    order: Ints,
    inward: Ints,
    inward_link: Floats,
    leftover: int,
) -> tuple[Ints, Ints, Floats]:
    """Peel the clusters into groups that are worth removing once those outside them are gone.

    Returns the innermost vertex of each vertex's group, or -1, and the groups' sums at those heads.
    """
    price, potential, weight = forest.price.copy(), forest.potential.copy(), forest.weight.copy()
    to_outliers = np.zeros(len(labels))
    for u in range(len(labels)):
        parent = forest.parent[u]
        if parent >= 0 and (labels[u] == OUTLIER) != (labels[parent] == OUTLIER):
            to_outliers[parent if labels[u] == OUTLIER else u] += forest.link[u]
    head = np.full(len(labels), -1)
    for u in order:
        inner, link = inward[u], inward_link[u]
        if inner < 0:
            continue
        relief = potential[u] + to_outliers[u]
        cost = link + expansions[labels[u]] * weight[u]
        if potential[u] > 0 and price[u] <= leftover and relief > cost * (1 + 1e-9):
            head[u] = u
            to_outliers[inner] += link
        else:
            price[inner] += price[u]
            potential[inner] += potential[u]
            weight[inner] += weight[u]
            to_outliers[inner] += to_outliers[u]
    for u in order[::-1]:
        if head[u] < 0 and inward[u] >= 0:
            head[u] = head[inward[u]]
    return head, price, potential


@kernel
def _take_most_isolated(
    head: Ints, inward: Ints, price: Ints, potential: Floats, leftover: int
) -> Bools:
    n_outside = np.zeros(len(head), np.int64)
    for u in range(len(head)):
        if head[u] == u and head[inward[u]] >= 0:
            n_outside[head[inward[u]]] += 1
    ready = [
        (-potential[u] / price[u], u) for u in range(len(head)) if head[u] == u and not n_outside[u]
    ]
    heapq.heapify(ready)
    is_taken = np.zeros(len(head), np.bool_)
    while ready and leftover:
        _, u = heapq.heappop(ready)
        if price[u] > leftover:
            continue
        is_taken[u] = True
        leftover -= price[u]
        inner = head[inward[u]]
        if inner >= 0:
            n_outside[inner] -= 1
            if not n_outside[inner]:
                heapq.heappush(ready, (-potential[inner] / price[inner], inner))
    return is_taken
