import numpy as np
import pytest
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import pdist

from cmsc_core import WeightedGraph, solve
from cmsc_core._drawing.colours import PALETTE, Colouring, assign_colours
from cmsc_core._drawing.style import DARK, LIGHT

# Machado, Oliveira and Fernandes' simulation at full severity, on linear RGB.
VISIONS = {
    "usual": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
# Ottosson's Oklab, in which 0.02 is about the least difference that one can see.
TO_CONES = np.array([[0.412, 0.536, 0.051], [0.212, 0.681, 0.107], [0.088, 0.282, 0.630]])
TO_OKLAB = np.array([[0.210, 0.794, -0.004], [1.978, -2.429, 0.451], [0.026, 0.783, -0.809]])


def as_seen(colours, vision):
    rgb = np.array([list(bytes.fromhex(colour[1:])) for colour in colours]) / 255
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return np.cbrt((linear @ np.transpose(vision)).clip(0, 1) @ TO_CONES.T) @ TO_OKLAB.T


def path(n):
    return np.column_stack([np.arange(n - 1), np.arange(1, n)])


@pytest.mark.parametrize("vision", VISIONS)
def test_colours_differ_from_each_other_and_from_both_pages(vision):
    palette = as_seen(PALETTE, VISIONS[vision])
    assert pdist(palette).min() > 0.08
    for paper in as_seen([LIGHT.paper, DARK.paper], VISIONS[vision]):
        assert np.linalg.norm(palette - paper, axis=1).min() > 0.17


def test_the_larger_part_of_a_split_keeps_the_colour_and_no_other_cluster_changes():
    similarity = np.ones(299)
    similarity[[39, 99, 129, 209, 269]] = [0.002, 0.0001, 0.004, 0.001, 0.008]
    graph = WeightedGraph(300, path(300), similarity)
    colouring = Colouring.of(graph)
    partitions = [solve(graph, k).labels for k in range(1, 7)]
    worn = [colouring.colours(labels)[labels] for labels in partitions]
    assert np.count_nonzero(np.diff(worn, axis=0), axis=1).tolist() == [100, 90, 40, 30, 30]


def test_colours_do_not_depend_on_the_numbers_of_the_clusters_or_on_a_few_outliers():
    colouring = Colouring.of(WeightedGraph(400, path(400), np.arange(399) % 50 % 49 + 0.01))
    labels = np.arange(400) // 100
    worn = colouring.colours(labels)[labels]
    others = np.where(np.arange(400) % 97 == 0, -1, 3 - labels)
    assert (colouring.colours(others)[others] == worn)[others >= 0].all()


def test_no_clusters_need_no_colours():
    assert len(assign_colours(np.array([-1, -2]), path(2))) == 0


@pytest.mark.parametrize("skew", [1, 6])
def test_joined_clusters_differ_as_the_number_of_clusters_wanders(skew):
    rng = np.random.default_rng(1)
    n = 400
    edges = np.array([(v, int(v * rng.random() ** skew)) for v in range(1, n)])
    colouring = Colouring.of(WeightedGraph(n, edges, rng.random(n - 1)))
    for n_clusters in rng.integers(2, 120, size=40):
        kept = rng.permutation(edges)[n_clusters - 1 :]
        links = coo_array((np.ones(len(kept)), tuple(kept.T)), shape=(n, n))
        labels = connected_components(links, directed=False)[1]
        colours = colouring.colours(labels)
        ends = labels[edges]
        cut = ends[ends[:, 0] != ends[:, 1]]
        assert (colours[cut[:, 0]] != colours[cut[:, 1]]).all()
        assert n_clusters > len(PALETTE) or len(set(colours)) == n_clusters


def test_clusters_on_either_side_of_outliers_differ():
    labels = np.full(300, -1)
    labels[::3] = np.arange(100)
    assert np.diff(assign_colours(labels, path(300))).all()


def test_clusters_side_by_side_in_the_picture_differ():
    places = np.array([(x, y) for x in range(10) for y in range(10)], float)
    colours = assign_colours(np.arange(100), path(100), coordinates=places).reshape(10, 10)
    assert np.diff(colours, axis=0).all()
    assert np.diff(colours, axis=1).all()
