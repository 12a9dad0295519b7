"""From a file's bytes to a data set."""

import hashlib
import io

import numpy as np
import pandas as pd

from cmsc_core._reading.dataset import Dataset, Source
from cmsc_core._reading.options import ReadOptions


def read_source(source: Source, options: ReadOptions) -> Dataset:
    """Read a clean CSV file: points, a named matrix, or an edge list with its node table."""
    contents = source.content + (source.nodes.content if source.nodes else b"")
    digest = hashlib.sha256(contents + repr(options).encode()).hexdigest()
    table = _table(source)
    if {"source", "target"} <= set(table):
        return _graph(source, digest, table)
    ids = table["id"] if "id" in table else pd.Series(np.arange(1, len(table) + 1)).astype("str")
    rows = np.arange(len(table))
    numbers = table.drop(columns="label", errors="ignore").select_dtypes("number")
    values = np.array(numbers, dtype=float, order="C")
    if list(ids) == list(numbers):
        kind = options.kind or "distances"
        return Dataset(source.name, kind, digest, table[["id"]], ids, rows, matrix=values)
    if values.std(axis=0).max() > 20 * values.std(axis=0).min():
        values = (values - values.mean(axis=0)) / values.std(axis=0)
    return Dataset(
        source.name,
        "points",
        digest,
        table,
        ids,
        rows,
        features=values,
        feature_names=tuple(numbers),
        label_column="label" if "label" in table else None,
    )


def _table(source: Source) -> pd.DataFrame:
    text_columns = dict.fromkeys(["id", "source", "target"], "str")
    return pd.read_csv(io.BytesIO(source.content), dtype=text_columns)


def _graph(source: Source, digest: str, edges: pd.DataFrame) -> Dataset:
    ends = edges[["source", "target"]].to_numpy().ravel()
    nodes = _table(source.nodes) if source.nodes else pd.DataFrame({"id": pd.unique(ends)})
    values = edges.iloc[:, 2].to_numpy(float) if edges.shape[1] > 2 else np.ones(len(edges))
    return Dataset(
        source.name,
        "edges",
        digest,
        nodes,
        nodes["id"],
        np.arange(len(nodes)),
        edges=pd.Index(nodes["id"]).get_indexer(ends).reshape(-1, 2),
        edge_values=values,
        edge_meaning="distance" if "distance" in edges else "similarity",
        weight=nodes["weight"].to_numpy(float) if "weight" in nodes else None,
        potential=nodes["potential"].to_numpy(float) if "potential" in nodes else None,
        label_column="label" if "label" in nodes else None,
    )
