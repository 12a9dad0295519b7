"""``cmsc solve``: the app's answer for a file or a workspace."""

import argparse
import sys
from dataclasses import fields, replace
from typing import Any

from cmsc_app.cli import INFEASIBLE, SOLVED, output
from cmsc_app.cli.reading_flags import reading_from
from cmsc_app.study.marks import Marks
from cmsc_app.study.model import Study, open_study
from cmsc_app.study.workspace import is_workspace, open_workspace, refuse_reading_choices
from cmsc_core._errors import InputError
from cmsc_core._explaining import Answer, headline, remedies, splitting_note, why_not, why_unused
from cmsc_core._kernels import start_without_compiling
from cmsc_core._weighting import Weighting


def run(args: argparse.Namespace) -> int:
    start_without_compiling()
    path = output.checked_path(args)
    study = _asking(_opened(args), args)
    answer = _answer(study, args.xi)
    warnings = [*(doubt.warning for doubt in study.dataset.doubts), study.caution]
    notes = [*study.notes, study.why_clusters, splitting_note(answer)]
    notes = [*filter(None, notes), *(f"warning: {each}" for each in warnings if each)]
    if args.json:
        output.write(output.as_json(study, answer, notes, args.reasons), path)
    elif answer.feasible:
        notes += output.write_result(study, answer, path, args.reasons)
    print(*notes, *filter(None, _verdict(study, answer)), sep="\n", file=sys.stderr)
    return SOLVED if answer.feasible else INFEASIBLE


def _opened(args: argparse.Namespace) -> Study:
    source, options = reading_from(args)
    weighting = _given(args, Weighting)
    if not is_workspace(source):
        if args.clusters is None:
            raise InputError("Give the number of clusters with -k/--clusters, or -k auto.")
        return open_study(source, options, Weighting(**weighting))
    refuse_reading_choices(source, options)
    study = open_workspace(source.content)
    if weighting:
        study = study.reweighed(replace(study.weighting, **weighting))
    return study


def _asking(study: Study, args: argparse.Namespace) -> Study:
    """Flags overrule a workspace's settings, as moving its sliders would."""
    marks = _given(args, Marks)
    study = Marks(**marks).put_on(study)
    if args.oddest_first is not None:
        study = study.asking(oddest_first=args.oddest_first)
    if args.oddest_first:
        study = study.asking(goal="expansion")
    is_fixed = {"clusters": args.clusters, "outliers": args.outliers}.get(study.question.goal)
    if is_fixed is not None:
        study = study.asking(goal="nothing")
    if args.outliers not in (None, "auto"):
        study = study.asking(max_outliers=args.outliers)
    elif args.outliers or marks.keys() & study.question.marks.keys():
        study = study.with_default_outliers()
    if args.xi is not None:
        keeps_goal = study.question.takes_oddest or study.question.goal != "expansion"
        goal = study.question.goal if keeps_goal else "nothing"
        study = study.asking(goal=goal, max_expansion=args.xi)
    if args.clusters == "auto":
        return study.with_suggested_clusters()
    return study if args.clusters is None else study.asking(n_clusters=args.clusters)


def _answer(study: Study, xi: float | None) -> Answer:
    answer = study.answer()
    return answer.against(xi) if xi is not None and study.question.takes_oddest else answer


def _verdict(study: Study, answer: Answer) -> list[str]:
    if answer.feasible:
        return [f"{headline(answer)}.", why_unused(study.tree, answer)]
    nearest = "; ".join(map(str, remedies(study.tree, answer)))
    return [f"No. {why_not(study.tree, answer)}", nearest and f"These work: {nearest}."]


def _given(args: argparse.Namespace, kind: type[Marks] | type[Weighting]) -> dict[str, Any]:
    values = {field.name: getattr(args, field.name) for field in fields(kind)}
    return {name: value for name, value in values.items() if value is not None}
