"""A table of points: its features, and the rows that cannot be used."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from cmsc_core._errors import InputError
from cmsc_core._reading.cells import names
from cmsc_core._reading.cells.columns import Column, read_columns
from cmsc_core._reading.cells.table import Table
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import ReadOptions, Role, control
from cmsc_core._reading.points.encoding import Measures
from cmsc_core._reading.roles.guessing import assign_roles
from cmsc_core._reading.roles.vertices import vertex_fields
from cmsc_core._reading.wording import counted, listed, quoted
from cmsc_core._types import Bools, Floats, Ints

_PLACEHOLDERS = (-999, -9999, -99999)


def read_points(table: Table, options: ReadOptions, findings: Findings) -> dict[str, Any]:
    columns = read_columns(table, table.names, options.decimal, findings)
    by_role = assign_roles(table, columns, dict(options.roles), findings)
    place = _place_columns(table, by_role)
    features = place or by_role["feature"]
    if not features:
        raise InputError(
            f"No column can serve as a feature: there {'are' if len(columns) > 1 else 'is'} only "
            f"{listed(table.names)}. Set {control('roles')}, or {control('kind')} for an edge list"
            + (f", or {control('separator')}." if "separator" in findings.settings else ".")
        )
    findings.settings["missing"] = options.missing or "omit"
    if not place:
        findings.settings |= {"metric": options.metric or "euclidean", "scaling": options.scaling}
    numeric = [column for column in features if column.is_mostly_numbers]
    left_out = _rows_left_out(table, columns, numeric, options, findings)
    used_rows = np.delete(np.arange(table.n_rows), left_out.index)
    values = {column.name: _filled(column, used_rows, findings) for column in numeric}
    categories = {
        column.name: pd.Categorical(column.as_words().iloc[used_rows].fillna(""))
        for column in features
        if not column.is_mostly_numbers
    }
    measures = Measures(values, categories, options)
    if place:
        findings.notes.append("Distances are measured on the globe, from degrees.")
        encoded = {"features": np.column_stack(list(values.values())), "feature_names": (*values,)}
    else:
        encoded = measures.encoded(findings, classic=options.detection == "classic")
    return {
        **vertex_fields(table, by_role, used_rows, findings),
        **encoded,
        "measures": measures,
        "metric": "haversine" if place else options.metric or "euclidean",
        "left_out": left_out,
    }


def _place_columns(table: Table, by_role: dict[Role, list[Column]]) -> list[Column]:
    place = by_role["latitude"] + by_role["longitude"]
    if place and (len(place) == 1 or by_role["feature"]):
        raise InputError(
            "Distances on the globe need one latitude, one longitude and no other feature. "
            f"Change {control('roles')}."
        )
    for column, most in zip(place, (90, 360), strict=False):
        is_wrong = np.isfinite(column.values) & (np.abs(column.values) > most)
        if is_wrong.any() or not column.is_mostly_numbers:
            raise table.cell_error(
                int(np.argmax(is_wrong if is_wrong.any() else np.isnan(column.values))),
                column.name,
                f"it must be decimal degrees from -{most} to {most}. Change {control('roles')}.",
            )
    return place


def _rows_left_out(
    table: Table,
    columns: dict[str, Column],
    features: list[Column],
    options: ReadOptions,
    findings: Findings,
) -> pd.Series:
    """The reason for each row left out, by row."""
    reasons = np.full(table.n_rows, None, object)
    if options.missing != "fill":
        for column in reversed(features):
            name = quoted(column.name)
            reasons[column.is_missing] = f"{name} is missing"
            reasons[np.isinf(column.values)] = f"{name} is infinite"
            reasons[column.strays] = f"{name} is not a number"
    elif features:
        reasons[~_in_any(features, np.isfinite)] = "every feature is missing"
    if options.metric == "cosine" and len(features) == list(findings.roles.values()).count(
        "feature"
    ):
        reasons[~_in_any(features, lambda values: values != 0)] = "all zeros have no direction"
    if _ends_in_totals(columns, table.n_rows):
        reasons[-1] = "it sums up the other rows"
    rows = np.flatnonzero(pd.notna(reasons))
    if len(rows):
        first = f"{table.place(rows[0])}, where {reasons[rows[0]]}"
        remedy = f"To fill in gaps, set {control('missing')}"
        if len(rows) == table.n_rows:
            raise InputError(
                f"Every row would be left out, from {first}. {remedy}, "
                f"or change {control('roles')}."
            )
        findings.notes.append(
            f"Left out {len(rows):,} of {table.n_rows:,} rows, "
            f"{'the first on' if len(rows) > 1 else 'on'} {first}."
            + (f" {remedy}." if options.missing is None else "")
        )
    return pd.Series(reasons[rows], index=rows, dtype="str")


def _in_any(features: list[Column], test: Callable[[Floats], Bools]) -> Bools:
    return np.logical_or.reduce([test(column.values) for column in features])


def _ends_in_totals(columns: dict[str, Column], n_rows: int) -> bool:
    first = next(iter(columns.values()))
    if n_rows < 3 or first.n_numbers == n_rows:
        return False
    last = first.text[-1].as_py()
    return names.is_total(last) and first.text.index(last).as_py() == n_rows - 1


def _filled(column: Column, rows: Ints, findings: Findings) -> Floats:
    values = column.values if len(rows) == len(column.values) else column.values[rows]
    is_gap = ~np.isfinite(values)
    if is_gap.all():
        raise InputError(f"{quoted(column.name)} has no finite value. Change {control('roles')}.")
    if is_gap.any():
        median = float(np.median(values[~is_gap]))
        values = np.where(is_gap, median, values)
        findings.filled[column.name] = rows[is_gap]
        findings.notes.append(
            f"Filled in {counted(int(is_gap.sum()), 'value')} of {quoted(column.name)} with its "
            f"median, {median:g}."
        )
    lowest = values.min()
    if lowest in _PLACEHOLDERS and values[values > lowest].min(initial=0) > lowest / 2:
        findings.notes.append(
            f"{lowest:g} in {quoted(column.name)} is read as a number. If it stands for no value, "
            "empty those cells."
        )
    return values
