"""The URL parameters that restore a sample and its settings. Their names are permanent."""

from collections.abc import Callable, Mapping
from dataclasses import asdict
from typing import Any

from cmsc_app.study.flags import row_numbers
from cmsc_app.study.marks import Marks
from cmsc_app.study.model import Study
from cmsc_core._errors import InputError
from cmsc_core._weighting import Weighting


def _switch(text: str) -> bool:
    return bool(("0", "1").index(text))


def _groups(text: str) -> list[list[int]]:
    return [row_numbers(group) for group in text.split(";") if group.strip()]


def _share(text: str) -> float | str:
    return text if text == "auto" else float(text)


Parsers = dict[str, Callable[[str], Any]]

_QUESTION: Parsers = {"k": int, "l": int, "xi": float, "goal": str, "oddest_first": _switch}
_FIELDS = {"k": "n_clusters", "l": "max_outliers", "xi": "max_expansion"}
_WEIGHTING: Parsers = {
    "contamination": _share,
    "similarity": str,
    "spanning": str,
    "rule": str,
    "exact_neighbours": _switch,
}
_MARKS: Parsers = {
    "force_outliers": row_numbers,
    "force_inliers": row_numbers,
    "together": _groups,
    "cuts": _groups,
}


def parameters_of(study: Study) -> dict[str, str]:
    """A URL cannot bring back a visitor's own file, so it only says that there was one."""
    if study.sample is None:
        return {"own": "1"}
    question = study.question
    values: dict[str, Any] = {"sample": study.sample}
    values |= {"k": question.n_clusters, "l": question.max_outliers}
    if question.goal != "expansion":
        values |= {"goal": question.goal, "xi": question.limit}
    values |= study.weighting_keywords
    given = {"oddest_first": question.oddest_first} | asdict(Marks.of(study))
    values |= {name: value for name, value in given.items() if value}
    return {name: _text(value) for name, value in values.items()}


def weighting_from(parameters: Mapping[str, str]) -> Weighting:
    return Weighting(**_parsed(parameters, _WEIGHTING))


def with_settings_from(parameters: Mapping[str, str], study: Study) -> Study:
    given = _parsed(parameters, _QUESTION)
    changes = {_FIELDS.get(name, name): value for name, value in given.items()}
    if "xi" in parameters:
        changes.setdefault("goal", "nothing")
    study = Marks(**_parsed(parameters, _MARKS)).put_on(study)
    return study.asking(**changes) if changes else study


def _text(value: object) -> str:
    if isinstance(value, list):
        return (";" if isinstance(value[0], list) else ",").join(map(_text, value))
    return str(int(value) if isinstance(value, bool) else value)


def _parsed(parameters: Mapping[str, str], parsers: Parsers) -> dict[str, Any]:
    values = {}
    for name in parsers.keys() & parameters.keys():
        try:
            values[name] = parsers[name](parameters[name])
        except ValueError:
            wanted = "0 or 1" if parsers[name] is _switch else "a valid number"
            raise InputError(
                f"{name} is {parameters[name]!r:.40}, which is not {wanted}."
            ) from None
    return values
