"""Vectors that were saved as text, such as ``[0.1, 0.2, 0.9]``, as one column for each place."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cmsc_core._reading import limits
from cmsc_core._reading.cells.numbers import is_missing
from cmsc_core._reading.cells.table import TEXT, Table, unique_names
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.wording import quoted

# What Python, NumPy, PyTorch, R and databases print around the numbers.
_WRAPPING = r"(np\.)?(float|int)\d+|array|tensor|^c|POINT|,? ?dtype=[\w.]*|[\[\](){}]"
_OPENING = re.compile(r"\s*(array|tensor|c|POINT ?)?[\[({]|(\s*-?\d+\.[\de-]+[,; ]){3}")
_PROBE_ROWS = 20


def with_vectors_spread(table: Table, kept: Collection[str], findings: Findings) -> Table:
    """``kept`` names the columns that must stay as they are."""
    spread = {
        name: vectors
        for name, cells in table.columns.items()
        if name not in kept and (vectors := _vectors_in(cells)) is not None
    }
    if not spread:
        return table
    names: list[str] = []
    columns: list[pa.Array] = []
    for name, cells in table.columns.items():
        if name in spread:
            names += [f"{name} {place + 1}" for place in range(len(spread[name]))]
            columns += map(pa.array, spread[name])
            findings.notes.append(
                f"{quoted(name)} holds vectors, which are read as {len(spread[name]):,} columns."
            )
        else:
            names.append(name)
            columns.append(cells)
    limits.check_shape(table.n_rows, len(names))
    header = table.header and [table.header[0] and names[0], *names[1:]]
    return replace(
        table, columns=dict(zip(unique_names(names), columns, strict=True)), header=header
    )


def _vectors_in(cells: pa.Array) -> np.ndarray | None:
    """One row for each place of the vectors, if the cells are vectors of one length."""
    if cells.type != TEXT:
        return None
    top = (cell for cell in cells[:_PROBE_ROWS].to_pylist() if cell and not is_missing(cell))
    if not _OPENING.match(next(top, "")):
        return None
    bare = pc.replace_substring_regex(pc.fill_null(cells, ""), f"{_WRAPPING}|[,;]", " ")
    words = pc.ascii_split_whitespace(pc.ascii_trim_whitespace(bare))
    lengths = pc.list_value_length(words).to_numpy()
    length = int(lengths.max())
    if length < 2 or ((lengths != length) & (lengths > 1)).any():
        return None
    is_whole = lengths == length
    if not all(map(is_missing, bare.filter(~is_whole).unique().to_pylist())):
        return None
    limits.check_shape(len(cells), length)
    try:
        numbers = words.filter(is_whole).flatten().cast(pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        return None
    vectors = np.full((length, len(cells)), np.nan)
    vectors[:, is_whole] = numbers.reshape(-1, length).T
    return vectors
