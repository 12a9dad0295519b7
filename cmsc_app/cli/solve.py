"""``cmsc solve``: the app's answer for a file, as CSV, a workbook or JSON."""

import argparse
import json
import math
import sys
from dataclasses import fields
from pathlib import Path

from cmsc_app.cli import INFEASIBLE, SOLVED
from cmsc_app.cli.reading_flags import reading_from
from cmsc_app.study.model import Study, open_study
from cmsc_core._errors import InputError
from cmsc_core._explaining import Answer, headline, remedies, splitting_note, why_not, why_unused
from cmsc_core._weighting import Weighting
from cmsc_core._writing import csv_bytes, xlsx_bytes


def run(args: argparse.Namespace) -> int:
    output = _output_path(args)
    study = _study(args)
    answer = study.answer()
    notes = [*study.notes, study.why_clusters, splitting_note(answer)]
    if answer.feasible:
        verdict = [f"{headline(answer)}.", why_unused(study.tree, answer)]
    else:
        nearest = "; ".join(map(str, remedies(study.tree, answer)))
        verdict = [f"No. {why_not(study.tree, answer)}", nearest and f"These work: {nearest}."]
    if args.json:
        _write(_as_json(study, answer, list(filter(None, notes))), output)
    elif answer.feasible and answer.best.labels is not None:
        is_workbook = output is not None and output.suffix.lower() == ".xlsx"
        rows = study.labelled_rows(answer.best.labels)
        _write((xlsx_bytes if is_workbook else csv_bytes)(rows), output)
    print(*filter(None, notes + verdict), sep="\n", file=sys.stderr)
    return SOLVED if answer.feasible else INFEASIBLE


def _study(args: argparse.Namespace) -> Study:
    chosen = {field.name: getattr(args, field.name) for field in fields(Weighting)}
    weighting = Weighting(**{name: value for name, value in chosen.items() if value is not None})
    study = open_study(*reading_from(args), weighting)
    if args.force_outliers is not None or args.force_inliers is not None:
        marks = (study.vertices(rows or []) for rows in (args.force_outliers, args.force_inliers))
        study = study.marked(*marks).with_default_outliers()
    if args.outliers != "auto":
        study = study.asking(max_outliers=args.outliers)
    if args.xi is not None:
        study = study.asking(goal="nothing", max_expansion=args.xi)
    if args.clusters == "auto":
        return study.with_suggested_clusters()
    return study.asking(n_clusters=args.clusters)


def _output_path(args: argparse.Namespace) -> Path | None:
    """Checked before the work, so that a slip costs neither time nor the user's data."""
    if args.output in (None, "-"):
        return None
    output = Path(args.output).expanduser()
    if output.is_dir() or not output.parent.is_dir():
        raise InputError(f"{output} cannot be written. Give -o a file in a folder that exists.")
    for given in filter(None, (args.file, args.nodes)):
        if (
            output.exists()
            and (path := Path(given).expanduser()).exists()
            and path.samefile(output)
        ):
            raise InputError(f"{output} is the input, and would be lost. Give -o another name.")
    return output


def _as_json(study: Study, answer: Answer, notes: list[str]) -> bytes:
    best = answer.best
    result = {
        "feasible": answer.feasible,
        "n_clusters": answer.question.n_clusters,
        "max_outliers": answer.question.max_outliers,
        "max_expansion": best.max_expansion if math.isfinite(best.max_expansion) else None,
        "n_outliers": None,
        "expansions": None,
        "ids": study.dataset.ids.tolist(),
        "labels": None,
        "notes": notes,
    }
    if answer.feasible and best.labels is not None and best.expansions is not None:
        by_row = dict(zip(study.dataset.used_rows.tolist(), best.labels.tolist(), strict=True))
        result["n_outliers"] = answer.n_outliers
        result["expansions"] = best.expansions.tolist()
        result["labels"] = [by_row.get(row) for row in range(len(study.dataset.ids))]
    return (json.dumps(result, ensure_ascii=False) + "\n").encode()


def _write(content: bytes, output: Path | None) -> None:
    if output is None:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
        return
    try:
        output.write_bytes(content)
    except OSError as error:
        raise InputError(f"{output} cannot be written: {error.strerror}.") from error
