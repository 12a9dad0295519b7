"""One vertex to stand for each cluster."""

import numpy as np

from cmsc_core._graph import WeightedGraph
from cmsc_core._types import OUTLIER, Ints
from cmsc_core._weighting.peeling import peel


def representatives(graph: WeightedGraph, labels: Ints) -> Ints:
    """Each cluster's centre of weight: no branch that leaves it holds over half of the cluster."""
    ends = labels[graph.edges]
    peeling = peel(graph.edges[ends[:, 0] == ends[:, 1]], labels != OUTLIER)
    below = peeling.gathered(graph.weight)
    half = np.bincount(labels + 1, graph.weight)[labels + 1] / 2
    heavy = np.flatnonzero((below > half * (1 + 1e-9)) & (labels != OUTLIER))
    heavy = heavy[np.lexsort((below[heavy], labels[heavy]))]
    return heavy[np.unique(labels[heavy], return_index=True)[1]]
