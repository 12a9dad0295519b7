"""Every space against a plain reference: all pairs, sorted, and Kruskal's algorithm."""

import pickle

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist
from sklearn.metrics.pairwise import haversine_distances

from cmsc_core._spanning.metrics import make_space
from cmsc_core._spanning.space import NO_POINT


def rng(seed=0):
    return np.random.default_rng(seed)


def grid(*sides):
    return np.indices(sides).reshape(len(sides), -1).T.astype(float)


def blobs(n, d, n_blobs=7, distance=10):
    centres = rng(1).normal(size=(n_blobs, d)) * distance
    return centres[np.arange(n) % n_blobs] + rng(2).normal(size=(n, d))


def distances(a, b, metric):
    if metric == "haversine":
        return haversine_distances(np.radians(a), np.radians(b))
    return cdist(a, b, {"manhattan": "cityblock"}.get(metric, metric))


def stored(matrix, keep):
    return sparse.coo_array((matrix[keep], np.nonzero(keep)), shape=matrix.shape).tocsr()


def with_empty_columns(rows):
    """So many that a dense copy could not be made."""
    row, column = np.nonzero(rows)
    return sparse.csr_array((rows[row, column], (row, column * 10**6)), shape=(len(rows), 2**40))


PLACES = rng().uniform([-90, -180], [90, 180], (300, 2))
HONEYCOMB = grid(14, 14) @ [[1, 0], [0.5, np.sqrt(3) / 2]]
RING = np.column_stack([f(np.arange(200) * np.pi / 100) for f in (np.cos, np.sin)])
COUNTS = rng().poisson(0.05, (300, 200)) * rng(1).normal(size=200)
COUNTED = {
    "counts": (np.vstack([COUNTS, np.zeros(200), COUNTS[:5] * (1 + 1e-4)]), "euclidean"),
    "manhattan counts": (COUNTS, "manhattan"),
    "cosine counts": (np.vstack([COUNTS, 3 * COUNTS[:5]]), "cosine"),
}

POINTS = {
    "one row": (np.ones((1, 3)), "euclidean"),
    "two rows": (np.array([[0.0, 1.0], [2.0, 0.5]]), "euclidean"),
    "equal rows": (np.full((70, 2), 0.3), "euclidean"),
    "line": (rng().normal(size=(200, 1)), "euclidean"),
    "plane": (blobs(600, 2), "euclidean"),
    "five columns": (blobs(500, 5), "euclidean"),
    "wide blobs": (blobs(700, 40), "euclidean"),
    "wide and uniform": (rng().random((600, 100)), "euclidean"),
    "wide and far apart": (blobs(600, 20, 3, 1e6), "euclidean"),
    "wide with ties": (rng().integers(2, size=(600, 14)).astype(float), "euclidean"),
    "one-hot": (np.eye(300), "euclidean"),
    "grid": (grid(17, 20), "euclidean"),
    "cube": (grid(7, 7, 7), "euclidean"),
    "decimals": (blobs(600, 2).round(1), "euclidean"),
    "duplicates": (rng().integers(12, size=(900, 2)).astype(float), "euclidean"),
    "honeycomb": (HONEYCOMB, "euclidean"),
    "ring": (RING, "euclidean"),
    "manhattan": (blobs(400, 3), "manhattan"),
    "manhattan grid": (grid(15, 15), "manhattan"),
    "wide manhattan": (blobs(600, 30), "manhattan"),
    "cosine": (blobs(400, 3), "cosine"),
    "wide cosine": (blobs(600, 30), "cosine"),
    "haversine": (PLACES, "haversine"),
    "hamming": (rng().integers(4, size=(500, 5)) * 1.5, "hamming"),
    "wide hamming": (rng().integers(3, size=(600, 25)).astype(float), "hamming"),
}


def case(name):
    """The data, its metric, and all its distances, with infinity where there is no edge."""
    form, _, base = name.rpartition(": ")
    rows, metric = (POINTS | COUNTED)[base]
    matrix = distances(rows, rows, metric)
    if not form:
        return rows, metric, matrix
    if form == "dense":
        return matrix, "precomputed", matrix
    if form == "sparse rows":
        return with_empty_columns(rows), metric, matrix
    keep = matrix <= np.quantile(matrix, 0.03) * 1.001
    if form == "with infinity":
        return np.where(keep, matrix, np.inf), "precomputed", np.where(keep, matrix, np.inf)
    return stored(matrix, keep), "precomputed", np.where(keep, matrix, np.inf)


MATRICES = [
    f"{form}: {name}"
    for form in ("dense", "sparse", "with infinity")
    for name in ("one row", "two rows", "equal rows", "plane", "grid", "duplicates")
]
SPARSE_ROWS = [
    f"sparse rows: {name}"
    for name in ("one row", "equal rows", "wide with ties", "one-hot", *COUNTED)
]
every_case = pytest.mark.parametrize("name", [*POINTS, *MATRICES, *SPARSE_ROWS])


def between_points(space, matrix):
    """The distances between distinct points, with those that are meant to be equal made equal."""
    _, row = np.unique(space.point_of_row, return_index=True)
    matrix = matrix[np.ix_(row, row)] / space.unit
    np.fill_diagonal(matrix, np.inf)
    values, inverse = np.unique(matrix, return_inverse=True)
    is_new = np.append(True, values[1:] > values[:-1] * (1 + 1e-12))
    return values[is_new][np.cumsum(is_new) - 1][inverse]


def kruskal(matrix, core):
    u, v = np.nonzero(np.triu(matrix < np.inf))
    reach = np.maximum(matrix[u, v], np.maximum(core[u], core[v]))
    order = np.lexsort((v, u, matrix[u, v], reach))
    component, edges = list(range(len(matrix))), []
    for a, b in zip(u[order].tolist(), v[order].tolist(), strict=True):
        if component[a] != component[b]:
            old, new = component[a], component[b]
            component = [new if label == old else label for label in component]
            edges.append([a, b])
    return sorted(edges)


@every_case
def test_rows_are_merged_exactly_when_identical(name):
    data, metric, matrix = case(name)
    space = make_space(data, metric)
    assert np.array_equal(space.point_of_row[:, None] == space.point_of_row, matrix < 1e-14)
    assert space.counts.sum() == len(matrix)
    assert space.counts.min() > 0


@every_case
def test_neighbours_match_sorting(name):
    data, metric, matrix = case(name)
    space = make_space(data, metric)
    matrix = between_points(space, matrix)
    for k in (0, 1, 10, 45):
        order = np.argsort(matrix, axis=1, kind="stable")[:, : min(k, space.n_points - 1)]
        expected = np.take_along_axis(matrix, order, axis=1)
        found = space.neighbours(k)
        assert np.array_equal(found.indices, np.where(expected < np.inf, order, NO_POINT))
        np.testing.assert_allclose(found.distances, expected, rtol=3e-9, atol=1e-15)


@every_case
@pytest.mark.parametrize("kind", ["plain", "fifth neighbour", "arbitrary"])
def test_forest_matches_kruskal_whatever_the_lists(name, kind):
    data, metric, matrix = case(name)
    space = make_space(data, metric)
    matrix = between_points(space, matrix)
    core, true_core = None, np.zeros(space.n_points)
    if kind == "fifth neighbour":
        core = space.neighbours(5).distances.max(axis=1, initial=0)
        true_core = np.sort(matrix, axis=1)[:, : min(5, len(matrix) - 1)].max(axis=1, initial=0)
    if kind == "arbitrary":
        typical = matrix.mean(where=matrix < np.inf) if (matrix < np.inf).any() else 1
        core = true_core = rng().choice([0, 0.0317, 0.317, 31.7], space.n_points) * typical
    expected = kruskal(matrix, true_core)
    for k in (0, 1, 5, 12):
        forest = space.spanning_forest(space.neighbours(k), core)
        if "far apart" in name:  # The long edges tie at nine digits.
            lengths = np.sort(matrix[tuple(np.transpose(expected))])
            np.testing.assert_allclose(np.sort(forest.lengths), lengths, rtol=3e-9)
        else:
            assert forest.edges.tolist() == expected
        lengths = matrix[tuple(forest.edges.T)]
        np.testing.assert_allclose(forest.lengths, lengths, rtol=3e-9, atol=1e-15)


def outcome(space):
    neighbours = space.neighbours(8)
    core = neighbours.distances[:, :4].max(axis=1, initial=0)
    return neighbours.indices.tolist(), space.spanning_forest(neighbours, core).edges.tolist()


@every_case
def test_shuffling_rows_changes_nothing(name):
    data, metric, matrix = case(name)
    order = rng().permutation(len(matrix))
    space = make_space(data, metric)
    shuffled = make_space(data[order][:, order] if metric == "precomputed" else data[order], metric)
    assert outcome(shuffled) == outcome(space)
    if metric != "precomputed":  # A matrix cannot tell mirror images apart.
        assert np.array_equal(shuffled.point_of_row, space.point_of_row[order])


def test_repeating_rows_changes_only_the_counts():
    rows = grid(12, 12)
    space, repeated = make_space(rows), make_space(np.vstack([rows, *[rows[:9]] * 40]))
    assert np.array_equal(repeated.point_of_row[:144], space.point_of_row)
    assert outcome(repeated) == outcome(space)


@pytest.mark.parametrize(
    "name", [name for name in POINTS if POINTS[name][1] in ("euclidean", "manhattan")]
)
@pytest.mark.parametrize(
    ("factor", "shift"), [(0.1, 0), (2.54, -17.3), (1e-300, 0), (1e290, 3e291), (1 / 3, 100 / 7)]
)
def test_units_and_origin_change_nothing(name, factor, shift):
    rows, metric = POINTS[name]
    space, moved = make_space(rows, metric), make_space(rows * factor + shift, metric)
    assert np.array_equal(moved.point_of_row, space.point_of_row)
    assert outcome(moved) == outcome(space)
    lengths = moved.neighbours(1).distances * moved.unit / factor
    np.testing.assert_allclose(lengths, space.neighbours(1).distances * space.unit, rtol=1e-8)


@pytest.mark.parametrize("name", ["grid", "decimals", "duplicates", "wide with ties"])
def test_lattices_survive_a_huge_offset(name):
    rows, _ = POINTS[name]
    space, moved = make_space(rows), make_space(rows * 0.37 + 1e9 / 3)
    assert outcome(moved) == outcome(space)
    assert np.array_equal(moved.neighbours(3).distances, space.neighbours(3).distances)


@pytest.mark.parametrize("name", [*MATRICES, *SPARSE_ROWS])
@pytest.mark.parametrize("factor", [0.1, 1e-300, 1e300])
def test_units_of_a_matrix_or_of_sparse_rows_change_nothing(name, factor):
    data, metric, _ = case(name)
    space, scaled = make_space(data, metric), make_space(data * factor, metric)
    assert np.array_equal(scaled.point_of_row, space.point_of_row)
    assert outcome(scaled) == outcome(space)


def sorted_lengths(rows):
    space = make_space(rows)
    return np.sort(space.spanning_forest(space.neighbours(3)).lengths) * space.unit


def test_exact_input_is_not_moved():
    assert sorted_lengths(1.7e15 + np.array([[0], [1000], [2001]])).tolist() == [1000, 1001]
    assert sorted_lengths([[0], [1], [2.0000001]]) == pytest.approx([1, 1.0000001], rel=3e-9)
    assert sorted_lengths([[1], [np.nextafter(1, 2)], [5]])[0] == pytest.approx(2.0**-52, abs=1e-24)
    assert sorted_lengths([[-1.5e308], [0], [1e308]]) == pytest.approx([1e308, 1.5e308])


@pytest.mark.parametrize("d", [2, 20])
@pytest.mark.parametrize("far", [1e9, 1e30, 1e100])
def test_a_far_outlier_blurs_nothing(d, far):
    rows = blobs(500, d)
    lengths = sorted_lengths(np.vstack([rows, np.full(d, far)]))
    np.testing.assert_allclose(lengths[:-1], sorted_lengths(rows), rtol=3e-9)
    assert lengths[-1] == pytest.approx(far * np.sqrt(d))


@pytest.mark.parametrize("d", [2, 5, 16])
def test_a_tree_that_spans_many_chunks(d):
    from scipy.sparse.csgraph import minimum_spanning_tree
    from scipy.spatial import Delaunay

    flat = blobs(40_000, 2, 30)
    rows = flat @ np.linalg.qr(rng().normal(size=(d, d)))[0][:2]
    start, other = Delaunay(flat).vertex_neighbor_vertices
    lengths = np.linalg.norm(np.repeat(flat, np.diff(start), axis=0) - flat[other], axis=1)
    expected = minimum_spanning_tree(sparse.csr_array((lengths, other, start))).data
    np.testing.assert_allclose(sorted_lengths(rows), np.sort(expected), rtol=3e-9)


@every_case
def test_a_known_row_finds_its_own_point_after_pickling(name):
    data, metric, _ = case(name)
    space = make_space(data, metric)
    found = pickle.loads(pickle.dumps(space)).nearest(data)
    assert np.array_equal(found.indices[:, 0], space.point_of_row)
    assert not found.distances.any()


@pytest.mark.parametrize("name", POINTS)
def test_new_rows_find_their_nearest_points(name):
    rows, metric = POINTS[name]
    new = rows[rng().integers(len(rows), size=40)]
    new[:, 0] *= 0.93
    matrix = distances(new, rows, metric)
    spaces = [(make_space(rows, metric), new)]
    if metric == "euclidean":
        precomputed = make_space(distances(rows, rows, metric), "precomputed")
        spaces += [(precomputed, matrix), (precomputed, stored(matrix, matrix >= 0))]
    for space, query in spaces:
        to_points = matrix[:, np.unique(space.point_of_row, return_index=True)[1]]
        found = space.nearest(query, 3)
        expected = np.sort(to_points, axis=1)[:, :3]
        for lengths in (found.distances * space.unit, np.take_along_axis(to_points, found[0], 1)):
            np.testing.assert_allclose(lengths, expected, rtol=3e-9, atol=1e-14)


@pytest.mark.parametrize("name", COUNTED)
def test_new_sparse_rows_may_use_new_columns(name):
    rows, metric = COUNTED[name]
    known, new = rows[:200] * (np.arange(200) % 7 > 0), rows[200:300]
    found = (space := make_space(with_empty_columns(known), metric)).nearest(
        with_empty_columns(new), 3
    )
    expected = np.sort(distances(new, known, metric), axis=1)[:, :3]
    np.testing.assert_allclose(found.distances * space.unit, expected, rtol=3e-9)


@every_case
def test_distances_to_chosen_points(name):
    data, metric, matrix = case(name)
    space = make_space(data, metric)
    matrix = between_points(space, matrix)
    np.fill_diagonal(matrix, 0)
    chosen, start = rng().integers(space.n_points, size=20), space.n_points // 3
    found = space.distances_to(chosen, start, space.n_points)
    np.testing.assert_allclose(found, matrix[start:, chosen], rtol=1e-7, atol=1e-15)


@pytest.mark.parametrize(
    ("alias", "metric"), [("l2", "euclidean"), ("l1", "manhattan"), ("cityblock", "manhattan")]
)
def test_scikit_learns_names_for_metrics(alias, metric):
    assert outcome(make_space(blobs(90, 3), alias)) == outcome(make_space(blobs(90, 3), metric))


def test_a_new_row_may_be_absurdly_far():
    found = make_space(blobs(50, 12) * 1e-200).nearest(np.full((1, 12), 1e300))
    assert 0 <= found.indices[0, 0] < 50
    assert 1e100 < found.distances[0, 0] < np.inf


def test_one_direction_and_one_place_are_one_point():
    assert make_space(np.outer([1, 0.1, 7, 1e-200, 1e200], [3, 1.1, -2]), "cosine").n_points == 1
    places = [[90, 5], [90, -120], [10, 180], [10, -180], [-3, 350], [-3, -10]]
    assert make_space(places, "haversine").counts.tolist() == [2, 2, 2]


def test_a_stored_zero_is_an_edge_and_an_absent_entry_is_none():
    matrix = sparse.coo_array(([0.0, 2.0, 1.0], ([0, 2, 3], [1, 1, 4])), shape=(6, 6))
    space = make_space(matrix, "precomputed")
    forest = space.spanning_forest(space.neighbours(2))
    graph = nx.Graph(np.argsort(space.point_of_row)[forest.edges].tolist())
    assert sorted(map(sorted, graph.edges)) == [[0, 1], [1, 2], [3, 4]]
    assert sorted(forest.lengths * space.unit) == [0, 1, 2]


@every_case
def test_the_callers_data_is_never_written_to(name):
    data, metric, _ = case(name)
    data = data.copy()
    for array in (data.data, data.indices, data.indptr) if sparse.issparse(data) else (data,):
        array.flags.writeable = False
    space = make_space(data, metric)
    assert len(space.nearest(data).indices) == data.shape[0]


def test_progress_rises_and_can_cancel():
    space, shares = make_space(blobs(3000, 40)), []
    neighbours = space.neighbours(5)
    space.spanning_forest(neighbours, progress=lambda share, task: shares.append(share))
    assert len(shares) > 2
    assert shares == sorted(shares)
    assert 0 <= shares[0] <= shares[-1] <= 1

    def cancel(share, task):
        if share > 0:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        space.neighbours(5, cancel)
