"""Tables from values that already have types: Python's, NumPy's, pandas's and Arrow's."""

import json
import uuid
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.cells.table import TEXT, Table
from cmsc_core._reading.formats.tables.sheet_process import value_text
from cmsc_core._reading.wording import quoted

Named = tuple[str, pa.Array]


def table_of(columns: Iterable[Named], unit: str = "row", is_named: bool = True) -> Table:
    flat = [part for name, cells in columns for part in _flattened(name, cells)]
    if not flat or not len(flat[0][1]):
        raise InputError("There is no data in the table.")
    header = [name for name, _ in flat] if is_named else None
    return Table.of(header, [cells for _, cells in flat], unit=unit)


def _flattened(name: str, cells: pa.Array) -> Iterator[Named]:
    """Nested records become dotted names, and lists of one length, such as embeddings, columns."""
    kind = cells.type
    if pa.types.is_struct(kind):
        for field, part in zip(kind, cells.flatten(), strict=True):
            yield from _flattened(f"{name}.{field.name}", part)
    elif length := _common_length(cells):
        limits.check_shape(len(cells), length)
        for i in range(length):
            yield from _flattened(f"{name} {i + 1}", pc.list_element(cells, i))
    elif pa.types.is_decimal(kind) or pa.types.is_float16(kind):
        yield name, cells.cast(pa.float64())
    elif pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_temporal(kind):
        yield name, _as_written(cells) if pa.types.is_temporal(kind) else cells
    else:
        yield name, _as_categories(cells) if pa.types.is_dictionary(kind) else _as_written(cells)


def _as_categories(cells: pa.DictionaryArray) -> pa.Array:
    levels = pc.fill_null(_as_written(cells.dictionary), "")
    return pa.DictionaryArray.from_arrays(cells.indices, levels, ordered=cells.type.ordered)


def _common_length(cells: pa.Array) -> int:
    if not isinstance(cells, pa.ListArray | pa.LargeListArray | pa.FixedSizeListArray):
        return 0
    lengths = pc.list_value_length(cells).drop_null().unique()
    return lengths[0].as_py() if len(lengths) == 1 and not pa.types.is_map(cells.type) else 0


def _as_written(cells: pa.Array) -> pa.Array:
    if pa.types.is_timestamp(cells.type):
        return pc.replace_substring_regex(cells.cast(TEXT), r"( 00:00:00)?(\.0+)?$", "")
    try:
        if not pa.types.is_duration(cells.type):
            return cells.cast(TEXT)
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        pass
    return pa.array(map(cell_text, cells.to_pylist()), TEXT)


def cell_text(value: object) -> str:
    """A value as text that reads back as the same value, whatever the decimal mark."""
    if isinstance(value, str):
        return value
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    return value_text(value)


def plain_column(cells: pa.Array, field: pa.Field | None = None) -> pa.Array:
    """Whole decimals and UUIDs become text, and periods the dates on which they start."""
    kind, metadata = cells.type, (field and field.metadata) or {}
    if pa.types.is_decimal(kind) and kind.scale == 0:
        return cells.cast(TEXT)
    if pa.types.is_fixed_size_binary(kind) or getattr(kind, "extension_name", "") == "arrow.uuid":
        raw = getattr(cells, "storage", cells).to_pylist()
        if all(value is None or len(value) == 16 for value in raw):
            return pa.array([value and str(uuid.UUID(bytes=value)) for value in raw], TEXT)
    if getattr(kind, "extension_name", None) == "pandas.period":
        ordinals, frequency = cells.storage, kind.freq
    elif metadata.get(b"ARROW:extension:name") == b"pandas.period":  # pandas has not yet named it.
        ordinals, frequency = cells, json.loads(metadata[b"ARROW:extension:metadata"])["freq"]
    else:
        return cells
    periods = pd.PeriodIndex.from_ordinals(ordinals.fill_null(pd.NaT.value), freq=frequency)
    return pa.array(periods.to_timestamp())


def array_of(values: Sequence[Any] | pd.Series) -> pa.Array:
    """Values of mixed types become text."""
    try:
        cells = pa.array(values, from_pandas=True)
        cells.validate(full=True)
    except (pa.ArrowException, OverflowError, TypeError, UnicodeError):
        texts = (cell_text(value).encode(errors="replace").decode() for value in values)
        return pa.array(texts, TEXT)
    return cells.combine_chunks() if isinstance(cells, pa.ChunkedArray) else cells


def record_columns(records: Sequence[Mapping[Any, Any]]) -> list[Named]:
    keys = dict.fromkeys(key for record in records for key in record)
    limits.check_shape(len(records), len(keys))
    return [(str(key), array_of([record.get(key) for record in records])) for key in keys]


def frame_table(frame: pd.DataFrame) -> Table:
    """The index becomes the first column, unless it merely counts the rows."""
    limits.check_shape(*frame.shape)
    columns = [(_joined(name), plain_column(array_of(column))) for name, column in frame.items()]
    if frame.index.name or not frame.index.equals(pd.RangeIndex(len(frame))):
        is_plain = frame.index.nlevels == 1
        index = frame.index.to_series() if is_plain else [_joined(key) for key in frame.index]
        columns.insert(0, (str(frame.index.name or ""), plain_column(array_of(index))))
    return replace(table_of(columns), starts_with_index=len(columns) > frame.shape[1])


def _joined(name: object) -> str:
    return " ".join(map(str, name)) if isinstance(name, tuple) else str(name)


def array_table(array: np.ndarray) -> Table:
    check_array(array.shape, array.dtype)
    if array.dtype.names:
        return table_of((name, _from_numpy(array[name].ravel())) for name in array.dtype.names)
    columns = array.reshape(len(array), -1).T
    return table_of((("", _from_numpy(column)) for column in columns), is_named=False)


def check_array(shape: tuple[int, ...], dtype: np.dtype) -> None:
    if len(shape) not in (1, 2) or 0 in shape:
        raise InputError(
            f"The array has shape {shape}, but it must have rows and columns, one row for each "
            "point. Reshape it."
        )
    if dtype.kind == "c":
        raise InputError(f"The array holds {quoted(dtype)} numbers, but they must be real.")
    limits.check_shape(shape[0], shape[1] if len(shape) == 2 else 1)


def _from_numpy(column: np.ndarray) -> pa.Array:
    if column.dtype.kind in "iu":
        return pa.array(column.astype(column.dtype.newbyteorder("=")))
    if column.dtype.kind in "fb":
        return pa.array(column.astype(np.float64))
    return array_of(column.tolist())
