"""The user's rows with their clusters, as CSV and xlsx files that hold no formulas."""

import io
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cmsc_core._errors import TooLargeError
from cmsc_core._reading import Dataset
from cmsc_core._types import Ints

SHEET_ROWS, _SHEET_COLUMNS = 1_048_575, 16_384
_FORMULA = r"[\t\r]|\s*[=+\-@]"
_SIGNED_NUMBER = r"\s*[+-](?:\d[\d.,]*|[.,]\d+)?(?:[eE][+-]?\d+)?%?\s*"


def labelled_rows(
    dataset: Dataset, labels: Ints, extra: Mapping[str, ArrayLike] | None = None
) -> pd.DataFrame:
    """Every input row in order: id, cluster, the ``extra`` columns, then the user's own.

    ``labels`` and ``extra`` have one value for each vertex, and are empty in rows left out. A
    column of the user's whose name is taken gets the suffix ``_input``.
    """
    columns = {"id": dataset.ids}
    for name, values in {"cluster": labels, **(extra or {})}.items():
        column = pd.Series(np.asarray(values), index=dataset.used_rows)
        nullable = column.convert_dtypes() if column.dtype.kind in "iub" else column
        columns[name] = nullable.reindex(dataset.table.index)
    for name, column in dataset.table.items():
        if name == "id" and column.astype("str").fillna("").equals(dataset.ids):
            continue
        title = name
        while title in columns or (title != name and title in dataset.table):
            title += "_input"
        columns[title] = dataset.as_typed.get(name, column)
    return pd.DataFrame(columns)


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """UTF-8 CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    safe = pd.DataFrame({i: _defused(column) for i, (_, column) in enumerate(frame.items())})
    header = _defused(pd.Series(frame.columns, dtype="str")).tolist()
    return safe.to_csv(index=False, header=header, lineterminator="\n").encode()


def _defused(column: pd.Series) -> pd.Series:
    if column.dtype.kind in "iufbM":
        return column
    text = column.astype("str")
    is_formula = text.str.match(_FORMULA) & ~text.str.fullmatch(_SIGNED_NUMBER)
    # The CSV writer does not quote a bare carriage return, which would start a new row.
    return text.mask(is_formula, "'" + text).str.replace(r"\r\n?", "\n", regex=True)


def xlsx_bytes(frame: pd.DataFrame) -> bytes:
    """A workbook of one sheet, in which all text is stored as text."""
    from openpyxl import Workbook

    if len(frame) > SHEET_ROWS or frame.shape[1] > _SHEET_COLUMNS:
        raise TooLargeError(
            f"The table has {len(frame):,} rows and {frame.shape[1]:,} columns, but a sheet holds "
            f"{SHEET_ROWS:,} by {_SHEET_COLUMNS:,}. Save it as CSV."
        )
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("Clusters")
    sheet.freeze_panes = "A2"
    sheet.append([_cell(sheet, name) for name in frame.columns])
    for row in frame.itertuples(index=False, name=None):
        sheet.append([_cell(sheet, value) for value in row])
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()


def _cell(sheet: Any, value: Any) -> Any:
    if pd.isna(value):
        return None
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, int | float) and abs(value) != np.inf:
        return value
    if isinstance(value, pd.Timestamp) and value.tz is None:
        return value
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", str(value)))
    cell.data_type = "s"
    return cell
