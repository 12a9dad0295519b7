"""A graph and its marks, checked and turned into a rooted forest."""

from collections.abc import Iterable
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from cmsc_core._arguments import vertex_groups, vertex_set
from cmsc_core._errors import InputError
from cmsc_core._graph import WeightedGraph, junctions
from cmsc_core._solving.forest import (
    UNAFFORDABLE,
    Forest,
    contract,
    subtree_ends,
    walk_in_preorder,
)
from cmsc_core._types import Bools, Ints

Vertices = Iterable[int] | None
Groups = Iterable[Iterable[int]] | None


@dataclass(frozen=True, eq=False)
class Problem:
    """What is left once the forced outliers are gone and the groups are contracted.

    The edges to forced outliers have become potentials.
    """

    forest: Forest
    vertex: Ints  # The graph's vertices that are left.
    position: Ints  # Where each of them is in the forest. A contracted group has one position.
    n_forced: int  # Forced outliers and pieces without weight, which λ pays for first.
    most_clusters: int  # Each needs a position that has weight.
    dropping_cost: Ints  # Entry i: the price of setting aside the i cheapest trees.
    tightest: float  # No cluster has a positive expansion below this.
    loosest: float  # Every cluster has an expansion below this.

    @property
    def n_trees(self) -> int:
        return len(self.dropping_cost) - 1

    def fewest_outliers(self, n_clusters: int) -> int | None:
        """The λ that κ clusters need when ξ is no obstacle; None if no λ is enough."""
        cost = int(self.dropping_cost[max(0, self.n_trees - n_clusters)])
        is_possible = n_clusters <= self.most_clusters and cost < UNAFFORDABLE
        return self.n_forced + cost if is_possible else None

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


_Marks = tuple[frozenset[int], frozenset[int], tuple[frozenset[int], ...]]
_latest: WeakKeyDictionary[WeightedGraph, tuple[_Marks, Problem]] = WeakKeyDictionary()


def pose(
    graph: WeightedGraph,
    force_outliers: Vertices = (),
    force_inliers: Vertices = (),
    together: Groups = (),
) -> Problem:
    """Check the arguments and root the graph. Asking again with the same marks costs nothing."""
    if not isinstance(graph, WeightedGraph):
        raise InputError(
            f"graph is a {type(graph).__name__}, but it must be a WeightedGraph. "
            "Use build_graph(read_dataset(data)) for a file, a table or any networkx graph, a "
            "fitted model's graph_, or WeightedGraph.from_networkx for a forest."
        )
    marks = outliers, inliers, groups = (
        vertex_set("force_outliers", force_outliers, graph.n_vertices),
        vertex_set("force_inliers", force_inliers, graph.n_vertices),
        vertex_groups("together", together, graph.n_vertices),
    )
    for name, kept in [("force_inliers", inliers), *(("together", group) for group in groups)]:
        if both := outliers & kept:
            raise InputError(
                f"Vertex {min(both)} is in both force_outliers and {name}. Keep it in one."
            )
    latest = _latest.get(graph)
    if latest is None or latest[0] != marks:
        latest = _latest[graph] = marks, _posed(graph, marks)
    return latest[1]


def _posed(graph: WeightedGraph, marks: _Marks) -> Problem:
    outliers, inliers, groups = marks
    removed, must_stay = np.zeros((2, graph.n_vertices), np.bool_)
    removed[list(outliers)] = True
    must_stay[list(inliers.union(*groups))] = True
    forest, vertex = _rooted(graph, removed, must_stay)
    if not forest.weight.all():
        forest, vertex = _without_weightless_trees(forest, vertex)
    position = np.arange(len(vertex))
    if groups:
        forest, _, position = contract(forest, ~_joins_a_group(forest, vertex, groups))
    tree_prices = np.add.reduceat(forest.price, np.flatnonzero(forest.parent < 0))
    return Problem(
        forest,
        vertex,
        position,
        graph.n_vertices - len(vertex),
        int(np.count_nonzero(forest.weight)),
        np.append(0, np.cumsum(np.sort(tree_prices))),
        *_expansion_range(forest),
    )


def _rooted(graph: WeightedGraph, removed: Bools, must_stay: Bools) -> tuple[Forest, Ints]:
    """The forest, and the graph's vertex at each of its positions."""
    vertex, parent, parent_edge, closing_edge = walk_in_preorder(graph.edges, removed)
    if closing_edge >= 0:
        u, v = graph.edges[closing_edge]
        raise InputError(
            f"The edge ({u}, {v}) closes a cycle, but the graph must be a forest once the forced "
            "outliers are removed. Force out a vertex of each cycle, or solve the spanning forest "
            "that build_graph(read_dataset(graph.to_networkx())) gives."
        )
    potential = graph.potential.copy()
    if removed.any():
        for near, far in (graph.edges.T, graph.edges.T[::-1]):
            np.add.at(potential, near[removed[far]], graph.similarity[removed[far]])
    link = np.append(graph.similarity, 0.0)[parent_edge]
    weight = np.where(junctions(graph), 0.0, graph.weight)
    price = np.where(must_stay[vertex], UNAFFORDABLE, 1).astype(np.int64, copy=False)
    return Forest(parent, link, weight[vertex], potential[vertex], price), vertex


def _without_weightless_trees(forest: Forest, vertex: Ints) -> tuple[Forest, Ints]:
    """A tree of junctions alone can hold no cluster, so all of it is outliers."""
    tree = np.cumsum(forest.parent < 0) - 1
    has_weight = np.bincount(tree, forest.weight)[tree] > 0
    if len(stuck := vertex[~has_weight & (forest.price == UNAFFORDABLE)]):
        raise InputError(
            f"Vertex {stuck[0]} must be in a cluster, but neither it nor anything joined to it has "
            "weight. Remove its mark."
        )
    kept = Forest(*(values[has_weight] for values in forest))
    new_position = np.append(np.cumsum(has_weight) - 1, -1)
    return kept._replace(parent=new_position[kept.parent]), vertex[has_weight]


def _joins_a_group(forest: Forest, vertex: Ints, groups: tuple[frozenset[int], ...]) -> Bools:
    """Whether the edge above each position lies on a path between two members of one group."""
    end, joins = subtree_ends(forest.parent), np.zeros(len(vertex), np.bool_)
    for group in groups:
        n_before = np.append(0, np.cumsum(np.isin(vertex, list(group))))
        n_below = n_before[end] - n_before[:-1]
        joins |= (n_below > 0) & (n_below < len(group))
    if joins[forest.parent < 0].any():
        raise InputError(
            "Points that must be kept together lie in separate pieces of the tree, and a cluster "
            "cannot span two. Remove that group, or the cut or forced outlier that parts them."
        )
    return joins


def _expansion_range(forest: Forest) -> tuple[float, float]:
    loads = np.concatenate([forest.link, forest.potential])
    loads = loads[loads > 0]
    if not len(loads):
        return 1.0, 1.0
    with np.errstate(over="ignore", under="ignore", invalid="ignore"):
        total_weight, lightest = forest.weight.sum(), forest.weight[forest.weight > 0].min()
        tightest = loads.min() / total_weight / 2
        loosest = 2 * loads.sum() / lightest
        fits = tightest > 0 and np.isfinite(16 * loosest * total_weight)
    if not fits:
        raise InputError(
            f"Similarities and potentials from {loads.min():.3g} to {loads.max():.3g}, over "
            f"weights from {lightest:.3g} to {forest.weight.max():.3g}, give expansions "
            "beyond the range of floating point. Rescale them towards 1."
        )
    return float(tightest), float(loosest)
