"""A unit vector for each vertex, alike for two vertices that tend to share a community."""

import numpy as np
from scipy.sparse import block_diag, csr_array, diags_array, hstack, vstack

from cmsc_core._kernels import in_chunks
from cmsc_core._types import Floats, Ints, Progress
from cmsc_core._weighting.communities.louvain import membership_matrix, nested_communities

FINDING = "Finding communities"

_N_RUNS, _LEVELS_PER_RUN = 8, 8
_RESOLUTIONS = 6.4, 0.05
_N_DIMENSIONS = 64
_SMOOTHING_STEPS, _KEPT_IN_A_STEP = 4, 0.25
_BLOCK = 16_384


def memberships(n_vertices: int, edges: Ints, weights: Floats, progress: Progress) -> Floats:
    """Every vertex needs an edge. The dot product of two rows is how far they agree, up to 1."""
    near, far = np.concatenate([edges, edges[:, ::-1]]).astype(np.int32).T
    adjacency = csr_array((np.tile(weights, 2), (near, far)), shape=(n_vertices, n_vertices))
    resolutions = np.geomspace(*_RESOLUTIONS, _N_RUNS * _LEVELS_PER_RUN)

    def run(seed: int, _: int) -> tuple[Ints, Ints]:
        return nested_communities(adjacency, resolutions[seed::_N_RUNS], seed)

    vectors = _compressed(in_chunks(run, _N_RUNS, 1, progress, FINDING))
    # A vertex on a border falls either way by chance, and its neighbours know better.
    pulls = diags_array((1 - _KEPT_IN_A_STEP) / adjacency.sum(axis=1)) @ adjacency
    step = (pulls + diags_array(np.full(n_vertices, _KEPT_IN_A_STEP))).astype(np.float32).tocsr()
    for _ in range(_SMOOTHING_STEPS):
        vectors = _product(step, vectors)
    vectors -= vectors.mean(axis=0, dtype=np.float64).astype(np.float32)
    lengths = np.sqrt(np.einsum("ij,ij->i", vectors, vectors))
    return vectors / np.maximum(lengths, np.finfo(np.float32).tiny)[:, None]


def _product(matrix: csr_array, vectors: Floats) -> Floats:
    def rows(start: int, stop: int) -> Floats:
        return matrix[start:stop] @ vectors

    return np.vstack(in_chunks(rows, len(vectors), _BLOCK))


def _compressed(runs: list[tuple[Ints, Ints]]) -> Floats:
    """The table of vertices against all communities, along its leading directions."""
    in_finest = hstack([membership_matrix(finest).T for finest, _ in runs], "csr")
    in_coarser = block_diag(
        [vstack([membership_matrix(level) for level in levels]).T for _, levels in runs], "csr"
    )
    n_communities = in_coarser.shape[1]
    shape = n_communities, min(_N_DIMENSIONS, n_communities)
    start = np.random.default_rng(0).standard_normal(shape, np.float32)
    directions = in_coarser.T @ (in_finest.T @ (in_finest @ (in_coarser @ start)))
    basis = np.linalg.qr(directions.astype(np.float64))[0].astype(np.float32)
    return in_finest @ (in_coarser @ basis)
