"""Whether a table holds a matrix, and which of its columns do."""

from dataclasses import dataclass, replace

import numpy as np

from cmsc_core._reading.cells.columns import Column, read_columns
from cmsc_core._reading.cells.numbers import is_number
from cmsc_core._reading.cells.table import Table, as_text
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import DecimalMark
from cmsc_core._reading.wording import listed
from cmsc_core._types import Floats

RELATIVE_ERROR = 1e-5
_SAMPLE_ROWS = 200
_MOST_NAME_COLUMNS = 5


@dataclass(frozen=True, eq=False)
class Square:
    """The part of a table that may be a matrix. Its columns are in the order of its rows."""

    table: Table
    columns: list[Column]
    row_names: list[str] | None
    column_names: list[str] | None

    @property
    def names_agree(self) -> bool:
        return self.row_names is not None and self.row_names == self.column_names

    def top(self) -> Floats:
        return np.column_stack([c.values[:_SAMPLE_ROWS] for c in self.columns[:_SAMPLE_ROWS]])


def find_square(table: Table, decimal: DecimalMark | None, findings: Findings) -> Square | None:
    if square := _find_by_names(table, decimal, findings):
        return square
    if not 0 <= len(table.columns) - table.n_rows <= 1:
        return None
    block = list(read_columns(table, table.names, decimal, findings).values())
    header = [name.strip() for name in table.header] if table.header else None
    row_names = None
    if len(block) > table.n_rows:
        # A triangle without a diagonal has an empty column, and an empty row that has gone.
        if block[0].is_missing.all():
            block = block[1:]
            if header and not _is_strictly_upper(block):  # It is a column for names, left empty.
                header = header[1:]
        elif block[-1].is_missing.all() and block[0].is_mostly_numbers and header and header[0]:
            block = block[:-1]
        elif block[0].n_distinct < table.n_rows or (block[0].is_numeric and not block[0].is_whole):
            return None
        else:
            row_names = [name.strip() for name in block[0].text.to_pylist()]
            block, header = block[1:], header and header[1:]
    elif header is None and len(block[0].strays) == table.n_rows > 2:
        # PHYLIP: a lower triangle with names, whose first row holds nothing but its name.
        row_names = [name.strip() for name in block[0].text.to_pylist()]
        nothing = np.full(table.n_rows, np.nan)
        block = [*block[1:], replace(block[-1], values=nothing, is_missing=np.isnan(nothing))]
        if not all(column.is_missing[0] for column in block):
            return None
    if any(len(column.strays) > max(column.n_numbers, 1) for column in block):
        return None
    if row_names and header and sorted(set(row_names)) == sorted(header):
        by_name = dict(zip(header, block, strict=True))
        block, header = [by_name[name] for name in row_names], row_names
    return Square(table, block, row_names, header)


def _is_strictly_upper(block: list[Column]) -> bool:
    diagonal = np.array([column.values[i] for i, column in enumerate(block)])
    is_level = len(block) > 1 and (np.isnan(diagonal).all() or np.ptp(diagonal) == 0)
    return not np.nan_to_num(block[0].values[1:]).any() and not is_level


def _name_column(table: Table) -> str | None:
    """A column of different names, most of which also head a column."""
    if not table.header or table.n_rows > 2 * len(table.header):
        return None
    headings = {name.strip() for name in table.header if name.strip() and not is_number(name)}
    for name in table.names[:_MOST_NAME_COLUMNS] + table.names[-_MOST_NAME_COLUMNS:]:
        cells = [cell.strip() for cell in as_text(table.columns[name]).to_pylist()]
        if (
            len(set(cells)) == len(cells)
            and len(headings.intersection(cells)) > len(cells) / 2 > 0.5
        ):
            return name
    return None


def _find_by_names(table: Table, decimal: DecimalMark | None, findings: Findings) -> Square | None:
    """The rows' names pick out the matrix, wherever they stand and whatever else is there."""
    key = _name_column(table)
    if key is None:
        return None
    row_names = [name.strip() for name in as_text(table.columns[key]).to_pylist()]
    by_heading = dict(zip(map(str.strip, table.header or ()), table.names, strict=True))
    chosen = [by_heading.get(name, key) for name in row_names]
    others = sorted(set(table.names) - {key, *chosen})
    columns = read_columns(table, [*chosen, *others], decimal, findings)
    # Further columns of numbers may be all that is left of rows that were cut off.
    if key in chosen or any(columns[name].is_numeric for name in others):
        return None
    if others:
        findings.notes.append(f"Ignored {listed(others)}, outside the matrix.")
    return Square(table, [columns[name] for name in chosen], row_names, row_names)


def looks_like_matrix(square: Square, is_classic: bool) -> bool:
    top = square.top()
    if square.names_agree and len(top) > 1 and square.row_names != _counting(len(top)):
        return True
    if len(top) < 3:
        return False
    lower, upper = (half[np.tril_indices(len(top), -1)] for half in (top, top.T))
    if np.isnan(lower).all() != np.isnan(upper).all():
        return True
    if np.allclose(lower, upper, rtol=1e-3, atol=rounding_error(top)):
        return True
    diagonal = np.nan_to_num(top.diagonal())
    is_level = (diagonal == 0).all() or ((diagonal == 1).all() and np.nanmax(top) <= 1)
    if is_level or is_classic or len(top) < 4:
        return bool(is_level)
    is_known = np.isfinite(lower) & np.isfinite(upper)
    lower, upper = lower[is_known], upper[is_known]
    is_mirrored = len(lower) > 5 and np.abs(lower - upper).mean() < 0.1 * np.std(lower)
    return bool(is_mirrored or (np.ptp(diagonal) == 0 and diagonal[0] == np.nanmax(top) == 100))


def _counting(n: int) -> list[str]:
    """The names that pandas gives to both the rows and the columns of any table."""
    return [str(i) for i in range(n)]


def starts_like_matrix(table: Table) -> bool:
    """Whether the names or the top left corner are a matrix's, whatever the table's shape."""
    first_columns = list(table.columns.values())[:5]
    corner = np.array([as_text(cells[:4]).to_pylist() for cells in first_columns], object).T
    return _name_column(table) is not None or any(
        block.shape == (4, 4)
        and (block == block.T).all()
        and len(set(block.diagonal())) == 1
        and len(set(block.flat)) > 4
        for block in (corner[:, :4], corner[:, 1:])
    )


def rounding_error(matrix: Floats) -> float:
    """The error to expect in a value: one unit in its last decimal place, if that is small."""
    sample = np.abs(matrix[:_SAMPLE_ROWS, :_SAMPLE_ROWS])
    sample = sample[np.isfinite(sample) & (sample > 0)]
    typical = float(np.median(sample)) if len(sample) else 0.0
    for places in range(8 if typical < 1e9 else 0):
        if np.allclose(sample, sample.round(places), rtol=1e-12, atol=0):
            if 10.0**-places <= typical / 50:
                return 10.0**-places + RELATIVE_ERROR * typical
            break
    return RELATIVE_ERROR * typical
