"""An answer as files for other programs, the same from the app and from the command."""

from collections.abc import Callable
from dataclasses import asdict

import numpy as np
import pandas as pd

from cmsc_app.study.marks import Marks
from cmsc_app.study.model import Study
from cmsc_app.study.reproduce import command_line
from cmsc_app.study.settled_reading import settled_choices
from cmsc_core._explaining import Answer, describe_outliers
from cmsc_core._graph import WeightedGraph
from cmsc_core._types import Ints
from cmsc_core._writing import graphml_bytes, labelled_rows, newick_bytes, xlsx_bytes


def rows_table(study: Study, answer: Answer, with_reasons: bool = False) -> pd.DataFrame:
    """Every input row with its cluster and its outlier score, and the names if there are any."""
    labels = _labels(answer)
    extra = {"outlier_score": study.tree.outlier_scores}
    if any(names := study.cluster_names(labels) if study.names else []):
        extra["cluster_name"] = np.array([*names, ""], object)[labels]
    if with_reasons:
        unusual = describe_outliers(study.dataset, study.tree, answer)["unusual values"]
        extra["unusual_values"] = unusual.reindex(range(len(labels))).fillna("").to_numpy(object)
    return labelled_rows(study.dataset, labels, extra)


def workbook(study: Study, answer: Answer, rows: pd.DataFrame) -> bytes:
    from cmsc_core._describing import cluster_profiles  # Plain CSV need not wait for it to load.

    labels = _labels(answer)
    more_sheets = {
        "Profiles": cluster_profiles(study.dataset, labels, study.cluster_names(labels)),
        "Outliers": describe_outliers(study.dataset, study.tree, answer),
        "Settings": _settings_table(study, answer),
    }
    return xlsx_bytes(rows, more_sheets)


def graphml(study: Study, answer: Answer) -> bytes:
    return _tree_file(graphml_bytes, study, answer)


def newick(study: Study, answer: Answer) -> bytes:
    return _tree_file(newick_bytes, study, answer)


def _tree_file(
    write: Callable[[WeightedGraph, pd.Series, Ints], bytes], study: Study, answer: Answer
) -> bytes:
    return write(answer.drawn, study.dataset.ids.iloc[study.dataset.used_rows], _labels(answer))


def _labels(answer: Answer) -> Ints:
    assert answer.best.labels is not None
    return answer.best.labels


def _settings_table(study: Study, answer: Answer) -> pd.DataFrame:
    question, source = answer.question, study.source
    reading = settled_choices(study.dataset).to_json()
    roles = reading.pop("roles", {})
    settings: dict[str, object] = {
        "file": source.name,
        "node table": source.nodes and source.nodes.name,
        "clusters κ": question.n_clusters,
        "outliers allowed λ": question.max_outliers,
        "outliers chosen by": "oddest first" if answer.setup.takes_oddest else "best split",
        "worst expansion allowed ξ": question.limit if question.limit < np.inf else None,
        "tightest ξ": answer.best.max_expansion,
        **asdict(study.weighting) | study.weighting_keywords,
        **reading,
        **{f"role of {column}": role for column, role in roles.items()},
        **{f"{kind} (rows)": rows or None for kind, rows in asdict(Marks.of(study)).items()},
        "command": command_line(study.asking(**vars(question))),
    }
    rows = [
        (name.replace("_", " ") if name.isidentifier() else name, _plain(value))
        for name, value in settings.items()
        if value is not None
    ]
    rows += [("warning", doubt.sentence) for doubt in study.dataset.doubts]
    rows += [("note", note) for note in study.notes]
    return pd.DataFrame(rows, columns=["setting", "value"])


def _plain(value: object) -> object:
    return str(value)[1:-1] if isinstance(value, list) else value
