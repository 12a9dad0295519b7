"""One pass of the solver: at one ξ, the fewest outliers for each κ in a range."""

import numpy as np

from cmsc_core._errors import TooLargeError
from cmsc_core._kernels import kernel
from cmsc_core._solving.forest import Forest
from cmsc_core._solving.fronts import PAIR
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
from cmsc_core._types import Ints

MAX_STEPS = 2e10
MAX_PAIRS = 100_000_000
MAX_ROWS = 60_000_000
# So many sums of two slacks, done by vector instructions, count as one step.
_SUMS_PER_STEP = 100


class Memory:
    """Arrays that one pass hands on to the next, since fresh memory costs more than filling it."""

    def __init__(self) -> None:
        self._arrays: dict[np.dtype, np.ndarray] = {}

    def take(self, length: float, dtype: np.dtype) -> np.ndarray:
        if len(self._arrays.get(dtype, ())) < length:
            self._arrays[dtype] = np.empty(int(length), dtype)
        return self._arrays[dtype]


class Sweep:
    """The tables for one ξ. They answer for every κ from min_k to max_k, and λ up to the budget."""

    def __init__(
        self,
        forest: Forest,
        xi: float,
        budget: int,
        min_k: int,
        max_k: int,
        memory: Memory | None = None,
    ) -> None:
        self.xi = xi
        self.shrunk = shrink(forest, xi, budget)
        is_root = self.shrunk.forest.parent < 0
        most = int(self.shrunk.most[is_root].sum())
        n_trees = int(np.count_nonzero(self.shrunk.forest.price[is_root]))
        self._asked = range(min_k, min(max_k, most) + 1)
        if self._asked:
            limits = Limits(float(xi), int(budget), self._asked[-1], most - int(min_k), n_trees)
            self._tables, self._whole = self._fill(limits, memory or Memory())

    def fewest_outliers(self, n_clusters: int) -> int | None:
        """None if the budget is not enough."""
        if n_clusters not in self._asked:
            return None
        whole = self._tables.parts[self._whole]
        is_held = whole["low"] <= n_clusters <= whole["high"]
        row = whole["row"] + n_clusters - whole["low"] if is_held else NO_ROW
        fewest = int(self._tables.rows[row]["apart"])
        return None if fewest == IMPOSSIBLE else fewest

    def partition(self, n_clusters: int) -> Ints:
        """Labels, over the shrunk forest, of a partition with the fewest outliers."""
        forest = self.shrunk.forest
        labels = np.empty(len(forest.parent), np.int64)
        stack = np.empty(len(labels) + 1, REQUEST)
        trace(self._tables, forest, self.xi, self._whole, int(n_clusters), stack, labels)
        return labels

    def _fill(self, limits: Limits, memory: Memory) -> tuple[Tables, int]:
        forest, _, most, headroom = self.shrunk
        n = len(forest.parent)
        steps, n_rows, n_pairs = _estimate(forest, most, limits)
        if steps > MAX_STEPS:
            raise _too_large(limits, f"about {steps:.1g} steps a pass", f"{MAX_STEPS:.1g}")
        # Pages that are never written cost nothing, so the space is generous.
        n_rows, n_pairs = min(4 * n_rows, MAX_ROWS), min(4 * n_pairs, MAX_PAIRS)
        while True:
            tables = Tables(
                memory.take(2 * n + 1, PART),
                memory.take(n_rows + 2, ROW),
                memory.take(n_pairs + 4 * (limits.budget + 2), PAIR),
                np.empty(1, USED),
                np.empty((2, limits.budget + 1)),
            )
            whole = fill(tables, forest, most, headroom, limits, np.empty(n, np.int64))
            if whole != OUT_OF_SPACE:
                return tables, whole
            if n_rows == MAX_ROWS and n_pairs == MAX_PAIRS:
                size = (tables.rows.nbytes + tables.pairs.nbytes) / 1e9
                raise _too_large(limits, "more memory for its tables", f"{size:.0f} GB")
            n_rows, n_pairs = min(8 * n_rows, MAX_ROWS), min(8 * n_pairs, MAX_PAIRS)


def _too_large(limits: Limits, need: str, limit: str) -> TooLargeError:
    return TooLargeError(
        f"An exact answer for up to {limits.max_k:,} clusters and {limits.budget:,} outliers needs "
        f"{need}, and the limit is {limit}. Lower the clusters κ, the outliers allowed λ or, when "
        "asking for the most clusters, the expansion ξ."
    )


@kernel
def _estimate(forest: Forest, most: Ints, limits: Limits) -> tuple[float, float, float]:
    """Rough counts of the steps, rows and pairs that filling the tables will take."""
    beyond_one_a_tree = limits.max_k - limits.n_trees + 2 * limits.budget
    band = max(1, min(limits.spare + 2, limits.max_k + 1, beyond_one_a_tree + 2))
    n = len(most)
    # One more place, at index -1, gathers the roots.
    gathered_most, removable = np.zeros(n + 1, np.int64), np.zeros(n + 1, np.int64)
    steps, n_rows, n_pairs = 0.0, 0.0, 0.0
    for u in range(n - 1, -1, -1):
        parent = forest.parent[u]
        if not most[u] and parent >= 0:
            removable[u] += min(forest.price[u], 1)
        rows, sibling_rows = min(most[u] + 1, band), min(gathered_most[parent] + 1, band)
        front = min(removable[u], limits.budget) + 1 if parent >= 0 else 0
        sibling_front = min(removable[parent], limits.budget) + 1
        steps += rows * sibling_rows * (1 + front * sibling_front / _SUMS_PER_STEP)
        n_rows += 2 * rows
        n_pairs += 2 * rows * (front + 2)
        gathered_most[parent] += most[u]
        removable[parent] += removable[u]
    return steps, n_rows, n_pairs
