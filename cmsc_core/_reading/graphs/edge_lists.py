"""Whether a table is an edge list."""

import re
from pathlib import PurePath

import pyarrow.compute as pc

from cmsc_core._errors import InputError
from cmsc_core._reading.cells import names
from cmsc_core._reading.cells.columns import read_columns
from cmsc_core._reading.cells.numbers import DATE, is_missing, is_number
from cmsc_core._reading.cells.table import Table, as_text, is_blank, mask
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.graphs.pairs import Pairs, pairs_of
from cmsc_core._reading.options import ReadOptions, control
from cmsc_core._reading.wording import listed

_SUFFIXES = {".edges", ".edgelist", ".el", ".ncol"}
_SAMPLE_ROWS, _MOST_MEASURES = 200, 20


def looks_like_edges(table: Table, file_name: str, findings: Findings) -> bool:
    if len(table.columns) < 2:
        return False
    if _SUFFIXES & set(PurePath(file_name.lower()).suffixes):
        return True
    named = names.edge_ends(table.names)
    ends = named or likely_ends(table)
    top = [cell for end in ends for cell in as_text(table.columns[end][:_SAMPLE_ROWS]).to_pylist()]
    if findings.is_classic:
        return _judge_by_layout(table, named, findings)
    verdict = _judge_by_pairs(table, ends, top, findings)
    if verdict is not None:
        return verdict
    if _judge_by_layout(table, named, findings):
        return True
    if all(map(_is_node_number, top)):
        could_be_nodes = _numbers_could_be_nodes(table, ends)
    else:
        are_two_names = len(table.columns) == 2 and not any(map(is_number, top))
        could_be_nodes = are_two_names and pairs_of(table, ends).degree >= 1.2
    if could_be_nodes:
        _doubt_points(ends, findings)
    return False


def _numbers_could_be_nodes(table: Table, ends: tuple[str, str]) -> bool:
    if len(table.columns) > 4 or names.is_coordinate(ends[0]):
        return False
    pairs = pairs_of(table, ends)
    if all(map(names.is_id, ends)):
        return pairs.degree >= 1.5
    if not pairs.are_linked:
        return False
    is_bare = all(map(names.is_placeholder, ends))
    if pairs.avoids_self_pairs or names.are_twins(*ends) or (is_bare and not pairs.self_share):
        return True
    is_bare &= len(table.columns) < 4
    return pairs.repetition < 1.1 and (is_bare or _numbers_form_a_graph(table, *ends))


def likely_ends(table: Table) -> tuple[str, str]:
    """The first two columns, after any row names."""
    start = bool(table.header and not table.header[0]) and len(table.columns) > 2
    return table.names[start], table.names[start + 1]


def _judge_by_pairs(
    table: Table, ends: tuple[str, str], top: list[str], findings: Findings
) -> bool | None:
    """The verdict of the values in the two columns, if they give one."""
    present = [cell for cell in top if not is_missing(cell)]
    numbers = [cell for cell in present if is_number(cell)]
    is_named = names.edge_ends(table.names) is not None
    if not present or not all(map(_is_node_number, numbers)) or names.is_coordinate(ends[0]):
        return None
    if is_named and names.words(ends[0]) == "source":
        return None
    if 2 * sum(bool(DATE.match(cell.strip())) for cell in present) > len(present):
        return False  # Trips or visits, from one time to another.
    pairs, are_names = pairs_of(table, ends), 3 * len(numbers) < len(present)
    rest = [name for name in table.names if name not in ends]
    measures = [name for name in rest[:_MOST_MEASURES] if _is_measure(table, name)]
    if pairs.has_self_pairs and (are_names or _is_table_of_all_pairs(table, pairs, measures)):
        return True
    if not are_names and not is_named:
        is_announced = re.search(r"(?im)^[#%].*\b(graph|network|edges)\b", findings.first_lines)
        is_meant = is_announced or all(map(names.is_id, ends))
        is_graph = pairs.are_linked and pairs.self_share < 0.02 and len(rest) < 3
        return True if is_meant and is_graph else None
    if is_named and not are_names and rest and table.n_rows > 3 and pairs.degree < 1.2:
        return False  # Intervals, from one position to another.
    if (
        not is_named
        and pairs.repetition >= 2
        and (pairs.self_share > 0.1 or (rest and not measures))
    ):
        return False  # Questions that have the same answers.
    if len(measures) < 2 and len(table.columns) <= 3:
        if not is_named and table.n_rows >= 20 and 0 < pairs.overlap < 0.2:
            _doubt_edges(ends, findings)  # First and last names, say.
        return None
    if pairs.overlap < 0.3 and (not is_named or (pairs.degree < 1.5 and len(measures) > 1)):
        return False
    if len(measures) < 2:
        return True if are_names and pairs.repetition < 2 and measures else None
    is_weighted = any(names.edge_meaning(name) or names.is_edge_weight(name) for name in measures)
    if pairs.repetition < 2 and (is_named or is_weighted or pairs.is_complete or not table.header):
        _doubt_edges(ends, findings)
        return True
    _doubt_points(ends, findings, edge_columns=ends)  # Any of the measures could be the weight.
    return False


def _doubt_points(ends: tuple[str, str], findings: Findings, **changes: object) -> None:
    findings.doubt(
        f"Each row is read as a point, though {listed(ends)} could be the ends of an edge.",
        "Read the rows as edges",
        kind="edges",
        **changes,
    )


def _doubt_edges(ends: tuple[str, str], findings: Findings) -> None:
    findings.doubt(
        f"Each row is read as an edge between {listed(ends)}.",
        "Read the rows as points",
        kind="points",
    )


def _is_measure(table: Table, name: str) -> bool:
    cells = as_text(table.columns[name][:20]).to_pylist()
    is_numeric = 2 * sum(map(is_number, cells)) > len(cells)
    is_row_names = name == table.names[0] and bool(table.header and not table.header[0])
    return is_numeric and not (is_row_names or names.is_id(name) or names.is_date(name))


def _is_table_of_all_pairs(table: Table, pairs: Pairs, measures: list[str]) -> bool:
    """Numbered nodes could be the points of a grid, but those have no diagonal of zeros."""
    if not pairs.is_complete or not 0 < len(measures) <= 3:
        return False
    (column,) = read_columns(table, measures[:1], "point", Findings()).values()
    meaning = pairs.meaning_by_self_pairs(column.values)
    return meaning == "distance" or meaning == "similarity" == pairs.meaning_by_pattern(
        column.values
    )


def could_take_node_table(table: Table) -> bool:
    """Whether a table that comes with a second one is an edge list, and not points with an ID."""
    if len(table.columns) < 2:
        return False
    ends = names.edge_ends(table.names) or likely_ends(table)
    top = [cell for end in ends for cell in as_text(table.columns[end][:_SAMPLE_ROWS]).to_pylist()]
    if not all(_is_node_number(cell) for cell in top if is_number(cell)):
        return False
    others = [name for name in table.names if name not in ends]
    if names.is_id(ends[0]) != names.is_id(ends[1]) or len(others) > 2:
        return False
    sources, targets = (as_text(table.columns[end]) for end in ends)
    is_key = [len(cells.unique()) == len(cells) for cells in (sources, targets)]
    has_id = any(map(names.is_id, others)) or bool(table.header and not table.header[0])
    return pairs_of(table, ends).overlap > 0.5 or not (any(is_key) or has_id)


def _judge_by_layout(table: Table, named: tuple[str, str] | None, findings: Findings) -> bool:
    """The verdict of the columns' names and number."""
    ends = named or (table.names[0], table.names[1])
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
        first_row = f"The first row, {listed(table.header[:2])},"
        # Where nodes come up again and again, two words that never do are hardly nodes.
        if pairs_of(table, likely_ends(table)).degree < 3:
            raise InputError(f"{first_row} could be a header or an edge. Set {control('header')}.")
        findings.doubt(f"{first_row} is read as the header.", "Read it as an edge", header=False)
    return table
