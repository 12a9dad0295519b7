"""Distances as integers, rounded so that rounding errors do not decide ties.

The bits of a positive float, read as an integer, sort as the float does. A *level* is a squared
distance in that form, rounded to 29 significant bits. That clears the low bits, and a *key* is a
level with a point's number in them. One comparison of keys thus goes by distance, then by number.
"""

from collections.abc import Callable

import numpy as np

from cmsc_core._errors import InputError, TooLargeError
from cmsc_core._spanning.space import NO_POINT, Neighbours
from cmsc_core._types import Floats, Ints

MAX_POINTS = 1 << 24
POINT_BITS = MAX_POINTS - 1
LEVEL_BITS = ~POINT_BITS
HALF_LEVEL = MAX_POINTS // 2
INFINITE_LEVEL = 0x7FF << 52
NO_EDGE = 0x7FF8 << 48  # A level above even that.

# Distances within this factor of the unit, either way, can be squared and summed safely.
WIDEST_RATIO = 1e120


def levels_of(distances: Floats) -> Ints:
    with np.errstate(over="ignore", under="ignore"):
        return _rounded(np.square(distances, dtype=np.float64))


def levels_of_sums(sums: Floats, are_squares: bool, scale: float) -> Ints:
    """The levels of sums over the columns, which are distances or else their squares."""
    with np.errstate(over="ignore", under="ignore"):
        return _rounded((sums if are_squares else sums * sums) * scale)


def _rounded(squares: Floats) -> Ints:
    levels = squares.view(np.int64)
    levels += HALF_LEVEL
    levels &= LEVEL_BITS
    return levels


def settled_levels(
    sizes: Floats,
    overlaps: Floats,
    n_terms: int,
    to_levels: Callable[[Floats], Ints],
    measure: Callable[[Ints, Ints], Ints],
) -> Ints:
    """The levels of ``sizes - overlaps``, two tables of sums. Both are overwritten.

    That difference is quick to find, but it cancels. Levels are so much coarser than floats that
    its error seldom matters. Where it may, ``measure(rows, columns)`` must give the level.
    """
    sums = np.subtract(sizes, overlaps, out=overlaps)
    with np.errstate(under="ignore"):
        error = np.multiply(sizes, (2 * n_terms + 16) * np.finfo(np.float64).eps, out=sizes)
    levels = to_levels(sums + error)
    sums -= error
    at = np.flatnonzero(levels != to_levels(np.maximum(sums, 0, out=sums)))
    levels.ravel()[at] = measure(*np.divmod(at, levels.shape[1]))
    return levels


def distances_of(keys: Ints) -> Floats:
    """The distances in some levels or keys. `levels_of` turns them back into the same levels."""
    squares = (keys & LEVEL_BITS).view(np.float64)
    return np.sqrt(squares, out=squares)


def neighbours_of(keys: Ints) -> Neighbours:
    """What is infinitely far becomes the padding of a short list."""
    indices, distances = keys.astype(np.int32), distances_of(keys)
    indices &= POINT_BITS
    if (keys[:, -1:] >= INFINITE_LEVEL).any():
        is_absent = keys >= INFINITE_LEVEL
        indices[is_absent], distances[is_absent] = NO_POINT, np.inf
    return Neighbours(indices, distances)


def check_count(n_points: int) -> None:
    if n_points > MAX_POINTS:
        raise TooLargeError(
            f"The data has {n_points:,} distinct rows, but at most {MAX_POINTS:,} can be joined in "
            "one tree. Use a sample of them."
        )


def check_ratio(largest: float, unit: float) -> None:
    if float(largest) / WIDEST_RATIO > unit:
        raise InputError(
            f"The data holds a value of size {largest:.3g}, over {WIDEST_RATIO:g} times the scale "
            f"of the rest ({unit:.3g}). If it stands for a missing value, remove it."
        )


def typical_size(values: Floats) -> float:
    """The lower median of the positive values, or 1 if there are none."""
    positive = values[values > 0]
    return float(np.quantile(positive, 0.5, method="lower")) if len(positive) else 1.0
