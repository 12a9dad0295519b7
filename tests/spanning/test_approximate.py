"""Approximate spaces against exact ones, with the limits lowered so that small data counts."""

import pickle
import re

import numpy as np
import pytest
from scipy import sparse

from cmsc_core._kernels import threads
from cmsc_core._spanning import components, descent, make_space, points, sparse_points

K = 15


@pytest.fixture(autouse=True)
def low_limits(monkeypatch):
    monkeypatch.setattr(points, "MOST_EXACT_ROWS", 500)
    monkeypatch.setattr(points, "MOST_EXACT_VALUES", 0)
    monkeypatch.setattr(sparse_points, "MOST_EXACT_ROWS", 500)
    monkeypatch.setattr(sparse_points, "_LONGEST_POSTING", 150)


def rng(seed=0):
    return np.random.default_rng(seed)


def blobs(n=3000, d=24, n_blobs=6, distance=4):
    return rng(1).normal(size=(n_blobs, d))[np.arange(n) % n_blobs] * distance + rng().normal(
        size=(n, d)
    )


def texts(n=1500, n_words=50_000):
    """Common words and each topic's own, weighted by their rarity."""
    ranks = rng().zipf(1.3, (n, 40)) % 2000
    words = ranks + (np.arange(40) % 2) * 2000 * (1 + np.arange(n)[:, None] % 12)
    places = np.arange(n).repeat(40), words.ravel()
    return sparse.csr_array((np.log(1 + ranks.ravel()), places), shape=(n, n_words))


CASES = {
    "euclidean": (blobs(), "euclidean"),
    "manhattan": (blobs(), "manhattan"),
    "cosine": (blobs(d=40), "cosine"),
    "hamming": (blobs(distance=1).round(), "hamming"),
    "ties and repeats": (rng().integers(2, size=(3000, 13)).astype(float), "euclidean"),
    "many parts": (blobs(n_blobs=100, distance=30), "euclidean"),
    "a far outlier": (np.vstack([blobs(), np.full(24, 1e60)]), "euclidean"),
    "sparse cosine": (texts(), "cosine"),
    "sparse euclidean": (texts(), "euclidean"),
    "sparse manhattan": (texts(), "manhattan"),
}
every_case = pytest.mark.parametrize(("data", "metric"), CASES.values(), ids=CASES)


def outcome(space):
    neighbours = space.neighbours(K)
    forest = space.spanning_forest(neighbours, neighbours.distances[:, 4])
    return neighbours.indices.tolist(), forest.edges.tolist(), space.notes


@every_case
def test_lists_hold_true_distances_and_the_note_tells_their_recall(data, metric):
    space, exact = make_space(data, metric, approximate=True), make_space(data, metric)
    found, n = space.neighbours(K), space.n_points
    matrix = exact.distances_to(np.arange(n), 0, n)
    assert np.array_equal(found.distances, np.take_along_axis(matrix, found.indices, axis=1))
    assert (np.diff(found.distances) >= 0).all()
    assert (np.diff(np.sort(np.column_stack([found.indices, np.arange(n)]))) > 0).all()
    recall = 100 * np.mean(found.distances <= exact.neighbours(K).distances[:, -1:])
    (note,) = space.notes
    assert recall > 90
    assert float(re.search(r"([\d.]+)%", note)[1]) == pytest.approx(recall, abs=2)
    assert "--exact-neighbours" in note
    assert exact.notes == ()


def test_the_note_owns_up_to_a_poor_recall(monkeypatch):
    monkeypatch.setattr(descent, "_MOST_ROUNDS", 0)
    space = make_space(rng().random((4000, 50)), approximate=True)
    space.neighbours(K)
    assert 20 < float(re.search(r"([\d.]+)%", space.notes[0])[1]) < 70


@every_case
@pytest.mark.parametrize("k", [1, K])
def test_the_tree_is_connected_and_nearly_least(data, metric, k):
    space, exact = make_space(data, metric, approximate=True), make_space(data, metric)
    neighbours, n = space.neighbours(k), space.n_points
    edges, lengths = space.spanning_forest(neighbours)
    assert len(edges) == n - 1
    assert not components(n, edges).any()
    assert edges.tolist() == sorted(map(sorted, edges.tolist()))
    assert np.array_equal(lengths, exact.distances_to(np.arange(n), 0, n)[tuple(edges.T)])
    least = exact.spanning_forest(exact.neighbours(K)).lengths
    excess = np.sort(lengths) / np.sort(least)
    assert excess.min() >= 1
    assert k < K or excess.max() < 1.2


def test_points_with_a_huge_core_distance_dangle():
    ends = blobs(2, n_blobs=2)
    bridge = ends[0] + np.linspace(0, 1, 40)[:, None] * (ends[1] - ends[0])
    space = make_space(np.vstack([bridge, blobs(n_blobs=2)]), approximate=True)
    core = np.zeros(space.n_points)
    core[space.point_of_row[:40]] = 1e150
    edges = space.spanning_forest(space.neighbours(K), core).edges
    assert (core[edges].max(axis=1) == 0).sum() == space.n_points - 41


@every_case
def test_row_order_units_and_threads_change_nothing(data, metric, monkeypatch):
    space = make_space(data, metric, approximate=True)
    expected = outcome(space)
    for module in (threads, descent):
        monkeypatch.setattr(module, "N_THREADS", 1 if threads.N_THREADS > 1 else 3)
    order = rng().permutation(data.shape[0])
    other = make_space(data[order] * 2.54, metric, approximate=True)
    assert np.array_equal(other.point_of_row, space.point_of_row[order])
    assert outcome(other) == expected


@every_case
def test_a_known_row_finds_its_own_point_after_pickling(data, metric):
    space = make_space(data, metric, approximate=True)
    found = pickle.loads(pickle.dumps(space)).nearest(data[:200])
    assert np.array_equal(found.indices[:, 0], space.point_of_row[:200])


@pytest.mark.parametrize("data", [blobs(d=3), blobs(400), np.tile(blobs(400), (3, 1))])
def test_few_columns_or_few_distinct_rows_stay_exact(data):
    assert outcome(make_space(data, approximate=True)) == outcome(make_space(data))


@pytest.mark.parametrize("data", [blobs(), texts()])
def test_progress_rises_and_can_cancel(data):
    space, shares = make_space(data, approximate=True), []
    space.neighbours(K, lambda share, task: shares.append(round(share, 9)))
    assert shares == sorted(shares)
    assert 0 == shares[0] < shares[len(shares) // 2] <= shares[-1] <= 1

    def cancel(share, task):
        if share > 0.3:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        space.neighbours(K, cancel)
