"""Data that a metric cannot measure gets a message that names the cause."""

import numpy as np
import pytest
from scipy import sparse

from cmsc_core._errors import InputError
from cmsc_core._spanning.metrics import make_space

BAD_MATRICES = [
    ([[0, 1, 2], [1, 0, 3]], "square"),
    ([[0, -1], [-1, 0]], "a distance is -1"),
    ([[0, 1], [1, 0.5]], "Row 1 .* 0.5 from itself"),
    ([[0, 1], [2, 0]], "row 0 to row 1 .* is 1, but the way back is 2"),
    ([[0, np.nan], [np.nan, 0]], "Row 0, column 1 .* nan"),
    ([[0, -np.inf], [-np.inf, 0]], "a distance is -inf"),
    ([[0, 1j], [1j, 0]], "complex"),
    ([[0, 1, 1e200], [1, 0, 1e200], [1e200, 1e200, 0]], r"1e\+200"),
]


@pytest.mark.parametrize(
    ("data", "metric", "message"),
    [
        ([[1.0]], "chebyshev", "'chebyshev', but it must be one of euclidean"),
        ([[1.0]], len, "must be one of"),
        ([1.0, 2.0], "euclidean", r"shape \(2,\)"),
        (np.empty((0, 2)), "euclidean", "at least one row"),
        ([[1, 2], [3]], "euclidean", "real numbers"),
        ([["a"]], "hamming", "real numbers"),
        ([[1, 2], [3, np.inf]], "manhattan", "Row 1, column 1 .* inf"),
        (sparse.eye_array(900), "hamming", "sparse.* one of euclidean, manhattan, cosine"),
        (sparse.eye_array(900, k=1), "cosine", "Row 899 .* all zeros"),
        (sparse.eye_array(900, k=1) * np.nan, "l1", "Row 0, column 1 .* nan"),
        ([[1], [2], [3], [1e308]], "euclidean", "missing value"),
        ([[1, 2], [0, 0]], "cosine", "Row 1 .* all zeros"),
        ([[1, 2, 3]], "haversine", "2 columns"),
        ([[0, 0], [120, 40]], "haversine", "Row 1 .* latitude 120"),
        ([[40, -400]], "haversine", "longitude -400"),
        *((matrix, "precomputed", message) for matrix, message in BAD_MATRICES),
        *((sparse.csr_array(matrix), "precomputed", message) for matrix, message in BAD_MATRICES),
    ],
)
def test_bad_data(data, metric, message):
    with pytest.raises(InputError, match=message):
        make_space(data, metric)


@pytest.mark.parametrize("metric", ["euclidean", "precomputed"])
def test_new_rows_need_the_same_columns(metric):
    with pytest.raises(InputError, match="have 3 columns, but they need 2"):
        make_space([[0, 1], [1, 0]], metric).nearest([[1, 2, 3]])


def test_rounding_errors_in_a_matrix_are_forgiven():
    space = make_space([[1e-9, 1, 2], [1 + 1e-9, -1e-16, 4], [2, 4, 0]], "precomputed")
    assert sorted(space.spanning_forest(space.neighbours(1)).lengths * space.unit) == [1, 2]


def test_cosine_distances_in_single_precision_are_accepted():
    rows = (np.random.default_rng(0).normal(size=(200, 384)) + 4).astype(np.float32)
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    matrix = 1 - rows @ rows.T
    assert matrix.min() < 0
    assert make_space(matrix, "precomputed").n_points == 200


@pytest.mark.parametrize("core", [[1.0], [1.0, np.nan], [1.0, -1.0]])
def test_every_point_needs_a_core_distance(core):
    space = make_space([[0], [1]])
    with pytest.raises(ValueError, match="core distance"):
        space.spanning_forest(space.neighbours(1), np.array(core))
