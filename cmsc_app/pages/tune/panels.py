"""The page's tabs. Each computes its own chart, away from Streamlit, and only while it is open."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cmsc_app.pages.tune import charts, curves, flow
from cmsc_app.pages.tune.plotting import Chart
from cmsc_app.study.model import Study
from cmsc_app.visitor import view
from cmsc_core._explaining import Answer, n_free_points
from cmsc_core._types import Floats, Ints, Progress

_CURVE_STEP, _MOST_ON_CURVE = 20, 60
_GRID_STEP, _MOST_IN_GRID = 12, 24
_FLOW_STEP, _MOST_IN_FLOW = 5, 10
_MOST_FLOWING = 200
_BUDGETS_ON_CURVE, _BUDGETS_IN_GRID = 40, 10


class Panel(NamedTuple):
    caption: str  # Without a chart, it says why there is none.
    chart: Chart | None = None
    description: str = ""  # For a screen reader.


def clusters_panel(study: Study, answer: Answer, progress: Progress) -> Panel:
    question, study = study.question, _tightest(study)
    suggested = [each.n_clusters for each in study.suggestions(progress)]
    # The curve reaches the suggestions only as far as it can without losing the visitor's κ.
    near = [k for k in suggested if k < max(question.n_clusters + _CURVE_STEP, _MOST_ON_CURVE)]
    counts, expansions = _cluster_curve(study, max([question.n_clusters, *near]), progress)
    chart = charts.against_clusters(question, counts, expansions, suggested)
    return Panel(
        f"What each κ costs at λ = {question.max_outliers:,}, on a log scale. A steep rise means "
        "that one more cluster has to cut through something solid. Click to set κ.",
        chart,
        "The tightest ξ against the number of clusters κ",
    )


def outliers_panel(study: Study, answer: Answer, progress: Progress) -> Panel:
    question, k, study = study.question, study.question.n_clusters, _tightest(study)
    budgets, values = curves.budgets(study, _BUDGETS_ON_CURVE), {}
    if k <= n_free_points(study.tree, study.question):
        row = curves.table(study, range(k, k + 1), budgets, progress)[0]
        values = dict(zip(budgets, row.tolist(), strict=True))
        values[question.max_outliers] = study.answer(progress).best.max_expansion
    values = {allowed: xi for allowed, xi in sorted(values.items()) if math.isfinite(xi)}
    if not values:
        return Panel(f"No λ up to {budgets[-1]:,} allows κ = {k:,}. Choose another κ.")
    chart = charts.against_outliers(question, values)
    return Panel(
        f"What outliers buy at κ = {k:,}. {_outlier_finding(study, values)} "
        f"{_sampling_note(budgets, 'dot')} Click to set λ.",
        chart,
        "The tightest ξ against the outliers allowed λ",
    )


def grid_panel(study: Study, answer: Answer, progress: Progress) -> Panel:
    question, allowed, study = study.question, study.question.max_outliers, _tightest(study)
    budgets = curves.budgets(study, _BUDGETS_IN_GRID)
    possible = _dividing(study.asking(max_outliers=max(budgets[-1], allowed)))
    counts = curves.window(possible, question.n_clusters, _GRID_STEP, _MOST_IN_GRID)
    table = curves.table(study, counts, budgets, progress)
    if allowed not in budgets:
        place = int(np.searchsorted(budgets, allowed))
        table = np.insert(table, [place], curves.table(study, counts, [allowed], progress), 1)
        budgets = sorted([*budgets, allowed])
    chart = charts.heat_map(question, counts, budgets, table, _current_xi(answer))
    blanks = "A blank cell is impossible at any ξ." if np.isinf(table).any() else ""
    return Panel(
        "The stronger the blue, the tighter the ξ that can be met. The outline holds the settings "
        f"that your ξ allows. {blanks} {_sampling_note(budgets, 'row')} Click to set κ and λ.",
        chart,
        "A heat map of the tightest ξ for each κ and λ",
    )


def staircase_panel(study: Study, answer: Answer, progress: Progress) -> Panel:
    study = study.asking(goal="clusters")  # What a click asks, so the optimum picks the outliers.
    counts, expansions = _cluster_curve(study, study.question.n_clusters, progress)
    is_cut_short = counts[-1] < curves.possible_counts(study)[-1]
    chart = charts.staircase(curves.steps(counts, expansions), _current_xi(answer), is_cut_short)
    return Panel(
        f"The most clusters that each ξ allows at λ = {study.question.max_outliers:,}, among κ "
        f"from {counts[0]:,} to {counts[-1]:,}. A long step is a κ that holds over a wide range. "
        "Click a step to set ξ and solve for the most clusters.",
        chart,
        "The largest κ against the worst expansion allowed ξ",
    )


def flow_panel(study: Study, answer: Answer, progress: Progress) -> Panel:
    question, possible = study.question, curves.possible_counts(_tightest(study))
    reach = max(question.n_clusters, possible.start + _FLOW_STEP)
    counts = curves.window(possible, reach, _FLOW_STEP, _MOST_IN_FLOW)
    if counts[0] > _MOST_FLOWING:
        return Panel(f"The diagram has room for about {_MOST_FLOWING} clusters, not {counts[0]:,}.")
    partitions = _partitions(study, counts, progress)
    colours = [view.colours_of(study, labels) for labels in partitions]
    chart = flow.flow_diagram(question, partitions, colours)
    return Panel(
        "A bar is a cluster, as tall as its number of points. Any outliers are the grey band at "
        "the bottom. Each κ is solved afresh, so clusters can regroup as well as split. Click to "
        "set κ.",
        chart,
        "How the clusters split and regroup as κ grows",
    )


PANELS: dict[str, Callable[[Study, Answer, Progress], Panel]] = {
    "Clusters κ": clusters_panel,
    "Outliers λ": outliers_panel,
    "κ × λ": grid_panel,
    "Expansion ξ": staircase_panel,
    "Flow": flow_panel,
}


def _tightest(study: Study) -> Study:
    """A click solves for the tightest ξ, so that is what a chart must show."""
    return study.asking(goal="expansion")


def _dividing(study: Study) -> range:
    """The possible κ without 1, whose ξ* is so near 0 that it would flatten the rest."""
    possible = curves.possible_counts(study)
    return possible[1:] if possible.start == 1 and len(possible) > 1 else possible


def _cluster_curve(study: Study, reach: int, progress: Progress) -> tuple[range, Floats]:
    counts = curves.window(_dividing(study), reach, _CURVE_STEP, _MOST_ON_CURVE)
    return counts, curves.table(study, counts, [study.question.max_outliers], progress)[:, 0]


def _partitions(study: Study, counts: range, progress: Progress) -> list[Ints]:
    found = []
    for done, k in enumerate(counts):
        progress(done / len(counts), f"Solving κ = {k:,}")
        labels = study.asking(n_clusters=k, goal="expansion").answer().best.labels
        assert labels is not None
        found.append(labels)
    return found


def _current_xi(answer: Answer) -> float:
    question = answer.question
    return answer.best.max_expansion if question.goal == "expansion" else question.limit


def _outlier_finding(study: Study, values: dict[int, float]) -> str:
    first, last = values[min(values)], values[max(values)]
    if last < 0.995 * first:
        return f"Over this range the tightest ξ falls by {1 - last / first:.0%}."
    if study.question.takes_oddest:
        return "The oddest rows go first, whatever that does to ξ."
    if study.tree.n_isolated:
        return "The curve is flat: the worst cluster gains little by losing points."
    return "The curve is flat: no point has a potential, so outliers help only between clusters."


def _sampling_note(budgets: list[int], mark: str) -> str:
    if len(budgets) == budgets[-1] - budgets[0] + 1:
        return ""
    return f"λ is sampled: each {mark} is exact, and the values between were not solved."
