"""How the rows of each metric become coordinates that a k-d tree can search."""

from abc import ABC, abstractmethod

import numpy as np

from cmsc_core._errors import InputError
from cmsc_core._kernels import in_chunks
from cmsc_core._spanning.keys import WIDEST_RATIO, check_ratio, typical_size
from cmsc_core._spanning.lattice import find_lattice
from cmsc_core._spanning.traversal import ABSOLUTES, MISMATCHES, SQUARES
from cmsc_core._types import Floats, Ints

DIRECTION_STEP = 2.0**-44
_LONG_ROW = 32
_BLOCK_VALUES = 1 << 17
_FEWEST_ROWS = 512
_VANISHING = 1e-135  # Floats above this differ by an amount that has a square.


def within_range(points: Floats) -> Floats:
    """Changed in place, so that no difference overflows or vanishes when squared."""
    sizes = np.abs(points)
    points[sizes < _VANISHING] = 0
    if sizes.max(initial=0) > WIDEST_RATIO:
        np.clip(points, -WIDEST_RATIO, WIDEST_RATIO, out=points)
    return points


class Embedding(ABC):
    """Fitted to the training rows, and applied in the same way to them and to new rows."""

    summand = SQUARES
    scale = 1.0  # As in `Index`.
    unit = 1.0  # As in `Space`.

    def fit(self, rows: Floats) -> None:  # noqa: B027
        """Learn what `coordinates` needs, if anything."""

    def coordinates(self, rows: Floats) -> Floats:
        """A new array. Wide rows are converted in blocks, which spares several whole copies."""
        self._check(rows)

        def converted(block: Floats) -> Floats:
            with np.errstate(all="ignore"):
                return within_range(self._convert(block))

        if rows.shape[1] < _LONG_ROW:
            return converted(rows)
        points = np.empty(rows.shape)

        def work(start: int, stop: int) -> None:
            points[start:stop] = converted(rows[start:stop])

        in_chunks(work, len(rows), max(_BLOCK_VALUES // rows.shape[1], _FEWEST_ROWS))
        return points

    def _check(self, rows: Floats) -> None:  # noqa: B027
        """Refuse rows that the metric cannot measure."""

    @abstractmethod
    def _convert(self, rows: Floats) -> Floats: ...

    def from_straight(self, distances: Floats) -> Floats:
        """The metric's distances, given those between coordinates. It must be increasing."""
        return distances

    def to_straight(self, distances: Floats) -> Floats:
        return distances


class Euclidean(Embedding):
    """Rows on a lattice become whole numbers. Any others are only scaled by a power of two.

    Centring them or dividing them by their extent would round away fine detail, so the rest of the
    scaling is applied to distances instead.
    """

    def fit(self, rows: Floats) -> None:
        # NumPy is slow along rows that are short, and slow to transpose those that are long.
        columns = np.ascontiguousarray(rows.T) if rows.shape[1] < _LONG_ROW else rows.T
        low, high = columns.min(axis=1), columns.max(axis=1)
        self._origin = np.where(low == high, low, 0.0)
        self._lattice, self._exponent = None, 0
        if (low == high).all():
            return
        with np.errstate(all="ignore"):
            extent = float(min((high - low).max(), np.finfo(np.float64).max))
            self._lattice = find_lattice(columns, extent)
        if self._lattice:
            self.unit = self._lattice.step
            return
        varying = columns if (low < high).all() else columns[low < high]
        sizes = np.maximum(varying.max(axis=0), -varying.min(axis=0))
        if np.count_nonzero(sizes < extent / WIDEST_RATIO) > 1:
            check_ratio(sizes.max(), typical_size(sizes))
        mantissa, self._exponent = np.frexp(extent)
        self.unit, self.scale = extent, float(mantissa) ** -2

    def _convert(self, rows: Floats) -> Floats:
        if self._lattice:
            return self._lattice.count_steps(rows)
        return np.ldexp(rows - self._origin if self._origin.any() else rows, -self._exponent)


class Manhattan(Euclidean):
    summand = ABSOLUTES


class Hamming(Embedding):
    """Values become whole codes. A distance counts columns, and the unit makes it a share."""

    summand = MISMATCHES

    def fit(self, rows: Floats) -> None:
        self._columns = [np.unique(column) for column in rows.T]
        self.unit = 1 / rows.shape[1]

    def _convert(self, rows: Floats) -> Floats:
        codes = np.empty(rows.shape)
        for column, values in enumerate(self._columns):
            code = np.searchsorted(values[:-1], rows[:, column])
            codes[:, column] = np.where(values[code] == rows[:, column], code, -1)
        return codes


class Cosine(Embedding):
    """On the unit sphere, 1 - cos is half of the squared chord."""

    def _check(self, rows: Floats) -> None:
        check_directions(np.count_nonzero(rows, axis=1))

    def _convert(self, rows: Floats) -> Floats:
        largest = np.abs(rows).max(axis=1, keepdims=True)
        # Rounding makes multiples of one row identical.
        directions = np.rint(rows / largest / DIRECTION_STEP)
        return directions / np.sqrt(np.square(directions).sum(axis=1, keepdims=True))

    def from_straight(self, distances: Floats) -> Floats:
        return np.square(distances) / 2

    def to_straight(self, distances: Floats) -> Floats:
        return np.sqrt(2 * distances)


class Haversine(Embedding):
    """Rows are (latitude, longitude) in degrees, and distances are angles in radians."""

    def _check(self, rows: Floats) -> None:
        if rows.shape[1] != 2:
            raise InputError(
                f"The haversine metric needs 2 columns, but the data has {rows.shape[1]}. "
                "Give latitude and then longitude, in degrees."
            )
        _check_degrees("latitude", rows[:, 0], 90)
        _check_degrees("longitude", rows[:, 1], 360)

    def _convert(self, rows: Floats) -> Floats:
        latitude, longitude = rows.T
        # One place must be one point: at the poles, on the date line, and however it is counted.
        turns = np.ceil(longitude / 360 - 0.5)
        east = np.radians(longitude - 360 * turns)
        radius = np.sin(np.radians(90 - np.abs(latitude)))
        height = np.sin(np.radians(latitude))
        return np.column_stack([radius * np.cos(east), radius * np.sin(east), height])

    def from_straight(self, distances: Floats) -> Floats:
        return 2 * np.arcsin(np.minimum(distances / 2, 1))

    def to_straight(self, distances: Floats) -> Floats:
        return 2 * np.sin(np.minimum(distances, np.pi) / 2) + np.maximum(distances - np.pi, 0)


def check_directions(counts: Ints) -> None:
    if not counts.all():
        raise InputError(
            f"Row {int(counts.argmin())} (counting from 0) is all zeros, so it has no "
            "direction and no cosine distance. Remove it or choose another metric."
        )


def _check_degrees(name: str, degrees: Floats, limit: int) -> None:
    row = int(np.abs(degrees).argmax())
    if abs(degrees[row]) > limit:
        raise InputError(
            f"Row {row} (counting from 0) has {name} {degrees[row]:g}, but it must be from "
            f"-{limit} to {limit}. Give latitude and then longitude, in degrees."
        )
