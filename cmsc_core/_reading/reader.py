"""From a file, a data frame or a networkx graph to a data set."""

import hashlib
import json
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa

from cmsc_core._errors import InputError
from cmsc_core._reading.cells.numbers import is_number
from cmsc_core._reading.cells.table import TEXT, Network, Table, as_text
from cmsc_core._reading.dataset import Dataset, Source
from cmsc_core._reading.files import source_at
from cmsc_core._reading.findings import Findings, ReadError
from cmsc_core._reading.formats.graph_files import from_networkx
from cmsc_core._reading.formats.opening import open_file
from cmsc_core._reading.formats.typed import array_table, frame_table
from cmsc_core._reading.graphs.edge_lists import looks_like_edges, with_settled_header
from cmsc_core._reading.graphs.simple import read_graph
from cmsc_core._reading.matrices.squares import find_square, looks_like_matrix, starts_like_matrix
from cmsc_core._reading.matrices.values import read_matrix
from cmsc_core._reading.options import Kind, ReadOptions, control
from cmsc_core._reading.points.features import read_points
from cmsc_core._reading.roles.nodes import in_node_table, node_fields
from cmsc_core._reading.roles.vertices import row_numbers
from cmsc_core._reading.wording import counted

if TYPE_CHECKING:
    import networkx as nx

Tabular: TypeAlias = str | PathLike[str] | pd.DataFrame | np.ndarray
Input: TypeAlias = Source | Table | Network


def read_dataset(
    data: "Tabular | nx.Graph", *, nodes: Tabular | None = None, **options: Any
) -> Dataset:
    """Read points, a matrix or a graph, just as the app and the command line do.

    What is not given is detected, and the result's ``notes`` say how. A guess that may well be
    wrong gives a warning, and is kept in ``doubts``. An ambiguous or damaged file raises
    `InputError`.

    Parameters
    ----------
    data : path, DataFrame, array or networkx graph
    nodes : path or DataFrame
        A node table for an edge list or a matrix: IDs, with any weights, potentials and labels.
        For points, a second table whose columns are joined by ID.
    kind : "points", "distances", "similarities" or "edges"
    format : "text", "xlsx", "parquet", "json", "arff", "npy", "graphml", "gml", "gexf" or "pajek"
    sheet, encoding : str
    separator : "comma", "semicolon", "tab", "pipe" or "space"
    decimal : "point" or "comma"
    skip_rows : int
        How many lines, or rows of a sheet, lie above the table.
    header : bool
    roles : mapping from column names to roles
        "feature", "id", "label", "weight", "potential", "latitude", "longitude", "marks" or
        "ignored".
    scaling : "none", "standard", "robust", "range" or "log"
    categories : "ignore" or "use"
        Whether columns of categories count. By default they do if there are no numbers.
    missing : "omit", "fill", "nearest" or "auto"
        Leave out rows with gaps, or fill those with medians or from the most similar rows. "auto"
        is "nearest" if over a tenth of the rows would go.
    metric : "euclidean", "manhattan", "cosine" or "hamming"
    edge_columns : (source, target) or (source, target, weight)
    edge_weights : "distance" or "similarity"
    detection : "current" or "classic"
        "classic" guesses as the first release did, so that older work opens as it was saved.

    Examples
    --------
    >>> frame = pd.DataFrame({"name": ["a", "b", "c"], "x": [0.5, None, 2.5], "y": [1, 4, 2]})
    >>> dataset = read_dataset(frame)
    >>> dataset.feature_names, dataset.ids[dataset.used_rows].tolist()
    (('x', 'y'), ['a', 'c'])
    """
    chosen = ReadOptions.from_json(options)
    main, node_input = _as_input(data), None if nodes is None else _as_input(nodes)
    name = main.name if isinstance(main, Source) else type(data).__name__
    dataset = _read(name, main, node_input, chosen)
    for doubt in dataset.doubts:
        keywords = ", ".join(f"{option}={value!r}" for option, value in doubt.changes.items())
        warnings.warn(doubt.with_remedy(keywords), stacklevel=2)
    return dataset


def read_source(source: Source, options: ReadOptions) -> Dataset:
    """Raises `ReadError`, which holds what was understood before the failure."""
    return _read(source.name, source, source.nodes, options)


def _as_input(data: object) -> Input:
    if isinstance(data, str | PathLike):
        return source_at(data)
    if isinstance(data, pd.DataFrame):
        return frame_table(data)
    if isinstance(data, np.ndarray):
        return array_table(np.asarray(data))
    import networkx as nx

    if isinstance(data, nx.Graph):
        return from_networkx(data)
    raise InputError(
        f"The data is a {type(data).__name__}, but it must be a path, a DataFrame, an array or a "
        "networkx graph."
    )


def _read(name: str, main: Input, nodes: Input | None, options: ReadOptions) -> Dataset:
    findings = Findings(is_classic=options.detection == "classic")
    with _reporting(findings):
        opened = open_file(main.content, options, findings) if isinstance(main, Source) else main
        findings.preview = (opened.edges if isinstance(opened, Network) else opened).preview()
        findings.settings["kind"] = options.kind
        node_table = None if nodes is None else _open_nodes(nodes, options, findings)
        fields = _interpret(name, opened, node_table, options, findings)
    if options.header is None and isinstance(opened, Table):
        _note_header(opened, findings)
    return Dataset(
        name,
        findings.settings["kind"],
        _digest(name, main, nodes, options),
        notes=tuple(findings.notes),
        doubts=tuple(findings.doubts),
        findings=findings,
        **fields,
    )


def _note_header(table: Table, findings: Findings) -> None:
    """Only the usual case, a header of words, goes without saying."""
    has_header = findings.settings.get("header")
    if has_header is False:
        guess = "as data. If it names the columns"
    elif has_header and any(map(is_number, table.header or ())):
        guess = "as names, though it holds numbers. If it is data"
    else:
        return
    findings.notes.insert(0, f"The first row is read {guess}, set {control('header')}.")


@contextmanager
def _reporting(findings: Findings) -> Iterator[None]:
    try:
        with np.errstate(over="ignore", invalid="ignore"):
            yield
    except InputError as error:
        message = str(error)
        if len(findings.sheets) > 1 and control("sheet") not in message:
            message += f" For another sheet, set {control('sheet')}."
        raise ReadError(message, findings) from error


def _open_nodes(nodes: Input, options: ReadOptions, findings: Findings) -> Table:
    """A node table's layout is always detected, since the options describe the main file."""
    if isinstance(nodes, Source):
        own = Findings(findings.is_classic)
        with in_node_table():
            nodes = open_file(nodes.content, ReadOptions(encoding=options.encoding), own)
        findings.notes += [f"In the node table: {note}" for note in own.notes]
    if not isinstance(nodes, Table):
        raise InputError(
            "The node table is a graph, but it must be a table with a row for each node."
        )
    return nodes


def _interpret(
    name: str, opened: Table | Network, nodes: Table | None, options: ReadOptions, found: Findings
) -> dict[str, Any]:
    if isinstance(opened, Network):
        if options.kind not in (None, "edges"):
            raise InputError(
                f"This is a graph, not {options.kind}. Set {control('kind')} to edges."
            )
        found.settings["kind"] = "edges"
        return read_graph(opened.edges, nodes or opened.nodes, opened.is_directed, options, found)
    kind = options.kind or _implied_kind(options)
    if kind not in ("points", "edges") and (fields := _as_matrix(opened, nodes, options, found)):
        return fields
    if kind == "edges" or (kind is None and (nodes or looks_like_edges(opened, name, found))):
        found.settings["kind"] = "edges"
        table = with_settled_header(opened, options, found)
        found.preview = table.preview()
        return read_graph(table, nodes, False, options, found)
    found.settings["kind"] = "points"
    return read_points(opened, nodes, options, found)


def _implied_kind(options: ReadOptions) -> Kind | None:
    if options.edge_columns or options.edge_weights:
        return "edges"
    return "points" if "feature" in dict(options.roles).values() else None


def _as_matrix(
    table: Table, nodes: Table | None, options: ReadOptions, findings: Findings
) -> dict[str, Any] | None:
    """None if the table is no matrix and the user did not say that it is."""
    trial = Findings(findings.is_classic, settings=findings.settings)
    square = find_square(table, options.decimal, trial)
    if square is None and (options.kind or starts_like_matrix(table)):
        shape = f"{counted(table.n_rows, 'row')} and {counted(len(table.columns), 'column')}"
        raise InputError(
            f"The table {'should be' if options.kind else 'starts like'} a matrix, but its {shape} "
            "are not a square of numbers. Check that the file is not cut short, or set "
            f"{control('kind')} or {control('header')}."
        )
    if square is None or not (options.kind or looks_like_matrix(square)):
        return None
    findings.notes += trial.notes
    matrix, labels = read_matrix(square, options.kind, findings)
    ids = pa.array(labels, TEXT) if labels else row_numbers(len(matrix))
    return node_fields(ids, nodes, options, findings, is_matrix=True) | {"matrix": matrix}


def _digest(name: str, main: Input, nodes: Input | None, options: ReadOptions) -> str:
    digest = hashlib.sha256(json.dumps([name, options.to_json()]).encode())
    for given in (main, nodes):
        for part in _parts(given):
            digest.update(hashlib.sha256(part).digest())
        digest.update(b"end")
    return digest.hexdigest()


def _parts(given: Input | None) -> Iterator[bytes]:
    if isinstance(given, Source):
        yield given.content
    elif isinstance(given, Network):
        yield from (*_parts(given.edges), *_parts(given.nodes))
    elif given is not None:
        for name, cells in given.columns.items():
            yield f"{name} {cells.type}".encode()
            plain = as_text(cells) if pa.types.is_dictionary(cells.type) else cells
            yield pa.record_batch([plain], names=[""]).serialize()
