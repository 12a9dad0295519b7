"""For many rows of many columns: likely neighbours, and a spanning tree made of them."""

from abc import abstractmethod
from typing import Any, Self

import numpy as np

from cmsc_core._kernels import in_chunks
from cmsc_core._spanning.boruvka import check_core
from cmsc_core._spanning.graphs import components, spanning_edges
from cmsc_core._spanning.space import JOINING, LISTING, Neighbours, Space, SpanningForest
from cmsc_core._types import Floats, Ints, Progress, no_progress, part_of

_N_CHECKED = 192
_SKELETON_SIZE = 1_000
_N_STEPS = 6
_CHUNK = 2_048


class Approximable(Space):
    """An exact space that also offers what approximating it takes."""

    @abstractmethod
    def is_slow(self) -> bool:
        """Whether an exact search would take clearly longer."""

    @abstractmethod
    def candidates(self, k: int, progress: Progress) -> Ints:
        """For each point, k or more distinct others among which its nearest probably are."""

    @abstractmethod
    def distances_between(self, points: Ints, others: Ints) -> Floats:
        """From ``points[i]`` to each of ``others[i]``."""

    @abstractmethod
    def neighbours_of(self, points: Ints, k: int) -> Neighbours:
        """Exact, and for these points only."""

    @abstractmethod
    def subset(self, points: Ints) -> Self:
        """The space whose rows are these points."""


def approximated(exact: Approximable) -> Space:
    """The space itself if it is quick enough."""
    return ApproximateSpace(exact) if exact.is_slow() else exact


class ApproximateSpace(Space):
    """Every distance is true, but a list may miss some nearer points and the tree a shorter edge.

    New rows still find their nearest points exactly.
    """

    def __init__(self, exact: Approximable) -> None:
        super().__init__(exact.point_of_row, exact.unit)
        self._exact = exact

    @property
    def n_columns(self) -> int | None:
        return self._exact.n_columns

    def distances_to(self, points: Ints, start: int, stop: int) -> Floats:
        return self._exact.distances_to(points, start, stop)

    def nearest(self, data: Any, k: int = 1) -> Neighbours:
        return self._exact.nearest(data, k)

    def neighbours(self, k: int, progress: Progress = no_progress) -> Neighbours:
        n, k = self.n_points, min(k, self.n_points - 1)
        found = Neighbours(np.empty((n, k), np.int32), np.empty((n, k)))
        if not k:
            return found
        candidates = self._exact.candidates(k, part_of(progress, 0, 0.9))

        def keep_nearest(start: int, stop: int) -> None:
            others = np.sort(candidates[start:stop], axis=1)
            distances = self._exact.distances_between(np.arange(start, stop), others)
            order = np.argsort(distances, axis=1, kind="stable")[:, :k]
            found.indices[start:stop] = np.take_along_axis(others, order, axis=1)
            found.distances[start:stop] = np.take_along_axis(distances, order, axis=1)

        in_chunks(keep_nearest, n, _CHUNK, part_of(progress, 0.9, 1), LISTING)
        self.notes = (self._recall_note(found),)
        return found

    def spanning_forest(
        self, neighbours: Neighbours, core: Floats | None = None, progress: Progress = no_progress
    ) -> SpanningForest:
        """The least tree of the neighbour lists and a skeleton that ties their parts together."""
        progress(0.0, JOINING)
        n, k = neighbours.indices.shape
        core = check_core(core, n)
        if not k:
            return self.spanning_forest(self.neighbours(1), core, progress)
        pairs = np.column_stack([np.arange(n).repeat(k), neighbours.indices.ravel()])
        skeleton = self._skeleton(components(n, pairs), core)
        progress(0.3, JOINING)
        links, link_lengths = self._shortened(skeleton, neighbours.indices, core)
        progress(0.6, JOINING)
        edges = np.vstack([pairs, links])
        lengths = np.append(neighbours.distances, link_lengths)
        reach = np.maximum(lengths, np.maximum(core[edges[:, 0]], core[edges[:, 1]]))
        kept = spanning_edges(n, edges, reach, lengths)
        edges = np.sort(edges[kept], axis=1)
        order = np.argsort(edges[:, 0] * n + edges[:, 1])
        return SpanningForest(edges[order], lengths[kept][order])

    def _recall_note(self, found: Neighbours) -> str:
        n, k = found.indices.shape
        sample = _evenly_spaced(n, _N_CHECKED)
        radius = self._exact.neighbours_of(sample, k).distances[:, -1:]
        recall = np.mean(found.distances[sample] <= radius)
        return (
            f"With {n:,} distinct rows of {self.n_columns:,} columns, neighbours were found "
            f"approximately. A check of {len(sample)} rows found {np.floor(1000 * recall) / 10:g}% "
            f"of their true {k} nearest. For exact ones, which take longer, turn on exact "
            "neighbours (exact_neighbours=True, or --exact-neighbours)."
        )

    def _skeleton(self, component: Ints, core: Floats) -> Ints:
        """The edges of a tree on a sample that holds the densest point of each component."""
        by_core = np.argsort(core, kind="stable")
        densest = by_core[np.unique(component[by_core], return_index=True)[1]]
        # At most three quarters of the points, so that samples of samples come to an end.
        spaced = _evenly_spaced(len(core), min(_SKELETON_SIZE, len(core) // 4))
        sample = np.union1d(densest, spaced)
        space = approximated(self._exact.subset(sample))
        stand_in = sample[np.unique(space.point_of_row, return_index=True)[1]]
        with np.errstate(over="ignore"):
            own_core = core[stand_in] * (self.unit / space.unit)
        edges = stand_in[space.spanning_forest(space.neighbours(8), own_core).edges]
        merged = np.column_stack([sample, stand_in[space.point_of_row]])  # By rounding, if at all.
        return np.vstack([edges, merged[merged[:, 0] != merged[:, 1]]])

    def _shortened(self, edges: Ints, indices: Ints, core: Floats) -> tuple[Ints, Floats]:
        """Each end in turn steps to whichever of its neighbours is nearest to the other end."""
        fixed, moving = edges.T
        each = np.arange(len(edges))
        for _ in range(_N_STEPS):
            options = np.column_stack([moving, indices[moving]])
            lengths = self._exact.distances_between(fixed, options)
            reach = np.where(options == fixed[:, None], np.inf, np.maximum(lengths, core[options]))
            best = reach.argmin(axis=1)
            fixed, moving = options[each, best], fixed
        return np.column_stack([fixed, moving]), lengths[each, best]


def _evenly_spaced(n: int, count: int) -> Ints:
    count = min(n, count)
    return (2 * np.arange(count) + 1) * n // (2 * max(count, 1))
