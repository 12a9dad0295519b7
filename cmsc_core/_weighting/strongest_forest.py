"""The classic rule for a graph with cycles: keep its strongest edges."""

import numpy as np

from cmsc_core._graph import WeightedGraph
from cmsc_core._spanning import pair_crossings, spanning_edges
from cmsc_core._types import Floats, Ints
from cmsc_core._weighting.groups import sums_at_ends
from cmsc_core._weighting.tree import WeightedTree, Weighting

_N_BATCHES, _SIGNALS_PER_BATCH = 4, 8
_SMOOTHING_STEPS = 10


def strongest_forest(whole: WeightedGraph, ranked: Ints, weighting: Weighting) -> WeightedTree:
    n, edges, similarity, notes = whole.n_vertices, whole.edges, whole.similarity, []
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
    forest = WeightedGraph(n, edges[kept], carried, whole.weight, whole.potential)
    return WeightedTree(forest, share_of_potential(whole), np.arange(n), whole, tuple(notes))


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


def share_of_potential(graph: WeightedGraph) -> Floats:
    """The share of a vertex's own load that is potential and not similarity."""
    load = graph.potential + sums_at_ends(graph.n_vertices, graph.edges, graph.similarity)
    return np.divide(graph.potential, load, out=np.zeros(len(load)), where=load > 0)
