import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

from cmsc_core import InputError, WeightedGraph, solve, tree_figure
from cmsc_core._drawing.charts import expansion_chart
from cmsc_core._drawing.style import MOST_DRAWN

PATH = WeightedGraph(5, [(0, 1), (1, 2), (2, 3), (3, 4)], [4, 1, 4, 2])
LABELS = [0, 0, 1, 1, -1]
PLACES = np.column_stack([np.arange(5.0), [0, 1, 0, 3, 0]])


def named(figure, name):
    return next(trace for trace in figure.data if trace.name == name)


def test_clusters_cuts_and_outliers_are_where_they_belong():
    figure = tree_figure(PATH, LABELS, pd.DataFrame(PLACES, columns=["<b>a", "b"]))
    assert list(named(figure, "cluster 1").x) == [2, 3]
    assert list(named(figure, "cut edge").x[:2]) == [1, 2]
    assert list(named(figure, "outlier").x) == [4]
    assert named(figure, "outlier").marker.symbol != named(figure, "cluster 0").marker.symbol
    assert figure.layout.xaxis.title.text == "&lt;b&gt;a"


def test_a_solution_is_drawn_with_names_as_text():
    figure = tree_figure(PATH, solve(PATH, 2), names=["<a href>", "$x$", "c", "d", "e"])
    assert list(named(figure, "cluster 1").text) == ["&lt;a href&gt;", "&#36;x&#36;"]


@pytest.mark.parametrize(("n_columns", "kind"), [(2, "scatter"), (3, "scatter3d"), (7, "scatter")])
def test_coordinates_of_any_width(n_columns, kind):
    points = np.random.default_rng(0).normal(size=(5, n_columns))
    assert {trace.type for trace in tree_figure(PATH, None, points).data} == {kind}


@pytest.mark.parametrize("labels", [[0], [-1]])
def test_one_vertex(labels):
    assert len(tree_figure(WeightedGraph(1, [], []), labels).data) == 1


def test_a_reduction_keeps_every_cluster_cut_and_outlier_and_says_so():
    n = 60_000
    graph = WeightedGraph(n, np.column_stack([np.arange(n - 1), np.arange(1, n)]), 1.0)
    labels = np.zeros(n, int)
    labels[1:30] = np.arange(1, 30)
    labels[-500:] = -1
    figure = tree_figure(graph, labels, np.random.default_rng(0).normal(size=(n, 2)))
    shown = np.concatenate([trace.customdata for trace in figure.data if trace.hovertemplate])
    assert len(shown) <= MOST_DRAWN + 530
    assert set(shown) == set(labels)
    assert (shown == -1).sum() == 500
    assert len(named(figure, "cut edge").x) == 3 * 30
    assert "of 60,000 points" in figure.layout.title.text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"graph": PLACES}, "must be a WeightedGraph"),
        ({"labels": solve(PATH, 2, max_expansion=0)}, "infeasible"),
        ({"labels": [0, 1]}, "needs 5 whole numbers"),
        ({"labels": [0, 0, 0, 0, -7]}, "runs from -7"),
        ({"coordinates": PLACES[:, 0]}, "at least two columns"),
        ({"coordinates": PLACES * [1, np.nan]}, "Row 0"),
        ({"coordinates": [["a", "b"]] * 5}, "table of numbers"),
        ({"names": "ab"}, "needs 5"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        tree_figure(**{"graph": PATH} | arguments)


@pytest.mark.parametrize(("limit", "level"), [(None, 0.3), (np.inf, 0.3), (0.5, 0.5), (0.2, 0.2)])
def test_the_chart_marks_the_worst_cluster_and_the_limit(limit, level):
    chart = expansion_chart(np.array([0.1, 0.3, 0.2]), np.arange(3), limit)
    chart = go.Figure(chart.to_dict())  # The chart skips plotly's checks, so make them here.
    assert chart.layout.shapes[0].y0 == level
    assert [note.x for note in chart.layout.annotations if note.text == "worst"] == [1]


def test_the_chart_of_many_clusters_shows_the_worst_and_is_not_flattened_by_a_loose_limit():
    chart = expansion_chart(np.arange(500.0), np.arange(500), 1e9).to_dict()
    assert chart["data"][0]["customdata"] == list(range(440, 500))
    assert chart["layout"]["yaxis"]["range"][1] < 1000
    assert "60 of 500" in chart["layout"]["xaxis"]["title"]["text"]
