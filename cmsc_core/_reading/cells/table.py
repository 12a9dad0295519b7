"""Named columns of cells, whatever format they came from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.options import Separator
from cmsc_core._reading.wording import quoted
from cmsc_core._types import Bools, Ints

TEXT = pa.large_string()
_PREVIEW_ROWS, _PREVIEW_COLUMNS = 100, 60


@dataclass(frozen=True, eq=False)
class Table:
    """Each column is text, numbers, or a dictionary array of declared categories."""

    columns: dict[str, pa.Array]
    header: list[str] | None  # As typed: names may be empty or repeated.
    lines: Ints  # Where each row stands in the file, from 1.
    unit: str = "row"  # What those numbers count.
    separator: Separator | None = None
    guessed_header_line: int | None = None  # Set where the header may be data after all.
    starts_with_index: bool = False  # The first column was a data frame's index.
    joined: frozenset[str] = frozenset()  # Columns from a second table, which are no features.
    has_places: bool = False  # Its rows are places, whatever else is known of them.

    @classmethod
    def of(cls, header: Sequence[str] | None, columns: Sequence[pa.Array], **more: Any) -> "Table":
        n_rows = len(columns[0]) if columns else 0
        limits.check_shape(n_rows, len(columns))
        names = unique_names(header or [""] * len(columns))
        more.setdefault("lines", np.arange(1, n_rows + 1))
        typed = None if header is None else list(header)
        return cls(dict(zip(names, columns, strict=True)), typed, **more)

    @property
    def n_rows(self) -> int:
        return len(self.lines)

    @property
    def names(self) -> list[str]:
        return list(self.columns)

    def place(self, row: int, column: str | None = None) -> str:
        line = f"{self.unit} {self.lines[row]:,}"
        return line if column is None else f"{line}, column {quoted(column)}"

    def cell_error(self, row: int, column: str, complaint: str) -> InputError:
        cell = as_text(self.columns[column][row : row + 1])[0].as_py()
        holds = f"holds {quoted(cell)}" if cell.strip() else "is empty"
        place = self.place(row, column)
        return InputError(f"{place[0].upper()}{place[1:]}, {holds}, but {complaint}")

    def with_header_as_data(self) -> "Table":
        columns = [
            pa.concat_arrays([pa.array([name], TEXT), cells])
            for name, cells in zip(self.header or (), self.columns.values(), strict=True)
        ]
        lines = np.insert(self.lines, 0, self.guessed_header_line or 0)
        return Table.of(None, columns, lines=lines, unit=self.unit, separator=self.separator)

    def take(self, rows: pa.Array) -> "Table":
        """A null among the rows gives an empty row."""
        columns = {name: cells.take(rows) for name, cells in self.columns.items()}
        return replace(self, columns=columns, lines=self.lines[rows.fill_null(0).to_numpy()])

    def with_column(self, name: str, cells: pa.Array) -> "Table":
        return replace(self, columns=self.columns | {name: cells})

    def preview(self) -> pd.DataFrame:
        top = {
            name: as_text(self.columns[name][:_PREVIEW_ROWS]).to_pylist()
            for name in self.names[:_PREVIEW_COLUMNS]
        }
        return pd.DataFrame(top, index=pd.Index(self.lines[:_PREVIEW_ROWS], name=self.unit))


@dataclass(frozen=True, eq=False)
class Network:
    """A graph file as two tables. Edges start with source and target, and nodes with their ID."""

    edges: Table
    nodes: Table
    is_directed: bool = False
    is_whole: bool = False  # A second table may describe the nodes, but not add or reorder any.
    n_leaves: int | None = None  # Of a phylogeny. They come first, and the others weigh nothing.


def unique_names(header: Iterable[str]) -> list[str]:
    wanted = [" ".join(name.split()) or f"column {i}" for i, name in enumerate(header, start=1)]
    taken, copies, names = set(wanted), dict.fromkeys(wanted, 0), []
    for name in wanted:
        copies[name] += 1
        if copies[name] == 1:
            names.append(name)
            continue
        while (unique := f"{name} ({copies[name]})") in taken:
            copies[name] += 1
        names.append(unique)
    return names


def as_text(cells: pa.Array) -> pa.Array:
    """Any column as text, with empty text for no value."""
    return pc.fill_null(cells.cast(TEXT), "")


def as_series(text: pa.Array) -> pd.Series:
    return pd.Series(pd.array(text, dtype="str"))


def mask(truths: pa.Array) -> Bools:
    return pc.fill_null(truths, False).to_numpy(zero_copy_only=False)


def is_blank(text: pa.Array) -> Bools:
    return mask(pc.or_(pc.equal(text, ""), pc.utf8_is_space(text)))


def matches(text: pa.Array, pattern: str) -> Bools:
    return mask(pc.match_substring_regex(text, pattern))


def row_numbers(count: int) -> pa.Array:
    return as_text(pa.array(np.arange(1, count + 1)))
