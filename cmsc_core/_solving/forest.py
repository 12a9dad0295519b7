"""A rooted forest in preorder, the one form in which the fast solver sees a graph."""

from typing import NamedTuple

import numpy as np

from cmsc_core._kernels import kernel
from cmsc_core._types import OUTLIER, Bools, Floats, Ints

# The price of a vertex that must stay in: more than any budget, yet safe to add up.
NEVER = 2**32


class Forest(NamedTuple):
    """Arrays over vertices. A vertex comes before its descendants, which follow it in one run."""

    parent: Ints  # -1 at a root.
    link: Floats  # c of the edge to the parent; 0 at a root.
    weight: Floats
    potential: Floats
    price: Ints  # The units of λ that setting the vertex aside costs.


@kernel
def walk_in_preorder(edges: Ints, removed: Bools) -> tuple[Ints, Ints, Ints, int]:
    """Root what is left without the removed vertices, going by the order of the edges alone.

    Returns the vertex at each position, its parent's position, the edge between the two, and an
    edge that closes a cycle. Each of the last three is -1 where there is none.
    """
    n = len(removed)
    first, incident = _incident_edges(edges, n)
    vertex = np.empty(n, np.int64)
    parent = np.empty(n, np.int64)
    parent_edge = np.empty(n, np.int64)
    waiting = np.empty((n, 3), np.int64)
    seen = removed.copy()
    ends = edges.ravel()
    position = 0
    for candidate in range(len(ends) + n):
        root = ends[candidate] if candidate < len(ends) else candidate - len(ends)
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
                edge = incident[slot]
                v = edges[edge, 0] + edges[edge, 1] - u
                if edge == arrival or removed[v]:
                    continue
                if seen[v]:
                    return vertex, parent, parent_edge, edge
                seen[v] = True
                waiting[depth, 0], waiting[depth, 1], waiting[depth, 2] = v, position, edge
                depth += 1
            position += 1
    return vertex[:position], parent[:position], parent_edge[:position], -1


@kernel
def _incident_edges(edges: Ints, n: int) -> tuple[Ints, Ints]:
    """The edges at u are ``incident[first[u]:first[u + 1]]``, last edge first."""
    ends = edges.ravel()
    first = np.zeros(n + 1, np.int64)
    for u in ends:
        first[u] += 1
    for u in range(n):
        first[u + 1] += first[u]
    incident = np.empty(len(ends), np.int64)
    for index in range(len(ends)):
        first[ends[index]] -= 1
        incident[first[ends[index]]] = index // 2
    return first, incident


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
