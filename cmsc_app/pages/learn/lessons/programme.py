"""The dynamic programme, one table at a time."""

from collections.abc import Sequence
from dataclasses import replace

from cmsc_app.pages.learn.link import Link
from cmsc_app.pages.learn.model.bisection import run
from cmsc_app.pages.learn.model.steps import PSEUDOCODE, RULES, Step, steps_of
from cmsc_app.pages.learn.model.tables import FilledTables
from cmsc_app.pages.learn.slides.blocks import (
    Action,
    Block,
    Grids,
    PickedGauge,
    PickedWorking,
    Pseudocode,
    Slide,
    Text,
    TreePicture,
)
from cmsc_app.pages.learn.slides.controls import budget_sliders, limit_field, root_menu, tree_menu
from cmsc_app.pages.learn.slides.grids import grid_of, key_of, small_table
from cmsc_app.pages.learn.slides.trees import listed, shape_of, sums

_WIDTHS = (43, 52, 26)
_PLAN = (
    Text("**Γ(u)**: the least loss of u's open cluster"),
    Text("**X(i)**: the same, in the branch of child i"),
    Text("**Y(i)**: the same, over the first i children"),
    Text("**U(i)**: 1 if u can be an outlier, with its first i children closed"),
    Text("**μ(u)**: 1 if the whole subtree can be closed"),
    Text(
        "A cell is for k clusters and at most l outliers. A finished vertex keeps Γ beside it, "
        "shaded where μ is 1.",
        "note",
    ),
)
_FOREST = Text(
    "**Z(i)** is 1 if the first i trees can be closed. The edges to a forced outlier count as "
    "potentials.",
    "note",
)
_COST = (
    Text("O(n · κ^{2} · (λ + 1)^{2})", "formula"),
    Text("A table has about κ(λ + 1) cells."),
    Text("Each of the n − 1 edges joins two tables, every cell with every cell."),
)


def slides(link: Link) -> list[Slide]:
    example = link.example
    controls = [
        tree_menu(link, restarts=True),
        *budget_sliders(link),
        limit_field(link),
        root_menu(example),
    ]
    story = _Storyboard(FilledTables(example, run(example))).slides()
    return [replace(slide, widths=_WIDTHS, controls=controls, explore=example) for slide in story]


class _Storyboard:
    """Makes each table once, so that the slides share it and it is sent once."""

    def __init__(self, tables: FilledTables) -> None:
        self.tables, self.example, self.steps = tables, tables.example, steps_of(tables)
        self.grids = {
            name: grid_of(tables, name)
            for name in {name for step in self.steps for name in step.shown}
        }
        self.small_tables = {vertex: small_table(tables, vertex) for vertex in tables.subtrees}
        # The plan comes before the first step. A forced outlier has no step.
        jumps = {
            step.focus.vertex: Action(step=index)
            for index, step in enumerate(self.steps, start=1)
            if step.line == "start"
        }
        on_vertex = [jumps.get(vertex) for vertex in self.example.vertices]
        self.shape = replace(shape_of(self.example), on_vertex=on_vertex)
        self.is_forest = any(step.line == "Z" for step in self.steps)
        self.code = [line for line in PSEUDOCODE if self.is_forest or line[0] != "Z"]

    def slides(self) -> list[Slide]:
        plan = Slide(
            "The plan",
            "Work from the leaves up, and sum up each subtree in its two tables, **Γ** and **μ**. "
            "Pick any cell to see its partition and its sum, or click a vertex to jump to it.",
            [
                [self._tree([])],
                [*_PLAN, _FOREST] if self.is_forest else _PLAN,
                [self._pseudocode(None)],
            ],
        )
        cost = Slide(
            "The cost",
            "For fixed κ and λ the work is **linear in the number of vertices**, though the number "
            "of ways to cut the tree is not.",
            [[self._tree(self.steps)], _COST, [self._pseudocode(None)]],
        )
        told = (self._slide(step, self.steps[:index]) for index, step in enumerate(self.steps))
        return [plan, *told, cost]

    def _slide(self, step: Step, earlier: Sequence[Step]) -> Slide:
        tree = replace(self._tree(earlier), labels=listed(self.example, step.traced))
        working: list[Block] = [sums(self.example, step.traced)]
        if step.shown:
            tree = replace(
                tree,
                cuts=sorted(step.cuts),
                current_vertex=step.focus.vertex,
                current_edge=self.tables.edge(step.focus),
            )
            working = [Grids([self.grids[name] for name in step.shown]), PickedWorking()]
        if step.line in RULES:
            working.append(Text(RULES[step.line], "note"))
        prompts = {"answer": "The last cell holds the answer. Is it a yes?", "trace": ""}
        return Slide(
            step.heading,
            step.sentence,
            [[tree], working, [self._pseudocode(step.line), PickedGauge()]],
            pick=(key_of(step.focus), *step.cell) if step.cell else None,
            prompt=prompts.get(step.line, step.prompt or step.sentence),
        )

    def _tree(self, earlier: Sequence[Step]) -> TreePicture:
        finished = {step.focus.vertex for step in earlier if step.line == "μ"}
        small = [self.small_tables[v] if v in finished else None for v in self.example.vertices]
        return TreePicture(self.shape, small_tables=small)

    def _pseudocode(self, current: str | None) -> Pseudocode:
        names = [name for name, _, _ in self.code]
        lines = [(depth, text) for _, depth, text in self.code]
        return Pseudocode(lines, names.index(current) if current else None)
