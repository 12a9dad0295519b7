"""The weighted forest of a graph that the user gave."""

import numpy as np

from cmsc_core._graph import WeightedGraph
from cmsc_core._spanning import content_ranks, pair_crossings, spanning_edges
from cmsc_core._types import Floats, Ints
from cmsc_core._weighting.groups import is_forest, sums_at_ends
from cmsc_core._weighting.tree import WeightedTree, Weighting

_N_BATCHES, _SIGNALS_PER_BATCH = 4, 8
_SMOOTHING_STEPS = 10


def weigh_network(given: WeightedGraph, weighting: Weighting) -> WeightedTree:
    """A forest keeps its own numbers. Any other graph gives its strongest spanning forest."""
    n, notes = given.n_vertices, []
    if weighting.contamination not in ("auto", 0):
        notes.append(
            "The outlier sensitivity does not apply to a graph, which keeps its own potentials."
        )
    vertex_of_rank, ranked, similarity = _in_content_order(given)
    edges = vertex_of_rank[ranked]
    whole = WeightedGraph(n, edges, similarity, given.weight, given.potential)
    scores, itself = _outlier_scores(whole), np.arange(n)
    if is_forest(n, edges):
        return WeightedTree(whole, scores, itself, notes=tuple(notes))

    has_ties = len(np.unique(similarity)) < len(similarity)
    tie_breaks = [_diffusion_lengths(n, ranked, similarity)] if has_ties else []
    kept = spanning_edges(n, ranked, -similarity, *tie_breaks)
    notes.append(
        f"The graph has cycles, so it is solved on a spanning forest that keeps {len(kept):,} "
        f"of its {len(edges):,} edges, the strongest first."
    )
    if weighting.similarity == "crossings":
        carried = pair_crossings(n, ranked[kept], ranked, similarity)
        notes.append("Each kept edge carries the similarity of all the edges routed across it.")
    else:
        carried = similarity[kept]
    forest = WeightedGraph(n, edges[kept], carried, given.weight, given.potential)
    return WeightedTree(forest, scores, itself, whole, tuple(notes))


def _in_content_order(graph: WeightedGraph) -> tuple[Ints, Ints, Floats]:
    """The vertex of each rank, the sorted edges between ranks, and their similarities."""
    n = graph.n_vertices
    rank = content_ranks(n, graph.edges, graph.similarity)
    ranked = np.sort(rank[graph.edges], axis=1)
    order = np.argsort(ranked[:, 0] * n + ranked[:, 1])
    return np.argsort(rank), ranked[order], graph.similarity[order]


def _diffusion_lengths(n_vertices: int, edges: Ints, similarity: Floats) -> Floats:
    """How far each edge's ends differ once fixed, patternless signals have spread over the graph.

    Signals even out within a community long before they do between two. Among edges of equal
    strength, as in an unweighted graph, the short ones thus keep a community in one subtree.
    """
    from scipy.sparse import csr_array

    strength = sums_at_ends(n_vertices, edges, similarity)
    near, far = np.concatenate([edges, edges[:, ::-1]]).T
    shares = (np.tile(similarity, 2) / strength[near]).astype(np.float32)
    averaging = csr_array((shares, (near, far)), shape=(n_vertices, n_vertices))
    lengths, generator = np.zeros(len(edges), np.float32), np.random.default_rng(0)
    for _ in range(_N_BATCHES):
        signals = generator.random((n_vertices, _SIGNALS_PER_BATCH), np.float32) - 0.5
        for _ in range(_SMOOTHING_STEPS):
            signals = (signals + 2 * (averaging @ signals)) / 3
        lengths += np.square(signals[edges[:, 0]] - signals[edges[:, 1]]).sum(axis=1)
    return lengths


def _outlier_scores(graph: WeightedGraph) -> Floats:
    """The share of a vertex's own load that is potential and not similarity."""
    load = graph.potential + sums_at_ends(graph.n_vertices, graph.edges, graph.similarity)
    return np.divide(graph.potential, load, out=np.zeros(len(load)), where=load > 0)
