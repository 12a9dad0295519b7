"""JSON: records, JSON Lines, the layouts that pandas writes, GeoJSON and graphs."""

import io
import json
from typing import Any

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.cells.table import Network, Table
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.formats.networks.json_graphs import json_graph
from cmsc_core._reading.formats.tables.geojson import is_feature, places
from cmsc_core._reading.formats.tables.typed import array_of, record_columns, table_of
from cmsc_core._reading.wording import listed, parsing, quoted


def read_json(text: bytes, findings: Findings) -> Table | Network:
    limits.check_shape(0, 0, n_cells=text.count(b","))
    with parsing("JSON"):
        document = _document(text)
        if isinstance(document, dict):
            return _from_object(document, findings)
        if (
            isinstance(document, list)
            and any(map(is_feature, document[:1]))
            and not findings.is_classic
        ):
            return places(document, findings)
        return _from_list(document)


def _document(text: bytes) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise _syntax_error(error, error.lineno) from error
    records = []
    for number, line in enumerate(io.BytesIO(text), start=1):
        try:
            if line.strip():
                records.append(json.loads(line))
        except json.JSONDecodeError as error:
            raise _syntax_error(error, number) from error
    return records


def _syntax_error(error: json.JSONDecodeError, line: int) -> InputError:
    return InputError(
        f"Line {line:,} is not valid JSON at character {error.colno:,} ({error.msg.lower()}). "
        "Mend it, or check that the file is not cut short."
    )


def _from_list(items: Any, header: list[str] | None = None) -> Table:
    if not isinstance(items, list) or not items:
        raise InputError("The JSON holds no list of records.")
    first_shape = _shape(items[0])
    for number, item in enumerate(items, start=1):
        if _shape(item) != first_shape:
            raise InputError(
                f"Record {number:,} is {_shape(item)}, but the first is {first_shape}. "
                "Make them alike."
            )
    if isinstance(items[0], dict):
        return table_of(record_columns(items), unit="record")
    rows = items if isinstance(items[0], list) else [[item] for item in items]
    if header is None and len(rows) > 1 and _are_names(rows[0]) and not _are_names(rows[1]):
        header, *rows = rows
    limits.check_shape(len(rows), len(rows[0]))
    columns = map(array_of, zip(*rows, strict=True))
    names = map(str, header or [""] * len(rows[0]))
    return table_of(zip(names, columns, strict=True), unit="record", is_named=header is not None)


def _shape(item: Any) -> str:
    if isinstance(item, list):
        return f"a list of {len(item):,}"
    return "an object" if isinstance(item, dict) else "a single value"


def _are_names(row: list[Any]) -> bool:
    return all(isinstance(cell, str) for cell in row)


def _from_object(document: dict[str, Any], findings: Findings) -> Table | Network:
    if graph := json_graph(document, findings):
        return graph
    if document.get("type") == "FeatureCollection" and not findings.is_classic:
        return places(document["features"], findings)
    if "columns" in document and isinstance(document.get("data"), list):
        rows, header = document["data"], document["columns"]
        if "index" in document:
            rows = [[key, *row] for key, row in zip(document["index"], rows, strict=True)]
            header = ["", *header]
        return _from_list(rows, header)
    values = list(document.values())
    if values and all(isinstance(value, dict) for value in values):
        return _from_nested(document, findings)
    lists = {key: value for key, value in document.items() if isinstance(value, list) and value}
    tables = [key for key, value in lists.items() if isinstance(value[0], dict | list)]
    if lists and len(lists) == len(document) > len(tables) and len(set(map(len, values))) == 1:
        return table_of(((key, array_of(value)) for key, value in lists.items()), unit="record")
    if len(tables) != 1:
        found = f"several lists of records, {listed(tables)}" if tables else "no list of records"
        raise InputError(f"The JSON holds {found}. Save one list, with a record for each point.")
    findings.notes.append(f"Read the records under {quoted(tables[0])}.")
    return _from_list(document[tables[0]])


def _from_nested(document: dict[str, dict[str, Any]], findings: Findings) -> Table:
    """Columns of rows, as pandas writes by default, or rows of columns."""
    inner = dict.fromkeys(key for values in document.values() for key in values)
    limits.check_shape(0, 0, n_cells=len(inner) * len(document))
    is_counted = [all(key.isdigit() for key in keys) for keys in (document, inner)]
    outer_are_rows = (is_counted[0], len(document)) > (is_counted[1], len(inner))
    findings.notes.append(
        f"The outer keys, {listed(list(document), most=3)}, are read as "
        f"{'rows' if outer_are_rows else 'columns'}."
    )
    if outer_are_rows:
        keys, columns = list(document), record_columns(list(document.values()))
    else:
        keys = list(inner)
        columns = [(name, array_of(list(map(row.get, keys)))) for name, row in document.items()]
    return table_of([("", array_of(keys)), *columns], unit="record")
