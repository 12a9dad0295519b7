"""The search for ξ*, the tightest ξ that can be met.

Each yes comes with a partition, and the upper end of the bracket drops to what that partition
achieves. The search ends on a no just below an achieved value, so ξ* is never a midpoint.
"""

import math
from collections.abc import Sequence

import numpy as np

from cmsc_core._solving.forest import Forest, expansions
from cmsc_core._solving.probing import GAP, Outlook, Prober
from cmsc_core._solving.problem import Problem
from cmsc_core._solving.shrink import most_clusters, shrink, where_clusters_fit
from cmsc_core._solving.sweep import Memory, Sweep
from cmsc_core._types import Floats, Ints, Progress, no_progress

# The forest is shrunk for a ξ this many times the one at hand, and then serves many passes.
_REACH = 2.5


class ThresholdSearch:
    """Brackets on ξ* for a table of κ and λ. Every pass narrows all the brackets that it can."""

    def __init__(
        self,
        problem: Problem,
        clusters: Sequence[int],
        outliers: Sequence[int],
        progress: Progress = no_progress,
        forest: Forest | None = None,
    ) -> None:
        self._problem, self._progress = problem, progress
        self._forest = problem.forest if forest is None else forest
        self._clusters, self._outliers = list(clusters), list(outliers)
        self._budgets = np.array([problem.budget(allowed) for allowed in outliers])
        possible = [[problem.is_possible(k, allowed) for allowed in outliers] for k in clusters]
        self._is_open = np.array(possible)
        self._low = np.full(self._is_open.shape, -1.0)  # Known to be too tight.
        self._high = np.full(self._is_open.shape, np.inf)  # Achieved.
        self._shrunk_for = -1.0
        self._latest: Sweep | None = None
        self._memory = Memory()

    def run(self) -> Floats:
        """ξ* for each κ and λ, infinite where there is no partition at all."""
        for i in np.argsort(self._clusters):
            if self._is_open[i].any():
                self._raise_low_by_count(i)
            for j in np.argsort(-self._budgets):
                if self._is_open[i, j]:
                    self._settle(i, j)
        return self._high

    def witness(self) -> tuple[Forest, Ints, Ints]:
        """For a table of one cell: a shrunk forest, its optimal labels, and each vertex's group."""
        (k,), (budget,), best = self._clusters, self._budgets, self._high[0, 0]
        sweep, gap = self._latest, GAP
        is_fresh = sweep is not None and sweep.xi <= best * (1 + 4 * gap)
        while not is_fresh or sweep is None or sweep.fewest_outliers(k) is None:
            sweep = self._sweep(best * (1 + gap), budget, k, k)
            is_fresh, gap = True, 2 * gap
        return sweep.shrunk.forest, sweep.partition(k), sweep.shrunk.group[self._shrunk.group]

    def _raise_low_by_count(self, i: int) -> None:
        """Find where κ clusters first fit if outliers are free, which takes no tables."""
        k, high = self._clusters[i], self._problem.loosest
        if self._problem.n_trees >= k and most_clusters(self._forest, 0.0)[1] >= k:
            return
        low = max(self._problem.tightest, self._low[i][self._is_open[i]].min())
        if low > self._problem.tightest:  # It comes from the κ before, which is often close below.
            near = min(high, low * 1.2)
            fits = most_clusters(self._forest, near)[1] >= k
            low, high = (low, near) if fits else (near, high)
        low = where_clusters_fit(self._forest, k, low, high)
        self._low[i] = np.maximum(self._low[i], low)

    def _settle(self, i: int, j: int, only_if_quick: bool = False) -> None:
        if self._low[i, j] < 0:
            self._probe(i, j, 0.0)
        self._low[i, j] = max(self._low[i, j], self._problem.tightest)
        self._try_without_budget(i, j)
        prober = Prober(self._budgets[j])
        while not prober.is_done(low := self._low[i, j], self._high[i, j]):
            xi = min(prober.next_xi(low, self._high[i, j]), self._problem.loosest)
            n_outliers, outlook = self._probe(i, j, xi)
            if outlook is not None and only_if_quick:
                return
            if n_outliers is None:
                if xi == self._problem.loosest:
                    raise RuntimeError(
                        f"No partition into {self._clusters[i]} clusters exists at any ξ, though "
                        "the count of trees and vertices promised one."
                    )
                prober.hear_no(xi, outlook)
            else:
                prober.hear_yes(low, xi, self._high[i, j], n_outliers, outlook)
        self._is_open[i, j] = False

    def _try_without_budget(self, i: int, j: int) -> None:
        """Search with the vertices that have a potential free of charge, which keeps fronts short.

        That bounds ξ* from below, and where λ is generous one pass shows that the bound is met.
        """
        is_free = (self._forest.potential > 0) & (self._forest.price == 1)
        if not 0 < np.count_nonzero(is_free) <= 4 * self._budgets[j] or self._high[i, j] == 0:
            return
        forest = self._forest._replace(price=np.where(is_free, 0, self._forest.price))
        cell = self._clusters[i : i + 1], self._outliers[j : j + 1]
        relaxed = ThresholdSearch(self._problem, *cell, lambda *_: self._report(i, j), forest)
        relaxed._low[0, 0] = self._low[i, j]  # A bound below this would be of no use.
        relaxed._settle(0, 0, only_if_quick=True)
        if relaxed._is_open[0, 0]:
            self._low[i, j] = relaxed._low[0, 0]
            return
        bound = relaxed._high[0, 0]
        if bound > self._low[i, j]:
            self._low[i, j] = bound * (1 - GAP)
            self._probe(i, j, bound * (1 + GAP))

    def _probe(self, i: int, j: int, xi: float) -> tuple[int | None, Outlook | None]:
        """The fewest outliers for cell (i, j) at ξ, or None. Other cells learn from the pass."""
        self._report(i, j)
        is_covered = self._is_open & (self._budgets <= self._budgets[j])
        is_unknown = is_covered & (self._low < xi) & (xi < self._high)
        rows = {i, *np.flatnonzero(is_unknown.any(axis=1)).tolist()}
        counts = [self._clusters[row] for row in rows]
        sweep = self._sweep(xi, self._budgets[j], min(counts), max(counts))
        for row, k in zip(rows, counts, strict=True):
            fewest = sweep.fewest_outliers(k)
            fails = is_covered[row]
            if fewest is not None:
                fails = self._budgets < fewest
                achieved = expansions(sweep.shrunk.forest, sweep.partition(k), k).max()
                self._high[row, ~fails] = np.minimum(self._high[row, ~fails], achieved)
            self._low[row, fails] = np.maximum(self._low[row, fails], xi)
        return sweep.fewest_outliers(self._clusters[i]), sweep.outlook(self._clusters[i])

    def _sweep(self, xi: float, budget: int, min_k: int, max_k: int) -> Sweep:
        if not xi <= self._shrunk_for <= xi * _REACH**2:
            self._shrunk_for = xi * _REACH
            self._shrunk = shrink(self._forest, self._shrunk_for, int(self._budgets.max()))
        self._latest = Sweep(
            self._shrunk.forest, float(xi), int(budget), min_k, max_k, self._memory
        )
        return self._latest

    def _report(self, i: int, j: int) -> None:
        low, high = self._low[i, j], self._high[i, j]
        width = 1 - low / high if 0 < low < high else 1.0
        within_cell = min(0.95, -math.log10(max(width, GAP)) / 6)
        done = np.count_nonzero(~self._is_open) + within_cell
        self._progress(done / self._is_open.size, "Searching for the tightest ξ")
