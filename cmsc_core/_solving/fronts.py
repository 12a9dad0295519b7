"""Fronts: lists of (outliers, slack) pairs in which both rise, so that no pair beats another.

All fronts lie in one array of pairs. A front under construction is the array's last run in use,
``pairs[start:stop]``, and the space after it serves as scratch.
"""

from typing import Any

import numpy as np

from cmsc_core._kernels import inline, lean_kernel
from cmsc_core._types import Floats

PAIR = np.dtype([("outliers", np.int64), ("slack", np.float64)])

# Arrays of records, and single records, whose fields numba reads as attributes.
Records = Any
Record = Any

# Pairs whose outlier counts are this close are worth spreading out for vector instructions.
_DENSE_GAP = 8
_WORTH_SHARING = 6
_ROUNDING = 2e-15


@lean_kernel
def last_within(pairs: Records, start: int, stop: int, outliers: int) -> int:
    """The last pair with at most so many outliers, or ``start - 1``."""
    while start < stop:
        middle = (start + stop) // 2
        if pairs[middle].outliers <= outliers:
            start = middle + 1
        else:
            stop = middle
    return start - 1


@lean_kernel
def first_reaching(pairs: Records, start: int, stop: int, shift: float, slack: float) -> int:
    """The first pair that has at least this slack once shifted, or ``stop``."""
    while start < stop:
        middle = (start + stop) // 2
        if pairs[middle].slack + shift >= slack:
            stop = middle
        else:
            start = middle + 1
    return start


@lean_kernel
def append(pairs: Records, start: int, stop: int, outliers: int, slack: float) -> int:
    """Extend a front by a pair with no fewer outliers than its last, unless it is beaten."""
    if stop > start:
        if slack <= pairs[stop - 1].slack:
            return stop
        if outliers == pairs[stop - 1].outliers:
            stop -= 1
    pairs[stop].outliers, pairs[stop].slack = outliers, slack
    return stop + 1


@lean_kernel
def add_sums(
    pairs: Records, row: Record, free: int, a: Record, b: Record, budget: int, dense: Floats
) -> None:
    """Unite a row's front with all sums of a pair of row a and a pair of row b.

    The row shares a long front for as long as it can, and has its own at ``free`` after that.
    """
    if a.stop - a.start > b.stop - b.start:
        a, b = b, a
    low = pairs[a.start].outliers + pairs[b.start].outliers
    high = min(budget, pairs[a.stop - 1].outliers + pairs[b.stop - 1].outliers)
    if low > high:
        return
    n_short, n_long = a.stop - a.start, b.stop - b.start
    if n_short > 2 and n_short * n_long > 32 + high - low:
        _stop_sharing(pairs, row, free)
        if _is_concave(pairs, a) and _is_concave(pairs, b):
            end = _concave_sums(pairs, row.stop, a, b, high - low)
        else:
            end = _dense_sums(pairs, row.stop, a, b, low, high, dense)
        row.stop = _unite(pairs, free, row.stop, row.stop, end, 0, 0.0, end)
        return
    for i in range(a.start, a.stop):
        outliers, slack = pairs[i].outliers, (pairs[i].slack + a.shift) + b.shift
        end = last_within(pairs, b.start, b.stop, budget - outliers) + 1
        if row.start == row.stop and outliers == 0 and end - b.start >= _WORTH_SHARING:
            row.start, row.stop, row.shift = b.start, end, slack
        elif not _beats(pairs, row, b.start, end, outliers, slack):
            _stop_sharing(pairs, row, free)
            row.stop = _unite(pairs, free, row.stop, b.start, end, outliers, slack, row.stop)


@inline
def _beats(
    pairs: Records, row: Record, other: int, other_stop: int, more_outliers: int, more_slack: float
) -> bool:
    """Whether a shifted other front would add nothing to a row's."""
    own = row.start - 1
    for index in range(other, other_stop):
        outliers = pairs[index].outliers + more_outliers
        while own + 1 < row.stop and pairs[own + 1].outliers <= outliers:
            own += 1
        if own < row.start or pairs[own].slack + row.shift < pairs[index].slack + more_slack:
            return False
    return True


@inline
def _stop_sharing(pairs: Records, row: Record, free: int) -> None:
    if row.start != free:
        stop = free
        for index in range(row.start, row.stop):
            stop = append(pairs, free, stop, pairs[index].outliers, pairs[index].slack + row.shift)
        row.shift, row.start, row.stop = 0.0, free, stop


@lean_kernel
def _unite(
    pairs: Records,
    start: int,
    stop: int,
    other: int,
    other_stop: int,
    more_outliers: int,
    more_slack: float,
    free: int,
) -> int:
    """Unite the front being built with a shifted other one. Space from ``free`` on is scratch."""
    own, end = start, free
    while own < stop or other < other_stop:
        if other == other_stop or (
            own < stop and pairs[own].outliers <= pairs[other].outliers + more_outliers
        ):
            end = append(pairs, free, end, pairs[own].outliers, pairs[own].slack)
            own += 1
        else:
            pair = pairs[other]
            end = append(pairs, free, end, pair.outliers + more_outliers, pair.slack + more_slack)
            other += 1
    for index in range(end - free if free != start else 0):
        source, target = pairs[free + index], pairs[start + index]
        target.outliers, target.slack = source.outliers, source.slack
    return start + end - free


@lean_kernel
def _is_concave(pairs: Records, row: Record) -> bool:
    """Whether each further outlier, one at a time, gains no more than the last, up to rounding."""
    if pairs[row.stop - 1].outliers - pairs[row.start].outliers != row.stop - 1 - row.start:
        return False
    for index in range(row.start + 1, row.stop - 1):
        before, here, after = pairs[index - 1].slack, pairs[index].slack, pairs[index + 1].slack
        if (after - here) - (here - before) > _ROUNDING * abs(here):
            return False
    return True


@lean_kernel
def _concave_sums(pairs: Records, start: int, a: Record, b: Record, n_steps: int) -> int:
    """Write the front of sums at ``start``, giving each outlier to the side that gains more."""
    i, j, stop = a.start, b.start, start
    for _ in range(n_steps + 1):
        slack = (pairs[i].slack + a.shift) + (pairs[j].slack + b.shift)
        stop = append(pairs, start, stop, pairs[i].outliers + pairs[j].outliers, slack)
        gain_a = pairs[i + 1].slack - pairs[i].slack if i + 1 < a.stop else -np.inf
        gain_b = pairs[j + 1].slack - pairs[j].slack if j + 1 < b.stop else -np.inf
        i, j = (i + 1, j) if gain_a >= gain_b else (i, j + 1)
    return stop


@lean_kernel
def _dense_sums(
    pairs: Records, start: int, a: Record, b: Record, low: int, high: int, dense: Floats
) -> int:
    """Write the front of sums at ``start``, by way of the best slack for each outlier count."""
    best, spread = dense[0], dense[1]
    for outliers in range(low, high + 1):
        best[outliers] = -np.inf
    j = b.start
    while j < b.stop:
        base, width = pairs[j].outliers, 0
        while j < b.stop and pairs[j].outliers - base < width + _DENSE_GAP:
            for skipped in range(width, pairs[j].outliers - base):
                spread[skipped] = -np.inf
            width = pairs[j].outliers - base + 1
            spread[width - 1] = pairs[j].slack + b.shift
            j += 1
        for i in range(a.start, a.stop):
            first = base + pairs[i].outliers
            if first > high:
                break
            _raise_to(best[first : min(first + width, high + 1)], spread, pairs[i].slack + a.shift)
    stop = start
    for outliers in range(low, high + 1):
        stop = append(pairs, start, stop, outliers, best[outliers])
    return stop


@lean_kernel
def _raise_to(best: Floats, values: Floats, shift: float) -> None:
    for index in range(len(best)):
        candidate = values[index] + shift
        best[index] = candidate if candidate > best[index] else best[index]
