"""A rooted forest in preorder, the one form in which the fast solver sees a graph."""

from typing import NamedTuple

import numpy as np

from cmsc_core._kernels import elementwise, kernel
from cmsc_core._types import OUTLIER, Bools, Floats, Ints

# The price of a vertex that must stay in: more than any budget, yet safe to add up.
UNAFFORDABLE = 2**32


class Forest(NamedTuple):
    """Arrays over vertices. A vertex comes before its descendants, which follow it in one run."""

    parent: Ints  # -1 at a root.
    link: Floats  # c of the edge to the parent; 0 at a root.
    weight: Floats  # 0 at a junction.
    potential: Floats
    price: Ints  # The units of λ that setting the vertex aside costs.


def walk_in_preorder(edges: Ints, removed: Bools) -> tuple[Ints, Ints, Ints, int]:
    """Root what is left without the removed vertices, going by the order of the edges alone.

    Returns the vertex at each position, its parent's position, the edge between the two, and an
    edge that closes a cycle. Each of the last three is -1 where there is none.
    """
    ends, original = _numbered_by_first_edge(edges.ravel(), len(removed))
    vertex, parent, parent_edge, closing_edge = _walk(ends, removed[original])
    return original[vertex], parent, parent_edge, closing_edge


@kernel
def _numbered_by_first_edge(ends: Ints, n: int) -> tuple[Ints, Ints]:
    """The edges' ends under new numbers, and the old number of each new one.

    Edges that are listed together tend to lie together, so the walk then stays in the CPU's cache.
    """
    number, original = np.full(n, -1, np.int32), np.empty(n, np.int64)
    renumbered = np.empty(len(ends), np.int32)
    count = 0
    for index in range(len(ends) + n):
        u = ends[index] if index < len(ends) else index - len(ends)
        if number[u] < 0:
            number[u], original[count] = count, u
            count += 1
        if index < len(ends):
            renumbered[index] = number[u]
    return renumbered, original


@kernel
def _walk(ends: Ints, removed: Bools) -> tuple[Ints, Ints, Ints, int]:
    n = len(removed)
    first, incident = _incident_ends(ends, n)
    vertex, parent_edge = np.empty(n, np.int32), np.empty(n, np.int32)
    parent = np.empty(n, np.int64)
    waiting = np.empty((n, 3), np.int32)
    seen = removed.copy()
    position = 0
    for root in range(n):
        if seen[root]:
            continue
        seen[root] = True
        waiting[0, 0], waiting[0, 1], waiting[0, 2] = root, -1, -1
        depth = 1
        while depth:
            depth -= 1
            u, above, arrival = waiting[depth, 0], waiting[depth, 1], waiting[depth, 2]
            vertex[position], parent[position], parent_edge[position] = u, above, arrival
            for slot in range(first[u], first[u + 1]):
                edge, v = incident[slot] // 2, ends[incident[slot] ^ 1]
                if edge == arrival or removed[v]:
                    continue
                if seen[v]:
                    return vertex[:0], parent[:0], parent_edge[:0], edge
                seen[v] = True
                waiting[depth, 0], waiting[depth, 1], waiting[depth, 2] = v, position, edge
                depth += 1
            position += 1
    return vertex[:position], parent[:position], parent_edge[:position], -1


@kernel
def _incident_ends(ends: Ints, n: int) -> tuple[Ints, Ints]:
    """``ends`` names u at ``incident[first[u]:first[u + 1]]``, the last place first."""
    first = np.zeros(n + 1, np.int32)
    for u in ends:
        first[u] += 1
    for u in range(n):
        first[u + 1] += first[u]
    incident = np.empty(len(ends), np.int32)
    for index in range(len(ends)):
        first[ends[index]] -= 1
        incident[first[ends[index]]] = index
    return first, incident


@kernel
def subtree_ends(parent: Ints) -> Ints:
    end = np.arange(1, len(parent) + 1)
    for u in range(len(parent) - 1, -1, -1):
        if parent[u] >= 0:
            end[parent[u]] = max(end[parent[u]], end[u])
    return end


def contract(forest: Forest, is_top: Bools) -> tuple[Forest, Ints, Ints]:
    """Fold every vertex that is not a top into its parent.

    Also returns the tops, and the new vertex that each old one went into.
    """
    tops, group, arrays = _contract(forest, is_top)
    return Forest(*arrays), tops, group


@elementwise
@kernel
def _contract(
    forest: Forest, is_top: Bools
) -> tuple[Ints, Ints, tuple[Ints, Floats, Floats, Floats, Ints]]:
    size = 0
    for flag in is_top:
        size += int(flag)
    tops, parent, price = (
        np.empty(size, np.int64),
        np.empty(size, np.int64),
        np.zeros(size, np.int64),
    )
    link, weight, potential = np.empty(size), np.zeros(size), np.zeros(size)
    group = np.empty(len(is_top), np.int64)
    count = 0
    for u in range(len(is_top)):
        own = group[forest.parent[u]] if forest.parent[u] >= 0 else -1
        if is_top[u]:
            tops[count], parent[count], link[count] = u, own, forest.link[u]
            own = count
            count += 1
        group[u] = own
        weight[own] += forest.weight[u]
        potential[own] += forest.potential[u]
        price[own] += forest.price[u]
    return tops, group, (parent, link, weight, potential, price)


@elementwise
@kernel
def cluster_sums(forest: Forest, labels: Ints, n_clusters: int) -> tuple[Floats, Floats]:
    """The numerator c(∂A) + p(A) and the denominator ω(A) of each cluster's expansion."""
    load = np.zeros(n_clusters)
    weight = np.zeros(n_clusters)
    for u in range(len(labels)):
        own = labels[u]
        above = labels[forest.parent[u]] if forest.parent[u] >= 0 else own
        if own != OUTLIER:
            weight[own] += forest.weight[u]
            load[own] += forest.potential[u] + (forest.link[u] if above != own else 0.0)
        if above != own and above != OUTLIER:
            load[above] += forest.link[u]
    return load, weight


def expansions(forest: Forest, labels: Ints, n_clusters: int) -> Floats:
    load, weight = cluster_sums(forest, labels, n_clusters)
    return load / weight
