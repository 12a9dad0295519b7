"""What a pass of the solver will take, and the refusal of one that would take too much."""

from typing import NamedTuple

import numpy as np

from cmsc_core._errors import TooLargeError
from cmsc_core._kernels import elementwise, expect_steps, kernel
from cmsc_core._solving.forest import Forest
from cmsc_core._solving.fronts import PAIR
from cmsc_core._solving.shrink import Shrunk
from cmsc_core._solving.tables import MERGED, ROW, Limits, Tables
from cmsc_core._types import Floats, Ints

MAX_STEPS = 2e10
MAX_ROWS, MAX_PAIRS = 60_000_000, 100_000_000
# So many sums of two slacks, done by vector instructions, count as one step.
_SUMS_PER_STEP = 100


class Estimate(NamedTuple):
    """Generous counts of the space in use once each vertex is done, the first being done last."""

    rows: Floats
    pairs: Floats

    def projected(self, tables: Tables) -> Floats:
        """The rows and pairs of a whole pass, judging by one that ran out of space.

        These counts know nothing of pruning, and the growth so far knows nothing of the budget,
        so the lower of the two forecasts is taken.
        """
        used, n = tables.used[0], len(self.rows)
        parts = tables.parts[: used["parts"]]
        reached = parts["vertex"][1:][parts["vertex"][1:] != MERGED].min(initial=n - 1)
        sizes = np.cumsum(parts["size"])
        power = np.clip(np.log2(sizes[-1] / sizes[len(sizes) // 2]), 1, 2)
        growth = np.minimum(
            (n / (n - reached)) ** power, [each[0] / each[reached] for each in self]
        )
        return growth * (used["rows"], used["pairs"])


def estimate(shrunk: Shrunk, limits: Limits) -> Estimate:
    """Refuses a pass of too many steps."""
    steps, rows, pairs = _estimate(shrunk.forest, shrunk.most, limits)
    if steps > MAX_STEPS:
        raise _too_large(limits, f"about {steps:.1g} steps a pass", f"{MAX_STEPS:.1g}")
    expect_steps(10 * steps)  # A search makes many passes.
    return Estimate(rows, pairs)


def most_space() -> Floats:
    return np.array([MAX_ROWS, MAX_PAIRS], np.float64)


def out_of_memory(limits: Limits, needed: Floats) -> TooLargeError:
    """``needed`` holds rows and pairs."""
    limit = most_space() @ (ROW.itemsize, PAIR.itemsize) / 1e9
    times = max(1.1, (needed / most_space()).max())
    return _too_large(limits, f"about {times * limit:,.1f} GB of memory", f"{limit:.1f} GB")


def _too_large(limits: Limits, need: str, limit: str) -> TooLargeError:
    return TooLargeError(
        f"An exact answer for up to {limits.max_k:,} clusters and {limits.budget:,} outliers needs "
        f"{need}, and the limit is {limit}. Lower the clusters κ, the outliers allowed λ or, when "
        "asking for the most clusters, the expansion ξ."
    )


@elementwise
@kernel
def _estimate(forest: Forest, most: Ints, limits: Limits) -> tuple[float, Floats, Floats]:
    beyond_one_a_tree = limits.max_k - limits.n_trees + 2 * limits.budget
    band = max(1, min(limits.spare + 2, limits.max_k + 1, beyond_one_a_tree + 2))
    n = len(most)
    # One more place, at index -1, gathers the roots.
    gathered_most, removable = np.zeros(n + 1, np.int64), np.zeros(n + 1, np.int64)
    steps, n_rows, n_pairs = 0.0, np.zeros(n + 1), np.zeros(n + 1)
    for u in range(n - 1, -1, -1):
        parent = forest.parent[u]
        if not most[u] and parent >= 0:
            removable[u] += min(forest.price[u], 1)
        rows, sibling_rows = min(most[u] + 1, band), min(gathered_most[parent] + 1, band)
        front = min(removable[u], limits.budget) + 1 if parent >= 0 else 0
        sibling_front = min(removable[parent], limits.budget) + 1
        steps += rows * sibling_rows * (1 + front * sibling_front / _SUMS_PER_STEP)
        n_rows[u] = n_rows[u + 1] + 2 * rows
        n_pairs[u] = n_pairs[u + 1] + 2 * rows * (front + 2)
        gathered_most[parent] += most[u]
        removable[parent] += removable[u]
    return steps, n_rows[:n], n_pairs[:n]
