"""How often a method's choice of the number of clusters is that of a reference labelling.

    python benchmarks/suggestions.py DATA_DIR

k-means tries √n values of k, and at most 50, ranked by their silhouette on up to 3,000 points.
docs/quality.md gives the figures, and says where the suite comes from.
"""

import argparse
import math
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.cluster import HDBSCAN, KMeans
from sklearn.metrics import silhouette_score
from suite import LabelledSet, load_suite

import cmsc_core
from cmsc_core._types import Floats

_SILHOUETTE_SAMPLE = 3_000


def cmsc_suggestions(points: Floats) -> list[int]:
    graph = cmsc_core.CMSC(n_clusters=1).fit(points).graph_
    default_outliers = int(np.count_nonzero(graph.potential))
    return [each.n_clusters for each in cmsc_core.suggest_clusters(graph, default_outliers)]


def silhouette_picks(points: Floats) -> list[int]:
    """The three best k for k-means, in the range that `suggest_clusters` tries."""

    def silhouette(k: int) -> float:
        labels = KMeans(k, n_init=10, random_state=0).fit_predict(points)
        return silhouette_score(points, labels, sample_size=_SILHOUETTE_SAMPLE, random_state=0)

    counts = range(2, min(50, math.isqrt(len(points))) + 1)
    return sorted(counts, key=silhouette, reverse=True)[:3]


def hdbscan_count(points: Floats) -> list[int]:
    return [int(HDBSCAN(min_cluster_size=15, copy=True).fit_predict(points).max()) + 1]


PICKERS: dict[str, Callable[[Floats], list[int]]] = {
    "CMSC": cmsc_suggestions,
    "k-means": silhouette_picks,
    "HDBSCAN": hdbscan_count,
}


def report_suggestions(sets: list[LabelledSet], methods: Iterable[str] = PICKERS) -> None:
    """Print the picks and the hits of those of the methods that can choose a number of clusters."""
    wanted = {data.name: sorted({each.n_clusters for each in data.references}) for data in sets}
    picks = {
        method: {data.name: PICKERS[method](data.points) for data in sets}
        for method in methods
        if method in PICKERS
    }
    hits = {
        title: {
            method: sum(bool(set(found[name][:depth]) & set(wanted[name])) for name in wanted)
            for method, found in picks.items()
        }
        for title, depth in [("First pick", 1), ("One of the first three", 3)]
    }
    if picks:
        print(
            f"Number of clusters, by set\n{pd.DataFrame({'reference': wanted} | picks).to_string()}"
        )
        print(f"\nSets, of {len(sets)}, where a pick is a reference k\n{pd.DataFrame(hits)}\n")


def main() -> None:
    parser = argparse.ArgumentParser(description="Score the suggested numbers of clusters.")
    parser.add_argument("data_dir", type=Path, help="a folder of NAME.data.gz, NAME.labelsN.gz")
    parser.add_argument("--methods", nargs="+", choices=PICKERS, default=list(PICKERS))
    arguments = parser.parse_args()
    sets = load_suite(arguments.data_dir)
    if not sets:
        parser.error(f"{arguments.data_dir} holds no NAME.data.gz with a NAME.labelsN.gz.")
    report_suggestions(sets, arguments.methods)


if __name__ == "__main__":
    main()
