"""Whether a table is an edge list, and which of its columns make the edges."""

from pathlib import PurePath

import numpy as np
import pyarrow.compute as pc

from cmsc_core._errors import InputError
from cmsc_core._reading.cells import names
from cmsc_core._reading.cells.columns import Column, read_columns
from cmsc_core._reading.cells.numbers import is_missing, is_number
from cmsc_core._reading.cells.table import Table, as_text, is_blank, mask
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import EdgeMeaning, ReadOptions, control
from cmsc_core._reading.wording import counted, listed, quoted
from cmsc_core._types import Floats, Ints

_SUFFIXES = {".edges", ".edgelist", ".el", ".ncol"}
_SAMPLE_ROWS = 200


def looks_like_edges(table: Table, file_name: str, findings: Findings) -> bool:
    if len(table.columns) < 2:
        return False
    if _SUFFIXES & set(PurePath(file_name.lower()).suffixes):
        return True
    named = names.edge_ends(table.names)
    ends = named or table.names[:2]
    top = [cell for end in ends for cell in as_text(table.columns[end][:_SAMPLE_ROWS]).to_pylist()]
    numbers = [cell for cell in top if is_number(cell)]
    is_narrow = len(table.columns) <= 3
    has_weight = any(names.edge_meaning(n) or names.is_edge_weight(n) for n in table.names[2:])
    if named and (has_weight or len(table.columns) == 2) and names.words(named[0]) == "source":
        return True
    if not all(map(_is_node_number, numbers)) or names.is_coordinate(ends[0]):
        return False
    if named and (has_weight or names.words(named[0]) not in ("u", "i", "start")):
        return is_narrow or has_weight or _ends_overlap(table, *ends)
    are_names = 3 * len(numbers) < sum(not is_missing(cell) for cell in top)
    if are_names and (is_narrow or has_weight) and _ends_overlap(table, *ends):
        return True
    is_unnamed = all(map(names.is_placeholder, table.names))
    if not is_narrow or not (named or has_weight or is_unnamed):
        return False
    if (are_names and is_unnamed) or _numbers_form_a_graph(table, *ends):
        raise InputError(
            "Each row could be a point, or an edge between its first two values. "
            f"Set {control('kind')}."
        )
    if are_names or len(numbers) == len(top):
        findings.notes.append(
            f"The rows are read as points. If they are edges, set {control('kind')}."
        )
    return False


def _is_node_number(cell: str) -> bool:
    return cell.strip().removeprefix("-").removesuffix(".0").isdecimal()


def _ends_overlap(table: Table, source: str, target: str) -> bool:
    sources, targets = (as_text(table.columns[end]) for end in (source, target))
    return bool((mask(pc.is_in(sources, targets)) & ~is_blank(sources)).any())


def _numbers_form_a_graph(table: Table, source: str, target: str) -> bool:
    """Node numbers run from 0 or 1 with few gaps, and seldom pair with themselves."""
    sources, targets = (as_text(table.columns[end]) for end in (source, target))
    nodes = {*sources.unique().to_pylist(), *targets.unique().to_pylist()}
    numbers = [float(node) for node in nodes if _is_node_number(node)]
    if len(numbers) < len(nodes) or min(numbers) > 1 or max(numbers) > 1.1 * len(numbers):
        return False
    is_linked = _ends_overlap(table, source, target) or len(sources.unique()) == 1 < len(sources)
    return is_linked and bool(mask(pc.equal(sources, targets)).mean() < 0.5 / len(nodes))


def with_settled_header(table: Table, options: ReadOptions, findings: Findings) -> Table:
    """Node names are text like any header, so a guessed header may be the first edge."""
    if table.guessed_header_line is None or not table.header or len(table.header) < 2:
        return table
    if names.edge_ends(table.names) or (
        options.edge_columns and options.edge_columns[0] in table.names
    ):
        return table
    ends = [as_text(cells) for cells in list(table.columns.values())[:2]]
    is_node = any(end.index(name).as_py() >= 0 for end in ends for name in table.header[:2])
    if is_node or (any(map(is_number, table.header[2:3])) and table.header[:3] != ["0", "1", "2"]):
        findings.settings["header"] = False
        return table.with_header_as_data()
    has_numbers = any(is_number(as_text(c[:1])[0].as_py()) for c in table.columns.values())
    is_telling = any(names.is_id(name) or names.edge_meaning(name) for name in table.header)
    if not has_numbers and not is_telling and table.header[:2] != ["0", "1"]:
        raise InputError(
            f"The first row, {listed(table.header[:2])}, could be a header or an edge. "
            f"Set {control('header')}."
        )
    return table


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
    has_row_names = bool(table.header and not table.header[0]) and len(table.columns) > 2
    ends = options.edge_columns or names.edge_ends(table.names) or table.names[has_row_names:]
    findings.settings["edge_columns"] = options.edge_columns or (ends[0], ends[1])
    return ends[0], ends[1]


def edge_weights(
    table: Table, ends: tuple[str, str], options: ReadOptions, findings: Findings
) -> tuple[Column | None, EdgeMeaning]:
    column = _weight_column(table, ends, options, findings)
    between = f"Edges join {quoted(ends[0])} and {quoted(ends[1])}"
    if column is None:
        findings.notes.append(f"{between}. They have no weights, so each similarity c is 1.")
        return None, "similarity"
    evident = options.edge_weights or names.edge_meaning(column.name)
    meaning = evident or "similarity"
    findings.settings |= {"edge_columns": (*ends, column.name), "edge_weights": meaning}
    findings.notes.append(
        f"{between}. {quoted(column.name)} is read as a {meaning}: larger means "
        + ("more alike." if meaning == "similarity" else "further apart.")
        + ("" if evident else f" If it is a distance, set {control('edge_weights')}.")
    )
    return column, meaning


def _weight_column(
    table: Table, ends: tuple[str, str], options: ReadOptions, findings: Findings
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
