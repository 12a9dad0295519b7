import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from cmsc_core import InputError, cluster_profiles, read_dataset
from cmsc_core._describing import Columns, Profiles, deciding_column, follow_names, renamed

HALVES = np.repeat([0, 1], 100)


def noise(seed, scale=1.0, size=200):
    return np.random.default_rng(seed).normal(0, scale, size)


def test_a_profile_is_in_the_users_units_and_counts_ignored_columns():
    table = pd.DataFrame(
        {
            "income": np.exp(9 + 2 * HALVES + noise(0, 0.3)),
            "height": 170 + noise(1, 9),
            "debt": np.where(np.arange(200) % 7, 50 - 40 * HALVES + noise(2), np.nan),
            "luck": noise(3),
            "plan": np.where(HALVES, "gold", "basic"),
        }
    )
    roles = dict.fromkeys(["debt", "luck", "plan"], "ignored")
    labels = np.where(np.arange(200) < 5, -1, 3 * HALVES)
    found = cluster_profiles(
        read_dataset(table, scaling="standard", roles=roles), labels, ["a", "b"]
    )
    assert found[["cluster", "name", "size"]].to_numpy().tolist() == [[0, "a", 95], [3, "b", 100]]
    assert set(found.description[1].split(", ")) == {"high income", "low debt", "plan: gold (100%)"}
    means = table[5:].groupby(labels[5:])[["income", "debt"]].mean()
    assert found[["mean income", "mean debt"]].to_numpy() == pytest.approx(means.to_numpy())
    assert found["main plan"].tolist() == ["basic", "gold"]


def test_text_is_described_by_its_telling_words():
    topics = ["my card was declined at shop", "please refund the late transfer number"]
    table = pd.DataFrame({"x": 9 * HALVES + noise(0), "y": noise(1)})
    table["message"] = [f"hello {topics[half]} {row}" for row, half in enumerate(HALVES)]
    first, second = cluster_profiles(read_dataset(table), HALVES).description
    assert first == "“card”, “declined”, “shop”"
    assert "“refund”" in second


def test_a_network_is_described_by_its_best_connected_members():
    graph = nx.union(nx.star_graph(5), nx.star_graph(5), rename=("a", "b"))
    graph.add_edge("a5", "b5")
    dataset = read_dataset(graph)
    labels = dataset.ids.str.startswith("b").to_numpy(int)
    assert [text[:9] for text in cluster_profiles(dataset, labels).description] == [
        "around a0",
        "around b0",
    ]


def test_a_small_cluster_in_large_data_is_seen_and_its_means_are_exact():
    points = np.random.default_rng(0).normal(size=(6_000, 300))
    labels = (np.arange(6_000) < 12).astype(int)
    points[:12, 41] += 8
    dataset = read_dataset(points, kind="points")
    profiles, name = Profiles(Columns(dataset), labels), dataset.feature_names[41]
    assert profiles.is_sampled
    assert profiles.describe(1).startswith(f"very high {name}")
    assert profiles.summary(name).values[0] == pytest.approx(points[12:, 41].mean())


def test_sparse_features_are_profiled():
    points = sparse.random_array((200, 6_000), density=0.01, rng=0).tolil()
    points[:100, 7] = 2.0
    dataset = read_dataset(points.tocsr(), metric="euclidean")
    assert sparse.issparse(dataset.features)
    assert cluster_profiles(dataset, HALVES)["mean column 8"][0] == 2.0


@pytest.mark.parametrize("labels", [[0, 1], HALVES * 0.5, HALVES - 2, HALVES * 0 - 1])
def test_wrong_labels_are_refused(labels):
    with pytest.raises(InputError, match="labels must be"):
        cluster_profiles(read_dataset(pd.DataFrame({"x": noise(0)})), labels)


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"sex": HALVES + 1, "a": noise(0, 0.1), "b": noise(1, 0.1)}, "sex"),
        ({"sex": HALVES + 1, "a": HALVES + noise(0, 0.1)}, None),
        ({"size": 9 * HALVES + noise(2), "a": noise(0), "b": noise(1)}, "size"),
        ({"x": 9 * HALVES + noise(2), "y": noise(0)}, None),
    ],
)
def test_a_column_that_decides_without_support_is_found(columns, expected):
    dataset = read_dataset(pd.DataFrame(columns), roles=dict.fromkeys(columns, "feature"))
    assert deciding_column(Profiles(Columns(dataset), HALVES)) == expected


def test_names_outlast_a_merge_that_gets_its_own_name():
    fine, coarse = np.repeat([0, 1, 2], 4), np.repeat([0, 0, 1], 4)
    names = renamed(renamed((), fine, 0, "ants"), fine, 1, " big  bees ")
    assert set(follow_names(names, coarse)[0].split(" + ")) == {"ants", "big bees"}
    names = renamed(names, coarse, 0, "insects")
    assert follow_names(names, coarse) == ["insects", ""]
    assert follow_names(names, fine) == ["ants", "big bees", ""]
    assert follow_names(renamed(names, fine, 0, "wasps"), fine)[0] == "wasps"
    for cluster in 0, 1:
        assert follow_names(renamed(names, fine, cluster, ""), fine)[cluster] == ""
    assert follow_names(renamed(names, coarse, 0, ""), coarse) == ["", ""]


def test_an_embedding_is_described_by_its_labels_and_central_rows():
    points = noise(0, size=(200, 40)) + 2 * HALVES[:, None]
    points[[4, 9, 14]] = 0
    table = pd.DataFrame(points).add_prefix("dim_")
    table["label"] = ["cats", "cats", "dogs", "dogs", "mice"] * 20 + ["fish"] * 100
    mixed, pure = cluster_profiles(read_dataset(table), HALVES)["description"]
    assert mixed.startswith("40% cats, 40% dogs, around rows")
    assert set(mixed.split("rows ")[1].split(", ")) == {"5", "10", "15"}
    assert pure.startswith("100% fish, around rows")
