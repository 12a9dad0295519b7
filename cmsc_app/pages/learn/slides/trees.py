"""Blocks that show a small tree: its drawing, and the sums of its clusters."""

from collections.abc import Sequence
from statistics import mean
from typing import TypeAlias

from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.model.parts import Labels, outliers_of, parts_of
from cmsc_app.pages.learn.model.typeset import worked_expansion
from cmsc_app.pages.learn.slides.blocks import (
    Block,
    DrawnEdge,
    DrawnVertex,
    LabelList,
    Sums,
    Text,
    TreePicture,
    TreeShape,
)
from cmsc_core._textbook import rooted_forest

Places: TypeAlias = Sequence[tuple[float, float]]


def places_of(example: Example) -> Places:
    """The column and row of each vertex: roots on top, and children in the solver's order.

    Forced outliers belong to no tree, and stand in a row of their own above the roots.
    """
    roots, subtrees = rooted_forest(example)
    row = {root.vertex: int(bool(example.force_outliers)) for root in roots}
    for subtree in reversed(subtrees):
        row |= {child.vertex: row[subtree.vertex] + 1 for child in subtree.children}
    column: dict[int, float] = {}
    n_leaves = 0
    for subtree in subtrees:
        below = [column[child.vertex] for child in subtree.children]
        column[subtree.vertex] = (below[0] + below[-1]) / 2 if below else n_leaves
        n_leaves += not below

    def wish(vertex: int) -> float:
        ends = [end for edge in example.edges if vertex in edge for end in edge if end in row]
        return mean([column[end] for end in ends] or [0])

    free = 0.0
    for vertex in sorted(example.force_outliers, key=wish):
        column[vertex] = max(free, wish(vertex))
        free = column[vertex] + 1
    return [(column[vertex], row.get(vertex, 0)) for vertex in example.vertices]


def shape_of(example: Example, places: Places | None = None) -> TreeShape:
    vertices = [
        DrawnVertex(name, *place, str(weight), str(potential or ""), example.mark(v))
        for v, name, place, weight, potential in zip(
            example.vertices,
            example.names,
            places or places_of(example),
            example.weight,
            example.potential,
            strict=True,
        )
    ]
    edges = [
        DrawnEdge(ends, str(c), float(c / max(example.similarity)))
        for ends, c in zip(example.edges, example.similarity, strict=True)
    ]
    return TreeShape(vertices, edges)


def listed(example: Example, labels: Labels | None) -> LabelList | None:
    return [labels.get(vertex) for vertex in example.vertices] if labels else None


def picture(example: Example, labels: Labels | None = None) -> TreePicture:
    return TreePicture(shape_of(example), listed(example, labels))


def sums(example: Example, labels: Labels | None) -> Sums:
    """Each cluster's φ as a worked fraction, with the worst marked, and then the outliers."""
    parts = parts_of(example, labels or {})
    expansions = {part.expansion for part in parts}
    worst = max(expansions) if len(expansions) > 1 else None
    clusters = [
        (
            part.label,
            f"**{example.list_names(part.vertices)}**\N{EN SPACE}{worked_expansion(part)}",
            part.expansion == worst,
        )
        for part in parts
    ]
    return Sums(clusters, example.list_names(outliers_of(labels or {})))


def panel(title: str, example: Example, labels: Labels) -> list[Block]:
    """One side of a comparison: a partition, drawn and worked out."""
    return [Text(title, "title"), picture(example, labels), sums(example, labels)]
