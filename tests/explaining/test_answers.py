import math
import random
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from cmsc_core import Solution, WeightedGraph, read_dataset
from cmsc_core._explaining import (
    Answer,
    Question,
    answer_question,
    boundary_table,
    check,
    cluster_table,
    describe_outliers,
    explain_outliers,
    faults,
    how_spent,
    measure,
    number,
    remedies,
    set_up,
    splitting_note,
    taking_in,
    told_apart,
    why_not,
    why_unused,
)
from cmsc_core._weighting.build import weigh
from cmsc_core._weighting.tree import Weighting
from tests.solving.exhaustive import SHAPES, expansion, random_graph, random_marks, tightest

STAR = WeightedGraph(5, [(0, 1), (0, 2), (0, 3), (0, 4)], 1.0)
PATH = WeightedGraph(4, [(0, 1), (1, 2), (2, 3)], [4, 1, 4])


def tree_of(graph):
    return weigh(read_dataset(graph.to_networkx()), Weighting(rule="classic"))


def claimed(tree, question, labels):
    """An answer with these labels, right or wrong."""
    setup, labels = set_up(tree, question), np.array(labels)
    phi = measure(setup.shaped.spliced, labels).expansion
    return Answer(question, setup, True, Solution(True, labels, phi, phi.max()))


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
    ("labels", "phi", "question", "fault"),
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
def test_the_checker_catches_each_kind_of_fault(labels, phi, question, fault):
    (found,) = faults(PATH, question, np.array(labels), np.array(phi))
    assert fault in found


def test_outliers_get_reasons_and_the_cost_of_taking_them_in():
    edges = [(0, 1), (1, 2), (2, 3), (3, 4), (0, 5)]
    graph = WeightedGraph(7, edges, [3, 2, 1, 1, 1], potential=[0, 0, 0, 4, 6, 0, 0])
    labels = np.array([0, -1, 1, -1, -1, -1, -1])
    answer = claimed(tree_of(graph), Question(2, 5, force_outliers=(5,)), labels)
    outliers = explain_outliers(answer)
    assert outliers.reasons.tolist() == ["junction", "isolated", "isolated", "forced", "stranded"]
    assert outliers.nearest.tolist() == [0, 1, 1, 0, -1]
    effect = taking_in(answer, outliers, 4)
    assert (effect.cluster, effect.n_others, effect.before) == (1, 1, expansion(graph, {2}))
    assert effect.after == expansion(graph, {2, 3, 4})
    assert taking_in(answer, outliers, 6) is None


def test_the_checker_catches_a_spanned_cut_a_parted_group_and_the_wrong_oddest():
    tree = replace(tree_of(PATH), outlier_scores=np.array([1.0, 1, 1, 3]))
    for question, labels, fault in [
        (Question(2, 0, cuts=((0, 1),)), [0, 0, 1, 1], "spans a marked cut"),
        (Question(2, 0, together=((1, 2),)), [0, 0, 1, 1], "must be together"),
        (Question(2, 1, oddest_first=True), [-1, 0, 0, 1], "no weight"),
    ]:
        (found,) = check(tree, claimed(tree, question, labels))
        assert fault in found
    answer = answer_question(tree, Question(2, 1, oddest_first=True))
    assert check(tree, answer) == []
    (found,) = check(replace(tree, outlier_scores=np.array([3.0, 1, 1, 1])), answer)
    assert "odder one is in" in found


def test_a_clusters_boundary_adds_up():
    rng = np.random.default_rng(0)
    dataset = read_dataset(rng.normal(np.repeat([[0, 0], [0, 12]], [50, 30], axis=0)))
    tree = weigh(dataset, Weighting(contamination=0))
    labels = answer_question(tree, Question(2, 0)).best.labels
    edges = boundary_table(dataset, tree.graph, labels, 1)
    assert edges["similarity c"].sum() == pytest.approx(measure(tree.graph, labels).boundary[1])
    assert edges["which is"].tolist() == ["cluster 0"]


def test_outliers_are_described_in_the_users_units_against_their_cluster():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(
        {
            "income": rng.normal(50_000, 1000, 80).round(),
            "age": rng.normal(40, 5, 80).round(1),
            "debt": 0.1,
            "region": ["north", "south"] * 40,
        }
    )
    frame.loc[3, ["income", "age"]] = 67_000, 10
    frame.loc[9, ["debt", "region"]] = 5, "abroad"
    dataset = read_dataset(frame, roles=dict.fromkeys(frame, "feature"))
    tree = weigh(dataset, Weighting())
    tree = replace(tree, outlier_scores=1 + 2.0 * (frame.index == 3) + (frame.index == 9))
    table = describe_outliers(
        dataset, tree, answer_question(tree, Question(1, 2, oddest_first=True))
    )
    rest = frame.drop(index=[3, 9])[["income", "age"]]
    income, age = (frame.loc[3, ["income", "age"]] - rest.mean()) / rest.std(ddof=0)
    assert table.index.tolist() == [3, 9] and table["why"].tolist() == ["oddest"] * 2
    first, second = table["unusual values"]
    assert first == f"income = 67,000 ({income:.0f} sd above); age = 10 ({-age:.1f} sd below)"
    assert "debt = 5 (0.1 in all its cluster)" in second
    assert "region = abroad (like none of its cluster)" in second


def test_the_line_on_lambda_says_what_is_so_and_offers_the_other_way():
    edges = [(0, 1), (1, 2), (2, 3), (3, 4), (0, 5), (1, 6)]
    graph = WeightedGraph(7, edges, [9, 9, 0.1, 9, 0.1, 5], potential=[0, 0, 0, 1, 1, 4, 1])
    tree = replace(tree_of(graph), outlier_scores=np.array([1.0, 1, 1, 4, 4, 2, 3]))
    line, details, offer = how_spent(tree, answer_question(tree, Question(2, 3)))
    assert line == "It takes only 1 of the 3 outliers allowed."
    assert "2 form a cluster of their own; 1 would not lower φ" in details
    assert "1 is marked" in why_unused(
        tree, answer_question(tree, Question(2, 3, force_inliers=(6,)))
    )
    line, details, _ = how_spent(tree, answer_question(tree, Question(2, 1)))
    assert line == "The oddest row is kept in." and "is 4, and the lowest set aside is 2" in details
    assert how_spent(tree, answer_question(tree, Question(2, 3, **offer.changes))).line == ""


def test_identical_rows_that_do_not_fit_in_lambda_are_offered_together():
    rows = np.vstack([np.random.default_rng(0).normal(size=(60, 2)), np.full((3, 2), 99.0)])
    tree = weigh(read_dataset(rows, kind="points"), Weighting())
    tree = replace(tree, outlier_scores=np.abs(rows).sum(axis=1))
    answer = answer_question(tree, Question(1, 2, oddest_first=True))
    line, _, offer = how_spent(tree, answer)
    assert answer.n_outliers == 0 and "3 identical rows" in line and str(offer) == "λ = 3"


def test_numbers_are_short_but_never_look_equal_when_they_differ():
    shown = [number(x) for x in (0.0, 0.012345, 12345.6, 999.7, 3e-7, math.inf)]
    assert shown == ["0", "0.0123", "12,300", "1,000", "3e-7", "∞"]
    assert told_apart(1.00001, 1.0) == ("1.00001", "1")
