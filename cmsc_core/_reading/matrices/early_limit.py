"""Refuse a matrix that is too large from its first lines, before the rest is split into cells."""

import io
import re
from dataclasses import replace
from itertools import islice

import numpy as np

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.cells.numbers import is_number
from cmsc_core._reading.cells.table import Table
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.matrices.squares import starts_like_matrix
from cmsc_core._reading.options import ReadOptions
from cmsc_core._reading.text.delimited import split_text
from cmsc_core._reading.text.framing import frame

_N_LINES, _N_COLUMNS = 12, 40


def check_first_lines(text: bytes, options: ReadOptions) -> None:
    if options.kind in ("points", "edges") or len(text) < 2 * limits.MATRIX_ROWS:
        return
    lines = list(islice(io.BytesIO(text), _N_LINES + min(options.skip_rows or 0, 1000)))
    if len(lines[-1]) < limits.MATRIX_ROWS and not re.fullmatch(rb"\s*[\w.]+\s*", lines[0]):
        return
    try:
        rows = split_text(b"".join(lines), options, Findings())
        rows = rows[rows.n_filled > 0]
        is_growing = len(rows) > 6 and (np.diff(rows.lengths[-6:]) == 1).all()
        n_cut = max(int(rows.lengths[-1:].sum()) - _N_COLUMNS, 0)
        corner = replace(rows, lengths=np.maximum(rows.lengths - n_cut, 1))
        corner = replace(corner, n_filled=np.minimum(rows.n_filled, corner.lengths))
        table = None if is_growing else frame(corner, options, Findings())
    except InputError:
        return  # The whole file gives a better message.
    if table is None:  # A lower triangle, perhaps below a count.
        first = lines[0].strip()
        is_count = first.isdigit() and rows.lengths[1] <= 2 and not is_number(rows.row(1)[0])
        limits.check_matrix(int(first[:18]) if is_count else text.strip().count(b"\n") - 1)
        return
    first_name = table.names[0]
    has_names = bool(table.header and not table.header[0]) or not is_number(
        table.columns[first_name][0].as_py() or ""
    )
    n_rows = len(table.columns) + n_cut - has_names
    if n_rows > limits.MATRIX_ROWS:
        is_square = abs(text.count(b"\n") - n_rows) <= 2 and _has_symmetric_corner(table, has_names)
        if options.kind or is_square or starts_like_matrix(table):
            limits.check_matrix(n_rows)


def _has_symmetric_corner(table: Table, has_names: bool) -> bool:
    size = min(table.n_rows, 8)
    columns = list(table.columns.values())[has_names : has_names + size]
    corner = np.array([cells[:size].to_pylist() for cells in columns], object)
    return bool((corner == corner.T).all())
