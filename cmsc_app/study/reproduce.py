"""A command and a program that give the answer on screen, from the same file."""

import shlex
from dataclasses import asdict
from pathlib import PurePath

from cmsc_app.study.flags import flags_for
from cmsc_app.study.model import Study
from cmsc_core._reading import Source
from cmsc_core._weighting import Weighting


def file_name(source: Source) -> str:
    """What a file is called once it has been downloaded."""
    return PurePath(source.name).name.lstrip("-") or "data"


def command_line(study: Study) -> str:
    question, source = study.question, study.source
    words = ["cmsc", "solve", file_name(source)]
    words += ["-k", str(question.n_clusters), "-l", str(question.max_outliers)]
    if question.limit < float("inf"):
        words += ["--xi", repr(question.limit)]
    if source.nodes:
        words += ["--nodes", file_name(source.nodes)]
    words += flags_for(study.options)
    for name, value in _changed_weighting(study).items():
        words += [f"--{name}", str(value)]
    for name, vertices in question.marks.items():
        if vertices or getattr(study.dataset, name):
            words += [
                f"--{name.replace('_', '-')}",
                ",".join(map(str, study.row_numbers(vertices))),
            ]
    return shlex.join(words)


def python_program(study: Study) -> str:
    question, source = study.question, study.source
    reading = {"nodes": file_name(source.nodes)} if source.nodes else {}
    building = _changed_weighting(study)
    solving: dict[str, object] = {
        "n_clusters": question.n_clusters,
        "max_outliers": question.max_outliers,
    }
    if question.limit < float("inf"):
        solving["max_expansion"] = question.limit
    solving |= {name: list(vertices) for name, vertices in question.marks.items() if vertices}
    if question.force_outliers and study.tree.whole_graph is not None:
        building["force_outliers"] = list(question.force_outliers)
    return "\n".join(
        [
            "from cmsc_core import build_graph, read_dataset, solve",
            "",
            _call(
                "data = read_dataset", repr(file_name(source)), reading | study.options.to_json()
            ),
            _call("graph = build_graph", "data", building),
            *["# Vertices count from 0, over the rows in use."] * any(question.marks.values()),
            _call("result = solve", "graph", solving),
            "rows = data.table.iloc[data.used_rows].assign(cluster=result.labels)",
        ]
    )


def _changed_weighting(study: Study) -> dict[str, object]:
    default = asdict(Weighting())
    return {
        name: value for name, value in asdict(study.weighting).items() if value != default[name]
    }


def _call(start: str, first: str, keywords: dict[str, object]) -> str:
    arguments = [first, *(f"{name}={value!r}" for name, value in keywords.items())]
    return f"{start}({', '.join(arguments)})"
