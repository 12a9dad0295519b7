"""The space of rows with coordinates."""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any, Self

import numpy as np

from cmsc_core._kernels import expect_steps, for_kernel, in_chunks
from cmsc_core._spanning import all_pairs  # noqa: F401  It declares plain forms.
from cmsc_core._spanning.approximate import Approximable
from cmsc_core._spanning.boruvka import Exits, spanning_tree
from cmsc_core._spanning.checks import check_columns, checked_table, is_sparse
from cmsc_core._spanning.descent import likely_neighbours
from cmsc_core._spanning.embedding import Embedding, Euclidean
from cmsc_core._spanning.kdtree import LARGE_LEAF, SMALL_LEAF, distinct_tree
from cmsc_core._spanning.keys import check_count, distances_of, levels_of_sums
from cmsc_core._spanning.scanning import PAIRS_PER_STEP
from cmsc_core._spanning.screen import no_screen, screen_of
from cmsc_core._spanning.space import JOINING, LISTING, Neighbours, SpanningForest
from cmsc_core._spanning.traversal import (
    EXIT_ROWS,
    SQUARES,
    Index,
    Summary,
    blank_summary,
    find_exits,
    find_nearest,
    measure,
    packet_for,
    sum_gaps,
    summarise,
)
from cmsc_core._types import Floats, Ints, Progress, no_progress

# Earlier pickles look for `Index` under this name, always after they have imported this module.
sys.modules["cmsc_core._spanning.search"] = sys.modules[Index.__module__]

MOST_EXACT_ROWS = 5_000
MOST_EXACT_VALUES = 1_000_000
MOST_EXACT_COLUMNS = 10
_FEW_COLUMNS = 4
_CHUNK_VALUES = 16_384


class PointSpace(Approximable):
    def __init__(self, data: Any, embedding: Embedding) -> None:
        rows = checked_table(data)
        expect_steps(len(rows) ** 2 / PAIRS_PER_STEP)
        embedding.fit(rows)
        is_wide = rows.shape[1] > _FEW_COLUMNS
        self._embedding, self._n_columns = embedding, rows.shape[1]
        self.is_line = rows.shape[1] == 1
        rows = embedding.coordinates(rows)  # This frees a converted copy of the data.
        tree, point_of_row = distinct_tree(rows, LARGE_LEAF if is_wide else SMALL_LEAF)
        del rows
        check_count(len(tree.points))
        super().__init__(point_of_row, embedding.unit)
        screen = screen_of(tree) if is_wide and embedding.summand == SQUARES else no_screen()
        self._index = Index(tree, screen, embedding.summand, embedding.scale)

    @property
    def n_columns(self) -> int:
        return self._n_columns

    def distances_to(self, points: Ints, start: int, stop: int) -> Floats:
        queries = self._index.tree.points[start:stop]
        keys = np.empty((len(queries), len(points)), np.int64)
        packet = packet_for(self._index.tree, 1)
        measure(self._index, packet, queries, for_kernel(points, np.int64), keys)
        return self._embedding.from_straight(distances_of(keys))

    def neighbours(self, k: int, progress: Progress = no_progress) -> Neighbours:
        # Distinct points are never at distance 0, so each point comes first in its own list.
        return self._nearest(self._index.tree.points, k + 1, 1, progress)

    def nearest(self, data: Any, k: int = 1) -> Neighbours:
        if is_sparse(data):  # Before it is spread out.
            check_columns(data.shape[-1], self._n_columns)
        rows = checked_table(data)
        check_columns(rows.shape[1], self._n_columns)
        # Packets of nearby queries are much faster than scattered ones.
        queries, query_of_row = distinct_tree(self._embedding.coordinates(rows), SMALL_LEAF)
        indices, distances = self._nearest(queries.points, k, 0, no_progress)
        return Neighbours(indices[query_of_row], distances[query_of_row])

    def spanning_forest(
        self, neighbours: Neighbours, core: Floats | None = None, progress: Progress = no_progress
    ) -> SpanningForest:
        straight = self._embedding.to_straight
        edges, lengths = spanning_tree(
            Neighbours(neighbours.indices, straight(neighbours.distances)),
            None if core is None else straight(core),
            partial(self._search, blank_summary(self._index.tree)),
            progress,
        )
        return SpanningForest(edges, self._embedding.from_straight(lengths))

    def is_slow(self) -> bool:
        n, d = self.n_points, self._n_columns
        return d > MOST_EXACT_COLUMNS and n > MOST_EXACT_ROWS and n * d > MOST_EXACT_VALUES

    def candidates(self, k: int, progress: Progress) -> Ints:
        return likely_neighbours(self._index.tree.points, self._index.summand, k, progress)

    def distances_between(self, points: Ints, others: Ints) -> Floats:
        tree, _, summand, scale = self._index
        sums = np.empty(others.shape)
        pairs = for_kernel(points, np.int64), for_kernel(others, np.int64)
        sum_gaps(tree.points, summand, *pairs, sums)
        levels = levels_of_sums(sums, summand == SQUARES, scale)
        return self._embedding.from_straight(distances_of(levels))

    def neighbours_of(self, points: Ints, k: int) -> Neighbours:
        return self._nearest(self._index.tree.points[points], k + 1, 1, no_progress)

    def subset(self, points: Ints) -> Self:
        space = type(self)(self._index.tree.points[points], type(self._embedding)())
        if isinstance(self._embedding, Euclidean):
            space.unit *= self.unit * self._index.scale**0.5
        return space

    def _nearest(self, queries: Floats, k: int, n_skipped: int, progress: Progress) -> Neighbours:
        k = min(k, self.n_points)
        shape = (len(queries), k - n_skipped)
        indices, distances = np.empty(shape, np.int32), np.empty(shape)

        def work(start: int, stop: int) -> None:
            out = Neighbours(indices[start:stop], distances[start:stop])
            find_nearest(
                self._index, packet_for(self._index.tree, k), queries[start:stop], start, out
            )

        self._share_out(work, len(queries), progress, LISTING)
        return Neighbours(indices, self._embedding.from_straight(distances))

    def _search(self, summary: Summary, exits: Exits, points: Ints, progress: Progress) -> None:
        tree = self._index.tree
        summarise(tree, exits, summary)

        def work(start: int, stop: int) -> None:
            find_exits(self._index, packet_for(tree, EXIT_ROWS), summary, exits, points[start:stop])

        self._share_out(work, len(points), progress, JOINING)

    def _share_out(
        self, work: Callable[[int, int], None], n_queries: int, progress: Progress, task: str
    ) -> None:
        n_columns = self._index.tree.points.shape[1]
        in_chunks(work, n_queries, max(_CHUNK_VALUES // n_columns // 64, 1) * 64, progress, task)
