"""Colours and a legend for any column."""

from typing import Any

import numpy as np
import pandas as pd
from plotly.colors import sample_colorscale

from cmsc_core._drawing import LIGHT, PALETTE
from cmsc_core._types import Floats

_N_SHADES = 16
_RAMP_ENDS = (0.12, 0.94)  # Viridis without the ends that vanish on a dark or a light page.
_TAIL = 0.01  # A few extreme values must not take up the whole ramp.


def shading(column: pd.Series) -> dict[str, Any]:
    """``shades`` gives each vertex an index into ``colours``; ``names`` labels some of those.

    Numbers also get ``ramp``: how many of the colours form a scale, and the values at its ends.
    """
    if pd.api.types.is_any_real_numeric_dtype(column):
        numbers = column.to_numpy(np.float64, na_value=np.nan)
        known = numbers[np.isfinite(numbers)]
        distinct = np.unique(known)
        are_codes = len(distinct) <= len(PALETTE) and (distinct == distinct.round()).all()
        if len(distinct) > 1 and not are_codes:
            return _ramp(numbers, known)
        categories = pd.Series(np.where(np.isfinite(numbers), numbers, np.nan))
        return _swatches(categories, "{:.15g}")
    texts = column.astype("str")
    return _swatches(texts.mask(texts == ""), "{}")


def _ramp(numbers: Floats, known: Floats) -> dict[str, Any]:
    low, high = np.quantile(known, [_TAIL, 1 - _TAIL], method="inverted_cdf")
    if low == high:
        low, high = known.min(), known.max()
    steps = ((numbers - low) / (high - low) * _N_SHADES).clip(0, _N_SHADES - 1)
    colours = sample_colorscale("Viridis", np.linspace(*_RAMP_ENDS, _N_SHADES).tolist())
    decimals = 2 - int(np.floor(np.log10(high - low)))
    return {
        "shades": np.where(np.isfinite(numbers), steps, _N_SHADES).astype(np.uint8),
        "colours": [*colours, LIGHT.muted],
        "names": [""] * _N_SHADES + ["missing" if len(known) < len(numbers) else ""],
        "ramp": {
            "steps": _N_SHADES,
            "low": f"{'≤ ' if low > known.min() else ''}{round(low, decimals):,.12g}",
            "high": f"{'≥ ' if high < known.max() else ''}{round(high, decimals):,.12g}",
        },
    }


def _swatches(categories: pd.Series, pattern: str) -> dict[str, Any]:
    """The commonest categories get a colour each. The others share grey with missing values."""
    counts = categories.value_counts()
    shown = counts.index[: len(PALETTE)].sort_values()
    codes = shown.get_indexer(categories)
    rest = [f"{len(counts) - len(shown):,} more"] if len(counts) > len(shown) else []
    rest += ["missing"] if categories.isna().any() else []
    return {
        "shades": np.where(codes < 0, len(shown), codes).astype(np.uint8),
        "colours": [*PALETTE[: len(shown)], "#b4bac6"],
        "names": [*map(pattern.format, shown), ", or ".join(rest)],
    }
