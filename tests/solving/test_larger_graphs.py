"""Graphs too large for exhaustive search: the plain solver, known answers and invariances."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest

from cmsc_core import (
    InputError,
    WeightedGraph,
    expansion_table,
    is_feasible,
    max_clusters,
    min_outliers,
    solve,
)
from cmsc_core._solving import Problem, effort, sweep
from cmsc_core._textbook import plain_partition
from tests.solving.exhaustive import random_graph, random_marks, worst_expansion

MILLION = 1_000_000


def path(n):
    return WeightedGraph(n, np.column_stack([np.arange(n - 1), np.arange(1, n)]), 1.0)


def star(n):
    return WeightedGraph(n, np.column_stack([np.zeros(n - 1, int), np.arange(1, n)]), 1.0)


def noisy_tree(seed, n_core, n_stray):
    """A core with light, weakly held strays that carry potentials, as the weighting makes."""
    rng = np.random.default_rng(seed)
    n = n_core + n_stray
    parents = [rng.integers(max(0, v - 6), v) for v in range(1, n_core)]
    parents += [rng.integers(v) for v in range(n_core, n)]
    similarity = np.append(rng.integers(1, 200, n_core - 1), rng.integers(1, 9, n_stray) / 8)
    weight = np.append(np.ones(n_core), np.full(n_stray, 1 / 64))
    potential = np.append(np.zeros(n_core), rng.integers(1, 64, n_stray) / 4)
    return WeightedGraph(n, np.column_stack([parents, range(1, n)]), similarity, weight, potential)


def laden_tree(seed, n):
    """A deep tree whose potentials, on leaves and inner vertices alike, outweigh its cuts."""
    rng, children = np.random.default_rng(seed), np.arange(1, n)
    parents = np.maximum(0, children - rng.integers(1, 11, n - 1))
    potential = rng.exponential(10, n) * (rng.random(n) < 0.1)
    edges = np.column_stack([parents, children])
    return WeightedGraph(n, edges, rng.uniform(0.1, 1, n - 1), rng.uniform(0.5, 1.5, n), potential)


def assert_plain_solver_agrees(graph, k, allowed, **marks):
    solution = solve(graph, k, allowed, **marks)
    if not solution.feasible:
        assert plain_partition(graph, k, allowed, 10**9, **marks) is None
        return
    best = worst_expansion(graph, solution.labels, k, allowed, **marks)
    assert float(best) == pytest.approx(solution.max_expansion, rel=1e-12)
    assert plain_partition(graph, k, allowed, best * (1 - Fraction(1, 10**9)), **marks) is None


@pytest.mark.parametrize("shape", ["tree", "star", "spider", "path"])
@pytest.mark.parametrize("seed", range(3))
def test_both_solvers_on_hundreds_of_vertices(shape, seed):
    rng = random.Random(f"{shape} {seed}")
    graph = random_graph(rng, shape, 250, potentials=seed > 0)
    assert_plain_solver_agrees(
        graph, rng.randint(2, 5), rng.randint(0, 5), **random_marks(rng, 250)
    )


@pytest.mark.parametrize("seed", range(8))
def test_both_solvers_where_fronts_are_long(seed):
    assert_plain_solver_agrees(noisy_tree(seed, 30, 70), 2 + seed % 2, [12, 17, 25, 34][seed // 2])


def test_a_table_equals_its_cells_solved_alone_and_never_rises_with_the_budget():
    graph, clusters, outliers = noisy_tree(0, 3000, 600), [1, 2, 5, 9], [0, 7, 60, 200, 450, 700]
    table = expansion_table(graph, clusters, outliers)
    alone = [[solve(graph, k, allowed).max_expansion for allowed in outliers] for k in clusters]
    np.testing.assert_allclose(table, alone, rtol=1e-10)
    assert (np.diff(table) <= 1e-10 * table[:, 1:]).all()
    for k, row in zip(clusters, table, strict=True):
        for allowed, xi in zip(outliers, row, strict=True):
            assert min_outliers(graph, k, xi) <= allowed
            assert not is_feasible(graph, k, allowed, xi * (1 - 1e-8))


@pytest.mark.parametrize("scale", [1e-18, 1e18])
def test_scaling_weights_scales_the_optimum(scale):
    graph = noisy_tree(1, 200, 40)
    expected = solve(graph, 4, 15)
    n, edges, c, w, p = 240, graph.edges, graph.similarity, graph.weight, graph.potential
    for scaled, factor in [
        (WeightedGraph(n, edges, c * scale, w, p * scale), scale),
        (WeightedGraph(n, edges, c, w * scale, p), 1 / scale),
        (WeightedGraph(n, edges, c * scale, w * scale, p * scale), 1),
    ]:
        best = solve(scaled, 4, 15).max_expansion
        assert best == pytest.approx(expected.max_expansion * factor, rel=1e-12, abs=0)
        assert is_feasible(scaled, 4, 15, best)
        assert not is_feasible(scaled, 4, 15, best * (1 - 1e-8))


def test_renumbering_the_vertices_keeps_the_partition_even_among_ties():
    for seed in range(20):
        rng = random.Random(seed)
        graph = random_graph(rng, "tree", 60, potentials=True)
        new = np.array(rng.sample(range(60), 60))
        old = np.argsort(new)
        renumbered = WeightedGraph(
            60, new[graph.edges], graph.similarity, graph.weight[old], graph.potential[old]
        )
        assert (solve(renumbered, 5, 4).labels[new] == solve(graph, 5, 4).labels).all()


def test_a_path_of_a_million():
    # The two end clusters have one cut edge each, and so need half the weight of the others.
    solution = solve(path(MILLION), 6)
    assert solution.max_expansion == pytest.approx(1e-5, rel=1e-12)
    assert np.bincount(solution.labels).tolist() == [200_000] * 4 + [100_000] * 2


def test_a_star_of_a_million():
    graph = star(MILLION)
    assert solve(graph, 3, 2).max_expansion == 1
    assert not is_feasible(graph, 3, 2, 0.999)


def test_very_many_components_and_clusters():
    pairs = WeightedGraph(100_000, np.arange(100_000).reshape(-1, 2), 1.0)
    assert solve(pairs, 50_000).max_expansion == 0
    assert solve(pairs, 50_010).max_expansion == 1
    assert min_outliers(pairs, 49_990, math.inf) == 20
    assert not solve(pairs, 10, 1000).feasible
    assert max_clusters(path(100_000), 0, 1e9) == 100_000
    assert max_clusters(path(100_000), 0, 0.2) == 10_001


def test_too_much_work_is_refused_beforehand_with_an_estimate():
    with pytest.raises(InputError, match=r"about .* steps.*Lower the clusters"):
        solve(star(MILLION), 300_000)


def test_tables_that_would_outgrow_their_memory_are_refused_after_a_trial(monkeypatch):
    monkeypatch.setattr(effort, "MAX_PAIRS", 2000)
    spaces = []

    def fill(tables, *rest, fill=sweep.fill):
        spaces.append(len(tables.pairs))
        return fill(tables, *rest)

    monkeypatch.setattr(sweep, "fill", fill)
    with pytest.raises(InputError, match=r"needs about .* GB of memory"):
        is_feasible(laden_tree(0, 5000), 6, 100, 0.82)
    assert max(spaces) < 1000


@pytest.mark.parametrize("seed", range(4))
def test_pruned_fronts_give_the_same_answers_as_whole_ones(seed, request):
    graph = laden_tree(seed, 1200) if seed else noisy_tree(seed, 600, 300)

    def answers():
        table = expansion_table(graph, [2, 7], [15, 40])
        solution = solve(graph, 7, 40, force_inliers=range(0, 900, 50))
        worst_expansion(graph, solution.labels, 7, 40, force_inliers=range(0, 900, 50))
        fewest = [min_outliers(graph, 7, xi) for xi in table[1]]
        return [
            *table.ravel(),
            solution.max_expansion,
            *fewest,
            max_clusters(graph, 40, table[1, 1]),
        ]

    whole = answers()
    request.getfixturevalue("always_pruning")
    np.testing.assert_allclose(answers(), whole, rtol=1e-10)


def test_the_search_gives_up_if_a_promised_partition_does_not_exist(monkeypatch):
    monkeypatch.setattr(Problem, "is_possible", lambda *_: True)
    with pytest.raises(RuntimeError, match="at any ξ"):
        solve(path(4), 5)
