"""The weighted forest of a graph that the user gave."""

import numpy as np

from cmsc_core._graph import WeightedGraph
from cmsc_core._spanning.crossings import pair_crossings
from cmsc_core._spanning.graphs import spanning_edges
from cmsc_core._types import Floats, Ints
from cmsc_core._weighting.tree import WeightedTree, Weighting


def weigh_network(whole: WeightedGraph, weighting: Weighting) -> WeightedTree:
    """A forest keeps its own numbers. Any other graph gives its strongest spanning forest."""
    n, edges, similarity = whole.n_vertices, whole.edges, whole.similarity
    notes = []
    if weighting.contamination not in ("auto", 0):
        notes.append(
            "The outlier sensitivity does not apply to a graph, which keeps its own potentials."
        )
    chosen = spanning_edges(n, edges, -similarity)
    scores, itself = _outlier_scores(whole), np.arange(n)
    if len(chosen) == len(edges):
        return WeightedTree(whole, scores, itself, notes=tuple(notes))
    tree_edges: Ints = edges[chosen]
    notes.append(
        f"The graph has cycles, so it is solved on a spanning forest that keeps {len(chosen):,} "
        f"of its {len(edges):,} edges, the strongest first."
    )
    if weighting.similarity == "crossings":
        carried = pair_crossings(n, tree_edges, edges, similarity)
        notes.append("Each kept edge carries the similarity of all the edges routed across it.")
    else:
        carried = similarity[chosen]
    forest = WeightedGraph(n, tree_edges, carried, whole.weight, whole.potential)
    return WeightedTree(forest, scores, itself, whole, tuple(notes))


def _outlier_scores(graph: WeightedGraph) -> Floats:
    """The share of a vertex's own load that is potential and not similarity."""
    ties = np.bincount(graph.edges.ravel(), graph.similarity.repeat(2), graph.n_vertices)
    load = graph.potential + ties
    return np.divide(graph.potential, load, out=np.zeros(len(load)), where=load > 0)
