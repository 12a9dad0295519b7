"""Workbooks, Parquet files and NumPy arrays."""

import io
import math
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.cells.table import Table
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.formats.typed import array_table, cell_text, check_array, table_of
from cmsc_core._reading.options import ReadOptions, control
from cmsc_core._reading.text.rows import Rows, in_batches
from cmsc_core._reading.wording import listed, parsing, quoted

_PARQUET_BATCH_ROWS = 4096


def read_sheet(content: bytes, options: ReadOptions, findings: Findings) -> Rows:
    from openpyxl import load_workbook

    with parsing("an xlsx workbook"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # They concern styles.
        _check_archive(content)
        workbook = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = {sheet.title: sheet for sheet in workbook.worksheets}
        findings.sheets = tuple(sheets)
        findings.settings["sheet"] = options.sheet
        if options.sheet is not None and options.sheet not in sheets:
            raise InputError(
                f"There is no sheet {quoted(options.sheet)}, only {listed(list(sheets))}. "
                f"Set {control('sheet')}."
            )
        name = options.sheet or max(sheets, key=lambda name: _holds_a_table(sheets[name]))
        findings.settings["sheet"] = name
        if len(sheets) > 1 and options.sheet is None:
            findings.notes.append(
                f"Read the sheet {quoted(name)}, of {len(sheets)}. For another, set "
                f"{control('sheet')}."
            )
        rows = Rows.collect(in_batches(_sheet_rows(sheets[name])))
    return replace(rows, is_sheet=True)[rows.lines > (options.skip_rows or 0)]


def _check_archive(content: bytes) -> None:
    # The zipfile module never unpacks more than the sizes that are declared.
    members = zipfile.ZipFile(io.BytesIO(content)).infolist()
    if not any(member.filename.startswith("xl/") for member in members):
        raise InputError(
            "The file is a zip archive, but not an xlsx workbook. Unpack it, or save the data as "
            "CSV, xlsx or .npy."
        )
    limits.check_unpacked_size(sum(member.file_size for member in members))


def _holds_a_table(sheet: Any) -> tuple[bool, bool, bool]:
    """Ranks a sheet of data above a cover sheet, and that above an empty or hidden one."""
    sheet.reset_dimensions()
    counts = [len(row) - row.count(None) for row in sheet.iter_rows(max_row=50, values_only=True)]
    return sheet.sheet_state == "visible", sum(count > 1 for count in counts) > 2, any(counts)


def _sheet_rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # Many programs declare wrong ones.
    for number, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        limits.check_shape(number, 0)
        cells = [cell_text(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield number, cells


def read_parquet(content: bytes) -> Table:
    import pyarrow.parquet as pq

    with parsing("Parquet"):
        file = pq.ParquetFile(pa.BufferReader(content))
        metadata = file.metadata
        limits.check_shape(metadata.num_rows, metadata.num_columns)
        groups = map(metadata.row_group, range(metadata.num_row_groups))
        limits.check_unpacked_size(sum(group.total_byte_size for group in groups))
        batches, size = [], 0
        for batch in file.iter_batches(_PARQUET_BATCH_ROWS):
            size += batch.nbytes  # Repeated values take far more room than the file declares.
            limits.check_unpacked_size(size)
            batches.append(batch)
        table = pa.Table.from_batches(batches, file.schema_arrow)
        table.validate(full=True)
        index = (table.schema.pandas_metadata or {}).get("index_columns", [])
        columns = zip(table.column_names, table.columns, strict=True)
        return table_of(
            ("" if name.startswith("__index_level_") else name, cells.combine_chunks())
            for name, cells in sorted(columns, key=lambda column: column[0] not in index)
        )


def read_npy(content: bytes) -> Table:
    from numpy.lib import format as npy

    with parsing("a .npy array"):
        stream = io.BytesIO(content)
        is_first_version = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, _, dtype = read_header(stream)
        if dtype.hasobject:
            raise InputError(
                "The array holds pickled Python objects, which are never loaded because they can "
                "run code. Save it as numbers, with astype(float)."
            )
        check_array(shape, dtype)
        if math.prod(shape) * dtype.itemsize > len(content) - stream.tell():
            raise InputError(f"The file is too short for an array of shape {shape}. Save it again.")
        return array_table(np.load(io.BytesIO(content), allow_pickle=False))
