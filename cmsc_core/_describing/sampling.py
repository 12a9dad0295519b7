"""A sample of the data in which rounding and repeats make no gaps, and its nearest neighbours."""

import math
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from cmsc_core._reading import Dataset
from cmsc_core._types import Floats, Ints

_MOST_FLAT, _MOST_WIDE = 10_000, 4_000  # Rows, with few columns and with many.
_FEW_COLUMNS = 4
_NEIGHBOURS = 20
_MOST_CELLS = 8_000_000
_MOST_BLURRED_COLUMNS = 300
_COARSE = 0.6  # A step of this share of the distance between neighbours can open a gap.
_BLUR = 0.45  # In steps. Less leaves a dip between two neighbouring values.


def sampled_neighbours(dataset: Dataset, first_twin: Ints) -> tuple[Ints, Ints, Floats]:
    """Some vertices, and for each the places of its nearest among them, with their distances."""
    generator = np.random.default_rng(0)
    features: Any = dataset.features
    vertices = generator.permutation(dataset.n_vertices)
    if features is None or not _repeats_come_from_rounding(features, first_twin, vertices):
        vertices = vertices[first_twin[vertices] == vertices]
    vertices = vertices[: _sample_size(features)]
    n = len(vertices)
    k = min(_NEIGHBOURS, math.isqrt(n), n - 1)
    if len(dataset.feature_names) == 1:  # No link can go round a chance gap in a line.
        k = min(3 * _NEIGHBOURS, max(k, n // 3), 3 * k)
    if k < 1:
        return vertices, np.empty((len(vertices), 0), np.int64), np.empty((len(vertices), 0))
    if features is None:
        return vertices, *_smallest(matrix_distances(dataset, vertices), k)
    points = features[vertices]
    if not sparse.issparse(points) and dataset.metric == "haversine":
        return vertices, *nearest(coordinates(_blurred(points, k), dataset.metric), k)
    return vertices, *nearest(_blurred(coordinates(points, dataset.metric), k), k)


def coordinates(rows: Any, metric: str) -> Any:
    """Dense or sparse points, near the origin, whose straight distances follow the metric's."""
    if metric == "haversine":
        north, east = np.radians(rows).T
        return np.column_stack(
            [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
        )
    if metric == "hamming" and not sparse.issparse(rows):
        rows = _one_hot(rows)
    rows = rows.astype(np.float64) / (abs(rows).max() or 1.0)
    if metric == "cosine":
        lengths = np.sqrt((rows * rows).sum(axis=1)).clip(min=1e-300)
        rows = sparse.diags_array(1 / lengths) @ rows
    return rows if sparse.issparse(rows) else rows - np.median(rows[:200], axis=0)


def matrix_distances(dataset: Dataset, vertices: Ints) -> Floats:
    """Between these rows of a matrix. An unknown pair is as far apart as any."""
    assert dataset.matrix is not None
    block = dataset.matrix[np.ix_(vertices, vertices)].astype(np.float64)
    is_known = np.isfinite(block)
    if dataset.kind == "similarities":
        block = np.sqrt(block[is_known].max(initial=0) - np.where(is_known, block, -np.inf))
    block[~is_known] = block[is_known].max(initial=0)
    np.fill_diagonal(block, 0)
    return block / (block.max() or 1.0)


def nearest(points: Any, k: int, n_asked: int | None = None) -> tuple[Ints, Floats]:
    """The k nearest other points of each of the first ``n_asked`` points, and their distances."""
    n_asked = min(n_asked or points.shape[0], points.shape[0])
    if not sparse.issparse(points) and points.shape[1] <= _FEW_COLUMNS:
        from scipy.spatial import KDTree

        distances, places = KDTree(points).query(points[:n_asked], k + 1)
        return places[:, 1:], distances[:, 1:]
    squares, found = (points * points).sum(axis=1), []
    for start in range(0, n_asked, 500):
        stop = min(start + 500, n_asked)
        products = points[start:stop] @ points.T
        block = squares - 2 * (products.toarray() if sparse.issparse(products) else products)
        found.append(_smallest(block, k, start))
    places, partial = map(np.vstack, zip(*found, strict=True))
    return places, np.sqrt((partial + squares[:n_asked, None]).clip(min=0))


def _smallest(block: Floats, k: int, first_row: int = 0) -> tuple[Ints, Floats]:
    np.fill_diagonal(block[:, first_row:], np.inf)
    places = np.argpartition(block, k - 1, axis=1)[:, :k]
    values = np.take_along_axis(block, places, axis=1)
    order = np.argsort(values, axis=1, kind="stable")
    return np.take_along_axis(places, order, axis=1), np.take_along_axis(values, order, axis=1)


def _sample_size(features: Any) -> int:
    if features is None or sparse.issparse(features):
        return _MOST_WIDE
    if features.shape[1] <= _FEW_COLUMNS:
        return _MOST_FLAT
    return max(1_000, min(_MOST_WIDE, _MOST_CELLS // features.shape[1]))


def _repeats_come_from_rounding(features: Any, first_twin: Ints, shuffled: Ints) -> bool:
    """Then they show where the data is dense. Copies of a row would only feign evidence.

    Rounding makes about as many repeats when each column is shuffled on its own.
    """
    vertices = shuffled[:_MOST_FLAT]
    n_repeats = len(vertices) - len(np.unique(first_twin[vertices]))
    if not n_repeats or sparse.issparse(features) or features.shape[1] > _MOST_BLURRED_COLUMNS:
        return False
    rows = features[vertices]
    if rows.shape[1] == 1:
        steps = np.diff(np.unique(rows))
        return not len(steps) or bool(np.median(steps) < 1.5 * steps.min())
    by_chance = pd.DataFrame(np.random.default_rng(0).permuted(rows, axis=0)).duplicated().sum()
    return bool(2 * by_chance >= n_repeats)


def _blurred(points: Any, k: int) -> Any:
    """Each coarsely rounded value is spread over the values that it may have stood for."""
    if sparse.issparse(points) or points.shape[1] > _MOST_BLURRED_COLUMNS:
        return points
    reach = np.median(nearest(points, k, n_asked=200)[1][:, -1])
    generator, points = np.random.default_rng(0), points.copy()
    for column in points.T:
        values, which, counts = np.unique(column, return_inverse=True, return_counts=True)
        if len(values) > 1:
            steps = _steps(values)
            steps[(steps < _COARSE * reach) | (counts == 1)] = 0
            column += _BLUR * steps[which] * generator.standard_normal(len(column))
    return points


def _steps(values: Floats) -> Floats:
    """The step of the rounding at each value. A gap far wider than those beside it is real."""
    gaps = np.diff(values)
    if len(gaps) == 1:
        return gaps.repeat(2)
    return np.minimum(np.append(2 * gaps[1], gaps), np.append(gaps, 2 * gaps[-2]))


def _one_hot(rows: Floats) -> Any:
    """A column for each value. One is enough where there are only two."""
    blocks = []
    for column in rows.T:
        values, codes = np.unique(column, return_inverse=True)
        height = 1.0 if len(values) <= 2 else np.sqrt(0.5)
        block = sparse.csr_array((np.full(len(codes), height), (np.arange(len(codes)), codes)))
        blocks.append(block[:, :1] if len(values) <= 2 else block)
    matrix = sparse.hstack(blocks, "csr")
    return matrix.toarray() if matrix.shape[1] <= _MOST_BLURRED_COLUMNS else matrix
