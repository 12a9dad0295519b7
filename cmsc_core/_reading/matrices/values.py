"""Distance and similarity matrices: full or one triangle, with or without names."""

import numpy as np

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.matrices.squares import RELATIVE_ERROR, Square, rounding_error
from cmsc_core._reading.options import Kind, control
from cmsc_core._reading.wording import counted, quoted
from cmsc_core._types import Floats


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
    is_zero = np.abs(diagonal).max() <= RELATIVE_ERROR * np.nanmax(np.abs(matrix))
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
    if np.nan_to_num(np.abs(diagonal)).max() > RELATIVE_ERROR * largest:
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


def _pair(labels: list[str] | None, i: int, j: int) -> str:
    if labels:
        return f"row {quoted(labels[i])}, column {quoted(labels[j])}"
    return f"row {i + 1:,}, column {j + 1:,}"


def _make_symmetric(matrix: Floats, labels: list[str] | None, kind: Kind, found: Findings) -> None:
    """Row by row, so that no second matrix is needed."""
    tolerance = rounding_error(matrix)
    n_averaged, n_copied, worst = 0, 0, (0.0, 0, 0, 0.0, 0.0)
    for i in range(1, len(matrix)):
        row, column = matrix[i, :i], matrix[:i, i].copy()
        low, high = np.fmin(row, column), np.fmax(row, column)
        if np.isnan(low).any():
            raise InputError(
                f"The matrix has no value in {_pair(labels, i, int(np.argmax(np.isnan(low))))}, or "
                "in its mirror image. Fill it in, or give the known pairs as an edge list."
            )
        gaps = np.where(high - low > tolerance + RELATIVE_ERROR * np.abs(high), high - low, 0)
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
    tolerance = rounding_error(matrix)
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
