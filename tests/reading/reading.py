"""Shorthands for the reader's tests."""

import pytest

from cmsc_core import InputError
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
