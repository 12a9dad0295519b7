"""What a table says about its rows besides features: IDs, labels, weights, potentials, marks."""

from typing import Any

import numpy as np
import pandas as pd

from cmsc_core._reading.cells.columns import Column
from cmsc_core._reading.cells.table import Table, as_series, row_numbers
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import Role, control
from cmsc_core._reading.roles.guessing import read_marks
from cmsc_core._reading.wording import counted, quoted
from cmsc_core._types import Floats, Ints


def vertex_fields(
    table: Table, by_role: dict[Role, list[Column]], used_rows: Ints, findings: Findings
) -> dict[str, Any]:
    """The fields of a Dataset that all kinds fill in alike."""
    shown, as_typed = _shown_columns(by_role)
    ids = as_series(by_role["id"][0].text if by_role["id"] else row_numbers(table.n_rows))
    if by_role["id"] and not by_role["id"][0].is_unique:
        repeats = ids[ids.duplicated()]
        findings.notes.append(
            f"The ID repeats in {counted(len(repeats), 'row')}, first {quoted(repeats.iloc[0])}. "
            "Each row is a point of its own."
        )
    fields = {
        "table": pd.DataFrame({name: shown[name] for name in table.names}, copy=False),
        "as_typed": as_typed,
        "ids": ids,
        "used_rows": used_rows,
    }
    for column in by_role["label"]:
        fields["label_column"] = column.name
    for column in by_role["weight"]:
        fields["weight"] = _amounts(table, column, used_rows, "weight", findings)
    for column in by_role["potential"]:
        fields["potential"] = _amounts(table, column, used_rows, "potential", findings)
    for column in by_role["marks"]:
        fields["force_outliers"], fields["force_inliers"] = _marks(table, column, used_rows)
    return fields


def _shown_columns(
    by_role: dict[Role, list[Column]],
) -> tuple[dict[str, pd.Series], dict[str, pd.Series]]:
    shown, as_typed = {}, {}
    for role, columns in by_role.items():
        for column in columns:
            if role == "id":
                is_numeric = False
            elif role in ("label", "ignored", "marks"):
                is_numeric = column.is_numeric and not column.is_code
                is_numeric &= role != "label" or (column.is_whole and not len(column.strays))
            else:
                is_numeric = column.is_mostly_numbers
            shown[column.name] = column.as_numbers() if is_numeric else column.as_words()
            if is_numeric and (typed := column.as_typed()) is not None:
                as_typed[column.name] = typed
    return shown, as_typed


def _amounts(table: Table, column: Column, rows: Ints, role: Role, findings: Findings) -> Floats:
    default, wanted = (1.0, "above 0") if role == "weight" else (0.0, "from 0 up")
    is_missing = column.is_missing[rows]
    values = np.where(is_missing, default, column.values[rows])
    is_valid = np.isfinite(values) & (values > 0 if role == "weight" else values >= 0)
    if not is_valid.all():
        raise table.cell_error(
            int(rows[np.argmin(is_valid)]),
            column.name,
            f"a {role} must be a number {wanted}. Correct it, or change {control('roles')}.",
        )
    if is_missing.any():
        findings.notes.append(
            f"The {role} is missing, and taken as {default:g}, in "
            f"{counted(int(is_missing.sum()), 'row')}."
        )
    return values


def _marks(table: Table, column: Column, rows: Ints) -> list[tuple[int, ...]]:
    is_out, is_in = read_marks(column)
    is_valid = is_out | is_in | column.is_missing
    if not is_valid.all():
        raise table.cell_error(
            int(np.argmin(is_valid)),
            column.name,
            f"a mark must be “outlier”, “in” or empty. Correct it, or change {control('roles')}.",
        )
    return [tuple(np.flatnonzero(marked[rows]).tolist()) for marked in (is_out, is_in)]
