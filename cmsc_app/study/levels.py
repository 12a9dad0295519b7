"""Suggested values of κ, with only those finer levels that the data bears out."""

from dataclasses import replace

from cmsc_app.study.model import Study
from cmsc_core._describing import Evidence, count_groups
from cmsc_core._explaining import Suggestion, level_names
from cmsc_core._types import Progress, no_progress


def evidence_of(study: Study) -> Evidence:
    return study.memo("evidence", lambda: Evidence(study.dataset, study.tree))


def judged_suggestions(study: Study, progress: Progress = no_progress) -> tuple[Suggestion, ...]:
    """ξ* can also jump within one solid group. So a finer level must part more distinct groups."""
    found = study.suggestions(progress)
    counts = sorted(each.n_clusters for each in found if each.level)
    if not counts or counts[-1] <= found[0].n_clusters:
        return tuple(found)
    kept: list[int] = []
    evidence, most_groups = evidence_of(study), 0
    for k in counts:
        labels = study.asking(n_clusters=k, goal="expansion").answer().best.labels
        n_groups = 0 if labels is None else count_groups(evidence, labels)
        if k <= found[0].n_clusters or not kept or n_groups > most_groups:
            kept.append(k)
            most_groups = n_groups
    names = level_names(kept)
    return tuple(replace(each, level=names.get(each.n_clusters, "")) for each in found)
