"""The settings that a report holds answers for: every pair of some κ and some λ."""

import time
from collections.abc import Iterator
from dataclasses import dataclass

from cmsc_app.components.answers import Batch
from cmsc_app.components.controls.sliders import tracks_for
from cmsc_app.study.model import Study
from cmsc_core._errors import InputError

MOST_SECONDS = 10.0  # Of CPU time. Large data gets a smaller grid, and the report says which.
_N_COUNTS, _N_ALLOWANCES = 20, 24


@dataclass(frozen=True)
class Grid:
    counts: list[int]
    allowances: list[int]
    batch: Batch

    def __str__(self) -> str:
        return f"κ {_spelled_out(self.counts)} with λ {_spelled_out(self.allowances)}"


def solve_grid(study: Study, most_seconds: float = MOST_SECONDS) -> Grid:
    """Round the study's own κ and λ, which are always in it."""
    k, allowed = study.question.n_clusters, study.question.max_outliers
    start, batch = time.thread_time(), Batch()

    def add(counts: list[int], allowance: int) -> bool:
        """All of these, or none if one is refused."""
        try:
            asked = [study.asking(n_clusters=count, max_outliers=allowance) for count in counts]
            answers = [each.answer(remember=False) for each in asked]
        except InputError:
            return False
        for answer in answers:
            batch.add(study, answer)
        return True

    counts: list[int] = []
    candidates = range(max(1, k - _N_COUNTS), min(k + _N_COUNTS, study.tree.n_distinct) + 1)
    for count in sorted(candidates, key=lambda other: abs(other - k))[:_N_COUNTS]:
        if counts and time.thread_time() - start > most_seconds / 4:
            break
        counts += [count] * add([count], allowed)
    allowances = [allowed]
    stops = [int(stop) for stop in tracks_for(study, {})["max_outliers"].stops]
    for allowance in _spread(stops[:: -(-len(stops) // _N_ALLOWANCES)], allowed):
        if time.thread_time() - start > most_seconds:
            break
        allowances += [allowance] * add(counts, allowance)
    return Grid(sorted(counts), sorted(allowances), batch)


def _spread(values: list[int], first: int) -> Iterator[int]:
    """Each as far as can be from those before it, so that any beginning covers the range."""
    gaps = {value: abs(value - first) for value in values if value != first}
    while gaps:
        yield (chosen := max(gaps, key=gaps.__getitem__))
        del gaps[chosen]
        gaps = {value: min(gap, abs(value - chosen)) for value, gap in gaps.items()}


def _spelled_out(values: list[int]) -> str:
    if len(values) == 1:
        return f"= {values[0]:,}"
    span = f"from {values[0]:,} to {values[-1]:,}"
    return span if values[-1] - values[0] < len(values) else f"at {len(values)} values {span}"
