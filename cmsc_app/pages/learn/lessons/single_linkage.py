"""Why divide by weight: single linkage clips off a stray, and the sparsest cut does not."""

from fractions import Fraction

from cmsc_app.pages.learn.link import Link
from cmsc_app.pages.learn.model.bisection import solved
from cmsc_app.pages.learn.model.presets import two_groups
from cmsc_app.pages.learn.model.rivals import single_linkage
from cmsc_app.pages.learn.slides.blocks import Slide, Text
from cmsc_app.pages.learn.slides.controls import slider
from cmsc_app.pages.learn.slides.sequence import about
from cmsc_app.pages.learn.slides.trees import panel, picture

_STRENGTHS = [Fraction(text) for text in ("1/10", "1/4", "3/4", "1", "3/2", "3", "4")]
_MORAL = (
    Text("Single linkage is fooled as soon as the stray's edge is weaker than the bridge."),
    Text(
        "To fool the sparsest cut it must be **four times weaker**, as the smaller group weighs "
        "four times as much as the stray."
    ),
    Text("With groups of a thousand, that would be a thousand times."),
)


def slides(link: Link) -> list[Slide]:
    strength, control = slider(link, "Similarity of B–S", "stray", _STRENGTHS, Fraction(1))
    example = two_groups(strength)
    linked, best = single_linkage(example), solved(example).labels
    stray = example.names.index("S")
    clips = [list(cut.values()).count(cut[stray]) == 1 for cut in (linked, best)]
    if all(clips):
        outcome = "The stray is now so loosely tied that **both cut it off**."
    elif clips[0]:
        outcome = "**Single linkage clips off the stray**, while the sparsest cut finds the groups."
    else:
        outcome = "The bridge is now the weakest edge, so **both find the groups**."
    story = [
        Slide(
            "The weakest edge",
            "Single linkage uses the same tree, and simply cuts its weakest edge. Here are two "
            "groups, a bridge A–B and a stray S. **Which edge would you cut?**",
            [[picture(example)]],
        ),
        Slide(
            "Two answers",
            f"{outcome} Dividing by ω asks what a cut gains for its price.",
            [
                panel("Single linkage: the least c", example, linked),
                panel("Sparsest cut: the least worst φ", example, best),
            ],
        ),
        Slide(
            "How far it goes",
            "Weaken the stray's edge until the sparsest cut is fooled too.",
            [[picture(example, best)], _MORAL],
        ),
    ]
    return about(example, story, control)
