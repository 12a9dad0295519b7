"""Make isolated points worth setting aside, without letting them move the cuts between clusters.

Only points that dangle from the tree are changed, as only they can go without parting a cluster.
A *loose* point loses nearly all its weight, so it is never a cluster. A *clump* keeps its weight,
so it becomes a cluster if κ asks for more clusters than the rest of the data has.
"""

from typing import NamedTuple

import numpy as np

from cmsc_core._types import Bools, Floats, Ints
from cmsc_core._weighting.groups import part_totals, parts_among
from cmsc_core._weighting.isolation import Isolation
from cmsc_core._weighting.peeling import dangling, peel

# The potential of all loose points together, in units of a cut. With less, λ would barely move ξ*.
# With more, a small λ would be met by cutting through clusters to thin the potential out.
_LOOSE_POTENTIAL = 1.5
# Far above the borders between regions, potentials and not gaps would decide which regions join.
_MOST_BORDERS = 2
# A clump's potential, in units of the similarity of its weakest edge to the rest.
_CLUMP_POTENTIAL = 10
# An isolated point hangs by this share of its potential.
_THREAD = 1e-6
# A loose point's own expansion, in units of a typical point's.
_LOOSE_EXPANSION = 100


class Loads(NamedTuple):
    similarity: Floats  # For each edge.
    potential: Floats  # For each point.
    weight_factor: Floats  # For each point.


def with_potentials(
    edges: Ints, similarity: Floats, is_border: Bools, isolation: Isolation, mass: Floats
) -> Loads:
    potential, weight_factor = np.zeros(len(mass)), np.ones(len(mass))
    if not (len(edges) and isolation.is_isolated.any()):
        return Loads(similarity, potential, weight_factor)
    dangles = dangling(edges, isolation.is_isolated)
    is_clumped, is_loose = dangles & isolation.is_clumped, dangles & ~isolation.is_clumped
    typical = np.median(similarity)

    # Edges are weaker in a sparser region, so the potentials there must be weaker too.
    regional = typical * isolation.limit.min() / isolation.limit[is_loose]
    borders = similarity[is_border & ~dangles[edges].any(axis=1)]
    most = _MOST_BORDERS * borders.max() if len(borders) else np.inf
    least = _sparsest_cut(edges, similarity, mass * ~dangles)
    total = _LOOSE_POTENTIAL * np.maximum(least, np.minimum(regional * is_loose.mean(), most))
    shares = np.log1p(isolation.scores[is_loose]) * mass[is_loose]
    potential[is_loose] = total * shares / shares.sum()
    weight_factor[is_loose] = potential[is_loose] / (mass[is_loose] * typical * _LOOSE_EXPANSION)

    clump = parts_among(is_clumped, edges)
    is_thread = dangles[edges].any(axis=1) & (clump[edges[:, 0]] != clump[edges[:, 1]])
    threads, weakest = edges[is_thread], np.full(len(mass), typical)
    np.minimum.at(weakest, clump[threads].ravel(), similarity[is_thread].repeat(2))
    shared_out = _CLUMP_POTENTIAL * weakest[clump] * mass / part_totals(clump, mass)
    potential[is_clumped] = shared_out[is_clumped]

    similarity = similarity.copy()
    similarity[is_thread] = _THREAD * np.where(dangles, potential, np.inf)[threads].min(axis=1)
    return Loads(similarity, potential, weight_factor)


def _sparsest_cut(edges: Ints, similarity: Floats, mass: Floats) -> float:
    """The similarity of the edge that best parts the mass in two."""
    peeling = peel(edges, np.ones(len(mass), np.bool_))
    outside = peeling.gathered(mass)[peeling.outer]
    cut = similarity[peeling.edge]
    return float(cut[np.argmax(np.minimum(outside, mass.sum() - outside) / cut)])
