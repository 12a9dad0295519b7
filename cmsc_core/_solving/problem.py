"""A graph and its forced vertices, checked and turned into a rooted forest."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral
from weakref import WeakKeyDictionary

import numpy as np

from cmsc_core._errors import InputError
from cmsc_core._graph import WeightedGraph
from cmsc_core._solving.forest import NEVER, Forest, walk_in_preorder
from cmsc_core._types import Ints

Vertices = Iterable[int] | None


@dataclass(frozen=True, eq=False)
class Problem:
    """What is left once the forced outliers are gone and their edges have become potentials."""

    forest: Forest
    vertex: Ints  # The graph's vertex at each position of the forest.
    n_forced: int  # Forced outliers, which λ pays for first.
    dropping_cost: Ints  # Entry i: the price of setting aside the i cheapest trees.
    tightest: float  # No cluster has a positive expansion below this.
    loosest: float  # Every cluster has an expansion below this.

    @property
    def n_trees(self) -> int:
        return len(self.dropping_cost) - 1

    def fewest_outliers(self, n_clusters: int) -> int | None:
        """The λ that κ clusters need when ξ is no obstacle; None if no λ is enough."""
        cost = int(self.dropping_cost[max(0, self.n_trees - n_clusters)])
        return self.n_forced + cost if n_clusters <= len(self.vertex) and cost < NEVER else None

    def fewest_clusters(self, max_outliers: int) -> int | None:
        """The least κ that λ allows when ξ is no obstacle; None if there is none."""
        n_dropped = int(np.searchsorted(self.dropping_cost, self.budget(max_outliers), "right")) - 1
        return max(1, self.n_trees - n_dropped) if n_dropped >= 0 and self.n_trees else None

    def is_possible(self, n_clusters: int, max_outliers: int) -> bool:
        fewest = self.fewest_outliers(n_clusters)
        return fewest is not None and fewest <= max_outliers

    def budget(self, max_outliers: int) -> int:
        """The part of λ that is left for the forest."""
        return min(max_outliers - self.n_forced, len(self.vertex))


_Marks = tuple[frozenset[int], frozenset[int]]
_latest: WeakKeyDictionary[WeightedGraph, tuple[_Marks, Problem]] = WeakKeyDictionary()


def pose(graph: WeightedGraph, force_outliers: Vertices, force_inliers: Vertices) -> Problem:
    """Check the arguments and root the graph. Asking again with the same marks costs nothing."""
    if not isinstance(graph, WeightedGraph):
        raise InputError(
            f"graph is a {type(graph).__name__}, but it must be a WeightedGraph. "
            "Use build_graph(read_dataset(data)) for a file, a table or any networkx graph, a "
            "fitted model's graph_, or WeightedGraph.from_networkx for a forest."
        )
    marks = (
        _vertex_set("force_outliers", force_outliers, graph.n_vertices),
        _vertex_set("force_inliers", force_inliers, graph.n_vertices),
    )
    if both := marks[0] & marks[1]:
        raise InputError(
            f"Vertex {min(both)} is in both force_outliers and force_inliers. Keep it in one."
        )
    latest = _latest.get(graph)
    if latest is None or latest[0] != marks:
        latest = _latest[graph] = marks, _root(graph, sorted(marks[0]), sorted(marks[1]))
    return latest[1]


def _vertex_set(name: str, given: Vertices, n_vertices: int) -> frozenset[int]:
    try:
        vertices = [] if given is None else list(given)
    except TypeError:
        raise InputError(f"{name} is {given!r}, but it must be a list of vertices.") from None
    for vertex in vertices:
        is_number = isinstance(vertex, Integral) and not isinstance(vertex, bool)
        if not (is_number and 0 <= vertex < n_vertices):
            raise InputError(
                f"{name} holds {vertex}, but it takes vertex numbers from 0 to {n_vertices - 1}."
            )
    return frozenset(map(int, vertices))


def _root(graph: WeightedGraph, outliers: list[int], inliers: list[int]) -> Problem:
    removed = np.zeros(graph.n_vertices, np.bool_)
    removed[outliers] = True
    vertex, parent, parent_edge, closing_edge = walk_in_preorder(graph.edges, removed)
    if closing_edge >= 0:
        u, v = graph.edges[closing_edge]
        raise InputError(
            f"The edge ({u}, {v}) closes a cycle, but the graph must be a forest once the forced "
            "outliers are removed. Force out a vertex of each cycle, or solve the spanning forest "
            "that build_graph(read_dataset(graph.to_networkx())) gives."
        )
    potential = graph.potential.copy()
    if outliers:
        for near, far in (graph.edges.T, graph.edges.T[::-1]):
            np.add.at(potential, near[removed[far]], graph.similarity[removed[far]])
    price = np.ones(graph.n_vertices, np.int64)
    price[inliers] = NEVER
    link = np.append(graph.similarity, 0.0)[parent_edge]
    forest = Forest(parent, link, graph.weight[vertex], potential[vertex], price[vertex])
    tree_prices = np.add.reduceat(forest.price, np.flatnonzero(parent < 0))
    dropping_cost = np.append(0, np.cumsum(np.sort(tree_prices)))
    return Problem(forest, vertex, len(outliers), dropping_cost, *_expansion_range(forest))


def _expansion_range(forest: Forest) -> tuple[float, float]:
    loads = np.concatenate([forest.link, forest.potential])
    loads = loads[loads > 0]
    if not len(loads):
        return 1.0, 1.0
    with np.errstate(over="ignore", under="ignore", invalid="ignore"):
        total_weight = forest.weight.sum()
        tightest = loads.min() / total_weight / 2
        loosest = 2 * loads.sum() / forest.weight.min()
        fits = tightest > 0 and np.isfinite(16 * loosest * total_weight)
    if not fits:
        raise InputError(
            f"Similarities and potentials from {loads.min():.3g} to {loads.max():.3g}, over "
            f"weights from {forest.weight.min():.3g} to {forest.weight.max():.3g}, give expansions "
            "beyond the range of floating point. Rescale them towards 1."
        )
    return float(tightest), float(loosest)
