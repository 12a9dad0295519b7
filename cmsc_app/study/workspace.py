"""The workspace file: a zip of ``workspace.json`` and the data exactly as it was given.

Every version of this format must keep opening. A change to it takes a new version number, a
migration here, and a fixture in the tests.
"""

import io
import json
import math
import zipfile
from dataclasses import asdict, dataclass
from typing import Any

from cmsc_app.study.model import Study, open_study
from cmsc_core._errors import InputError
from cmsc_core._explaining import Question
from cmsc_core._reading import ReadOptions, Source, parsing, source_from
from cmsc_core._types import Progress, no_progress
from cmsc_core._weighting import Weighting

SUFFIX = ".cmsc"
VERSION = 1
_FORMAT = "cmsc-explorer-workspace"
_SETTINGS, _DATA, _NODES = "workspace.json", "data", "nodes"


@dataclass(frozen=True)
class _Stored:
    source: Source
    options: ReadOptions
    weighting: Weighting
    sliders: Question
    marked_rows: tuple[list[int], list[int]]


def is_workspace(source: Source) -> bool:
    first_member = source.content[30 : 30 + len(_SETTINGS)]
    is_ours = source.content.startswith(b"PK") and first_member == _SETTINGS.encode()
    return is_ours or source.name.lower().endswith(SUFFIX)


def workspace_bytes(study: Study) -> bytes:
    source, question = study.source, study.question
    settings = {
        "format": _FORMAT,
        "version": VERSION,
        "data_name": source.name,
        "nodes_name": source.nodes and source.nodes.name,
        "reading": study.options.to_json(),
        "weighting": asdict(study.weighting),
        "sliders": {
            "goal": question.goal,
            "n_clusters": question.n_clusters,
            "max_outliers": question.max_outliers,
            "max_expansion": None if question.max_expansion == math.inf else question.max_expansion,
        },
        "marks": {name: study.row_numbers(vertices) for name, vertices in question.marks.items()},
    }
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(_SETTINGS, json.dumps(settings, indent=1))
        archive.writestr(_DATA, source.content)
        if source.nodes:
            archive.writestr(_NODES, source.nodes.content)
    return file.getvalue()


def open_workspace(content: bytes, progress: Progress = no_progress) -> Study:
    with parsing("a workspace"):
        stored = _unpack(content)
    study = open_study(stored.source, stored.options, stored.weighting, progress)
    return study.asking(**vars(stored.sliders)).marked(*map(study.vertices, stored.marked_rows))


def _unpack(content: bytes) -> _Stored:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:

        def member(path: str, name: Any, nodes: Source | None = None) -> Source:
            if not isinstance(name, str):
                raise TypeError(f"the name of {path} is not text")
            with archive.open(path) as stream:
                return source_from(name, stream, nodes)  # Stops at the limit on a file's size.

        settings = json.loads(member(_SETTINGS, _SETTINGS).content)
        _check_version(settings)
        nodes = None if settings["nodes_name"] is None else member(_NODES, settings["nodes_name"])
        return _Stored(
            member(_DATA, settings["data_name"], nodes),
            ReadOptions.from_json(settings["reading"]),
            Weighting(**settings["weighting"]),
            Question(**settings["sliders"]),
            (list(settings["marks"]["force_outliers"]), list(settings["marks"]["force_inliers"])),
        )


def _check_version(settings: dict[str, Any]) -> None:
    version = settings["version"]
    if settings["format"] != _FORMAT or type(version) is not int or version < 1:
        raise ValueError("its format is unknown")
    if version > VERSION:
        raise InputError(
            f"This workspace has format version {version}, and this release reads up to {VERSION}. "
            "Update CMSC Explorer to open it."
        )
