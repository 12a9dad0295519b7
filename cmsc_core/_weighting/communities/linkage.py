"""Join ever larger groups of vertices along the graph's edges, those that agree most first."""

from typing import NamedTuple

import numpy as np

from cmsc_core._kernels import in_chunks, lean_kernel
from cmsc_core._spanning import components
from cmsc_core._types import Bools, Floats, Ints, Progress, no_progress
from cmsc_core._weighting.communities.louvain import membership_matrix
from cmsc_core._weighting.communities.memberships import memberships
from cmsc_core._weighting.groups import sums_at_ends, sums_by

_DISAGREEMENT_POWER = 5
_LEAST_DISAGREEMENT = 0.02
# Above this many groups, a fixed share joins in each round. Below, ever fewer, and at last one.
_MANY_GROUPS, _SHARE_JOINED = 1_000, 1 / 2
_BLOCK = 4_096
# Weights far below the largest would vanish from its sums.
_LEAST_WEIGHT = 1e-12


class CommunityForest(NamedTuple):
    kept: Ints  # The positions of its edges among those given, ascending.
    similarity: Floats  # For each kept edge.
    disagreement: Floats  # For each given edge, from 0 to 1.

    def borders(self, count: int) -> Bools:
        """So many of its weakest edges, and at least one."""
        last = min(max(count, 1), len(self.kept)) - 1
        return self.similarity <= np.partition(self.similarity, last)[last]


class _Pairs(NamedTuple):
    """The pairs of groups that have edges between them, in the order of their best edges."""

    ends: Ints  # (m, 2)
    weight: Floats  # Of all those edges.
    best_edge: Ints


def community_forest(
    n_vertices: int, edges: Ints, weights: Floats, progress: Progress = no_progress
) -> CommunityForest:
    """The order of the vertices and edges settles ties, so it must come from their content.

    Two groups are joined by an edge of similarity conductance / disagreement⁵. All are then scaled
    so that the edge between the two largest groups has the whole weight that lies between them.
    """
    has_edge = np.bincount(edges.ravel(), minlength=n_vertices) > 0
    n, edges = int(has_edge.sum()), (np.cumsum(has_edge) - 1)[edges]
    unit = weights.max()
    # Rounded, so that weights in other units settle ties in the same way.
    weights = np.maximum(weights / unit, _LEAST_WEIGHT).astype(np.float32).astype(np.float64)
    vectors = memberships(n, edges, weights, progress)
    disagreement = _disagreement(vectors, edges)
    best_first = np.argsort(((disagreement + _LEAST_DISAGREEMENT) / weights), kind="stable")
    pairs = _Pairs(edges[best_first], weights[best_first], best_first)
    kept, similarity = _joins(pairs, vectors, sums_at_ends(n, edges, weights))
    order = np.argsort(kept)
    return CommunityForest(kept[order], similarity[order] * unit, disagreement)


def _joins(pairs: _Pairs, means: Floats, volume: Floats) -> tuple[Ints, Floats]:
    """The edge and the similarity of each join."""
    size: Floats = np.ones(len(means))
    weakest, rounds = np.full(len(means), np.inf), []
    while len(pairs.ends):
        disagreement = _disagreement(means, pairs.ends) + _LEAST_DISAGREEMENT
        conductance = pairs.weight * (1 / volume[pairs.ends[:, 0]] + 1 / volume[pairs.ends[:, 1]])
        affinity = conductance / disagreement**_DISAGREEMENT_POWER
        chosen = _strongest_choices(len(size), pairs.ends, affinity)
        joined = pairs.ends[chosen]
        # No join is stronger than one inside its groups, or a cut would rather go through a group.
        capped = np.minimum(affinity[chosen], weakest[joined].min(axis=1))
        rounds.append(
            (pairs.best_edge[chosen], capped, pairs.weight[chosen], volume[joined].min(axis=1))
        )

        leader = components(len(size), joined)
        group = (np.cumsum(leader == np.arange(len(size))) - 1)[leader]
        summing, new_size = membership_matrix(group), sums_by(group, size)
        summing.data = (size / new_size[group]).astype(np.float32)[summing.indices]
        means, size, volume = summing @ means, new_size, sums_by(group, volume)
        inherited, weakest = weakest, np.full(len(size), np.inf)
        np.minimum.at(weakest, group, inherited)
        np.minimum.at(weakest, group[joined[:, 0]], capped)
        pairs = _regrouped(pairs, group)
    kept, affinities, between, smaller = map(np.concatenate, zip(*rounds, strict=True))
    main = np.argmax(smaller)
    return kept, affinities * (between[main] / affinities[main])


def _disagreement(means: Floats, ends: Ints) -> Floats:
    """One less the mean dot product between the members of each pair of groups.

    It stops at 1, for unrelated groups. Centring would set the few largest ones further apart.
    """

    def products(start: int, stop: int) -> Floats:
        return np.concatenate(
            [
                np.einsum("ij,ij->i", means.take(block[:, 0], 0), means.take(block[:, 1], 0))
                for block in np.split(ends[start:stop], range(_BLOCK, stop - start, _BLOCK))
            ]
        )

    agreement = np.concatenate(in_chunks(products, len(ends), 16 * _BLOCK))
    return np.clip(1 - agreement.astype(np.float64), 0, 1)


def _strongest_choices(n_groups: int, ends: Ints, affinity: Floats) -> Ints:
    """Each group chooses its strongest pair, which makes no cycle. The best choices are taken."""
    choice = np.full(n_groups, -1)
    _choose(ends, affinity, choice, np.full(n_groups, -np.inf))
    choices = np.unique(choice[choice >= 0])
    n_active = np.count_nonzero(choice >= 0)
    count = max(1, int(_SHARE_JOINED * n_active * min(1, n_active / _MANY_GROUPS)))
    return choices[np.argsort(-affinity[choices], kind="stable")[:count]]


@lean_kernel
def _choose(ends: Ints, affinity: Floats, choice: Ints, strongest: Floats) -> None:
    for pair in range(len(ends)):
        for group in (ends[pair, 0], ends[pair, 1]):
            if affinity[pair] > strongest[group]:
                choice[group], strongest[group] = pair, affinity[pair]


def _regrouped(pairs: _Pairs, group: Ints) -> _Pairs:
    """The pairs between the new groups. The old ones are overwritten."""
    slots = np.full(2 << len(pairs.ends).bit_length(), -1, np.int32)
    count = _merge_pairs(*pairs, group, slots)
    return _Pairs(pairs.ends[:count], pairs.weight[:count], pairs.best_edge[:count])


@lean_kernel
def _merge_pairs(ends: Ints, weight: Floats, best_edge: Ints, group: Ints, slots: Ints) -> int:
    """``slots`` is a hash table of the pairs that are kept so far."""
    count, mask = 0, len(slots) - 1
    for pair in range(len(ends)):
        u, v = group[ends[pair, 0]], group[ends[pair, 1]]
        if u == v:
            continue
        u, v = min(u, v), max(u, v)
        slot = (u * 2_654_435_761 + v * 1_103_515_245) >> 7 & mask
        while slots[slot] >= 0 and (ends[slots[slot], 0] != u or ends[slots[slot], 1] != v):
            slot = (slot + 1) & mask
        if slots[slot] >= 0:
            weight[slots[slot]] += weight[pair]
        else:
            slots[slot], ends[count, 0], ends[count, 1] = count, u, v
            weight[count], best_edge[count] = weight[pair], best_edge[pair]
            count += 1
    return count
