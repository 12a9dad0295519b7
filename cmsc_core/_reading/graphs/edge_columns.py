"""Which columns of an edge list make the edges, and what their weights mean."""

import numpy as np

from cmsc_core._errors import InputError
from cmsc_core._reading.cells import names
from cmsc_core._reading.cells.columns import Column, read_columns
from cmsc_core._reading.cells.table import Table
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.graphs.edge_lists import likely_ends
from cmsc_core._reading.graphs.pairs import Pairs, pairs_of
from cmsc_core._reading.options import EdgeMeaning, ReadOptions, control
from cmsc_core._reading.wording import counted, listed, quoted
from cmsc_core._types import Floats, Ints


def edge_ends(table: Table, options: ReadOptions, findings: Findings) -> tuple[str, str]:
    findings.settings["edge_columns"] = options.edge_columns
    findings.edge_names = tuple(table.names)
    if len(table.columns) < 2:
        raise InputError(
            f"An edge list needs two columns, but there is only {listed(table.names)}. "
            f"Set {control('separator')} or {control('kind')}."
        )
    for name in options.edge_columns or ():
        if name not in table.columns:
            raise InputError(
                f"The edge list has no column {quoted(name)}, only {listed(table.names)}. "
                f"Set {control('edge_columns')}."
            )
    ends = options.edge_columns or names.edge_ends(table.names) or likely_ends(table)
    findings.settings["edge_columns"] = options.edge_columns or (ends[0], ends[1])
    return ends[0], ends[1]


def edge_weights(
    table: Table, ends: tuple[str, str], options: ReadOptions, findings: Findings
) -> tuple[Column | None, EdgeMeaning]:
    pairs = pairs_of(table, ends)
    column = _weight_column(table, ends, pairs, options, findings)
    between = f"Edges join {quoted(ends[0])} and {quoted(ends[1])}"
    unused = [name for name in table.names if name not in (*ends, column and column.name)]
    rest = f" Not used: {listed(unused)}." if unused else ""
    if column is None:
        findings.notes.append(f"{between}. They have no weights, so all count the same.{rest}")
        return None, "similarity"
    evident = options.edge_weights or names.edge_meaning(column.name)
    meaning = evident or _guess_meaning(column, pairs, findings)
    findings.settings |= {"edge_columns": (*ends, column.name), "edge_weights": meaning}
    findings.notes.append(
        f"{between}. {quoted(column.name)} is read as a {meaning}: larger means "
        + ("more alike." if meaning == "similarity" else "further apart.")
        + ("" if evident else f" If that is wrong, set {control('edge_weights')}.")
        + rest
    )
    return column, meaning


def _guess_meaning(column: Column, pairs: Pairs, findings: Findings) -> EdgeMeaning:
    """Self pairs settle it. Short of that, a weight is a similarity unless the values object."""
    if findings.is_classic:
        return "similarity"
    if shown := pairs.meaning_by_self_pairs(column.values):
        if shown == "distance":
            findings.notes.append("Each node is 0 from itself, as in a list of distances.")
        return shown
    likely = pairs.meaning_by_pattern(column.values)
    is_weight = names.is_edge_weight(column.name) or names.is_count(column.name)
    name = quoted(column.name)
    if likely == "distance" and not is_weight:
        sentence = f"{name} behaves like a distance, so larger means further apart."
        findings.doubt(sentence, "Read it as a similarity", edge_weights="similarity")
        return "distance"
    if likely == "distance" or (likely is None and not is_weight):
        sentence = f"{name} is read as a similarity, so larger means more alike."
        findings.doubt(sentence, "Read it as a distance", edge_weights="distance")
    return "similarity"


def _weight_column(
    table: Table, ends: tuple[str, str], pairs: Pairs, options: ReadOptions, findings: Findings
) -> Column | None:
    if options.edge_columns:
        chosen = read_columns(table, options.edge_columns[2:], options.decimal, findings)
        return next(iter(chosen.values()), None)
    header = table.header or table.names
    others = [
        name
        for name, typed in zip(table.names, header, strict=True)
        if typed and name not in ends and not (names.is_id(name) or names.is_date(name))
    ]
    meant = [name for name in others if names.edge_meaning(name)]
    preferred = (
        [name for name in meant if names.edge_meaning(name) == options.edge_weights]
        or [name for name in meant if names.words(name) == "similarity"]
        or [name for name in others if names.is_edge_weight(name)]
        or meant
    )
    columns = read_columns(table, preferred or others, options.decimal, findings).values()
    numeric = [column for column in columns if column.is_mostly_numbers]
    if preferred and not numeric:  # Text in a column of weights is an error, not a lack of them.
        numeric = [column for column in columns if len(column.strays)]
    if len(numeric) > 1 and not findings.is_classic:
        # Tools that compare all pairs put their main result first.
        telling = [column for column in numeric if pairs.meaning_by_self_pairs(column.values)]
        if telling or table.header is None:
            first, second = [*telling[:1], *(c for c in numeric if c not in telling[:1])][:2]
            findings.doubt(
                f"Of several columns of numbers, {quoted(first.name)} is taken as the edge weight.",
                f"Use {quoted(second.name, 20)}",
                edge_columns=(*ends, second.name),
            )
            return first
    if len(numeric) > 1:
        raise InputError(
            f"Any of {listed([column.name for column in numeric])} could be the edge weight. "
            f"Set {control('edge_columns')}."
        )
    return numeric[0] if numeric else None


def checked_weights(table: Table, column: Column, rows: Ints, findings: Findings) -> Floats:
    """In a graph file an edge may go without a weight. In a table, a gap is a slip."""
    values = column.values[rows]
    if table.unit == "edge" and (is_gap := column.is_missing[rows]).any():
        values = np.where(is_gap, 1.0, values)
        findings.notes.append(
            f"Gave a weight of 1 to {counted(int(is_gap.sum()), 'edge')} with none."
        )
    is_valid = np.isfinite(values) & (values >= 0)
    if not is_valid.all():
        raise table.cell_error(
            int(rows[np.argmin(is_valid)]),
            column.name,
            "an edge weight must be a number from 0 up. "
            f"Correct it, or set {control('edge_columns')}.",
        )
    return values
