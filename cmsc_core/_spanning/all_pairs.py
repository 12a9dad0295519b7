"""The searches of `traversal` in NumPy, for small data on a first start. They try every pair."""

from functools import partial

import numpy as np

from cmsc_core._kernels import plain_form
from cmsc_core._spanning.boruvka import Exits
from cmsc_core._spanning.keys import levels_of_sums, neighbours_of, settled_levels
from cmsc_core._spanning.scanning import BLOCK_ENTRIES, scan_for_exits, scan_for_nearest
from cmsc_core._spanning.space import Neighbours
from cmsc_core._spanning.traversal import (
    ABSOLUTES,
    SQUARES,
    Index,
    Packet,
    Summary,
    find_exits,
    find_nearest,
    measure,
)
from cmsc_core._types import Floats, Ints

_FEW_COLUMNS = 8


@plain_form(find_nearest)
def _find_nearest(index: Index, packet: Packet, queries: Floats, _: int, out: Neighbours) -> None:
    points, k = index.tree.points, len(packet.found)
    levels_from = partial(_levels_from, index, queries, points)
    keys = scan_for_nearest(levels_from, np.arange(len(queries)), len(points), k)
    out.indices[:], out.distances[:] = neighbours_of(keys[:, k - out.indices.shape[1] :])


@plain_form(find_exits)
def _find_exits(index: Index, _: Packet, __: Summary, exits: Exits, points: Ints) -> None:
    scan_for_exits(
        partial(_levels_from, index, index.tree.points, index.tree.points), exits, points
    )


@plain_form(measure)
def _measure(index: Index, _: Packet, queries: Floats, points: Ints, keys: Ints) -> None:
    rows = np.arange(len(queries))
    keys[:] = _levels_from(index, queries, index.tree.points[points], rows) | points


def _levels_from(index: Index, queries: Floats, points: Floats, rows: Ints) -> Ints:
    queries, n_columns = queries[rows], points.shape[1]
    to_levels = partial(levels_of_sums, are_squares=index.summand == SQUARES, scale=index.scale)
    with np.errstate(all="ignore"):
        if index.summand != SQUARES or n_columns <= _FEW_COLUMNS:
            sums = np.zeros((len(queries), len(points)))
            for own, others in zip(queries.T, np.ascontiguousarray(points.T), strict=True):
                sums += _summands(index, own[:, None] - others)
            return to_levels(sums)

        def subtracted(at: Ints, others: Ints) -> Ints:
            blocks = np.array_split(np.arange(len(at)), len(at) * n_columns // BLOCK_ENTRIES + 1)
            gaps = (queries[at[block]] - points[others[block]] for block in blocks)
            # Unlike a sum, cumsum adds from left to right, as the kernels do.
            sums = [_summands(index, each).cumsum(axis=1)[:, -1].copy() for each in gaps]
            return to_levels(np.concatenate(sums))

        a, b = queries - queries[0], points - queries[0]
        sizes = np.einsum("ij,ij->i", a, a)[:, None] + np.einsum("ij,ij->i", b, b)
        return settled_levels(sizes, 2 * a @ b.T, 2 * n_columns, to_levels, subtracted)


def _summands(index: Index, gaps: Floats) -> Floats:
    if index.summand == ABSOLUTES:
        return np.abs(gaps, out=gaps)
    np.square(gaps, out=gaps)
    return gaps if index.summand == SQUARES else np.minimum(gaps, 1, out=gaps)
