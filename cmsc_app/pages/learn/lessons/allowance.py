"""The idea of the dynamic programme: one number sums up a way to cut a subtree."""

from dataclasses import replace

from cmsc_app.pages.learn.link import Link
from cmsc_app.pages.learn.model.bisection import run
from cmsc_app.pages.learn.model.parts import labels_after
from cmsc_app.pages.learn.model.presets import two_branches
from cmsc_app.pages.learn.model.tables import FilledTables, TableName
from cmsc_app.pages.learn.model.typeset import inline
from cmsc_app.pages.learn.slides.blocks import (
    Block,
    Grids,
    PickedGauge,
    Slide,
    Text,
    TreePicture,
)
from cmsc_app.pages.learn.slides.controls import step_through
from cmsc_app.pages.learn.slides.grids import gauge_of, grid_of, key_of
from cmsc_app.pages.learn.slides.trees import picture, sums
from cmsc_core._textbook import Subtree


def slides(link: Link) -> list[Slide]:
    example = two_branches()
    tables = FilledTables(example, run(example))
    top = tables.subtrees[example.names.index("B")]
    light, heavy = top.children
    gamma, mu = TableName("Γ", top.vertex), TableName("μ", top.vertex)
    below = sorted(tables.covered(mu))

    def without(*cut: Subtree) -> tuple[TreePicture, list[Block]]:
        """The subtree with these branches cut off: its picture, then its gauge and φ."""
        edges = [example.edge_between(top.vertex, child.vertex) for child in cut]
        pieces = labels_after(example, edges)
        labels = {vertex: pieces[vertex] for vertex in below}
        tree = replace(picture(example, labels), lit=below, has_open_cluster=True)
        gauge = gauge_of("B", [child.cut_cost for child in cut], top.allowance)
        return tree, [gauge, sums(example, {v: 0 for v in below if labels[v] == 0})]

    def worked(what: str, subtree: Subtree, sign: str) -> Text:
        value = subtree.allowance if sign == "−" else subtree.cut_cost
        numbers = f"1·{inline(subtree.weight)} {sign} {inline(subtree.parent_similarity)}"
        return Text(f"{what} = ξ·ω {sign} c = {numbers} = **{inline(value)}**", "formula")

    def case(heading: str, caption: str, formula: Text, *cut: Subtree) -> Slide:
        tree, working = without(*cut)
        return Slide(heading, caption, [[tree], [formula, *working]], widths=(2, 3))

    kinds = [
        Text("The cluster of B is **open**: it may still grow upwards, so it is not judged yet."),
        Text("Every other cluster below B is **closed**, and must have φ ≤ ξ already."),
        Text("Here ξ = 1."),
    ]
    both = f"loss = {inline(light.cut_cost)} + {inline(heavy.cut_cost)}"
    story = [
        Slide(
            "Open and closed",
            "There are too many cuts to try them all, so work on one subtree at a time. Only one "
            "edge leaves the subtree of B, so **only one cluster can reach out of it**.",
            [[without(light)[0]], kinds],
            widths=(2, 3),
        ),
        case(
            "The allowance",
            "φ ≤ ξ is the same as ξ·ω − c ≥ 0. If the open cluster were the whole subtree, it "
            "could close with this much to spare: its **allowance**.",
            worked("allowance", top, "−"),
        ),
        case(
            "A loss",
            "Cutting off a branch takes its weight ω away, and adds the c of its edge to the "
            "boundary. That is a **loss**, ε. This one is within the allowance.",
            worked("loss", light, "+"),
            light,
        ),
        case(
            "Another loss",
            "The other branch costs more, but B can still close.",
            worked("loss", heavy, "+"),
            heavy,
        ),
        case(
            "Losses add up",
            "Both cuts together lose more than the allowance, and so φ is above ξ. **The loss is "
            "all that we need to know** about the cuts below B.",
            Text(f"{both} = **{inline(light.cut_cost + heavy.cut_cost)}**", "formula"),
            light,
            heavy,
        ),
        Slide(
            "Two tables",
            "For k clusters and at most l outliers in the subtree, **Γ** keeps only the least "
            "loss, and **μ** is 1 if the whole subtree can be closed. Pick a cell.",
            [
                [picture(example)],
                [Grids([grid_of(tables, gamma), grid_of(tables, mu)]), PickedGauge()],
            ],
            widths=(2, 3),
            pick=(key_of(gamma), 2, 0),
            prompt="There are several ways to cut the subtree of B. What belongs in this cell?",
        ),
    ]
    return [replace(slide, step_through=step_through(example), explore=example) for slide in story]
