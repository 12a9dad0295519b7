from itertools import pairwise

import numpy as np
import pytest

from cmsc_app.pages.tune import curves, flow
from cmsc_app.study.model import open_study
from cmsc_core import (
    CMSC,
    InputError,
    WeightedGraph,
    expansion_table,
    max_clusters,
    solve,
    suggest_clusters,
)
from cmsc_core._reading.dataset import Source
from cmsc_core._reading.options import ReadOptions
from cmsc_core._types import no_progress
from cmsc_core._weighting.tree import Weighting


def chain(sizes, links, scale=1.0):
    """Paths of these sizes, joined by edges of these similarities. A link of 0 is no edge."""
    n = sum(sizes)
    similarity = np.full(n - 1, 100.0)
    similarity[np.cumsum(sizes)[:-1] - 1] = links
    edges = np.column_stack([np.arange(n - 1), np.arange(1, n)])
    return WeightedGraph(n, edges[similarity > 0], scale * similarity[similarity > 0])


def blobs(k, size=60):
    centres = 12 * np.column_stack(np.divmod(np.arange(k), 4))
    return np.random.default_rng(k).normal(size=(k * size, 2)) + centres.repeat(size, axis=0)


def study_of(points):
    rows = "\n".join(f"{x},{y}" for x, y in points)
    return open_study(Source("points.csv", f"x,y\n{rows}".encode()), ReadOptions(), Weighting())


def counts(graph, *arguments, **keywords):
    return [each.n_clusters for each in suggest_clusters(graph, *arguments, **keywords)]


@pytest.mark.parametrize("k", [2, 3, 7, 12])
def test_separate_blobs_are_counted(k):
    graph = CMSC().fit(blobs(k)).graph_
    assert counts(graph, np.count_nonzero(graph.potential))[0] == k


@pytest.mark.parametrize("scale", [1e-18, 1, 1e18])
def test_both_levels_of_a_hierarchy_are_suggested_in_any_unit(scale):
    graph = chain([10] * 4, [1, 0.001, 1], scale)
    assert set(counts(graph)[:2]) == {2, 4}
    assert counts(graph) == counts(chain([10] * 4, [1, 0.001, 1]))


def test_the_reason_gives_the_exact_values():
    first = suggest_clusters(chain([10] * 3, [1, 1]))[0]
    assert first.reason == "3 clusters need ξ = 0.2 and 4 need 20, which is 100 times as much."


def test_a_late_rise_outranks_a_slightly_steeper_early_one():
    graph = chain([10] * 8, [4, 4, 4, 0.2, 4, 4, 4])
    assert counts(graph)[:2] == [8, 2]
    steps = np.diff(np.log(expansion_table(graph, range(2, 10), [0])[:, 0]))
    assert steps.argmax() == 0


def test_a_forest_is_suggested_its_pieces():
    first = suggest_clusters(chain([8] * 3, [0, 0]))[0]
    assert first.n_clusters == 3
    assert "3 pieces" in first.reason


def test_a_forest_of_many_trees_gets_the_fewest_that_it_needs():
    graph = chain([2] * 500, np.zeros(499))
    assert counts(graph)[0] == 500
    assert counts(graph, max_clusters=10) == [500]


def test_max_clusters_is_a_limit():
    graph = chain([10] * 6, np.ones(5))
    assert counts(graph, max_clusters=6)[0] == 6
    assert max(counts(graph, max_clusters=4)) <= 4
    assert counts(graph, max_clusters=1) == [1]


@pytest.mark.parametrize("n_distinct", [1, 2, 3])
def test_identical_rows_are_never_parted(n_distinct):
    graph = CMSC(n_clusters=1).fit(np.arange(n_distinct).repeat(40)[:, None] ** 2.0).graph_
    found = counts(graph, max_clusters=30)
    assert found[0] == max(found) == n_distinct


def test_one_repeated_row_does_not_make_every_row_a_cluster():
    points = blobs(2, size=10)
    assert counts(CMSC().fit(np.vstack([points, points[:1]])).graph_)[0] == 2


def test_marks_count():
    graph = chain([10] * 3, [1, 1])
    assert counts(graph, 3)[0] == 3
    assert min(counts(graph, 3, force_outliers=iter([4, 14, 24]))) >= 4
    assert counts(graph, 0, force_outliers=[7]) == []


def test_every_suggestion_for_a_random_forest_is_feasible():
    rng = np.random.default_rng(0)
    for _ in range(150):
        n, allowed = int(rng.integers(1, 14)), int(rng.integers(4))
        edges = [(rng.integers(v), v) for v in range(1, n) if rng.random() < 0.8]
        potential = rng.integers(3, size=n) * (rng.random(n) < 0.3)
        graph = WeightedGraph(n, edges, rng.integers(1, 4, len(edges)), potential=potential)
        shuffled = rng.permutation(n).tolist()
        marks = {"force_outliers": shuffled[: rng.integers(2)], "force_inliers": shuffled[1:3]}
        possible = [k for k in range(1, n + 1) if solve(graph, k, allowed, **marks).feasible]
        found = counts(graph, allowed, **marks)
        assert bool(found) == bool(possible)
        assert len(set(found)) == len(found) <= 3
        assert set(found) <= set(possible)


@pytest.mark.parametrize(
    "bad", [{"max_outliers": -1}, {"max_clusters": 0}, {"max_clusters": 2.5}, {"force_inliers": 3}]
)
def test_bad_arguments_are_named(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        suggest_clusters(chain([3, 3], [1]), **bad)


def test_the_staircase_agrees_with_the_solver():
    study = study_of(blobs(3, size=5)).asking(max_outliers=1)
    possible = curves.possible_counts(study)
    steps = curves.steps(possible, curves.table(study, possible, [1], no_progress)[:, 0])
    graph = study.tree.graph
    assert len(steps) > 5
    for (xi, k), (next_xi, _) in pairwise(steps):
        assert max_clusters(graph, 1, xi) == max_clusters(graph, 1, (xi + next_xi) / 2) == k
    assert curves.steps(range(1, 6), np.array([5, 1, 7, 3, np.inf])) == [(1, 2), (3, 4)]


@pytest.mark.parametrize("current", [2, 20, 21, 150, 299])
def test_a_window_holds_the_current_count_and_the_next(current):
    shown = curves.window(range(2, 301), current, step=20, most=60)
    assert {current, current + 1} <= set(shown)
    assert len(shown) <= 60


@pytest.mark.parametrize("allowed", [2, 9, 100, 10**9])
def test_budgets_start_at_the_forced_outliers_and_reach_the_visitors(allowed):
    study = study_of(blobs(3)).marked([0, 1], []).asking(max_outliers=allowed)
    budgets = curves.budgets(study, 10)
    assert budgets[0] == 2
    assert 0.85 * min(allowed, 179) <= budgets[-1] <= 179
    assert len(budgets) <= 13


def test_ribbons_fill_the_bars_that_they_join():
    left, right = flow.stacked([np.array([0, 0, 0, 1, 1, -1]), np.array([2, 0, 0, 0, 1, 1])])
    assert 6 * left.heights == pytest.approx([3, 2, 1])
    assert 6 * right.heights == pytest.approx([3, 2, 1, 0])
    ribbons = flow.ribbons(left, right)
    assert len(ribbons) == 5
    for bar in range(3):
        entering = [(end, height) for target, _, end, height in ribbons if target == bar]
        assert min(end for end, _ in entering) == pytest.approx(right.tops[bar])
        assert max(map(sum, entering)) == pytest.approx(right.tops[bar] + right.heights[bar])
