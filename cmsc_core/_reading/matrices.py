"""Distance and similarity matrices: full or one triangle, with or without names."""

from dataclasses import dataclass, replace

import numpy as np

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.columns import Column, read_columns
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import DecimalMark, Kind, control
from cmsc_core._reading.table import Table, as_text
from cmsc_core._reading.wording import counted, quoted
from cmsc_core._types import Floats

_SAMPLE_ROWS = 200
_RELATIVE_ERROR = 1e-5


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
    if not 0 <= len(table.columns) - table.n_rows <= 1:
        return None
    block = list(read_columns(table, table.names, decimal, findings).values())
    header = [name.strip() for name in table.header] if table.header else None
    row_names = None
    if len(block) > table.n_rows:
        # A triangle without a diagonal has an empty column, and an empty row that has gone.
        if block[0].is_missing.all():
            block = block[1:]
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
    if row_names and header and sorted(row_names) == sorted(header) and row_names != header:
        by_name = dict(zip(header, block, strict=True))
        if len(by_name) == len(block):
            block, header = [by_name[name] for name in row_names], row_names
    return Square(table, block, row_names, header)


def looks_like_matrix(square: Square) -> bool:
    top = square.top()
    if square.names_agree and len(top) > 1 and square.row_names != _counting(len(top)):
        return True
    if len(top) < 3:
        return False
    lower, upper = (half[np.tril_indices(len(top), -1)] for half in (top, top.T))
    if np.isnan(lower).all() != np.isnan(upper).all():
        return True
    if np.allclose(lower, upper, rtol=1e-3, atol=_rounding(top)):
        return True
    diagonal = np.nan_to_num(top.diagonal())
    is_level = (diagonal == 0).all() or ((diagonal == 1).all() and np.nanmax(top) <= 1)
    return bool(is_level)


def _counting(n: int) -> list[str]:
    """The names that pandas gives to both the rows and the columns of any table."""
    return [str(i) for i in range(n)]


def starts_like_matrix(table: Table) -> bool:
    """Whether the top left corner is a matrix's, whatever the shape of the whole."""
    first_columns = list(table.columns.values())[:5]
    corner = np.array([as_text(cells[:4]).to_pylist() for cells in first_columns], object).T
    names = corner[:, 0].tolist()
    if table.header and len(names) > 1 and names != _counting(len(names)):
        return table.header[1 : len(names) + 1] == names or _is_symmetric(corner)
    return _is_symmetric(corner)


def _is_symmetric(corner: np.ndarray) -> bool:
    return any(
        block.shape == (4, 4)
        and (block == block.T).all()
        and len(set(block.diagonal())) == 1
        and len(set(block.flat)) > 4
        for block in (corner[:, :4], corner[:, 1:])
    )


def read_matrix(
    square: Square, kind: Kind | None, findings: Findings
) -> tuple[Floats, list[str] | None]:
    """The symmetric matrix, and the names of its rows if it has any."""
    limits.check_matrix(len(square.columns))
    for column in square.columns:
        wrong = np.concatenate([column.strays, np.flatnonzero(np.isinf(column.values))])
        if len(wrong):
            complaint = "a matrix holds finite numbers. Correct it."
            raise square.table.cell_error(int(wrong[0]), column.name, complaint)
    matrix = np.column_stack([column.values for column in square.columns])
    labels = square.row_names or square.column_names
    half = _filled_half(matrix)
    if half and _lacks_diagonal(square, matrix, kind):
        matrix, labels = _with_diagonal(square, matrix, half)
    if half:
        source = matrix if half == "lower" else matrix.T
        for i in range(len(matrix)):
            source[i, i + 1 :] = source[i + 1 :, i]
        findings.notes.append(f"Only the {half} triangle holds values. It is mirrored.")
    chosen, evidence = (kind, "") if kind else _guess_kind(matrix)
    findings.settings["kind"] = chosen
    findings.notes.append(
        f"Read as a {len(matrix):,} × {len(matrix):,} matrix of {chosen}"
        + (f", as {evidence}. If that is wrong, set {control('kind')}." if evidence else ".")
    )
    _make_symmetric(matrix, labels, chosen, findings)
    _settle_diagonal(matrix, labels, chosen)
    return matrix, labels


def _filled_half(matrix: Floats) -> str | None:
    """The half with values, if the other is all empty, or all zeros as numpy.tril leaves it."""
    n = len(matrix)
    for has_value in (lambda part: ~np.isnan(part), np.nan_to_num):
        lower, upper = (
            any(has_value(m[i, :i]).any() for i in range(n)) for m in (matrix, matrix.T)
        )
        if lower != upper:
            return "lower" if lower else "upper"
    return None


def _lacks_diagonal(square: Square, matrix: Floats, kind: Kind | None) -> bool:
    """Whether what stands on the table's diagonal are pairs of neighbouring items."""
    diagonal, header = matrix.diagonal(), square.column_names
    if header and len(header) > len(matrix):
        return True
    if header and square.row_names:
        return not square.names_agree and (
            header[1:] == square.row_names[:-1] or header[:-1] == square.row_names[1:]
        )
    if header or square.row_names or np.isnan(diagonal).all():
        return False
    is_zero = np.abs(diagonal).max() <= _RELATIVE_ERROR * np.nanmax(np.abs(matrix))
    is_largest = kind != "distances" and (diagonal >= np.fmax.reduce(matrix, axis=1)).all()
    return not is_zero and not is_largest


def _with_diagonal(square: Square, matrix: Floats, half: str) -> tuple[Floats, list[str] | None]:
    is_lower = half == "lower"
    padding = ((1, 0), (0, 1)) if is_lower else ((0, 1), (1, 0))
    padded = np.pad(matrix, padding, constant_values=np.nan)
    np.fill_diagonal(padded, np.nan)
    rows, header = square.row_names, square.column_names
    if rows and header and len(header) == len(rows):
        return padded, header[:1] + rows if is_lower else rows + header[-1:]
    return padded, header


def _guess_kind(matrix: Floats) -> tuple[Kind, str]:
    n, diagonal = len(matrix), matrix.diagonal()
    known = np.nan_to_num(matrix)
    largest = np.abs(known).max()
    if np.nan_to_num(np.abs(diagonal)).max() > _RELATIVE_ERROR * largest:
        if np.nanmean(diagonal) >= known.mean() and np.mean(diagonal >= known.mean(axis=1)) > 0.9:
            return "similarities", "its diagonal is large"
    elif 2 * np.count_nonzero(known) <= n * (n - 1) or ((known == 0) | (known == 1)).all():
        return "similarities", "it looks like a graph's adjacency matrix"
    elif not np.isnan(diagonal).all():
        return "distances", "its diagonal is zero"
    elif largest > 1:
        return "distances", "it has no diagonal and values above 1"
    raise InputError(
        "The table looks like a matrix, but its diagonal does not show whether it holds distances "
        f"or similarities. Set {control('kind')}."
    )


def _rounding(matrix: Floats) -> float:
    """The error to expect in a value: one unit in its last decimal place, if that is small."""
    sample = np.abs(matrix[:_SAMPLE_ROWS, :_SAMPLE_ROWS])
    sample = sample[np.isfinite(sample) & (sample > 0)]
    typical = float(np.median(sample)) if len(sample) else 0.0
    for places in range(8 if typical < 1e9 else 0):
        if np.allclose(sample, sample.round(places), rtol=1e-12, atol=0):
            if 10.0**-places <= typical / 50:
                return 10.0**-places + _RELATIVE_ERROR * typical
            break
    return _RELATIVE_ERROR * typical


def _pair(labels: list[str] | None, i: int, j: int) -> str:
    if labels:
        return f"row {quoted(labels[i])}, column {quoted(labels[j])}"
    return f"row {i + 1:,}, column {j + 1:,}"


def _make_symmetric(matrix: Floats, labels: list[str] | None, kind: Kind, found: Findings) -> None:
    """Row by row, so that no second matrix is needed."""
    tolerance = _rounding(matrix)
    n_averaged, n_copied, worst = 0, 0, (0.0, 0, 0, 0.0, 0.0)
    for i in range(1, len(matrix)):
        row, column = matrix[i, :i], matrix[:i, i].copy()
        low, high = np.fmin(row, column), np.fmax(row, column)
        if np.isnan(low).any():
            raise InputError(
                f"The matrix has no value in {_pair(labels, i, int(np.argmax(np.isnan(low))))}, or "
                "in its mirror image. Fill it in, or give the known pairs as an edge list."
            )
        gaps = np.where(high - low > tolerance + _RELATIVE_ERROR * np.abs(high), high - low, 0)
        j = int(np.argmax(gaps))
        worst = max(worst, (gaps[j], j, i, column[j], row[j]), key=lambda pair: pair[0])
        n_averaged += int(np.count_nonzero(high > low))
        n_copied += int(np.count_nonzero(np.isnan(row) | np.isnan(column)))
        matrix[i, :i] = matrix[:i, i] = low + (high - low) / 2
    gap, i, j, one, other = worst
    if gap:
        raise InputError(
            f"The matrix of {kind} is not symmetric. At worst, {_pair(labels, i, j)} is {one:g}, "
            f"but {_pair(labels, j, i)} is {other:g}. Average it with its transpose or, if the "
            f"rows are points, set {control('kind')}."
        )
    if n_averaged:
        found.notes.append(
            f"Averaged {counted(n_averaged, 'pair')} that differed only by rounding."
        )
    if n_copied:
        found.notes.append(f"Took {counted(n_copied, 'missing value')} from across the diagonal.")


def _settle_diagonal(matrix: Floats, labels: list[str] | None, kind: Kind) -> None:
    diagonal = matrix.diagonal()
    if kind == "similarities":
        np.fill_diagonal(
            matrix, np.where(np.isnan(diagonal), np.nanmax(matrix, initial=0), diagonal)
        )
        return
    tolerance = _rounding(matrix)
    remedy = f"Correct it or, if these are not distances, set {control('kind')}."
    if (np.abs(diagonal) > tolerance).any():
        i = int(np.nanargmax(np.abs(diagonal)))
        raise InputError(
            f"The distance in {_pair(labels, i, i)} is {matrix[i, i]:g}, but must be 0. {remedy}"
        )
    np.fill_diagonal(matrix, 0)
    if matrix.min() < -tolerance:
        i, j = divmod(int(matrix.argmin()), len(matrix))
        raise InputError(
            f"The distance in {_pair(labels, i, j)} is {matrix[i, j]:g}, below 0. {remedy}"
        )
    np.maximum(matrix, 0, out=matrix)
