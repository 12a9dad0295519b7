"""The rows that cannot be used, and the gaps that are filled in instead."""

import numpy as np
import pandas as pd

from cmsc_core._errors import InputError
from cmsc_core._reading.cells import names
from cmsc_core._reading.cells.columns import Column
from cmsc_core._reading.cells.table import Table
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import Missing, ReadOptions, control
from cmsc_core._reading.points.filling import fill_from_nearest, fill_with_typical
from cmsc_core._reading.wording import counted, listed, quoted
from cmsc_core._types import Floats, Ints

_MANY = 0.1  # The share of the rows that may go without a warning.
_PLACEHOLDERS = (-999, -9999, -99999)


def choose_missing(
    table: Table, features: list[Column], chosen: Missing | None, findings: Findings
) -> Missing:
    """What happens to gaps. Where that concerns many rows and nobody chose, it is a doubt."""
    if chosen not in (None, "auto"):
        return chosen
    n_gaps = sum((~np.isfinite(c.values) for c in features), np.zeros(table.n_rows, int))
    n_gappy = np.count_nonzero((n_gaps > 0) & (n_gaps < len(features)))
    if n_gappy <= _MANY * table.n_rows:
        return "omit"
    share = f"{n_gappy:,} of {table.n_rows:,} rows"
    if chosen is None:
        findings.doubt(
            f"{share} have gaps and are left out.", "Fill in the gaps", missing="nearest"
        )
        return "omit"
    if n_gaps.min() == 0:
        findings.doubt(
            f"{share} have gaps, which are filled in from the most similar rows.",
            "Leave those rows out",
            missing="omit",
        )
    else:
        findings.doubt(
            "Every row has gaps, which are filled in from the most similar rows.",
            "Fill in medians",
            missing="fill",
        )
    return "nearest"


def rows_left_out(
    table: Table, first: Column, features: list[Column], options: ReadOptions, findings: Findings
) -> pd.Series:
    """The reason for each row left out, by row. ``first`` is the table's first column."""
    reasons = np.full(table.n_rows, None, object)
    has_totals = _ends_in_totals(first, table.n_rows)
    numeric = [column for column in features if column.is_mostly_numbers]
    if options.missing == "omit":
        for column in reversed(numeric):
            name = quoted(column.name)
            reasons[column.is_missing] = f"{name} is missing"
            reasons[np.isinf(column.values)] = f"{name} is infinite"
            reasons[column.strays] = f"{name} is not a number"
    elif numeric:
        has_value = np.logical_or.reduce([np.isfinite(column.values) for column in numeric])
        if options.categories == "use":
            has_value |= np.logical_or.reduce([~column.is_missing for column in features])
        reasons[~has_value] = "every feature is missing"
    could_be_filled = (
        options.missing == "omit" and pd.notna(reasons[:-1] if has_totals else reasons).any()
    )
    if options.metric == "cosine" and len(numeric) == len(features):
        is_zero = np.logical_and.reduce([column.values == 0 for column in numeric])
        reasons[is_zero] = "all zeros have no direction"
    if has_totals:
        reasons[-1] = "it sums up the other rows"
    rows = np.flatnonzero(pd.notna(reasons))
    if len(rows):
        place = f"{table.place(rows[0])}, where {reasons[rows[0]]}"
        remedy = f"To fill in gaps, set {control('missing')}"
        if len(rows) == table.n_rows:
            raise InputError(
                f"Every row would be left out, from {place}. {remedy}, "
                f"or change {control('roles')}."
            )
        findings.notes.append(
            f"Left out {len(rows):,} of {table.n_rows:,} rows, "
            f"{'the first on' if len(rows) > 1 else 'on'} {place}."
            + (f" {remedy}." if could_be_filled else "")
        )
    return pd.Series(reasons[rows], index=rows, dtype="str")


def _ends_in_totals(first: Column, n_rows: int) -> bool:
    if n_rows < 3 or first.n_numbers == n_rows:
        return False
    last = first.text[-1].as_py()
    return names.is_total(last) and first.text.index(last).as_py() == n_rows - 1


def filled(
    numbers: dict[str, Floats],
    categories: dict[str, pd.Categorical],
    rows: Ints,
    options: ReadOptions,
    findings: Findings,
) -> tuple[dict[str, Floats], dict[str, pd.Categorical]]:
    """The same columns without gaps. With ``omit``, only categories have any, and keep them."""
    for name, values in numbers.items():
        _check_values(name, values, findings)
    if options.missing == "omit":
        return numbers, categories
    columns = numbers | {
        name: np.where(column.codes < 0, np.nan, column.codes)
        for name, column in categories.items()
        if len(column.categories)
    }
    gaps = {name: ~np.isfinite(values) for name, values in columns.items()}
    findings.filled = {name: rows[is_gap] for name, is_gap in gaps.items() if is_gap.any()}
    if not findings.filled:
        return numbers, categories
    are_codes = options.metric == "hamming" and not findings.is_classic
    codes = set(columns if are_codes else categories)
    if options.missing == "nearest":
        mended, how = fill_from_nearest(columns, codes)
    else:
        mended, how = fill_with_typical(columns, codes)
    n_values = sum(map(len, findings.filled.values()))
    findings.notes.append(
        f"Filled in {counted(n_values, 'value')} of {listed(list(findings.filled), most=3)} {how}."
    )
    return {name: mended.get(name, values) for name, values in numbers.items()}, {
        name: pd.Categorical.from_codes(mended[name].astype(int), dtype=column.dtype)
        if name in mended
        else column
        for name, column in categories.items()
    }


def _check_values(name: str, values: Floats, findings: Findings) -> None:
    known = values[np.isfinite(values)]
    if not len(known):
        raise InputError(f"{quoted(name)} has no finite value. Change {control('roles')}.")
    lowest = known.min()
    if lowest in _PLACEHOLDERS and known[known > lowest].min(initial=0) > lowest / 2:
        findings.notes.append(
            f"{lowest:g} in {quoted(name)} is read as a number. If it stands for no value, "
            "empty those cells."
        )
