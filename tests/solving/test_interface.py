import math
import pickle

import networkx as nx
import numpy as np
import pytest

import cmsc_core
from cmsc_core import WeightedGraph, is_feasible, max_clusters, min_outliers, solve
from cmsc_core._textbook import plain_partition

STAR = WeightedGraph(5, [(0, 1), (0, 2), (0, 3), (0, 4)], [1, 1, 1, 1])
TRIANGLE = WeightedGraph(3, [(0, 1), (1, 2), (2, 0)], [1, 2, 3])


def test_every_public_name_loads():
    assert all(getattr(cmsc_core, name).__name__ == name for name in cmsc_core.__all__)


@pytest.mark.parametrize("centre", range(5))
def test_an_outlier_costs_one_however_many_children_it_has(centre):
    graph = WeightedGraph(5, [sorted((centre, v)) for v in range(5) if v != centre], 1.0)
    assert is_feasible(graph, 4, 1, 1.0)
    assert solve(graph, 4, 1).labels[centre] == -1
    assert plain_partition(graph, 4, 1, 1)[centre] == -1


def test_an_outlier_with_one_child_is_not_free():
    graph = WeightedGraph(3, [(0, 1), (1, 2)], 1.0, potential=[0, 10, 0])
    assert not is_feasible(graph, 2, 0, 1.0)
    assert plain_partition(graph, 2, 0, 1) is None
    assert min_outliers(graph, 2, 1.0) == 1


def test_feasibility_is_not_monotone_in_the_number_of_clusters():
    pieces = WeightedGraph(3, [], [])
    assert [is_feasible(pieces, k, 0, 1.0) for k in (1, 2, 3)] == [False, False, True]
    assert max_clusters(pieces, 0, 0) == 3


def test_no_is_an_answer_that_still_gives_the_optimum():
    too_tight, impossible = solve(STAR, 4, 0, max_expansion=1), solve(STAR, 6)
    assert (too_tight.feasible, too_tight.labels, too_tight.max_expansion) == (False, None, 1.5)
    assert (impossible.feasible, impossible.max_expansion) == (False, math.inf)
    assert solve(STAR, 4, 0, max_expansion=1.5 * (1 - 1e-10)).feasible is True


def test_a_loose_limit_does_not_change_the_partition():
    assert (solve(STAR, 4, 1, max_expansion=100).labels == solve(STAR, 4, 1).labels).all()


def test_leftover_budget_goes_to_the_most_isolated_points():
    # The light pair on the right sets ξ*, so the left cluster's strays are free to stay or go.
    edges = [(0, 1), (1, 2), (2, 3), (0, 4), (0, 5), (0, 6)]
    weight, potential = [50, 50, 1, 1, 0.1, 0.1, 0.1], [0, 0, 0, 0, 2, 4, 3]
    graph = WeightedGraph(7, edges, [500, 1, 500, 0.1, 0.1, 0.1], weight, potential)
    outliers = [
        np.flatnonzero(solve(graph, 2, allowed).labels < 0).tolist() for allowed in range(5)
    ]
    assert outliers == [[], [5], [5, 6], [4, 5, 6], [4, 5, 6]]


def test_progress_can_stop_the_search():
    def stop(share, task):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve(STAR, 2, progress=stop)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: solve(STAR, 0), "n_clusters is 0"),
        (lambda: solve(STAR, 2.5), "n_clusters is 2.5"),
        (lambda: solve(STAR, True), "n_clusters is True"),
        (lambda: solve(STAR, 2, -1), "max_outliers is -1"),
        (lambda: solve(STAR, 2, 0, math.nan), "max_expansion is nan"),
        (lambda: is_feasible(STAR, 9, 0, -1), "max_expansion is -1"),
        (lambda: solve(STAR, 2, force_outliers=[5]), "holds 5.* 0 to 4"),
        (lambda: solve(STAR, 2, force_inliers=3), "force_inliers is 3"),
        (lambda: solve(STAR, 2, force_outliers=[1], force_inliers=[1]), "Vertex 1 is in both"),
        (lambda: solve(nx.path_graph(3), 2), "from_networkx"),
        (lambda: solve(TRIANGLE, 2), "closes a cycle"),
        (lambda: solve(WeightedGraph(2, [(0, 1)], 1e300, 1e-300), 2), "Rescale"),
        (lambda: WeightedGraph(0, [], []), "n_vertices is 0"),
        (lambda: WeightedGraph(2, [(0, 2)], [1]), "vertex 2"),
        (lambda: WeightedGraph(2, [(0, 0)], [1]), "to itself"),
        (lambda: WeightedGraph(2, [(0, 1), (1, 0)], [1, 1]), "twice"),
        (lambda: WeightedGraph(2, [(0, 0.5)], [1]), "whole vertex numbers"),
        (lambda: WeightedGraph(2, [(0, 1)], [0]), "similarity of edge 0 is 0"),
        (lambda: WeightedGraph(2, [(0, 1)], [1, 2]), "shape"),
        (lambda: WeightedGraph(2, [(0, 1)], [1], [1, math.inf]), "weight of vertex 1 is inf"),
        (lambda: WeightedGraph(2, [(0, 1)], [1], None, [0, -1]), "potential of vertex 1 is -1"),
        (lambda: WeightedGraph.from_networkx(nx.DiGraph([(0, 1)])), "DiGraph"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_graph_is_a_frozen_copy_even_after_pickling():
    similarity = np.ones(1)
    graph = WeightedGraph(2, [(0, 1)], similarity)
    similarity[0] = 5
    for each in (graph, pickle.loads(pickle.dumps(graph))):
        assert solve(each, 2).max_expansion == 1
        with pytest.raises(ValueError, match="read-only"):
            each.similarity[0] = 5


def test_networkx_round_trip():
    original = nx.Graph()
    original.add_node("a", weight=2, potential=0.5)
    original.add_edge("a", "b", weight=3)
    original.add_edge("b", "c", weight=9, similarity=4)
    back = WeightedGraph.from_networkx(original).to_networkx()
    assert list(back.edges(data="similarity")) == [("a", "b", 3), ("b", "c", 4)]
    assert back.nodes["a"] == {"weight": 2, "potential": 0.5}
    assert back.nodes["c"] == {"weight": 1, "potential": 0}
