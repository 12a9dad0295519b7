"""Weka's ARFF. SciPy's reader is not used, since it refuses text attributes such as IDs."""

import re
from collections.abc import Iterator

import pyarrow.compute as pc

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.cells.table import Table
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.text.rows import Rows, in_batches
from cmsc_core._reading.wording import counted

_QUOTED = r"""'(?:[^'\\\n]++|\\.)*+'|"(?:[^"\\\n]++|\\.)*+\""""
_ATTRIBUTE = re.compile(rf"(?im)^[ \t]*@attribute[ \t]+({_QUOTED}|[^\s{{]+)[ \t]*(\S.*)")
_BEFORE_COMMENT = re.compile(rf"(?:{_QUOTED}|[^%]|(?<=\d)%(?=,|$))*+")
_BETWEEN_COMMAS = re.compile(rf"(?:^|,)\s*+({_QUOTED}|[^,]*+)")
_BETWEEN_SPACES = re.compile(rf"{_QUOTED}|\S+")
_SPARSE_ENTRY = re.compile(rf"(?:^|,)\s*+(\d{{1,9}})\s++({_QUOTED}|[^,]*+)")
_WEIGHT = re.compile(r"[,\s]\{([^{}]*)\}$")
_ESCAPES = {"n": "\n", "t": "\t", "r": "\n"}


def read_arff(content: bytes, findings: Findings) -> Table:
    text = content.decode()
    start = re.search(r"(?im)^[ \t]*@data[ \t]*(%.*)?$", text)
    attributes = _ATTRIBUTE.findall(text[: start.start()]) if start else []
    if not start or not attributes:
        raise InputError("The file has no @attribute lines above a @data line, so it is not ARFF.")
    header = [_unquoted(name) for name, _ in attributes]
    # What a sparse row leaves out is 0, or the first of the declared categories.
    zeros = [
        _cells(kind[1:].partition("}")[0])[0] if kind[0] == "{" else "0" for _, kind in attributes
    ]
    first_line = text.count("\n", 0, start.end()) + 1
    lines = text[start.end() :].split("\n")
    limits.check_shape(len(lines) - 2, len(attributes))
    rows = Rows.collect(in_batches(_records(lines, first_line, zeros, findings.is_classic)))
    if not len(rows):
        raise InputError("There is no data below the @data line.")
    columns = []
    for position, (_, kind) in enumerate(attributes):
        cells = pc.utf8_trim_whitespace(rows.column(position))
        cells = pc.if_else(pc.equal(cells, "?"), None, cells)
        columns.append(cells.dictionary_encode() if kind[0] == "{" else cells)
    if rows.lengths.max() > len(attributes):
        header.append("sample weight")
        columns.append(rows.column(len(attributes)).fill_null("1"))
    return Table.of(header, columns, lines=rows.lines, unit="line")


def _records(
    lines: list[str], first_line: int, zeros: list[str], keeps_comments: bool
) -> Iterator[tuple[int, list[str]]]:
    """Each row's values, and after them its weight if it has one."""
    for number, line in enumerate(map(str.strip, lines), start=first_line):
        if "%" in line and (line[0] == "%" or not keeps_comments):
            line = "".join(_BEFORE_COMMENT.findall(line)[:1]).rstrip()
        if not line:
            continue
        weight = _WEIGHT.search(line) if line[-1] == "}" else None
        line = line[: weight.start()].rstrip().removesuffix(",").rstrip() if weight else line
        if line.startswith("{"):
            cells = _sparse_cells(line, zeros, number)
        elif len(cells := _cells(line)) == 1 < len(zeros):
            cells = list(map(_unquoted, _BETWEEN_SPACES.findall(line)))
        if len(cells) == len(zeros) + 1 and not cells[-1]:  # A comma ends the line.
            cells.pop()
        if len(cells) != len(zeros):
            raise InputError(
                f"Line {number:,} has {counted(len(cells), 'value')}, but the file declares "
                f"{counted(len(zeros), 'attribute')}. Mend or remove that line."
            )
        yield number, [*cells, weight[1]] if weight else cells


def _cells(line: str) -> list[str]:
    if "'" not in line and '"' not in line:
        return line.split(",")
    return list(map(_unquoted, _BETWEEN_COMMAS.findall(f" {line}")))


def _sparse_cells(line: str, zeros: list[str], number: int) -> list[str]:
    cells = list(zeros)
    entries = _SPARSE_ENTRY.findall(line[1:-1])
    if line[-1] != "}" or any(int(position) >= len(cells) for position, _ in entries):
        raise InputError(
            f"Line {number:,} is not a sparse row of {counted(len(cells), 'attribute')}. "
            "Mend or remove that line."
        )
    for position, value in entries:
        cells[int(position)] = _unquoted(value)
    return cells


def _unquoted(word: str) -> str:
    if len(word) < 2 or word[0] not in "'\"" or word[-1] != word[0]:
        return word
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), word[1:-1])
