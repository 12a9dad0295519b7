"""Answers as the browser holds them. ``browser/scripts/sliders/answers.js`` is the other end."""

import hashlib
import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from cmsc_app.components.browser import narrowest
from cmsc_app.study.model import Study
from cmsc_app.visitor.view import colours
from cmsc_core._explaining import Answer, Question, headline
from cmsc_core._types import Ints

UNASSIGNED = -2
_AT_REST: dict[str, Any] = {
    "goal": "expansion",
    "oddest_first": False,
    "n_clusters": 1,
    "max_outliers": 0,
    "max_expansion": None,
}
SETTINGS = tuple(_AT_REST)  # The fields of a question that the sliders' panel sets.


def subject_of(study: Study) -> str:
    """Stands for all that an answer depends on, other than the settings."""
    digest = hashlib.sha256(repr((study.key, replace(study.question, **_AT_REST))).encode())
    for name, vertices in study.names:
        digest.update(repr(name).encode() + vertices.tobytes())
    return digest.hexdigest()[:24]


def settings_of(question: Question) -> dict[str, Any]:
    """JSON has no infinity, so a ξ that sets no limit is None."""
    settings = {name: getattr(question, name) for name in SETTINGS}
    return {name: None if value == math.inf else value for name, value in settings.items()}


def summary_of(answer: Answer) -> dict[str, Any]:
    """What the sliders and the headline show. Without a partition, ``tightest`` is None."""
    has_partition = answer.best.labels is not None
    return {
        "settings": settings_of(answer.question),
        "tightest": answer.best.max_expansion if has_partition else None,
        "headline": headline(answer) if has_partition else "",
    }


def clusters_of(study: Study, answer: Answer) -> dict[str, Any]:
    """The palette index and the name of each cluster."""
    labels = answer.best.labels
    names = [] if labels is None else study.cluster_names(labels)
    return {"colours": colours(answer, study).tolist(), "clusterNames": names if any(names) else []}


def coded_labels(labels: Ints | None, n_vertices: int, sides: Ints | None = None) -> Ints:
    """One number for each vertex. An outlier that hangs in cluster ``c`` has ``-3 - c``."""
    if labels is None:
        return np.full(n_vertices, UNASSIGNED, np.int8)
    return narrowest(labels if sides is None else np.where(sides == labels, labels, -3 - sides))


@dataclass
class Batch:
    """Several answers for about the bytes of one.

    Few edges are ever cut, so vertices fall into groups that no answer parts. Each vertex's group
    is sent once, and each answer has a label for each group.
    """

    answers: list[dict[str, Any]] = field(default_factory=list)
    groups: Ints = field(default_factory=lambda: np.zeros(1, np.int64))
    # For each answer, the groups' labels, and the earlier group that each was part of.
    _steps: list[tuple[Ints, Ints]] = field(default_factory=list)

    def add(self, study: Study, answer: Answer) -> None:
        codes = coded_labels(answer.best.labels, answer.drawn.n_vertices, answer.sides)
        codes = codes.astype(np.int64)
        lowest, span = codes.min(), np.ptp(codes) + 1
        self.groups, pairs = pd.factorize(self.groups * span + codes - lowest)
        self._steps.append((pairs % span + lowest, pairs // span))
        self.answers.append(summary_of(answer) | clusters_of(study, answer))

    def content(self) -> dict[str, Any]:
        then, answers = np.arange(self.groups.max() + 1), []
        for answer, (labels, earlier) in zip(self.answers[::-1], self._steps[::-1], strict=True):
            answers.append(answer | {"table": narrowest(labels[then])})
            then = earlier[then]
        return {"groups": narrowest(self.groups), "answers": answers}
