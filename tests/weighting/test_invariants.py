"""What holds of the labels whatever the data, and whatever the weighting's constants."""

import numpy as np
import pytest

from cmsc_core import CMSC, InputError, expansion_table, is_feasible, solve
from tests.weighting.shapes import blobs, grid, noisy_blobs

DATA = {
    "noisy blobs": noisy_blobs()[0],
    "grid": grid(12, 12),
    "line": grid(40, 1),
    "whole numbers": blobs([300, 300], [[0, 0, 0], [5, 0, 0]])[0].round(),
    "twelve columns": blobs([80, 80], [[0] * 12, [1] * 12])[0],
}
OPTIONS = [
    {},
    {"contamination": 0},
    {"contamination": 0.1},
    {"similarity": "inverse", "spanning": "distance"},
    {"similarity": "exponential"},
]
each_set = pytest.mark.parametrize("points", DATA.values(), ids=list(DATA))
each_option = pytest.mark.parametrize("options", OPTIONS, ids=str)


@each_set
@each_option
def test_labels_are_an_optimal_solution_on_the_graph(points, options):
    model = CMSC(3, **options).fit(points)
    graph, labels, best = model.graph_, model.labels_, model.solution_.max_expansion
    assert (graph.n_vertices, len(graph.edges)) == (len(points), len(points) - 1)
    assert (labels == -1).sum() <= model.max_outliers_
    expansions = []
    for cluster in range(3):
        inside = labels == cluster
        ends_inside = inside[graph.edges].sum(axis=1)
        assert (ends_inside == 2).sum() == inside.sum() - 1  # Connected.
        load = graph.similarity[ends_inside == 1].sum() + graph.potential[inside].sum()
        expansions.append(load / graph.weight[inside].sum())
    assert max(expansions) == pytest.approx(best, rel=1e-9)
    assert not is_feasible(graph, 3, model.max_outliers_, best * (1 - 1e-6))


def test_the_tree_does_not_depend_on_the_question():
    points = DATA["noisy blobs"]
    first, second = CMSC(2).fit(points).graph_, CMSC(7, 3, 1e9).fit(points).graph_
    for name in ("edges", "similarity", "weight", "potential"):
        assert np.array_equal(getattr(first, name), getattr(second, name))


def test_outliers_buy_a_tighter_expansion_and_never_a_looser_one():
    model = CMSC(3).fit(DATA["noisy blobs"])
    (tightest,) = expansion_table(model.graph_, [3], range(0, model.max_outliers_ + 20, 4))
    assert (np.diff(tightest) <= 0).all()
    assert tightest[-1] < 0.8 * tightest[0]


@each_set
@each_option
def test_shuffling_the_rows_changes_nothing(points, options):
    order = np.random.default_rng(1).permutation(len(points))
    model, shuffled = CMSC(3, **options).fit(points), CMSC(3, **options).fit(points[order])
    assert np.array_equal(model.labels_[order], shuffled.labels_)
    assert np.array_equal(points[model.representatives_], points[order][shuffled.representatives_])


@each_set
@each_option
@pytest.mark.parametrize(("factor", "shift"), [(1e-9, 0), (2.54, 0), (1e12, 0), (0.1, 1000.3)])
def test_units_and_origin_change_nothing(points, options, factor, shift):
    model = CMSC(3, **options)
    assert np.array_equal(model.fit_predict(points), model.fit_predict(points * factor + shift))


@each_option
@pytest.mark.parametrize("n_clusters", [1, 2, 9, 25])
def test_identical_rows_get_one_label(options, n_clusters):
    generator = np.random.default_rng(2)
    distinct = generator.normal(size=(25, 2))
    point = np.repeat(np.arange(25), generator.choice([1, 2, 300], 25))
    labels = CMSC(n_clusters, max_outliers=40, **options).fit_predict(distinct[point])
    assert len(set(zip(point, labels, strict=True))) == 25
    assert labels.max() == n_clusters - 1


def test_the_budget_counts_rows():
    points = np.vstack([grid(10, 10), [[60, 60]] * 3])
    graph = CMSC(1).fit(points).graph_
    assert (solve(graph, 1, 2).labels == 0).all()
    assert np.flatnonzero(solve(graph, 1, 3).labels == -1).tolist() == [100, 101, 102]


def test_many_identical_rows_are_a_cluster_and_not_outliers():
    points = np.vstack([grid(10, 10), [[60, 60]] * 5000])
    assert CMSC(2).fit_predict(points).tolist() == [1] * 100 + [0] * 5000


@each_option
def test_the_smallest_inputs_give_the_trivial_answer(options):
    assert CMSC(1, **options).fit_predict([[3.0, 4.0]]).tolist() == [0]
    assert CMSC(1, **options).fit_predict([[3.0, 4.0]] * 7).tolist() == [0] * 7
    assert CMSC(1, **options).fit_predict([[0.0], [1.0]]).tolist() == [0, 0]
    assert sorted(CMSC(2, **options).fit_predict([[0.0], [1.0]])) == [0, 1]


def test_more_clusters_than_distinct_rows_is_refused():
    with pytest.raises(InputError, match=r"only 1 distinct row,.*at most 1"):
        CMSC(2).fit([[3.0, 4.0]] * 7)
    with pytest.raises(InputError, match="n_samples=1"):
        CMSC(2).fit([[3.0, 4.0]])


@pytest.mark.parametrize("metric", ["euclidean", "cosine", "haversine", "precomputed"])
def test_the_callers_arrays_are_never_written_to(metric):
    points = DATA["noisy blobs"]
    data = np.abs(points[:, :1] - points[:, 0]) if metric == "precomputed" else points.copy()
    weight = np.arange(len(data)) % 3 * 1.0
    data.flags.writeable = weight.flags.writeable = False
    model = CMSC(3, metric=metric).fit(data, sample_weight=weight)
    assert len(model.predict(data)) == len(data)


def test_distances_of_very_different_sizes_stay_within_floating_point():
    points, truth = blobs([50, 50, 50], [[0, 0], [1, 0], [1e40, 0]], [1e-40, 1e-3, 1e38])
    for options in OPTIONS[:2]:
        labels = CMSC(2, max_outliers=0, **options).fit_predict(points)
        assert np.array_equal(labels, truth == 2)
