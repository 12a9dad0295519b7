import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist, squareform
from sklearn.decomposition import PCA

from cmsc_app.study.samples import SAMPLES
from cmsc_core import InputError, build_graph, read_dataset
from cmsc_core._drawing import neighbour_map, opening_layout
from cmsc_core._drawing.layouts import lay_out, layout_choices, pca_layout
from cmsc_core._reading.reader import read_source
from cmsc_core._weighting import Weighting, weigh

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


def wide_groups(n_groups, size):
    groups = np.arange(n_groups).repeat(size)
    points = np.random.default_rng(0).normal(size=(len(groups), 40)) + 9 * np.eye(40)[groups]
    return read_dataset(points, kind="points"), groups


@pytest.mark.parametrize("most_placed", [1_000, 120])
def test_the_map_keeps_apart_groups_that_pca_hides(most_placed, monkeypatch):
    monkeypatch.setattr(neighbour_map, "MOST_PLACED", most_placed)
    dataset, groups = wide_groups(16, 30)
    tree, shares = weigh(dataset, Weighting()), []

    def agreement(choice):
        layout = lay_out(
            dataset, tree.graph, choice, (), tree.neighbours, lambda s, _: shares.append(s)
        )
        nearest = KDTree(layout.coordinates).query(layout.coordinates, 6)[1][:, 1:]
        return (groups[nearest] == groups[:, None]).mean()

    assert agreement("map") > 0.95 > 0.7 > agreement("pca")
    assert shares == sorted(shares) and shares[-1] == 1
    assert opening_layout(dataset) == "tree"


def test_pca_opens_where_it_shows_most_and_names_its_columns():
    a, b, c = np.random.default_rng(0).normal(size=(3, 200))
    dataset = read_dataset(pd.DataFrame({"income": 3 * a, "debt": b - 2 * a, "age": c}))
    layout = lay_out(dataset, weigh(dataset, Weighting()).graph, opening_layout(dataset))
    assert layout.axis_titles[0].endswith("%): + income, − debt")


@pytest.mark.parametrize(
    ("longitudes", "drawn"),
    [
        ([170.5, 179.5, -178.5], [170.5, 179.5, 181.5]),
        ([355.5, 2.5, 8.5], [-4.5, 2.5, 8.5]),
        ([-120.5, 0.5, 140.5], [-120.5, 0.5, 140.5]),
    ],
)
def test_the_seam_of_a_map_of_places_avoids_the_data(longitudes, drawn):
    dataset = read_dataset(pd.DataFrame({"latitude": [1.5, 5.5, 3.5], "longitude": longitudes}))
    layout = lay_out(dataset, weigh(dataset, Weighting()).graph, "columns")
    assert layout.is_geographic
    assert layout.coordinates[:, 0].tolist() == drawn


def test_the_tree_opens_where_a_few_far_rows_would_dwarf_the_rest():
    points = np.random.default_rng(0).normal(size=(300, 4)) * [3, 2, 1, 1]
    assert opening_layout(read_dataset(points, scaling="none")) == "pca"
    points[:2, 0] = 900, -700
    assert opening_layout(read_dataset(points, scaling="none")) == "tree"
