"""The odd nodes of a network: those that are weakly tied to it, or not at all."""

import math

import numpy as np

from cmsc_core._graph import WeightedGraph, junctions
from cmsc_core._spanning import components
from cmsc_core._types import Bools, Floats
from cmsc_core._weighting.groups import parts_among, sums_at_ends
from cmsc_core._weighting.peeling import dangling

# Where there are more whiskers than this for each node, they are just how the network grows.
_RARE_WHISKERS = 0.05
_FEW_WHISKERS = 3


def find_strays(graph: WeightedGraph) -> tuple[Bools, Bools]:
    """The nodes of tiny components, and those of whiskers: small trees that hang by one edge."""
    n = graph.n_vertices
    component = components(n, graph.edges)
    sizes = np.bincount(component)
    # As for points, what is too small to be a community depends on the size of the whole.
    least = max(3, min(20, sizes.max() / 8), math.sqrt(sizes.max()) / 2, sizes.max() / 100)
    is_apart = sizes[component] < least
    hangs = dangling(graph.edges, np.ones(n, np.bool_)) & ~is_apart
    whisker = parts_among(hangs, graph.edges)
    is_whisker = hangs & (np.bincount(whisker)[whisker] < least)
    n_whiskers = np.count_nonzero(is_whisker & (whisker == np.arange(n)))
    are_rare = n_whiskers <= max(_FEW_WHISKERS, _RARE_WHISKERS * np.count_nonzero(~is_apart))
    return is_apart, is_whisker & are_rare


def node_scores(
    graph: WeightedGraph, disagreement: Floats | None = None, strays: tuple[Bools, ...] = ()
) -> Floats:
    """√(usual strength / own strength), and more for a node between communities or with potential.

    Each of ``strays`` in turn is ranked above all that came before.
    """
    n, is_node = graph.n_vertices, ~junctions(graph)
    strength = sums_at_ends(n, graph.edges, graph.similarity)
    if not strength[is_node].any():
        return np.ones(n)
    strength = np.maximum(strength, strength[strength > 0].min() / 2)
    scores = (1 + graph.potential / strength) / np.sqrt(strength)
    if disagreement is not None:
        scores *= 1 + sums_at_ends(n, graph.edges, graph.similarity * disagreement) / strength
    is_ranked = is_node & ~np.logical_or.reduce([np.zeros(n, np.bool_), *strays])
    scores /= np.median(scores[is_ranked])
    for is_stray in strays:
        scores[is_stray] += scores[is_ranked].max()
        is_ranked |= is_stray
    return np.where(is_node, scores, 1.0)
