"""From data and the name of a metric to a space."""

from typing import Any

import numpy as np

from cmsc_core._kernels import kernel
from cmsc_core._spanning.space import Forest, Neighbours, Space
from cmsc_core._types import Floats, Ints, Progress, no_progress

METRICS = ("euclidean", "manhattan", "cosine", "haversine", "hamming", "precomputed")


def make_space(data: Any, metric: str = "euclidean") -> Space:
    """Check the data against the metric and merge its identical rows."""
    if metric != "euclidean":
        raise NotImplementedError(metric)
    return _PlainSpace(np.asarray(data, np.float64))


class _PlainSpace(Space):
    def __init__(self, data: Floats) -> None:
        self._points, point_of_row = np.unique(data, axis=0, return_inverse=True)
        super().__init__(point_of_row, 1.0)

    def neighbours(self, k: int, progress: Progress = no_progress) -> Neighbours:
        indices, distances = self.nearest(self._points, k + 1)
        return Neighbours(indices[:, 1:].copy(), distances[:, 1:].copy())

    def spanning_forest(
        self, neighbours: Neighbours, core: Floats | None = None, progress: Progress = no_progress
    ) -> Forest:
        core = np.zeros(self.n_points) if core is None else np.array(core)
        source, lengths = _prim(self._points, core)
        edges = np.sort(np.column_stack([source, np.arange(self.n_points)])[1:], axis=1)
        order = np.lexsort(edges.T[::-1])
        return Forest(edges[order], lengths[1:][order])

    def nearest(self, data: Any, k: int = 1) -> Neighbours:
        from scipy.spatial import KDTree

        distances, indices = KDTree(self._points).query(data, range(1, min(k, self.n_points) + 1))
        return Neighbours(indices.astype(np.int32), distances)


@kernel
def _prim(points: Floats, core: Floats) -> tuple[Ints, Floats]:
    n = len(points)
    source, reach, length = np.zeros(n, np.int64), np.full(n, np.inf), np.full(n, np.inf)
    outside, u = np.ones(n, np.bool_), 0
    for _ in range(n - 1):
        outside[u], best = False, -1
        for v in range(n):
            if outside[v]:
                d = 0.0
                for c in range(points.shape[1]):
                    d += (points[u, c] - points[v, c]) ** 2
                d = np.sqrt(d)
                r = max(d, core[u], core[v])
                if (r, d) < (reach[v], length[v]):
                    source[v], reach[v], length[v] = u, r, d
                if best < 0 or (reach[v], length[v]) < (reach[best], length[best]):
                    best = v
        u = best
    return source, length
