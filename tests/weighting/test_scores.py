"""The outlier score of the rule "auto", and the estimator's use of it."""

import pickle

import numpy as np
import pytest

from cmsc_core import CMSC, InputError
from tests.weighting.shapes import blobs


@pytest.mark.parametrize("n_columns", [2, 10])
def test_anomalies_in_a_group_do_not_hide_each_other(n_columns):
    points, truth = blobs([2000, 40], [[0] * n_columns, [6] * n_columns], [1, 0.3])
    scores = CMSC(1).fit(points).outlier_scores_
    assert np.median(scores[truth == 0]) == pytest.approx(1, abs=0.15)
    assert scores[truth == 1].min() > np.quantile(scores[truth == 0], 0.995)
    assert np.median(CMSC(1, rule="classic").fit(points).outlier_scores_[truth == 1]) < 1.5


@pytest.mark.parametrize("n_columns", [2, 10])
def test_a_sparse_cluster_is_ordinary(n_columns):
    points, truth = blobs([800, 150], [[0] * n_columns, [20] * n_columns], [0.5, 3])
    assert np.median(CMSC(2).fit(points).outlier_scores_[truth == 1]) < 1.2


def test_scores_follow_the_last_fit_and_survive_pickling():
    model = CMSC(1).fit(blobs([50], [[0, 0]])[0])
    assert len(model.outlier_scores_) == 50
    stored = pickle.dumps(model.fit(blobs([70], [[0, 0]])[0]))
    assert np.array_equal(pickle.loads(stored).outlier_scores_, model.outlier_scores_)
    assert len(model.outlier_scores_) == 70 and not hasattr(CMSC(), "outlier_scores_")


@pytest.mark.parametrize("n_columns", [2, 10])
@pytest.mark.parametrize("allowed", [0, 7, 150])
def test_oddest_first_sets_aside_exactly_the_highest_scores(n_columns, allowed):
    points, truth = blobs([300, 300], [[0] * n_columns, [7] * n_columns])
    model = CMSC(2, allowed, oddest_first=True).fit(points)
    is_out = model.labels_ == -1
    assert set(np.flatnonzero(is_out)) == set(np.argsort(-model.outlier_scores_)[:allowed])
    assert len(set(zip(truth[~is_out], model.labels_[~is_out], strict=True))) == 2


def test_oddest_first_must_leave_enough_rows():
    with pytest.raises(InputError, match="leaves only 2"):
        CMSC(3, 8, oddest_first=True).fit(blobs([10], [[0, 0]])[0])
