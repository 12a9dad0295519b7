"""Rows within or below a table that are no data: comments, repeated headers and footnotes."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cmsc_core._reading.cells.numbers import is_missing, is_number
from cmsc_core._reading.cells.table import mask, matches
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.text.header import (
    COMMENT,
    Row,
)
from cmsc_core._reading.text.rows import TOP_ROWS, Rows
from cmsc_core._reading.wording import counted, quoted
from cmsc_core._types import Bools

_MOST_FOOTER_ROWS = 10


def without_hash_cells(rows: Rows) -> Rows:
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


def without_asides(body: Rows, header: Row | None, findings: Findings) -> Rows:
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
    is_signed = matches(firsts, "^" + COMMENT.pattern)
    if not is_signed.any():
        return is_comment
    others = body if is_signed.all() else body[~is_signed]
    width = np.median(others.lengths)
    starts_with_number = all(map(is_number, others[:TOP_ROWS].column(0).to_pylist()))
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
