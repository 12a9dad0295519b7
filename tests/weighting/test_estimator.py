"""CMSC as scikit-learn's users meet it."""

import doctest
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array
from sklearn.metrics import adjusted_rand_score, pairwise_distances
from sklearn.neighbors import kneighbors_graph
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

from cmsc_core import CMSC, InputError, _estimator
from tests.weighting.shapes import blobs, grid, noisy_blobs

POINTS, TRUTH = noisy_blobs()


@parametrize_with_checks([CMSC(), CMSC(contamination=0)])
def test_scikit_learn_checks(estimator, check):
    check(estimator)


def test_the_docstring_example_runs():
    assert doctest.testmod(_estimator) == (0, 3)


def test_a_pipeline_on_a_data_frame_survives_pickling():
    frame = pd.DataFrame(POINTS, columns=["x", "y"])
    pipeline = make_pipeline(StandardScaler(), CMSC(3)).set_output(transform="pandas")
    labels = pipeline.fit_predict(frame)
    restored = pickle.loads(pickle.dumps(pipeline))
    assert restored[-1].feature_names_in_.tolist() == ["x", "y"]
    assert np.array_equal(restored.predict(frame), labels)
    assert adjusted_rand_score(TRUTH, labels) > 0.9


def two_groups_for(metric):
    truth = np.repeat([0, 1], [70, 50])
    generator = np.random.default_rng(0)
    jitter = generator.uniform(-1, 1, (120, 2))
    if metric == "cosine":  # Two directions, at any length.
        return (np.eye(2)[truth] * 9 + jitter) * generator.uniform(1, 99, (120, 1)), truth
    if metric == "haversine":  # The first group lies across the date line.
        longitude = (np.where(truth, 160, 180) + jitter[:, 1] + 180) % 360 - 180
        return np.column_stack([jitter[:, 0], longitude]), truth
    if metric == "hamming":
        is_flipped = generator.random((120, 40)) < 0.1
        return np.where(is_flipped, 1000, truth[:, None]), truth
    points = jitter + 5 * truth[:, None]
    return (pairwise_distances(points) if metric == "precomputed" else points), truth


@pytest.mark.parametrize(
    "metric", ["euclidean", "manhattan", "cosine", "haversine", "hamming", "precomputed"]
)
def test_each_metric_finds_its_own_groups_and_predicts_them(metric):
    data, truth = two_groups_for(metric)
    assert np.array_equal(CMSC(2, 0, metric=metric).fit_predict(data), truth)
    model = pickle.loads(pickle.dumps(CMSC(2, contamination=0.1, metric=metric).fit(data)))
    assert np.array_equal(model.predict(data), model.labels_)


@pytest.mark.parametrize(
    ("metric", "data", "message"),
    [
        ("cosine", [[1, 2], [0, 0], [2, 1]], "zero"),
        ("haversine", [[95, 0], [0, 0], [1, 1]], "latitude"),
        ("haversine", [[1, 0, 0], [0, 0, 1]], "columns"),
        ("precomputed", [[0, 1, 2], [1, 0, 3]], "square"),
        ("precomputed", [[0, -1], [-1, 0]], "(?i)negative"),
        ("minkowski", [[0, 1], [1, 0]], "minkowski"),
    ],
)
def test_a_metrics_preconditions_are_checked(metric, data, message):
    with pytest.raises(ValueError, match=message):
        CMSC(metric=metric).fit(data)


def test_a_matrix_of_distances_gives_the_answer_of_its_points():
    labels = CMSC(3, metric="precomputed").fit_predict(pairwise_distances(POINTS))
    assert adjusted_rand_score(labels, CMSC(3).fit_predict(POINTS)) == 1


def test_a_sparse_matrix_may_fall_into_parts():
    points, truth = blobs([60, 50, 40], [[0, 0], [30, 0], [0, 30]])
    distances = kneighbors_graph(points, 8, mode="distance")
    model = CMSC(3, 0, metric="precomputed").fit(distances)
    assert np.array_equal(model.labels_, truth)
    assert model.predict(csr_array((1, 150))).tolist() == [-1]
    with pytest.raises(InputError, match=r"3 unconnected parts.*max_outliers to 40"):
        CMSC(2, metric="precomputed").fit(distances)


def test_a_row_with_no_distances_is_an_outlier():
    distances = csr_array(kneighbors_graph(grid(8, 8), 8, mode="distance"))
    distances.resize((65, 65))
    assert CMSC(1, metric="precomputed").fit_predict(distances).tolist() == [0] * 64 + [-1]


def test_predict_labels_near_points_and_calls_far_ones_outliers():
    points, _ = blobs([300, 200], [[0, 0], [12, 0]])
    new = [[0.1, 0.2], [12.3, -0.1], [100, 0]]
    assert CMSC(2).fit(points).predict(new).tolist() == [0, 1, -1]
    assert CMSC(2, contamination=0).fit(points).predict(new).tolist() == [0, 1, 1]
    assert CMSC(2, max_outliers=0).fit(points).predict(new).tolist() == [0, 1, 1]


@pytest.mark.parametrize("max_outliers", [0, 5, "auto"])
def test_predict_gives_training_rows_their_own_labels(max_outliers):
    points = np.vstack([POINTS, POINTS[::7]])
    model = CMSC(3, max_outliers).fit(points)
    assert np.array_equal(model.predict(points), model.labels_)


def test_a_representative_is_the_middle_of_its_cluster():
    points = np.append(np.arange(21.0), np.arange(100.0, 111.0))[:, None]
    model = CMSC(2, contamination=0).fit(points)
    assert points[model.representatives_, 0].tolist() == [10, 105]


def test_sample_weight_moves_the_cut_towards_the_heavy_end():
    points, weight = grid(100, 1), np.where(np.arange(100) < 50, 10.0, 1.0)
    model = CMSC(2, contamination=0)
    even, labels = model.fit_predict(points), model.fit_predict(points, sample_weight=weight)
    assert (even == even[0]).sum() == 50
    assert (labels == labels[0]).sum() < 40
    assert np.array_equal(model.graph_.weight, weight)


@pytest.mark.parametrize("metric", ["euclidean", "precomputed"])
def test_whole_weights_act_as_copies_and_zero_as_absence(metric):
    weight = np.random.default_rng(0).integers(0, 4, len(POINTS))
    rows = np.repeat(np.arange(len(POINTS)), weight)
    prepare = pairwise_distances if metric == "precomputed" else np.asarray
    data = prepare(POINTS)
    copies = data[np.ix_(rows, rows)] if metric == "precomputed" else data[rows]
    weighted = CMSC(3, metric=metric).fit(data, sample_weight=weight)
    repeated = CMSC(3, metric=metric).fit(copies)
    assert np.array_equal(weighted.labels_[rows], repeated.labels_)
    assert weighted.solution_.max_expansion == pytest.approx(repeated.solution_.max_expansion)
    assert weight[weighted.representatives_].all()


@pytest.mark.parametrize("factor", [1e-12, 1e12])
def test_the_unit_of_sample_weight_does_not_matter(factor):
    weight = np.random.default_rng(0).uniform(1, 3, len(POINTS))
    labels = CMSC(3).fit_predict(POINTS, sample_weight=weight)
    assert np.array_equal(labels, CMSC(3).fit_predict(POINTS, sample_weight=weight * factor))


def test_an_expansion_that_cannot_be_met_is_answered_with_the_tightest():
    tightest = CMSC(3).fit(POINTS).solution_.max_expansion
    assert CMSC(3, max_expansion=tightest).fit(POINTS).solution_.feasible
    with pytest.raises(InputError, match=repr(tightest)):
        CMSC(3, max_expansion=tightest / 2).fit(POINTS)


def test_a_failed_fit_leaves_no_half_of_a_model():
    model = CMSC(3).fit(POINTS)
    with pytest.raises(InputError):
        model.set_params(max_expansion=0).fit(POINTS[:100] + 500)
    assert np.array_equal(model.predict(POINTS), model.labels_)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("n_clusters", 0),
        ("n_clusters", 2.5),
        ("max_outliers", -1),
        ("max_outliers", "all"),
        ("max_expansion", -1.0),
        ("contamination", 0.6),
        ("contamination", np.nan),
        ("contamination", None),
        ("similarity", "gaussian"),
        ("spanning", None),
    ],
)
def test_a_bad_parameter_is_named(name, value):
    with pytest.raises(InputError, match=name):
        CMSC(**{name: value}).fit(POINTS)


@pytest.mark.parametrize("weight", [[1, -1, 1], [1, np.nan, 1], [1, 1], [0, 0, 0], ["a", "b", "c"]])
def test_a_bad_sample_weight_is_named(weight):
    with pytest.raises(InputError, match="sample_weight"):
        CMSC().fit(grid(3, 1), sample_weight=weight)
