"""The rule "auto" on tables, embeddings and networks."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn.datasets import make_moons
from sklearn.metrics import adjusted_rand_score, pairwise_distances

from cmsc_core import CMSC, InputError, build_graph, read_dataset, solve, suggest_clusters
from cmsc_core._weighting.build import weigh
from cmsc_core._weighting.tree import Weighting
from tests.weighting.shapes import blobs, network, noisy_blobs, similarity_of_edges

NUMBERS = ("edges", "similarity", "weight", "potential")


def first_screen(graph):
    allowed = int(np.count_nonzero(graph.potential))
    return solve(graph, suggest_clusters(graph, allowed)[0].n_clusters, allowed).labels


def is_same(graph, other):
    return all(np.array_equal(getattr(graph, name), getattr(other, name)) for name in NUMBERS)


def touching(n_clusters=5, size=120, n_columns=20, gap=4.0):
    return blobs([size] * n_clusters, gap * np.eye(n_clusters, n_columns))


def planted(seed=0):
    G = nx.empty_graph(200)
    G.add_edges_from(nx.planted_partition_graph(4, 50, 0.2, 0.015, seed=seed).edges)
    return G, np.arange(200) // 50


def test_clusters_that_touch_in_many_dimensions_are_found_unasked():
    points, truth = touching()
    assert adjusted_rand_score(truth, first_screen(CMSC().fit(points).graph_)) > 0.9


def test_curved_shapes_survive_columns_of_noise():
    moons, truth = make_moons(600, noise=0.04, random_state=0)
    points = np.hstack([moons, np.random.default_rng(0).normal(0, 0.04, (600, 6))])
    assert adjusted_rand_score(truth, CMSC(2, contamination=0).fit_predict(points)) == 1


def test_a_small_far_cluster_is_cut_before_a_large_one_is_halved():
    points, truth = blobs([1500, 40], [[0] * 10, [4] * 10])
    assert np.array_equal(CMSC(2, contamination=0).fit_predict(points), truth)


def test_noise_is_set_aside_without_moving_the_cuts():
    points, truth = touching(gap=10)
    noise = np.random.default_rng(0).uniform(-15, 20, (30, 20))
    model = CMSC(5).fit(np.vstack([points, noise]))
    assert (model.labels_[600:] == -1).all()
    assert adjusted_rand_score(truth, model.labels_[:600]) > 0.98
    assert adjusted_rand_score(truth, solve(model.graph_, 5, 0).labels[:600]) == 1


def test_a_share_of_outliers_goes_by_the_score():
    model = CMSC(5, contamination=0.05).fit(touching()[0])
    is_out, scores = model.labels_ == -1, model.outlier_scores_
    assert is_out.sum() == 30 and scores[is_out].min() >= scores[~is_out].max()


def test_the_tree_depends_on_neither_order_nor_units_nor_the_question():
    points, order = touching(gap=3)[0], np.random.default_rng(1).permutation(600)
    model = CMSC(7).fit(points)
    assert np.array_equal(CMSC(7).fit_predict(points[order] * 2.54), model.labels_[order])
    assert is_same(CMSC(2, 5).fit(points).graph_, model.graph_)


def test_a_matrix_and_sparse_features_give_the_clusters_of_their_points():
    points, truth = touching(gap=6)
    for data, metric in (
        (pairwise_distances(points), "precomputed"),
        (sparse.csr_array(points), "l2"),
    ):
        assert adjusted_rand_score(truth, CMSC(5, metric=metric).fit_predict(data)) > 0.97


@pytest.mark.parametrize("n_columns", [2, 3, 12])
def test_flat_data_has_one_tree_under_both_rules(n_columns):
    points = noisy_blobs()[0] @ np.eye(2, n_columns)
    assert is_same(CMSC().fit(points).graph_, CMSC(rule="classic").fit(points).graph_)


@pytest.mark.parametrize("plain", [{"similarity": "inverse"}, {"spanning": "distance"}])
def test_a_plain_choice_means_the_classic_rule(plain):
    auto, classic = (CMSC(rule=rule, **plain).fit(touching()[0]) for rule in ("auto", "classic"))
    assert is_same(auto.graph_, classic.graph_)
    assert np.array_equal(auto.outlier_scores_, classic.outlier_scores_)


@pytest.mark.parametrize("option", [{"rule": "new"}, {"exact_neighbours": 1}, {"oddest_first": ""}])
def test_a_bad_option_is_named(option):
    with pytest.raises(InputError, match=next(iter(option))):
        CMSC(**option).fit(touching()[0])


def test_a_rounded_column_does_not_slice_the_data():
    generator, truth = np.random.default_rng(0), np.arange(3000) % 2
    size = generator.normal(size=3000) + 5 * truth
    measures = size[:, None] / 2.7 + generator.normal(0, 0.05, (3000, 4))
    model = CMSC().fit(np.column_stack([measures, generator.normal(size=3000).round()]))
    assert adjusted_rand_score(truth, first_screen(model.graph_)) > 0.85
    assert "rounded" in model.notes_[0]


def test_a_much_repeated_row_does_not_become_a_cluster():
    points, truth = touching(3, 200, gap=5)
    labels = CMSC(3).fit_predict(np.vstack([points, points[[0] * 400]]))
    assert adjusted_rand_score(truth, labels[:600]) > 0.9


def test_skewed_columns_get_a_logarithm_except_under_the_classic_rule():
    logs, truth = blobs([200] * 3, [[0, 0, 3, 3], [3, 3, 0, 3], [5, 0, 0, 0]], 0.6)
    table = pd.DataFrame(np.exp(logs), columns=["food", "rent", "travel", "books"])
    data = read_dataset(table)
    assert any("logarithmic" in note for note in data.notes)
    assert adjusted_rand_score(truth, first_screen(build_graph(data))) > 0.9
    as_before = build_graph(read_dataset(table, scaling="none"), rule="classic")
    assert is_same(build_graph(data, rule="classic"), as_before)


def test_many_columns_of_one_unit_are_not_scaled():
    pixels = np.random.default_rng(0).random((300, 80)) ** np.geomspace(1, 400, 80)
    assert np.array_equal(read_dataset(pixels, kind="points").features, pixels)


def test_suggestions_go_past_fifty():
    centres = np.random.default_rng(0).normal(0, 3, (77, 24))
    graph = CMSC().fit(blobs([25] * 77, centres)[0]).graph_
    assert suggest_clusters(graph, np.count_nonzero(graph.potential))[0].n_clusters == 77


@pytest.mark.parametrize("n_columns", [2, 16])
def test_nested_clusters_give_three_levels(n_columns):
    generator, centres = np.random.default_rng(0), np.zeros((1, n_columns))
    for gap in (300, 60, 12):
        steps = generator.normal(size=centres.shape)
        steps *= gap / 2 / np.linalg.norm(steps, axis=1, keepdims=True)
        centres = np.vstack([centres + steps, centres - steps])
    graph = CMSC(contamination=0).fit(blobs([80] * 8, centres)[0]).graph_
    levels = {each.level: each.n_clusters for each in suggest_clusters(graph)}
    assert levels == {"coarse": 2, "middle": 4, "fine": 8}


def test_a_network_opens_on_its_communities_with_its_strays_aside():
    G, truth = planted()
    for first in range(200, 350, 3):
        (nx.add_cycle if first % 2 else nx.add_path)(G, range(first, first + 3))
    nx.add_path(G, [0, *range(350, 355)])
    G.add_nodes_from([355, 356])
    tree = weigh(read_dataset(G), Weighting())
    labels = first_screen(tree.graph)
    assert (labels[200:] == -1).all() and labels.max() == 3
    assert adjusted_rand_score(truth, labels[:200]) > 0.95
    assert tree.outlier_scores[200:].min() > np.quantile(tree.outlier_scores[:200], 0.99)
    assert np.median(tree.outlier_scores[:200]) == pytest.approx(1, abs=0.05)
    assert all(G.has_edge(*edge) for edge in tree.graph.edges.tolist())


def test_a_whisker_is_no_cluster_even_where_it_must_stay():
    G, truth = planted(1)
    nx.add_path(G, [0, *range(200, 206)])
    for contamination in ("auto", 0):
        labels = solve(build_graph(read_dataset(G), contamination), 4).labels
        assert adjusted_rand_score(truth, labels[:200]) > 0.95


def test_a_network_weighs_nodes_by_degree_unless_it_has_numbers_of_its_own():
    G = planted()[0]
    edges, own = np.array(G.edges), np.linspace(1, 2, 200)
    plain = build_graph(network(200, edges, np.ones(len(edges))), 0)
    assert plain.weight.tolist() == [degree for _, degree in G.degree]
    given = build_graph(network(200, edges, np.ones(len(edges)), weight=own, potential=own - 1))
    assert np.array_equal(given.weight, own) and np.array_equal(given.potential, own - 1)


def test_the_main_cut_of_a_network_has_its_true_weight():
    G = nx.barbell_graph(8, 0)
    G.add_edges_from([(0, 15), (1, 14)])
    graph = build_graph(read_dataset(G))
    assert min(similarity_of_edges(graph).values()) == pytest.approx(3)
    assert solve(graph, 2).max_expansion == pytest.approx(nx.conductance(G, range(8)))


@pytest.mark.parametrize("seed", range(30))
def test_any_small_graph_gets_a_spanning_forest_of_its_own_edges(seed):
    generator = np.random.default_rng(seed)
    G = nx.gnp_random_graph(n := int(generator.integers(3, 25)), generator.uniform(0.1, 1), seed)
    values = 10.0 ** generator.uniform(-30 * (seed % 2), 0, len(G.edges))
    graph = build_graph(network(n, list(G.edges), values), ["auto", 0.3, 0][seed % 3])
    forest = graph.to_networkx()
    assert nx.is_forest(forest) and all(G.has_edge(*edge) for edge in forest.edges)
    assert solve(graph, nx.number_connected_components(G)).feasible
