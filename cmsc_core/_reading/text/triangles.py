"""Rows that form a triangle, as half of a matrix does."""

import numpy as np
import pyarrow as pa

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.cells.numbers import is_number
from cmsc_core._reading.text.header import (
    Row,
)
from cmsc_core._reading.text.rows import Rows
from cmsc_core._reading.wording import counted


def triangle_start(rows: Rows) -> int | None:
    """The row from which each is one cell longer than the last, or each one shorter, to the end."""
    steps = np.diff(rows.lengths)
    if len(steps) < 2 or abs(steps[-1]) != 1 or min(rows.lengths[-1], rows.lengths[-2]) < 1:
        return None
    breaks = np.flatnonzero(steps != steps[-1])
    start = int(breaks[-1]) + 1 if len(breaks) else 0
    is_whole = len(rows) - start >= max(3, len(rows) / 2) and rows.lengths[start:].min() <= 3
    if not is_whole or (rows.is_sheet and steps[-1] < 0):
        return None
    # A title or a header can happen to continue the stairs.
    first = rows.row(start)
    is_text = not any(map(is_number, first)) and (len(first) > 1 or is_number(rows.row(-1)[0]))
    return start + is_text if len(rows) - start - is_text >= 3 else None


def check_stairs(rows: Rows) -> None:
    """Name the row that breaks a triangle, before it can be taken for the end of a title."""
    for step in (1, -1) if len(rows) > 5 else ():
        expected = step * np.arange(len(rows))
        expected += int(np.median(rows.lengths - expected))
        fits = rows.lengths == expected
        if fits.mean() < 0.7:
            continue
        for index in np.flatnonzero(~fits & (np.cumsum(fits) > 0) & (expected > 0)).tolist():
            if any(map(is_number, rows.row(index)[1:])):
                raise InputError(
                    f"Line {rows.lines[index]:,} has {counted(int(rows.lengths[index]), 'cell')}, "
                    f"but that row of the triangle needs {expected[index]:,}. Mend that line."
                )


def triangle_columns(header: Row | None, body: Rows) -> tuple[Row | None, list[pa.Array]]:
    """Pad a triangle to a rectangle: a lower one on the right, an upper one on the left."""
    limits.check_matrix(len(body))
    width = int(body.lengths.max())
    if body.lengths[0] < body.lengths[-1]:
        has_names = not is_number(body.row(-1)[0]) or int(body.lengths[0]) > 1
        columns = [body.column(position) for position in range(width)]
    else:
        has_names = not is_number(body.row(0)[0]) or int(body.lengths[-1]) > 1
        gaps = width - body.lengths
        columns = [body.column(0)] if has_names else []
        for position in range(has_names, width):
            columns.append(body.column(np.where(position - gaps < has_names, -1, position - gaps)))
    if header is None:
        return None, columns
    if has_names and (len(header) < width or header[0] == body.row(0)[0]):
        header = ["", *header]
    padding = [pa.nulls(len(body), columns[0].type)] * (len(header) - width)
    at = len(columns) if body.lengths[0] < body.lengths[-1] else has_names
    columns[at:at] = padding
    return (header + [""] * width)[: len(columns)], columns
