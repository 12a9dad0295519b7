"""Graphs as lines of text: adjacency lists, and KONECT's edge lists."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from cmsc_core._errors import InputError
from cmsc_core._reading.cells.numbers import is_missing, is_number
from cmsc_core._reading.cells.table import TEXT, Network, Table, is_blank, mask, matches
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import ReadOptions
from cmsc_core._reading.text.delimited import split_text
from cmsc_core._reading.text.framing import frame
from cmsc_core._reading.text.rows import Rows
from cmsc_core._reading.wording import quoted

KONECT = re.compile(rb"%\s*(sym|asym|bip)\s+\w+[ \t]*\n")
_HEAD = rb"(?m)^([^\s:,;]++)[ \t]*+(?::|->)(?=\s|$)"
_TOP_ROWS = 200


def read_konect(text: bytes, options: ReadOptions, findings: Findings) -> Table:
    """The columns are always source, target, weight and time."""
    comments = re.match(rb"(?:%.*\n)*+", text)
    n_comments = comments[0].count(b"\n") if comments else 0
    options = replace(options, skip_rows=n_comments, header=False, separator="space")
    table = frame(split_text(text, options, findings), options, findings)
    for option in ("header", "skip_rows", "separator"):  # The format leaves no choice.
        del findings.settings[option]
    columns = list(table.columns.values())[:4]
    if b"bip" in text[:10] and len(columns) > 1:
        findings.notes.append("The graph has two kinds of nodes, which are named left and right.")
        for i, side in enumerate(["left ", "right "]):
            columns[i] = pc.utf8_replace_slice(columns[i], 0, 0, side)
    header = ["source", "target", "weight", "timestamp"][: len(columns)]
    return Table.of(header, columns, lines=table.lines, unit="line", separator="space")


def has_heads(text: bytes) -> bool:
    """Whether the lines are like ``a: b c``."""
    lines = [line for line in text[:20_000].split(b"\n")[:_TOP_ROWS] if line.strip(b" \t")]
    lines = [line for line in lines if not line.startswith(b"#")]
    return len(lines) > 2 and all(re.match(_HEAD, line) for line in lines[:-1])


def without_heads(text: bytes) -> bytes:
    """The same lines with nothing but spaces between the names."""
    return re.sub(_HEAD, rb"\1 ", text).translate(bytes.maketrans(b",;[]", b"    "))


def looks_like_adjacency(rows: Rows, is_marked: bool) -> bool:
    """Each line starts with a node of its own, and goes on with other nodes, none of them twice."""
    top = _without_comments(rows[:_TOP_ROWS])
    if len(top) < 3 or top.n_filled[1:].max() < 3 - is_marked:
        return False
    lines = [[cell.strip() for cell in top.row(i)[:50] if cell.strip()] for i in range(1, len(top))]
    cells = [cell for line in lines for cell in line]
    numbers = [cell for cell in cells if is_number(cell)]
    is_ragged = is_marked or np.bincount(top.n_filled[1:]).max() < 0.8 * len(lines)
    if any(len(set(line)) < len(line) for line in lines[:20]) or any(map(is_missing, cells)):
        return False
    if numbers and not (is_ragged and all(map(str.isdecimal, numbers))):
        return False
    heads, owners, others = _pairs(_without_comments(rows))
    if len(heads.unique()) < len(heads):
        return False
    is_head = mask(pc.is_in(others, heads))
    if numbers or is_marked:
        return bool(is_head.mean() > (0.3 if is_marked else 0.7))
    is_later = np.append(False, owners[1:] == owners[:-1])
    is_known = is_head | mask(pc.is_in(others, others.filter(~is_later)))
    return bool(is_head.mean() > 0.3 and is_known[is_later].mean() > 0.4)


def read_adjacency(rows: Rows, findings: Findings) -> Network:
    rows = _without_comments(rows)
    if not len(rows):
        raise InputError("There is no data in the file.")
    heads, owners, others = _pairs(rows)
    names = pa.array([cell.strip() for cell in rows.row(0)], TEXT)
    mentioned = pa.concat_arrays([heads[1:], others.filter(owners > 0)])
    is_header = len(rows) > 2 and not mask(pc.is_in(names, mentioned)).any()
    if is_header and rows.lengths[0] == rows.lengths.max() > 2 and not is_number(names[0].as_py()):
        findings.notes.append(f"The first line, from {quoted(names[0])}, is read as a header.")
        heads, owners, others = _pairs(rows[1:])
    ids = pa.concat_arrays([heads, others]).unique()
    ends = np.column_stack([pc.index_in(part, ids) for part in (heads.take(owners), others)])
    ends = ends[~pd.DataFrame(np.sort(ends, axis=1)).duplicated().to_numpy()]
    findings.notes.append("Each line is read as a node and its neighbours.")
    edges = Table.of(["source", "target"], [ids.take(end) for end in ends.T], unit="edge")
    return Network(edges, Table.of(["id"], [ids.filter(~is_blank(ids))], unit="node"))


def _without_comments(rows: Rows) -> Rows:
    rows = rows[rows.n_filled > 0]
    return rows[~matches(rows.column(0), "^[#%]")]


def _pairs(rows: Rows) -> tuple[pa.Array, np.ndarray, pa.Array]:
    """Each line's first cell, and all further cells with the line that they are on."""
    counts = rows.lengths - 1
    owners = np.repeat(np.arange(len(rows)), counts)
    places = np.arange(len(owners)) + np.repeat(
        rows.starts + 1 - (np.cumsum(counts) - counts), counts
    )
    others = pc.utf8_trim_whitespace(rows.cells.take(places))
    is_filled = ~is_blank(others)
    return pc.utf8_trim_whitespace(rows.column(0)), owners[is_filled], others.filter(is_filled)
