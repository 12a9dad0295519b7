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
    if is_sparse(data):
        raise InputError(
            "The data is sparse, which only precomputed distances may be. Convert it with "
            ".toarray(), after reducing its columns if there are very many."
        )
    table = real_numbers(data)
    check_shape(table.shape)
    if not np.isfinite(table).all():
        row, column = np.argwhere(~np.isfinite(table))[0]
        raise InputError(
            f"Row {row}, column {column} (counting from 0) is {table[row, column]}, but NaN and "
            "infinity cannot be measured. Remove the row or fill in the value."
        )
    return table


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
