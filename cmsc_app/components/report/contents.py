"""What goes into the report of an answer."""

from dataclasses import asdict, replace
from pathlib import PurePath
from typing import Any

from cmsc_app.components.answers import settings_of, subject_of, summary_of
from cmsc_app.components.controls.sliders import Track
from cmsc_app.components.report import page
from cmsc_app.components.report.grid import Grid, solve_grid
from cmsc_app.components.tree_view import picture_of
from cmsc_app.study.model import Study
from cmsc_app.study.reproduce import command_line
from cmsc_app.study.samples import SAMPLES
from cmsc_app.visitor.view import colours
from cmsc_core._describing import cluster_profiles, judge_structure
from cmsc_core._drawing import Layout, hex_colours
from cmsc_core._explaining import (
    Answer,
    cluster_table,
    describe_outliers,
    headline,
    number,
    splitting_note,
    why_unused,
)
from cmsc_core._graph import junctions
from cmsc_core._reading import counted

_MOST_WITH_DETAILS = 200_000  # Beyond this, the hover's columns would make the file too large.


def report_of(study: Study, answer: Answer, layout: Layout) -> str:
    """The whole page, for an answer that has a partition. It takes a few seconds."""
    question, dataset, tree, labels = answer.question, study.dataset, study.tree, answer.best.labels
    assert labels is not None
    # The report's sliders are κ and λ, so it solves for ξ. The partition is the same.
    tightest = replace(question, goal="expansion", oddest_first=question.takes_oddest)
    explored = replace(study, question=tightest)
    grid = solve_grid(explored)

    at = f"at κ = {question.n_clusters:,} and λ = {question.max_outliers:,}"
    inks = hex_colours(colours(answer, study))
    structure = judge_structure(dataset, tree, labels)
    profiles = cluster_profiles(dataset, labels, study.cluster_names(labels))
    holds = f"This file holds the exact answers for {grid}. The tables are those {at}."
    sections = {
        f"The clusters {at}": page.paragraph(structure.reason, lead=f"{structure.title}.")
        + page.table(profiles, inks),
        "Try other settings": page.EXPLORER + page.paragraph(holds),
        f"Outliers {at}": page.table(
            describe_outliers(dataset, tree, answer, page.MOST_ROWS), n_rows=answer.n_outliers
        ),
        f"Expansions {at}": page.table(cluster_table(answer.graph, labels, tree.whole_graph), inks),
        "Settings": page.definitions(_settings(study, answer)),
        "Notes": page.bullets(_notes(study, answer)),
    }
    subtitle = counted(int((~junctions(tree.graph)).sum()), "point")
    data = _for_browser(explored, layout, grid)
    return page.whole(dataset.name, subtitle, headline(answer), sections, data)


def _settings(study: Study, answer: Answer) -> dict[str, str]:
    question, weighting = answer.question, study.weighting
    return {
        "Clusters κ": f"{question.n_clusters:,}",
        "Outliers allowed λ": f"{question.max_outliers:,}",
        "λ is spent on": "the oddest rows" if question.takes_oddest else "the best split",
        "Worst expansion allowed ξ": number(question.limit).replace("∞", "no limit"),
        "Rule": weighting.rule_used,
        "Outlier sensitivity": str(weighting.contamination),
        "Similarity": weighting.similarity,
        "Spanning tree": weighting.spanning,
    }


def _notes(study: Study, answer: Answer) -> list[str]:
    notes = [
        SAMPLES[study.sample].credit if study.sample else "",
        *study.notes,
        splitting_note(answer),
        why_unused(study.tree, answer),
        f"To reproduce this: {command_line(study)}",
    ]
    return [note for note in notes if note]


def _for_browser(study: Study, layout: Layout, grid: Grid) -> dict[str, Any]:
    """What the server would have sent to the sliders and to the tree view."""
    answer = study.answer()
    picture = picture_of(
        study, answer, layout, file_name=f"{PurePath(study.dataset.name).stem}-tree"
    )
    parts = picture.needed_parts()
    if study.dataset.n_vertices > _MOST_WITH_DETAILS:
        del parts["details"]
    stops = {"n_clusters": grid.counts, "max_outliers": grid.allowances}
    return {
        "sliders": {
            "subject": subject_of(study),
            "settings": settings_of(answer.question),
            "tracks": {name: asdict(Track(list(values))) for name, values in stops.items()},
            "answer": summary_of(answer),
            "nApplied": 0,
        },
        "batch": grid.batch.content(),
        "picture": picture.content()
        | {"needs": {role: part.digest for role, part in parts.items()}}
        | {role: part.content() for role, part in parts.items()},
    }
