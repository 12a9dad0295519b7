"""What λ buys: on a star, one outlier frees every leaf."""

from dataclasses import replace

from cmsc_app.pages.learn.link import CLUSTERS, Link
from cmsc_app.pages.learn.model.bisection import solved
from cmsc_app.pages.learn.model.presets import star
from cmsc_app.pages.learn.model.typeset import inline
from cmsc_app.pages.learn.slides.blocks import Slide, Text
from cmsc_app.pages.learn.slides.controls import slider
from cmsc_app.pages.learn.slides.sequence import about
from cmsc_app.pages.learn.slides.trees import panel

_MORAL = (
    Text("The hub's cluster has φ = [[κ − 1|2]], which grows with the star."),
    Text("A leaf alone has φ = 1, however large the star is."),
)


def slides(link: Link) -> list[Slide]:
    n_leaves, control = slider(link, "Leaves, and clusters κ", "leaves", CLUSTERS[1:], 5)
    example = star(n_leaves)
    strict, lenient = (solved(replace(example, max_outliers=budget)) for budget in (0, 1))
    before, after = inline(strict.expansion), inline(lenient.expansion)
    if lenient.expansion < strict.expansion:
        outcome = f"One outlier lowers the tightest ξ **from {before} to {after}**."
    else:
        outcome = f"With so few leaves **the outlier buys nothing**: the tightest ξ stays {after}."
    without = panel("No outliers, λ = 0", example, strict.labels)
    story = [
        Slide(
            "The hub is a burden",
            "Ask for as many clusters as a star has leaves. Without outliers, some cluster must "
            "take the hub, and with it the edges to all the other leaves.",
            [without, _MORAL],
        ),
        Slide(
            "One outlier",
            f"{outcome} Without potentials, an outlier is a junction between clusters, and not a "
            "point far from everything.",
            [without, panel("One outlier allowed, λ = 1", example, lenient.labels)],
        ),
    ]
    return about(example, story, control)
