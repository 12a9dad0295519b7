"""Changes that a question makes to the weighted tree: rows taken out alone, and edges cut.

Both keep the vertices' numbers and the edges' order, which is what settles ties.
"""

from collections.abc import Iterable
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from cmsc_core._arguments import vertex_groups, vertex_set, whole_number
from cmsc_core._errors import InputError
from cmsc_core._graph import WEIGHTLESS, WeightedGraph, junctions, linked, links_of
from cmsc_core._kernels import lean_kernel
from cmsc_core._spanning import find
from cmsc_core._types import Bools, Floats, Ints
from cmsc_core._weighting.groups import sums_at_ends, sums_by
from cmsc_core._weighting.tree import WeightedTree

Cuts = Iterable[tuple[int, int]]

_rankings: WeakKeyDictionary[WeightedTree, Ints] = WeakKeyDictionary()


class Shaped(NamedTuple):
    whole: WeightedGraph  # The tree as it was, or the user's graph if the marks break its cycles.
    spliced: WeightedGraph  # Without the rows taken out alone, which are now lone junctions.
    severed: WeightedGraph  # That, with each cut edge's c turned into potential on its ends.
    is_aside: Bools
    host: Ints  # The vertex that each row was merged into; itself for a row that remains.


def shaped_graph(
    tree: WeightedTree,
    force_outliers: Iterable[int] = (),
    set_aside: int | Iterable[int] = 0,
    cuts: Cuts = (),
) -> WeightedGraph:
    """The graph to solve. ``set_aside`` is a number of oddest rows, or a list of vertices."""
    if isinstance(set_aside, Iterable):
        rows = np.array(list(vertex_set("set_aside", set_aside, tree.graph.n_vertices)), np.int64)
    else:
        count = whole_number("set_aside", set_aside, least=0)
        rows = oddest_rows(tree, count) if count else np.empty(0, np.int64)
    return shape(tree, force_outliers, rows, cuts).severed


def shape(tree: WeightedTree, force_outliers: Iterable[int], aside: Ints, cuts: Cuts) -> Shaped:
    whole = tree.graph if len(aside) else tree.graph_for(force_outliers)
    is_aside, is_cut = twins_of(tree, aside), _edges_named(tree, whole, cuts)
    spliced, host = whole, np.arange(whole.n_vertices)
    if len(aside):
        host = _hosts(whole, is_aside, is_cut)
        ends = host[whole.edges]
        remains = ends[:, 0] != ends[:, 1]
        spliced = _rebuilt(tree, ends[remains], whole.similarity[remains], is_aside)
        is_cut = is_cut[remains]
    return Shaped(whole, spliced, _severed(spliced, is_cut), is_aside, host)


def twins_of(tree: WeightedTree, vertices: Iterable[int] | Ints) -> Bools:
    """These vertices, and the rows that are identical to them."""
    listed = vertices if isinstance(vertices, np.ndarray) else np.fromiter(vertices, np.int64)
    is_chosen = np.zeros(len(tree.first_twin), np.bool_)
    is_chosen[tree.first_twin[listed]] = True
    return is_chosen[tree.first_twin]


def by_oddness(tree: WeightedTree, skipped: Iterable[int] = ()) -> Ints:
    """The rows from the highest score down. Identical rows are neighbours; junctions are no rows.

    Equal scores go by the order of the edges, which comes from the content and not the row order.
    """
    if (ranking := _rankings.get(tree)) is None:
        ends, n = tree.graph.edges.ravel(), tree.graph.n_vertices
        first_seen = len(ends) + np.arange(n)
        np.minimum.at(first_seen, ends, np.arange(len(ends)))
        ranking = np.lexsort((first_seen[tree.first_twin], -tree.outlier_scores))
        ranking = _rankings[tree] = ranking[~junctions(tree.graph)[ranking]]
    return ranking[~twins_of(tree, skipped)[ranking]]


def oddest_rows(tree: WeightedTree, count: int, skipped: Iterable[int] = ()) -> Ints:
    """So many rows of the highest scores, or fewer where that would part identical rows."""
    ranking = by_oddness(tree, skipped)
    if count >= len(ranking):
        return ranking
    first = ranking[:count]
    return first[tree.first_twin[first] != tree.first_twin[ranking[count]]]


def _edges_named(tree: WeightedTree, graph: WeightedGraph, cuts: Cuts) -> Bools:
    n, is_cut = graph.n_vertices, np.zeros(len(graph.edges), np.bool_)
    if not (pairs := [sorted(pair) for pair in vertex_groups("cuts", cuts, n)]):
        return is_cut
    keys = np.minimum(*graph.edges.T) * n + np.maximum(*graph.edges.T)
    for pair in pairs:
        if len(pair) != 2 or not (is_named := keys == pair[0] * n + pair[1]).any():
            raise InputError(
                f"A cut names the vertices {pair}, but they are not the two ends of an edge of "
                "the tree. Remove that cut."
            )
        if tree.first_twin[pair[0]] == tree.first_twin[pair[1]]:
            raise InputError("Identical rows stay together, so the edge between two cannot be cut.")
        is_cut |= is_named
    return is_cut


def _hosts(graph: WeightedGraph, is_aside: Bools, is_cut: Bools) -> Ints:
    """Merge each row along its strongest edges until it meets a row that remains.

    So the weakest edge between any two remaining rows survives. A cut edge is used last, when
    nothing remains on one side of it.
    """
    near = np.flatnonzero(is_aside[graph.edges[:, 0]] | is_aside[graph.edges[:, 1]])
    strongest_first = near[np.lexsort((-graph.similarity[near], is_cut[near]))]
    host = np.arange(graph.n_vertices)
    _merge(graph.edges[strongest_first], is_aside, host)
    return host


@lean_kernel
def _merge(edges: Ints, is_aside: Bools, host: Ints) -> None:
    for e in range(len(edges)):
        a, b = find(host, edges[e, 0]), find(host, edges[e, 1])
        if is_aside[a]:
            host[a] = b
        elif is_aside[b]:
            host[b] = a
    for v in range(len(host)):
        if is_aside[v]:
            host[v] = find(host, v)


def _rebuilt(tree: WeightedTree, edges: Ints, similarity: Floats, is_aside: Bools) -> WeightedGraph:
    n, point = tree.graph.n_vertices, tree.first_twin
    weight = np.where(is_aside, WEIGHTLESS, tree.graph.weight)
    potential = np.where(is_aside, 0.0, tree.graph.potential)
    if tree.n_distinct < n:
        # A host has more edges than it had, so its repeats may need a firmer hold than they had.
        holds = point[edges[:, 0]] == point[edges[:, 1]]
        load = potential + sums_at_ends(n, edges[~holds], similarity[~holds])
        loosest = (sums_by(point, load)[point] / sums_by(point, weight)[point]).max()
        similarity[holds] = np.maximum(similarity[holds], 2 * loosest * weight.sum())
    return linked(WeightedGraph(n, edges, similarity, weight, potential), links_of(tree.graph))


def _severed(graph: WeightedGraph, is_cut: Bools) -> WeightedGraph:
    if not is_cut.any():
        return graph
    n, edges, similarity = graph.n_vertices, graph.edges, graph.similarity
    potential = graph.potential + sums_at_ends(n, edges[is_cut], similarity[is_cut])
    severed = WeightedGraph(n, edges[~is_cut], similarity[~is_cut], graph.weight, potential)
    return linked(severed, links_of(graph))
