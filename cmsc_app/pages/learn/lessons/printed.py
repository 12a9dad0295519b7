"""Where the printed recursion goes wrong: both versions run side by side."""

from dataclasses import replace

from cmsc_app.pages.learn.link import Link
from cmsc_app.pages.learn.model.bisection import labels_behind, run
from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.model.parts import outliers_of
from cmsc_app.pages.learn.model.presets import costly_middle, star
from cmsc_app.pages.learn.model.rivals import PrintedProgramme
from cmsc_app.pages.learn.model.tables import FilledTables, TableName
from cmsc_app.pages.learn.model.typeset import count
from cmsc_app.pages.learn.slides.blocks import Grid, Grids, PickedWorking, Slide, Text
from cmsc_app.pages.learn.slides.controls import menu, step_through
from cmsc_app.pages.learn.slides.grids import grid_of
from cmsc_app.pages.learn.slides.trees import picture
from cmsc_core._textbook import Cell

_RULES = (
    Text("As printed", "title"),
    Text("U(1, k, l) = μ(u_{1}, k, l)", "formula"),
    Text("U(i, k, l) = max of U(i − 1, k′, l′) · μ(u_{i}, k − k′, **l − 1** − l′)", "formula"),
    Text("Corrected", "title"),
    Text("U(0, 0, l) = 1 for **l ≥ 1**", "formula"),
    Text("U(i, k, l) = max of U(i − 1, k′, l′) · μ(u_{i}, k − k′, l − l′)", "formula"),
)


def slides(link: Link) -> list[Slide]:
    rules = Slide(
        "The slip",
        "An outlier should cost one unit of λ. The paper's U takes **a unit for each child after "
        "the first**. The proof of its first lemma uses the right rule, so the result stands.",
        [_RULES],
    )
    return [
        rules,
        _case(link, "A wrong no", star(4), "hub", "star-root"),
        _case(link, "A wrong yes", costly_middle(), "B", "path-root"),
    ]


def _case(link: Link, heading: str, example: Example, culprit: str, parameter: str) -> Slide:
    """``culprit`` is the vertex that the optimum would set aside."""
    root, control = menu(link, "Root", parameter, example.names, example.names[0])
    example = replace(example, root=example.names.index(root))
    printed = FilledTables(example, PrintedProgramme(example))
    corrected = FilledTables(example, run(example))
    vertex = example.names.index(culprit)
    name = TableName("U", vertex, len(printed.subtrees[vertex].children))
    differing = printed[name].keys() ^ corrected[name].keys()
    deciding = max(differing, default=(example.n_clusters, example.max_outliers))
    # The picture follows the picked cell, so pick the one that has a partition behind it.
    side = "As printed" if deciding in printed[name] else "Corrected"
    grids = [
        _version(title, tables, name, twin, differing)
        for title, tables, twin in (
            ("As printed", printed, "Corrected"),
            ("Corrected", corrected, "As printed"),
        )
    ]
    question = f"Ask for κ = {example.n_clusters}, λ = {example.max_outliers} and ξ = 1."
    return Slide(
        heading,
        f"{question} {_verdict(printed, corrected, name)}",
        [[picture(example)], [Grids(grids), PickedWorking()]],
        controls=[control],
        pick=(side, *deciding),
        step_through=step_through(example),
        explore=example,
    )


def _version(
    title: str, tables: FilledTables, name: TableName, twin: str, differing: set[Cell]
) -> Grid:
    """A cell on which the two versions differ points to its twin in the other table."""
    grid = grid_of(tables, name)
    rows = [
        [
            replace(
                cell,
                working=f"{title}, {cell.name} = **{cell.text}**. "
                + (f"{twin}, it is **{1 - int(cell.text)}**." if (k, budget) in differing else ""),
                sources=[(twin, k, budget)] if (k, budget) in differing else [],
            )
            for budget, cell in enumerate(row or ())
        ]
        for k, row in enumerate(grid.rows)
    ]
    answer = "yes" if tables.programme.witness else "no"
    caption = f"{grid.title}: {grid.caption}"
    return replace(grid, key=title, title=f"{title}: {answer}", caption=caption, rows=rows)


def _verdict(printed: FilledTables, corrected: FilledTables, name: TableName) -> str:
    example, claim, truth = printed.example, printed.programme.witness, corrected.programme.witness
    charge = (
        f"As printed, setting {example.names[name.vertex]} aside costs {name.stage} − 1 = "
        f"{name.stage - 1} of λ"
    )
    if claim and not truth:
        used = count(len(outliers_of(labels_behind(example, claim))), "outlier")
        return f"{charge}, so it **says yes with {used}, though none is allowed**."
    if truth and not claim:
        return f"{charge}, so it **misses a partition that exists**."
    return f"{charge}. From this root **the two agree**, by luck: try another."
