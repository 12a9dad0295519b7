"""Parquet files, with the index that pandas keeps in them."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cmsc_core._reading import limits
from cmsc_core._reading.cells.table import TEXT, Table, as_text
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.formats.tables.typed import Named, plain_column, table_of
from cmsc_core._reading.wording import parsing

_BATCH_ROWS = 4096


def read_parquet(content: bytes, findings: Findings) -> Table:
    with parsing("Parquet"):
        table = _loaded(content)
        index = (table.schema.pandas_metadata or {}).get("index_columns", [])
        columns: list[Named] = []
        for position in sorted(
            range(table.num_columns), key=lambda i: table.field(i).name not in index
        ):
            field, cells = table.field(position), table.column(position).combine_chunks()
            name = "" if field.name.startswith("__index_level_") else field.name
            columns.append((name, cells if findings.is_classic else plain_column(cells, field)))
        if findings.is_classic:
            return table_of(columns)
        if len(index) > 1:  # As for a data frame, the levels make one ID.
            levels = [as_text(cells) for _, cells in columns[: len(index)]]
            ids = pc.binary_join_element_wise(*levels, pa.scalar(" ", TEXT))
            return replace(table_of([("", ids), *columns[len(index) :]]), starts_with_index=True)
        counted = [part for entry in index if (part := _range_index(entry, table.num_rows))]
        has_index = bool(counted) or [name for name, _ in columns[:1]] == index
        return replace(table_of(counted + columns), starts_with_index=has_index)


def _loaded(content: bytes) -> pa.Table:
    import pyarrow.parquet as pq

    file = pq.ParquetFile(pa.BufferReader(content))
    metadata = file.metadata
    limits.check_shape(metadata.num_rows, metadata.num_columns)
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    limits.check_unpacked_size(sum(group.total_byte_size for group in groups))
    batches, size = [], 0
    for batch in file.iter_batches(_BATCH_ROWS):
        size += batch.nbytes  # Repeated values take far more room than the file declares.
        limits.check_unpacked_size(size)
        batches.append(batch)
    table = pa.Table.from_batches(batches, file.schema_arrow)
    table.validate(full=True)
    return table


def _range_index(entry: str | dict, n_rows: int) -> Named | None:
    """pandas stores evenly spaced IDs as a range, unless they merely count the rows."""
    if isinstance(entry, str):
        return None
    ids = range(entry["start"], entry["stop"], entry["step"])
    if len(ids) != n_rows or (ids == range(n_rows) and not entry["name"]):
        return None
    return str(entry["name"] or ""), pa.array(np.arange(ids.start, ids.stop, ids.step))
