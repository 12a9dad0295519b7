"""Whether larger values mean nearer or further, judged from the values alone."""

import numpy as np

from cmsc_core._reading.options import EdgeMeaning
from cmsc_core._types import Floats

SAMPLE_SIZE = 60
_FEWEST, _CLEAR = 5, 0.5


def meaning_of(matrix: Floats) -> EdgeMeaning | None:
    """Two items that are near each other have much the same values towards all the others.

    The matrix is symmetric, and NaN where a pair is unknown. Its diagonal is not looked at.
    """
    values = _sample(matrix)
    if values is None:
        return None
    pairs = np.triu_indices(len(values), 1)
    contrasts = np.ma.masked_invalid(np.abs(values[pairs[0]] - values[pairs[1]])).mean(axis=1)
    both = np.column_stack([values[pairs], contrasts.filled(np.nan)])
    both = both[~np.isnan(both).any(axis=1)]
    if len(both) < 0.7 * len(pairs[0]) or both.std(axis=0).min() < 1e-9:
        return None
    correlation = np.corrcoef(both.T)[0, 1]
    if correlation < -_CLEAR:
        return "similarity"
    return "distance" if correlation > _CLEAR and obeys_triangles(matrix) else None


def obeys_triangles(matrix: Floats) -> bool:
    """Whether hardly any detour is shorter than the direct way."""
    values = _sample(matrix)
    if values is None or np.nanmin(values) < 0:
        return False
    return bool(np.mean(values[:, None, :] > 1.05 * (values[:, :, None] + values[None])) < 0.02)


def _sample(matrix: Floats) -> Floats | None:
    step = len(matrix) // (SAMPLE_SIZE + 1) + 1
    values = np.where(np.isfinite(matrix[::step, ::step]), matrix[::step, ::step], np.nan)
    np.fill_diagonal(values, np.nan)
    largest = np.nanmax(np.abs(values), initial=0)
    return values / largest if len(values) >= _FEWEST and largest else None
