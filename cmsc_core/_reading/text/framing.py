"""Find the table in rows of cells: without titles, comments, footers and empty rows or columns."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cmsc_core._errors import InputError
from cmsc_core._reading.cells.markers import without_markers
from cmsc_core._reading.cells.numbers import is_number
from cmsc_core._reading.cells.table import TEXT, Table, as_text, is_blank, matches
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import ReadOptions, control
from cmsc_core._reading.text.asides import without_asides, without_hash_cells
from cmsc_core._reading.text.header import (
    COMMENT,
    Row,
    are_years_or_steps,
    find_start,
    has_header,
    header_names,
    heads_an_index,
    is_like_the_answers_below,
)
from cmsc_core._reading.text.rectangles import rectangle_columns
from cmsc_core._reading.text.rows import TOP_CELLS, TOP_ROWS, Rows
from cmsc_core._reading.text.triangles import check_stairs, triangle_columns, triangle_start
from cmsc_core._reading.wording import counted, quoted
from cmsc_core._types import Ints


def frame(rows: Rows, options: ReadOptions, findings: Findings) -> Table:
    findings.settings |= {"skip_rows": options.skip_rows, "header": options.header}
    emptied = rows.lines[(rows.n_filled == 0) & (rows.lengths > 1)]
    rows = without_hash_cells(rows[rows.n_filled > 0])
    if not len(rows):
        below = (
            f" below the rows skipped. Lower {control('skip_rows')}" if options.skip_rows else ""
        )
        raise InputError(f"There is no data in the file{below}.")
    if not findings.is_classic and not rows.is_sheet:
        check_stairs(rows)
    stairs = triangle_start(rows)
    if options.skip_rows is None:
        rows, stairs = _below_titles(rows, stairs, findings)
    findings.settings["skip_rows"] = int(rows.lines[0]) - 1
    is_named = options.header
    if is_named is None:
        is_named = _starts_with_names(rows, stairs, findings)
    findings.settings["header"] = is_named
    header = header_names(rows.row(0)) if is_named else None
    body = rows[int(is_named) :]
    if stairs is None:
        body = without_asides(body, header, findings)
    if not len(body):
        raise InputError(
            f"There are no rows of data below the header on {rows.unit} {rows.lines[0]:,}. "
            "Check that the file is not cut short."
        )
    # These may have been records with every value missing, and row numbers do not count them.
    if n_emptied := np.count_nonzero((emptied > rows.lines[0]) & (emptied < body.lines[-1])):
        findings.notes.append(f"Skipped {counted(int(n_emptied), 'row')} of empty cells.")
    if stairs is None:
        header, columns = rectangle_columns(header, body, findings)
    else:
        header, columns = triangle_columns(header, body)
    header, columns = _tidied(header, columns)
    is_guess = is_named and options.header is None
    return Table.of(
        header,
        columns,
        lines=body.lines,
        unit=rows.unit,
        separator=rows.separator,
        guessed_header_line=int(rows.lines[0]) if is_guess else None,
    )


def _top(rows: Rows) -> list[Row]:
    part = rows[:TOP_ROWS]
    part = replace(part, lengths=np.minimum(part.lengths, TOP_CELLS))
    return [part.row(i) for i in range(len(part))]


def _with_markers_missing(top: list[Row]) -> list[Row]:
    """So that a row of flagged numbers is not taken for a header. A lone x may well be a name."""
    cells = pa.array([cell.strip() for row in top for cell in row[1:]], TEXT)
    marked = cells.filter(pc.not_equal(cells, without_markers(cells))).to_pylist()
    missing = {cell: "?" for cell in marked if not cell.isalpha()}
    return [[*row[:1], *(missing.get(cell.strip(), cell) for cell in row[1:])] for row in top]


def _below_titles(rows: Rows, stairs: int | None, findings: Findings) -> tuple[Rows, int | None]:
    if stairs is None:
        top = _top(rows) if findings.is_classic else _with_markers_missing(_top(rows))
        start = find_start(top, rows.lengths[:TOP_ROWS].tolist(), rows.is_sheet)
    else:
        has_names = stairs > 0 and rows.n_filled[stairs - 1] >= len(rows) - stairs - 1
        start = stairs - has_names
        stairs -= start
    if start and stairs is None:
        _check_is_title(rows[start - 1 :])
    if start:
        findings.notes.append(
            f"Skipped {counted(start, rows.unit)} above the table, from {quoted(rows.row(0)[0])}. "
            f"To start elsewhere, set {control('skip_rows')}."
        )
    return rows[start:], stairs


def _check_is_title(rows: Rows) -> None:
    """Commas as both separator and decimal mark make the header look like a short title."""
    title, *below = _top(rows[:10])
    is_close = rows.separator == "comma" and rows.lines[1] == rows.lines[0] + 1
    is_short = len(title) < len(below[0]) <= 2 * len(title)
    are_words = not COMMENT.match(title[0]) and not any(map(is_number, title))
    are_digits = all(cell.lstrip("-").isdigit() for row in below for cell in row)
    if is_close and is_short and are_words and are_digits:
        remedy = f"set {control('separator')} to semicolon"
        raise InputError(
            f"Line {rows.lines[1]:,} has {len(below[0])} values below "
            f"{counted(len(title), 'name')}. If its commas are decimal marks, "
            f"{remedy if len(title) == 1 else 'save it with semicolons between the columns'}. "
            f"If {quoted(','.join(title))} is a title, set {control('skip_rows')}."
        )


def _starts_with_names(rows: Rows, stairs: int | None, findings: Findings) -> bool:
    if stairs is not None:
        return stairs > 0
    lacks_corner = len(rows) > 2 and (rows.lengths[1:TOP_ROWS] == rows.lengths[0] + 1).all()
    top = _top(rows)
    top = [["", *top[0]], *top[1:]] if lacks_corner and not rows.is_sheet else top
    if findings.is_classic:
        return has_header(top)
    if has_header(top):
        return not is_like_the_answers_below(top)
    return heads_an_index(top) or are_years_or_steps(top, findings)


def _tidied(header: Row | None, columns: list[pa.Array]) -> tuple[Row | None, list[pa.Array]]:
    """Drop columns with no name and no value. Trim cells if spaces are the file's layout."""
    kept: Ints = np.flatnonzero(
        [
            bool(header and header[i].strip()) or not _is_empty(cells)
            for i, cells in enumerate(columns)
        ]
    )
    columns = [columns[i] for i in kept]
    tops = (as_text(cells[:TOP_ROWS]) for cells in columns[:TOP_CELLS])
    if any(matches(top, r"^\s+\S|\S\s+$").mean() > 0.5 for top in tops):
        columns = [pc.utf8_trim_whitespace(cells) for cells in columns]
    return header and [header[i].strip() for i in kept], columns


def _is_empty(cells: pa.Array) -> bool:
    return all(is_blank(as_text(part)).all() for part in (cells[:1], cells))
