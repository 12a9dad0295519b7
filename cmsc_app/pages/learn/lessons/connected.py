"""Why clusters must be connected: what the rule costs, and what it buys."""

import math
from dataclasses import replace

from cmsc_app.pages.learn.link import Link
from cmsc_app.pages.learn.model.bisection import solved
from cmsc_app.pages.learn.model.parts import worst_expansion
from cmsc_app.pages.learn.model.presets import far_friend
from cmsc_app.pages.learn.model.rivals import all_groupings
from cmsc_app.pages.learn.model.typeset import inline
from cmsc_app.pages.learn.slides.blocks import Slide, Text
from cmsc_app.pages.learn.slides.controls import slider
from cmsc_app.pages.learn.slides.sequence import about
from cmsc_app.pages.learn.slides.trees import panel

_MORAL = (
    Text(
        "With many hubs, choosing who takes which is like packing bins, and the problem is "
        "**NP-complete even on a tree**."
    ),
    Text(
        "With connected clusters, only one cluster can cross an edge. That is why a small table "
        "can sum up a whole subtree."
    ),
)


def slides(link: Link) -> list[Slide]:
    weight, control = slider(link, "Weight ω of the far vertex", "far", range(4, 25), 20)
    example = far_friend(weight)
    groupings = list(all_groupings(example))
    loose = min(groupings, key=lambda labels: worst_expansion(example, labels))
    best, loosest = solved(example), worst_expansion(example, loose)
    lenient = solved(replace(example, max_outliers=1))
    n_cuts = math.comb(len(example.edges), example.n_clusters - 1)
    if loosest < best.expansion:
        outcome = (
            f"Here that scores better, **{inline(loosest)} against {inline(best.expansion)}**, by "
            "pairing the hub with a vertex that it does not touch."
        )
    else:
        loose = best.labels
        outcome = f"The far vertex is too light to hide the hub: **both reach {inline(loosest)}**."
    story = [
        Slide(
            "Drop the rule",
            f"A troublesome vertex could then go to any cluster with weight to spare. {outcome}",
            [
                panel(f"Connected: the best of {n_cuts} cuts", example, best.labels),
                panel(
                    f"Any {example.n_clusters} sets: the best of {len(groupings)}", example, loose
                ),
            ],
        ),
        Slide(
            "Keep the rule",
            "An outlier says openly that the hub fits nowhere, and reaches "
            f"**{inline(lenient.expansion)}**.",
            [panel("Connected, with one outlier", example, lenient.labels), _MORAL],
        ),
    ]
    return about(example, story, control)
