"""What ``cmsc solve`` writes, and where."""

import argparse
import json
import math
import os
import sys
from pathlib import Path
from typing import Any

from cmsc_app.study import exports
from cmsc_app.study.model import Study
from cmsc_app.study.workspace import SUFFIX, workspace_bytes
from cmsc_core._errors import InputError
from cmsc_core._explaining import Answer, describe_outliers
from cmsc_core._writing import csv_bytes, xlsx_notes

_WITHOUT_ROWS = {
    ".nwk": exports.newick,
    ".newick": exports.newick,
    ".graphml": exports.graphml,
    SUFFIX: workspace_bytes,
}


def checked_path(args: argparse.Namespace) -> Path | None:
    """Checked before the work, so that a slip costs neither time nor the user's data."""
    if args.output in (None, "-"):
        return None
    output = Path(args.output).expanduser()
    if output.is_dir() or not output.parent.is_dir():
        raise InputError(f"{output} cannot be written. Give -o a file in a folder that exists.")
    for given in filter(None, (args.file, args.nodes)):
        path = Path(given).expanduser()
        if output.exists() and path.exists() and path.samefile(output):
            raise InputError(f"{output} is the input, and would be lost. Give -o another name.")
    return output


def write_result(study: Study, answer: Answer, path: Path | None, with_reasons: bool) -> list[str]:
    """In the format that the path's ending names. Returns notes on what that could not hold."""
    ending = path.suffix.lower() if path else ""
    if ending in _WITHOUT_ROWS:
        write(_WITHOUT_ROWS[ending](study, answer), path)
        return []
    rows = exports.rows_table(study, answer, with_reasons)
    if ending == ".xlsx":
        write(exports.workbook(study, answer, rows), path)
        return xlsx_notes(rows)
    write(csv_bytes(rows), path)
    return []


def as_json(study: Study, answer: Answer, notes: list[str], with_reasons: bool) -> bytes:
    from cmsc_core._describing import judge_structure  # Plain CSV need not wait for it to load.

    best, dataset = answer.best, study.dataset
    result: dict[str, Any] = {
        "feasible": answer.feasible,
        "n_clusters": answer.question.n_clusters,
        "max_outliers": answer.question.max_outliers,
        "max_expansion": best.max_expansion if math.isfinite(best.max_expansion) else None,
        "n_outliers": None,
        "expansions": None,
        "ids": dataset.ids.tolist(),
        "labels": None,
        "notes": notes,
        "structure": None,
    }

    def by_row(vertices: Any, values: Any) -> list[Any]:
        known = dict(zip(dataset.used_rows[vertices].tolist(), values.tolist(), strict=True))
        return [known.get(row) for row in range(len(dataset.ids))]

    if answer.feasible and best.labels is not None and best.expansions is not None:
        result["n_outliers"] = answer.n_outliers
        result["expansions"] = best.expansions.tolist()
        result["labels"] = by_row(slice(None), best.labels)
        result["structure"] = judge_structure(dataset, study.tree, best.labels).word
        if study.names:
            result["names"] = study.cluster_names(best.labels)
        if with_reasons:
            unusual = describe_outliers(dataset, study.tree, answer)["unusual values"]
            result["unusual_values"] = by_row(unusual.index, unusual)
    return (json.dumps(result, ensure_ascii=False) + "\n").encode()


def write(content: bytes, path: Path | None) -> None:
    try:
        if path is not None:
            path.write_bytes(content)
        elif sys.stdout is None:
            raise InputError("Standard output is closed. Give -o a file.")
        else:
            _print(content)
    except BrokenPipeError:
        raise
    except OSError as error:
        name = path or "Standard output"
        raise InputError(f"{name} cannot be written: {error.strerror}.") from error


def _print(content: bytes) -> None:
    try:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
    except OSError:
        # Python would try again on its way out, and fail aloud.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise
