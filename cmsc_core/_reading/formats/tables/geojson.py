"""GeoJSON: a row for each feature, with its properties and, if it is a point, its place."""

from dataclasses import replace
from typing import Any

from cmsc_core._errors import InputError
from cmsc_core._reading.cells import names
from cmsc_core._reading.cells.table import Table
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.formats.tables.typed import array_of, record_columns, table_of
from cmsc_core._reading.wording import counted


def is_feature(item: object) -> bool:
    return isinstance(item, dict) and item.get("type") == "Feature" and "geometry" in item


def places(features: list[dict[str, Any]], findings: Findings) -> Table:
    if not features:
        raise InputError("The GeoJSON holds no features.")
    records = [
        ({"id": feature["id"]} if "id" in feature else {}) | (feature.get("properties") or {})
        for feature in features
    ]
    columns = record_columns(records)
    points = [_point(feature.get("geometry") or {}) for feature in features]
    known = [point for point in points if point]
    if n_others := len(points) - len(known):
        findings.notes.append(f"Only points have a place, unlike {counted(n_others, 'feature')}.")
    if not known:
        return table_of(columns, unit="record")
    are_degrees = all(abs(x) <= 360 and abs(y) <= 90 for x, y in known)
    axes = ("longitude", "latitude") if are_degrees else ("easting", "northing")
    place = [
        (axis, array_of([point and point[i] for point in points])) for i, axis in enumerate(axes)
    ]
    table = table_of(place + columns, unit="record")
    # Properties often repeat the place, which must not count twice.
    bare = {name: name.removesuffix(" (2)") for name in table.names[2:]}
    repeats = [
        name for name in bare if names.is_latitude(bare[name]) or names.is_longitude(bare[name])
    ]
    return replace(table, has_places=True, joined=frozenset(repeats))


def _point(geometry: dict[str, Any]) -> tuple[float, float] | None:
    where = geometry.get("coordinates")
    if geometry.get("type") == "MultiPoint" and where and len(where) == 1:
        where = where[0]
    elif geometry.get("type") != "Point" or not where:
        return None
    return None if None in where[:2] else (float(where[0]), float(where[1]))
