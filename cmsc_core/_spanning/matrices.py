"""The spaces of precomputed distances, dense and sparse."""

from collections.abc import Iterable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from cmsc_core._errors import InputError
from cmsc_core._spanning.boruvka import spanning_tree
from cmsc_core._spanning.checks import (
    check_columns,
    check_shape,
    is_sparse,
    real_numbers,
)
from cmsc_core._spanning.graphs import spanning_edges
from cmsc_core._spanning.keys import (
    NO_EDGE,
    WIDEST_RATIO,
    check_count,
    check_ratio,
    distances_of,
    levels_of,
    neighbours_of,
)
from cmsc_core._spanning.refinement import content_ranks, matrix_ranks
from cmsc_core._spanning.scanning import (
    BLOCK_ENTRIES,
    scan_for_exits,
    scan_for_nearest,
    smallest_columns,
)
from cmsc_core._spanning.space import JOINING, LISTING, NO_POINT, Neighbours, Space, SpanningForest
from cmsc_core._types import Floats, Ints, Progress, no_progress

_ROUNDING = 1e-4  # Of the largest distance: what single precision may have done to a matrix.


class _Entries(NamedTuple):
    row: Ints
    column: Ints
    distance: Floats


class _MatrixSpace(Space):
    def nearest(self, data: Any, k: int = 1) -> Neighbours:
        k = min(k, self.n_points)
        if is_sparse(data):
            row, column, distance = _stored_entries(data)
            check_columns(data.shape[1], len(self.point_of_row))
            point = self.point_of_row[column]
            keys = self._levels_of_new(distance) | point
            return neighbours_of(_smallest_entries(data.shape[0], row, keys, k))
        table = _distance_table(data)
        check_columns(table.shape[1], len(self.point_of_row))
        _, some_row = np.unique(self.point_of_row, return_index=True)
        keys = self._levels_of_new(table[:, some_row]) | np.arange(self.n_points)
        return neighbours_of(smallest_columns(keys, k))

    def _levels_of_new(self, distances: Floats) -> Ints:
        with np.errstate(over="ignore"):
            scaled = np.minimum(_without_negatives(distances) / self.unit, WIDEST_RATIO)
        return levels_of(np.where(distances < np.inf, scaled, np.inf))


class DenseSpace(_MatrixSpace):
    def __init__(self, data: Any) -> None:
        matrix = _checked_matrix(_distance_table(data))
        kept, twin = np.unique(_first_equal(matrix), return_inverse=True)
        if len(kept) < len(matrix):
            matrix = matrix[np.ix_(kept, kept)]
        unit = _unit_of(matrix)
        matrix /= unit
        levels = levels_of(matrix)
        del matrix
        np.fill_diagonal(levels, NO_EDGE)
        ranks = matrix_ranks(levels)
        super().__init__(ranks[twin], unit)
        order = np.argsort(ranks)
        self._levels = levels[np.ix_(order, order)]

    def distances_to(self, points: Ints, start: int, stop: int) -> Floats:
        levels = self._levels[start:stop, points]
        levels[levels == NO_EDGE] = 0
        return distances_of(levels)

    def neighbours(self, k: int, progress: Progress = no_progress) -> Neighbours:
        n = self.n_points
        return neighbours_of(
            scan_for_nearest(self._levels.__getitem__, np.arange(n), n, min(k, n - 1), progress)
        )

    def spanning_forest(
        self, neighbours: Neighbours, core: Floats | None = None, progress: Progress = no_progress
    ) -> SpanningForest:
        """Infinite edges come last, so dropping them from the tree leaves the least forest."""
        itself = np.arange(self.n_points)[:, None]
        indices = np.where(neighbours.indices == NO_POINT, itself, neighbours.indices)
        search = partial(scan_for_exits, self._levels.__getitem__)
        edges, lengths = spanning_tree(neighbours._replace(indices=indices), core, search, progress)
        return SpanningForest(edges[lengths < np.inf], lengths[lengths < np.inf])


class SparseSpace(_MatrixSpace):
    """A stored zero is an edge, an absent entry is none, and either triangle may hold an edge."""

    def __init__(self, data: Any) -> None:
        entries = _stored_entries(data)
        _check_square(data.shape)
        edges, distances = _undirected(entries, data.shape[0])
        first = _first_equal_vertex(data.shape[0], edges, distances)
        kept, twin = np.unique(first, return_inverse=True)
        check_count(len(kept))
        is_kept = (first[edges] == edges).all(axis=1)
        edges, distances = twin[edges[is_kept]], distances[is_kept]
        unit = _unit_of(distances)
        ranks = content_ranks(len(kept), edges, distances)
        super().__init__(ranks[twin], unit)
        edges = np.sort(ranks[edges], axis=1)
        order = np.argsort(edges[:, 0] * len(kept) + edges[:, 1])
        self._edges, self._levels = edges[order], levels_of(distances[order] / unit)

    def distances_to(self, points: Ints, start: int, stop: int) -> Floats:
        chosen, place = np.unique(points, return_inverse=True)
        rows = np.arange(self.n_points)[start:stop]
        distances = np.where(rows[:, None] == chosen, 0.0, np.inf)
        for row, other in (self._edges.T, self._edges.T[::-1]):
            at = np.flatnonzero((start <= row) & (row < stop))
            at = at[np.isin(other[at], chosen)]
            column = np.searchsorted(chosen, other[at])
            distances[row[at] - start, column] = distances_of(self._levels[at])
        return distances[:, place]

    def neighbours(self, k: int, progress: Progress = no_progress) -> Neighbours:
        progress(0.0, LISTING)
        keys = (self._levels[:, None] | self._edges[:, ::-1]).ravel()
        k = min(k, self.n_points - 1)
        return neighbours_of(_smallest_entries(self.n_points, self._edges.ravel(), keys, k))

    def spanning_forest(
        self, neighbours: Neighbours, core: Floats | None = None, progress: Progress = no_progress
    ) -> SpanningForest:
        progress(0.0, JOINING)
        costs = [self._levels]
        if core is not None:
            costs.insert(0, np.maximum(self._levels, levels_of(core)[self._edges].max(axis=1)))
        chosen = spanning_edges(self.n_points, self._edges, *costs)
        return SpanningForest(self._edges[chosen], distances_of(self._levels[chosen]))


def _longest(distances: Floats) -> float:
    """Infinity is no distance, but the lack of an edge."""
    longest = distances.max(initial=0)
    return float(
        longest if longest < np.inf else distances.max(where=distances < np.inf, initial=0)
    )


def _unit_of(distances: Floats) -> float:
    """The shortest distance above 0."""
    longest = _longest(distances)
    shortest = distances.min(where=distances > 0, initial=longest or 1)
    check_ratio(longest, shortest)
    return float(shortest)


def _smallest_entries(n_rows: int, row: Ints, keys: Ints, k: int) -> Ints:
    """The k smallest distinct keys of each row, padded with NO_EDGE."""
    order = np.lexsort((keys, row))
    row, keys = row[order], keys[order]
    is_new = (np.diff(row, prepend=-1) != 0) | (np.diff(keys, prepend=-1) != 0)
    row, keys = row[is_new], keys[is_new]
    rank = np.arange(len(row)) - np.searchsorted(row, row)
    smallest = np.full((n_rows, k), NO_EDGE)
    smallest[row[rank < k], rank[rank < k]] = keys[rank < k]
    return smallest


def _first_equal(rows: Iterable[Floats]) -> Ints:
    """For each row of distances, the first row that is identical. It must be at distance 0."""
    seen: dict[bytes, int] = {}
    return np.array(
        [
            seen.setdefault(row.tobytes(), number) if (row == 0).sum() > 1 else number
            for number, row in enumerate(rows)
        ],
        np.int64,
    )


def _first_equal_vertex(n: int, edges: Ints, distances: Floats) -> Ints:
    """The same for a graph, in which a vertex counts as its own neighbour at distance 0."""
    first, suspects = np.arange(n), np.unique(edges[distances == 0])
    row = np.concatenate([*edges.T, suspects])
    entries = np.column_stack(
        [
            np.concatenate([*edges.T[::-1], suspects]),
            np.concatenate([distances, distances, np.zeros(len(suspects))]),
        ]
    )
    wanted = np.isin(row, suspects)
    row, entries = row[wanted], entries[wanted]
    order = np.lexsort((entries[:, 0], row))
    rows = np.split(entries[order], np.searchsorted(row[order], suspects))[1:]
    first[suspects] = suspects[_first_equal(rows)]
    return first


def _distance_table(data: Any) -> Floats:
    table = real_numbers(data)
    check_shape(table.shape)
    if np.isnan(table).any():
        raise _unknown_distance(*np.argwhere(np.isnan(table))[0])
    return table


def _checked_matrix(table: Floats) -> Floats:
    """A copy that is exactly symmetric, with an exactly zero diagonal."""
    _check_square(table.shape)
    matrix = _without_negatives(table)
    tolerance = _ROUNDING * _longest(matrix)
    _check_diagonal(np.arange(len(matrix)), matrix.diagonal(), tolerance)
    np.fill_diagonal(matrix, 0)
    step = BLOCK_ENTRIES // len(matrix) + 1
    for start in range(0, len(matrix), step):
        rows, mirrored = matrix[start : start + step], matrix[:, start : start + step].T
        with np.errstate(invalid="ignore"):  # Infinity less infinity.
            differs = np.abs(rows - mirrored) > tolerance
        if differs.any():
            row, column = np.argwhere(differs)[0]
            raise _asymmetry(start + row, column, rows[row, column], mirrored[row, column])
        np.minimum(rows, mirrored, out=rows)
    return matrix


def _stored_entries(data: Any) -> _Entries:
    check_shape(data.shape)
    matrix = data.tocsr(copy=True)
    matrix.sum_duplicates()
    row = np.repeat(np.arange(data.shape[0]), np.diff(matrix.indptr))
    distance = real_numbers(matrix.data)
    if np.isnan(distance).any():
        at = np.isnan(distance).argmax()
        raise _unknown_distance(row[at], matrix.indices[at])
    entries = row, matrix.indices.astype(np.int64), _without_negatives(distance)
    return _Entries._make(each[distance < np.inf] for each in entries)


def _undirected(entries: _Entries, n: int) -> tuple[Ints, Floats]:
    row, column, distance = entries
    tolerance = _ROUNDING * distance.max(initial=0)
    _check_diagonal(row[row == column], distance[row == column], tolerance)
    pair = (np.minimum(row, column) * n + np.maximum(row, column))[row != column]
    order = np.argsort(pair, kind="stable")
    pair, distance = pair[order], distance[row != column][order]
    again = np.flatnonzero(pair[1:] == pair[:-1])
    differs = again[np.abs(distance[again] - distance[again + 1]) > tolerance]
    if len(differs):
        at = differs[0]
        raise _asymmetry(pair[at] // n, pair[at] % n, distance[at], distance[at + 1])
    distance[again] = np.minimum(distance[again], distance[again + 1])
    return np.column_stack(divmod(np.delete(pair, again + 1), n)), np.delete(distance, again + 1)


def _without_negatives(distances: Floats) -> Floats:
    """A copy in which what rounding made negative, and -0, is 0."""
    if distances.min(initial=0) < -_ROUNDING * _longest(distances):
        raise InputError(
            f"Negative values in data: a distance is {distances.min():g}, but it must be 0 or "
            "more. If these are similarities, turn them into distances first."
        )
    return np.where(distances > 0, distances, 0.0)


def _check_square(shape: tuple[int, ...]) -> None:
    if shape[0] != shape[1]:
        raise InputError(
            f"Precomputed distances must form a square matrix, but the data has shape {shape}. "
            "If its rows are points, choose another metric."
        )


def _check_diagonal(rows: Ints, distances: Floats, tolerance: float) -> None:
    if distances.max(initial=0) > tolerance:
        raise InputError(
            f"Row {rows[distances.argmax()]} (counting from 0) is at distance {distances.max():g} "
            "from itself, but the diagonal must be 0. If these are similarities, turn them into "
            "distances first."
        )


def _unknown_distance(row: int, column: int) -> InputError:
    return InputError(
        f"Row {row}, column {column} (counting from 0) is nan, but a distance cannot be NaN. Fill "
        "it in, or give infinity to mean no edge."
    )


def _asymmetry(row: int, column: int, there: float, back: float) -> InputError:
    return InputError(
        f"The distance from row {row} to row {column} (counting from 0) is {there:g}, but the way "
        f"back is {back:g}. Make the matrix symmetric, for example by averaging it with its "
        "transpose."
    )
