"""The workspace file: a zip of ``workspace.json``, the data as it was given, and the labels.

Every version of this format must keep opening. A change to it takes a new version number, a
migration here, and a fixture in the tests.
"""

import io
import json
import math
import zipfile
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from cmsc_app.study.marks import Marks
from cmsc_app.study.model import Study, study_of
from cmsc_app.study.settled_reading import read_as_before, settled_choices
from cmsc_core._describing import LONGEST_NAME
from cmsc_core._errors import InputError, TooLargeError
from cmsc_core._explaining import Answer, Question
from cmsc_core._reading import Dataset, ReadOptions, Source, counted, flag, parsing, source_from
from cmsc_core._types import OUTLIER, Ints, Progress, no_progress
from cmsc_core._weighting import Weighting

SUFFIX = ".cmsc"
VERSION = 2
_FORMAT = "cmsc-explorer-workspace"
_SETTINGS, _DATA, _NODES, _LABELS = "workspace.json", "data", "nodes", "labels.csv"
_LEFT_OUT = -2


@dataclass(frozen=True)
class _Stored:
    source: Source
    options: ReadOptions
    settled: ReadOptions
    weighting: Weighting
    sliders: Question
    marks: Marks
    names: list[tuple[str, list[int]]]
    feasible: bool | None  # None if no answer was stored.
    labels: Ints | None  # One for each row of the input.


def is_workspace(source: Source) -> bool:
    first_member = source.content[30 : 30 + len(_SETTINGS)]
    is_ours = source.content.startswith(b"PK") and first_member == _SETTINGS.encode()
    return is_ours or source.name.lower().endswith(SUFFIX)


def workspace_bytes(study: Study, answer: Answer | None = None) -> bytes:
    source, question = study.source, study.question
    settings = {
        "format": _FORMAT,
        "version": VERSION,
        "data_name": source.name,
        "nodes_name": source.nodes and source.nodes.name,
        "reading": study.options.to_json(),
        "reading_settled": settled_choices(study.dataset).to_json(),
        "weighting": asdict(study.weighting) | study.weighting_keywords,
        "sliders": {
            "goal": question.goal,
            "n_clusters": question.n_clusters,
            "max_outliers": question.max_outliers,
            "max_expansion": None if question.max_expansion == math.inf else question.max_expansion,
            "oddest_first": question.oddest_first,
        },
        "marks": asdict(Marks.of(study)),
        "names": [{"text": text, "rows": study.row_numbers(held)} for text, held in study.names],
        "feasible": answer and bool(answer.feasible),
    }
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(_SETTINGS, json.dumps(settings, indent=1))
        archive.writestr(_DATA, source.content)
        if source.nodes:
            archive.writestr(_NODES, source.nodes.content)
        if answer is not None and answer.feasible:
            labels = pd.Series(_labels_by_row(study, answer), name="cluster", dtype="Int64")
            labels.index += 1
            archive.writestr(_LABELS, labels.mask(labels == _LEFT_OUT).to_csv(index_label="row"))
    return file.getvalue()


def open_workspace(content: bytes, progress: Progress = no_progress) -> Study:
    """The study's ``caution`` says so if the answer is not the one that was saved."""
    stored = _unpack(content)
    progress(0.0, "Reading the file")
    options, dataset = _read(stored)
    study = study_of(stored.source, options, dataset, stored.weighting, progress)
    study = study.asking(**vars(stored.sliders))
    listed = stored.marks.cuts or []
    cuts = [rows for rows in listed if study.edges_among([tuple(study.vertices(rows))])]
    study = replace(stored.marks, cuts=cuts).put_on(study)
    names = tuple((text, np.array(study.vertices(rows), np.int64)) for text, rows in stored.names)
    cautions = [_difference(stored, study, progress)]
    if n_lost := len(listed) - len(cuts):
        cautions.append(f"Dropped {counted(n_lost, 'cut')} whose edge the tree no longer has.")
    return replace(study, names=names, caution=" ".join(filter(None, cautions)))


def check_workspace(content: bytes) -> str:
    """Refuse a damaged file without building its tree. Returns the name of its data."""
    stored = _unpack(content)
    _read(stored)
    return stored.source.name


def refuse_reading_choices(workspace: Source, options: ReadOptions) -> None:
    if given := [*map(flag, options.to_json()), *["--nodes"] * bool(workspace.nodes)]:
        raise InputError(f"A workspace says how its own data is read, so leave out {given[0]}.")


def _read(stored: _Stored) -> tuple[ReadOptions, Dataset]:
    return read_as_before(stored.source, stored.options, stored.settled, stored.weighting.rule_used)


def _unpack(content: bytes) -> _Stored:
    with parsing("a workspace"), zipfile.ZipFile(io.BytesIO(content)) as archive:

        def member(path: str, name: Any, nodes: Source | None = None) -> Source:
            if not isinstance(name, str):
                raise TypeError(f"the name of {path} is not text")
            with archive.open(path) as stream:
                return source_from(name, stream, nodes)  # Stops at the limit on a file's size.

        settings = _up_to_date(json.loads(member(_SETTINGS, _SETTINGS).content))
        nodes = None if settings["nodes_name"] is None else member(_NODES, settings["nodes_name"])
        marks, labels = settings["marks"], None
        if settings["feasible"]:
            column = pd.read_csv(io.BytesIO(member(_LABELS, _LABELS).content))["cluster"]
            labels = column.fillna(_LEFT_OUT).to_numpy(np.int64)
        return _Stored(
            member(_DATA, settings["data_name"], nodes),
            ReadOptions.from_json(settings["reading"]),
            ReadOptions.from_json(settings["reading_settled"]),
            Weighting(**settings["weighting"]),
            _sliders(**settings["sliders"]),
            Marks(
                list(marks["force_outliers"]),
                list(marks["force_inliers"]),
                [list(group) for group in marks["together"]],
                [list(ends) for ends in marks["cuts"]],
            ),
            [(str(name["text"])[:LONGEST_NAME], list(name["rows"])) for name in settings["names"]],
            settings["feasible"],
            labels,
        )


def _sliders(
    n_clusters: int,
    max_outliers: int,
    max_expansion: float | None = None,
    goal: Any = "expansion",
    oddest_first: bool = False,
) -> Question:
    return Question(
        n_clusters, max_outliers, max_expansion, goal, oddest_first=oddest_first is True
    )


def _up_to_date(settings: dict[str, Any]) -> dict[str, Any]:
    version = settings["version"]
    if settings["format"] != _FORMAT or type(version) is not int or version < 1:
        raise ValueError("its format is unknown")
    if version > VERSION:
        raise InputError(
            f"This workspace has format version {version}, and this release reads up to {VERSION}. "
            "Update CMSC Explorer to open it."
        )
    if version == 1:  # It relied on the guesses and the rule of its time.
        settings = settings | {
            "reading": settings["reading"] | {"detection": "classic"},
            "reading_settled": {},
            "weighting": settings["weighting"] | {"rule": "classic"},
            "marks": settings["marks"] | {"together": [], "cuts": []},
            "names": [],
            "feasible": None,
        }
    return settings


def _labels_by_row(study: Study, answer: Answer) -> Ints:
    labels = np.full(len(study.dataset.ids), _LEFT_OUT)
    labels[study.dataset.used_rows] = answer.best.labels
    return labels


def _difference(stored: _Stored, study: Study, progress: Progress) -> str:
    if stored.feasible is None:
        return ""
    try:
        answer = study.answer(progress)
    except TooLargeError:
        return "The answer that was saved in this workspace is too large to be checked."
    start = "The answer differs from the one that was saved in this workspace"
    where = f"The saved clusters are in {_LABELS}, inside the workspace, which is a zip file."
    if answer.feasible != stored.feasible:
        return f"{start}: it was yes. {where}" if stored.feasible else f"{start}: it was no."
    if stored.labels is None:
        return ""
    labels = _labels_by_row(study, answer)
    if np.array_equal(labels, stored.labels):
        return ""
    if n_moved := _count_moved(stored.labels, labels):
        return f"{start}, in {n_moved:,} of {counted(len(labels), 'row')}. {where}"
    return "The clusters are those that were saved in this workspace, but with other numbers."


def _count_moved(before: Ints, after: Ints) -> int:
    """The rows that differ once each cluster is paired with the one that it overlaps most."""
    if len(before) != len(after):
        return len(after)
    is_in_both = (before > OUTLIER) & (after > OUTLIER)
    overlaps = pd.DataFrame({"before": before, "after": after})[is_in_both].value_counts()
    pairs = overlaps.reset_index().drop_duplicates("before").drop_duplicates("after")
    return len(after) - int(pairs["count"].sum() + (before == after)[~is_in_both].sum())
