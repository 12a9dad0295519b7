"""The role of each column: the user's choice, or a guess with its reason."""

from collections import Counter

import numpy as np

from cmsc_core._errors import InputError
from cmsc_core._reading.cells import names
from cmsc_core._reading.cells.columns import Column
from cmsc_core._reading.cells.table import Table, as_text
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import Categories, Role, control
from cmsc_core._reading.roles.codes import set_codes_aside
from cmsc_core._reading.roles.guessing import Guess, guess_role
from cmsc_core._reading.wording import listed, quoted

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


def assign_roles(
    table: Table,
    columns: dict[str, Column],
    chosen: dict[str, Role],
    findings: Findings,
    categories: Categories | None = None,
    known: dict[str, Role] | None = None,
) -> dict[Role, list[Column]]:
    """``known`` is given for a node table, and has the roles of the columns that name its nodes."""
    of_nodes = known is not None
    guesses = {
        name: guess_role(column, table, position, of_nodes)
        for position, (name, column) in enumerate(columns.items())
    }
    if not of_nodes:
        guesses |= {name: _of_joined(guesses[name], columns[name]) for name in table.joined}
        own = {name: column for name, column in columns.items() if name not in table.joined}
        if not findings.is_classic:
            by_words = {names.words(name): name for name in own}
            if {"cluster", "outlier score"} <= by_words.keys():  # As in the rows that we export.
                guesses[by_words["outlier score"]] = "ignored", "an earlier result"
            set_codes_aside(guesses, own, chosen, findings)
        _guess_place(guesses, columns, chosen, table.has_places, findings)
        _settle_categories(guesses, own, chosen, categories, findings)
        _keep_some_feature(guesses, own)
    guesses |= {name: (role, "your choice") for name, role in chosen.items() if name in columns}
    for name, role in (known or {}).items():
        guesses[name] = role, "your choice" if name in chosen else "names the nodes"
    chosen = chosen | (known or {})
    _keep_one_of_each(guesses, chosen)
    findings.examples = {
        name: " · ".join([*filter(None, as_text(column.cells[:20]).to_pylist())][:3])[:100]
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


def _of_joined(guess: Guess, column: Column) -> Guess:
    if guess[0] not in ("feature", "id"):
        return guess
    return ("label", "by name") if column.name == "y" and column.is_whole else ("ignored", "joined")


def _settle_categories(
    guesses: dict[str, Guess],
    columns: dict[str, Column],
    chosen: dict[str, Role],
    choice: Categories | None,
    findings: Findings,
) -> None:
    """Categories count if asked, or if there are no numbers. ``columns`` has no joined ones."""
    roles = {name: chosen.get(name, role) for name, (role, _) in guesses.items()}
    found = [
        name
        for name, column in columns.items()
        if guesses[name][1] == "categories"
        and name not in chosen
        and column.n_distinct <= max(len(column.cells) / 2, 3)
    ]
    if not found or "latitude" in roles.values():
        if choice:
            findings.settings["categories"] = choice
        return
    is_survey = len(found) > 1 and not findings.is_classic
    is_survey &= not any(role == "feature" for role in roles.values())
    findings.settings["categories"] = choice or ("use" if is_survey else "ignore")
    if findings.settings["categories"] == "use":
        guesses |= dict.fromkeys(found, ("feature", "categories"))
        return
    if not findings.is_classic:  # One of several questions with the same answers is no class.
        answers = {
            name: frozenset(columns[name].text.unique().to_pylist()) - {""} for name in found
        }
        counts = Counter(answers.values())
        guesses |= {name: ("ignored", "categories") for name in found if counts[answers[name]] > 1}
    has_class = ("label", "by name") in guesses.values() or "label" in chosen.values()
    were_picked = any(
        chosen.get(name) == "feature" and not c.n_numbers for name, c in columns.items()
    )
    first, *_, last = 2 * list(columns)
    is_the_class = found in ([first], [last]) and not has_class
    if choice is None and not is_the_class and not were_picked:
        findings.doubt(
            f"Only numbers count, and not the categories in {listed(found, most=3)}.",
            "Use the categories too",
            categories="use",
        )


def _keep_some_feature(guesses: dict[str, Guess], columns: dict[str, Column]) -> None:
    """Where nothing else is left, a count or a constant is the data."""
    for spare in ("years", "row numbers", "constant"):
        if not any(role in ("feature", "latitude") for role, _ in guesses.values()):
            for name, column in columns.items():
                if guesses[name][1] == spare and column.is_numeric and not names.is_index(name):
                    guesses[name] = "feature", "the only numbers"


def _guess_place(
    guesses: dict[str, Guess],
    columns: dict[str, Column],
    chosen: dict[str, Role],
    are_places: bool,
    found: Findings,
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
    is_asked = bool({"latitude", "longitude"} & set(chosen.values()))
    are_places &= is_pair and not is_asked and "feature" not in chosen.values()
    if are_places and (others := [name for name in features if name not in place]):
        found.doubt(
            f"Only the places count, and not {listed(others, most=3)}.",
            "Use all the numbers",
            roles=dict.fromkeys(place, "feature"),
        )
    if is_asked or are_places or (is_pair and len(features) == 2):
        guesses |= dict.fromkeys(features, ("ignored", "distances are on the globe"))
        guesses |= place
    elif is_pair:
        found.notes.append(
            f"{listed(list(place))} count as plain features beside the others. For distances on "
            f"the globe alone, make them latitude and longitude in {control('roles')}."
        )


def _keep_one_of_each(guesses: dict[str, Guess], chosen: dict[str, Role]) -> None:
    """A choice beats a name, and a name beats a look at the values."""
    ranks = [
        "your choice",
        "names the nodes",
        "by name",
        "row names",
        "different in every row",
        "row numbers",
    ]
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
        if columns and role != "ignored":
            title = "Features" if role == "feature" else ROLE_TITLES[role]
            parts.append(f"{title}: {listed([column.name for column in columns], most=8)}.")
    by_reason: dict[str, list[str]] = {}
    for column in by_role["ignored"]:
        by_reason.setdefault(findings.reasons[column.name], []).append(column.name)
    if by_reason:
        groups = (f"{listed(ignored)} ({reason})" for reason, ignored in by_reason.items())
        parts.append(f"Ignored: {'; '.join(groups)}.")
    findings.notes.append(" ".join(parts))
    for name in by_reason.get("numbers mixed with text", [])[:3]:
        column = next(column for column in by_role["ignored"] if column.name == name)
        row = int(column.strays[0])
        findings.notes.append(
            f"{quoted(name)} holds text among its numbers, such as "
            f"{quoted(column.text[row].as_py())} on {table.place(row)}. "
            f"To use it, set {control('roles')}."
        )
