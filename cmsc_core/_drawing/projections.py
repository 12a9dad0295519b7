"""Flat pictures of points with many features, of matrices and of graphs."""

from collections.abc import Callable

import numpy as np

from cmsc_core._types import Floats, Ints

_N_PIVOTS = 60
_MOST_EXACT_FEATURES = 500
_MOST_SPRING_VERTICES = 400


def in_unit_box(coordinates: Floats) -> Floats:
    spans = np.ptp(coordinates, axis=0)
    return (coordinates - coordinates.min(axis=0)) / np.where(spans > 0, spans, 1.0)


def principal_components(points: Floats, n_axes: int) -> tuple[Floats, Floats]:
    """The points on their main axes, and each axis's share of the variance. Spare axes are 0."""
    centred = points - points.mean(axis=0)
    unit = np.abs(centred).max() or 1.0
    centred /= unit  # Squares of very large or small numbers would not be finite.
    if centred.shape[1] <= _MOST_EXACT_FEATURES:
        axes = np.linalg.eigh(centred.T @ centred)[1][:, ::-1][:, :n_axes]
    else:
        from sklearn.utils.extmath import randomized_svd

        axes = randomized_svd(centred, n_axes, random_state=0)[2].T
    # An axis has no sign of its own. Fixing one keeps the picture the same on every machine.
    axes = axes * np.sign(axes[np.abs(axes).argmax(axis=0), np.arange(axes.shape[1])])
    projected = np.zeros((len(points), n_axes))
    projected[:, : axes.shape[1]] = centred @ axes
    shares = (projected**2).sum(axis=0) / (np.vdot(centred, centred) or 1.0)
    return projected * unit, shares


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
    projected, shares = principal_components(squares.mean(axis=1)[:, None] - squares, n_axes)
    # These axes are as long as the eigenvalues, where true scaling has their square roots.
    return projected / np.maximum(shares, 1e-12) ** 0.25


def network_positions(n_vertices: int, edges: Ints, n_axes: int) -> Floats:
    """Positions in which vertices a few links apart are close."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    links = csr_array((np.ones(len(edges)), tuple(edges.T)), shape=(n_vertices, n_vertices))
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
