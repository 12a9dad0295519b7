"""The choice among equally optimal partitions.

ξ* fixes only the worst cluster. Starting from an optimal partition with the fewest outliers, these
moves are made until none helps. None lets a cluster's φ pass ξ* or the outliers pass λ.

1. Spend what is left of λ on dangling groups whose potential makes their removal lower their
   cluster's φ, highest potential per point first.
2. Move the cut between two neighbouring clusters to where the sum of their φ is least.
3. Join two neighbouring clusters and split a third, if that lowers the sum of all φ.
"""

import numpy as np

from cmsc_core._kernels import kernel
from cmsc_core._solving.forest import Forest, cluster_sums, expansions, subtree_ends
from cmsc_core._solving.spend import spend_leftover
from cmsc_core._types import OUTLIER, Floats, Ints

_MAX_ROUNDS = 12
# A move must gain this share, so that rounding cannot pick between equals.
_REAL_GAIN = 1e-9


def polish(forest: Forest, labels: Ints, n_clusters: int, budget: int) -> Ints:
    partition = _Partition(forest, labels.copy(), n_clusters)
    for _ in range(_MAX_ROUNDS):
        changed = spend_leftover(forest, partition.labels, n_clusters, budget)
        partition.refresh()
        changed |= partition.move_cuts()
        if not (changed or partition.trade_cuts()):
            break
    return partition.labels


class _Partition:
    def __init__(self, forest: Forest, labels: Ints, n_clusters: int) -> None:
        self.forest, self.labels, self.n_clusters = forest, labels, n_clusters
        self.limit = expansions(forest, labels, n_clusters).max() * (1 + 1e-12)
        self.subtree_end = subtree_ends(forest.parent)
        self.scratch = np.empty((4, len(labels)))

    def refresh(self) -> None:
        """List each cluster's members in preorder, so that the first is its top."""
        order = np.argsort(self.labels, kind="stable")
        starts = np.searchsorted(self.labels[order], np.arange(self.n_clusters))
        self.members = np.split(order, starts)[1:]
        self.load, self.weight = cluster_sums(self.forest, self.labels, self.n_clusters)

    def move_cuts(self) -> bool:
        changed = False
        for lower in range(self.n_clusters):
            if (upper := self._cluster_above(lower)) == OUTLIER:
                continue
            both = self._union(upper, lower)
            cost, top = self._best_split(both, upper, lower)
            if cost < (self._expansion(upper) + self._expansion(lower)) * (1 - _REAL_GAIN):
                self._split(both, top, upper, lower)
                changed = True
        return changed

    def trade_cuts(self) -> bool:
        """Make the best single trade of a join for a split."""
        splits = []
        for cluster, members in enumerate(self.members):
            cost, top = self._best_split(members, cluster, cluster)
            splits.append((cost - self._expansion(cluster), cluster, top))
        cheapest = sorted(splits)[:3]
        best_gain, best = self.limit * _REAL_GAIN, None
        for lower in range(self.n_clusters):
            if (upper := self._cluster_above(lower)) == OUTLIER:
                continue
            load = (
                self.load[upper] + self.load[lower] - 2 * self.forest.link[self.members[lower][0]]
            )
            joined = load / (self.weight[upper] + self.weight[lower])
            saving = self._expansion(upper) + self._expansion(lower) - joined
            for cost, third, top in cheapest:
                if third not in (upper, lower) and saving - cost > best_gain:
                    best_gain, best = saving - cost, (upper, lower, third, top)
        if best is not None:
            upper, lower, third, top = best
            self.labels[self.members[lower]] = upper
            self._split(self.members[third], top, third, lower)
        return best is not None

    def _expansion(self, cluster: int) -> float:
        return self.load[cluster] / self.weight[cluster]

    def _cluster_above(self, cluster: int) -> int:
        parent = self.forest.parent[self.members[cluster][0]]
        return int(self.labels[parent]) if parent >= 0 else OUTLIER

    def _union(self, a: int, b: int) -> Ints:
        return np.sort(np.concatenate([self.members[a], self.members[b]]), kind="stable")

    def _best_split(self, members: Ints, a: int, b: int) -> tuple[float, int]:
        return _best_split(
            self.forest, self.subtree_end, self.labels, members, a, b, self.limit, self.scratch
        )

    def _split(self, members: Ints, top: int, upper: int, lower: int) -> None:
        """Cut above ``top``. The scratch sums must still be those of these members."""
        is_below = (members >= top) & (members < self.subtree_end[top])
        load_below, weight_below, load_above, weight_above = self.scratch[:, top]
        self.members[upper], self.members[lower] = members[~is_below], members[is_below]
        self.labels[self.members[upper]], self.labels[self.members[lower]] = upper, lower
        self.load[[upper, lower]] = self.forest.link[top] + np.array([load_above, load_below])
        self.weight[[upper, lower]] = weight_above, weight_below


@kernel
def _best_split(
    forest: Forest,
    subtree_end: Ints,
    labels: Ints,
    members: Ints,
    a: int,
    b: int,
    limit: float,
    scratch: Floats,
) -> tuple[float, int]:
    """The least sum of two φ within the limit when clusters a and b are cut anew, and where.

    Both sides of each edge are summed directly, never by subtraction from a total, which would
    lose a light side beside a heavy one.
    """
    load_below, weight_below, load_above, weight_above = (
        scratch[0],
        scratch[1],
        scratch[2],
        scratch[3],
    )
    # Each vertex gathers its children, and on the way tells each one about its earlier siblings.
    for u in members[::-1]:
        load, weight = forest.potential[u], forest.weight[u]
        child = u + 1
        while child < subtree_end[u]:
            if labels[child] == a or labels[child] == b:
                load_above[child], weight_above[child] = load, weight
                load += load_below[child]
                weight += weight_below[child]
            else:
                load += forest.link[child]
            child = subtree_end[child]
        load_below[u], weight_below[u] = load, weight
    load_above[members[0]], weight_above[members[0]] = forest.link[members[0]], 0.0
    best_cost, best_top = np.inf, -1
    children = np.empty(len(labels), np.int64)
    for u in members:
        n_children, child = 0, u + 1
        while child < subtree_end[u]:
            children[n_children], child = child, subtree_end[child]
            n_children += 1
        load, weight = load_above[u], weight_above[u]
        for child in children[:n_children][::-1]:
            if labels[child] != a and labels[child] != b:
                load += forest.link[child]
                continue
            load_above[child] += load
            weight_above[child] += weight
            load += load_below[child]
            weight += weight_below[child]
            lower = (load_below[child] + forest.link[child]) / weight_below[child]
            upper = (load_above[child] + forest.link[child]) / weight_above[child]
            if max(lower, upper) <= limit and lower + upper < best_cost * (1 - _REAL_GAIN):
                best_cost, best_top = lower + upper, child
    return best_cost, best_top
