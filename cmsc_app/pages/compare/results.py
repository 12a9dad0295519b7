"""The clusterings to compare, each timed once and then remembered with its time."""

from dataclasses import dataclass

import numpy as np

from cmsc_app.study.cache import remembered
from cmsc_app.study.model import Study
from cmsc_core._describing import PEERS, Run, Skipped, timed
from cmsc_core._explaining import Answer, answer_question
from cmsc_core._types import OUTLIER, Ints
from cmsc_core._weighting import weigh


@dataclass(frozen=True, eq=False)
class Result:
    name: str
    labels: Ints
    seconds: float | None = None
    answer: Answer | None = None  # If the labels are our own.
    setting: str = ""  # Markdown for above the picture.
    caption: str = ""  # Markdown for below it.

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


def peer_run(name: str, study: Study, smallest_cluster: int) -> Run | Skipped:
    peer, dataset = PEERS[name], study.dataset
    parameter = study.question.n_clusters if peer.takes_count else smallest_cluster
    return remembered((dataset.digest, name, parameter), lambda: peer.run(dataset, parameter))
