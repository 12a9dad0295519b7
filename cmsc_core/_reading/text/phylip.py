"""PHYLIP distance matrices whose rows run over several lines, or whose names hold spaces."""

import re
from collections.abc import Iterator, Sequence

from cmsc_core._reading import limits
from cmsc_core._reading.cells.numbers import is_missing

_START = re.compile(rb"\s*(\d{1,9})[ \t]*\n\s*[^\s\d.-]")
_VALUE = re.compile(r"[-+]?(\d++\.?\d*+|\.\d++)([eE][-+]?\d+)?")
_TOP_BYTES = 200_000


def unwrapped(text: bytes) -> bytes:
    """One line for each row, with tabs between its cells. Any other text stays as it is."""
    start = _START.match(text)
    if not start or not (n := int(start[1])) > 2 or b"," in text[:_TOP_BYTES]:
        return text
    is_plain = text.strip().count(b"\n") == n
    if is_plain and (b"\t" in text or not re.search(rb"(?m)^\S+ [^\s\d.-]|^\S+ \d+ +\d+\.", text)):
        return text
    rows: list[list[str]] = []
    for line in text[start.end(1) :].decode().split("\n"):
        words = line.split()
        if rows and words and _is_value(words[0]):
            rows[-1] += words
        elif words:
            rows.append(words)
    if len(rows) != n:
        return text
    limits.check_matrix(n)
    for counts in _layouts(rows):
        splits = [len(row) - count for row, count in zip(rows, counts, strict=True)]
        if min(splits) > 0 and all(map(_is_split, rows, splits)):
            lines = (
                "\t".join([" ".join(row[:at]), *row[at:]])
                for row, at in zip(rows, splits, strict=True)
            )
            return "\n".join([str(n), *lines]).encode()
    return text


def _layouts(rows: list[list[str]]) -> Iterator[Sequence[int]]:
    """How many values each row may have: a square, or a triangle with or without its diagonal."""
    n = len(rows)
    yield [n] * n
    if len({row[-1] for row in rows}) == 1:
        yield range(1, n + 1)
    yield range(n)
    if len({tuple(row[i - n :][:1]) for i, row in enumerate(rows)}) == 1:
        yield range(n, 0, -1)
    yield range(n - 1, -1, -1)


def _is_value(word: str) -> bool:
    return bool(_VALUE.fullmatch(word)) or is_missing(word)


def _is_split(row: list[str], at: int) -> bool:
    """Whether the name ends here. It may end in a whole number, but not in a distance."""
    is_name = at == 1 or row[at - 1].isdecimal() or not _is_value(row[at - 1])
    return is_name and all(map(_is_value, row[at : at + 1]))
