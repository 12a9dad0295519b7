"""Interpreted kernels must give the same bits as compiled ones, all through the library."""

import os
import pickle
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from cmsc_core import (
    CMSC,
    build_graph,
    expansion_table,
    max_clusters,
    read_dataset,
    solve,
    suggest_clusters,
    tree_figure,
)

PROGRAM = """
import pickle, sys
from cmsc_core._kernels import first_start, start_without_compiling
first_start._compiler.order = lambda kernel, types: None
first_start._MOST_SECONDS = float("inf")
start_without_compiling()
from tests.kernels.test_interpreting import CASES
sys.stdout.buffer.write(pickle.dumps({name: case() for name, case in CASES.items()}))
"""


def blobs(n, d, distance=4):
    rng = np.random.default_rng(0)
    points = rng.normal(size=(5, d))[np.arange(n) % 5] * distance + rng.normal(size=(n, d))
    points[:4] *= 3
    return points


def answers(graph, k):
    solution = solve(graph, k, 5)
    return [
        graph.edges,
        graph.similarity,
        graph.weight,
        graph.potential,
        solution.labels,
        solution.max_expansion,
    ]


def fitted(data, **options):
    def case():
        model = CMSC(4, **options).fit(data)
        return [*answers(model.graph_, 6), model.outlier_scores_, model.predict(data[:30] * 1.01)]

    return case


def explored(data):
    def case():
        graph = build_graph(read_dataset(data), contamination=0.05)
        solution = solve(graph, 4, 3)
        return [
            *answers(graph, 3),
            *answers(build_graph(read_dataset(data), set_aside=3), 3),
            [each.n_clusters for each in suggest_clusters(graph)],
            expansion_table(graph, [2, 5], [0, 6]),
            max_clusters(graph, 2, 2 * solution.max_expansion),
            tree_figure(graph, solution).to_json(),
        ]

    return case


CASES = {
    "plane": fitted(blobs(300, 2)),
    "ties and repeats": fitted(blobs(400, 2).round()),
    "table": fitted(blobs(300, 6)),
    "classic": fitted(blobs(300, 12, 1), rule="classic"),
    "wide": fitted(blobs(300, 70)),
    "wide and far apart": fitted(blobs(200, 20, 1e6)),
    "one-hot": fitted(np.eye(150)),
    "cosine": fitted(blobs(200, 40), metric="cosine"),
    "manhattan": fitted(blobs(200, 12), metric="manhattan"),
    "hamming": fitted(blobs(200, 12, 1).round(), metric="hamming"),
    "sparse": fitted(sparse.random_array((200, 2000), density=0.01, rng=0).tocsr(), metric="l1"),
    "explored points": explored(blobs(150, 2)),
    "explored network": explored(nx.les_miserables_graph()),
    "explored tree": explored(nx.random_labeled_tree(80, seed=0)),
}


@pytest.fixture(scope="module")
def interpreted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kernels")
    settings = os.environ | {"NUMBA_CACHE_DIR": str(folder)}
    printed = subprocess.check_output(
        [sys.executable, "-c", PROGRAM], env=settings, cwd=Path(__file__).parents[2]
    )
    assert list(folder.rglob("*.nbc")) == [], "Small data had to wait for the compiler."
    return pickle.loads(printed)


@pytest.mark.parametrize("name", CASES)
def test_both_forms_agree(name, interpreted):
    np.testing.assert_equal(interpreted[name], CASES[name]())
