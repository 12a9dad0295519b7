import math
import random

import numpy as np
import pytest

from cmsc_core import WeightedGraph, expansion_table, is_feasible, max_clusters, min_outliers, solve
from cmsc_core._textbook import plain_partition
from tests.solving.exhaustive import SHAPES, random_graph, random_marks, tightest, worst_expansion


def cases(shape, count):
    for seed in range(count):
        rng = random.Random(f"{shape} {seed}")
        graph = random_graph(rng, shape, rng.randint(1, 9), potentials=seed % 3 > 0)
        marks = random_marks(rng, graph.n_vertices)
        yield rng, graph, marks, tightest(graph, **marks)


def questions(rng, graph, count):
    n = graph.n_vertices
    return [(rng.randint(1, n + 1), rng.choice([0, 1, 2, 3, n])) for _ in range(count)]


@pytest.mark.parametrize("shape", SHAPES)
def test_solve_is_optimal(shape):
    for rng, graph, marks, truth in cases(shape, 80):
        for k, allowed in questions(rng, graph, 6):
            solution = solve(graph, k, allowed, **marks)
            assert solution.feasible == (truth(k, allowed) < math.inf)
            assert solution.max_expansion == pytest.approx(truth(k, allowed), rel=1e-12, abs=0)
            if solution.feasible:
                achieved = worst_expansion(graph, solution.labels, k, allowed, **marks)
                assert achieved == truth(k, allowed)
                sizes = np.bincount(solution.labels[solution.labels >= 0])
                assert (np.diff(sizes) <= 0).all()


@pytest.mark.parametrize("shape", SHAPES)
def test_the_other_questions_at_and_just_below_the_optimum(shape):
    for rng, graph, marks, truth in cases(shape, 60):
        n = graph.n_vertices
        for k, allowed in questions(rng, graph, 4):
            best = float(truth(k, allowed))
            for xi in (best, best * (1 - 1e-7), rng.random() * 3):

                def holds(k, allowed, xi=xi, truth=truth):
                    return truth(k, allowed) < math.inf and truth(k, allowed) <= xi * (1 + 1e-12)

                assert is_feasible(graph, k, allowed, xi, **marks) == holds(k, allowed)
                most = max((c for c in range(1, n + 1) if holds(c, allowed)), default=0)
                assert max_clusters(graph, allowed, xi, **marks) == most
                fewest = min((used for used in range(n + 1) if holds(k, used)), default=None)
                assert min_outliers(graph, k, xi, **marks) == fewest


@pytest.mark.parametrize("shape", SHAPES)
def test_expansion_table(shape):
    for rng, graph, marks, truth in cases(shape, 30):
        clusters, outliers = rng.sample(range(1, 9), 6), rng.sample(range(6), 4)
        expected = [[float(truth(k, allowed)) for allowed in outliers] for k in clusters]
        table = expansion_table(graph, clusters, outliers, **marks)
        np.testing.assert_allclose(table, expected, rtol=1e-12)


@pytest.mark.parametrize("shape", SHAPES)
def test_plain_solver(shape):
    for rng, graph, marks, truth in cases(shape, 40):
        for k, allowed in questions(rng, graph, 3):
            best = truth(k, allowed)
            if best == math.inf:
                assert plain_partition(graph, k, allowed, 10**6, **marks) is None
                continue
            labels = plain_partition(graph, k, allowed, best, **marks)
            assert worst_expansion(graph, labels, k, allowed, **marks) == best
            if best > 0:
                assert plain_partition(graph, k, allowed, best - best / 10**15, **marks) is None


@pytest.mark.parametrize("shape", SHAPES)
def test_pruning_by_the_bound_loses_no_optimum(shape, always_pruning):
    for rng, graph, marks, truth in cases(shape, 15):
        for k, allowed in questions(rng, graph, 2):
            solution = solve(graph, k, allowed, **marks)
            assert solution.max_expansion == pytest.approx(truth(k, allowed), rel=1e-12, abs=0)
            if solution.feasible:
                worst_expansion(graph, solution.labels, k, allowed, **marks)


def test_cycles_through_forced_outliers():
    for seed in range(60):
        rng = random.Random(seed)
        forest = random_graph(rng, "forest", 7, potentials=True)
        hubs = [(hub, v) for hub in (7, 8) for v in rng.sample(range(hub), 3)]
        graph = WeightedGraph(
            9,
            [*forest.edges.tolist(), *hubs],
            [*forest.similarity, *(rng.randint(1, 4) for _ in hubs)],
            [*forest.weight, 1, 1],
            [*forest.potential, 0, 5],
        )
        k, allowed, marks = rng.randint(1, 5), rng.randint(1, 6), {"force_outliers": [7, 8]}
        best = tightest(graph, **marks)(k, allowed)
        assert solve(graph, k, allowed, **marks).max_expansion == pytest.approx(best, rel=1e-12)
        if best < math.inf:
            labels = plain_partition(graph, k, allowed, best, **marks)
            assert worst_expansion(graph, labels, k, allowed, **marks) == best


def test_weights_that_span_forty_orders_of_magnitude():
    for seed in range(200):
        rng = random.Random(seed)
        shape = random_graph(rng, SHAPES[seed % 5], 7, potentials=True)

        def spread(values, rng=rng):
            return [value * 2.0 ** rng.choice([-64, -30, 0, 0, 30, 64]) for value in values]

        graph = WeightedGraph(
            7, shape.edges, spread(shape.similarity), spread(shape.weight), spread(shape.potential)
        )
        truth = tightest(graph)
        for k, allowed in questions(rng, graph, 4):
            solution = solve(graph, k, allowed)
            assert solution.max_expansion == pytest.approx(truth(k, allowed), rel=1e-9, abs=0)
            if solution.feasible:
                assert is_feasible(graph, k, allowed, solution.max_expansion)
