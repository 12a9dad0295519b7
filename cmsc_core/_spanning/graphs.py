"""Spanning forests and components of a general graph."""

import numpy as np

from cmsc_core._kernels import for_kernel, inline, lean_kernel
from cmsc_core._types import Floats, Ints

_NONE = -1


def spanning_edges(n_vertices: int, edges: Ints, *costs: Floats | Ints) -> Ints:
    """The positions in ``edges``, ascending, of a minimum spanning forest.

    Later costs break the ties of earlier ones, and the earlier edge wins those that remain. A cost
    may be zero or negative, so negated similarities give a maximum spanning forest. Costs are
    compared as floats.
    """
    edges, table = for_kernel(edges, np.int64), np.empty((len(edges), len(costs)))
    for column, cost in enumerate(costs):
        table[:, column] = cost
    chosen, leader = np.zeros(len(edges), np.bool_), np.arange(n_vertices)
    between = np.arange(len(edges))
    while len(between):
        cheapest = np.full(n_vertices, _NONE)
        between = between[: _find_cheapest(edges, table, leader, between, cheapest)]
        cheapest = cheapest[cheapest != _NONE]
        chosen[cheapest] = True
        _unite(edges[cheapest], leader)
    return np.flatnonzero(chosen)


def components(n_vertices: int, edges: Ints) -> Ints:
    """For each vertex, the lowest vertex that it is connected to."""
    leader = np.arange(n_vertices)
    _unite(for_kernel(edges, np.int64), leader)
    return leader


@lean_kernel
def find(leader: Ints, v: int) -> int:
    """The representative of v's set in a union-find forest."""
    while leader[v] != v:
        leader[v] = leader[leader[v]]
        v = leader[v]
    return v


@lean_kernel
def _unite(edges: Ints, leader: Ints) -> None:
    """Afterwards every vertex points straight at its representative."""
    for e in range(len(edges)):
        u, v = find(leader, edges[e, 0]), find(leader, edges[e, 1])
        leader[max(u, v)] = min(u, v)
    for v in range(len(leader)):
        leader[v] = leader[leader[v]]


@lean_kernel
def _find_cheapest(edges: Ints, costs: Floats, leader: Ints, between: Ints, cheapest: Ints) -> int:
    """A round of Borůvka's algorithm. Keep and count the edges still between two components."""
    count = 0
    for e in between:
        u, v = leader[edges[e, 0]], leader[edges[e, 1]]
        if u != v:
            between[count] = e
            count += 1
            if _is_cheaper(costs, e, cheapest[u]):
                cheapest[u] = e
            if _is_cheaper(costs, e, cheapest[v]):
                cheapest[v] = e
    return count


@inline
def _is_cheaper(costs: Floats, e: int, earlier: int) -> bool:
    if earlier == _NONE:
        return True
    for column in range(costs.shape[1]):
        if costs[e, column] != costs[earlier, column]:
            return costs[e, column] < costs[earlier, column]
    return False
