"""Why isolated points need potentials: without one, a stray always pays its way."""

from dataclasses import replace
from fractions import Fraction

from cmsc_app.pages.learn.link import Link
from cmsc_app.pages.learn.model import clouds
from cmsc_app.pages.learn.model.bisection import solved
from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.model.parts import labels_after, parts_of
from cmsc_app.pages.learn.model.presets import two_groups
from cmsc_app.pages.learn.model.typeset import inline
from cmsc_app.pages.learn.slides.blocks import Block, Slide, Text
from cmsc_app.pages.learn.slides.controls import slider
from cmsc_app.pages.learn.slides.scatters import cut_panel
from cmsc_app.pages.learn.slides.sequence import about
from cmsc_app.pages.learn.slides.trees import panel, picture
from cmsc_core._types import OUTLIER
from cmsc_core._weighting import Weighting

_DEFINITION = (
    Text("φ = [[c of the edges that leave + <<p>> inside|weight ω inside]]", "formula"),
    Text("In the dynamic programme, ξ·ω becomes ξ·ω − <<p>>, and nothing else changes."),
    Text("A loss can now be negative: a branch with much potential is worth cutting off."),
)


def slides(link: Link) -> list[Slide]:
    potential, control = slider(link, "Potential p of S", "potential", range(7), 4)
    plain, charged = (
        replace(two_groups(Fraction(1), Fraction(p)), max_outliers=1) for p in (0, potential)
    )
    plain_outcome, plain_panels = _keep_or_set_aside(plain)
    need = Slide(
        "A stray pays its way",
        "You might expect λ to remove strays. But a dangling point adds weight and removes a "
        f"boundary edge. {plain_outcome}",
        plain_panels,
    )
    remedy = [
        Slide(
            "Potentials",
            "A **potential p** is a charge for keeping a point. Give one to isolated points, and "
            "setting them aside starts to pay.",
            [[picture(charged)], _DEFINITION],
        ),
        Slide("With a potential", *_keep_or_set_aside(charged)),
    ]
    return [*about(plain, [need]), *about(charged, remedy, control), _on_points()]


def _keep_or_set_aside(example: Example) -> tuple[str, list[list[Block]]]:
    stray = example.names.index("S")
    bridge = example.edge_between(*map(example.names.index, "AB"))
    kept, dropped = labels_after(example, [bridge]), labels_after(example, [bridge], [stray])
    with_stray, without = (
        inline(parts_of(example, labels)[kept[stray]].expansion) for labels in (kept, dropped)
    )
    is_out = solved(example).labels[stray] == OUTLIER
    outcome = (
        f"B's cluster has φ = {with_stray} with S, and {without} without. Allowed one outlier, "
        f"the solver **{'sets S aside' if is_out else 'keeps S'}**."
    )
    return outcome, [panel("Keep S", example, kept), panel("Set S aside", example, dropped)]


def _on_points() -> Slide:
    cloud = clouds.blobs_with_strays()
    is_stray = cloud.truth == OUTLIER
    budget = int(is_stray.sum())
    results = {
        title: clouds.cut(cloud, weighting, max_outliers=budget)
        for title, weighting in (("No potentials", clouds.PLAIN), ("Potentials", Weighting()))
    }
    panels = [
        cut_panel(f"{title}: {(result.labels[is_stray] == OUTLIER).sum()} strays set aside", result)
        for title, result in results.items()
    ]
    return Slide(
        "On points",
        f"Two blobs with {budget} strays, at κ = 2 and λ = {budget}. The app gives potentials to "
        "points that are far from their neighbours; “outlier sensitivity” sets their share.",
        panels,
        explore=results["Potentials"],
    )
