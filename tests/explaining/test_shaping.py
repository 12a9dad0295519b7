"""Oddest first, marks on a built tree, junctions, groups and cuts, against exhaustive search."""

import itertools
import math
import random
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from cmsc_core import InputError, WeightedGraph, max_clusters, read_dataset, solve
from cmsc_core._explaining import (
    Question,
    answer_question,
    check,
    coming_along,
    cutting,
    expansions_for,
    keeping_together,
    library_keywords,
    remedies,
    splitting,
    why_not,
)
from cmsc_core._graph import WEIGHTLESS
from cmsc_core._weighting import WeightedTree, Weighting, representatives, shaped_graph, weigh
from tests.solving.exhaustive import SHAPES, random_graph, random_marks


def tree_of(graph, scores=None, is_built=False):
    n = graph.n_vertices
    scores = np.ones(n) if scores is None else np.array(scores, float)
    return WeightedTree(graph, scores, np.arange(n), is_built=is_built)


def splice(graph, aside, cuts):
    """The weighted edges that are left, and the cut ones among them, one contraction at a time."""
    edges = [
        [u, v, c, tuple(sorted((u, v))) in cuts]
        for (u, v), c in zip(graph.edges.tolist(), graph.similarity.tolist(), strict=True)
    ]
    while near := [edge for edge in edges if {*edge[:2]} & aside]:
        chosen = max(near, key=lambda edge: (not edge[3], edge[2]))
        gone, host = chosen[:2] if chosen[0] in aside else chosen[1::-1]
        edges = [
            [host if u == gone else u, host if v == gone else v, *rest]
            for u, v, *rest in (edge for edge in edges if edge is not chosen)
        ]
    return edges


def optimum(graph, question, aside, allowed):
    """ξ*, from every way to keep edges and to choose κ of the pieces as clusters."""
    edges, best = splice(graph, aside, question.cuts), math.inf
    weight = [0 if w == WEIGHTLESS else Fraction(w) for w in graph.weight]
    out = aside | set(question.force_outliers)
    free = [(u, v) for u, v, _, is_cut in edges if not (is_cut or {u, v} & out)]
    for kept in itertools.product([False, True], repeat=len(free)):
        piece_of = {v: frozenset([v]) for v in range(graph.n_vertices) if v not in out}
        for u, v in itertools.compress(free, kept):
            joined = piece_of[u] | piece_of[v]
            piece_of.update(dict.fromkeys(joined, joined))
        if any(piece_of[group[0]] != piece_of[v] for group in question.together for v in group):
            continue
        pieces = set(piece_of.values())
        n_dropped = len(pieces) - question.n_clusters
        if not 0 <= n_dropped <= allowed - len(out):
            continue
        phi = {}
        for piece in pieces:
            load = sum(Fraction(c) for u, v, c, _ in edges if (u in piece) != (v in piece))
            load += sum(Fraction(graph.potential[v]) for v in piece)
            total = sum(weight[v] for v in piece)
            phi[piece] = load / total if total else math.inf
        droppable = [p for p in pieces if len(p) == 1 and not p & question.kept_in]
        if len(droppable) >= n_dropped:
            dropped = sorted(droppable, key=phi.get, reverse=True)[:n_dropped]
            best = min(best, max(phi[piece] for piece in pieces.difference(dropped)))
    return best


def random_case(seed):
    rng = random.Random(seed)
    n = rng.randint(3, 9)
    graph = random_graph(rng, SHAPES[seed % 5], n, potentials=seed % 3 > 0)
    if seed % 4 == 0:
        weight = [WEIGHTLESS if v and rng.random() < 0.4 else w for v, w in enumerate(graph.weight)]
        graph = WeightedGraph(n, graph.edges, graph.similarity, weight, graph.potential)
    tree = tree_of(graph, rng.sample(range(n), n), is_built=rng.random() < 0.4)
    marks = {name: tuple(each) for name, each in random_marks(rng, n).items()}
    free = [v for v in range(n) if v not in marks["force_outliers"]]
    groups = [tuple(rng.sample(free, min(2, len(free)))) for _ in range(rng.choice([0, 0, 1, 2]))]
    cuts = rng.sample(graph.edges.tolist(), min(len(graph.edges), rng.choice([0, 0, 1, 2])))
    return tree, Question(
        rng.randint(1, 4),
        rng.randint(0, 4),
        oddest_first=rng.random() < 0.5,
        together=tuple(filter(None, groups)),
        cuts=tuple(tuple(sorted(cut)) for cut in cuts),
        **marks,
    )


def test_every_kind_of_mark_at_once_is_solved_exactly():
    outcomes = {"yes": 0, "no": 0, "refused": 0}
    for seed in range(1500):
        tree, question = random_case(seed)
        graph, allowed, aside = tree.graph, question.max_outliers, set()
        if question.oddest_first or tree.is_built:
            aside = set(question.force_outliers)
        if question.oddest_first:
            rows = [v for v in np.argsort(-tree.outlier_scores) if graph.weight[v] != WEIGHTLESS]
            rows = [v for v in rows if v not in aside | question.kept_in]
            aside |= set(rows[: max(0, allowed - len(aside))])
            allowed = min(allowed, len(aside))
        truth = optimum(graph, question, aside, allowed)
        try:
            answer = answer_question(tree, question)
        except InputError:
            assert truth == math.inf
            outcomes["refused"] += 1
            continue
        assert answer.best.max_expansion == pytest.approx(truth, rel=1e-12, abs=0), seed
        outcomes["yes" if answer.feasible else "no"] += 1
        if answer.feasible:
            assert check(tree, answer) == [], seed
            assert (answer.best.labels[list(aside)] == -1).all()
            building, solving = library_keywords(tree, question)
            again = solve(shaped_graph(tree, **building), question.n_clusters, **solving)
            assert (again.labels == answer.best.labels).all()
        else:
            assert why_not(tree, answer).endswith(".")
            for remedy in remedies(tree, answer):
                assert answer_question(tree, replace(question, **remedy.changes)).feasible, seed
    assert min(outcomes.values()) > 100


def test_taking_rows_out_keeps_the_weakest_edge_between_any_two_others():
    def weakest(G, u, v):
        return min(G.edges[e]["similarity"] for e in itertools.pairwise(nx.shortest_path(G, u, v)))

    for seed in range(40):
        rng = random.Random(seed)
        graph = random_graph(rng, SHAPES[1 + seed % 4], 14, potentials=False)
        aside = rng.sample(range(14), 6)
        before, after = graph.to_networkx(), shaped_graph(tree_of(graph), (), aside).to_networkx()
        for u, v in itertools.combinations(set(range(14)) - set(aside), 2):
            assert weakest(before, u, v) == weakest(after, u, v)


def test_no_cluster_is_made_of_junctions_alone():
    edges = [(4, 0), (4, 1), (5, 2), (5, 3), (6, 4), (6, 5)]
    graph = WeightedGraph(7, edges, [9, 9, 9, 9, 1, 1], [1] * 4 + [WEIGHTLESS] * 3)
    assert solve(graph, 2).max_expansion == 0.5
    assert sorted(solve(graph, 4).labels[:4]) == [0, 1, 2, 3]
    assert max_clusters(graph, 3, math.inf) == 4
    tree = tree_of(graph)
    assert "number of leaves, which is 4" in why_not(tree, answer_question(tree, Question(5, 3)))


def blobs(seed=0):
    """Four groups of rounded points, many of them repeated, and a few strays."""
    rng = np.random.default_rng(seed)
    centres = np.repeat([[0, 0], [12, 0], [0, 14], [15, 15]], [160, 120, 80, 40], axis=0)
    points = np.vstack([rng.normal(centres), rng.uniform(-15, 30, (12, 2))])
    return (points * 4).round() / 4


def weighed(points):
    return weigh(read_dataset(points, kind="points", scaling="none"), Weighting())


@pytest.fixture(scope="module")
def tree():
    return weighed(blobs())


def n_kinds(*labellings):
    return len(np.unique(np.column_stack(labellings), axis=0))


def test_the_oddest_go_alone_with_their_twins_whatever_the_order_of_the_rows(tree):
    order = np.random.default_rng(1).permutation(412)
    shuffled, truth = weighed(blobs()[order]), np.repeat(range(4), [160, 120, 80, 40])
    budgets, tightest = [0, 1, 12, 40, 77, 103], []
    for allowed in budgets:
        question = Question(4, allowed, oddest_first=True)
        answer = answer_question(tree, question)
        labels = answer.best.labels
        assert check(tree, answer) == []
        assert allowed - np.bincount(tree.first_twin).max() < answer.n_outliers <= allowed
        assert (labels == labels[tree.first_twin]).all()
        assert (answer_question(shuffled, question).best.labels == labels[order]).all()
        is_in = labels[:400] >= 0
        assert allowed < 12 or n_kinds(labels[:400][is_in], truth[is_in]) == 4
        tightest.append(answer.best.max_expansion)
    np.testing.assert_allclose(expansions_for(tree, question, [3, 4], budgets)[1], tightest)


def test_marking_an_inner_point_of_a_built_tree_takes_it_alone(tree):
    is_single = np.bincount(tree.first_twin)[tree.first_twin] == 1
    hub = int(np.argmax(np.bincount(tree.graph.edges.ravel()) * is_single))
    before = answer_question(tree, Question(4, tree.n_isolated)).best.labels
    after = answer_question(tree, Question(4, tree.n_isolated + 1, force_outliers=(hub,)))
    assert np.flatnonzero(after.best.labels != before).tolist() == [hub]
    assert after.sides[hub] == before[hub]
    assert not solve(tree.graph, 1, 1, force_outliers=[hub]).feasible


@pytest.mark.parametrize("oddest_first", [False, True])
def test_splitting_and_joining_leave_the_other_clusters_as_they_were(tree, oddest_first):
    start = answer_question(tree, Question(4, tree.n_isolated, oddest_first=oddest_first))
    old = start.best.labels

    def after(changes):
        answer = answer_question(tree, replace(start.question, **changes))
        assert check(tree, answer) == []
        new = answer.best.labels
        shared = (old >= 0) & (new >= 0)
        return answer, n_kinds(old[shared], new[shared])

    for cluster in range(4):
        split, n_overlaps = after(splitting(tree, start, cluster))
        assert (split.question.n_clusters, n_overlaps) == (5, 5)
        assert len(set(split.best.labels[old == cluster]) - {-1}) == 2
    ends = next(e for e in np.sort(start.sides[tree.graph.edges]).tolist() if 0 <= e[0] < e[1])
    pair = representatives(start.graph, old)[ends].tolist()
    joined, n_overlaps = after(keeping_together(tree, start, pair))
    assert (joined.question.n_clusters, n_overlaps) == (3, 4)
    along = coming_along(joined, joined.question.together[0])
    assert len(along) and set(joined.best.labels[[*pair, *along]]) == {joined.best.labels[pair[0]]}


def test_borders_are_held_where_one_cut_alone_would_redraw_the_other_clusters():
    path = WeightedGraph(9, [(v, v + 1) for v in range(8)], [2, 2, 1, 9, 9, 1, 2, 2])
    tree = tree_of(path)
    start = answer_question(tree, Question(3, 0))
    changes = cutting(tree, start, (4, 3))
    assert changes["cuts"] == ((3, 4), (2, 3), (5, 6))
    labels = answer_question(tree, replace(start.question, **changes)).best.labels
    assert labels.tolist() == [0, 0, 0, 3, 2, 2, 1, 1, 1]


def test_keeping_two_points_at_a_border_together_only_moves_the_border():
    tree = tree_of(WeightedGraph(8, [(v, v + 1) for v in range(7)], [9, 9, 9, 1, 2, 9, 9]))
    start = answer_question(tree, Question(2, 0))
    moved = answer_question(tree, replace(start.question, **keeping_together(tree, start, [3, 4])))
    assert moved.best.labels.tolist() == [0, 0, 0, 0, 0, 1, 1, 1]
    assert keeping_together(tree, start, [1, 6])["n_clusters"] == 1


def test_the_newer_mark_wins_and_impossible_ones_are_refused():
    tree = tree_of(WeightedGraph(5, [(0, 1), (1, 2), (2, 3)], [4, 1, 4]), [1, 1, 1, 5, 1])
    cut = answer_question(tree, Question(3, 0, cuts=((1, 2),)))
    assert keeping_together(tree, cut, [0, 3])["cuts"] == ()
    joined = answer_question(tree, Question(2, 0, together=((0, 3),)))
    assert cutting(tree, joined, (1, 2)) == {"cuts": ((1, 2),), "together": (), "n_clusters": 3}
    oddest = answer_question(tree, Question(2, 1, oddest_first=True))
    for cause, attempt in {
        "separate pieces": lambda: keeping_together(tree, cut, [0, 4]),
        "cannot be split": lambda: splitting(tree, joined, 0),
        "not the two ends": lambda: cutting(tree, cut, (0, 3)),
        "Only outliers lie beyond": lambda: cutting(tree, oddest, (2, 3)),
        "list of lists": lambda: solve(tree.graph, 2, together=[0, 1]),
        "both force_outliers and together": lambda: solve(
            tree.graph, 2, 1, force_outliers=[0], together=[(0, 1)]
        ),
    }.items():
        with pytest.raises(InputError, match=cause):
            attempt()
