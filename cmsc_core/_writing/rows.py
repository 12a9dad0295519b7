"""The user's rows with their clusters, as CSV and xlsx files that hold no formulas."""

import io
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cmsc_core._errors import TooLargeError
from cmsc_core._reading import Dataset, counted
from cmsc_core._types import Ints
from cmsc_core._writing.graphml import NOT_IN_XML

SHEET_ROWS, _SHEET_COLUMNS = 1_048_575, 16_384
_CELL_CHARACTERS = 32_767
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


def xlsx_bytes(frame: pd.DataFrame, more_sheets: Mapping[str, pd.DataFrame] | None = None) -> bytes:
    """A workbook in which all text is stored as text. The first sheet is called Clusters."""
    from openpyxl import Workbook

    sheets = {"Clusters": frame, **(more_sheets or {})}
    for table in sheets.values():
        if len(table) > SHEET_ROWS or table.shape[1] > _SHEET_COLUMNS:
            raise TooLargeError(
                f"The table has {len(table):,} rows and {table.shape[1]:,} columns, but a sheet "
                f"holds {SHEET_ROWS:,} by {_SHEET_COLUMNS:,}. Save it as CSV."
            )
    workbook = Workbook(write_only=True)
    for title, table in sheets.items():
        sheet = workbook.create_sheet(title)
        sheet.freeze_panes = "A2"
        sheet.append([_cell(sheet, name) for name in table.columns])
        for row in table.itertuples(index=False, name=None):
            sheet.append([_cell(sheet, value) for value in row])
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()


def xlsx_notes(frame: pd.DataFrame) -> list[str]:
    """What a sheet cannot hold of this table."""
    texts = (column.astype("str") for _, column in frame.items() if column.dtype.kind == "O")
    n_long = sum(int((text.str.len() > _CELL_CHARACTERS).sum()) for text in texts)
    if not n_long:
        return []
    return [
        f"Cut {counted(n_long, 'cell')} to the {_CELL_CHARACTERS:,} characters that a workbook "
        "allows. A CSV file keeps them whole."
    ]


def _cell(sheet: Any, value: Any) -> Any:
    if pd.isna(value):
        return None
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, int | float) and abs(value) != np.inf:
        return value
    if isinstance(value, pd.Timestamp) and value.tz is None:
        return value
    from openpyxl.cell.cell import WriteOnlyCell

    text = NOT_IN_XML.sub("\ufffd", str(value))
    if len(text) > _CELL_CHARACTERS:
        text = text[: _CELL_CHARACTERS - 1] + "…"
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    return cell
