"""Searches that scan whole rows of the matrix of levels, for data that no tree can index."""

from collections.abc import Callable

import numpy as np

from cmsc_core._kernels import in_chunks
from cmsc_core._spanning.boruvka import Exits
from cmsc_core._spanning.keys import NO_EDGE
from cmsc_core._spanning.space import JOINING, LISTING
from cmsc_core._types import Ints, Progress, no_progress

BLOCK_ENTRIES = 1 << 18
PAIRS_PER_STEP = 5  # What NumPy scans, in all the rounds, while Python takes one step of a kernel.

# A new array with a row for each of the given queries, and in it the level of every point.
LevelsFrom = Callable[[Ints], Ints]


def smallest_columns(keys: Ints, k: int) -> Ints:
    return np.sort(np.partition(keys, k - 1, axis=1)[:, :k], axis=1)


def scan_for_nearest(
    levels_from: LevelsFrom, queries: Ints, n_points: int, k: int, progress: Progress = no_progress
) -> Ints:
    """The k smallest keys of each query."""
    nearest, points = np.empty((len(queries), k), np.int64), np.arange(n_points)

    def work(start: int, stop: int) -> None:
        nearest[start:stop] = smallest_columns(levels_from(queries[start:stop]) | points, k)

    in_chunks(work, len(queries), BLOCK_ENTRIES // n_points + 1, progress, LISTING)
    return nearest


def scan_for_exits(
    levels_from: LevelsFrom, exits: Exits, points: Ints, progress: Progress = no_progress
) -> None:
    """The search that `boruvka.spanning_tree` asks for."""

    def work(start: int, stop: int) -> None:
        rows = points[start:stop]
        levels = levels_from(rows)
        reach = np.maximum(np.maximum(levels, exits.core), exits.core[rows, None])
        reach[exits.component[rows, None] == exits.component] = NO_EDGE
        best = exits.floor[rows] = exits.reach[rows] = reach.min(axis=1)
        levels[reach != best[:, None]] = NO_EDGE
        exits.key[rows] = levels.min(axis=1) | levels.argmin(axis=1)

    in_chunks(work, len(points), BLOCK_ENTRIES // len(exits.core) + 1, progress, JOINING)
