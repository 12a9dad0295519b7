"""A second table whose rows are matched to the points by ID."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cmsc_core._errors import InputError
from cmsc_core._reading.cells import names
from cmsc_core._reading.cells.table import (
    Table,
    as_series,
    as_text,
    is_blank,
    mask,
    row_numbers,
    unique_names,
)
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import Role, control
from cmsc_core._reading.wording import counted, listed, quoted

_MOST_KEYS = 5


def joined(table: Table, second: Table, chosen: dict[str, Role], findings: Findings) -> Table:
    """The table with the second one's columns, which are empty in the rows that it lacks."""
    own_key, ids, key = _keys(table, second, chosen)
    keys = _text(second, key)
    is_repeat = as_series(keys).duplicated().to_numpy() & mask(pc.is_in(keys, ids))
    if (is_repeat := is_repeat & ~is_blank(keys)).any():
        error = second.cell_error(int(np.argmax(is_repeat)), key, "an earlier row has that ID.")
        raise InputError(f"In the second table: {error}")
    positions = pc.index_in(pc.if_else(is_blank(ids), None, ids), keys)
    added = [name for name in second.names if name != key]
    titles = unique_names([*table.names, *added])[len(table.names) :]
    lacking = f" It lacks {counted(positions.null_count, 'row')}." * bool(positions.null_count)
    findings.notes.append(
        f"The second table's {quoted(key)} is matched to "
        f"{quoted(own_key) if own_key else 'the row numbers'}, and adds "
        f"{listed(titles) or 'no column'}.{lacking}"
    )
    columns = {
        title: second.columns[name].take(positions)
        for title, name in zip(titles, added, strict=True)
    }
    return replace(table, columns=table.columns | columns, joined=table.joined | set(titles))


def _text(table: Table, name: str) -> pa.Array:
    return pc.utf8_trim_whitespace(as_text(table.columns[name]))


def _candidates(table: Table, other: Table) -> list[str]:
    named = [name for name in table.names if names.is_id(name) or name in other.columns]
    return list(dict.fromkeys(named[:_MOST_KEYS] + table.names[:_MOST_KEYS]))


def _keys(table: Table, second: Table, chosen: dict[str, Role]) -> tuple[str, pa.Array, str]:
    """The two columns that share the most values, and the first one's text."""
    given = [name for name in table.names if chosen.get(name) == "id"]
    own = {name: _text(table, name) for name in given or _candidates(table, second)}
    theirs = {name: _text(second, name).unique() for name in _candidates(second, table)}
    if not given and not any(map(names.is_id, own)):
        own[""] = row_numbers(table.n_rows)

    def merit(pair: tuple[str, str]) -> tuple[bool, bool, int]:
        ids = own[pair[0]].unique()
        n_shared = int((mask(pc.is_in(ids, theirs[pair[1]])) & ~is_blank(ids)).sum())
        is_key = len(theirs[pair[1]]) == second.n_rows and pair[0] != ""
        return 2 * n_shared > min(table.n_rows, second.n_rows), is_key and n_shared > 0, n_shared

    pairs = [(mine, other) for mine in own for other in theirs if mine or names.is_id(other)]
    best = max(pairs, key=merit)
    is_meant = best[0] == best[1] or given or all(map(names.is_id, best))
    if not merit(best)[0 if not is_meant else 2]:
        raise InputError(
            "No column of the second table holds the IDs of the rows. They must match exactly. "
            f"To say which column has the IDs, set {control('roles')}."
        )
    return best[0], own[best[0]], best[1]
