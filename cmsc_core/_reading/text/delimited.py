"""Delimited text: find the separator and split the lines."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice, pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.cells.numbers import is_number
from cmsc_core._reading.cells.table import TEXT
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import ReadOptions, Separator
from cmsc_core._reading.text.rows import Batch, Rows, in_batches

# In the order that settles ties. A comma is last because it also stands inside numbers.
_SIGNS: dict[Separator, str] = {
    "tab": "\t",
    "semicolon": ";",
    "pipe": "|",
    "space": " ",
    "comma": ",",
}
_SAMPLE_LINES, _SAMPLE_BYTES = 120, 100_000
_BLOCK_BYTES = 4 * limits.MB
_QUOTED = re.compile(r'"[^"]*"')


class _NeedsFullParser(Exception):
    """Some quotation marks do more than wrap a cell."""


def split_text(text: bytes, options: ReadOptions, findings: Findings) -> Rows:
    """Split UTF-8 text into rows, from below the lines that the user skips."""
    limits.check_shape(text.count(b"\n"), 0)
    stream = io.BytesIO(text)
    n_skipped = sum(1 for _ in islice(stream, min(options.skip_rows or 0, len(text))))
    start = stream.tell()
    declared = re.fullmatch(rb'"?sep=(.)"?\s*', stream.readline(20))  # Excel's hint.
    if declared:
        start, n_skipped = stream.tell(), n_skipped + 1
    named = {sign.encode(): name for name, sign in _SIGNS.items()}
    separator = options.separator or (named.get(declared[1]) if declared else None)
    separator = separator or _likeliest_separator(_sample(text[start:]))
    findings.settings["separator"] = separator
    sign = _SIGNS[separator or "semicolon"]
    if sign != " " and len(text) > limits.CELLS and b'"' not in text:
        limits.check_shape(0, 0, text.count(sign.encode()))
    try:
        rows = Rows.collect(_split_quickly(text[start:], sign, n_skipped + 1))
    except _NeedsFullParser:
        rows = Rows.collect(in_batches(parse_quoted(text[start:], sign, n_skipped + 1)))
    return replace(rows, separator=separator)


def _sample(text: bytes) -> list[str]:
    lines: list[str] = []
    size = 0
    for line in io.BytesIO(text):
        if len(lines) >= _SAMPLE_LINES or (size > _SAMPLE_BYTES and len(lines) > 3):
            break
        if line.strip() and not line.startswith((b"# ", b"% ")):
            lines.append(line[: 20 * limits.COLUMNS].decode(errors="ignore").strip(" \n"))
            size += len(line)
    return _QUOTED.sub('""', "\n".join(lines)).split("\n")


def _likeliest_separator(lines: list[str]) -> Separator | None:
    """The one that splits the most lines alike. None for a single column."""
    n_lone_numbers = sum(is_number(line) and not re.search("[, ]", line) for line in lines)
    scores = {separator: _score(lines, separator) for separator in _SIGNS}
    best = max(scores, key=lambda separator: scores[separator])
    return best if scores[best][0] > max(n_lone_numbers - 1, 0) else None


def _score(lines: list[str], separator: Separator) -> tuple[int, int]:
    """How many lines form a rectangle or a triangle, and how many numbers stand in the last few."""
    rows = [
        line.split() if separator == "space" else line.split(_SIGNS[separator])
        for line in lines
        if _SIGNS[separator] in line and _may_separate(line, separator)
    ]
    steps = Counter(len(lower) - len(upper) for upper, lower in pairwise(rows))
    n_alike = max(Counter(map(len, rows)).values(), default=0)
    n_stairs = max(steps[1], steps[-1]) + bool(rows)
    return max(n_alike, n_stairs), sum(is_number(cell) for row in rows[-5:] for cell in row[:50])


def _may_separate(line: str, separator: Separator) -> bool:
    """Spaces also stand in names and commas in numbers, so both yield to a better reading."""
    start = line if len(line) < 500 else line[:500].rpartition(" ")[0] or line[:500]
    words = start.split(" ")
    if sum(bool(re.search(r"\d,\d", word)) and is_number(word) for word in words) > 1:
        return separator != "comma"
    if separator == "space":
        suspects = [word for word in start.split() if "\t" in start or re.search("[,;|]", word)]
        return all(is_number(word) and not word.endswith(",") for word in suspects)
    if separator == "comma" and len(cells := re.split("[;\t|]", start)) > 1:
        return not all(is_number(cell) for cell in cells if "," in cell)
    return True


def _split_quickly(text: bytes, sign: str, first_line: int) -> Iterator[Batch]:
    start = 0
    while start < len(text):
        end = text.find(b"\n", start + _BLOCK_BYTES)
        block = text[start : len(text) if end < 0 else end]
        start += len(block) + 1
        lines = pc.split_pattern(pa.array([block], pa.large_binary()).cast(TEXT), "\n").flatten()
        if sign == " ":
            rows = pc.ascii_split_whitespace(
                pc.ascii_trim_whitespace(lines), max_splits=limits.COLUMNS
            )
        else:
            rows = pc.split_pattern(lines, sign, max_splits=limits.COLUMNS)
        cells = _unwrapped(rows.flatten()) if b'"' in block else rows.flatten()
        yield cells, np.diff(rows.offsets).astype(np.int64), first_line + np.arange(len(lines))
        first_line += len(lines)


def _unwrapped(cells: pa.Array) -> pa.Array:
    with_quotes = cells.filter(pc.match_substring(cells, '"'))
    if not pc.all(pc.match_substring_regex(with_quotes, '^"[^"]*"$')).as_py():
        raise _NeedsFullParser
    return pc.ascii_trim(cells, '"')


def parse_quoted(text: bytes, sign: str, first_line: int) -> Iterator[tuple[int, list[str]]]:
    """Each record with the number of the line on which it starts."""
    line = ""

    def lines() -> Iterator[str]:
        nonlocal line
        for raw in io.BytesIO(text):
            line = raw.decode().replace("\t", " ").strip() if sign == " " else raw.decode()
            yield line

    def parser(source: Iterable[str], strict: bool) -> Any:
        return csv.reader(
            source,
            delimiter=sign,
            skipinitialspace=True,
            strict=strict,
        )

    records = parser(lines(), strict=True)
    while True:
        n_before = records.line_num
        try:
            yield first_line + n_before, next(records)
        except StopIteration:
            return
        except csv.Error as error:
            # Text after a closing mark, as in "Big" Joe, harms nothing beyond its own line.
            if records.line_num > n_before + 1 or "expected after" not in str(error):
                raise _quoting_error(first_line + n_before, error) from error
            yield first_line + n_before, next(parser([line.rstrip("\n")], strict=False))


def _quoting_error(line: int, error: csv.Error) -> InputError:
    if "field limit" in str(error):
        return InputError(
            f"Line {line:,} has a cell of over {csv.field_size_limit():,} characters. "
            "Shorten it, or close its quotation mark."
        )
    return InputError(
        f"Line {line:,} opens a quotation mark that is not closed. "
        "Close it, or check that the file is not cut short."
    )
