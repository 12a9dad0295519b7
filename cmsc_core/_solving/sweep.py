"""One pass of the solver: at one ξ, the fewest outliers for each κ in a range."""

import math

import numpy as np

from cmsc_core._solving.effort import estimate, most_space, out_of_memory
from cmsc_core._solving.forest import Forest
from cmsc_core._solving.fronts import PAIR
from cmsc_core._solving.probing import Outlook
from cmsc_core._solving.relaxation import NO_PRUNING, Bound, MultiplierSearch, Pruning
from cmsc_core._solving.shrink import shrink
from cmsc_core._solving.tables import (
    IMPOSSIBLE,
    NO_ROW,
    OUT_OF_SPACE,
    PART,
    ROW,
    USED,
    Limits,
    Tables,
    fill,
)
from cmsc_core._solving.trace import REQUEST, trace
from cmsc_core._types import Floats, Ints

# Every pass starts in this share of the most space. One that outgrows it is worth pruning, and
# shows how much it would need.
_TRIAL_SHARE = 0.02
# A pass is refused if its trial is on course for this many times the most space.
_DOUBT = 1.2


class Memory:
    """What one pass hands on to the next. Fresh arrays cost more than filling them does."""

    def __init__(self) -> None:
        self._arrays: dict[np.dtype, np.ndarray] = {}
        self.multipliers = MultiplierSearch()
        self.gap = 0  # How far the fewest outliers last lay above their bound.
        self.power = 1.0  # The pairs of a pruned pass last grew as this power of the gap.

    def take(self, length: float, dtype: np.dtype) -> np.ndarray:
        if len(self._arrays.get(dtype, ())) < length:
            self._arrays[dtype] = np.empty(int(length), dtype)
        return self._arrays[dtype][: int(length)]


class Sweep:
    """The tables for one ξ. They answer for every κ from min_k to max_k, and λ up to the budget.

    Where the fronts are long enough to be worth pruning, each κ gets its own tables when asked.
    """

    def __init__(
        self,
        forest: Forest,
        xi: float,
        budget: int,
        min_k: int,
        max_k: int,
        memory: Memory | None = None,
    ) -> None:
        self.xi, self._budget, self._memory = float(xi), int(budget), memory or Memory()
        self.shrunk = shrink(forest, xi, budget)
        forest = self.shrunk.forest
        is_root = forest.parent < 0
        self._most = int(self.shrunk.most[is_root].sum())
        self._n_trees = int(np.count_nonzero(forest.price[is_root]))
        self._asked, self._filled = range(int(min_k), min(int(max_k), self._most) + 1), range(0)
        self._reach = 0
        self._outlooks: dict[int, Outlook] = {}
        self._fewest: dict[int, int | None] = {}
        if self._asked and not self._fill_unpruned():
            self._relaxed = forest._replace(price=np.minimum(forest.price, self._budget + 1))

    def fewest_outliers(self, n_clusters: int) -> int | None:
        """None if the budget is not enough."""
        if n_clusters in self._asked and n_clusters not in self._fewest:
            find = self._read if n_clusters in self._filled else self._fill_pruned
            self._fewest[n_clusters] = find(n_clusters)
        return self._fewest.get(n_clusters)

    def partition(self, n_clusters: int) -> Ints:
        """Labels, over the shrunk forest, of a partition with the fewest outliers."""
        if n_clusters not in self._filled:
            self._fill_pruned(n_clusters)
        forest = self.shrunk.forest
        labels = np.empty(len(forest.parent), np.int64)
        stack = np.empty(len(labels) + 1, REQUEST)
        trace(self._tables, forest, self.xi, self._whole, int(n_clusters), stack, labels)
        return labels

    def outlook(self, n_clusters: int) -> Outlook | None:
        """What the bound foresees, if one was used for this κ."""
        return self._outlooks.get(n_clusters)

    def _read(self, n_clusters: int) -> int | None:
        whole = self._tables.parts[self._whole]
        is_held = whole["low"] <= n_clusters <= whole["high"]
        row = whole["row"] + n_clusters - whole["low"] if is_held else NO_ROW
        fewest = int(self._tables.rows[row]["apart"])
        return None if fewest == IMPOSSIBLE else fewest

    def _fill_unpruned(self) -> bool:
        """False, as early as can be, if pruned passes would be quicker."""
        forest = self.shrunk.forest
        # The bound is sharp where the potentials are more than all the weight can bear.
        is_sharp = forest.potential.sum() > self.xi * forest.weight.sum()
        if is_sharp and self._memory.multipliers.is_started:
            return False
        needed = self._try(self._asked, self._budget, NO_PRUNING)
        if needed is not None and len(self._asked) > 1 and not is_sharp and _may_fit(needed):
            needed = self._try(self._asked, self._budget, NO_PRUNING, is_trial=False)
        return needed is None

    def _fill_pruned(self, n_clusters: int) -> int | None:
        k, memory = int(n_clusters), self._memory
        bound = memory.multipliers.best_bound(self._relaxed, self.xi, k, self._budget)
        least = math.ceil(max(0, bound.fewest_outliers(k)))
        if least:
            step = 1 / (bound.multipliers[0] * self._relaxed.weight.sum())
            self._outlooks[k] = Outlook(least + memory.gap, step)
        if least > self._budget:
            return None
        if self._reach:
            # The bound lets many κ through that fail, and neighbours can share a pass.
            first, last = (
                max(k - self._reach, self._asked[0]),
                min(k + self._reach, self._asked[-1]),
            )
            self._fill_within(bound, range(first, last + 1), self._budget, has_fitted=False)
            fewest = self._read(k)
        else:
            fewest = self._fill_in_steps(bound, k, least)
        if fewest is None:
            self._reach = 4 * self._reach + 1
        return fewest

    def _fill_in_steps(self, bound: Bound, k: int, least: int) -> int | None:
        """The nearer the budget is to the bound, the more is pruned, so it is raised in steps."""
        memory, most_gap = self._memory, self._budget - least
        gap = min(memory.gap, most_gap)
        earlier: tuple[int, float] | None = None
        while True:
            self._fill_within(bound, range(k, k + 1), least + gap, has_fitted=0 < gap <= memory.gap)
            if (fewest := self._read(k)) is not None:
                memory.gap = fewest - least
                return fewest
            memory.gap, used = max(memory.gap, gap), float(self._tables.used[0]["pairs"])
            if gap == most_gap:
                return None
            if earlier is not None:
                memory.power = math.log(used / earlier[1], (gap + 1) / (earlier[0] + 1))
            earlier, gap = (gap, used), min(2 * gap + 1, most_gap)
            needed = np.array([0, used * ((gap + 1) / (earlier[0] + 1)) ** min(memory.power, 2)])
            if not _may_fit(needed):
                raise out_of_memory(self._limits(self._filled, self._budget), needed)

    def _fill_within(self, bound: Bound, counts: range, budget: int, has_fitted: bool) -> None:
        """A pass like one that has fitted needs no trial."""
        pruning = bound.pruning(min(counts[0], counts[-1], key=bound.fewest_outliers), budget)
        needed = self._try(counts, budget, pruning, is_trial=not has_fitted)
        if needed is not None and not has_fitted and _may_fit(needed):
            needed = self._try(counts, budget, pruning, is_trial=False)
        if needed is not None:
            raise out_of_memory(self._limits(counts, self._budget), needed)

    def _try(
        self, counts: range, budget: int, pruning: Pruning, is_trial: bool = True
    ) -> Floats | None:
        """Fill the tables or, if the space runs out, say how many rows and pairs they need."""
        forest, _, most, headroom = self.shrunk
        n, limits = len(most), self._limits(counts, budget)
        expected = estimate(self.shrunk, limits)
        space = most_space()
        if is_trial:  # Pages that are never written cost nothing, so the space is generous.
            space = np.minimum(_TRIAL_SHARE * space, (8 * expected.rows[0], 8 * expected.pairs[0]))
        self._tables = Tables(
            self._memory.take(2 * n + 1, PART),
            self._memory.take(space[0] + 2, ROW),
            self._memory.take(space[1] + 4 * (budget + 2), PAIR),
            np.empty(1, USED),
            np.empty((2, budget + 1)),
        )
        stack = np.empty(n, np.int64)
        self._whole = fill(self._tables, forest, most, headroom, limits, pruning, stack)
        if self._whole == OUT_OF_SPACE:
            self._filled = range(0)
            return expected.projected(self._tables)
        self._filled = counts
        return None

    def _limits(self, counts: range, budget: int) -> Limits:
        return Limits(self.xi, budget, counts[-1], self._most - counts[0], self._n_trees)


def _may_fit(needed: Floats) -> bool:
    return bool((needed <= _DOUBT * most_space()).all())
