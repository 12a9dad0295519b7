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
from cmsc_core._reading.cells.table import Network, Table, as_text
from cmsc_core._reading.dataset import Dataset, Source
from cmsc_core._reading.files import source_at
from cmsc_core._reading.findings import Findings, ReadError
from cmsc_core._reading.formats.networks.from_networkx import from_networkx
from cmsc_core._reading.formats.opening import Opened, open_file
from cmsc_core._reading.formats.sparse import Sparse
from cmsc_core._reading.formats.tables.typed import array_table, frame_table
from cmsc_core._reading.interpreting import interpret
from cmsc_core._reading.options import ReadOptions, control
from cmsc_core._reading.roles.nodes import in_node_table

if TYPE_CHECKING:
    import networkx as nx
    from scipy.sparse import sparray

Tabular: TypeAlias = str | PathLike[str] | pd.DataFrame | np.ndarray
Input: TypeAlias = Source | Opened


def read_dataset(
    data: "Tabular | sparray | nx.Graph", *, nodes: Tabular | None = None, **options: Any
) -> Dataset:
    """Read points, a matrix or a graph, just as the app and the command line do.

    What is not given is detected, and the result's ``notes`` say how. A guess that may well be
    wrong gives a warning, and is kept in ``doubts``. An ambiguous or damaged file raises
    `InputError`.

    Parameters
    ----------
    data : path, DataFrame, array, SciPy sparse matrix or networkx graph
    nodes : path or DataFrame
        A node table for an edge list or a matrix: IDs, with any weights, potentials and labels.
        For points, a second table whose columns are joined by ID.
    kind : "points", "distances", "similarities" or "edges"
    format : str
        "text", "xlsx", "xls", "ods", "parquet", "json", "arff", "npy", "npz", "mtx", "graphml",
        "gml", "gexf", "pajek", "newick" or "adjacency".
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
    from scipy.sparse import issparse

    if issparse(data):
        return Sparse.of(data)
    if isinstance(data, nx.Graph):
        return from_networkx(data)
    raise InputError(
        f"The data is a {type(data).__name__}, but it must be a path, a DataFrame, an array, a "
        "sparse matrix or a networkx graph."
    )


def _read(name: str, main: Input, nodes: Input | None, options: ReadOptions) -> Dataset:
    findings = Findings(is_classic=options.detection == "classic")
    with _reporting(findings):
        opened = (
            open_file(name, main.content, options, findings) if isinstance(main, Source) else main
        )
        findings.settings["kind"] = options.kind
        node_table = None if nodes is None else _open_nodes(nodes, options, findings)
        fields = interpret(findings.member or name, opened, node_table, options, findings)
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
            detected = ReadOptions(encoding=options.encoding, kind="points")
            nodes = open_file(nodes.name, nodes.content, detected, own)
        findings.notes += [f"In the node table: {note}" for note in own.notes]
    if not isinstance(nodes, Table):
        raise InputError(
            "The node table is a graph or a matrix, but it must have a row for each node."
        )
    return nodes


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
    elif isinstance(given, Sparse):
        matrix = given.matrix
        yield from (str(matrix.shape).encode(), matrix.indptr, matrix.indices, matrix.data)
    elif given is not None:
        for name, cells in given.columns.items():
            yield f"{name} {cells.type}".encode()
            plain = as_text(cells) if pa.types.is_dictionary(cells.type) else cells
            yield pa.record_batch([plain], names=[""]).serialize()
