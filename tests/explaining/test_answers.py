import math
import random
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from cmsc_core import WeightedGraph, read_dataset
from cmsc_core._explaining.answer import Question, answer_question
from cmsc_core._explaining.checker import faults, measure
from cmsc_core._explaining.nearest_settings import remedies
from cmsc_core._explaining.outliers import explain_outliers, taking_in
from cmsc_core._explaining.summary import number, splitting_note, told_apart, why_not, why_unused
from cmsc_core._explaining.tables import boundary_table, cluster_table, feature_table, most_unusual
from cmsc_core._weighting.build import weigh
from cmsc_core._weighting.networks import weigh_network
from cmsc_core._weighting.tree import Weighting
from tests.solving.exhaustive import SHAPES, expansion, random_graph, random_marks, tightest

STAR = WeightedGraph(5, [(0, 1), (0, 2), (0, 3), (0, 4)], 1.0)
PATH = WeightedGraph(4, [(0, 1), (1, 2), (2, 3)], [4, 1, 4])


def tree_of(graph):
    return weigh_network(graph, Weighting())


def test_every_no_has_a_reason_and_the_nearest_settings_that_work():
    n_noes = 0
    for seed in range(400):
        rng = random.Random(seed)
        graph = random_graph(rng, SHAPES[seed % 5], rng.randint(4, 8), potentials=True)
        marks = {name: tuple(each) for name, each in random_marks(rng, graph.n_vertices).items()}
        goal = rng.choice(["expansion", "clusters", "outliers", "nothing"])
        question = Question(rng.randint(1, 9), rng.randint(0, 2), rng.random() * 3, goal, **marks)
        tree = tree_of(graph)
        answer = answer_question(tree, question)
        asked = answer.question
        if answer.feasible:
            assert faults(graph, asked, answer.best.labels, answer.best.expansions) == []
            continue
        n_noes += 1
        assert why_not(tree, answer).endswith(".")
        found = remedies(tree, answer)
        assert all(answer_question(tree, replace(asked, **r.changes)).feasible for r in found)
        assert found
        truth = tightest(graph, **marks)
        distances = [
            abs(k - asked.n_clusters)
            for k in range(1, 9)
            if truth(k, asked.max_outliers) <= min(asked.limit, 1e9)
        ]
        if distances:
            assert abs(found[0].changes["n_clusters"] - asked.n_clusters) == min(distances)
    assert n_noes > 100


def test_each_goal_fills_in_its_own_slider():
    tree = tree_of(STAR)
    assert answer_question(tree, Question(4, 0)).question.max_expansion == 1.5
    assert answer_question(tree, Question(1, 0, 1.0, "clusters")).question.n_clusters == 3
    assert answer_question(tree, Question(4, 3, 1.0, "outliers")).question.max_outliers == 1
    assert not answer_question(tree, Question(4, 0, 1.0, "nothing")).feasible


def test_a_no_leaves_the_slider_that_was_solved_for_where_it_was():
    tree = tree_of(WeightedGraph(3, [(0, 1), (1, 2)], 1.0, potential=1.0))
    for goal in ("clusters", "outliers"):
        question = Question(2, 1, 0.1, goal)
        answer = answer_question(tree, question)
        assert (answer.feasible, answer.question) == (False, question)


@pytest.mark.parametrize(
    ("question", "reason"),
    [
        (Question(4, 0, 1.0, "nothing"), "φ = 1.5, above ξ = 1"),
        (Question(6, 0), "more than the number of distinct points, which is 5"),
        (Question(2, 0, force_outliers=(1,)), "force out 1 point, but λ allows only 0"),
        (Question(2, 1, force_outliers=(0,)), "4 separate pieces.*takes λ = 3"),
        (Question(1, 4, force_outliers=(0,), force_inliers=(1, 2)), "must stay in"),
    ],
)
def test_a_no_names_the_limit_in_the_way(question, reason):
    tree = tree_of(STAR)
    assert re.search(reason, why_not(tree, answer_question(tree, question)))


def test_notes_on_splitting_and_on_unused_outliers():
    tree = tree_of(STAR)
    assert "4 pieces" in splitting_note(answer_question(tree, Question(4, 1, force_outliers=(0,))))
    assert splitting_note(answer_question(tree, Question(2, 1, force_outliers=(1,)))) == ""
    assert "plain model" in why_unused(tree, answer_question(tree, Question(2, 3)))
    assert why_unused(tree, answer_question(tree, Question(4, 1))) == ""


def test_the_graph_itself_is_solved_once_forced_outliers_break_its_cycles():
    edges = [(0, 1), (1, 2), (2, 3), (4, 0), (4, 2), (4, 3)]
    whole = WeightedGraph(5, edges, [4, 1, 4, 9, 2, 2])
    tree = tree_of(whole)
    assert answer_question(tree, Question(2, 1)).graph is tree.graph
    answer = answer_question(tree, Question(2, 1, force_outliers=(4,)))
    assert answer.best.max_expansion == pytest.approx(tightest(whole, [4])(2, 1))
    assert "φ in whole graph" in cluster_table(tree.graph, answer.best.labels, whole)


def test_identical_rows_are_never_parted():
    rows = np.repeat([[0.0, 0.0], [5.5, 1.5], [9.0, 7.0]], 4, axis=0)
    tree = weigh(read_dataset(rows, kind="points"), Weighting())
    assert answer_question(tree, Question(1, 0, math.inf, "clusters")).question.n_clusters == 3
    assert not answer_question(tree, Question(4, 0)).feasible


@pytest.mark.parametrize(
    ("labels", "claimed", "question", "fault"),
    [
        ([0, 0, 0, 0], [0], Question(2, 0), "exactly 2"),
        ([0, 1, 1, 0], [4, 4], Question(2, 0), "not connected"),
        ([0, 0, 1, -1], [0.5, 5], Question(2, 0), "more outliers"),
        ([0, 0, 1, 1], [0.5, 0.4], Question(2, 0), "not as reported"),
        ([0, 0, 1, 1], [0.5, 0.5], Question(2, 0, 0.49, "nothing"), "above ξ"),
        ([0, 0, 1, 1], [0.5, 0.5], Question(2, 1, force_outliers=(3,)), "forced outlier"),
        ([0, 0, 1, -1], [0.5, 5], Question(2, 1, force_inliers=(3,)), "must stay in"),
    ],
)
def test_the_checker_catches_each_kind_of_fault(labels, claimed, question, fault):
    (found,) = faults(PATH, question, np.array(labels), np.array(claimed))
    assert fault in found


def test_outliers_get_reasons_and_the_cost_of_taking_them_in():
    edges = [(0, 1), (1, 2), (2, 3), (3, 4), (0, 5)]
    graph = WeightedGraph(7, edges, [3, 2, 1, 1, 1], potential=[0, 0, 0, 4, 6, 0, 0])
    labels = np.array([0, -1, 1, -1, -1, -1, -1])
    outliers = explain_outliers(graph, labels, forced=(5,))
    assert outliers.reasons.tolist() == ["junction", "isolated", "isolated", "forced", "stranded"]
    assert outliers.nearest.tolist() == [0, 1, 1, 0, -1]
    effect = taking_in(graph, labels, outliers, 4)
    assert (effect.cluster, effect.n_others, effect.before) == (1, 1, expansion(graph, {2}))
    assert effect.after == expansion(graph, {2, 3, 4})
    assert taking_in(graph, labels, outliers, 6) is None


def test_a_clusters_tables_add_up_and_name_the_telling_feature():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame({"same": rng.normal(size=80), "apart": rng.normal(size=80)})
    frame.loc[50:, "apart"] += 12
    dataset = read_dataset(frame, scaling="none")
    tree = weigh(dataset, Weighting(contamination=0))
    labels = answer_question(tree, Question(2, 0)).best.labels
    edges = boundary_table(dataset, tree.graph, labels, 1)
    assert edges["similarity c"].sum() == pytest.approx(measure(tree.graph, labels).boundary[1])
    assert edges["which is"].tolist() == ["cluster 0"]
    first = feature_table(dataset, labels, 1).iloc[0]
    assert (first["feature"], first["mean here"]) == ("apart", frame["apart"][50:].mean())
    name, distance = most_unusual(dataset, labels, 1, vertex=0)
    assert name == "apart" and distance < -8
    central = frame[50:].sub([0, 12]).abs().sum(axis=1).idxmin()
    assert most_unusual(dataset, labels, 1, central) is None


def test_numbers_are_short_but_never_look_equal_when_they_differ():
    shown = [number(x) for x in (0.0, 0.012345, 12345.6, 999.7, 3e-7, math.inf)]
    assert shown == ["0", "0.0123", "12,300", "1,000", "3e-7", "∞"]
    assert told_apart(1.00001, 1.0) == ("1.00001", "1")
