import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist, squareform
from sklearn.decomposition import PCA

from cmsc_app.study.samples import SAMPLES
from cmsc_core import InputError, build_graph, read_dataset
from cmsc_core._drawing.layouts import lay_out, layout_choices, pca_layout
from cmsc_core._reading.reader import read_source

RNG = np.random.default_rng(0)
FLAT = RNG.normal(size=(50, 2))


def layout_of(dataset, choice=None, columns=()):
    choice = choice or next(iter(layout_choices(dataset)))
    return lay_out(dataset, build_graph(dataset), choice, columns)


def check_every_choice(dataset):
    graph = build_graph(dataset)
    for choice in layout_choices(dataset):
        layout = lay_out(dataset, graph, choice)
        assert layout.coordinates.shape == (graph.n_vertices, 3 if choice == "3d" else 2)
        assert np.isfinite(layout.coordinates).all()
        assert list(layout.names) == list(dataset.ids.iloc[dataset.used_rows])


@pytest.mark.parametrize("name", SAMPLES)
def test_every_choice_of_every_sample(name):
    check_every_choice(read_source(SAMPLES[name].source(), SAMPLES[name].options))


@pytest.mark.parametrize(
    "data",
    [
        pd.DataFrame({"x": FLAT[:, 0]}),
        pd.DataFrame(RNG.normal(size=(2, 5)), columns=list("abcde")),
        pd.DataFrame({"lat": FLAT[:, 0], "lon": FLAT[:, 1]}),
        nx.path_graph(2),
        nx.disjoint_union_all([nx.cycle_graph(5), nx.star_graph(4), nx.empty_graph(3)]),
        nx.grid_2d_graph(25, 25),
    ],
    ids=["one column", "two rows", "places", "one edge", "pieces", "large graph"],
)
def test_every_choice_of_awkward_data(data):
    check_every_choice(read_dataset(data))


def test_columns_keep_their_units_and_skip_rows_left_out():
    table = pd.DataFrame({"age": 40 + FLAT[:, 0], "income": 5e4 + 1e4 * FLAT[:, 1]})
    table.loc[3, "age"] = np.nan
    layout = layout_of(read_dataset(table), "columns", ["income", "age"])
    assert layout.coordinates == pytest.approx(table.dropna()[["income", "age"]].to_numpy())
    assert (layout.axis_titles, layout.equal_aspect) == (("income", "age"), False)


def test_plain_coordinates_share_a_scale():
    assert layout_of(read_dataset(pd.DataFrame(FLAT, columns=["x", "y"]))).equal_aspect


def test_longitude_runs_across():
    places = pd.DataFrame({"latitude": 50 + FLAT[:, 0], "longitude": FLAT[:, 1]})
    assert layout_of(read_dataset(places)).axis_titles == ("longitude", "latitude")


@pytest.mark.parametrize(("n_features", "unit"), [(6, 1.0), (6, 1e-200), (600, 1.0)])
def test_pca_agrees_with_scikit_learn(n_features, unit):
    rng = np.random.default_rng(1)
    points = FLAT @ rng.normal(size=(2, n_features)) + rng.normal(0, 0.1, (50, n_features))
    expected = PCA(2, svd_solver="full").fit_transform(points)
    found = pca_layout(points * unit).coordinates / unit
    assert np.abs(found) == pytest.approx(np.abs(expected), abs=1e-6)


def test_a_map_of_flat_distances_recovers_the_points():
    distances = pdist(FLAT * [3, 1])
    dataset = read_dataset(pd.DataFrame(squareform(distances)), kind="distances")
    ratios = pdist(layout_of(dataset).coordinates) / distances
    assert ratios == pytest.approx(ratios[0])


@pytest.mark.parametrize(
    ("choice", "columns", "message"),
    [("network", (), "no layout 'network'"), ("columns", ("x", "w"), "'w' is not a column")],
)
def test_a_wrong_choice_is_named(choice, columns, message):
    with pytest.raises(InputError, match=message):
        layout_of(read_dataset(pd.DataFrame(FLAT, columns=["x", "y"])), choice, columns)
