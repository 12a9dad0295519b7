import numpy as np
import pandas as pd
import pytest

from cmsc_core import read_dataset
from tests.reading.reading import notes, read, refusal

GAPS = "name,x,y\na,1,2\nb,NA,3\nc,4,inf\nd,5,9\ne,oops,1\nf,9,4\n"


def test_only_measurements_are_features_by_default():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(
        {
            "n": range(1, 31),
            "customerID": [f"{i:03}" for i in rng.permutation(30)],
            "seen": pd.date_range("2024-01-01", periods=30),
            "order_date": 20240101 + rng.integers(20, size=30),
            "zip": rng.integers(10000, 99999, 30),
            "version": 3,
            "height": rng.normal(170, 9, 30),
            "weight": rng.normal(70, 9, 30),
            "rare": [1.5, 2.5] + [None] * 28,
            "town": rng.choice(["Ayr", "Ely"], 30),
            "class": rng.integers(3, size=30),
        }
    )
    for dataset in (read(frame.to_csv(index=False)), read_dataset(frame)):
        assert dataset.feature_names == ("height", "weight")
        assert dataset.ids.tolist() == frame["customerID"].tolist()
        assert (dataset.label_column, dataset.weight) == ("class", None)
        assert dataset.table["height"].tolist() == frame["height"].tolist()


def test_a_last_column_of_classes_without_a_header_is_the_label():
    dataset = read("".join(f"{i * 0.37:.2f},{i % 7 * 1.1:.1f},{i % 3}\n" for i in range(30)))
    assert (dataset.features.shape, dataset.label_column) == ((30, 2), "column 3")


def test_coordinates_that_count_up_stay_features():
    assert read("x,y\n" + "".join(f"{i},{i * i}\n" for i in range(30))).feature_names == ("x", "y")
    assert read("value\n1\n2\n3\n4\n5\n").feature_names == ("value",)


def test_roles_give_weights_potentials_and_marks():
    dataset = read(
        "x,w,p,m\n1,2,0,\n,1,1,in\n3,0.5,4,Outlier\n7,,,must stay in\n",
        roles={"w": "weight", "p": "potential", "m": "marks"},
    )
    assert (dataset.weight.tolist(), dataset.potential.tolist()) == ([2, 0.5, 1], [0, 4, 0])
    assert (dataset.force_outliers, dataset.force_inliers) == ((1,), (2,))


@pytest.mark.parametrize(
    ("roles", "words"),
    [
        ({"z": "id"}, "no column “z”"),
        ({"x": "id", "w": "id"}, "only one column"),
        ({"w": "weight"}, "Line 3, column “w”, holds “0”"),
        ({"w": "marks"}, "a mark must be"),
        ({"x": "ignored", "w": "ignored"}, "No column can serve"),
        ({"x": "latitude"}, "one longitude"),
        ({"x": "latitude", "w": "longitude"}, "from -90 to 90"),
    ],
)
def test_roles_that_cannot_hold(roles, words):
    message = refusal("x,w\n1,2\n95,0\n3,7\n", roles=roles)
    assert words in message and "--role" in message


def test_latitude_and_longitude_give_distances_on_the_globe():
    dataset = read("city,lng,lat\nOslo,10.7,59.9\nSuva,178.4,-18.1\nApia,-171.8,-13.8\n")
    assert (dataset.metric, dataset.features[0].tolist()) == ("haversine", [59.9, 10.7])


def test_latitude_and_longitude_beside_other_features():
    content = "lat,lon,size\n59.9,10.7,70\n-18.1,178.4,9\n-13.8,-171.8,4\n1.5,2.5,8\n"
    assert read(content).metric == "euclidean"
    assert read(content, roles={"lat": "latitude"}).feature_names == ("lat", "lon")


def test_scaling_is_automatic_stated_and_changeable():
    content = "age,income\n20,30000\n40,90000\n65,50000\n"
    dataset = read(content)
    assert dataset.features.std(axis=0) == pytest.approx([1, 1])
    assert "standard deviation" in notes(dataset)
    assert dataset.table["income"].tolist() == [30000, 90000, 50000]
    assert read(content, scaling="none").features[0].tolist() == [20, 30000]
    assert np.ptp(read(content, scaling="range").features, axis=0) == pytest.approx([1, 1])
    assert read(content, scaling="robust").features[0] == pytest.approx([20 / 22.5, 1])
    assert read(content.replace("age,income", "X,Y")).features[0].tolist() == [20, 30000]


def test_scaling_survives_extreme_values():
    features = read("a,b\n1e200,1e-200\n3e200,4e-200\n9e200,2e-200\n").features
    assert features.std(axis=0) == pytest.approx([1, 1])


def test_a_change_of_category_counts_as_one_typical_spread():
    dataset = read("x,colour\n0,red\n0,blue\n4,red\n4,blue\n", roles={"colour": "feature"})
    assert dataset.feature_names == ("x", "colour = blue", "colour = red")
    assert np.linalg.norm(dataset.features[0] - dataset.features[1]) == pytest.approx(2)


def test_rows_with_gaps_are_left_out_and_listed():
    dataset = read(GAPS)
    assert dataset.used_rows.tolist() == [0, 3, 5]
    assert dataset.left_out.to_dict() == {
        1: "“x” is missing",
        2: "“y” is infinite",
        4: "“x” is not a number",
    }
    assert "Left out 3 of 6 rows" in notes(dataset)


def test_gaps_can_be_filled_in():
    dataset = read(GAPS, missing="fill")
    assert dataset.features.tolist() == [[1, 2], [4.5, 3], [4, 3], [5, 9], [4.5, 1], [9, 4]]
    assert dataset.findings.filled["x"].tolist() == [1, 4]


@pytest.mark.parametrize(
    "spelling", ["", "NA", "n/a", "NaN", "null", "None", "?", "-", "#N/A", "."]
)
def test_spellings_of_a_missing_value(spelling):
    assert read(f"x,y\n{spelling},1\n2,5\n7,3\n").left_out.to_dict() == {0: "“x” is missing"}


def test_doubtful_values_are_pointed_out():
    assert "-999" in notes(read("x,y\n1,2\n-999,3\n4,8\n"))
    mixed = "x,ticket\n" + "".join(f"{i * i},{'A' * (i % 3 == 0)}{i * 7}\n" for i in range(12))
    assert "such as “A0” on line 2" in notes(read(mixed))


def test_a_row_of_totals_is_left_out():
    assert read("shop,x,y\na,1,2\nb,4,1\nc,2,2\nTotal,7,5\n").used_rows.tolist() == [0, 1, 2]


def test_a_row_of_zeros_has_no_cosine_distance():
    assert read("a,b\n1,2\n0,0\n5,1\n", metric="cosine").used_rows.tolist() == [0, 2]


def test_the_digest_covers_every_byte_and_choice():
    content = "x,y\n" + "1.5,2\n3,4.5\n" * 20_000
    changed = content[:100_000] + content[100_000:].replace("1.5", "1.6", 1)
    digests = [read(content), read(changed), read(content, scaling="range"), read(content)]
    assert len({dataset.digest for dataset in digests}) == 3


def test_numbered_things_are_ids_unless_their_numbers_repeat():
    dataset = read("Store No,Floor no,x\n1001,1,0.5\n1004,2,1.5\n1007,1,4\n")
    assert dataset.ids.tolist() == ["1001", "1004", "1007"]
    assert dataset.feature_names == ("Floor no", "x")


def test_measurements_with_one_unit_are_numbers_and_another_unit_is_not_mixed_in():
    dataset = read(
        "mass,length,era\n2.5 kg,23cm,1980s\n3 kg,9cm,1990s\n800 g,4cm,1990s\n1 kg,5cm,1980s\n",
        scaling="none",
    )
    assert dataset.features.tolist() == [[2.5, 23], [3, 9], [1, 5]]
    assert "“mass” is read as numbers in kg" in notes(dataset)
    assert dataset.left_out.to_dict() == {2: "“mass” is not a number"}


@pytest.mark.parametrize("index", [[7, 3, 40], [0.5, 9.25, 2.0]])
def test_the_index_of_a_frame_is_never_a_feature(index):
    frame = pd.DataFrame({"a": [1.5, None, 4.0], "b": [2, 9, 5]}, pd.Index(index, name="store"))
    dataset = read_dataset(frame)
    assert dataset.feature_names == ("a", "b")
    assert frame.index[dataset.used_rows].tolist() == [index[0], index[2]]
