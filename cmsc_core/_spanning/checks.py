"""The checks that data of every metric must pass."""

from typing import Any

import numpy as np

from cmsc_core._errors import InputError
from cmsc_core._types import Floats


def is_sparse(data: Any) -> bool:
    """Without importing SciPy, which is slow to load."""
    return hasattr(data, "tocsr")


def checked_table(data: Any) -> Floats:
    """The data as a table of finite floats. It may share the caller's memory."""
    table = real_numbers(data.toarray() if is_sparse(data) else data)
    check_shape(table.shape)
    if not np.isfinite(table).all():
        row, column = np.argwhere(~np.isfinite(table))[0]
        raise _not_finite(row, column, table[row, column])
    return table


def checked_sparse(data: Any) -> Any:
    """A copy as a CSR array of finite floats, with sorted columns and no stored zeros."""
    from scipy.sparse import csr_array

    if not is_sparse(data):
        return csr_array(checked_table(data))
    check_shape(data.shape)
    given = data.tocsr()
    parts = real_numbers(given.data), given.indices, given.indptr
    matrix = csr_array(parts, shape=data.shape, copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    if not np.isfinite(matrix.data).all():
        at = np.isfinite(matrix.data).argmin()
        row = np.searchsorted(matrix.indptr, at, "right") - 1
        raise _not_finite(int(row), matrix.indices[at], matrix.data[at])
    return matrix


def _not_finite(row: int, column: int, value: float) -> InputError:
    return InputError(
        f"Row {row}, column {column} (counting from 0) is {value}, but NaN and infinity cannot be "
        "measured. Remove the row or fill in the value."
    )


def real_numbers(data: Any) -> Floats:
    try:
        if np.iscomplexobj(data):
            raise TypeError("some are complex")
        return np.asarray(data, np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"The data must be a table of real numbers: {error}.") from error


def check_shape(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or 0 in shape:
        raise InputError(
            f"The data has shape {shape}, but it must be a table with at least one row and column."
        )


def check_columns(n_columns: int, expected: int) -> None:
    if n_columns != expected:
        raise InputError(
            f"The new rows have {n_columns:,} columns, but they need {expected:,}, as in the data "
            "that was fitted."
        )
