from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise

import pytest

from cmsc_app.pages.learn.lessons.tightest import ladder
from cmsc_app.pages.learn.model.bisection import bisect, optimum
from cmsc_app.pages.learn.model.notation import read_example
from cmsc_app.pages.learn.model.parts import labels_after, outliers_of, parts_of, worst_expansion
from cmsc_app.pages.learn.model.presets import PRESETS, random_tree, star


def subsets(items, largest):
    return [chosen for size in range(largest + 1) for chosen in combinations(items, size)]


def best_by_hand(example):
    """The least worst φ over all that a visitor could click."""
    attempts = (
        labels_after(example, cuts, outliers)
        for cuts in subsets(range(len(example.edges)), example.n_clusters - 1)
        for outliers in subsets(example.vertices, example.max_outliers)
    )
    return min(
        worst_expansion(example, labels)
        for labels in attempts
        if len(parts_of(example, labels)) == example.n_clusters
    )


def awkward_tree(seed):
    tree = random_tree(6, seed)
    return replace(
        tree,
        similarity=tuple(c / 10 for c in tree.similarity),
        weight=tuple(weight / (1 + (v + seed) % 3) for v, weight in enumerate(tree.weight)),
        potential=tuple(Fraction((v + seed) % 4 == 0, 7) * 5 for v in tree.vertices),
        n_clusters=1 + seed % 4,
        max_outliers=seed % 3,
    )


@pytest.mark.parametrize("seed", range(24))
def test_the_search_ends_on_the_best_cut(seed):
    example = awkward_tree(seed)
    best = optimum(example)
    assert best.expansion == best_by_hand(example) == worst_expansion(example, best.labels)


@pytest.mark.parametrize("example", [*(tree for _, tree in PRESETS.values()), awkward_tree(1)])
def test_the_interval_narrows_round_the_answer(example):
    rounds, tightest = bisect(example), optimum(example).expansion
    for each in rounds:
        assert each.low <= tightest <= each.high
        assert (each.labels is not None) == (each.asked >= tightest)
    for before, after in pairwise(rounds):
        assert after.high - after.low < before.high - before.low or after.asked == 0


@pytest.mark.parametrize("example", [*(tree for _, tree in PRESETS.values()), random_tree(16, 1)])
def test_every_interval_and_question_lies_on_the_axis(example):
    rounds = bisect(example)
    for n_asked in range(1, len(rounds) + 1):
        for rung in ladder(rounds[:n_asked], max(n_asked - 1, 1)).rungs:
            assert 0 <= rung.low <= rung.high <= 1
            assert 0 <= (rung.asked or 0) <= 1


def test_an_expansion_of_zero_is_found_behind_a_small_one():
    example = replace(read_example("", "a:1, b:1"), n_clusters=1, max_outliers=1)
    for potential in [(1, 0), (0, 1)]:
        assert optimum(replace(example, potential=tuple(map(Fraction, potential)))).expansion == 0


def test_no_search_where_no_limit_is_enough():
    assert bisect(replace(star(2), n_clusters=4)) == ()


def test_the_optimum_has_no_idle_outliers():
    assert outliers_of(optimum(replace(star(3), max_outliers=3)).labels) == []
