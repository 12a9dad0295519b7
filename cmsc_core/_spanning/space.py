"""What every kind of data offers once it can be measured: neighbours and a spanning forest."""

from abc import ABC, abstractmethod
from typing import Any, NamedTuple

import numpy as np

from cmsc_core._types import Floats, Ints, Progress, no_progress

NO_POINT = -1

LISTING = "Finding neighbours"
JOINING = "Building the spanning tree"


class Neighbours(NamedTuple):
    """Each point's nearest points, nearest first, and the lower number first among equals.

    A sparse matrix can leave a list short. It is then padded with NO_POINT at infinite distance.
    """

    indices: Ints  # (n, k)
    distances: Floats  # (n, k)


class SpanningForest(NamedTuple):
    edges: Ints  # (m, 2), the lower point first, sorted.
    lengths: Floats  # (m,) plain distances, also under mutual reachability.


class Space(ABC):
    """The distinct points of some data, numbered by content and not by row position.

    Distances are given in a unit that the data fixes, so they do not change with the data's own
    units. They are rounded to about nine digits, so that those meant to be equal are equal.

    Attributes
    ----------
    point_of_row : (n_rows,) the point that each row is
    counts : (n_points,) how many rows each point stands for
    unit : a distance times this is in the data's own units
    is_line : whether the points have one coordinate
    n_columns : of the data, or None for a matrix of distances
    notes : what the user should be told. Read them after `neighbours`, which may add to them.
    """

    is_line = False
    notes: tuple[str, ...] = ()

    def __init__(self, point_of_row: Ints, unit: float) -> None:
        self.point_of_row = point_of_row
        self.counts = np.bincount(point_of_row)
        self.unit = unit

    @property
    def n_points(self) -> int:
        return len(self.counts)

    @property
    def n_columns(self) -> int | None:
        return None

    @abstractmethod
    def distances_to(self, points: Ints, start: int, stop: int) -> Floats:
        """The (stop - start, len(points)) distances from a range of points to some chosen ones.

        They are infinite where a matrix has no edge. Threads may ask for different ranges at once.
        """

    @abstractmethod
    def neighbours(self, k: int, progress: Progress = no_progress) -> Neighbours:
        """The min(k, n_points - 1) nearest other points of every point."""

    @abstractmethod
    def spanning_forest(
        self, neighbours: Neighbours, core: Floats | None = None, progress: Progress = no_progress
    ) -> SpanningForest:
        """The minimum spanning forest, under mutual reachability if ``core`` is given.

        An edge (u, v) costs max(core[u], core[v], distance). Ties go to the shorter distance and
        then to the lower point numbers, so there is just one such forest. ``neighbours`` must come
        from this space unchanged. Their number affects only the speed, unless the space is
        approximate: its tree is only nearly minimal, and nearer with more neighbours.
        """

    @abstractmethod
    def nearest(self, data: Any, k: int = 1) -> Neighbours:
        """The min(k, n_points) nearest points to each new row. A known row finds its own point.

        For precomputed distances, ``data`` has one column for each of the original rows.
        """
