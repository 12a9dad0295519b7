"""A command and a program that give the answer on screen, from the same file."""

import shlex
from pathlib import PurePath

from cmsc_app.study.model import Study
from cmsc_core._explaining import library_keywords
from cmsc_core._reading import Source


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
    words += study.options.to_flags()
    for name, value in study.weighting_keywords.items():
        words += [_flag(name)] if value is True else [_flag(name), str(value)]
    words += ["--oddest-first"] * question.takes_oddest
    for name, vertices in question.marks.items():
        if vertices or getattr(study.dataset, name):
            words += [_flag(name), _rows(study, vertices)]
    for flag, groups in [("--together", question.together), ("--cut", question.cuts)]:
        for group in groups:
            words += [flag, _rows(study, group)]
    return shlex.join(words)


def python_program(study: Study) -> str:
    question, source = study.question, study.source
    reading = {"nodes": file_name(source.nodes)} if source.nodes else {}
    shaping, marks = library_keywords(study.tree, question)
    building = study.weighting_keywords | shaping
    solving: dict[str, object] = {"n_clusters": question.n_clusters} | marks
    if question.limit < float("inf"):
        solving["max_expansion"] = question.limit
    names_vertices = any(isinstance(value, list) for value in (shaping | marks).values())
    return "\n".join(
        [
            "from cmsc_core import build_graph, read_dataset, solve",
            "",
            _call(
                "data = read_dataset", repr(file_name(source)), reading | study.options.to_json()
            ),
            _call("graph = build_graph", "data", building),
            *["# Vertices count from 0, over the rows in use."] * names_vertices,
            _call("result = solve", "graph", solving),
            "rows = data.table.iloc[data.used_rows].assign(cluster=result.labels)",
        ]
    )


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _rows(study: Study, vertices: tuple[int, ...]) -> str:
    return ",".join(map(str, study.row_numbers(vertices)))


def _call(start: str, first: str, keywords: dict[str, object]) -> str:
    arguments = [first, *(f"{name}={value!r}" for name, value in keywords.items())]
    return f"{start}({', '.join(arguments)})"
