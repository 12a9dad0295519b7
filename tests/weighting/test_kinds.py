"""Tables, matrices and graphs each become the weighted tree that the docs state."""

import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from scipy.sparse.csgraph import minimum_spanning_tree
from sklearn.metrics import adjusted_rand_score, pairwise_distances
from sklearn.metrics.pairwise import cosine_similarity, rbf_kernel

from cmsc_core import CMSC, InputError, build_graph, solve
from cmsc_core._weighting.build import weigh
from cmsc_core._weighting.groups import part_medians
from cmsc_core._weighting.tree import Weighting
from tests.weighting.shapes import blobs, dataset, network, noisy_blobs, similarity_of_edges

LINE = np.array([[0.0], [2.0], [6.0], [16.0]])


def test_a_table_gives_the_estimators_answer():
    points = noisy_blobs()[0]
    graph = build_graph(dataset("points", len(points), features=points))
    labels = solve(graph, 3, np.count_nonzero(graph.potential)).labels
    assert np.array_equal(labels, CMSC(3).fit_predict(points))


@pytest.mark.parametrize(
    ("similarity", "expected"),
    [("inverse", [1 / 2, 1 / 4, 1 / 10]), ("exponential", np.exp(-np.array([2, 4, 10]) * 3 / 16))],
)
@pytest.mark.parametrize(
    "data",
    [
        dataset("points", 4, features=LINE),
        dataset("distances", 4, matrix=pairwise_distances(LINE)),
        network(4, [(0, 1), (1, 2), (2, 3)], [2, 4, 10], edge_meaning="distance"),
    ],
    ids=lambda data: data.kind,
)
def test_the_plain_rules_are_as_stated(data, similarity, expected):
    graph = build_graph(data, 0, similarity=similarity, spanning="distance")
    wanted = dict(zip([(0, 1), (1, 2), (2, 3)], expected, strict=True))
    assert similarity_of_edges(graph) == pytest.approx(wanted)


@pytest.mark.parametrize("n_columns", [2, 30])
@pytest.mark.parametrize("spanning", ["distance", "reachability"])
def test_the_tree_is_the_minimum_under_the_stated_costs(spanning, n_columns):
    points = blobs([150, 150], [[0] * n_columns, [3] * n_columns])[0]
    costs = pairwise_distances(points)
    if spanning == "reachability":
        spacing = np.sort(costs)[:, 1:16].mean(axis=1)
        lists = (costs <= np.sort(costs)[:, 15:16]).astype(int)
        costs = np.maximum(costs, np.maximum.outer(spacing, spacing))
        if n_columns == 30:
            costs /= np.sqrt(1 + (lists | lists.T) * (lists @ lists.T) / 2)
    data = dataset("points", 300, features=points)
    edges = build_graph(data, 0, spanning=spanning, rule="classic").edges
    assert costs[*edges.T].sum() == pytest.approx(minimum_spanning_tree(costs).sum(), rel=1e-7)


def test_a_tables_own_weights_and_potentials_are_kept():
    weight, potential = np.array([1.0, 2, 3, 4]), np.array([0, 0.5, 0, 9])
    data = dataset("points", 4, features=LINE, weight=weight, potential=potential)
    tree = weigh(data, Weighting(contamination=0.5))
    assert np.array_equal(tree.graph.weight, weight)
    assert np.array_equal(tree.graph.potential, potential)
    assert tree.n_isolated == 2
    assert "own potentials" in tree.notes[0]


def test_identical_rows_are_listed_and_limit_the_clusters():
    tree = weigh(dataset("points", 5, features=LINE[[1, 0, 1, 2, 0]]), Weighting())
    assert (tree.first_twin.tolist(), tree.n_distinct) == ([0, 1, 0, 3, 1], 3)
    with pytest.raises(InputError, match="only 3 distinct rows"):
        tree.check_clusters(4)


def test_progress_never_goes_back():
    points, shares = noisy_blobs()[0], []
    data = dataset("points", len(points), features=points)
    weigh(data, Weighting(), lambda share, task: shares.append(share))
    assert shares and shares == sorted(shares) and shares[0] >= 0 and shares[-1] <= 1


@pytest.mark.parametrize("kernel", [lambda points: rbf_kernel(points, gamma=2), cosine_similarity])
def test_a_full_similarity_matrix_is_clustered_as_points(kernel):
    points, truth = blobs([60, 50, 40], [[6, 0, 0], [0, 6, 0], [-4, 0, 4]], 0.7)
    tree = weigh(dataset("similarities", 150, matrix=kernel(points)), Weighting())
    assert tree.whole_graph is None
    assert np.array_equal(solve(tree.graph, 3).labels, truth)


def test_an_adjacency_matrix_is_a_graph():
    matrix = np.array([[1, 0.5, 0], [0.5, 1, 0.25], [0, 0.25, 1]])
    graph = build_graph(dataset("similarities", 3, matrix=matrix))
    assert similarity_of_edges(graph) == {(0, 1): 0.5, (1, 2): 0.25}


def test_a_forest_keeps_exactly_its_own_numbers():
    weight, potential = np.arange(1.0, 7), np.array([0, 0, 0.3, 0, 0, 0])
    data = network(6, [(0, 1), (2, 1), (3, 4)], [0.1, 7, 2], weight=weight, potential=potential)
    tree = weigh(data, Weighting(contamination=0.2))
    assert similarity_of_edges(tree.graph) == {(0, 1): 0.1, (1, 2): 7, (3, 4): 2}
    assert np.array_equal(tree.graph.weight, weight)
    assert np.array_equal(tree.graph.potential, potential)
    assert tree.whole_graph is None
    assert "does not apply" in tree.notes[0]


def test_a_zero_distance_is_the_strongest_edge_and_a_zero_similarity_is_none():
    edges, values = [(0, 1), (1, 2), (2, 3)], [0, 2, 4]
    by_distance = build_graph(network(4, edges, values, edge_meaning="distance"))
    assert similarity_of_edges(by_distance) == {(0, 1): 5, (1, 2): 0.5, (2, 3): 0.25}
    assert similarity_of_edges(build_graph(network(4, edges, values))) == {(1, 2): 2, (2, 3): 4}


def test_a_graph_without_edges_is_its_vertices():
    assert sorted(solve(build_graph(network(3, [], [])), 3).labels) == [0, 1, 2]


def test_a_cycle_is_routed_over_its_strongest_edges():
    square = network(4, [(0, 1), (1, 2), (2, 3), (3, 0)], [5, 4, 3, 1])
    assert similarity_of_edges(build_graph(square, rule="classic")) == {
        (0, 1): 6,
        (1, 2): 5,
        (2, 3): 4,
    }
    plain = build_graph(square, similarity="inverse")
    assert similarity_of_edges(plain) == {(0, 1): 5, (1, 2): 4, (2, 3): 3}


def test_forced_outliers_that_leave_a_forest_give_the_whole_graph():
    lollipop = network(4, [(0, 1), (1, 2), (2, 0), (2, 3)], [1, 1, 1, 1])
    assert len(build_graph(lollipop, force_outliers=[0]).edges) == 4
    assert len(build_graph(lollipop, force_outliers=[3]).edges) == 3


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("rule", ["auto", "classic"])
def test_an_unweighted_graph_gives_its_communities_in_any_order(seed, rule):
    G = nx.planted_partition_graph(4, 30, 0.5, 0.01, seed=seed)
    edges, generator = np.array(G.edges), np.random.default_rng(seed)
    tree = weigh(network(120, edges, np.ones(len(edges))), Weighting(rule=rule))
    solution = solve(tree.graph, 4)
    assert adjusted_rand_score(np.arange(120) // 30, solution.labels) > 0.95
    for cluster, in_tree in enumerate(solution.expansions if rule == "classic" else []):
        members = np.flatnonzero(solution.labels == cluster)
        assert nx.cut_size(G, members) / len(members) <= in_tree * (1 + 1e-9)

    renamed = generator.permutation(120)
    shuffled = network(120, generator.permutation(renamed[edges]), np.full(len(edges), 0.37))
    again = solve(build_graph(shuffled, rule=rule), 4)
    assert np.array_equal(again.labels[renamed], solution.labels)


def test_an_array_is_pointed_to_the_estimator():
    with pytest.raises(InputError, match="CMSC"):
        build_graph(LINE)


def test_weighing_does_not_import_scikit_learn():
    script = "import sys, cmsc_core._weighting.build; sys.exit('sklearn' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_part_medians_agree_with_a_sort():
    generator = np.random.default_rng(0)
    part, values = generator.choice([2, 3, 90, 199], 200), generator.normal(size=200) * 50
    expected = [np.quantile(values[part == each], 0.5, method="lower") for each in part]
    assert part_medians(part, values) == pytest.approx(expected, abs=1e-8)
