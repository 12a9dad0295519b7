"""Every lesson can be built, wherever its controls lead and whatever a link says."""

import json

import pytest

from cmsc_app.pages.learn.contents import LESSONS
from cmsc_app.pages.learn.deck import deck_for
from cmsc_app.pages.learn.player.packing import pack
from cmsc_app.pages.learn.slides.blocks import Button, Menu, Slider
from cmsc_app.study.paths import SITE

RELEASED = """expansion question programme search your-tree spanning-tree single-linkage star
potentials forests connected printed-recursion limits"""
ON_THE_SHARED_TREE = ["expansion", "question", "programme", "search", "your-tree"]


def built(parameters):
    deck = deck_for({name: value for name, value in parameters.items() if value is not None})
    assert deck.slides and not deck.problem
    json.dumps(pack(deck.slides), allow_nan=False)
    return deck.slides


def changes_on_offer(slide):
    for control in slide.controls:
        if isinstance(control, Slider):
            yield from ({control.parameter: control.options[end]} for end in (0, -1))
        elif isinstance(control, Menu):
            yield from (action.assign for _, action in control.options)
        elif isinstance(control, Button):
            yield control.action.assign


def test_released_lesson_names_are_kept():
    assert set(RELEASED.split()) <= set(LESSONS)


@pytest.mark.parametrize("lesson", LESSONS)
def test_every_control_and_way_onward_leads_to_slides(lesson):
    slides = built({"lesson": lesson})
    for change in {tuple(each.items()) for slide in slides for each in changes_on_offer(slide)}:
        built({"lesson": lesson, **dict(change)})
    for slide in slides:
        if slide.step_through:
            assert built(slide.step_through.assign)[0].explore == slide.explore


@pytest.mark.parametrize("lesson", ON_THE_SHARED_TREE)
@pytest.mark.parametrize(
    "tree",
    [
        {"weights": "A:1"},
        {"tree": "A-B", "k": "6"},
        {"tree": "A-B", "xi": "0", "aside": "A,B"},
        {"tree": "A-B,B-C,C-A", "out": "A", "in": "B", "root": "A", "aside": "B"},
        {"tree": "A-B,C-D", "k": "1"},
        {"preset": "random", "size": "16", "k": "6", "l": "4", "aside": "A,B,C,D,E"},
    ],
)
def test_a_lesson_runs_on_an_odd_tree(lesson, tree):
    built({"lesson": lesson, **tree})


@pytest.mark.parametrize(
    ("link", "message"),
    [
        ({"lesson": "nope"}, "no lesson called “nope”"),
        ({"lesson": "programme", "k": "9" * 99}, "a whole number from 1 to 6"),
        ({"lesson": "programme", "xi": "1.7e308"}, "a number like 2"),
        ({"lesson": "programme", "root": "Z"}, "one of A, B"),
        ({"lesson": "programme", "preset": "own"}, "The tree is empty"),
        ({"lesson": "star", "tree": "A-B,B-A"}, "listed twice"),
        ({"lesson": "expansion", "cut": "A-F"}, "“A-F”, which is not an edge"),
        ({"lesson": "forests", "go": "Z"}, "“Z”, which is not a vertex"),
    ],
)
def test_a_bad_link_gets_the_starting_example_and_the_reason(link, message):
    deck = deck_for(link)
    assert message in deck.problem
    assert deck.slides and list(deck.parameters) == ["lesson"]


def test_a_bad_edit_or_an_empty_link_keeps_the_last_good_tree():
    last = {"lesson": "your-tree", "tree": "A-B"}
    assert deck_for({**last, "tree": "A-"}, last).parameters == last
    assert deck_for({}, last).parameters == last


def test_the_manual_lists_every_lesson():
    manual = (SITE / "docs" / "teaching.md").read_text(encoding="utf-8")
    for key, each in LESSONS.items():
        assert f"| `{key}` | {each.title} |" in manual
