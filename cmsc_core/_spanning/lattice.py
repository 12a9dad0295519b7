"""Recognise values that are whole multiples of one step, such as decimals or a grid.

Such data is full of equal distances, and floats blur them: 0.3 - 0.2 is not 0.1, and a large offset
makes it worse. Counting in steps gives the same whole numbers in any units and at any offset.

It moves a value by at most 1e-15 of the largest value plus 2.4e-10 of a step, and never moves whole
numbers. Squared distances of up to 2²⁹ squared steps are then exact. A lattice is recognised while
its values are under about 2e13 steps from zero.
"""

from typing import NamedTuple

import numpy as np

from cmsc_core._types import Floats

_NOISE = 4 * np.finfo(np.float64).eps  # Of the largest value: a few roundings.
_NEGLIGIBLE = 2.0**-32  # Of a step: below the resolution of distances.
_MOST_NOISE = 0.02  # Of a step: beyond this, data could fit by chance.
_MOST_GAPS = 2**26  # The extent over the smallest gap.
_MOST_DIVISIONS = 16
_N_PROBED_ROWS = 16_384
_N_PROBED_GAPS = 64


class Lattice(NamedTuple):
    origin: Floats
    step: float
    tolerance: float  # In steps.

    def count_steps(self, rows: Floats) -> Floats:
        """Whole numbers on the lattice, and fractions off it."""
        steps = (rows - self.origin) / self.step
        whole = np.rint(steps)
        return np.where(np.abs(steps - whole) <= self.tolerance, whole, steps)


def find_lattice(columns: Floats, extent: float) -> Lattice | None:
    """``extent`` is the largest range of a column. Distinct values never share a step."""
    # A sample with too fine a gap settles it for all the rows, and spares sorting them.
    for n_rows in (_N_PROBED_ROWS, None):
        distinct = []
        for column in columns:
            distinct.append(np.unique(column[:n_rows]))
            if np.diff(distinct[-1]).min(initial=np.inf) < extent / _MOST_GAPS:
                return None
    varying = [values for values in distinct if len(values) > 1]
    gaps = np.concatenate([np.diff(values) for values in varying])
    largest = max(max(-values[0], values[-1]) for values in varying)
    origin = np.array([values[0] for values in distinct])
    if largest < 2**52 and all(map(_are_whole, varying)):
        return Lattice(origin, float(np.gcd.reduce(gaps.astype(np.int64))), 0.0)

    noise = _NOISE * largest
    step = _common_step(np.sort(gaps), noise)
    if step is None:
        return None
    tolerance = noise / step + _NEGLIGIBLE
    fits = all(_are_whole((values - values[0]) / step, tolerance) for values in varying)
    return Lattice(origin, step, tolerance) if fits else None


def _common_step(gaps: Floats, noise: float) -> float | None:
    """The step is the smallest gap or a simple fraction of it, refined on ever longer gaps."""
    probed = gaps[:_N_PROBED_GAPS]
    for step in gaps[0] / np.arange(1, _MOST_DIVISIONS + 1):
        error = (noise / step + _NEGLIGIBLE) * (1 + probed / gaps[0])
        if noise < _MOST_NOISE * step and _are_whole(probed / step, error):
            for longest in (4 * gaps[0], 64 * gaps[0], np.inf):
                used = gaps[: np.searchsorted(gaps, longest)]
                step = used.sum() / np.rint(used / step).sum()
            return float(step)
    return None


def _are_whole(values: Floats, tolerance: float | Floats = 0.0) -> bool:
    return bool((np.abs(values - np.rint(values)) <= tolerance).all())
