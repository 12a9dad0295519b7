"""Tables as people have them: categories, gaps, markers, codes, vectors and second tables."""

import json

import numpy as np
import pandas as pd
import pytest

from cmsc_core import read_dataset
from tests.reading.reading import notes, other_readings, read, read_file, refusal

RNG = np.random.default_rng(0)
MEASURES = pd.DataFrame(RNG.normal(size=(40, 2)).round(2), columns=["width", "height"])


def beside_measures(name, values, position=0, **settings):
    frame = MEASURES.copy()
    frame.insert(position, name, values)
    return read(frame.to_csv(index=False, **settings))


@pytest.mark.parametrize("has_header", [True, False])
@pytest.mark.parametrize("n_questions", [2, 3, 12])
def test_a_survey_with_the_same_answers_throughout_is_points(has_header, n_questions):
    answers = pd.DataFrame(np.random.default_rng(1).choice(["y", "n"], (30, n_questions)))
    dataset = read(answers.add_prefix("q").to_csv(index=False, header=has_header))
    assert (dataset.features.shape, dataset.label_column) == ((30, 2 * n_questions), None)


def test_one_of_several_yes_no_columns_is_no_label():
    assert read_file("yes_no_columns.csv").label_column is None


@pytest.mark.parametrize(
    "levels",
    [
        ["Strongly disagree", "Disagree", "Neutral", "Strongly Agree"],
        ["low", "med", "high", "vhigh"],
        ["Under 18", "18-24", "25-34", "100+"],
        ["1 - poor", "2 - fair", "3 - good", "10 - best"],
    ],
)
def test_answers_in_order_become_one_feature(levels):
    dataset = read(
        "x,answer\n" + "".join(f"{i % 2}.5,{levels[i % 4]}\n" for i in range(12)),
        categories="use",
        scaling="none",
    )
    assert dataset.feature_names == ("x", "answer")
    assert dataset.features[:4, 1] == pytest.approx([0, 1 / 3, 2 / 3, 1])


def test_a_frame_declares_its_own_order():
    sizes = pd.Categorical(["egg", "hen", "chick"] * 3, ["egg", "chick", "hen"], ordered=True)
    dataset = read_dataset(
        pd.DataFrame({"age": sizes, "shy": [True, False, True] * 3}), kind="points"
    )
    assert dataset.features[:3, 0].tolist() == [0, 1, 0.5]


def test_gaps_are_filled_from_the_rows_own_group():
    rng = np.random.default_rng(0)
    group = np.arange(200) % 2
    frame = pd.DataFrame(rng.normal(size=(200, 6)) + 20 * group[:, None]).add_prefix("m")
    frame["colour"] = np.where(group, "red", "blue")
    frame = frame.mask(rng.random(frame.shape) < 0.2)
    dataset = read(frame.to_csv(), missing="auto", categories="use")
    assert np.abs(np.array([*dataset.measures.numbers.values()]) - 20 * group).max() < 5
    assert dataset.measures.categories["colour"].codes.tolist() == group.tolist()
    assert other_readings(dataset) == [{"missing": "omit"}]


def test_a_few_gaps_are_left_out_quietly_even_in_the_app():
    frame = MEASURES.copy()
    frame.iloc[:4, 0] = None
    for missing in (None, "auto"):
        dataset = read(frame.to_csv(), missing=missing)
        assert (dataset.n_vertices, dataset.doubts) == (36, ())


@pytest.mark.parametrize(
    ("cell", "value"),
    [(":", None), (": c", None), ("**", None), ("(D)", None), ("[x]", None), ("x", None)]
    + [(f"10.5{flag}", 10.5) for flag in (" p", " bep", "*", " (e)", "[r]", "†")],
)
def test_markers_and_flags(cell, value):
    dataset = read(f"a\tb\n1.5\t2.5\n2\t{cell}\n7\t3.5\n4\t{cell}\n5\t8\n", scaling="none")
    assert dataset.table["b"].replace(np.nan, None).tolist() == [2.5, value, 3.5, value, 8]
    assert dataset.as_typed["b"][1] == cell


def test_tables_of_statistical_offices():
    assert read_file("colon_and_flags.tsv").feature_names == ("2019", "2020", "2021", "2022")
    stars = read_file("suppressed_stars.csv")
    assert (stars.label_column, stars.table["share_b"].count()) == (None, 8)
    assert stars.feature_names == ("staff", "share_a", "share_b")
    assert other_readings(stars) == [{"missing": "nearest"}]


@pytest.mark.parametrize("first_row", ["1.5 p,2.5 e", "1.5*,:", ": c,**"])
@pytest.mark.parametrize("title", ["", "Yearly figures\n"])
def test_a_first_row_of_markers_is_no_header(first_row, title):
    rest = "".join(f"g{i},{i}.5,{i * i}.25\n" for i in range(1, 9))
    dataset = read(f"{title}geo,x,y\ng0,{first_row}\n{rest}")
    assert (dataset.feature_names, dataset.ids[0]) == (("x", "y"), "g0")


def test_texts_beside_their_vectors_leave_no_doubt():
    rows = "".join(f'note {i},"[{i}.5, {i * i}.25, 0.{i}]"\n' for i in range(9))
    dataset = read("text,embedding\n" + rows)
    assert (dataset.features.shape, dataset.doubts) == ((9, 3), ())


@pytest.mark.parametrize(
    "form",
    [
        "[{}, {}, 0.5, 1e-3]",
        "[ {}  {}\n 0.5 1e-3]",
        "{{{},{},0.5,1e-3}}",
        "{} {} 0.5 1e-3",
        "array([{}, {}, 0.5, 1e-3], dtype=float32)",
    ],
)
def test_vectors_as_text(form):
    vectors = [form.format(*row) for row in MEASURES.to_numpy()]
    dataset = read(pd.DataFrame({"text": "t", "v": [None, *vectors]}).to_csv(), scaling="none")
    assert dataset.features.tolist() == MEASURES.to_numpy().tolist()


@pytest.mark.parametrize(
    ("name", "values", "position"),
    [
        ("CUSTID", RNG.permutation(900)[:40], 0),
        ("Patient ID Number", RNG.permutation(900)[:40], 1),
        ("STATEFIPS", RNG.integers(1, 56, 40), 1),
        ("Year", RNG.integers(1990, 2020, 40), 2),
        ("sold", 20240100 + RNG.integers(1, 28, 40), 1),
        ("respondent", np.delete(np.arange(101, 144), [3, 9, 20]), 0),
    ],
)
def test_codes_are_no_features(name, values, position):
    dataset = beside_measures(name, values, position)
    assert (dataset.feature_names, dataset.doubts) == (("width", "height"), ())
    assert f"“{name}”" in notes(dataset)


def test_an_unnamed_first_column_of_long_numbers_is_the_id():
    dataset = beside_measures("", RNG.integers(10**5, 10**8, 40), header=False)
    assert dataset.feature_names == ("column 2", "column 3")


@pytest.mark.parametrize(
    ("name", "values"),
    [("built", RNG.integers(1950, 2020, 40)), ("member", RNG.integers(10**7, 10**8, 40))],
)
def test_what_may_be_a_code_stays_a_feature_with_a_doubt(name, values):
    dataset = beside_measures(name, values, 1)
    assert name in dataset.feature_names
    assert other_readings(dataset) == [{"roles": {name: "ignored"}}]


@pytest.mark.parametrize(
    "values",
    [
        RNG.integers(1, 6, (60, 8)),
        RNG.poisson(RNG.lognormal(0, 2, (60, 8))),
        RNG.integers(10**5, 10**6, (60, 2)),
        RNG.integers(0, 256, (60, 30)),
        5 * RNG.integers(1, 40, (60, 5)),
    ],
    ids=["scores", "counts", "coordinates", "pixels", "prices"],
)
def test_whole_numbers_that_measure_something_stay_plain_features(values):
    dataset = read(pd.DataFrame(values).to_csv(index=False, header=False))
    assert (dataset.features.shape, dataset.metric, dataset.doubts) == (
        values.shape,
        "euclidean",
        (),
    )


def test_allele_numbers_are_told_by_how_they_repeat():
    alleles = np.where(
        RNG.random((80, 7)) < 0.7, RNG.integers(1, 4, (80, 7)), RNG.integers(4, 700, (80, 7))
    )
    genes = ["adk", "fumC", "gyrB", "icd", "mdh", "purA", "recA"]
    assert read(pd.DataFrame(alleles, columns=genes).to_csv()).metric == "hamming"


@pytest.mark.parametrize(
    "header", ["place,1990,2005,2021", "place,2023,2022,2020", "nm,400.5,410,425,440,470"]
)
def test_a_header_of_years_or_steps(header):
    n = header.count(",")
    rows = "".join(
        f"p{i}" + "".join(f",{i * j % 7}.5" for j in range(1, n + 1)) + "\n" for i in range(9)
    )
    assert read(f"{header}\n{rows}").n_vertices == 9


def test_a_column_of_years_without_a_header_keeps_its_first_row():
    assert read("Ann,1984\nBo,1990\nCy,1971\nDi,2001\n").n_vertices == 4
    assert other_readings(read("Ann,1984\nBo,2500\nCy,1300\nDi,900\n")) == [{"header": True}]


def test_every_unused_column_is_accounted_for():
    frame = MEASURES.assign(
        day="2024-01-05", v=3, note=[f"n{i % 30}" for i in range(40)], none=None
    )
    frame["kind"] = ["a", "b"] * 20
    assert "“day” (dates); “v” (constant); “note” (categories); “none” (empty)" in notes(
        read(frame.to_csv())
    )
    assert "Not used: “goals” and “cards”" in notes(read_file("games_become_edges.csv"))


def geojson(*features):
    items = [
        {
            "type": "Feature",
            "properties": {"name": f"p{i}", "size": i * i, "lat": 1 + i},
            "geometry": at,
        }
        for i, at in enumerate(features)
    ]
    return json.dumps({"type": "FeatureCollection", "features": items})


def test_geojson_points_lie_on_the_globe():
    points = [{"type": "Point", "coordinates": [170.5 - i, i, 9][: 2 + i % 2]} for i in range(4)]
    content = geojson(*points, None, {"type": "LineString", "coordinates": [[0, 0], [1, 1]]})
    dataset = read(content)
    assert (dataset.metric, dataset.features[1].tolist()) == ("haversine", [1, 169.5])
    assert (dataset.ids[0], list(dataset.left_out.index)) == ("p0", [4, 5])
    other = read(content, **dataset.doubts[0].changes)
    assert other.feature_names == ("longitude", "latitude", "size")


@pytest.mark.parametrize("key", ["sample", "code"])
def test_a_second_table_adds_columns_that_are_no_features(key):
    points = "sample,x,y\ns1,1,2\ns2,3,1\ns3,9,8\ns4,7,7\n"
    dataset = read(
        points, nodes=f"site,{key},x,weight\nA,s3,5,70\nB,s9,6,80\nA,s1,7,60\nB,s2,8,65\n"
    )
    assert (dataset.feature_names, dataset.weight, dataset.label_column) == (
        ("x", "y"),
        None,
        "site",
    )
    assert dataset.table["x (2)"].fillna(0).tolist() == [7, 8, 5, 0]
    assert "It lacks 1 row" in notes(dataset)
    assert "holds the IDs" in refusal(points, nodes="id,site\nS1,A\nS2,B\n")
    assert "earlier row" in refusal(points, nodes="sample,site\ns1,A\ns1,B\ns2,B\n")


def test_a_second_table_with_numbers_as_ids():
    points = "id,a,b\n1,2,5\n2,3,1\n3,1,8\n4,2,7\n"
    dataset = read(points, nodes="id,group\n4,u\n3,u\n2,v\n1,v\n")
    assert (dataset.kind, dataset.table["group"].tolist()) == ("points", list("vvuu"))


def test_spellings_of_one_answer_are_one_category():
    dataset = read("RESPONDENTID,a,b\n51,Yes,u\n57,yes,u\n53,Yes,v\n59,No,v\n52,No,v\n58,No,u\n")
    assert dataset.feature_names == ("a = No", "a = Yes", "b = u", "b = v")


def test_a_lone_category_is_offered_unless_it_stands_where_a_class_would():
    assert other_readings(beside_measures("sex", ["f", "m"] * 20, 1)) == [{"categories": "use"}]
    assert other_readings(beside_measures("variety", ["u", "v"] * 20, 2)) == []


def test_filling_is_offered_only_for_gaps():
    rows = "name,a,b\np,1.5,2\nq,2.5,{}\nr,4,7\ns,5,1\nTotal,13,13\n"
    assert "fill in gaps" not in notes(read(rows.format(3)))
    assert "fill in gaps" in notes(read(rows.format("")))


def test_amounts_in_the_first_column_leave_no_doubt():
    salaries = np.random.default_rng(2).lognormal(10.8, 0.6, len(MEASURES)).astype(int)
    assert beside_measures("salary", salaries).doubts == ()
