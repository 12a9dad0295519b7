"""Whole numbers that measure nothing: IDs, codes, dates, years and classes."""

import numpy as np

from cmsc_core._reading.cells import names
from cmsc_core._reading.cells.columns import Column
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import Role
from cmsc_core._reading.roles.guessing import ENOUGH_ROWS, MOST_LABELS, Guess
from cmsc_core._reading.wording import listed
from cmsc_core._types import Floats

# Among more features than this, one code does little harm, and a chance pattern is likely.
_MOST_FEATURES = 100


def set_codes_aside(
    guesses: dict[str, Guess], columns: dict[str, Column], chosen: dict[str, Role], found: Findings
) -> None:
    """Where the evidence is clear, the column is no feature. Where it is not, that is a doubt."""
    features = [column for name, column in columns.items() if guesses[name][0] == "feature"]
    first, *_, last = 2 * list(columns.values())
    suspects = []
    if len(columns) == 1:
        return
    for column in features if len(features) <= _MOST_FEATURES else features[:2]:
        if column.name in chosen or names.is_coordinate(column.name) or not column.is_whole:
            continue
        others = [other for other in features[:_MOST_FEATURES] if other is not column]
        if guess := _evident_code(column, column is first, others):
            guesses[column.name] = guess
        elif column is last and _is_class(column, others):
            guesses[column.name] = "label", "a few whole numbers, in the last column"
            found.doubt(
                "The last column holds a few whole numbers, so it is taken as the known label.",
                "Use it as a feature",
                roles={column.name: "feature"},
            )
        elif others and _is_suspect(column, column is first, others):
            suspects.append(column.name)
    if suspects and len(suspects) < len(features):
        verb, them = ("count", "them") if len(suspects) > 1 else ("counts", "it")
        found.doubt(
            f"{listed(suspects, most=3)} {verb} in distances, but may hold IDs, codes or years.",
            f"Ignore {them}",
            roles=dict.fromkeys(suspects, "ignored"),
        )


def _known(column: Column) -> Floats:
    return column.values[~np.isnan(column.values)]


def _evident_code(column: Column, is_first: bool, others: list[Column]) -> Guess | None:
    name, values = column.name, _known(column)
    if values.min() < 0:
        return None
    if names.is_year(name) and _are_years(values):
        return "ignored", "years"
    if _are_days(values):
        return "ignored", "dates"
    if not others and not is_first:
        return None
    if names.is_official_code(name) and values.max() > 9:
        return ("id" if column.is_unique else "ignored"), "codes"
    is_distinct = column.n_distinct >= 0.9 * len(column.values)
    if is_distinct and (names.is_numbered_id(name) or (is_first and names.may_be_id(name))):
        return "id", "by name"
    if not is_first or not others or len(values) < ENOUGH_ROWS:
        return None
    if names.is_placeholder(name) and _is_serial(column) and not any(map(_is_serial, others)):
        return "id", "long whole numbers, in the first column"
    is_counting = (np.diff(values) > 0).all() and np.ptp(values) < 1.5 * len(values)
    return ("id", "row numbers") if is_counting else None


def _is_suspect(column: Column, is_first: bool, others: list[Column]) -> bool:
    values = _known(column)
    if names.may_be_id(column.name) and values.min() >= 0 and _is_serial(column):
        return True
    if len(values) < ENOUGH_ROWS:
        return False
    if _are_years(values) and values.min() >= 1900:
        return True
    has_one_length = len(f"{values.min():.0f}") == len(f"{values.max():.0f}") > 5
    is_alone = not any(map(_is_serial, others))
    is_rising = is_first and bool((np.diff(values) > 0).all())
    # Amounts such as prices bunch up around a usual value, and IDs fill their range.
    is_even = np.ptp(np.percentile(values, [25, 75])) > 0.35 * np.ptp(values)
    is_like_ids = has_one_length or (is_first and is_even)
    return bool(is_rising or (_is_serial(column) and is_alone and is_like_ids))


def _is_serial(column: Column) -> bool:
    """Long whole numbers that hardly repeat."""
    is_long = column.is_whole and np.median(_known(column)) >= 10_000
    return bool(is_long and column.n_distinct >= 0.9 * len(column.values))


def _are_years(values: Floats) -> bool:
    return bool(values.min() >= 1500 and values.max() <= 2100)


def _are_days(values: Floats) -> bool:
    """Dates written as 20240131."""
    if len(values) < 5 or not _are_years(values // 10_000):
        return False
    months, days = values // 100 % 100, values % 100
    return bool(months.min() >= 1 and months.max() <= 12 and days.min() >= 1 and days.max() <= 31)


def _is_class(column: Column, others: list[Column]) -> bool:
    """Few values, which come in blocks or are far fewer than any other column's."""
    n_rows = len(column.values)
    if not names.is_placeholder(column.name) or len(others) < 2 or n_rows < ENOUGH_ROWS:
        return False
    if column.n_distinct > min(MOST_LABELS, n_rows / 5) or np.ptp(_known(column)) > MOST_LABELS:
        return False

    def is_in_blocks(one: Column) -> bool:
        return int(np.count_nonzero(np.diff(one.values))) < one.n_distinct

    if is_in_blocks(column) and not any(map(is_in_blocks, others)):
        return True
    return 3 * column.n_distinct <= min(other.n_distinct for other in others)
