"""Read the real tables, wide sets, networks and anomaly sets. docs/quality.md names their sources.

``tables/`` holds CSV files with a ``label`` column. The other folders hold ``.npz`` files with
``y`` and either ``X`` (and the usual ``metric``) or ``edges`` and ``similarity``.
"""

import argparse
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from cmsc_core._types import Ints

PARTS = ("tuning", "held out")


@dataclass(frozen=True, eq=False)
class RealSet:
    name: str
    family: str
    part: str  # Every third set, by name, was held out while the tree was designed.
    data: Any  # A data frame, an array or a networkx graph.
    labels: Ints

    @property
    def n_classes(self) -> int:
        return int(self.labels.max()) + 1


def load_sets(folder: Path, family: str, parts: list[str]) -> Iterator[RealSet]:
    for position, path in enumerate(sorted((folder / family).iterdir())):
        if (part := PARTS[position % 3 == 2]) in parts:
            data, labels = _load(path)
            name = path.name.removesuffix(".npz").removesuffix(".csv.gz")
            yield RealSet(name, family, part, data, np.unique(labels, return_inverse=True)[1])


def _load(path: Path) -> tuple[Any, Any]:
    if path.suffix != ".npz":
        table = pd.read_csv(path)
        return table.drop(columns="label"), table["label"].to_numpy()
    arrays = np.load(path)
    if "X" in arrays:
        return arrays["X"], arrays["y"]
    graph = nx.empty_graph(len(arrays["y"]))
    for (u, v), c in zip(arrays["edges"].tolist(), arrays["similarity"].tolist(), strict=True):
        graph.add_edge(u, v, similarity=c)
    return graph, arrays["y"]


def parser_for(description: str, methods: list[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data_dir", type=Path, help="holds tables, wide, networks and anomalies")
    parser.add_argument("--methods", nargs="+", choices=methods, default=methods)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    return parser


def report(rows: list[tuple[str, RealSet, str, float]]) -> None:
    """Print each score by set, and its means. A row is a score, a set, a method and a value."""
    results = pd.DataFrame(
        [(f"{score}, {of.family}", of.part, of.name, by, value) for score, of, by, value in rows],
        columns=["score", "part", "set", "method", "value"],
    )
    both = pd.concat([results, results.assign(part="all")])
    for table, index in (results, ["score", "set"]), (both, ["score", "part"]):
        means = table.pivot_table("value", index, "method", sort=False).sort_index()
        print(means.to_string(float_format="{:.3f}".format, na_rep="-"), end="\n\n")
