import numpy as np
import pytest
from scipy import io, sparse

from cmsc_core import InputError, read_dataset
from tests.reading.reading import named_edges, other_readings, read, refusal
from tests.reading.test_formats import saved

WEIGHTS = np.array([[0, 2, 0, 0], [2, 0, 0.5, 0], [0, 0.5, 0, 0], [0, 0, 0, 0]])
COUNTS = np.random.default_rng(0).poisson(0.7, (9, 5)).astype(float)
ROUTES = {
    "in memory": lambda matrix, **options: read_dataset(sparse.csc_matrix(matrix), **options),
    "npz": lambda matrix, **options: read(npz(matrix), **options),
    "mtx": lambda matrix, **options: read(mtx(sparse.coo_array(matrix)), **options),
}


def npz(matrix):
    return saved(sparse.save_npz, matrix=sparse.csr_array(matrix))


def mtx(matrix, **settings):
    return saved(io.mmwrite, a=matrix, **settings)


@pytest.mark.parametrize("route", ROUTES.values(), ids=ROUTES)
def test_a_square_is_a_graph_and_any_other_shape_is_points(route):
    graph = route(WEIGHTS)
    assert (graph.n_vertices, named_edges(graph)) == (4, [("1", "2", 2), ("2", "3", 0.5)])
    assert route(WEIGHTS, kind="distances").edge_meaning == "distance"
    assert route(COUNTS).features.tolist() == read_dataset(COUNTS).features.tolist()


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("route", ROUTES.values(), ids=ROUTES)
def test_many_features_stay_sparse(route):
    matrix = sparse.hstack([COUNTS * (np.arange(9) > 0)[:, None], sparse.csr_array((9, 90_000))])
    assert other_readings(route(matrix)) == [{"metric": "cosine"}]
    dataset = route(matrix, metric="cosine")
    assert (dataset.features != matrix.tocsr()[1:]).nnz == 0
    assert list(dataset.left_out.index) == [0]


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
def test_dense_matrix_market(symmetry):
    assert read(mtx(WEIGHTS, symmetry=symmetry)).matrix.tolist() == WEIGHTS.tolist()


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("3 3 2\n1 2 1\n", "cut short"),
        ("3 3 1\n0 2 1\n", "count from 1"),
        ("3 3 1\n1 two 1\n", "damaged"),
        ("99999999999 2 0\n", "limit"),
        ("", "size"),
    ],
)
def test_faults_in_matrix_market(body, words):
    assert words in refusal(f"%%MatrixMarket matrix coordinate real general\n{body}")


def test_a_wrong_index_in_a_file_is_refused():
    parts = {"format": "csr", "shape": [2, 3], "data": [1.0], "indptr": [0, 1, 1]}
    assert "damaged" in refusal(saved(np.savez, indices=[10**9], **parts))
    with pytest.raises(InputError, match="real"):
        read_dataset(sparse.csr_array(COUNTS * 1j))


def test_plain_arrays_in_an_npz_file():
    dataset = read(saved(np.savez, y=np.arange(9) % 2, X=COUNTS, metric="cosine"))
    assert (dataset.features.shape, dataset.label_column) == ((9, 5), "y")


@pytest.mark.parametrize("labels", [{"y": [7, 7, 7, 8, 8, 9]}, {"labels": list("777889")}])
def test_labels_beside_edges_join_the_nodes_and_change_nothing_else(labels):
    edges = [(4, 3), (3, 0), (0, 2), (2, 5), (5, 4), (0, 5), (2, 3)]  # Node 1 has none.
    arrays = {"edges": edges, "similarity": np.arange(1, 8), "weight": np.arange(1, 7)}
    plain, labelled = (read(saved(np.savez, **arrays, **more)) for more in ({}, labels))
    assert labelled.table[labelled.label_column].astype(int).tolist() == [8, 8, 7, 7, 9]
    assert labelled.ids.tolist() == plain.ids.tolist() == list("43025")
    assert named_edges(labelled) == named_edges(plain) and labelled.weight is None
    assert read(saved(np.savez, **arrays, **labels), kind="points").n_vertices == 7
