"""Distance and similarity matrices: full or one triangle, with or without names."""

from typing import Any

import numpy as np

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.matrices.kinds import guess_kind
from cmsc_core._reading.matrices.squares import RELATIVE_ERROR, Square, rounding_error
from cmsc_core._reading.options import Kind, control
from cmsc_core._reading.wording import counted, quoted
from cmsc_core._types import Floats

# Beyond this share of the largest value, mirror values differ by more than measurement would.
_SLIGHT = 0.1
_MOST_EDGES = 5_000_000


def full_matrix(
    square: Square, kind: Kind | None, findings: Findings
) -> tuple[Floats, list[str] | None]:
    """The matrix, with NaN for unknown values, and the names of its rows if it has any."""
    limits.check_matrix(len(square.columns))
    for column in square.columns:
        if len(column.strays):
            complaint = "a matrix holds numbers. Correct it."
            raise square.table.cell_error(int(column.strays[0]), column.name, complaint)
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
    return matrix, labels if labels is None or len(labels) == len(matrix) else None


def matrix_fields(
    matrix: Floats, labels: list[str] | None, kind: Kind | None, is_phylip: bool, findings: Findings
) -> dict[str, Any]:
    """The Dataset's fields: a symmetric matrix, or edges if most distances are unknown."""
    n = len(matrix)
    has_infinity = bool(np.isinf(matrix).sum() > np.isinf(matrix.diagonal()).sum())
    matrix[np.isinf(matrix)] = np.nan
    chosen, evidence = (kind, "") if kind else guess_kind(matrix, has_infinity, is_phylip, findings)
    findings.settings["kind"] = chosen
    findings.notes.append(
        f"Read as a {n:,} × {n:,} matrix of {chosen}"
        + (f", as {evidence}. If that is wrong, set {control('kind')}." if evidence else ".")
    )
    _make_symmetric(matrix, labels, chosen, kind is None, findings)
    _settle_diagonal(matrix, labels, chosen)
    is_unknown = np.isnan(matrix)
    n_unknown, n_pairs = int(np.count_nonzero(is_unknown)) // 2, n * (n - 1) // 2
    if not n_unknown:
        return {"matrix": matrix}
    if n_unknown == n_pairs:
        raise InputError("The matrix has no value for any pair.")
    first = _pair(labels, *divmod(int(is_unknown.argmax()), n))
    unknown = f"There is no value for {counted(n_unknown, 'pair')}, first in {first}."
    if chosen == "distances" and n_pairs - n_unknown <= min(n_unknown, _MOST_EDGES):
        findings.notes.append(f"{unknown} The known pairs are the edges of a graph.")
        edges = np.argwhere(np.triu(~is_unknown, 1))
        return {"edges": edges, "edge_values": matrix[tuple(edges.T)], "edge_meaning": "distance"}
    if chosen == "distances":
        matrix[is_unknown] = np.nanmax(matrix)
        findings.notes.append(f"{unknown} Such a pair lies as far apart as any.")
    else:
        matrix[is_unknown] = np.nanmin(matrix, initial=0)
        findings.notes.append(f"{unknown} Such a pair has no edge.")
    return {"matrix": matrix}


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


def _pair(labels: list[str] | None, i: int, j: int) -> str:
    if labels:
        return f"row {quoted(labels[i])}, column {quoted(labels[j])}"
    return f"row {i + 1:,}, column {j + 1:,}"


def _make_symmetric(
    matrix: Floats, labels: list[str] | None, kind: Kind, is_guess: bool, found: Findings
) -> None:
    """Row by row, so that no second matrix is needed."""
    tolerance, n = rounding_error(matrix), len(matrix)
    n_averaged, n_copied, n_one_way, worst = 0, 0, 0, (0.0, 0, 0, 0.0, 0.0)
    for i in range(1, n):
        row, column = matrix[i, :i], matrix[:i, i].copy()
        low, high = np.fmin(row, column), np.fmax(row, column)
        gaps = np.where(high - low > tolerance + RELATIVE_ERROR * np.abs(high), high - low, 0)
        j = int(np.argmax(gaps))
        worst = max(worst, (gaps[j], j, i, column[j], row[j]), key=lambda pair: pair[0])
        n_averaged += int(np.count_nonzero(high > low))
        n_one_way += int(np.count_nonzero((low == 0) & (gaps > 0)))
        n_copied += int(np.count_nonzero(np.isnan(row) != np.isnan(column)))
        matrix[i, :i] = matrix[:i, i] = low + (high - low) / 2
    gap, i, j, one, other = worst
    if n_copied:
        found.notes.append(f"Took {counted(n_copied, 'missing value')} from across the diagonal.")
    if not gap:
        if n_averaged:
            found.notes.append(
                f"Averaged {counted(n_averaged, 'pair')} that differed only by rounding."
            )
    elif kind == "similarities" and 2 * n_one_way > n_averaged:
        matrix *= 2
        found.notes.append(
            "The matrix is a directed graph's. Ignored the direction, adding the two values of "
            "each pair."
        )
    else:
        found.notes.append(
            f"The matrix is not symmetric, so the two values of each pair are averaged. At worst, "
            f"{_pair(labels, i, j)} is {one:g}, but {_pair(labels, j, i)} is {other:g}."
        )
        if is_guess and gap > _SLIGHT * np.nanmax(np.abs(matrix)):
            found.doubt(
                f"The table is read as a matrix of {kind}, though it is far from symmetric.",
                "Read its rows as points",
                kind="points",
            )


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
    if np.nanmin(matrix) < -tolerance:
        i, j = divmod(int(np.nanargmin(matrix)), len(matrix))
        raise InputError(
            f"The distance in {_pair(labels, i, j)} is {matrix[i, j]:g}, below 0. {remedy}"
        )
    np.maximum(matrix, 0, out=matrix)
