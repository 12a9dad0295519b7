"""Two ways to fill gaps. Each gives the columns that had any, and words for what was done.

``codes`` names the columns whose numbers only tell values apart: categories and alleles.
"""

from collections.abc import Collection

import numpy as np

from cmsc_core._types import Floats, Ints

_CANDIDATES, _VOTERS = 24, 5
# These bound the work: rows with gaps × rows that they are compared with × columns of codes.
_MOST_PAIRS, _FEWEST_DONORS, _MOST_CODES = 50_000_000, 250, 128
_PAIRS_AT_ONCE = 2_000_000


def fill_with_typical(
    columns: dict[str, Floats], codes: Collection[str]
) -> tuple[dict[str, Floats], str]:
    mended = {
        name: np.where(np.isfinite(values), values, _typical(values, name in codes))
        for name, values in columns.items()
        if not np.isfinite(values).all()
    }
    kinds = sorted({"commonest value" if name in codes else "median" for name in mended})
    return mended, f"with the column's {' or '.join(reversed(kinds))}"


def _typical(values: Floats, is_code: bool) -> float:
    known = values[np.isfinite(values)]
    if not is_code:
        return float(np.median(known))
    distinct, counts = np.unique(known, return_counts=True)
    return float(distinct[counts.argmax()])


def fill_from_nearest(
    columns: dict[str, Floats], codes: Collection[str]
) -> tuple[dict[str, Floats], str]:
    """A gap takes the median of the nearest rows that have a value, or the nearest one's code."""
    table = np.column_stack(list(columns.values()))
    table[np.isinf(table)] = np.nan
    is_code = np.array([name in codes for name in columns])
    gappy = np.flatnonzero(np.isnan(table).any(axis=1))
    n_donors = min(len(table), max(_FEWEST_DONORS, _MOST_PAIRS // len(gappy)))
    donors = np.sort(np.random.default_rng(0).permutation(len(table))[:n_donors])
    nearest = _nearest(table, is_code, gappy, donors)
    mended = {}
    for name, values in zip(columns, table.T, strict=True):
        is_gap = np.isnan(values[gappy])
        if is_gap.any():
            guesses = _vote(values[nearest[is_gap]], 1 if name in codes else _VOTERS)
            mended[name] = values.copy()
            mended[name][gappy[is_gap]] = np.nan_to_num(
                guesses, nan=_typical(values, name in codes)
            )
    among = f" in a sample of {n_donors:,}" if n_donors < len(table) else ""
    return mended, f"from the most similar rows{among}, judged by the values that both have"


def _vote(offers: Floats, n_voters: int) -> Floats:
    """The median of each row's first few values, or NaN if it has none."""
    is_voter = ~np.isnan(offers) & (np.cumsum(~np.isnan(offers), axis=1) <= n_voters)
    ranked = np.sort(np.where(is_voter, offers, np.nan), axis=1)
    return ranked[np.arange(len(ranked)), is_voter.sum(axis=1) // 2]


def _nearest(table: Floats, is_code: np.ndarray, rows: Ints, donors: Ints) -> Ints:
    """Each row's nearest donors, the nearest first.

    Numbers are standardised, so two rows differ by 2 in a column on average. So do two codes that
    differ. A value that the donor lacks counts half of that.
    """
    amounts = table[:, ~is_code]
    amounts /= np.fmax(np.nanmax(np.abs(amounts), axis=0), np.finfo(float).tiny)
    amounts -= np.nanmean(amounts, axis=0)
    amounts /= np.fmax(np.nanstd(amounts, axis=0), np.finfo(float).tiny)
    has, amounts = (~np.isnan(amounts)).astype(float), np.nan_to_num(amounts)
    # (x - y)² summed over shared values, less what is the same for all of a row's donors.
    theirs = np.hstack([has[donors], amounts[donors], amounts[donors] ** 2 - has[donors]]).T
    codes = table[:, is_code][:, :: is_code.sum() // _MOST_CODES + 1].T
    k, found = min(_CANDIDATES, len(donors)), []
    for part in np.array_split(rows, len(rows) * len(donors) // _PAIRS_AT_ONCE + 1):
        distances = np.hstack([amounts[part] ** 2, -2 * amounts[part], has[part]]) @ theirs
        distances += (~np.isnan(codes[:, part].T)).astype(float) @ ~np.isnan(codes[:, donors])
        n_equal = np.zeros(distances.shape, np.uint8)
        for column in codes:
            n_equal += column[part, None] == column[donors]
        distances -= 2.0 * n_equal
        best = np.argpartition(distances, k - 1, axis=1)[:, :k]
        order = np.lexsort((best, np.take_along_axis(distances, best, axis=1)))
        found.append(donors[np.take_along_axis(best, order, axis=1)])
    return np.concatenate(found)
