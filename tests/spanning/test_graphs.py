"""Spanning forests of graphs, numbering by content, and crossings."""

import math
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from cmsc_core._spanning.crossings import neighbour_crossings, pair_crossings
from cmsc_core._spanning.graphs import spanning_edges
from cmsc_core._spanning.refinement import content_ranks


def edges_of(graph):
    return np.array(graph.edges, int).reshape(-1, 2)


@pytest.mark.parametrize("seed", range(10))
def test_spanning_edges_match_networkx(seed):
    graph = nx.gnm_random_graph(60, 20 * seed, seed)
    edges = edges_of(graph)
    costs = np.random.default_rng(seed).integers(-2, 3, len(edges)).astype(float)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, costs, strict=True)), "weight")
    expected = nx.minimum_spanning_tree(graph)
    chosen = spanning_edges(60, edges, costs)
    assert len(chosen) == expected.number_of_edges()
    assert costs[chosen].sum() == expected.size("weight")
    assert not nx.cycle_basis(nx.Graph(edges[chosen].tolist()))


def test_ties_go_by_later_costs_and_then_by_position():
    triangle, zeros = np.array([[0, 1], [1, 2], [0, 2]]), np.zeros(3)
    assert spanning_edges(3, triangle, zeros).tolist() == [0, 1]
    assert spanning_edges(3, triangle, zeros, np.array([2.0, 1.0, 0.0])).tolist() == [1, 2]


@pytest.mark.parametrize(
    "graph",
    [
        nx.karate_club_graph(),
        nx.path_graph(150),
        nx.star_graph(50),
        nx.cycle_graph(31),
        nx.complete_graph(12),
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(9, 14)),
        nx.gnm_random_graph(200, 260, seed=1),
        nx.empty_graph(3),
    ],
)
def test_content_ranks_ignore_the_given_numbers_and_units(graph):
    def renumbered(edges, values):
        ranks = content_ranks(len(graph), edges, values)
        assert sorted(ranks) == list(range(len(graph)))
        return np.sort(ranks[edges], axis=1).tolist()

    edges = edges_of(graph)
    values = np.array([weight for *_, weight in graph.edges(data="weight", default=1)], float)
    shuffled = np.random.default_rng(0).permutation(len(graph))[edges[::-1, ::-1]]
    assert sorted(renumbered(shuffled, values[::-1] * 0.37)) == sorted(renumbered(edges, values))


def walked(forest, pairs, amounts):
    carried = {frozenset(edge): [] for edge in forest.edges}
    for (u, v), amount in zip(pairs.tolist(), amounts, strict=True):
        if v >= 0 and nx.has_path(forest, u, v):
            for step in pairwise(nx.shortest_path(forest, u, v)):
                carried[frozenset(step)].append(amount)
    return [math.fsum(parts) for parts in carried.values()]


FORESTS = [
    nx.empty_graph(1),
    nx.empty_graph(4),
    nx.path_graph(2),
    nx.path_graph(130),
    nx.star_graph(40),
    nx.random_labeled_tree(200, seed=1),
    nx.disjoint_union_all([nx.random_labeled_tree(size, seed=2) for size in (30, 1, 2, 64)]),
]


@pytest.mark.parametrize("forest", FORESTS)
@pytest.mark.parametrize("decades", [0, 10, 300])
def test_pair_crossings_keep_small_sums_beside_large_ones(forest, decades):
    rng = np.random.default_rng(0)
    pairs = np.vstack([edges_of(forest), rng.integers(len(forest), size=(20, 2))])
    amounts = 10 ** rng.uniform(-decades, decades, len(pairs))
    found = pair_crossings(len(forest), edges_of(forest), pairs, amounts)
    np.testing.assert_allclose(found, walked(forest, pairs, amounts), rtol=1e-14)


@pytest.mark.parametrize("forest", FORESTS)
@pytest.mark.parametrize("form", ["none", "one row", "table"])
def test_neighbour_crossings_match_walking_every_path(forest, form):
    rng, n = np.random.default_rng(0), len(forest)
    indices = rng.integers(-1, n, size=(n, 3))
    amounts = {"none": None, "one row": rng.random(3), "table": rng.random((n, 3))}[form]
    pairs = np.column_stack([np.arange(n).repeat(3), indices.ravel()])
    expected = walked(
        forest, pairs, np.broadcast_to(1 if amounts is None else amounts, (n, 3)).flat
    )
    found = neighbour_crossings(edges_of(forest), indices, amounts)
    np.testing.assert_allclose(found, expected, rtol=1e-14)


def test_long_paths_on_a_long_path():
    n = 200_000
    vertices = np.arange(n)
    found = neighbour_crossings(
        np.column_stack([vertices[:-1], vertices[1:]]), vertices[::-1, None]
    )
    assert np.array_equal(found, 2 * np.minimum(vertices[1:], n - vertices[1:]))


@pytest.mark.parametrize("amount", [np.inf, np.nan, -1.0])
def test_amounts_that_have_no_digits_are_refused(amount):
    edge = np.array([[0, 1]])
    with pytest.raises(ValueError, match="finite"):
        pair_crossings(2, edge, edge, np.array([amount]))
