"""Flat pictures of points with many features, of matrices and of graphs."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from cmsc_core._types import Floats, Ints

_N_PIVOTS = 60
_MOST_EXACT_FEATURES = 500
_MOST_SPRING_VERTICES = 400


def in_unit_box(coordinates: Floats) -> Floats:
    spans = np.ptp(coordinates, axis=0)
    return (coordinates - coordinates.min(axis=0)) / np.where(spans > 0, spans, 1.0)


class Components(NamedTuple):
    projected: Floats  # (n, n_axes). Spare axes are 0.
    shares: Floats  # Of the variance, for each axis.
    loadings: Floats  # (n_features, n_axes)


def principal_components(points: Any, n_axes: int) -> Components:
    """Dense or sparse points on their main axes."""
    is_sparse = sparse.issparse(points)
    if is_sparse and min(points.shape) <= n_axes + 1:
        points, is_sparse = points.toarray(), False
    centred = points.astype(np.float64) if is_sparse else points - points.mean(axis=0)
    unit = max(centred.max(), -centred.min()) or 1.0
    centred /= unit  # Squares of very large or small numbers would not be finite.
    middle = centred.mean(axis=0)
    values = centred.data if is_sparse else centred
    variance = np.vdot(values, values) - points.shape[0] * (middle @ middle)
    if is_sparse or centred.shape[1] > _MOST_EXACT_FEATURES:
        axes = _leading_axes(centred, middle, n_axes)
    else:
        axes = np.linalg.eigh(centred.T @ centred)[1][:, ::-1][:, :n_axes]
    # An axis has no sign of its own. Fixing one keeps the picture the same on every machine.
    axes = axes * np.sign(axes[np.abs(axes).argmax(axis=0), np.arange(axes.shape[1])])
    axes = np.pad(axes, [(0, 0), (0, n_axes - axes.shape[1])])
    projected = centred @ axes - middle @ axes
    return Components(projected * unit, (projected**2).sum(axis=0) / (variance or 1.0), axes)


def _leading_axes(points: Any, middle: Floats, n_axes: int) -> Floats:
    """By subspace iteration, which centres the points without filling in a sparse matrix."""
    basis = np.random.default_rng(0).normal(size=(points.shape[1], n_axes + 10))
    for _ in range(7):
        basis = np.linalg.qr(points.T @ (points @ basis - middle @ basis))[0]
    projected = points @ basis - middle @ basis
    return basis @ np.linalg.eigh(projected.T @ projected)[1][:, ::-1][:, :n_axes]


def pivot_scaling(n_points: int, distances_from: Callable[[int], Floats], n_axes: int) -> Floats:
    """Classical scaling from the distances to a few far-apart pivots, in linear time."""
    rows = []
    nearest = np.full(n_points, np.inf)
    for _ in range(min(_N_PIVOTS, n_points)):
        rows.append(distances_from(int(nearest.argmax())))
        nearest = np.minimum(nearest, rows[-1])
    distances = np.column_stack(rows)
    known = np.isfinite(distances)
    longest = distances[known].max() or 1.0
    squares = np.where(known, distances / longest, 1.2) ** 2  # Unreachable is a little further.
    projected, shares, _ = principal_components(squares.mean(axis=1)[:, None] - squares, n_axes)
    # These axes are as long as the eigenvalues, where true scaling has their square roots.
    return projected / np.maximum(shares, 1e-12) ** 0.25


def network_positions(n_vertices: int, edges: Ints, n_axes: int) -> Floats:
    """Positions in which vertices a few links apart are close."""
    from scipy.sparse.csgraph import dijkstra

    links = sparse.csr_array((np.ones(len(edges)), tuple(edges.T)), shape=(n_vertices, n_vertices))
    links = links + links.T
    positions = pivot_scaling(n_vertices, lambda pivot: dijkstra(links, indices=pivot), n_axes)
    if n_vertices > _MOST_SPRING_VERTICES:
        return positions

    import networkx as nx

    # Scaling puts vertices with the same neighbours on one spot. Springs part them.
    nudges = np.random.default_rng(0).normal(0, 0.01, positions.shape)
    start = dict(enumerate(positions / (np.abs(positions).max() or 1.0) + nudges))
    relaxed = nx.spring_layout(nx.Graph(links), pos=start, dim=n_axes, iterations=100, seed=0)
    return principal_components(np.array([relaxed[v] for v in range(n_vertices)]), n_axes)[0]
