"""Forests and forced points: a forced outlier turns its edges into potentials."""

from dataclasses import replace
from fractions import Fraction

from cmsc_app.pages.learn.lessons.question import tightest_or_why_not
from cmsc_app.pages.learn.link import CLUSTERS, OUTLIERS, Link
from cmsc_app.pages.learn.model.bisection import optimum, run
from cmsc_app.pages.learn.model.example import MUST_GO, MUST_STAY, Example, check_marks
from cmsc_app.pages.learn.model.presets import hub_with_cycles
from cmsc_app.pages.learn.model.typeset import count
from cmsc_app.pages.learn.slides.blocks import Action, Button, Slide, Text, TreePicture, TreeShape
from cmsc_app.pages.learn.slides.controls import slider
from cmsc_app.pages.learn.slides.sequence import about
from cmsc_app.pages.learn.slides.trees import listed, places_of, shape_of, sums
from cmsc_core._errors import InputError
from cmsc_core._types import OUTLIER

_MARKS = ("go", "stay")
_KEY = (
    Text(f"A square marks a point that **{MUST_GO}**, and a ring one that **{MUST_STAY}**."),
    Text("Click a vertex to change its mark."),
)


def slides(link: Link) -> list[Slide]:
    start = hub_with_cycles()
    n_clusters, clusters = slider(link, "Clusters κ", "clusters", CLUSTERS, start.n_clusters)
    max_outliers, outliers = slider(link, "Outliers λ", "outliers", OUTLIERS, 2)
    controls = (clusters, outliers, Button("Reset the marks", Action(dict.fromkeys(_MARKS))))
    example = replace(
        start,
        n_clusters=n_clusters,
        max_outliers=max_outliers,
        force_outliers=link.vertices("go", start, start.force_outliers),
        force_inliers=link.vertices("stay", start),
    )
    marked = {"go": start.list_names(start.force_outliers)}
    shape = replace(
        shape_of(example, places_of(start)),
        on_vertex=[Action(defaults=marked, cycle=_MARKS, item=name) for name in start.names],
    )
    marking = Slide(
        "Marks",
        "Someone who knows the data can mark points. A forced outlier is simply taken away, so the "
        "graph may even have cycles, as long as a forest is left.",
        [[TreePicture(shape)], _KEY],
    )
    try:
        check_marks(example)
    except InputError as error:
        stuck = Slide("No forest", str(error), [[TreePicture(shape)], _KEY], controls=controls)
        return [stuck] * 3  # As many steps as ever, so that the lesson keeps its place.
    return about(example, [marking, _reduction(example, shape), _best(example, shape)], *controls)


def _reduction(example: Example, shape: TreeShape) -> Slide:
    """What the solver made of the marks, read from its run."""
    programme = run(example)
    gains: dict[int, Fraction] = {
        u.vertex: u.potential - sum(c.potential for c in u.children) for u in programme.subtrees
    }
    vertices = [
        replace(vertex, potential=str(gains.get(v) or ""))
        for v, vertex in enumerate(shape.vertices)
    ]
    lines = [
        f"Taking away {example.list_names(example.force_outliers)} leaves "
        f"**{count(len(programme.roots), 'tree')}**, "
        f"and spends {len(example.force_outliers)} of λ.",
        "The edges that went are sure to be cut, so they turn into **potentials**.",
    ]
    if example.force_inliers:
        lines.append(
            f"For {example.list_names(example.force_inliers)}, which must stay in, the table U is "
            "all 0, so μ comes from Γ alone."
        )
    gone = listed(example, dict.fromkeys(example.force_outliers, OUTLIER))
    return Slide(
        "A forest is left",
        "Each tree gets its own μ. The trees then share κ and λ as children do, in a table Z.",
        [[TreePicture(replace(shape, vertices=vertices), gone)], list(map(Text, lines))],
    )


def _best(example: Example, shape: TreeShape) -> Slide:
    best = optimum(example)
    labels = best.labels if best else None
    tree = TreePicture(shape, listed(example, labels))
    beside = [sums(example, labels)] if labels else _KEY
    return Slide("The best cut", tightest_or_why_not(example), [[tree], beside])
