"""How much the reader takes. Sizes are checked as declared, or else block by block."""

from cmsc_core._errors import TooLargeError

MB = 1024**2

FILE_BYTES = 1_000 * MB
UNPACKED_BYTES = 1_000 * MB
ROWS = 10_000_000
COLUMNS = 50_000
CELLS = 120_000_000
MATRIX_ROWS = 10_000
SPARSE_COLUMNS = 20_000_000
CATEGORIES = 200

_REMEDY = "Keep fewer rows or columns."


def check_file_size(n_bytes: int) -> None:
    if n_bytes > FILE_BYTES:
        raise TooLargeError(f"The file is over the limit of {FILE_BYTES // MB:,} MB. {_REMEDY}")


def check_unpacked_size(n_bytes: int) -> None:
    if n_bytes > UNPACKED_BYTES:
        raise TooLargeError(
            f"The file unpacks to over the limit of {UNPACKED_BYTES // MB:,} MB. {_REMEDY}"
        )


def check_shape(n_rows: int, n_columns: int, n_cells: int | None = None) -> None:
    """The counts may be those of the part read so far."""
    for count, limit, things in [
        (n_rows, ROWS, "rows"),
        (n_columns, COLUMNS, "columns"),
        (n_rows * n_columns if n_cells is None else n_cells, CELLS, "cells"),
    ]:
        if count > limit:
            raise TooLargeError(
                f"The table has at least {count:,} {things}, and the limit is {limit:,}. {_REMEDY}"
            )


def check_matrix(n_rows: int) -> None:
    if n_rows > MATRIX_ROWS:
        raise TooLargeError(
            f"The matrix has {n_rows:,} rows, and the limit is {MATRIX_ROWS:,}. "
            "Give the points themselves, or an edge list of each one's nearest neighbours."
        )
