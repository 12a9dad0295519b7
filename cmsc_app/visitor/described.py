"""What the visitor's clusters are and how far to trust them, worked out once for each answer."""

from collections.abc import Callable
from typing import TypeVar

from cmsc_app.study.levels import evidence_of
from cmsc_app.visitor import state
from cmsc_core._describing import (
    Columns,
    Evidence,
    Profiles,
    Structure,
    deciding_column,
    judge_structure,
)
from cmsc_core._types import Ints

Value = TypeVar("Value")


def columns() -> Columns:
    dataset = state.current().dataset
    return _last("columns", dataset, lambda: Columns(dataset))


def evidence() -> Evidence:
    study = state.current()
    return _last("evidence", study.tree, lambda: evidence_of(study))


def profiles(labels: Ints) -> Profiles:
    return _last("profiles", labels, lambda: Profiles(columns(), labels))


def structure(labels: Ints) -> Structure:
    study = state.current()
    return _last(
        "structure", labels, lambda: judge_structure(study.dataset, study.tree, labels, evidence())
    )


def decider(labels: Ints) -> str | None:
    return _last("decider", labels, lambda: deciding_column(profiles(labels)))


def _last(entry: str, subject: object, compute: Callable[[], Value]) -> Value:
    """These hold on to the data set, which the shared cache would count again for each of them."""
    memory = state.about_data()
    if entry not in memory or memory[entry][0] is not subject:
        memory[entry] = subject, compute()
    return memory[entry][1]
