"""The likely role of one column, from its name and its values."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cmsc_core._reading.cells import names
from cmsc_core._reading.cells.columns import Column
from cmsc_core._reading.cells.numbers import DATE
from cmsc_core._reading.cells.table import Table, as_text, mask, matches
from cmsc_core._reading.options import Role
from cmsc_core._types import Bools

Guess = tuple[Role, str]

_OUT_MARKS = ["outlier", "out", "must be an outlier"]
_IN_MARKS = ["in", "inlier", "must stay in"]
MOST_LABELS = 50
# With fewer rows than this, a pattern in a column may well be chance.
ENOUGH_ROWS = 20


def guess_role(column: Column, table: Table, position: int, of_nodes: bool) -> Guess:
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
    # A column whose values are withheld still applies to every row. An empty one may not.
    if n_present < table.n_rows / (4 if column.has_markers else 2):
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
    if DATE.match(column.text[int(np.argmin(column.is_missing))].as_py().strip()):
        return "ignored", "dates"
    if column.is_unique:
        return "id", "different in every row"
    if column.n_distinct == 1:
        return "ignored", "constant"
    if column.n_distinct <= MOST_LABELS and 2 * n_present > len(column.cells):
        return "label", "categories"
    return "ignored", "text"


def _counts_rows(column: Column, position: int) -> bool:
    values = column.values
    if names.is_coordinate(column.name) or np.ptp(values) != len(values) - 1:
        return False
    if not column.is_whole or column.n_distinct < len(values):
        return False
    is_plain_count = position == 0 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())
    return len(values) >= (5 if is_plain_count else ENOUGH_ROWS)


def _is_unnamed_class(column: Column, table: Table, position: int) -> bool:
    """Many published data sets end in a class number, after measurements with decimals."""
    if position < 2 or position < len(table.columns) - 1 or table.n_rows < ENOUGH_ROWS:
        return False
    is_y = column.name == "y" and not any(names.words(name) == "x" for name in table.columns)
    if not (is_y or names.is_placeholder(column.name)) or not column.is_whole:
        return False
    before = as_text(table.columns[table.names[position - 1]][:ENOUGH_ROWS])
    has_decimals = matches(before, r"[.,]\d*[1-9]").any()
    return bool(has_decimals) and column.n_distinct <= min(MOST_LABELS, table.n_rows / 5)


def read_marks(column: Column) -> tuple[Bools, Bools]:
    """The rows that must be outliers, and those that must stay in."""
    words = pc.utf8_lower(pc.utf8_trim_whitespace(column.text))
    return mask(pc.is_in(words, pa.array(_OUT_MARKS))), mask(pc.is_in(words, pa.array(_IN_MARKS)))
