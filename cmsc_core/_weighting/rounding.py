"""Keep a rounded column from cutting the data into slices.

Where a column's step is longer than the distance between neighbours, no point has a neighbour with
another value, and each value would be a community. A rounded value stands for a whole interval, so
neighbours are then found with the values spread over their intervals.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from cmsc_core._spanning import NO_POINT, Space, make_space
from cmsc_core._types import Floats, Ints, Progress
from cmsc_core._weighting.tree import Weighting
from cmsc_core._weighting.twins import first_rows

_N_PROBES = 2_000
_FEWEST_LEVELS = 3
# A column slices if the share of neighbours that differ in it is this far below that of all pairs.
_SLICING = 0.2
# With a commoner value than this, a column marks exceptions and does not measure.
_COMMONEST_SHARE = 0.7
_MOST_COLUMNS = 64

ROUNDED = (
    "A rounded column would cut the data into slices, so neighbours were found with each of its "
    "values spread over the interval that it stands for."
)


class Coordinates(NamedTuple):
    """The rows behind a space, with one for each of the space's rows."""

    rows: Any
    metric: str


def across_slices(
    space: Space,
    coordinates: Coordinates | None,
    indices: Ints,
    weighting: Weighting,
    progress: Progress,
) -> Ints | None:
    """Each point's neighbours once rounding is undone, or None if that changes little."""
    if coordinates is None or not _can_be_sliced(*coordinates):
        return None
    spread = _unrounded(coordinates.rows[first_rows(space.point_of_row)], indices)
    if spread is None:
        return None
    other = make_space(spread, coordinates.metric, weighting.may_approximate)
    listed = other.neighbours(indices.shape[1], progress).indices
    return np.append(first_rows(other.point_of_row), NO_POINT)[listed][other.point_of_row]


def _can_be_sliced(rows: object, metric: str) -> bool:
    """Differences must add up column by column, and among many columns no one decides."""
    is_additive = metric not in ("precomputed", "hamming", "cosine", "haversine")
    return is_additive and isinstance(rows, np.ndarray) and rows.shape[1] <= _MOST_COLUMNS


def _unrounded(points: Floats, indices: Ints) -> Floats | None:
    """The points with each slicing column spread out, or None if no column slices."""
    slicing = list(_slicing_columns(points, indices))
    if not slicing:
        return None
    spread, generator = np.array(points, np.float64), np.random.default_rng(0)
    for column, levels in slicing:
        level = np.searchsorted(levels, points[:, column])
        # Measured level by level, as a logarithm makes even steps uneven. Real gaps stay open.
        steps = np.pad(np.diff(levels), 2, "reflect")
        widths = np.median([steps[start : start + len(levels)] for start in range(4)], axis=0)
        spread[:, column] += widths[level] * (generator.random(len(points)) - 0.5)
    return spread


def _slicing_columns(points: Floats, indices: Ints) -> Iterator[tuple[int, Floats]]:
    probes = np.arange(0, len(points), len(points) // _N_PROBES + 1)
    around = np.where(indices[probes] == NO_POINT, probes[:, None], indices[probes])
    for column, values in enumerate(points.T):
        differing = (values[around] != values[probes, None]).mean()
        if differing < _SLICING:
            levels, counts = np.unique(values, return_counts=True)
            shares = counts / len(values)
            is_measure = len(levels) >= _FEWEST_LEVELS and shares.max() <= _COMMONEST_SHARE
            if is_measure and differing < _SLICING * (1 - shares @ shares):
                yield column, levels
