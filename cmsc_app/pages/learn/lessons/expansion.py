"""What expansion is. Then cut a tree by hand, and compare the cut with the best one."""

from dataclasses import replace

from cmsc_app.pages.learn.link import Link
from cmsc_app.pages.learn.model.bisection import at_tightest, optimum
from cmsc_app.pages.learn.model.example import MOST_CLUSTERS, MOST_OUTLIERS, Example
from cmsc_app.pages.learn.model.parts import (
    Labels,
    labels_after,
    outliers_of,
    parts_of,
    worst_expansion,
)
from cmsc_app.pages.learn.model.typeset import count, with_decimal
from cmsc_app.pages.learn.slides.blocks import Action, Block, Button, Slide, Text, TreePicture
from cmsc_app.pages.learn.slides.controls import tree_menu
from cmsc_app.pages.learn.slides.trees import listed, panel, picture, shape_of, sums


def slides(link: Link) -> list[Slide]:
    example = link.example
    aside = link.vertices("aside", example) - example.force_inliers
    labels = labels_after(example, link.edges("cut", example), aside | example.force_outliers)
    asked = replace(
        example, n_clusters=len(parts_of(example, labels)), max_outliers=len(outliers_of(labels))
    )
    controls = [tree_menu(link)]
    again = Button("Start again", Action({"cut": None, "aside": None}))
    is_small = 0 < asked.n_clusters <= MOST_CLUSTERS and asked.max_outliers <= MOST_OUTLIERS
    explore = at_tightest(asked) if is_small and not _is_uncut(asked) else example
    return [
        *(replace(slide, controls=controls, explore=example) for slide in _definition(example)),
        replace(_by_hand(asked, labels), controls=[*controls, again], explore=explore),
        replace(_comparison(asked, labels, is_small), controls=controls, explore=explore),
    ]


def _definition(example: Example) -> list[Slide]:
    first = labels_after(example, [0], example.force_outliers)
    part = parts_of(example, first)[-1]
    one = dict.fromkeys(part.vertices, part.label)
    boundary = [edge for edge, (u, v) in enumerate(example.edges) if (u in one) != (v in one)]
    key = [
        Text("Each vertex has a **weight ω**: the number of points that it stands for."),
        Text("Each edge has a **similarity c**, which is high where its ends are close."),
    ]
    above = "similarity c of the edges that leave S"
    if any(example.potential):
        key.append(Text("A tag like <<p 4>> is a **potential**: a charge for keeping its vertex."))
        above = "c of the edges that leave S + <<p>> in S"
    formula = Text(f"φ(S) = [[{above}|weight ω of S]]", "formula")
    return [
        Slide(
            "A weighted tree",
            "Take a tree that is small enough for pen and paper.",
            [[picture(example)], key],
        ),
        Slide(
            "Expansion",
            "A good cluster S is heavy, and only weakly tied to the rest. Its **expansion φ** "
            "measures both at once, and lower is better.",
            [[replace(picture(example, one), cuts=boundary)], [formula, sums(example, one)]],
        ),
        Slide(
            "The worst cluster",
            "Each cluster has its own φ, and **a cut is as good as its worst cluster**. So it does "
            "not pay to clip off a crumb.",
            [[picture(example, first)], [formula, sums(example, first)]],
        ),
    ]


def _is_uncut(asked: Example) -> bool:
    return asked.n_clusters == 1 and asked.max_outliers == 0


def _by_hand(asked: Example, labels: Labels) -> Slide:
    shape = replace(
        shape_of(asked),
        on_vertex=[
            None if asked.mark(v) else Action(cycle=["aside"], item=asked.names[v])
            for v in asked.vertices
        ],
        on_edge=[
            Action(cycle=["cut"], item=asked.edge_name(edge, "-"))
            for edge in range(len(asked.edges))
        ],
    )
    if asked.n_clusters == 0:
        verdict = "Every vertex is an outlier, so there is no cluster to judge."
    elif _is_uncut(asked):
        verdict = "Nothing is cut yet. Which edge keeps the worse φ lowest?"
    else:
        verdict = (
            f"Your cut has {count(asked.n_clusters, 'cluster')} and "
            f"{count(asked.max_outliers, 'outlier')}. Its worst expansion is "
            f"**{with_decimal(worst_expansion(asked, labels))}**."
        )
    return Slide(
        "Your turn",
        "**Click an edge** to cut it, or a vertex to make it an outlier. An outlier is in no "
        "cluster, but the edges to it still count. The next step shows the optimum.",
        [[TreePicture(shape, listed(asked, labels))], [Text(verdict), sums(asked, labels)]],
    )


def _comparison(asked: Example, labels: Labels, is_small: bool) -> Slide:
    columns: list[list[Block]] = [panel("Your cut", asked, labels)]
    rival = replace(asked, n_clusters=2) if _is_uncut(asked) else asked
    budget = count(rival.n_clusters, "cluster")
    if rival.max_outliers:
        budget += f" and at most {count(rival.max_outliers, 'outlier')}"
    best = optimum(rival) if is_small else None
    if best is None:
        caption = (
            f"This page finds the optimum for 1 to {MOST_CLUSTERS} clusters and up to "
            f"{MOST_OUTLIERS} outliers, where the tree has room for them. Go back and cut again."
        )
    elif rival == asked and best.expansion == worst_expansion(asked, labels):
        caption = f"**Your cut is optimal**: nothing does better with {budget}."
    else:
        caption = f"With {budget}, the best cut reaches **{with_decimal(best.expansion)}**."
        if _is_uncut(asked):  # Its φ of 0 would seem to beat the optimum.
            columns.clear()
        columns.append(panel("The best cut", rival, best.labels))
    return Slide("The optimum", caption, columns)
