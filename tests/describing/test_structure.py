import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import cdist
from sklearn.datasets import make_circles

from cmsc_core import read_dataset
from cmsc_core._describing import Evidence, judge_structure, silhouette, stability
from cmsc_core._explaining import Question, answer_question
from cmsc_core._weighting import Weighting, weigh


def normal(n, d):
    return np.random.default_rng(0).normal(size=(n, d))


def blobs(d, gap=9):
    return normal(300, d) + gap * np.eye(3, d).repeat(100, axis=0)


def opened(data, **options):
    dataset = read_dataset(
        data, **({"kind": "points"} if isinstance(data, np.ndarray) else {}) | options
    )
    return dataset, weigh(dataset, Weighting())


def labels_for(tree, k):
    return answer_question(tree, Question(k, 0)).best.labels


def verdict(data, k, **options):
    dataset, tree = opened(data, **options)
    return judge_structure(dataset, tree, labels_for(tree, k)).word


WITHOUT_GROUPS = {
    "Gaussian": lambda: normal(500, 2),
    "wide": lambda: normal(300, 30),
    "uniform": lambda: np.random.default_rng(0).random((500, 3)),
    "skewed": lambda: np.exp(normal(500, 5)),
    "rounded": lambda: normal(800, 2).round(),
    "one column rounded": lambda: np.column_stack(
        [normal(600, 2).round()[:, 0], normal(600, 2)[:, 1] / 4]
    ),
    "repeated rows": lambda: normal(80, 3).repeat(12, axis=0),
    "random graph": lambda: nx.gnm_random_graph(200, 900, seed=0),
    "random tree": lambda: nx.random_labeled_tree(200, seed=0),
}


@pytest.mark.parametrize("kind", WITHOUT_GROUPS)
def test_data_without_groups_is_never_clear_and_seldom_weak(kind):
    dataset, tree = opened(WITHOUT_GROUPS[kind]())
    words = [judge_structure(dataset, tree, labels_for(tree, k)).word for k in (1, 2, 3, 6)]
    assert "clear" not in words
    assert words.count("none") >= 3


def test_plain_groups_are_clear_in_every_kind_of_data():
    assert verdict(blobs(2), 3) == verdict(blobs(40), 3) == verdict(blobs(2).round(), 3) == "clear"
    assert verdict(cdist(blobs(3), blobs(3)), 3, kind="distances") == "clear"
    assert verdict(make_circles(400, noise=0.04, factor=0.4, random_state=0)[0], 2) == "clear"
    assert (
        verdict(nx.Graph(nx.planted_partition_graph(4, 30, 0.4, 0.005, seed=0).edges), 4) == "clear"
    )


def test_a_few_heavy_links_do_not_hide_a_networks_communities():
    assert verdict(nx.les_miserables_graph(), 5) == "weak"
    chance = nx.gnm_random_graph(77, 254, seed=0)
    weights = nx.get_edge_attributes(nx.les_miserables_graph(), "weight").values()
    nx.set_edge_attributes(chance, dict(zip(chance.edges, weights, strict=True)), "weight")
    assert verdict(chance, 5) == "none"


def test_thin_spirals_are_clear_although_neighbours_reach_across():
    turn = np.sqrt(np.linspace(4, 80, 110))
    arms = [turn * np.exp(1j * (turn + 2 * np.pi * arm / 3)) for arm in range(3)]
    dataset, tree = opened(np.concatenate(arms).view(float).reshape(-1, 2))
    assert judge_structure(dataset, tree, np.arange(3).repeat(110)).word == "clear"


def test_too_few_clusters_stay_clear_and_too_many_are_weak():
    assert [verdict(blobs(3), k) for k in (2, 6)] == ["clear", "weak"]


def test_setting_a_strip_aside_makes_no_gap():
    points = np.random.default_rng(0).random((1500, 2))
    dataset, tree = opened(points)
    labels = np.select([points[:, 0] < 0.4, points[:, 0] > 0.6], [0, 1], -1)
    assert judge_structure(dataset, tree, labels).word == "none"


def test_resampling_keeps_real_clusters_and_moves_points_at_a_border():
    dataset, tree = opened(np.vstack([normal(200, 2), normal(100, 2) + 30]))
    labels = labels_for(tree, 3)
    found = stability(dataset, Weighting(), Question(3, 0), labels)
    far = labels[-1]
    assert found.recovery[far] > 0.9 > np.delete(found.recovery, far).min()
    assert np.count_nonzero(found.wavering < 200) > 5 * np.count_nonzero(found.wavering >= 200)


def test_modularity_and_silhouette_agree_with_their_definitions():
    graph = nx.karate_club_graph()
    dataset, tree = opened(graph)
    labels = labels_for(tree, 3)
    groups = [set(dataset.ids[labels == cluster].astype(int)) for cluster in range(3)]
    expected = nx.community.modularity(graph, groups)
    assert Evidence(dataset, tree).modularity(labels) == pytest.approx(expected)
    line = read_dataset(np.array([[0.5], [1.5], [10.5], [11.5], [99.5]]))
    expected = 1 - (1 / 10.5 + 1 / 9.5) / 2
    assert silhouette(line, np.array([0, 0, 1, 1, -1])) == pytest.approx(expected)
