from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest

from cmsc_app.pages.learn.link import Link, parameters_of
from cmsc_app.pages.learn.model.bisection import optimum
from cmsc_app.pages.learn.model.clouds import PLAIN
from cmsc_app.pages.learn.model.files import AS_EDGES, source_of
from cmsc_app.pages.learn.model.notation import read_example, read_number
from cmsc_app.pages.learn.model.presets import PRESETS, random_tree
from cmsc_app.pages.learn.slides.trees import places_of
from cmsc_app.study.model import open_study
from cmsc_core import InputError

EXAMPLES = [
    *(tree for _, tree in PRESETS.values()),
    replace(random_tree(16, 0), root=5),
    read_example("1-2:1/3, 2-NA:2", "2:0.1"),
    replace(read_example("a-A, 01-1:2", "", "A:9", "", "A"), max_outliers=1),
    read_example("a-b", "c:1"),
]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("0.1", "1/10"), (" 1 / 3", "1/3"), ("2.50", "5/2"), (".5", "1/2"), ("7", "7")],
)
def test_numbers_are_read_as_they_were_meant(typed, meant):
    assert read_number(typed, "c") == Fraction(meant)


def test_spaces_and_separators_are_forgiven():
    assert read_example(" A – B : 1 / 2;B-C\nC-D:2, ") == read_example("A-B:0.5,B-C:1,C-D:2")


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (["a-b, b-c, c-a"], "make a cycle"),
        (["a-b, b-a"], "b–a is listed twice"),
        (["a-a"], "joins a to itself"),
        (["a-b-c"], "“a-b-c” is not an edge"),
        (["a-b:0,5"], "similarity of edge a–b is 0, but it must be above 0"),
        (["a-b:1,5"], "“5” is not an edge"),
        (["a-b:"], "must be a number like"),
        (["a-b:1/0"], "must be a number like"),
        (["a-b:1e999999999"], "must be a number like"),
        (["a-b:0.00001"], "at most 10,000"),
        (["a-b", "b:-2"], "weight of vertex b is -2"),
        (["a-b", "2"], "“2” is not a weight"),
        (["a-b", "b:2, b:3"], "weight of b is given twice"),
        (["a-b", "", "a:-1"], "potential of vertex a is -1, but it must be 0 or more"),
        (["a-b", "", "z:1"], "“z”, which is not a vertex"),
        (["a-b", "", "", "a, b"], "Every vertex is marked"),
        (["a-b", "", "", "a", "a"], "a is marked both"),
        (["a-**x**"], "1 to 3 letters"),
        ([" "], "The tree is empty"),
        ([", ".join(f"hub-{leaf}" for leaf in range(16))], "17 vertices"),
    ],
)
def test_bad_trees_are_named(fields, message):
    with pytest.raises(InputError, match=message):
        read_example(*fields)


@pytest.mark.parametrize("example", EXAMPLES)
def test_a_link_holds_the_whole_example(example):
    assert Link(parameters_of(example)).example == example


@pytest.mark.parametrize("example", EXAMPLES)
def test_vertices_are_drawn_apart(example):
    places = sorted((row, column) for column, row in places_of(example))
    assert all(a[0] != b[0] or b[1] - a[1] >= 1 for a, b in pairwise(places))


@pytest.mark.parametrize("example", EXAMPLES)
def test_the_files_for_explore_have_the_same_tightest_expansion(example):
    study = open_study(source_of(example), AS_EDGES, PLAIN)
    study = study.asking(n_clusters=example.n_clusters, max_outliers=example.max_outliers)
    solution = study.answer().best
    assert solution.max_expansion == pytest.approx(float(optimum(example).expansion))
