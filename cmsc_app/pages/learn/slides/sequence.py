"""Slides that are all about one small example."""

from collections.abc import Iterable
from dataclasses import replace

from cmsc_app.pages.learn.model.bisection import at_tightest
from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.slides.blocks import Control, Slide
from cmsc_app.pages.learn.slides.controls import step_through


def about(example: Example, slides: Iterable[Slide], *controls: Control) -> list[Slide]:
    """Give each slide the controls, and ways to take the example onward at its tightest ξ."""
    tightest = at_tightest(example)
    return [
        replace(slide, controls=controls, step_through=step_through(tightest), explore=tightest)
        for slide in slides
    ]
