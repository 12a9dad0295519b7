"""The data's own links, between neighbouring points or in the user's network.

They are the evidence for or against clusters. The tree is none, since any tree can be cut.
"""

from copy import copy

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, dijkstra, minimum_spanning_tree

from cmsc_core._describing.borders import Borders, Insides, Kind
from cmsc_core._describing.contrasts import maxima, sums
from cmsc_core._describing.sampling import sampled_neighbours
from cmsc_core._reading import Dataset
from cmsc_core._types import OUTLIER, Floats, Ints
from cmsc_core._weighting import WeightedTree

_SWEEPS = 5
_MOST_SWEPT_LINKS = 100_000
_MIDDLE = 0.2, 0.8  # Cuts are averaged over these shares of a cluster.


class Evidence:
    """What ties the vertices together. It does not depend on the clusters, so it is built once."""

    def __init__(self, dataset: Dataset, tree: WeightedTree) -> None:
        self.kind = _kind_of(dataset, tree)
        self._is_given = self.kind in ("network", "forest")
        self.length: Floats
        if self._is_given:
            graph = tree.whole_graph or tree.graph
            self.vertices = np.arange(graph.n_vertices)
            ends, strength = graph.edges, graph.similarity
            self.length, self._steps = np.zeros(len(ends)), np.empty(0, np.int64)
        else:
            self.vertices, places, distances = sampled_neighbours(dataset, tree.first_twin)
            ends, strength, self.length = _neighbour_links(places, distances)
            self._steps = _spanning_links(len(self.vertices), ends, self.length)
        self.near, self.far = np.ascontiguousarray(ends.T)
        self.strength = strength / strength.max() if len(strength) else strength
        self.is_sampled = not self._is_given and len(self.vertices) < tree.n_distinct
        self._orders = self._sweep_orders()

    def borders(self, labels: Ints) -> Borders:
        k = int(labels.max()) + 1
        own = self._with_outliers_placed(labels[self.vertices], k)
        a, b = own[self.near], own[self.far]
        inner = np.where(a == b, a, k)
        n_links = np.bincount(inner, minlength=k + 1)[:k]
        total, squares = (sums(inner, self.strength**power, k + 1)[:k] for power in (1, 2))
        if self.kind == "forest":  # Any cut is one edge, and the weakest is the one to beat.
            middle = -maxima(inner, -self.strength, k + 1)[:k]
        else:
            middle = self._middle_cuts(own, inner, k)
        step = maxima(inner[self._steps], self.length[self._steps], k + 1)[:k]
        size = np.bincount(own, minlength=k + 1)[:k]
        insides = Insides(size, n_links, total, squares, middle, step)
        out = np.flatnonzero((a != b) & (a < k) & (b < k))
        return Borders.summed(
            self.kind, insides, a[out], b[out], self.strength[out], self.length[out]
        )

    def evened(self) -> "Evidence":
        """With the square roots of the strengths, so that a few heavy links do not decide alone."""
        other = copy(self)
        other.strength = np.sqrt(self.strength)
        return other

    def modularity(self, labels: Ints) -> float:
        """The share of the links inside clusters, less the share that chance would put there."""
        k = int(labels.max()) + 1
        own = self._with_outliers_placed(labels[self.vertices], k)
        a, b = own[self.near], own[self.far]
        weight = self.strength if self._is_given else np.ones(len(a))
        if not weight.any():
            return np.nan
        shares = weight / weight.sum()
        volumes = (np.bincount(a, shares, k + 1) + np.bincount(b, shares, k + 1))[:k] / 2
        return float(shares[(a == b) & (a < k)].sum() - volumes @ volumes)

    def _with_outliers_placed(self, labels: Ints, k: int) -> Ints:
        """Setting points aside must not open a gap, so each joins its strongest link's cluster.

        Those that no link reaches get the label k.
        """
        labels = labels.astype(np.int64)
        is_out = labels == OUTLIER
        open_links = np.flatnonzero(is_out[self.near] | is_out[self.far])
        open_links = open_links[np.argsort(self.strength[open_links], kind="stable")]
        near, far = self.near[open_links], self.far[open_links]
        for _ in range(20):
            is_near_out, is_far_out = labels[near] == OUTLIER, labels[far] == OUTLIER
            reaches = is_near_out != is_far_out
            if not reaches.any():
                break
            taken = np.where(is_near_out, near, far)[reaches]
            labels[taken] = np.maximum(labels[near], labels[far])[reaches]  # The last one counts.
            near, far = near[is_near_out & is_far_out], far[is_near_out & is_far_out]
        return np.where(labels == OUTLIER, k, labels)

    def _middle_cuts(self, labels: Ints, cluster_of_link: Ints, k: int) -> Floats:
        """The strength of the links that a cut through each cluster's middle crosses.

        A sweep passes over the cluster, and its cuts are averaged, so that a gap inside the cluster
        does not hide a gap around it. The sweep with the weakest cuts counts.
        """
        step = 1 + len(self.near) // _MOST_SWEPT_LINKS
        near, far, strength = self.near[::step], self.far[::step], self.strength[::step] * step
        sizes = np.bincount(labels, minlength=k + 1)
        shares = np.arange(len(labels)) - (np.cumsum(sizes) - sizes).repeat(sizes) + 0.5
        shares = np.clip(shares / sizes.repeat(sizes), *_MIDDLE) / np.ptp(_MIDDLE)
        narrow, place, cuts = labels.astype(np.min_scalar_type(k)), np.empty(len(labels)), []
        for order in self._orders:
            place[order[np.argsort(narrow[order], kind="stable")]] = shares
            crossed = np.abs(place[near] - place[far]) * strength
            cuts.append(np.bincount(cluster_of_link[::step], crossed, k + 1)[:k])
        return np.min(cuts, axis=0)

    def _sweep_orders(self) -> list[Ints]:
        """The vertices by their distance along the links from a few far-apart starts."""
        n = len(self.vertices)
        if self.kind == "forest":
            return []
        lengths = np.ones(len(self.near)) if self._is_given else 1 / self.strength
        graph = sparse.csr_array((lengths, (self.near, self.far)), (n, n))
        graph = graph + graph.T
        piece = connected_components(graph, directed=False)[1]
        links = sparse.csr_array((self.strength, (self.near, self.far)), (n, n))
        links = links + links.T + sparse.eye_array(n) * 1e-300
        degree = links.sum(axis=1)
        nearest, orders = np.full(n, np.inf), []
        for _ in range(_SWEEPS + 1):
            furthest_first = np.argsort(-nearest, kind="stable")
            starts = furthest_first[np.unique(piece[furthest_first], return_index=True)[1]]
            distance = dijkstra(graph, indices=starts, min_only=True)
            nearest = np.minimum(nearest, distance)
            for _ in range(3):  # Smoother cuts cross fewer links.
                distance = (distance + links @ distance / degree) / 2
            orders.append(np.lexsort([distance, piece]))
        return orders[1:]  # The first start is not far from anything.


def _kind_of(dataset: Dataset, tree: WeightedTree) -> Kind:
    if tree.whole_graph is not None:
        return "network"
    return "points" if dataset.edges is None else "forest"


def _neighbour_links(places: Ints, distances: Floats) -> tuple[Ints, Floats, Floats]:
    """Ends, strengths and lengths. A short link is strong, so cuts are weak where data is thin."""
    n, k = places.shape
    if not k:
        return np.empty((0, 2), np.int64), np.empty(0), np.empty(0)
    spacing = distances.mean(axis=1)
    spacing = spacing.clip(min=1e-6 * (np.median(spacing) or spacing.max() or 1.0))
    ends = np.sort(np.column_stack([np.arange(n).repeat(k), places.ravel()]), axis=1)
    _, first, n_ways = np.unique(ends @ [n, 1], return_index=True, return_counts=True)
    ends, length = ends[first], distances.ravel()[first]
    return ends, n_ways / np.maximum(length, spacing[ends].max(axis=1)), length


def _spanning_links(n: int, ends: Ints, length: Floats) -> Ints:
    """Those of a minimum spanning forest. Ranks stand for the lengths, and identify the links."""
    order = np.argsort(length, kind="stable")
    ranks = sparse.coo_array((np.arange(len(order)) + 1.0, tuple(ends[order].T)), (n, n))
    return order[minimum_spanning_tree(ranks).data.astype(np.int64) - 1]
