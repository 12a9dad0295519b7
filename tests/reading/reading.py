"""Shorthands for the reader's tests."""

from pathlib import Path

import pytest

from cmsc_core import InputError, build_graph, solve
from cmsc_core._reading.dataset import Source
from cmsc_core._reading.options import ReadOptions
from cmsc_core._reading.reader import read_source


def read(content, nodes=None, name="data.csv", **options):
    node_table = None if nodes is None else Source("nodes.csv", _as_bytes(nodes))
    return read_source(Source(name, _as_bytes(content), node_table), ReadOptions(**options))


def refusal(content, **options):
    with pytest.raises(InputError) as caught:
        read(content, **options)
    return str(caught.value)


def notes(dataset):
    return " ".join(dataset.notes)


def named_edges(dataset):
    ids = dataset.ids.tolist()
    pairs = zip(dataset.edges.tolist(), dataset.edge_values.tolist(), strict=True)
    return [(ids[u], ids[v], value) for (u, v), value in pairs]


def _as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def content_of(name):
    return (Path(__file__).with_name("files") / name).read_bytes()


def read_file(name, **options):
    return read(content_of(name), name=name, **options)


def other_readings(dataset):
    return [doubt.changes for doubt in dataset.doubts]


def halves(dataset):
    """The two clusters as a row of 0 and 1, starting with 0."""
    labels = solve(build_graph(dataset, contamination=0), 2).labels
    return "".join(str(int(label != labels[0])) for label in labels)
