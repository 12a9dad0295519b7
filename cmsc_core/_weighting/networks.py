"""The weighted forest of a graph that the user gave."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cmsc_core._graph import Links, WeightedGraph, linked
from cmsc_core._spanning import content_ranks
from cmsc_core._types import Floats, Ints, Progress, no_progress
from cmsc_core._weighting.communities.linkage import community_forest
from cmsc_core._weighting.groups import is_forest, sums_at_ends
from cmsc_core._weighting.isolation import Isolation, highest
from cmsc_core._weighting.potentials import with_potentials
from cmsc_core._weighting.strays import find_strays, node_scores
from cmsc_core._weighting.strongest_forest import share_of_potential, strongest_forest
from cmsc_core._weighting.tree import OWN_POTENTIALS, WeightedTree, Weighting

_MOST_LINKS = 200_000


class Own(NamedTuple):
    """Which of the vertices' numbers the user gave. Those are never changed."""

    weight: bool
    potential: bool


def weigh_network(
    given: WeightedGraph, weighting: Weighting, own: Own, progress: Progress = no_progress
) -> WeightedTree:
    """A forest keeps its own numbers. Any other graph gives one of its spanning forests."""
    n, is_classic = given.n_vertices, weighting.rule_used == "classic"
    vertex_of_rank, ranked, similarity = _in_content_order(given)
    whole = WeightedGraph(n, vertex_of_rank[ranked], similarity, given.weight, given.potential)
    if is_forest(n, ranked):
        scores = share_of_potential(whole) if is_classic else node_scores(whole)
        tree = WeightedTree(whole, scores, np.arange(n))
    elif is_classic:
        tree = strongest_forest(whole, ranked, weighting)
    else:
        return _community_tree(whole, vertex_of_rank, ranked, weighting, own, progress)
    if weighting.contamination in ("auto", 0):
        return tree
    note = "The outlier sensitivity does not apply to a graph, which keeps its own potentials."
    return replace(tree, notes=(note, *tree.notes))


def _community_tree(
    whole: WeightedGraph,
    vertex_of_rank: Ints,
    ranked: Ints,
    weighting: Weighting,
    own: Own,
    progress: Progress,
) -> WeightedTree:
    n, weight, potential = whole.n_vertices, whole.weight, whole.potential
    forest = community_forest(n, ranked, whole.similarity, progress)
    edges, similarity = whole.edges[forest.kept], forest.similarity
    notes = [
        f"The graph has cycles, so it is solved on a spanning forest of {len(edges):,} of its "
        f"{len(whole.edges):,} edges, in which each community is one subtree."
    ]
    if not own.weight:
        weight = sums_at_ends(n, whole.edges, whole.similarity)
        weight = np.maximum(weight, weight[weight > 0].min())
        notes.append("Each node weighs as much as its edges together.")
    is_apart, is_whisker = find_strays(whole)
    scores = node_scores(whole, forest.disagreement, (is_whisker, is_apart))
    if own.potential:
        notes += [OWN_POTENTIALS] * (weighting.contamination not in ("auto", 0))
    else:
        is_odd = is_apart | is_whisker
        if weighting.contamination != "auto":
            is_odd = np.zeros(n, np.bool_)
            quota = round(weighting.contamination * n)
            is_odd[vertex_of_rank] = highest(scores[vertex_of_rank], np.ones(n, np.int64), quota)
        # With a weight of its own, a node that hung by a thread would be a cluster at no cost.
        is_odd &= is_apart | (not own.weight)
        isolation = Isolation(scores, is_odd, np.zeros(n, np.bool_), np.ones(n), np.zeros(n, int))
        similarity, potential, factor = with_potentials(
            edges, similarity, forest.borders(1), isolation, weight
        )
        if own.weight:
            potential = potential / factor
        else:
            weight = weight * factor
        if n_odd := np.count_nonzero(potential):
            nodes, them = ("1 node is", "it") if n_odd == 1 else (f"{n_odd:,} nodes are", "them")
            notes.append(
                f"{nodes} barely tied to the network, or not at all, and λ can set {them} aside."
            )
    step = len(whole.edges) // _MOST_LINKS + 1
    graph = linked(
        WeightedGraph(n, edges, similarity, weight, potential),
        Links(whole.edges[::step], whole.similarity[::step]),
    )
    return WeightedTree(graph, scores, np.arange(n), whole, tuple(notes))


def _in_content_order(graph: WeightedGraph) -> tuple[Ints, Ints, Floats]:
    """The vertex of each rank, the sorted edges between ranks, and their similarities."""
    n = graph.n_vertices
    rank = content_ranks(n, graph.edges, graph.similarity)
    ranked = np.sort(rank[graph.edges], axis=1)
    order = np.argsort(ranked[:, 0] * n + ranked[:, 1])
    return np.argsort(rank), ranked[order], graph.similarity[order]
