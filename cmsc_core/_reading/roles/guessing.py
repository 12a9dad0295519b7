"""The role of each column: the user's choice, or a guess with its reason."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cmsc_core._errors import InputError
from cmsc_core._reading.cells import names
from cmsc_core._reading.cells.columns import Column
from cmsc_core._reading.cells.table import Table, as_text, mask
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import Role, control
from cmsc_core._reading.wording import listed, quoted
from cmsc_core._types import Bools

Guess = tuple[Role, str]

ROLE_TITLES: dict[Role, str] = {
    "feature": "Feature",
    "id": "ID",
    "label": "Known label",
    "weight": "Weight ω",
    "potential": "Potential p",
    "latitude": "Latitude",
    "longitude": "Longitude",
    "marks": "Marks",
    "ignored": "Ignored",
}
_OUT_MARKS = ["outlier", "out", "must be an outlier"]
_IN_MARKS = ["in", "inlier", "must stay in"]
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{1,2}:\d\d|\d{1,2}[- ][A-Za-z]{3}[- ]\d\d")
_MOST_LABELS = 50
# With fewer rows than this, a pattern in a column may well be chance.
_ENOUGH_ROWS = 20


def assign_roles(
    table: Table,
    columns: dict[str, Column],
    chosen: dict[str, Role],
    findings: Findings,
    of_nodes: bool = False,
) -> dict[Role, list[Column]]:
    guesses = {
        name: _guess(column, table, position, of_nodes)
        for position, (name, column) in enumerate(columns.items())
    }
    if not of_nodes:
        _keep_some_feature(guesses, columns)
        _guess_place(guesses, columns, chosen, findings)
    guesses |= {name: (role, "your choice") for name, role in chosen.items() if name in columns}
    _keep_one_of_each(guesses, chosen)
    findings.examples = {
        name: " · ".join(as_text(column.cells[:3]).to_pylist())[:100]
        for name, column in columns.items()
    }
    findings.roles = {name: role for name, (role, _) in guesses.items()}
    findings.reasons = {name: reason for name, (_, reason) in guesses.items()}
    findings.settings["roles"] = findings.roles
    _check_choices(chosen, table)
    by_role: dict[Role, list[Column]] = {role: [] for role in ROLE_TITLES}
    for name, role in findings.roles.items():
        by_role[role].append(columns[name])
    _note_roles(table, by_role, findings)
    return by_role


def _guess(column: Column, table: Table, position: int, of_nodes: bool) -> Guess:
    name, n_present = column.name, int(np.count_nonzero(~column.is_missing))
    if n_present == 0:
        return "ignored", "empty"
    if named := _guess_from_name(column, table, position, of_nodes):
        return named
    if not column.is_numeric:
        return _guess_text(column, n_present)
    if column.is_code or names.is_code(name):
        return ("id" if column.is_unique else "ignored"), "codes"
    if of_nodes:
        return "ignored", "numbers"
    if 2 * n_present < table.n_rows:
        return "ignored", "mostly empty"
    if np.nanmin(column.values) == np.nanmax(column.values):
        return "ignored", "constant"
    if _counts_rows(column, position):
        return "id", "row numbers"
    if _is_unnamed_class(column, table, position):
        return "label", "a few whole numbers, in the last column"
    return "feature", "numbers"


def _guess_from_name(column: Column, table: Table, position: int, of_nodes: bool) -> Guess | None:
    name = column.name
    is_discrete = column.is_whole or not column.is_numeric
    if position == 0 and table.starts_with_index:
        return "id", "row names"
    if names.is_label(name):
        if (of_nodes or not column.is_numeric) and column.is_unique and table.n_rows > 2:
            return "id", "different in every row"
        return ("label", "by name") if is_discrete else ("ignored", "named like a label")
    is_corner = position == 0 and table.header is not None and not table.header[0].strip()
    if (is_corner or names.is_index(name)) and is_discrete:
        return "id", "row numbers" if column.is_numeric else "row names"
    if names.is_id(name) and (is_discrete or names.words(name).endswith("id")):
        return "id", "by name" if column.is_unique else "by name, with repeats"
    if names.is_numbering(name) and column.is_whole and column.is_unique:
        return "id", "by name"
    if names.is_date(name):
        return "ignored", "dates"
    if names.is_weight(name, of_nodes) and column.n_numbers:
        return "weight", "by name"
    if names.is_potential(name, of_nodes) and column.n_numbers:
        return "potential", "by name"
    if (
        names.is_marks(name)
        and np.logical_or.reduce([*read_marks(column), column.is_missing]).all()
    ):
        return "marks", "by name"
    return None


def _guess_text(column: Column, n_present: int) -> Guess:
    if column.is_mostly_numbers:
        return "ignored", "numbers mixed with text"
    if _DATE.match(column.text[int(np.argmin(column.is_missing))].as_py().strip()):
        return "ignored", "dates"
    if column.is_unique:
        return "id", "different in every row"
    if column.n_distinct == 1:
        return "ignored", "constant"
    if column.n_distinct <= _MOST_LABELS and 2 * n_present > len(column.cells):
        return "label", "categories"
    return "ignored", "text"


def _counts_rows(column: Column, position: int) -> bool:
    values = column.values
    if names.is_coordinate(column.name) or np.ptp(values) != len(values) - 1:
        return False
    if not column.is_whole or column.n_distinct < len(values):
        return False
    is_plain_count = position == 0 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())
    return len(values) >= (5 if is_plain_count else _ENOUGH_ROWS)


def _is_unnamed_class(column: Column, table: Table, position: int) -> bool:
    """Many published data sets end in a class number, after measurements with decimals."""
    if position < 2 or position < len(table.columns) - 1 or table.n_rows < _ENOUGH_ROWS:
        return False
    is_y = column.name == "y" and not any(names.words(name) == "x" for name in table.columns)
    if not (is_y or names.is_placeholder(column.name)) or not column.is_whole:
        return False
    before = as_text(table.columns[table.names[position - 1]][:_ENOUGH_ROWS])
    has_decimals = mask(pc.match_substring_regex(before, r"[.,]\d*[1-9]")).any()
    return bool(has_decimals) and column.n_distinct <= min(_MOST_LABELS, table.n_rows / 5)


def _keep_some_feature(guesses: dict[str, Guess], columns: dict[str, Column]) -> None:
    """Where nothing else is left, a count or a constant is the data."""
    for spare in ("row numbers", "constant"):
        if not any(role == "feature" for role, _ in guesses.values()):
            for name, (_, reason) in guesses.items():
                if reason == spare and columns[name].is_numeric and not names.is_index(name):
                    guesses[name] = "feature", "the only numbers"


def _guess_place(
    guesses: dict[str, Guess], columns: dict[str, Column], chosen: dict[str, Role], found: Findings
) -> None:
    """Latitude and longitude take their roles if asked, or if there are no other features."""
    features = [name for name, (role, _) in guesses.items() if chosen.get(name, role) == "feature"]
    place: dict[str, Guess] = {}
    for name in features:
        largest = np.nanmax(np.abs(columns[name].values), initial=0)
        if name not in chosen and names.is_latitude(name) and largest <= 90:
            place[name] = "latitude", "by name"
        elif name not in chosen and names.is_longitude(name) and largest <= 360:
            place[name] = "longitude", "by name"
    is_pair = sorted(role for role, _ in place.values()) == ["latitude", "longitude"]
    if {"latitude", "longitude"} & set(chosen.values()) or (is_pair and len(features) == 2):
        guesses |= dict.fromkeys(features, ("ignored", "distances are on the globe"))
        guesses |= place
    elif is_pair:
        found.notes.append(
            f"{listed(list(place))} count as plain features beside the others. For distances on "
            f"the globe alone, make them latitude and longitude in {control('roles')}."
        )


def _keep_one_of_each(guesses: dict[str, Guess], chosen: dict[str, Role]) -> None:
    """A choice beats a name, and a name beats a look at the values."""
    ranks = ["your choice", "by name", "row names", "different in every row", "row numbers"]
    for role in ROLE_TITLES.keys() - {"feature", "ignored"}:
        rivals = [name for name, guess in guesses.items() if guess[0] == role]
        if role == "label":  # Classes usually come last.
            rivals.reverse()
        rivals.sort(key=lambda name: [*ranks, guesses[name][1]].index(guesses[name][1]))
        for name in rivals[1:]:
            if name not in chosen:
                reason = guesses[name][1]
                is_named = reason.startswith("by name")
                guesses[name] = "ignored", f"a second {ROLE_TITLES[role]}" if is_named else reason


def _check_choices(chosen: dict[str, Role], table: Table) -> None:
    for name, role in chosen.items():
        if name not in table.columns:
            raise InputError(
                f"There is no column {quoted(name)}, only {listed(table.names, most=12)}. "
                f"Change {control('roles')}."
            )
        if role not in ("feature", "ignored"):
            rivals = [other for other in chosen if chosen[other] == role]
            if len(rivals) > 1:
                raise InputError(
                    f"{listed(rivals)} have the role {role}, but only one column can. "
                    f"Change {control('roles')}."
                )


def _note_roles(table: Table, by_role: dict[Role, list[Column]], findings: Findings) -> None:
    parts = []
    for role, columns in by_role.items():
        if columns:
            title = "Features" if role == "feature" else ROLE_TITLES[role]
            parts.append(f"{title}: {listed([column.name for column in columns], most=8)}.")
    findings.notes.append(" ".join(parts))
    for column in by_role["ignored"]:
        reason = findings.reasons[column.name]
        if reason == "numbers mixed with text":
            row = int(column.strays[0])
            reason += f", such as {quoted(column.text[row].as_py())} on {table.place(row)}"
        elif reason not in ("mostly empty", "codes"):
            continue
        findings.notes.append(
            f"{quoted(column.name)} is ignored: {reason}. To use it, set {control('roles')}."
        )


def read_marks(column: Column) -> tuple[Bools, Bools]:
    """The rows that must be outliers, and those that must stay in."""
    words = pc.utf8_lower(pc.utf8_trim_whitespace(column.text))
    return mask(pc.is_in(words, pa.array(_OUT_MARKS))), mask(pc.is_in(words, pa.array(_IN_MARKS)))
