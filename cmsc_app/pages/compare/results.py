"""The clusterings to compare, each timed once and then remembered with its time."""

import hashlib
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from cmsc_app.study.cache import remembered
from cmsc_app.study.model import Study
from cmsc_core._describing import PEERS, Evidence, Run, Skipped, judge_structure, silhouette, timed
from cmsc_core._explaining import Answer, answer_question
from cmsc_core._types import OUTLIER, Ints
from cmsc_core._weighting import weigh


class Fit(NamedTuple):
    """What can be said without known labels."""

    structure: str
    silhouette: float
    modularity: float


@dataclass(frozen=True, eq=False)
class Result:
    name: str
    labels: Ints
    seconds: float | None = None
    answer: Answer | None = None  # If the labels are our own.
    setting: str = ""  # Markdown for above the picture.
    caption: str = ""  # Markdown for below it.
    fit: Fit | None = None

    @property
    def n_clusters(self) -> int:
        return len(np.unique(self.labels[self.labels >= 0]))

    @property
    def n_outliers(self) -> int:
        return int(np.count_nonzero(self.labels == OUTLIER))


def own_result(name: str, study: Study, answer: Answer) -> Result:
    """The time is that of building the tree and solving it anew, as a peer has to."""

    def from_scratch() -> Ints | None:
        return answer_question(weigh(study.dataset, study.weighting), answer.question).best.labels

    assert answer.best.labels is not None
    seconds = study.memo(("seconds", answer.question), lambda: timed(from_scratch)[1])
    return Result(name, answer.best.labels, seconds, answer)


def with_fit(result: Result, study: Study, evidence: Evidence) -> Result:
    dataset, labels = study.dataset, result.labels

    def fit() -> Fit:
        word = judge_structure(dataset, study.tree, labels, evidence).word
        return Fit(word, silhouette(dataset, labels), evidence.modularity(labels))

    return replace(result, fit=study.memo(("fit", hashlib.sha256(labels.tobytes()).digest()), fit))


def peer_run(name: str, study: Study, smallest_cluster: int) -> Run | Skipped:
    peer, dataset = PEERS[name], study.dataset
    parameters = {"count": study.question.n_clusters, "size": smallest_cluster, "nothing": 0}
    parameter = parameters[peer.takes]
    return remembered((dataset.digest, name, parameter), lambda: peer.run(dataset, parameter))
