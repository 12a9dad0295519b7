"""A better tree for data of many dimensions, by way of shared neighbours.

There all of a point's neighbours are about equally far, so the nearest is often in another cluster.
A neighbour that has many of the same neighbours seldom is.
"""

import numpy as np

from cmsc_core._kernels import for_kernel, lean_kernel
from cmsc_core._spanning import NO_POINT, Neighbours, SpanningForest, spanning_edges
from cmsc_core._types import Floats, Ints


def with_shared_neighbours(
    forest: SpanningForest, neighbours: Neighbours, core: Floats
) -> SpanningForest:
    """The minimum spanning forest once neighbours' reach is discounted by what they share.

    ``forest`` is the minimum without discounts. No pair outside it can enter unless it has one.
    """
    indices, n = for_kernel(neighbours.indices, np.int32), len(core)
    shared = np.zeros_like(indices)
    _count_shared(indices, np.full(n + 1, NO_POINT), shared)
    is_listed = indices != NO_POINT
    pairs = np.column_stack([np.nonzero(is_listed)[0], indices[is_listed]])
    edges = np.vstack([forest.edges, pairs])
    lengths = np.append(forest.lengths, neighbours.distances[is_listed])
    costs = np.maximum(lengths, np.maximum(core[edges[:, 0]], core[edges[:, 1]]))
    costs[len(forest.edges) :] /= np.sqrt(1 + shared[is_listed] / 2)
    kept = spanning_edges(n, edges, costs, lengths)
    edges = np.sort(edges[kept], axis=1)
    order = np.lexsort(edges.T[::-1])
    return SpanningForest(edges[order], lengths[kept][order])


@lean_kernel
def _count_shared(indices: Ints, listed_by: Ints, shared: Ints) -> None:
    """Count the points that u and its j-th neighbour both list, each also listing itself.

    ``listed_by`` has a spare last entry, which the padding of short lists writes to.
    """
    for u in range(len(indices)):
        listed_by[u] = u
        for v in indices[u]:
            listed_by[v] = u
        listed_by[NO_POINT] = NO_POINT
        for j, v in enumerate(indices[u]):
            shared[u, j] = 1
            for w in indices[v]:
                shared[u, j] += listed_by[w] == u
