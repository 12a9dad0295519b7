"""A table of points: which columns count, and how far apart its rows are."""

from dataclasses import replace
from typing import Any

import numpy as np

from cmsc_core._errors import InputError
from cmsc_core._reading.cells.columns import Column, read_columns
from cmsc_core._reading.cells.table import Table
from cmsc_core._reading.cells.vectors import with_vectors_spread
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import ReadOptions, Role, control
from cmsc_core._reading.points.alleles import are_alleles, has_allele_calls
from cmsc_core._reading.points.categories import categories_of, plain_categories
from cmsc_core._reading.points.encoding import Measures
from cmsc_core._reading.points.gaps import choose_missing, filled, rows_left_out
from cmsc_core._reading.points.joining import joined
from cmsc_core._reading.roles.assigning import assign_roles
from cmsc_core._reading.roles.vertices import vertex_fields
from cmsc_core._reading.wording import listed
from cmsc_core._types import Ints


def read_points(
    table: Table, second: Table | None, options: ReadOptions, findings: Findings
) -> dict[str, Any]:
    chosen = dict(options.roles)
    if not findings.is_classic:
        table = with_vectors_spread(table, chosen, findings)
    if second:
        table = joined(table, second, chosen, findings)
    columns = read_columns(table, table.names, options.decimal, findings)
    by_role = assign_roles(table, columns, chosen, findings, categories=options.categories)
    place = _place_columns(table, by_role)
    features = place or by_role["feature"]
    if not features:
        raise InputError(
            f"No column can serve as a feature: there {'are' if len(columns) > 1 else 'is'} only "
            f"{listed(table.names)}. Set {control('roles')}, or {control('kind')} for an edge list"
            + (f", or {control('separator')}." if "separator" in findings.settings else ".")
        )
    options = _settled(table, features, bool(place), options, findings)
    left_out = rows_left_out(table, columns[table.names[0]], features, options, findings)
    used_rows = np.delete(np.arange(table.n_rows), left_out.index)
    measures = _measures(features, used_rows, options, findings)
    if place:
        findings.notes.append("Distances are measured on the globe, from degrees.")
        degrees = np.column_stack(list(measures.numbers.values()))
        encoded = {"features": degrees, "feature_names": tuple(measures.numbers)}
    else:
        encoded = measures.encoded(findings, classic=findings.is_classic)
    return {
        **vertex_fields(table, by_role, used_rows, findings),
        **encoded,
        "measures": measures,
        "metric": "haversine" if place else options.metric or "euclidean",
        "left_out": left_out,
    }


def _settled(
    table: Table, features: list[Column], is_place: bool, options: ReadOptions, findings: Findings
) -> ReadOptions:
    """The options with the metric, the use of categories and the way with gaps decided."""
    numeric = [column for column in features if column.is_mostly_numbers]
    metric, missing = options.metric, options.missing
    if not findings.is_classic and not is_place and len(numeric) == len(features):
        if metric is None and options.scaling is None and are_alleles(numeric, findings):
            metric = "hamming"
        # Hardly a sample has a call at every locus.
        if metric == "hamming" and (options.metric is None or has_allele_calls(numeric)):
            missing = "nearest" if missing in (None, "auto") else missing
    if is_place and missing in (None, "auto"):
        missing = "omit"
    findings.settings["missing"] = missing = choose_missing(table, numeric, missing, findings)
    if not is_place:
        findings.settings |= {"metric": metric or "euclidean", "scaling": options.scaling}
    categories = findings.settings.get("categories")
    return replace(options, metric=metric, missing=missing, categories=categories)


def _measures(
    features: list[Column], rows: Ints, options: ReadOptions, findings: Findings
) -> Measures:
    read = categories_of if options.categories == "use" else plain_categories
    numbers = {
        column.name: column.values if len(rows) == len(column.values) else column.values[rows]
        for column in features
        if column.is_mostly_numbers
    }
    categories = {c.name: read(c, rows) for c in features if not c.is_mostly_numbers}
    return Measures(*filled(numbers, categories, rows, options, findings), options)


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
