from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest

from cmsc_app.pages.learn.model.clouds import PLAIN
from cmsc_app.pages.learn.model.example import (
    MUST_GO,
    MUST_STAY,
    example_from_rows,
    read_number,
    sketch,
)
from cmsc_app.pages.learn.model.files import AS_EDGES, source_of
from cmsc_app.pages.learn.model.presets import PRESETS, random_tree
from cmsc_app.pages.learn.model.search import optimum
from cmsc_app.pages.learn.view.picture import places_of
from cmsc_app.study.model import open_study
from cmsc_core import InputError


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("0.1", "1/10"), (0.1, "1/10"), (" 1 / 3", "1/3"), ("2.50", "5/2"), (".5", "1/2"), (7, "7")],
)
def test_numbers_are_read_as_they_were_meant(typed, meant):
    assert read_number(typed, "c") == Fraction(meant)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (({"a-b": 1, "b-c": 1, "c-a": 1},), "make a cycle"),
        (({"a-b": 1, "b-a": 1},), "b–a is listed twice"),
        (({"a-a": 1},), "joins a to itself"),
        (({"a-b": 0},), "similarity of edge a–b is 0, but it must be above 0"),
        (({"a-b": "1/0"},), "must be a number like"),
        (({"a-b": "1e999999999"},), "must be a number like"),
        (({"a-b": "1 1/2"},), "must be a number like"),
        (({"a-b": "0.00001"},), "at most 10,000"),
        (({"a-b": 1}, {"b": -2}), "weight of vertex b is -2"),
        (({"a-b": 1}, {}, {"a": -1}), "potential of vertex a is -1, but it must be 0 or more"),
        (({"a-b": 1}, {}, {}, {"a": MUST_GO, "b": MUST_GO}), "Every vertex is marked"),
        (({"a-$x$": 1},), "1 to 3 letters"),
        (({f"hub-{leaf}": 1 for leaf in range(16)},), "17 vertices"),
    ],
)
def test_bad_edits_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        sketch(*arguments)


def test_rows_may_be_blank_but_not_half_filled():
    vertices = [{"vertex": "a"}, {"vertex": float("nan")}, {"vertex": "b"}]
    assert example_from_rows(vertices, [{"from": None, "to": ""}]).names == ("a", "b")
    with pytest.raises(InputError, match="lacks one of its ends"):
        example_from_rows(vertices, [{"from": "a", "to": None}])
    with pytest.raises(InputError, match="“z”, which is not a vertex"):
        example_from_rows(vertices, [{"from": "a", "to": "z"}])
    with pytest.raises(InputError, match="Two vertices are called a"):
        example_from_rows([*vertices, {"vertex": "a"}], [])


@pytest.mark.parametrize("example", [*PRESETS.values(), random_tree(16, 0)])
def test_vertices_are_drawn_apart(example):
    places = sorted((row, column) for column, row in places_of(example))
    assert all(a[0] != b[0] or b[1] - a[1] >= 1 for a, b in pairwise(places))


@pytest.mark.parametrize(
    "example",
    [
        *PRESETS.values(),
        sketch({"1-2": "1/3", "2-NA": 2}, {"2": "0.1"}, n_clusters=2),
        sketch({"a-A": 1, "01-1": 2}, {}, {"A": 9}, {"A": MUST_STAY}, n_clusters=2, max_outliers=1),
        replace(sketch({"a-b": 1, "b-c": 2}, n_clusters=2), edges=((0, 1),), similarity=(1,)),
    ],
)
def test_the_files_for_explore_have_the_same_tightest_expansion(example):
    study = open_study(source_of(example), AS_EDGES, PLAIN)
    study = study.asking(n_clusters=example.n_clusters, max_outliers=example.max_outliers)
    solution = study.answer().best
    assert solution.max_expansion == pytest.approx(float(optimum(example).expansion))
