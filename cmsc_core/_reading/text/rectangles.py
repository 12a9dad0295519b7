"""Rows of about one length as columns, or an error that names the row which does not fit."""

import numpy as np
import pyarrow as pa

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.cells.numbers import is_number
from cmsc_core._reading.cells.table import as_text, is_blank, matches
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import control
from cmsc_core._reading.text.header import (
    Row,
)
from cmsc_core._reading.text.rows import TOP_ROWS, Rows
from cmsc_core._reading.wording import counted


def rectangle_columns(
    header: Row | None, body: Rows, findings: Findings
) -> tuple[Row | None, list[pa.Array]]:
    if body.is_sheet:
        width = max(int(body.lengths.max()), len(header or ()))
    else:
        width = _checked_width(header, body)
    limits.check_shape(len(body), width)
    columns = [body.column(position) for position in range(width)]
    if header is None:
        return None, columns
    if len(header) == width - 1 and not body.is_sheet and not is_blank(as_text(columns[-1])).all():
        if not _could_name_rows(columns[0]):
            raise _length_error(body, 0, len(header))
        findings.notes.append("The header is one name short, so the first column names the rows.")
        return ["", *header], columns
    return (header + [""] * width)[:width], columns


def _checked_width(header: Row | None, body: Rows) -> int:
    """Rows may differ in length only by separators at their ends."""
    lengths, n_names = body.lengths, len(header or ())
    width = int(np.bincount(lengths).argmax())
    if header and (lengths == n_names).any() and width != n_names + 1:
        width = n_names
    needed = width
    while needed > 1 and needed > n_names and is_blank(as_text(body.column(needed - 1))).all():
        needed -= 1
    if header and any(name.strip() for name in header[width:]):
        needed = n_names
    elif header and n_names < needed - 1:
        needed = width = n_names
    while header and 1 < needed <= n_names and not header[needed - 1].strip():
        if not is_blank(as_text(body.column(needed - 1))).all():
            break
        needed -= 1
    # Editors strip the separators before empty remarks. A single short row is a slip or a cut.
    if header and body.separator != "space" and np.count_nonzero(lengths < needed) > 1:
        while 1 < needed <= width and _holds_remarks(body.column(needed - 1)):
            needed -= 1
    for index in np.flatnonzero((lengths < needed) | (lengths > width)).tolist():
        if lengths[index] < needed or any(cell.strip() for cell in body.row(index)[width:]):
            raise _length_error(body, index, needed)
    return width


def _holds_remarks(cells: pa.Array) -> bool:
    return not any(map(is_number, cells.drop_null()[:TOP_ROWS].to_pylist()))


def _length_error(body: Rows, index: int, width: int) -> InputError:
    length = int(body.lengths[index])
    if index == len(body) - 1 and length < width:
        remedy = "The file seems cut short: complete or remove that line."
    else:
        remedy = f"Mend that line, or set {control('separator')} or {control('skip_rows')}."
    return InputError(
        f"Line {body.lines[index]:,} has {counted(length, 'value')}, but the table has "
        f"{counted(width, 'column')}. {remedy}"
    )


def _could_name_rows(cells: pa.Array) -> bool:
    """R writes no heading over row names. A stray separator in each row looks much the same."""
    has_fractions = matches(cells, r"^-?\d*[.,]\d+$").all()
    return not has_fractions and len(cells.unique()) == len(cells)
