"""The decision problem, answered for every small κ and λ at once."""

from dataclasses import replace

from cmsc_app.pages.learn.link import CLUSTERS, OUTLIERS, Link
from cmsc_app.pages.learn.model.bisection import labels_behind, optimum, run, witness
from cmsc_app.pages.learn.model.example import MOST_CLUSTERS, MOST_OUTLIERS, Example
from cmsc_app.pages.learn.model.parts import worst_expansion
from cmsc_app.pages.learn.model.typeset import count, inline, with_decimal
from cmsc_app.pages.learn.slides.blocks import Grid, GridCell, Grids, PickedWorking, Slide, Text
from cmsc_app.pages.learn.slides.controls import budget_sliders, limit_field, tree_menu
from cmsc_app.pages.learn.slides.trees import listed, picture, sums


def slides(link: Link) -> list[Slide]:
    example = link.example
    labels, xi = witness(example), inline(example.max_expansion)
    may_have_gaps = example.has_potentials or len(run(example).roots) > 1
    terms = [
        Text("Can the tree be cut"),
        Text(f"into exactly **κ = {example.n_clusters}** connected clusters,"),
        Text(f"leaving at most **λ = {example.max_outliers}** of its vertices as outliers,"),
        Text(f"so that no cluster has a φ above **ξ = {xi}**?"),
    ]
    asking = [
        Slide(
            "Three numbers",
            "This question is the **connected multi-way sparsest cut** problem, CMSC. Try to "
            "answer it first.",
            [[picture(example)], terms],
        ),
        Slide(
            "The answer",
            f"**Yes.** No cluster here has φ above {xi}." if labels else why_not(example),
            [[picture(example, labels)], [sums(example, labels)] if labels else terms],
        ),
        Slide(
            "All the answers",
            "One run answers every κ and λ, so pick a cell. A yes stays a yes when λ or ξ grows."
            + " With potentials, or on a forest, a column can have gaps." * may_have_gaps,
            [[picture(example)], [Grids([_all_answers(example)]), PickedWorking()]],
            pick=("answers", example.n_clusters, example.max_outliers),
            prompt="Is there such a cut? The cells around it may help.",
        ),
    ]
    controls = [tree_menu(link), *budget_sliders(link), limit_field(link)]
    return [replace(slide, controls=controls, explore=example) for slide in asking]


def why_not(example: Example) -> str:
    budget = f"κ = {example.n_clusters} and λ = {example.max_outliers}"
    if best := optimum(example):
        return f"**No.** With {budget}, some cluster has φ of at least {inline(best.expansion)}."
    return (
        f"**No**, whatever ξ is: {budget} do not fit this graph. Each cluster needs a vertex, "
        "each tree needs a cluster or must go whole, and forced outliers count against λ."
    )


def tightest_or_why_not(example: Example) -> str:
    best = optimum(example)
    return f"The tightest ξ is **{with_decimal(best.expansion)}**." if best else why_not(example)


def _all_answers(example: Example) -> Grid:
    answers = run(replace(example, n_clusters=MOST_CLUSTERS, max_outliers=MOST_OUTLIERS)).forest[-1]

    def cell(k: int, budget: int) -> GridCell:
        name = f"{count(k, 'cluster')}, at most {count(budget, 'outlier')}"
        if (k, budget) not in answers:
            return GridCell(name, "no", f"{name}: **no**", None)
        labels = labels_behind(example, answers[k, budget])
        working = f"{name}: **yes**, with a worst φ of {inline(worst_expansion(example, labels))}"
        return GridCell(name, "yes", working, listed(example, labels))

    rows = [None, *([cell(k, budget) for budget in OUTLIERS] for k in CLUSTERS)]
    return Grid("answers", f"Answers at ξ = {inline(example.max_expansion)}", "", rows, "κλ")
