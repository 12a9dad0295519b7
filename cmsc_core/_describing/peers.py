"""Other clustering methods, run on a data set of any kind and timed."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from time import perf_counter
from typing import Any, Literal, TypeVar

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import shortest_path
from sklearn.cluster import HDBSCAN, AgglomerativeClustering, KMeans, SpectralClustering
from sklearn.neighbors import kneighbors_graph
from threadpoolctl import threadpool_limits

from cmsc_core._reading import Dataset
from cmsc_core._spanning import Cosine, Haversine
from cmsc_core._types import Floats, Ints
from cmsc_core._weighting import inverse

Value = TypeVar("Value")

_NEIGHBOURS = 10
_STARTS = 10
_REPEAT_BELOW_SECONDS = 2.0
_MOST_ON_ONE_THREAD = 20_000
_MOST_IN_MATRIX = 5_000
_MOST_SPECTRAL_CLUSTERS = 100
_MOST_FOR_WARD = 10_000
_MOST_LOUVAIN_LINKS = 200_000
_MOST_CELLS = 50_000_000
_ON_SPHERE = {"cosine": Cosine, "haversine": Haversine}


@dataclass(frozen=True, eq=False)
class Run:
    labels: Ints
    seconds: float


@dataclass(frozen=True)
class Skipped:
    reason: str


@dataclass(frozen=True)
class Peer:
    """A method with at most one parameter: κ, or the size of the smallest cluster."""

    cluster: Callable[[Dataset, int], Ints]
    obstacle: Callable[[Dataset, int], str]  # Why it should not run; empty if it may.
    takes: Literal["count", "size", "nothing"] = "count"

    def run(self, dataset: Dataset, parameter: int) -> Run | Skipped:
        if dataset.n_vertices < max(3, parameter + 1):
            return Skipped("There are too few points for it.")
        if (
            sparse.issparse(dataset.features)
            and dataset.n_vertices * len(dataset.feature_names) > _MOST_CELLS
        ):
            return Skipped("The sparse matrix is too large to fill in for it.")
        if reason := self.obstacle(dataset, parameter):
            return Skipped(reason)
        # On small data and a busy machine, waiting for threads would be most of the time shown.
        n_threads = 1 if dataset.n_vertices <= _MOST_ON_ONE_THREAD else None
        try:
            # They warn of repeated points and of graphs in pieces, and still give their answer.
            with warnings.catch_warnings(action="ignore"), threadpool_limits(n_threads, "openmp"):
                labels, seconds = timed(lambda: self.cluster(dataset, parameter))
        except (ValueError, RuntimeError, MemoryError) as error:
            return Skipped(f"It could not run on this data: {error}")
        return Run(labels.astype(np.int64), seconds)


def timed(work: Callable[[], Value]) -> tuple[Value, float]:
    """Quick work is done twice and the shorter time kept, since a first call also loads code."""
    seconds = math.inf
    for _ in range(2):
        start = perf_counter()
        value = work()
        seconds = min(seconds, perf_counter() - start)
        if seconds >= _REPEAT_BELOW_SECONDS:
            break
    return value, seconds


def default_smallest_cluster(dataset: Dataset) -> int:
    return min(15, max(2, dataset.n_vertices // 10))


def notes_on_peers(dataset: Dataset) -> list[str]:
    """How the peers are set up for this data."""
    notes = [
        "Louvain is networkx's, and the other peers are scikit-learn's. HDBSCAN and Louvain find "
        "their own number of clusters, and the others are told κ. Only HDBSCAN has outliers.",
        "They know nothing of weights, potentials or marks.",
    ]
    if dataset.edges is not None:
        return [
            *notes,
            "Spectral clustering and Louvain take the whole graph. HDBSCAN and single linkage take "
            "the lengths of shortest paths, where a similarity c is a length of 1/c.",
        ]
    if not _is_affinity(dataset):
        notes.append(f"Spectral and Louvain join each point to up to {_NEIGHBOURS} neighbours.")
    if dataset.kind == "similarities":
        notes.append("Where a peer needs a distance, it is the shortfall from the top similarity.")
    if dataset.kind == "points":
        notes.append(f"k-means keeps the best of {_STARTS} starts.")
        if dataset.metric in _ON_SPHERE:
            notes.append(f"For the {dataset.metric} metric, the points lie on a unit sphere.")
        if dataset.metric == "manhattan":
            notes.append("k-means and Ward can only use Euclidean distances, not Manhattan ones.")
    return notes


def _k_means(dataset: Dataset, k: int) -> Ints:
    return KMeans(k, n_init=_STARTS, random_state=0).fit_predict(_measured(dataset)[0])


def _hdbscan(dataset: Dataset, smallest: int) -> Ints:
    data, metric = _measured(dataset)
    return HDBSCAN(min_cluster_size=smallest, metric=metric, copy=True).fit_predict(data)


def _single_linkage(dataset: Dataset, k: int) -> Ints:
    data, metric = _measured(dataset)
    return AgglomerativeClustering(k, metric=metric, linkage="single").fit_predict(data)


def _ward(dataset: Dataset, k: int) -> Ints:
    return AgglomerativeClustering(k, linkage="ward").fit_predict(_measured(dataset)[0])


def _louvain(dataset: Dataset, _: int) -> Ints:
    import networkx as nx

    links = sparse.triu(sparse.csr_array(_affinities(dataset)), 1, "csr")
    labels = np.arange(dataset.n_vertices)
    for number, members in enumerate(nx.community.louvain_communities(nx.Graph(links), seed=0)):
        labels[list(members)] = number
    return labels


def _spectral(dataset: Dataset, k: int) -> Ints:
    model = SpectralClustering(k, affinity="precomputed", random_state=0)
    return model.fit_predict(_affinities(dataset))


def _measured(dataset: Dataset) -> tuple[Floats, str]:
    """Points or distances, and the name of their metric in scikit-learn."""
    features, matrix = dataset.features, dataset.matrix
    if features is not None:
        features = sparse.csr_array(features).toarray() if sparse.issparse(features) else features
        if dataset.metric in _ON_SPHERE:
            return _ON_SPHERE[dataset.metric]().coordinates(features), "euclidean"
        # A power of two changes no digits, and keeps squares within the range of floats.
        return np.ldexp(features, -np.frexp(np.abs(features).max())[1]), dataset.metric
    if matrix is None:
        distances = shortest_path(_adjacency(dataset, "distance"), directed=False)
    else:
        distances = matrix.max() - matrix if dataset.kind == "similarities" else matrix.copy()
    is_apart = ~np.isfinite(distances)
    distances[is_apart] = 2 * distances[~is_apart].max() or 1.0
    np.fill_diagonal(distances, 0)
    return np.minimum(distances, distances.T), "precomputed"


def _is_affinity(dataset: Dataset) -> bool:
    matrix = dataset.matrix
    return dataset.kind == "similarities" and matrix is not None and bool(matrix.min() >= 0)


def _affinities(dataset: Dataset) -> Any:
    if dataset.edges is not None:
        return _adjacency(dataset, "similarity")
    if _is_affinity(dataset):
        return dataset.matrix
    data, metric = _measured(dataset)
    n_neighbours = min(_NEIGHBOURS, math.ceil(len(data) / 3))
    nearest = kneighbors_graph(data, n_neighbours, metric=metric, include_self=True)
    return (nearest + nearest.T) / 2


def _adjacency(dataset: Dataset, meaning: str) -> sparse.csr_array:
    assert dataset.edges is not None
    edges, n = dataset.edges.astype(np.int32), dataset.n_vertices
    values = np.ones(len(edges)) if dataset.edge_values is None else dataset.edge_values
    if dataset.edge_meaning == "similarity":
        edges, values = edges[values > 0], values[values > 0]
    if meaning != dataset.edge_meaning:
        values = inverse(values)
    both_ways = np.vstack([edges, edges[:, ::-1]])
    return sparse.csr_array((np.tile(values, 2), tuple(both_ways.T)), shape=(n, n))


# Each limit below keeps its method to roughly ten seconds.


def _averaging_obstacle(dataset: Dataset) -> str:
    if dataset.features is None:
        return "It needs coordinates, and this data has none."
    if dataset.metric == "hamming":
        return "It averages coordinates, which means nothing for categories."
    return ""


def _k_means_obstacle(dataset: Dataset, k: int) -> str:
    most = 1.5e8 / (k * (len(dataset.feature_names) + 12))
    return _averaging_obstacle(dataset) or _too_slow(dataset, most)


def _ward_obstacle(dataset: Dataset, k: int) -> str:
    most = min(_MOST_FOR_WARD, math.sqrt(2e10 / (len(dataset.feature_names) + 1)))
    return _averaging_obstacle(dataset) or _too_slow(dataset, most)


def _louvain_obstacle(dataset: Dataset, _: int) -> str:
    if dataset.edges is not None:
        n_links = len(dataset.edges)
    elif _is_affinity(dataset):
        n_links = int(np.count_nonzero(np.asarray(dataset.matrix))) // 2
    else:
        return _too_slow(dataset, _MOST_LOUVAIN_LINKS / _NEIGHBOURS)
    limit = f"It would be too slow: the limit is {_MOST_LOUVAIN_LINKS:,} links, not {n_links:,}."
    return limit if n_links > _MOST_LOUVAIN_LINKS else ""


def _all_pairs_obstacle(dataset: Dataset, parameter: int) -> str:
    if dataset.edges is not None:  # Each point's shortest paths go over every edge.
        return _too_slow(dataset, min(_MOST_IN_MATRIX, 5e8 / max(len(dataset.edges), 1)))
    if dataset.features is None:
        return _too_slow(dataset, _MOST_IN_MATRIX)
    return _too_slow(dataset, math.sqrt(1.2e10 / (dataset.features.shape[1] + 4)))


def _spectral_obstacle(dataset: Dataset, k: int) -> str:
    if k > _MOST_SPECTRAL_CLUSTERS:
        return f"It would be too slow: the limit is {_MOST_SPECTRAL_CLUSTERS} clusters."
    # It factorises the neighbour graph, which stays sparse only in the plane.
    is_flat = dataset.features is not None and dataset.features.shape[1] <= 2
    return _too_slow(dataset, 50_000 if is_flat else _MOST_IN_MATRIX)


def _too_slow(dataset: Dataset, most_points: float) -> str:
    limit = int(float(f"{most_points:.2g}"))
    if dataset.n_vertices <= limit:
        return ""
    return f"It would be too slow: the limit here is {limit:,} points, not {dataset.n_vertices:,}."


PEERS = {
    "k-means": Peer(_k_means, _k_means_obstacle),
    "HDBSCAN": Peer(_hdbscan, _all_pairs_obstacle, takes="size"),
    "Ward": Peer(_ward, _ward_obstacle),
    "Single linkage": Peer(_single_linkage, _all_pairs_obstacle),
    "Spectral": Peer(_spectral, _spectral_obstacle),
    "Louvain": Peer(_louvain, _louvain_obstacle, takes="nothing"),
}
