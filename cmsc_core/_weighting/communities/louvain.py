"""Quick modularity clusterings of a graph, from fine to coarse (Blondel and others, 2008)."""

from typing import Any

import numpy as np
from scipy.sparse import csr_array

from cmsc_core._kernels import elementwise, for_kernel, lean_kernel
from cmsc_core._types import Bools, Floats, Ints

# A move must gain this share of the vertex's volume, so that rounding cannot make moves cycle.
_LEAST_GAIN = 1e-9


def nested_communities(adjacency: csr_array, resolutions: Floats, seed: int) -> tuple[Ints, Ints]:
    """Each vertex's finest community, and a row that relabels those for each resolution.

    Resolutions must fall. Each starts from the communities of the last, so all cost as much as one.
    """
    generator, volume = np.random.default_rng(seed), adjacency.sum(axis=1)
    total, label = volume.sum(), np.arange(len(volume))
    finest, levels = label, list[Ints]()
    for resolution in resolutions:
        while True:
            community = _moved(adjacency, volume, resolution / total, generator)
            if community.max() + 1 == len(volume):
                break
            adjacency, volume = _contracted(adjacency, community), np.bincount(community, volume)
            label = community[label]
        if not levels:
            finest, label = label, np.arange(len(volume))
        levels.append(label)
    return finest, np.array(levels)


def membership_matrix(group: Ints) -> csr_array:
    """Multiplying by this sums the rows of each group."""
    n = len(group)
    return csr_array((np.ones(n, np.float32), group, np.arange(n + 1))).T.tocsr()


def _contracted(adjacency: csr_array, community: Ints) -> csr_array:
    relabelled = (adjacency.data, community[adjacency.indices], adjacency.indptr)
    shape = len(community), community.max() + 1
    return membership_matrix(community) @ csr_array(relabelled, shape=shape)


def _moved(
    adjacency: csr_array, volume: Floats, price: float, generator: np.random.Generator
) -> Ints:
    n = len(volume)
    # Unsigned, since a kernel checks every signed index for counting from the end.
    community: Any = np.arange(n, dtype=np.uint32)
    _move(
        for_kernel(adjacency.indptr, np.uint64),
        for_kernel(adjacency.indices, np.uint32),
        adjacency.data,
        volume,
        price,
        generator.permutation(n),
        np.ones(n, np.bool_),
        community,
        volume.copy(),
        np.zeros(n),
    )
    return np.cumsum(np.bincount(community) > 0, dtype=np.int32)[community] - 1


@elementwise
@lean_kernel
def _move(
    starts: Ints,
    others: Ints,
    weights: Floats,
    volume: Floats,
    price: float,
    queue: Ints,
    is_queued: Bools,
    community: Ints,
    community_volume: Floats,
    pull: Floats,
) -> None:
    """Move each vertex to the community that gains most, and look again at those it left."""
    n = len(queue)
    head, n_waiting = 0, n
    while n_waiting:
        v = queue[head]
        head, n_waiting, is_queued[v] = (head + 1) % n, n_waiting - 1, False
        for j in range(starts[v], starts[v + 1]):
            if others[j] != v:
                pull[community[others[j]]] += weights[j]
        home = best = community[v]
        community_volume[home] -= volume[v]
        own_price = price * volume[v]
        most = pull[home] - own_price * community_volume[home] + _LEAST_GAIN * volume[v]
        for j in range(starts[v], starts[v + 1]):
            c = community[others[j]]
            if pull[c] > most and pull[c] - own_price * community_volume[c] > most:
                best, most = c, pull[c] - own_price * community_volume[c]
            pull[c] = 0.0
        community_volume[best] += volume[v]
        community[v] = best
        if best != home:
            for u in others[starts[v] : starts[v + 1]]:
                if not is_queued[u] and community[u] != best:
                    queue[(head + n_waiting) % n], is_queued[u] = u, True
                    n_waiting += 1
