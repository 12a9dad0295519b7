"""The space of sparse rows, such as word counts. They are never spread out into a dense table."""

from functools import partial
from typing import Any, Self

import numpy as np

from cmsc_core._kernels import expect_steps, in_chunks
from cmsc_core._spanning.approximate import Approximable
from cmsc_core._spanning.boruvka import spanning_tree
from cmsc_core._spanning.checks import check_columns, checked_sparse
from cmsc_core._spanning.embedding import (
    DIRECTION_STEP,
    Cosine,
    Embedding,
    check_directions,
    within_range,
)
from cmsc_core._spanning.keys import (
    check_count,
    check_ratio,
    distances_of,
    neighbours_of,
    typical_size,
)
from cmsc_core._spanning.postings import (
    SparseRows,
    levels_between,
    levels_to_all,
    likely_nearest,
    postings_of,
    sparse_rows,
)
from cmsc_core._spanning.scanning import PAIRS_PER_STEP, scan_for_exits, scan_for_nearest
from cmsc_core._spanning.space import LISTING, Neighbours, SpanningForest
from cmsc_core._types import Floats, Ints, Progress, no_progress

MOST_EXACT_ROWS = 10_000
_LONGEST_POSTING = 1_000
_CANDIDATES_PER_NEIGHBOUR = 4
_CHUNK = 512


class SparsePointSpace(Approximable):
    """The embedding only names the metric, and converts its distances."""

    def __init__(self, data: Any, embedding: Embedding) -> None:
        matrix = checked_sparse(data)
        expect_steps(matrix.shape[0] ** 2 / PAIRS_PER_STEP)
        self._embedding, self._n_columns = embedding, matrix.shape[1]
        unit, self._scale, self._exponent = 1.0, 1.0, 0
        if matrix.nnz and not isinstance(embedding, Cosine):
            sizes = np.abs(matrix.data)
            unit = float(sizes.max())
            check_ratio(unit, typical_size(sizes))
            # As for dense rows, values are only scaled by a power of two.
            mantissa, self._exponent = np.frexp(unit)
            self._scale = float(mantissa) ** -2
        matrix = self._coordinates(matrix)
        some_row, point_of_row = _distinct_rows(matrix)
        check_count(len(some_row))
        super().__init__(point_of_row, unit)
        self._points = self._as_rows(matrix[some_row])
        self._postings = postings_of(self._points)

    @property
    def n_columns(self) -> int:
        return self._n_columns

    def distances_to(self, points: Ints, start: int, stop: int) -> Floats:
        chosen = self._as_rows(self._matrix()[points])
        rows = np.arange(self.n_points)[start:stop]
        return self._distances(levels_to_all(self._points, chosen, postings_of(chosen), rows))

    def neighbours(self, k: int, progress: Progress = no_progress) -> Neighbours:
        return self.neighbours_of(np.arange(self.n_points), k, progress)

    def nearest(self, data: Any, k: int = 1) -> Neighbours:
        matrix = checked_sparse(data)
        check_columns(matrix.shape[1], self._n_columns)
        queries = self._as_rows(self._coordinates(matrix))
        return self._nearest(queries, np.arange(matrix.shape[0]), k, 0, no_progress)

    def spanning_forest(
        self, neighbours: Neighbours, core: Floats | None = None, progress: Progress = no_progress
    ) -> SpanningForest:
        straight = self._embedding.to_straight
        levels_from = partial(levels_to_all, self._points, self._points, self._postings)
        edges, lengths = spanning_tree(
            Neighbours(neighbours.indices, straight(neighbours.distances)),
            None if core is None else straight(core),
            partial(scan_for_exits, levels_from),
            progress,
        )
        return SpanningForest(edges, self._embedding.from_straight(lengths))

    def is_slow(self) -> bool:
        return self.n_points > MOST_EXACT_ROWS

    def candidates(self, k: int, progress: Progress) -> Ints:
        """Judged by the largest values of each column, as a common word says little."""
        count = min(_CANDIDATES_PER_NEIGHBOUR * k, self.n_points - 1)
        postings = postings_of(self._points, _LONGEST_POSTING)
        smallest = np.argsort(self._points.sizes.astype(np.float32), kind="stable")[: count + 1]
        found = np.empty((self.n_points, count), np.int32)

        def work(start: int, stop: int) -> None:
            likely_nearest(self._points, postings, smallest, start, found[start:stop])

        in_chunks(work, self.n_points, _CHUNK, progress, LISTING)
        return found

    def distances_between(self, points: Ints, others: Ints) -> Floats:
        repeated = points.repeat(others.shape[1])
        levels = levels_between(self._points, self._points, repeated, others.ravel())
        return self._distances(levels.reshape(others.shape))

    def neighbours_of(self, points: Ints, k: int, progress: Progress = no_progress) -> Neighbours:
        # Distinct points are never at distance 0, so each point comes first in its own list.
        return self._nearest(self._points, points, k + 1, 1, progress)

    def subset(self, points: Ints) -> Self:
        space = type(self)(self._matrix()[points], self._embedding)
        space.unit *= self.unit * self._scale**0.5
        return space

    def _nearest(
        self, queries: SparseRows, rows: Ints, k: int, n_skipped: int, progress: Progress
    ) -> Neighbours:
        levels_from = partial(levels_to_all, queries, self._points, self._postings)
        keys = scan_for_nearest(levels_from, rows, self.n_points, min(k, self.n_points), progress)
        indices, distances = neighbours_of(keys[:, n_skipped:])
        return Neighbours(indices, self._embedding.from_straight(distances))

    def _distances(self, levels: Ints) -> Floats:
        return self._embedding.from_straight(distances_of(levels))

    def _coordinates(self, matrix: Any) -> Any:
        """What `Embedding.coordinates` does to dense rows, done in place."""
        if isinstance(self._embedding, Cosine):
            lengths = np.diff(matrix.indptr)
            check_directions(lengths)
            starts = matrix.indptr[:-1]
            largest = np.maximum.reduceat(np.abs(matrix.data), starts).repeat(lengths)
            with np.errstate(under="ignore"):
                directions = np.rint(matrix.data / largest / DIRECTION_STEP)
            norms = np.sqrt(np.add.reduceat(np.square(directions), starts))
            matrix.data = directions / norms.repeat(lengths)
        else:
            with np.errstate(all="ignore"):
                matrix.data = within_range(np.ldexp(matrix.data, -self._exponent))
        matrix.eliminate_zeros()
        return matrix

    def _as_rows(self, matrix: Any) -> SparseRows:
        return sparse_rows(matrix, self._embedding.summand, self._scale)

    def _matrix(self) -> Any:
        from scipy.sparse import csr_array

        rows = self._points
        shape = self.n_points, self._n_columns
        return csr_array((rows.values, rows.columns, rows.starts), shape=shape)


def _distinct_rows(matrix: Any) -> tuple[Ints, Ints]:
    """A row of each point, and the point of each row. Points are in order along a slanted line."""
    ends = matrix.indptr.tolist()
    columns = matrix.indices.astype(np.int64)
    row = np.arange(matrix.shape[0]).repeat(np.diff(matrix.indptr))
    along = np.bincount(row, matrix.data * np.sin(columns + 1), matrix.shape[0]).tolist()
    contents = [
        (place, columns[start:stop].tobytes(), matrix.data[start:stop].tobytes())
        for place, start, stop in zip(along, ends, ends[1:], strict=False)
    ]
    point_of = {content: point for point, content in enumerate(sorted(set(contents)))}
    point_of_row = np.array([point_of[content] for content in contents])
    return np.unique(point_of_row, return_index=True)[1], point_of_row
