"""Peeling a forest from its leaves inwards."""

from typing import NamedTuple

import numpy as np

from cmsc_core._kernels import kernel, lean_kernel
from cmsc_core._types import Bools, Floats, Ints


class Peeling(NamedTuple):
    """Step i removes the leaf ``outer[i]``, which hung from ``inner[i]`` by edge ``edge[i]``."""

    outer: Ints
    inner: Ints
    edge: Ints

    def gathered(self, values: Floats) -> Floats:
        """For each vertex, the sum of its own value and those of all that hung from it."""
        totals = np.array(values, np.float64)
        _gather(self.outer, self.inner, totals)
        return totals


def peel(edges: Ints, may_go: Bools) -> Peeling:
    """Remove leaves that may go until there are none. The last vertex of each tree stays."""
    return Peeling(*_peel(np.array(edges, np.int64, order="C"), may_go))


@kernel
def _peel(edges: Ints, may_go: Bools) -> tuple[Ints, Ints, Ints]:
    n = len(may_go)
    degree = np.zeros(n, np.int64)
    last_edge = np.zeros(n, np.int64)  # The XOR of a vertex's edges, so a leaf's only edge.
    for e in range(len(edges)):
        for side in range(2):
            degree[edges[e, side]] += 1
            last_edge[edges[e, side]] ^= e
    outer, inner, edge = np.empty(n, np.int64), np.empty(n, np.int64), np.empty(n, np.int64)
    count = 0
    for v in edges.ravel():  # By the order of the edges, which is fixed by content.
        while degree[v] == 1 and may_go[v]:
            e = last_edge[v]
            u = edges[e, 0] + edges[e, 1] - v
            outer[count], inner[count], edge[count] = v, u, e
            count += 1
            degree[v] = 0
            degree[u] -= 1
            last_edge[u] ^= e
            v = u
    return outer[:count], inner[:count], edge[:count]


@lean_kernel
def _gather(outer: Ints, inner: Ints, totals: Floats) -> None:
    for step in range(len(outer)):
        totals[inner[step]] += totals[outer[step]]


def dangling(edges: Ints, is_member: Bools) -> Bools:
    """The members that lie on no path between two vertices that are not members."""
    peeling = peel(edges, is_member)
    degree = np.bincount(np.delete(edges, peeling.edge, axis=0).ravel(), minlength=len(is_member))
    return is_member & (degree == 0)
