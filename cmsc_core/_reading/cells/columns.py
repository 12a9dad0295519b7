"""A table's columns as numbers or text, with one decimal mark settled for each."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from cmsc_core._reading.cells.markers import without_markers
from cmsc_core._reading.cells.numbers import Numbers, read_numbers
from cmsc_core._reading.cells.table import TEXT, Table, as_series, as_text, is_blank, mask, matches
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import DecimalMark, control
from cmsc_core._reading.wording import listed, quoted
from cmsc_core._types import Bools, Floats, Ints

_EXACT_WHOLE = 2**53
_PROBE_ROWS = 200


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    cells: pa.Array
    values: Floats  # NaN where a cell is missing or not a number.
    is_missing: Bools
    has_units: bool = False
    has_markers: bool = False  # Such as ** for a value that is withheld, or 105 p.

    @cached_property
    def text(self) -> pa.Array:
        return as_text(self.cells)

    @cached_property
    def strays(self) -> Ints:
        """The rows that hold something other than a number."""
        return np.flatnonzero(np.isnan(self.values) & ~self.is_missing)

    @cached_property
    def n_numbers(self) -> int:
        return int(np.count_nonzero(~np.isnan(self.values)))

    @property
    def is_mostly_numbers(self) -> bool:
        return self.n_numbers > len(self.strays)

    @cached_property
    def is_numeric(self) -> bool:
        """Numbers, but for a few slips or one or two words that stand for no value."""
        if not self.is_mostly_numbers:
            return False
        is_few = len(self.strays) <= self.n_numbers / 20
        return is_few or len(self.text.take(self.strays).unique()) <= 2

    @cached_property
    def is_whole(self) -> bool:
        known = self.values[~np.isnan(self.values)]
        return self.is_numeric and bool(np.all(np.isfinite(known) & (known == np.floor(known))))

    @cached_property
    def is_code(self) -> bool:
        """Digits that a number would not keep: leading zeros, or more than a float holds."""
        if not self.is_whole or pa.types.is_floating(self.cells.type):
            return False
        if self.cells.type != TEXT:
            return bool(np.nanmax(np.abs(self.values)) >= _EXACT_WHOLE)
        return bool(matches(self.text, r"^\s*(0\d+|\d{16,})\s*$").any())

    @cached_property
    def n_distinct(self) -> int:
        if self.is_numeric and not self.is_code:
            return len(pd.unique(self.values[~self.is_missing]))
        return len(self.text.filter(~self.is_missing).unique())

    @cached_property
    def is_unique(self) -> bool:
        return len(self.text.unique()) == len(self.text)

    def as_words(self) -> pd.Series:
        return as_series(pc.if_else(is_blank(self.text), None, self.text))

    def as_numbers(self) -> pd.Series:
        if pa.types.is_integer(self.cells.type) and not self.cells.null_count:
            return self.cells.to_pandas()
        if self._fits_integers and self.n_numbers == len(self.values):
            return pd.Series(self.values.astype(np.int64))
        return pd.Series(self.values, copy=False)

    def as_typed(self) -> pd.Series | None:
        """The column for an export, where `as_numbers` would lose some of what the user wrote."""
        if self.has_units or self.is_code:
            return self.as_words()
        if self.n_numbers == len(self.values):
            return None
        numbers = pd.Series(self.values, dtype="Int64" if self._fits_integers else float)
        if len(self.strays):
            numbers = numbers.astype(object)
            numbers.iloc[self.strays] = self.text.take(self.strays).to_pylist()
        return numbers

    @property
    def _fits_integers(self) -> bool:
        is_float = pa.types.is_floating(self.cells.type)
        return not is_float and self.is_whole and np.nanmax(np.abs(self.values)) < _EXACT_WHOLE


def read_columns(
    table: Table, names: Iterable[str], decimal: DecimalMark | None, findings: Findings
) -> dict[str, Column]:
    read = {name: _numbers_in(table.columns[name]) for name in names}
    marked = {} if findings.is_classic else _read_past_markers(table, read, findings)
    read |= marked
    numeric = {name: numbers for name, numbers in read.items() if numbers is not None}
    seen = {
        mark for numbers in numeric.values() if _is_sound(numbers) for mark in numbers.marks_seen
    }
    if table.separator or seen or any(n.first_ambiguous is not None for n in numeric.values()):
        findings.settings.setdefault("decimal", decimal)
    columns, with_comma = {}, []
    for name, numbers in read.items():
        cells = table.columns[name]
        if numbers is None:
            nothing = np.broadcast_to(np.nan, len(cells))
            columns[name] = Column(name, cells, nothing, is_blank(as_text(cells)))
            continue
        mark = decimal or _decimal_mark(table, name, numbers, seen, findings)
        values = numbers.by_mark[mark]
        columns[name] = Column(
            name, cells, values, numbers.is_missing, numbers.has_units, name in marked
        )
        if numbers.unit and columns[name].is_numeric:
            findings.notes.append(f"{quoted(name)} is read as numbers in {numbers.unit}.")
        is_comma = mark == "comma" and numbers.first_ambiguous is not None
        if columns[name].is_numeric and (is_comma or "comma" in numbers.marks_seen):
            with_comma.append(name)
    if with_comma:
        findings.notes.append(f"A comma is read as the decimal mark in {listed(with_comma)}.")
    if "decimal" in findings.settings and not findings.settings["decimal"]:
        findings.settings["decimal"] = "comma" if with_comma else "point"
    return columns


def _numbers_in(cells: pa.Array) -> Numbers | None:
    if cells.type == TEXT:
        return read_numbers(cells)
    if not (pa.types.is_integer(cells.type) or pa.types.is_floating(cells.type)):
        return None
    values = cells.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)
    return Numbers({"point": values, "comma": values}, np.isnan(values))


def _read_past_markers(
    table: Table, read: dict[str, Numbers | None], findings: Findings
) -> dict[str, Numbers]:
    """The columns that are numbers once markers and flags are taken off."""
    mended, examples = {}, dict[str, None]()
    for name, numbers in read.items():
        cells = table.columns[name]
        if cells.type != TEXT or (numbers and numbers.unit):
            continue
        if numbers:
            odd = cells.filter(np.isnan(numbers.by_mark["point"]) & ~numbers.is_missing)
        else:
            odd = cells[:: len(cells) // _PROBE_ROWS + 1]
        if not len(odd):
            continue
        odd = pc.utf8_trim_whitespace(odd)
        marked = odd.filter(pc.not_equal(odd, without_markers(odd)))
        bare = len(marked) and read_numbers(without_markers(pc.utf8_trim_whitespace(cells)))
        if bare and _is_sound(bare):
            mended[name] = replace(bare, has_units=True)
            examples |= dict.fromkeys(marked[:3].to_pylist())
    if mended:
        findings.notes.append(
            f"In {listed(list(mended), most=3)}, cells such as {listed(list(examples)[:3])} are "
            "read as their number, or as missing if they have none."
        )
    return mended


def _is_sound(numbers: Numbers) -> bool:
    """Whether enough cells are numbers for the column to say anything about decimal marks."""
    n_numbers = np.count_nonzero(~np.isnan(numbers.by_mark["point"]))
    return bool(2 * n_numbers > np.count_nonzero(~numbers.is_missing))


def _decimal_mark(
    table: Table, name: str, numbers: Numbers, seen: set[DecimalMark], findings: Findings
) -> DecimalMark:
    """The mark that the column shows, or else the file, or else the separator; or an error."""
    row = numbers.first_ambiguous
    if row is None or not _is_sound(numbers):
        return "point"
    for marks in (numbers.marks_seen, seen):
        if len(marks) == 1:
            return next(iter(marks))
    cell = table.columns[name][row].as_py()
    if not seen and "." in cell and table.separator != "semicolon":
        return "point"
    mark = None if seen else _customary_mark(table, name, numbers, "," if "," in cell else ".")
    if mark is None:
        low, high = sorted((values[row] for values in numbers.by_mark.values()), key=abs)
        raise table.cell_error(
            row, name, f"that could be {low:g} or {high:g}. Set {control('decimal')}."
        )
    findings.notes.append(
        f"{quoted(cell)} in {quoted(name)} is read as {numbers.by_mark[mark][row]:g}. "
        f"If that is wrong, set {control('decimal')}."
    )
    return mark


def _customary_mark(table: Table, name: str, numbers: Numbers, sign: str) -> DecimalMark | None:
    if table.separator == "comma":
        return "point"
    # Thousands separators come and go with the size of a number, and fixed decimals do not.
    is_fixed = (mask(pc.match_substring(table.columns[name], sign)) | numbers.is_missing).all()
    if table.separator == "semicolon" and is_fixed:
        return "comma" if sign == "," else "point"
    return None
