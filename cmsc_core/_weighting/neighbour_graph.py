"""The tree of points that are not flat: the communities of their graph of neighbours."""

import numpy as np
from scipy.sparse import csr_array, triu

from cmsc_core._graph import Links
from cmsc_core._spanning import NO_POINT, Space
from cmsc_core._types import Bools, Floats, Ints, Progress
from cmsc_core._weighting.cloud import Cloud
from cmsc_core._weighting.communities.linkage import community_forest
from cmsc_core._weighting.density import DensityTree
from cmsc_core._weighting.peeling import dangling
from cmsc_core._weighting.similarities import vote_shares

_FLAT_DIMENSIONS, _FLAT_SHARE = 3, 0.999
_N_PROBES = 48
_GAP_POWER = 6
_MOST_VOTERS = 10_000


def has_few_columns(space: Space) -> bool:
    """So few that the data is flat whatever its values. A few points are always flat too."""
    return min(space.n_points - 1, space.n_columns or np.inf) <= _FLAT_DIMENSIONS


def is_flat(space: Space, cloud: Cloud) -> bool:
    """Whether three dimensions hold the data. There density shows shapes that communities miss."""
    probes = np.unique(np.linspace(0, space.n_points - 1, _N_PROBES).astype(np.int64))
    distances = np.vstack([space.distances_to(probes, point, point + 1) for point in probes])
    if not np.isfinite(distances).all():
        return not cloud.has_many_dimensions
    # Classical scaling: these are the variances along the main axes.
    squares = np.square(distances / (distances.max() or 1))
    products = squares.mean(axis=0) + squares.mean(axis=1)[:, None] - squares - squares.mean()
    variances = np.linalg.eigvalsh(products)
    return bool(variances[-_FLAT_DIMENSIONS:].sum() >= _FLAT_SHARE * variances.sum())


def votes_of(indices: Ints, voters: Ints) -> Links:
    shares, listed = vote_shares(indices.shape[1]), indices[voters]
    row, rank = np.nonzero(listed != NO_POINT)
    return Links(np.column_stack([voters[row], listed[row, rank]]), shares[rank])


def sampled_votes(indices: Ints) -> Links:
    return votes_of(indices, np.arange(0, len(indices), len(indices) // _MOST_VOTERS + 1))


def by_communities(
    indices: Ints, by_density: DensityTree, progress: Progress
) -> tuple[Ints, Floats, Bools]:
    """The edges, similarities and borders that replace those of the tree by density.

    That tree still bridges the gaps that no vote crosses, and holds the isolated points.
    """
    edges, similarity, terrain, isolation = by_density
    n, dangles = len(indices), dangling(edges, isolation.is_isolated)
    hangs = dangles[edges].any(axis=1)
    if hangs.all():
        return edges, similarity, terrain.is_border
    votes = votes_of(indices, np.flatnonzero(~dangles))
    counts = ~dangles[votes.pairs[:, 1]]
    bridges = votes.weights.min() * np.exp(-_GAP_POWER * np.maximum(terrain.depth[~hangs], 0))
    ends = np.vstack([votes.pairs[counts], edges[~hangs]])
    weights = np.append(votes.weights[counts], np.maximum(bridges, np.finfo(float).tiny))
    graph = triu(csr_array((weights, (np.minimum(*ends.T), np.maximum(*ends.T))), shape=(n, n)))
    pairs = np.column_stack(graph.coords).astype(np.int64)
    forest = community_forest(n, pairs, graph.data, progress)
    # A clump of isolated points holds together as firmly as any community.
    held = np.where(dangles[edges[hangs]].all(axis=1), forest.similarity.max(), similarity[hangs])
    return (
        np.vstack([pairs[forest.kept], edges[hangs]]),
        np.append(forest.similarity, held),
        np.append(forest.borders(int(terrain.is_border.sum())), np.zeros(len(held), np.bool_)),
    )
