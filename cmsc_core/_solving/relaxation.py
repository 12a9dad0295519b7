"""A Lagrangian bound on the outliers, which prunes the fronts where potentials outweigh cuts.

Let the clusters pool their slack, and let their number be free. For any μ ≥ 0 and any ν, a
partition into κ clusters whose slacks are all at least 0 has

    outliers ≥ cost − ν·κ,    where cost = outliers − μ·(total slack) + ν·(clusters).

The least cost takes one linear pass. A second gives the least cost of all that lies outside each
subtree, and so shows which pairs of a front cannot be completed within the budget. μ and ν decide
how much is pruned, and never what is found.
"""

from typing import NamedTuple

import numpy as np

from cmsc_core._kernels import kernel
from cmsc_core._solving.forest import Forest
from cmsc_core._types import Floats

# The bound is loosened by this share of its terms, so that rounding can only make it less sharp.
_CAUTION = 1e-9
_MOST_STEPS = 60
_CLOSE_ENOUGH = 0.02  # In outliers.
_TRUSTED_FACTOR = 3.0


class Costs(NamedTuple):
    """The least cost of each subtree. One more entry, at index -1, gathers the roots."""

    held: Floats  # If its top is in a cluster that is still open.
    dropped: Floats  # If its top is an outlier.
    joined: Floats  # As a parent in a cluster sees it.
    apart: Floats  # As any other parent sees it.


class Pruning(NamedTuple):
    """How far siblings may exceed their least cost: ``room`` at their parent, held or dropped."""

    per_slack: float  # μ; 0 for no pruning.
    per_cluster: float  # ν
    joined: Floats
    apart: Floats
    room_held: Floats
    room_dropped: Floats


NO_PRUNING = Pruning(0.0, 0.0, *np.empty((4, 0)))


class Bound:
    """The relaxation of one forest at one ξ, with given multipliers."""

    def __init__(self, forest: Forest, xi: float, per_slack: float, per_cluster: float) -> None:
        self.forest, self.xi, self.multipliers = forest, xi, (per_slack, per_cluster)
        self.costs = Costs(*_least_costs(forest, xi, per_slack, per_cluster))
        slacks = xi * forest.weight.sum() + forest.potential.sum() + 2 * forest.link.sum()
        terms = per_slack * slacks + abs(per_cluster) * len(forest.price) + forest.price.sum()
        self._least_cost = float(self.costs.dropped[-1] - _CAUTION * terms)

    def fewest_outliers(self, n_clusters: int) -> float:
        return self._least_cost - self.multipliers[1] * n_clusters

    def pruning(self, n_clusters: int, budget: int) -> Pruning:
        held, dropped = _regrets(self.forest, self.costs, *self.multipliers)
        gap = budget - self.fewest_outliers(n_clusters)
        joined, apart = self.costs.joined, self.costs.apart
        return Pruning(*self.multipliers, joined, apart, gap - held, gap - dropped)


class MultiplierSearch:
    """Cutting planes for the μ and ν that give the highest bound.

    Each relaxed optimum is a plane above the bound at every ξ and κ, so one search helps the next.
    """

    def __init__(self) -> None:
        self._planes: list[tuple[float, float, float, float]] = []  # Outliers, clusters, ω, load.
        self._latest: Bound | None = None

    @property
    def is_started(self) -> bool:
        return self._latest is not None

    def best_bound(self, forest: Forest, xi: float, n_clusters: int, budget: int) -> Bound:
        """Stops as soon as the bound is above the budget."""
        best, guess = self._latest, _first_guess(forest, budget)
        if best is None or best.forest is not forest or best.xi != xi:
            start = (guess, 0.0) if best is None else best.multipliers
            best = self._tried(forest, xi, *start)
        for _ in range(_MOST_STEPS):
            if (fewest := best.fewest_outliers(n_clusters)) > budget:
                break
            promise, *multipliers = self._most_promising(best, n_clusters, guess)
            if not promise > fewest + _CLOSE_ENOUGH:
                break
            n_planes, rival = len(self._planes), self._tried(forest, xi, *multipliers)
            if rival.fewest_outliers(n_clusters) > fewest:
                best = rival
            elif len(self._planes) == n_planes:
                break
        self._latest = best
        return best

    def _tried(self, forest: Forest, xi: float, per_slack: float, per_cluster: float) -> Bound:
        bound = Bound(forest, xi, per_slack, per_cluster)
        if (plane := _totals(forest, bound.costs)) not in self._planes:
            self._planes = [*self._planes[-2 * _MOST_STEPS :], plane]
        return bound

    def _most_promising(
        self, best: Bound, n_clusters: int, guess: float
    ) -> tuple[float, float, float]:
        """The highest point under all planes, near the best multipliers so far.

        The first guess at μ stays in reach, since the bound is nearly flat close to μ = 0.
        """
        from scipy.optimize import linprog

        (per_slack, per_cluster), xi = best.multipliers, best.xi
        outliers, clusters, weight, load = np.transpose(self._planes)
        most = max(_TRUSTED_FACTOR * per_slack, guess)
        slopes = [np.ones(len(load)), most * (xi * weight - load), n_clusters - clusters]
        reach = _TRUSTED_FACTOR * max(1.0, abs(per_cluster))
        box = [(per_slack / _TRUSTED_FACTOR / most, 1), (per_cluster - reach, per_cluster + reach)]
        found = linprog([-1, 0, 0], np.transpose(slopes), outliers, bounds=[(None, None), *box])
        if not found.success:
            return -np.inf, per_slack, per_cluster
        return float(found.x[0]), most * float(found.x[1]), float(found.x[2])


def _first_guess(forest: Forest, budget: int) -> float:
    """The last outlier that the budget allows buys about as much slack as it has potential."""
    potentials = np.sort(forest.potential[forest.potential > 0])
    if not len(potentials):
        return 1 / float(forest.link.max() or 1)
    return 1 / float(potentials[max(0, len(potentials) - 1 - budget)])


@kernel
def _least_costs(
    forest: Forest, xi: float, per_slack: float, per_cluster: float
) -> tuple[Floats, Floats, Floats, Floats]:
    n = len(forest.parent)
    held, dropped, joined, apart = np.zeros(n + 1), np.zeros(n + 1), np.empty(n), np.empty(n)
    for u in range(n - 1, -1, -1):
        held[u] -= per_slack * (xi * forest.weight[u] - forest.potential[u])
        dropped[u] += forest.price[u]
        cut = per_slack * forest.link[u]
        apart[u] = min(held[u] + cut + per_cluster, dropped[u])
        joined[u] = min(held[u], apart[u] + cut)
        held[forest.parent[u]] += joined[u]
        dropped[forest.parent[u]] += apart[u]
    return held, dropped, joined, apart


@kernel
def _totals(forest: Forest, costs: Costs) -> tuple[float, float, float, float]:
    """The outliers, clusters, ω and c + p of a partition of least cost."""
    is_in = np.zeros(len(costs.held), np.bool_)
    outliers, clusters, weight, load = 0.0, 0.0, 0.0, 0.0
    for u in range(len(forest.parent)):
        if is_in[forest.parent[u]] and costs.joined[u] == costs.held[u]:
            is_in[u] = True
        else:
            is_in[u] = costs.apart[u] < costs.dropped[u]
            clusters += int(is_in[u])
            load += forest.link[u] * (int(is_in[u]) + int(is_in[forest.parent[u]]))
        if is_in[u]:
            weight += forest.weight[u]
            load += forest.potential[u]
        else:
            outliers += forest.price[u]
    return outliers, clusters, weight, load


@kernel
def _regrets(
    forest: Forest, costs: Costs, per_slack: float, per_cluster: float
) -> tuple[Floats, Floats]:
    """How much the least cost rises if each vertex must be in a cluster, or must be an outlier."""
    held, dropped = np.empty(len(costs.held)), np.empty(len(costs.held))
    held[-1], dropped[-1] = np.inf, 0.0
    for u in range(len(forest.parent)):
        parent, cut = forest.parent[u], per_slack * forest.link[u]
        if_joined = held[parent] - costs.joined[u]
        if_apart = min(if_joined + cut, dropped[parent] - costs.apart[u])
        held[u] = costs.held[u] + min(if_joined, if_apart + cut + per_cluster)
        dropped[u] = costs.dropped[u] + if_apart
    return held, dropped
