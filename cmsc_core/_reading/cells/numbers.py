"""Numbers as people and programs write them."""

import re
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cmsc_core._reading.cells.table import TEXT, mask, matches
from cmsc_core._reading.options import DecimalMark
from cmsc_core._types import Bools, Floats

DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{1,2}:\d\d|\d{1,2}[- ][A-Za-z]{3}[- ]\d\d")
_MISSING = {
    *("", "-", "--", "---", "–", "—", ".", "..", "...", "…", "?", "\\n", "<na>", "<null>"),
    *("na", "n/a", "n.a.", "n.a", "n.d.", "nan", "-nan", "nat", "nil", "none", "null", "(null)"),
    *("missing", "unknown", "undefined", "(blank)"),
    *("#n/a", "#na", "#nv", "#div/0!", "#name?", "#null!", "#num!", "#ref!", "#value!"),
}
_SPACES = " \u00a0\u202f\u2009'’"
_CURRENCY = "[$€£¥₹]"
# Rewrites that bring accounting and typographic forms to the plain one. RE2 and `re` read both.
_TIDYING = [
    (r"^'|[ \xa0" + "\u202f]*%$", ""),
    (f"(?:US|R)?{_CURRENCY}[ \u00a0]?|[ \u00a0]{_CURRENCY}", ""),
    ("[−–]", "-"),
    (r"^\((.+)\)$", r"-\1"),
    (r"^([0-9][0-9.,]*)-$", r"-\1"),
    (r"([0-9])[dD]([+-][0-9]+)$", r"\1e\2"),
]


def _pattern(mark: str, grouping: str) -> str:
    # Groups of two are the Indian lakh and crore.
    grouped = f"[1-9][0-9]{{0,2}}(?:(?:,[0-9]{{2}})+,[0-9]{{3}}|(?:[{grouping}][0-9]{{3}})+)"
    digits = f"(?:[0-9]+|{grouped})(?:[{mark}][0-9]*)?|[{mark}][0-9]+"
    return f"^[+-]?(?:(?:{digits})(?:[eE][+-]?[0-9]+)?|(?i:inf|infinity))$"


_SIGNS: dict[DecimalMark, tuple[str, str]] = {
    "point": (".", "," + _SPACES),
    "comma": (",", "." + _SPACES),
}
_PATTERNS = {mark: _pattern(*signs) for mark, signs in _SIGNS.items()}
_COMPILED = {mark: re.compile(pattern) for mark, pattern in _PATTERNS.items()}
_PROBE_SIZE = 24
_UNIT = re.compile(
    r"(?<=\d) ?([kmcµn]?m[²³]?|[kmµ]?g|lbs?|oz|ft|mi|[mc][lL]|ms|min|°[CF]?|kWh?|[kM]?Hz|km/h|mph"
    r"|(?<= )[lLshW])$"  # Without a space, these would catch "1990s" and "2L".
)


@dataclass(frozen=True, eq=False)
class Numbers:
    """A column's cells as numbers. A cell such as 1,234 has two values until the mark is known."""

    by_mark: dict[DecimalMark, Floats]  # NaN where a cell is missing or not a number.
    is_missing: Bools
    marks_seen: set[DecimalMark] = field(default_factory=set)  # In cells with one reading only.
    first_ambiguous: int | None = None
    has_units: bool = False
    unit: str = ""  # Written after the numbers, as in "2.4 kg".


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in _MISSING


def is_number(cell: str) -> bool:
    text = cell.strip()
    if _marks_that_fit(text):
        return True
    if text[:1].isalpha() and not text.startswith(("US$", "R$")):
        return False
    for pattern, replacement in _TIDYING:
        text = re.sub(pattern, replacement, text)
    return bool(_marks_that_fit(text))


def _marks_that_fit(text: str) -> list[DecimalMark]:
    return [mark for mark, pattern in _COMPILED.items() if pattern.match(text)]


@cache
def _missing_spellings() -> pa.Array:
    return pa.array(sorted(_MISSING), TEXT)


def read_numbers(cells: pa.Array) -> Numbers | None:
    """None for a column of text, in which cells spread from top to bottom hold no number."""
    text = pc.utf8_trim_whitespace(pc.fill_null(cells, ""))
    missing = mask(pc.is_in(pc.ascii_lower(text), _missing_spellings()))
    present = np.flatnonzero(~missing)
    probe = text.take(present[:: len(present) // _PROBE_SIZE + 1]).to_pylist()
    if probe and not any(map(is_number, probe)):
        return _read_with_unit(pc.if_else(missing, None, text), missing, probe)
    text = pc.if_else(missing, None, text) if missing.any() else text
    return _read_plain(text, missing, probe) or _read_any(text, missing)


def _read_with_unit(text: pa.Array, missing: Bools, probe: list[str]) -> Numbers | None:
    """Measurements in their commonest unit. A cell in another unit is not a number."""
    units = [
        found[1]
        for cell in probe
        if (found := _UNIT.search(cell)) and is_number(cell[: found.start()])
    ]
    if 2 * len(units) <= len(probe):
        return None
    unit = max(units, key=units.count)
    bare = pc.replace_substring_regex(text, f"([0-9]) ?{unit}$", r"\1")
    return replace(_read_any(bare, missing), has_units=True, unit=unit)


def _read_plain(text: pa.Array, missing: Bools, probe: list[str]) -> Numbers | None:
    """The fast way, for a column with one evident decimal mark, or none, and nothing else."""
    evident = next((marks for cell in probe if len(marks := _marks_that_fit(cell)) < 2), None)
    if evident == []:
        return None
    if evident != ["point"] and pc.any(pc.match_substring(text, ".")).as_py():
        return None
    try:
        plain = pc.replace_substring(text, ",", ".") if evident == ["comma"] else text
        values = plain.cast(pa.float64()).to_numpy(zero_copy_only=False)
    except pa.ArrowInvalid:
        return None
    return Numbers(dict.fromkeys(_SIGNS, values), missing, set(evident or ()))


def _read_any(text: pa.Array, missing: Bools) -> Numbers:
    percent, has_units = np.zeros(len(text), bool), False
    if pc.any(pc.match_substring_regex(text, "[^0-9.,eE+-]|-$")).as_py():
        percent = mask(pc.ends_with(text, "%"))
        has_units = bool((percent | matches(text, _CURRENCY)).any())
        for pattern, replacement in _TIDYING:
            text = pc.replace_substring_regex(text, pattern, replacement)
    point, comma = (_read_with(text, mark) / np.where(percent, 100, 1) for mark in _SIGNS)
    only_point, only_comma = np.isnan(comma) & ~np.isnan(point), np.isnan(point) & ~np.isnan(comma)
    ambiguous = np.flatnonzero((point < comma) | (point > comma))
    return Numbers(
        {"point": np.where(only_comma, comma, point), "comma": np.where(only_point, point, comma)},
        missing,
        {mark for mark, only in zip(_SIGNS, (only_point, only_comma), strict=True) if only.any()},
        int(ambiguous[0]) if len(ambiguous) else None,
        has_units,
    )


def _read_with(text: pa.Array, mark: DecimalMark) -> Floats:
    sign, grouping = _SIGNS[mark]
    digits = pc.if_else(pc.match_substring_regex(text, _PATTERNS[mark]), text, None)
    digits = pc.replace_substring_regex(digits, f"[{grouping}]", "")
    return pc.replace_substring(digits, sign, ".").cast(pa.float64()).to_numpy(zero_copy_only=False)
