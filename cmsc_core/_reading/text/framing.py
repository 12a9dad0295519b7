"""Find the table in rows of cells: without titles, comments, footers and empty rows or columns."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.cells.markers import without_markers
from cmsc_core._reading.cells.numbers import is_missing, is_number
from cmsc_core._reading.cells.table import TEXT, Table, as_text, is_blank, mask
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import ReadOptions, control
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
from cmsc_core._reading.text.rows import Rows
from cmsc_core._reading.wording import counted, quoted
from cmsc_core._types import Bools, Ints

_TOP_ROWS, _TOP_CELLS = 200, 60
_MOST_FOOTER_ROWS = 10


def frame(rows: Rows, options: ReadOptions, findings: Findings) -> Table:
    findings.settings |= {"skip_rows": options.skip_rows, "header": options.header}
    emptied = rows.lines[(rows.n_filled == 0) & (rows.lengths > 1)]
    rows = _without_hash_cells(rows[rows.n_filled > 0])
    if not len(rows):
        below = (
            f" below the rows skipped. Lower {control('skip_rows')}" if options.skip_rows else ""
        )
        raise InputError(f"There is no data in the file{below}.")
    if not findings.is_classic and not rows.is_sheet:
        _check_stairs(rows)
    stairs = _triangle_start(rows)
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
        body = _without_asides(body, header, findings)
    if not len(body):
        raise InputError(
            f"There are no rows of data below the header on {rows.unit} {rows.lines[0]:,}. "
            "Check that the file is not cut short."
        )
    # These may have been records with every value missing, and row numbers do not count them.
    if n_emptied := np.count_nonzero((emptied > rows.lines[0]) & (emptied < body.lines[-1])):
        findings.notes.append(f"Skipped {counted(int(n_emptied), 'row')} of empty cells.")
    if stairs is None:
        header, columns = _rectangle(header, body, findings)
    else:
        header, columns = _triangle(header, body)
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
    part = rows[:_TOP_ROWS]
    part = replace(part, lengths=np.minimum(part.lengths, _TOP_CELLS))
    return [part.row(i) for i in range(len(part))]


def _with_markers_missing(top: list[Row]) -> list[Row]:
    """So that a row of flagged numbers is not taken for a header. A lone x may well be a name."""
    cells = pa.array([cell.strip() for row in top for cell in row[1:]], TEXT)
    marked = cells.filter(pc.not_equal(cells, without_markers(cells))).to_pylist()
    missing = {cell: "?" for cell in marked if not cell.isalpha()}
    return [[*row[:1], *(missing.get(cell.strip(), cell) for cell in row[1:])] for row in top]


def _without_hash_cells(rows: Rows) -> Rows:
    """Where spaces separate, join a comment's sign to its first word, as in other files."""
    if rows.separator != "space" or not len(rows):
        return rows
    signed = np.flatnonzero(mask(pc.is_in(rows.column(0), pa.array(["#", "%", "//", "##"]))))
    signed = signed[rows.lengths[signed] > 1]
    if not len(signed):
        return rows
    is_first_word = np.zeros(len(rows.cells), bool)
    is_first_word[rows.starts[signed] + 1] = True
    words = pc.utf8_replace_slice(rows.cells.filter(is_first_word), 0, 0, "# ")
    shift = np.bincount(signed, minlength=len(rows))
    return replace(
        rows,
        cells=pc.replace_with_mask(rows.cells, pa.array(is_first_word), words),
        starts=rows.starts + shift,
        lengths=rows.lengths - shift,
        n_filled=rows.n_filled - shift,
    )


def _triangle_start(rows: Rows) -> int | None:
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


def _check_stairs(rows: Rows) -> None:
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


def _below_titles(rows: Rows, stairs: int | None, findings: Findings) -> tuple[Rows, int | None]:
    if stairs is None:
        top = _top(rows) if findings.is_classic else _with_markers_missing(_top(rows))
        start = find_start(top, rows.lengths[:_TOP_ROWS].tolist(), rows.is_sheet)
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
    lacks_corner = len(rows) > 2 and (rows.lengths[1:_TOP_ROWS] == rows.lengths[0] + 1).all()
    top = _top(rows)
    top = [["", *top[0]], *top[1:]] if lacks_corner and not rows.is_sheet else top
    if findings.is_classic:
        return has_header(top)
    if has_header(top):
        return not is_like_the_answers_below(top)
    return heads_an_index(top) or are_years_or_steps(top, findings)


def _without_asides(body: Rows, header: Row | None, findings: Findings) -> Rows:
    """Drop comments, repeats of the header, and notes below the table."""
    if not len(body):
        return body
    firsts = body.column(0)
    is_aside = _are_comments(body, firsts)
    if header and not any(map(is_number, header)):
        for row in np.flatnonzero(mask(pc.equal(firsts, header[0]))).tolist():
            is_aside[row] |= body.row(row) == header
    is_aside[0] |= bool(re.fullmatch(r"(\|+ ?:?-{3,}:? ?)+\|", "|".join(body.row(0))))  # Markdown.
    is_aside[len(body) - _n_footer_rows(body) :] = True
    if is_aside.any():
        first = int(np.argmax(is_aside))
        findings.notes.append(
            f"Skipped {counted(int(is_aside.sum()), body.unit)} of comments, footnotes or repeated "
            f"headers, from {body.unit} {body.lines[first]:,}: "
            f"{quoted(' '.join(body.row(first)).strip())}."
        )
    return body[~is_aside]


def _are_comments(body: Rows, firsts: pa.Array) -> Bools:
    """A row that starts with # is data if it fits the table, since names may start so."""
    is_comment = np.zeros(len(body), bool)
    is_signed = mask(pc.match_substring_regex(firsts, "^" + COMMENT.pattern))
    if not is_signed.any():
        return is_comment
    others = body if is_signed.all() else body[~is_signed]
    width = np.median(others.lengths)
    starts_with_number = all(map(is_number, others[:_TOP_ROWS].column(0).to_pylist()))
    for index in np.flatnonzero(is_signed).tolist():
        first, *rest = body.row(index)
        if not is_missing(first):
            is_short = body.lengths[index] != width and not body.is_sheet
            is_alone = body.n_filled[index] == 1 < width
            reads_as_prose = first[1:2] == " " and (
                starts_with_number or body.separator == "space" or not any(map(is_number, rest))
            )
            is_comment[index] = is_short or is_alone or reads_as_prose
    return is_comment


def _n_footer_rows(body: Rows) -> int:
    """Rows of words at the end, set off by an empty row or alone on their line."""
    width, count = np.median(body.lengths), 0
    filled = np.median(body.n_filled)
    for index in range(len(body) - 1, max(0, len(body) - 1 - _MOST_FOOTER_ROWS), -1):
        words = [cell for cell in body.row(index) if cell.strip()]
        is_slight = len(words) <= filled / 2 or (body.lengths[index] != width and not body.is_sheet)
        if not is_slight or is_number(words[0]):
            break
        is_set_off = body.lines[index] > body.lines[index - 1] + 1
        is_sentence = body.lengths[index] == 1 and " " in words[0] and not body.is_sheet
        if is_set_off or is_sentence:
            count = len(body) - index
    return count


def _rectangle(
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
    return not any(map(is_number, cells.drop_null()[:_TOP_ROWS].to_pylist()))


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
    has_fractions = mask(pc.match_substring_regex(cells, r"^-?\d*[.,]\d+$")).all()
    return not has_fractions and len(cells.unique()) == len(cells)


def _triangle(header: Row | None, body: Rows) -> tuple[Row | None, list[pa.Array]]:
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


def _tidied(header: Row | None, columns: list[pa.Array]) -> tuple[Row | None, list[pa.Array]]:
    """Drop columns with no name and no value. Trim cells if spaces are the file's layout."""
    kept: Ints = np.flatnonzero(
        [
            bool(header and header[i].strip()) or not _is_empty(cells)
            for i, cells in enumerate(columns)
        ]
    )
    columns = [columns[i] for i in kept]
    tops = (as_text(cells[:_TOP_ROWS]) for cells in columns[:_TOP_CELLS])
    if any(mask(pc.match_substring_regex(top, r"^\s+\S|\S\s+$")).mean() > 0.5 for top in tops):
        columns = [pc.utf8_trim_whitespace(cells) for cells in columns]
    return header and [header[i].strip() for i in kept], columns


def _is_empty(cells: pa.Array) -> bool:
    return all(is_blank(as_text(part)).all() for part in (cells[:1], cells))
