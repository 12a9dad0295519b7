import networkx as nx
import numpy as np
import pytest
from scipy.spatial import KDTree

from cmsc_core._drawing.fern import draw_forest


def cross(a, b):
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def flaws(points, edges):
    """Pairs of edges that cross, and vertices that lie on an edge not their own."""
    start, step = points[edges[:, 0]], points[edges[:, 1]] - points[edges[:, 0]]
    offsets = points[None] - start[:, None]
    lengths = np.linalg.norm(step, axis=1)[:, None]
    side = cross(step[:, None], offsets) / lengths
    along = (offsets * step[:, None]).sum(axis=2) / lengths
    gaps = np.hypot(side, along - along.clip(0, lengths))
    np.put_along_axis(gaps, edges, np.inf, axis=1)
    side[np.abs(side) < 1e-9] = 0
    straddles = side[:, edges[:, 0]] * side[:, edges[:, 1]] < 0
    return int((straddles & straddles.T).sum()) // 2, int((gaps < 1e-3).sum())


def grown(n, rng, parent_of):
    """A tree whose vertex v hangs from ``parent_of(v, rng)``, shuffled."""
    edges = np.array([(v, parent_of(v, rng)) for v in range(1, n)], np.int64).reshape(-1, 2)
    return rng.permutation(n)[rng.permutation(edges)]


SHAPES = {
    "path": lambda v, rng: v - 1,
    "star": lambda v, rng: 0,
    "binary": lambda v, rng: (v - 1) // 2,
    "spider": lambda v, rng: max(v - 7, 0),
    "chain of hubs": lambda v, rng: (v - 1) // 25 * 25,
    "bushy": lambda v, rng: rng.integers(v),
    "hubby": lambda v, rng: int(v * rng.random() ** 4),
    "stringy": lambda v, rng: rng.integers(max(v - 6, 0), v),
}


def test_the_check_sees_crossings_and_touches():
    square = np.array([[0.0, 0], [2, 2], [0, 2], [2, 0], [1, 2]])
    assert flaws(square, np.array([[0, 1], [2, 3]])) == (1, 0)
    assert flaws(square, np.array([[2, 1], [0, 4]])) == (0, 1)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("share_kept", [1.0, 0.9, 0.3])
def test_nothing_crosses_or_touches(shape, share_kept):
    rng = np.random.default_rng(0)
    for n in [2, 3, 4, 7, 12, 40, 150, 600]:
        edges = grown(n, rng, SHAPES[shape])
        edges = edges[: max(int(share_kept * len(edges)), 1)]
        points = draw_forest(n, edges)
        assert flaws(points, edges) == (0, 0)
        assert KDTree(points).query(points, 2)[0][:, 1].min() > 0.2


def test_every_tree_of_ten_vertices():
    for tree in nx.nonisomorphic_trees(10):
        edges = np.array(tree.edges)
        assert flaws(draw_forest(10, edges), edges) == (0, 0)


@pytest.mark.parametrize("n", [1, 50])
def test_vertices_without_edges_are_packed_apart(n):
    points = draw_forest(n, np.empty((0, 2), np.int64))
    assert len(np.unique(points, axis=0)) == n


@pytest.mark.parametrize("shape", ["path", "star"])
def test_depth_and_degree_are_no_obstacle(shape):
    n = 200_000
    vertices = np.arange(1, n)
    points = draw_forest(n, np.column_stack([vertices, (vertices - 1) * (shape == "path")]))
    assert len(np.unique(points @ [1, 1j])) == n


def test_a_graph_with_cycles_gets_a_place_for_each_vertex():
    points = draw_forest(34, np.array(nx.karate_club_graph().edges))
    assert len(np.unique(points, axis=0)) == 34
