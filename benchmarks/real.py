"""Score CMSC and its peers on real tables, wide data and networks.

    python benchmarks/real.py DATA_DIR

docs/quality.md defines the scores. The peers come with ``pip install -e ".[benchmark]"``.

CMSC reads each set with no options. The peers get standardised numbers and one-hot categories.
Leiden runs on the network or on UMAP's graph of 15 neighbours, at the resolution nearest to k, or
at 1 for the first screen. EVoC gives its layer nearest to k.
"""

import random
import sys
import warnings
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import quality
from real_sets import RealSet, load_sets, parser_for, report
from scipy.sparse import triu
from sklearn.cluster import AgglomerativeClustering, SpectralClustering
from sklearn.metrics import adjusted_rand_score
from sklearn.neighbors import NearestNeighbors
from sklearn.preprocessing import scale

from cmsc_core import InputError, build_graph, read_dataset, solve, suggest_clusters
from cmsc_core._types import Floats, Ints

TOLD, FIRST_SCREEN = "Told k", "First screen"
FAMILIES = ["tables", "wide", "networks"]

Labellings = dict[str, Ints]


def cmsc(real: RealSet, rule: Any = "auto") -> Labellings:
    """Rows that are left out are a class of their own, and a refusal puts all rows in it."""
    found = {score: np.full(len(real.labels), -2) for score in (TOLD, FIRST_SCREEN)}
    try:
        data = read_dataset(real.data, kind="points" if real.family == "wide" else None)
    except InputError:
        return found
    graph = build_graph(data, contamination=0, rule=rule)
    found[TOLD][data.used_rows] = solve(graph, real.n_classes).labels
    graph = build_graph(data, rule=rule)
    allowed = int(np.count_nonzero(graph.potential))
    suggested = suggest_clusters(graph, allowed)[0].n_clusters
    found[FIRST_SCREEN][data.used_rows] = solve(graph, suggested, allowed).labels
    return found


@lru_cache(1)
def points_of(real: RealSet) -> Floats:
    """For the peers, a table's numbers are standardised and its categories are one-hot."""
    if real.family == "wide":
        return real.data.astype(np.float64)
    return np.hstack(
        [
            scale(column.to_numpy(float))[:, None]
            if pd.api.types.is_numeric_dtype(column)
            else pd.get_dummies(column).to_numpy(float)
            for _, column in real.data.items()
        ]
    )


def adjacency_of(real: RealSet) -> Any:
    if real.family == "networks":
        return nx.to_scipy_sparse_array(real.data, weight="similarity")
    from umap.umap_ import fuzzy_simplicial_set

    points = points_of(real)
    distances, indices = NearestNeighbors(n_neighbors=15).fit(points).kneighbors(points)
    known = {"knn_indices": indices, "knn_dists": distances.astype(np.float32)}
    return fuzzy_simplicial_set(points, 15, np.random.RandomState(0), "euclidean", **known)[0]


def on_points(method: quality.Clusterer, real: RealSet) -> Labellings:
    return {} if real.family == "networks" else {TOLD: method(points_of(real), real.n_classes)}


def ward(points: Floats, k: int) -> Ints:
    return AgglomerativeClustering(k).fit_predict(points)


def spectral(real: RealSet) -> Labellings:
    if real.family != "networks":
        return on_points(quality.spectral, real)
    model = SpectralClustering(real.n_classes, affinity="precomputed", random_state=0)
    return {TOLD: model.fit_predict(adjacency_of(real).toarray())}


def leiden(real: RealSet) -> Labellings:
    import igraph

    upper = triu(adjacency_of(real), 1)
    graph = igraph.Graph(upper.shape[0], np.column_stack([upper.row, upper.col]).tolist())

    def at(resolution: float) -> Ints:
        random.seed(0)
        found = graph.community_leiden("modularity", upper.data.tolist(), resolution)
        return np.array(found.membership)

    low, high, tried = 0.001, 100.0, []
    for _ in range(14):
        tried.append(at(middle := np.sqrt(low * high)))
        low, high = (middle, high) if tried[-1].max() + 1 < real.n_classes else (low, middle)
    return {TOLD: _nearest_to(real.n_classes, tried), FIRST_SCREEN: at(1.0)}


def evoc(real: RealSet) -> Labellings:
    """It takes no k, so it is given the best of its layers by their numbers of clusters."""
    from evoc import EVoC

    if real.family == "networks":
        return {}
    model = EVoC(random_state=0).fit(points_of(real).astype(np.float32))
    return {TOLD: _nearest_to(real.n_classes, model.cluster_layers_), FIRST_SCREEN: model.labels_}


def _nearest_to(k: int, labellings: list[Ints]) -> Ints:
    return min(labellings, key=lambda labels: abs(labels.max() + 1 - k))


METHODS: dict[str, Callable[[RealSet], Labellings]] = {
    "CMSC": cmsc,
    "classic": partial(cmsc, rule="classic"),
    "k-means": partial(on_points, quality.k_means),
    "Ward": partial(on_points, ward),
    "Spectral": spectral,
    "Leiden": leiden,
    "EVoC": evoc,
    "Lumbermark": partial(on_points, quality.lumbermark),
    "Genie": partial(on_points, quality.genie),
}


def main() -> None:
    parser = parser_for("Score CMSC and its peers on real data.", list(METHODS))
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=FAMILIES)
    arguments, rows = parser.parse_args(), []
    warnings.simplefilter("ignore")
    for family in arguments.families:
        for real in load_sets(arguments.data_dir, family, arguments.parts):
            print(real.name, file=sys.stderr)
            rows += [
                (score, real, method, adjusted_rand_score(real.labels, labels))
                for method in arguments.methods
                for score, labels in METHODS[method](real).items()
            ]
    report(rows)


if __name__ == "__main__":
    main()
