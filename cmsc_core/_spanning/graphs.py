"""Spanning forests of a general graph."""

import numpy as np

from cmsc_core._kernels import for_kernel, lean_kernel
from cmsc_core._types import Bools, Floats, Ints


def spanning_edges(n_vertices: int, edges: Ints, *costs: Floats | Ints) -> Ints:
    """The positions in ``edges``, ascending, of a minimum spanning forest.

    Later costs break the ties of earlier ones, and the earlier edge wins those that remain. A cost
    may be zero or negative, so negated similarities give a maximum spanning forest.
    """
    chosen = np.zeros(len(edges), np.bool_)
    order = np.lexsort(costs[::-1])
    _kruskal(for_kernel(edges, np.int64), order, np.arange(n_vertices), chosen)
    return np.flatnonzero(chosen)


@lean_kernel
def find(leader: Ints, v: int) -> int:
    """The representative of v's set in a union-find forest."""
    while leader[v] != v:
        leader[v] = leader[leader[v]]
        v = leader[v]
    return v


@lean_kernel
def _kruskal(edges: Ints, order: Ints, leader: Ints, chosen: Bools) -> None:
    for e in order:
        u, v = find(leader, edges[e, 0]), find(leader, edges[e, 1])
        leader[max(u, v)] = min(u, v)
        chosen[e] = u != v
