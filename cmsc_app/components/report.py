"""What goes into the HTML report of an answer."""

from cmsc_app.study.model import Study
from cmsc_app.study.reproduce import command_line
from cmsc_app.study.samples import SAMPLES
from cmsc_core._drawing import Layout, draw, html_report
from cmsc_core._explaining import (
    Answer,
    cluster_table,
    describe_outliers,
    headline,
    number,
    splitting_note,
    why_unused,
)
from cmsc_core._types import Ints


def report_of(study: Study, answer: Answer, labels: Ints, layout: Layout, colours: Ints) -> str:
    question, dataset, tree = answer.question, study.dataset, study.tree
    settings = {
        "Points": f"{dataset.n_vertices:,}",
        "Clusters κ": f"{question.n_clusters:,}",
        "Outliers allowed λ": f"{question.max_outliers:,}",
        "Worst expansion allowed ξ": number(question.limit).replace("∞", "no limit"),
        "Outlier sensitivity": str(study.weighting.contamination),
        "Similarity": study.weighting.similarity,
        "Spanning tree": study.weighting.spanning,
    }
    tables = {
        "Clusters": cluster_table(answer.graph, labels, tree.whole_graph),
        "Outliers": describe_outliers(dataset, tree, answer),
    }
    notes = [
        SAMPLES[study.sample].credit if study.sample else "",
        *study.notes,
        splitting_note(answer),
        why_unused(tree, answer),
        f"To reproduce this: {command_line(study)}",
    ]
    figure = draw(answer.graph, layout, labels, colours, **question.marks)
    return html_report(
        dataset.name, headline(answer), figure, settings, tables, [*filter(None, notes)]
    )
