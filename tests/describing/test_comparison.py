from itertools import permutations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

from cmsc_app.pages.compare.pictures import matched_colours
from cmsc_app.pages.compare.scoreboard import verdict
from cmsc_core import read_dataset
from cmsc_core._describing import comparison
from cmsc_core._describing import peers as comparison_peers
from cmsc_core._describing.comparison import ARI, NMI, PRECISION, RECALL
from cmsc_core._describing.peers import PEERS, Skipped

TRUTH = np.arange(3).repeat(20)
POINTS = (
    np.random.default_rng(0).normal(size=(60, 2)) + np.array([[30, 0], [0, 30], [-30, 0]])[TRUTH]
)


def known(values, outlier_label=None):
    return comparison.known_labels(comparison.as_text(pd.Series(values)), outlier_label)


def points(values=POINTS, **options):
    return read_dataset(pd.DataFrame(values, columns=["x", "y"]), **options)


def test_partners_make_as_many_points_agree_as_any_pairing():
    rng = np.random.default_rng(1)
    for _ in range(100):
        labels, reference = (rng.integers(-1, rng.integers(1, 6), 15) for _ in range(2))
        best = max(
            np.count_nonzero(np.array([*pairing, -1])[labels] == reference)
            for pairing in permutations(range(5))
        )
        assert np.count_nonzero(~comparison.disagreements(labels, reference)) == best


def test_a_result_without_clusters_disagrees_wherever_the_other_has_one():
    nothing, reference = np.full(3, -1), np.array([0, -1, 1])
    assert comparison.disagreements(nothing, reference).tolist() == [True, False, True]
    assert comparison.disagreements(reference, nothing).tolist() == [True, False, True]
    assert comparison.renumbered(nothing, reference).tolist() == [-1, -1, -1]
    assert not len(matched_colours(nothing, reference, np.arange(2)))


def test_partners_share_a_number_and_a_colour():
    reference, labels = np.array([0, 0, 0, 1, 1, -1]), np.array([2, 2, 0, 1, 1, -1])
    assert comparison.renumbered(labels, reference).tolist() == [0, 0, 2, 1, 1, -1]
    assert matched_colours(labels, reference, np.array([4, 0])).tolist() == [1, 0, 4]


def test_renumbering_leaves_no_gaps():
    labels, reference = np.array([0, 0, 0, 1]), np.array([0, 3, 3, 1])
    assert comparison.renumbered(labels, reference).tolist() == [0, 0, 0, 1]


def test_scores_by_hand():
    truth = known(["a", "a", "b", "b", "noise", "noise", "noise", None], "noise")
    perfect = comparison.scores(np.array([1, 1, 0, 0, -1, -1, -1, -1]), truth)
    assert perfect == pytest.approx({ARI: 1, NMI: 1, PRECISION: 1, RECALL: 1})
    partial = comparison.scores(np.array([1, -1, 0, 0, -1, 0, 0, -1]), truth)
    assert (partial[PRECISION], partial[RECALL]) == (1 / 2, 1 / 3)
    assert np.isnan(comparison.scores(np.zeros(8, int), truth)[PRECISION])
    assert list(comparison.scores(np.array([0, -1]), known(["a", "b"]))) == [ARI, NMI]


def test_the_confusion_matrix_has_partners_on_its_diagonal_and_outliers_last():
    truth = known([10, 10, 2, 2, 2, -1, np.nan], "-1")
    counts = comparison.confusion(np.array([0, -1, 2, 2, 1, -1, 0]), truth)
    assert truth.names == ["2", "10"]
    assert (list(counts.index), list(counts.columns)) == ([0, 1, -1], [2, 0, 1, -1])
    assert counts.to_numpy().tolist() == [[2, 0, 1, 0], [0, 1, 0, 1], [0, 0, 0, 1]]


@pytest.mark.parametrize(
    ("name", "values", "expected"),
    [
        ("label", ["ring", "Noise"], "Noise"),
        ("class", [0, 1, -1], "-1"),
        ("is_outlier", [0, 1], "1"),
        ("isAnomaly", [False, True], "True"),
        ("class", [0, 1], None),
    ],
)
def test_the_label_of_outliers_is_guessed(name, values, expected):
    labels = comparison.as_text(pd.Series(values, name=name))
    assert comparison.likely_outlier_label(labels) == expected


def test_the_verdict_names_a_peer_that_wins():
    ours = {ARI: 0.5, NMI: 0.7, PRECISION: np.nan}
    is_beaten, text = verdict({"CMSC": ours, "k-means": ours | {ARI: 0.9}}, "CMSC")
    assert (is_beaten, text) == (True, "**k-means beats CMSC on ARI**: 0.900 against 0.500.")
    is_beaten, text = verdict({"CMSC": ours, "HDBSCAN": ours | {ARI: 0.4, NMI: 0.8}}, "CMSC")
    assert not is_beaten
    assert "HDBSCAN beats CMSC on NMI" in text
    text = verdict({"CMSC": ours, "HDBSCAN": ours | {ARI: 0.6, NMI: 0.8}}, "CMSC")[1]
    assert text.endswith("It also wins on NMI: 0.800 against 0.700.")
    assert "tie" in verdict({"CMSC": ours, "Spectral": ours}, "CMSC")[1]


def cliques():
    graph = nx.disjoint_union_all([nx.complete_graph(20)] * 3)
    graph.add_edge(0, 20, weight=0.01)
    return read_dataset(graph)


def matrix(values, kind):
    return read_dataset(pd.DataFrame(values).add_prefix("v"), kind=kind)


@pytest.mark.parametrize(
    "dataset",
    [
        points,
        lambda: points(POINTS * 1e200),
        lambda: points(metric="manhattan"),
        lambda: points(metric="cosine"),
        lambda: matrix(cdist(POINTS, POINTS), "distances"),
        lambda: matrix(np.exp(-cdist(POINTS, POINTS) / 10), "similarities"),
        lambda: matrix(20 - cdist(POINTS, POINTS), "similarities"),
        cliques,
    ],
)
def test_every_peer_that_applies_finds_three_plain_groups(dataset):
    data = dataset()
    for name, peer in PEERS.items():
        run = peer.run(data, 3 if peer.takes == "count" else 10)
        if name in ("k-means", "Ward") and data.kind != "points":
            assert run == Skipped("It needs coordinates, and this data has none.")
        elif name == "Louvain":  # It picks its own number, and may divide a group.
            assert len(set(zip(run.labels, TRUTH, strict=True))) == len(set(run.labels)) <= 5
        else:
            assert not comparison.disagreements(run.labels, TRUTH).any(), name


def test_slow_peers_are_skipped_with_their_limit():
    large = points(np.random.default_rng(2).normal(size=(60_000, 2)))
    for name in ["HDBSCAN", "Ward", "Single linkage", "Spectral", "Louvain"]:
        assert "too slow" in PEERS[name].run(large, 3).reason
    assert "not 60,000" in PEERS["k-means"].run(large, 1_000).reason
    assert "too few points" in PEERS["Spectral"].run(points(), 60).reason


def test_a_slow_first_call_is_not_the_time_reported(monkeypatch):
    clock = iter([0, 1.5, 10, 10.25])
    monkeypatch.setattr(comparison_peers, "perf_counter", lambda: next(clock))
    assert comparison_peers.timed(lambda: "labels") == ("labels", 0.25)
