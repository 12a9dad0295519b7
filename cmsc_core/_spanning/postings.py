"""Distances between sparse rows, by way of each column's *posting*: the points that use it.

A row's *size* is its distance from the origin, squared under the Euclidean metric. Two rows are as
far apart as their sizes added, less their *overlap*, to which only shared columns contribute.
"""

from typing import Any, NamedTuple

import numpy as np

from cmsc_core._kernels import for_kernel, inline, kernel, lean_kernel, plain_form
from cmsc_core._spanning.keys import levels_of_sums, settled_levels
from cmsc_core._spanning.traversal import SQUARES
from cmsc_core._types import Floats, Ints


class SparseRows(NamedTuple):
    """Row r has ``values[starts[r] : starts[r + 1]]``, in ascending columns."""

    starts: Ints
    columns: Ints
    values: Floats
    sizes: Floats
    longest: int  # The most values in one row.
    is_squared: bool
    scale: float  # As in `Index`.


class Postings(NamedTuple):
    """``columns[c]`` is used by ``points[starts[c] : starts[c + 1]]``."""

    columns: Ints  # Only those in use, ascending, and then one beyond all.
    starts: Ints
    points: Ints
    values: Floats


def sparse_rows(matrix: Any, summand: int, scale: float) -> SparseRows:
    lengths, values = np.diff(matrix.indptr), for_kernel(matrix.data, np.float64)
    with np.errstate(under="ignore"):
        parts = np.square(values) if summand == SQUARES else np.abs(values)
    return SparseRows(
        for_kernel(matrix.indptr, np.int64),
        for_kernel(matrix.indices, np.int64),
        values,
        np.bincount(np.arange(len(lengths)).repeat(lengths), parts, len(lengths)).astype(float),
        int(lengths.max(initial=0)),
        summand == SQUARES,
        scale,
    )


def postings_of(rows: SparseRows, longest: int | None = None) -> Postings:
    """A posting longer than ``longest`` keeps the points with the largest values."""
    if longest is None:
        order = np.argsort(rows.columns, kind="stable")
    else:
        order = np.lexsort((-np.abs(rows.values), rows.columns))
        ranked = rows.columns[order]
        order = np.delete(order, longest + np.flatnonzero(ranked[longest:] == ranked[:-longest]))
    columns, starts = np.unique(rows.columns[order], return_index=True)
    points = np.arange(len(rows.sizes), dtype=np.int32).repeat(np.diff(rows.starts))
    return Postings(
        np.append(columns, np.iinfo(np.int64).max),
        np.append(starts, len(order)),
        points[order],
        rows.values[order],
    )


def levels_to_all(queries: SparseRows, points: SparseRows, postings: Postings, rows: Ints) -> Ints:
    """From each of some rows of the queries to every point."""
    overlaps = np.zeros((len(rows), len(points.sizes)))
    _add_overlaps(queries, for_kernel(rows, np.int64), postings, overlaps)
    return settled_levels(
        queries.sizes[rows, None] + points.sizes,
        overlaps,
        queries.longest + points.longest,
        lambda sums: levels_of_sums(sums, points.is_squared, points.scale),
        lambda at, others: levels_between(queries, points, rows[at], others),
    )


def levels_between(queries: SparseRows, points: SparseRows, rows: Ints, others: Ints) -> Ints:
    """From each row of the queries to one point, by subtraction."""
    sums = np.empty(len(rows))
    _sum_gaps(queries, points, for_kernel(rows, np.int64), for_kernel(others, np.int64), sums)
    return levels_of_sums(sums, points.is_squared, points.scale)


@lean_kernel
def _add_overlaps(queries: SparseRows, rows: Ints, postings: Postings, overlaps: Floats) -> None:
    for at in range(len(rows)):
        for entry in range(queries.starts[rows[at]], queries.starts[rows[at] + 1]):
            start, stop = _posting(postings, queries.columns[entry])
            for other in range(np.uint64(start), np.uint64(stop)):
                overlaps[at, np.uint32(postings.points[other])] += _overlap(
                    queries, queries.values[entry], postings.values[other]
                )


@plain_form(_add_overlaps)
def _add_overlaps_plainly(
    queries: SparseRows, rows: Ints, postings: Postings, overlaps: Floats
) -> None:
    for at, row in enumerate(rows):
        entries = slice(queries.starts[row], queries.starts[row + 1])
        slots = np.searchsorted(postings.columns, queries.columns[entries])
        starts = postings.starts[slots]
        is_used = postings.columns[slots] == queries.columns[entries]
        lengths = postings.starts[slots + is_used] - starts
        others = np.arange(lengths.sum()) + (starts + lengths - lengths.cumsum()).repeat(lengths)
        a, b = queries.values[entries].repeat(lengths), postings.values[others]
        parts = _overlap(queries, a, b)
        overlaps[at] += np.bincount(postings.points[others], parts, overlaps.shape[1])


@inline
def _posting(postings: Postings, column: int) -> tuple[int, int]:
    low, high = 0, len(postings.columns) - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if postings.columns[middle] < column else (low, middle)
    return postings.starts[low], postings.starts[low + (postings.columns[low] == column)]


@inline
def _overlap(rows: SparseRows, a: Any, b: Any) -> Any:
    return 2 * a * b if rows.is_squared else abs(a) + abs(b) - abs(a - b)


@lean_kernel
def _sum_gaps(
    queries: SparseRows, points: SparseRows, rows: Ints, others: Ints, sums: Floats
) -> None:
    for at in range(len(rows)):
        a, a_stop = queries.starts[rows[at]], queries.starts[rows[at] + 1]
        b, b_stop = points.starts[others[at]], points.starts[others[at] + 1]
        total = 0.0
        while a < a_stop or b < b_stop:
            takes_a = b == b_stop or (a < a_stop and queries.columns[a] <= points.columns[b])
            takes_b = a == a_stop or (b < b_stop and points.columns[b] <= queries.columns[a])
            gap = (queries.values[a] if takes_a else 0.0) - (points.values[b] if takes_b else 0.0)
            total += gap * gap if points.is_squared else abs(gap)
            a, b = a + takes_a, b + takes_b
        sums[at] = total


@kernel
def likely_nearest(
    rows: SparseRows, postings: Postings, smallest: Ints, first: int, found: Ints
) -> None:
    """Fill each row of ``found``, for the points from ``first`` on, by what the postings show.

    The smallest points are always considered: they are the nearest of those that share nothing.
    """
    n = len(rows.sizes)
    overlaps, met_by, met = np.zeros(n), np.full(n, -1, np.int32), np.empty(n + 1, np.int32)
    for point in range(first, first + len(found)):
        met_by[point], n_met = point, 0
        for other in smallest:
            n_met = _meet(point, other, met_by, met, n_met)
        for entry in range(rows.starts[point], rows.starts[point + 1]):
            start, stop = _posting(postings, rows.columns[entry])
            for at in range(np.uint64(start), np.uint64(stop)):
                other = np.uint32(postings.points[at])
                overlaps[other] += _overlap(rows, rows.values[entry], postings.values[at])
                n_met = _meet(point, other, met_by, met, n_met)
        _keep_nearest(rows, point, met[:n_met], overlaps, found[point - first])
        overlaps[point] = 0


@inline
def _meet(point: int, other: Any, met_by: Ints, met: Ints, n_met: int) -> int:
    met[n_met] = other
    is_new = met_by[other] != point
    met_by[other] = point
    return n_met + is_new


@kernel
def _keep_nearest(rows: SparseRows, point: int, met: Ints, overlaps: Floats, found: Ints) -> None:
    """Also clear the overlaps. Single precision lets ties be ties in any units."""
    nearest = np.full(len(found), np.inf, np.float32)
    zoom = rows.scale if rows.is_squared else rows.scale**0.5
    for other in met:
        gap = np.float32((rows.sizes[point] + rows.sizes[other] - overlaps[other]) * zoom)
        place = len(found) - 1
        overlaps[other] = 0
        if gap < nearest[place]:
            while place and gap < nearest[place - 1]:
                nearest[place], found[place] = nearest[place - 1], found[place - 1]
                place -= 1
            nearest[place], found[place] = gap, other
