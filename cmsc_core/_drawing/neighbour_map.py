"""A flat map that keeps neighbours together: t-SNE, on links that are already known."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, dijkstra

from cmsc_core._types import Floats, Ints, Progress

MOST_PLACED = 8_000  # Further vertices are put among their neighbours afterwards.

# Steps, and how much the attraction is exaggerated in them.
_PHASES = (125, 12.0), (250, 1.0)
_SETTLING_STEPS = 2
_TASK = "Drawing the map"


def neighbour_links(neighbours: Ints) -> sparse.csr_array:
    """From each vertex to its listed neighbours, the nearer ones more strongly."""
    n = len(neighbours)
    rows, ranks = np.nonzero(neighbours >= 0)
    return sparse.csr_array((1 / (ranks + 3.0), (rows, neighbours[rows, ranks])), (n, n))


def neighbour_map(links: sparse.csr_array, start: Floats, progress: Progress) -> Floats:
    """``start`` is a rough picture, whose overall arrangement the map keeps."""
    progress(0.0, _TASK)
    n = len(start)
    links = _normalised(links)
    links = links + links.T
    if n <= MOST_PLACED:
        return _embedded(links, start, progress)
    landmarks, cell = _cells(links)
    members = sparse.csr_array((np.ones(n), (np.arange(n), cell)))
    between = sparse.triu(members.T @ links @ members, 1, "csr")
    # Squares keep the few strong ties of a cell from drowning among its many stray ones.
    between = _normalised((between + between.T).power(2))
    positions = _embedded(between + between.T, start[landmarks], progress)[cell]
    for _ in range(_SETTLING_STEPS):
        positions = (positions + _among_neighbours(links, positions)) / 2
    return positions


def _embedded(links: sparse.csr_array, start: Floats, progress: Progress) -> Floats:
    from openTSNE import TSNEEmbedding
    from openTSNE.affinity import PrecomputedAffinities

    if not links.nnz:
        return start
    start = start - start.mean(axis=0)
    start = start / (np.abs(start).max() or 1.0)
    start = start / (start[:, 0].std() or 1.0) + np.random.default_rng(0).normal(
        0, 0.01, start.shape
    )
    affinities = sparse.csr_matrix(links / links.sum())
    affinities.indices, affinities.indptr = sparse.safely_cast_index_arrays(affinities)
    embedding = TSNEEmbedding(
        np.ascontiguousarray(1e-4 * start),
        PrecomputedAffinities(affinities, normalize=False),
        negative_gradient_method="bh",
        theta=0.7,
        random_state=0,
    )
    n_done, n_all = 0, sum(n_steps for n_steps, _ in _PHASES)
    for n_steps, exaggeration in _PHASES:
        embedding.optimize(
            n_steps,
            exaggeration=exaggeration,
            inplace=True,
            callbacks=lambda step, *_, first=n_done: progress((first + step) / n_all, _TASK),
            callbacks_every_iters=25,
        )
        n_done += n_steps
    return np.array(embedding, np.float64)


def _cells(links: sparse.csr_array) -> tuple[Ints, Ints]:
    """Random landmarks, with one in every separate piece, and each vertex's nearest of them."""
    shuffled = np.random.default_rng(0).permutation(links.shape[0])
    piece = connected_components(links, directed=False)[1]
    one_a_piece = shuffled[np.unique(piece[shuffled], return_index=True)[1]]
    landmarks = np.union1d(shuffled[:MOST_PLACED], one_a_piece)
    sources = dijkstra(
        links.power(-2.0), indices=landmarks, min_only=True, return_predecessors=True
    )
    return landmarks, np.searchsorted(landmarks, sources[2])


def _among_neighbours(links: sparse.csr_array, positions: Floats) -> Floats:
    """The mean of the neighbours. Far ones count little, or the gaps would fill with strays."""
    near, far = links.tocoo().coords
    squares = np.square(positions[near] - positions[far]).sum(axis=1)
    pull = sparse.csr_array(
        (links.data / (1 + squares / 4), links.indices, links.indptr), links.shape
    )
    return _normalised(pull + sparse.eye_array(len(positions)) * 1e-3) @ positions


def _normalised(links: sparse.csr_array) -> sparse.csr_array:
    return sparse.diags_array(1 / links.sum(axis=1).clip(min=1e-300)) @ links
