"""The default weighting finds the clusters and outliers that were put into generated data."""

import numpy as np
import pytest
from sklearn.datasets import make_circles, make_moons
from sklearn.metrics import adjusted_rand_score, f1_score

from cmsc_core import CMSC, solve
from tests.weighting.shapes import blobs, grid, noisy_blobs

each_seed = pytest.mark.parametrize("seed", range(3))

CLEAN = {
    "moons": lambda seed: make_moons(600, noise=0.07, random_state=seed),
    "rings": lambda seed: make_circles(800, noise=0.05, factor=0.5, random_state=seed),
    "a tenth of the size": lambda seed: blobs([1000, 100], [[0, 0], [8, 0]], seed=seed),
    "ten beside a hundred": lambda seed: blobs([100, 10], [[0, 0], [10, 0]], seed=seed),
    "twelve beside a thousand": lambda seed: blobs([1000, 12], [[0, 0], [16, 0]], seed=seed),
    "sparse and dense": lambda seed: blobs([500, 100], [[0, 0], [45, 0]], [1, 10], seed),
    "sparse in 20 columns": lambda seed: blobs([300, 300], [[0] * 20, [7] * 20], [1, 5], seed),
    "many small": lambda seed: blobs([12] * 25, 12 * grid(5, 5), seed=seed),
}


@each_seed
@pytest.mark.parametrize("make", CLEAN.values(), ids=list(CLEAN))
def test_clean_clusters_are_found_and_none_is_called_noise(make, seed):
    points, truth = make(seed)
    labels = CMSC(truth.max() + 1).fit_predict(points)
    kept = labels != -1
    assert adjusted_rand_score(truth[kept], labels[kept]) > 0.97
    assert kept.mean() > 0.93
    assert min(kept[truth == cluster].mean() for cluster in set(truth)) > 0.7


@each_seed
def test_valleys_are_read_from_repeated_rows(seed):
    points, truth = blobs([1500] * 3, [[0, 0], [5.5, 0], [11, 0]], seed=seed)
    assert adjusted_rand_score(truth, CMSC(3).fit_predict(points.round())) > 0.9


@each_seed
def test_noise_is_set_aside(seed):
    points, truth = noisy_blobs(seed)
    model = CMSC(3).fit(points)
    assert (model.labels_[truth == -1] == -1).all()
    assert f1_score(truth == -1, model.labels_ == -1) > 0.75
    assert model.outlier_scores_[model.labels_ == -1].min() > 1.5


@each_seed
@pytest.mark.parametrize("max_outliers", [0, 10])
def test_the_clusters_hold_when_the_budget_is_short(seed, max_outliers):
    points, truth = noisy_blobs(seed)
    labels = CMSC(3, max_outliers).fit_predict(points)
    kept = (truth != -1) & (labels != -1)
    assert (labels == -1).sum() == max_outliers
    assert adjusted_rand_score(truth[kept], labels[kept]) == 1


@each_seed
def test_the_nearer_clusters_join_first_when_the_budget_is_short(seed):
    points, truth = blobs([120, 280, 200, 150], [[0, 0], [10, 0], [0, 40], [10, 40]], seed=seed)
    noise = np.random.default_rng(seed).uniform(-15, 55, (25, 2))
    labels = CMSC(2, max_outliers=10).fit_predict(np.vstack([points, noise]))
    assert adjusted_rand_score(truth // 2, labels[: len(truth)]) > 0.95


def test_noise_in_many_columns_is_set_aside():
    points, truth = blobs([200, 200], [[0] * 30, [2] * 30])
    noise = np.random.default_rng(0).uniform(-6, 8, (20, 30))
    labels = CMSC(2).fit_predict(np.vstack([points, noise]))
    assert adjusted_rand_score(np.append(truth, [-1] * 20), labels) == 1


@each_seed
def test_touching_clusters_in_many_columns_are_told_apart(seed):
    points, truth = blobs([200] * 5, 4 * np.eye(5, 30), seed=seed)
    assert adjusted_rand_score(truth, CMSC(5).fit_predict(points)) > 0.88


def test_a_far_clump_is_outliers_until_it_is_asked_for_as_a_cluster():
    clump = blobs([12], [[40, 90]], 0.3)[0]
    model = CMSC(2).fit(np.vstack([grid(15, 15), grid(15, 14) + np.array([40, 0]), clump]))
    assert model.labels_.tolist() == [0] * 225 + [1] * 210 + [-1] * 12
    assert solve(model.graph_, 3, 12).labels.tolist() == [0] * 225 + [1] * 210 + [2] * 12


def test_even_data_has_no_isolated_point():
    assert CMSC(2).fit(grid(30, 20)).max_outliers_ == 0


@pytest.mark.parametrize("share", [0, 0.01, 0.1, 0.5])
def test_contamination_is_the_share_of_rows_set_aside(share):
    points = noisy_blobs()[0]
    model = CMSC(3, contamination=share, rule="classic").fit(points)
    is_isolated, scores = model.graph_.potential > 0, model.outlier_scores_
    assert is_isolated.sum() == model.max_outliers_ == round(share * len(points))
    assert np.array_equal(model.labels_ == -1, is_isolated)
    assert scores[is_isolated].min(initial=np.inf) >= scores[~is_isolated].max()


def test_the_plain_model_has_unit_weights_and_no_potentials():
    graph = CMSC(3, contamination=0).fit(noisy_blobs()[0]).graph_
    assert (graph.weight == 1).all() and not graph.potential.any()
