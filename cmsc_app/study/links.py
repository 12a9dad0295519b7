"""The URL parameters that restore a sample and its settings. Their names are permanent."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any

from cmsc_app.study.flags import row_numbers
from cmsc_app.study.model import Study
from cmsc_core._errors import InputError
from cmsc_core._weighting import Weighting

_WEIGHTING = tuple(field.name for field in fields(Weighting))
_SLIDERS: dict[str, tuple[str, Callable[[str], Any]]] = {
    "k": ("n_clusters", int),
    "l": ("max_outliers", int),
    "xi": ("max_expansion", float),
    "goal": ("goal", str),
}
_MARKS = ("force_outliers", "force_inliers")


def parameters_of(study: Study) -> dict[str, str]:
    """A URL cannot bring back a visitor's own file, so it only says that there was one."""
    if study.sample is None:
        return {"own": "1"}
    question, default = study.question, Weighting()
    values = {"sample": study.sample, "k": question.n_clusters, "l": question.max_outliers}
    if question.goal != "expansion":
        values |= {"goal": question.goal, "xi": question.limit}
    for name in _WEIGHTING:
        if getattr(study.weighting, name) != getattr(default, name):
            values[name] = getattr(study.weighting, name)
    for name in _MARKS:
        if vertices := getattr(question, name):
            values[name] = ",".join(map(str, study.row_numbers(vertices)))
    return {name: str(value) for name, value in values.items()}


def weighting_from(parameters: Mapping[str, str]) -> Weighting:
    chosen: dict[str, Any] = {name: parameters[name] for name in _WEIGHTING if name in parameters}
    if chosen.get("contamination", "auto") != "auto":
        chosen["contamination"] = _parsed(parameters, "contamination", float)
    return Weighting(**chosen)


def with_settings_from(parameters: Mapping[str, str], study: Study) -> Study:
    changes = {
        field: _parsed(parameters, name, parse)
        for name, (field, parse) in _SLIDERS.items()
        if name in parameters
    }
    if "xi" in parameters:
        changes.setdefault("goal", "nothing")
    if any(name in parameters for name in _MARKS):
        rows = [_parsed(parameters, name, row_numbers) for name in _MARKS]
        study = study.marked(*map(study.vertices, rows))
    return study.asking(**changes) if changes else study


def _parsed(parameters: Mapping[str, str], name: str, parse: Callable[[str], Any]) -> Any:
    try:
        return parse(parameters.get(name, ""))
    except ValueError:
        raise InputError(
            f"{name} is {parameters[name]!r:.40}, which is not a valid number."
        ) from None
