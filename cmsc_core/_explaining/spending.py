"""What became of λ, where that is not what one would expect, and the setting that would be."""

from typing import NamedTuple

import numpy as np

from cmsc_core._explaining.answer import Answer
from cmsc_core._explaining.checker import pieces
from cmsc_core._explaining.nearest_settings import Remedy
from cmsc_core._reading import counted
from cmsc_core._types import OUTLIER, Bools, Ints
from cmsc_core._weighting import WeightedTree, by_oddness, dangling, oddest_rows


class Spending(NamedTuple):
    line: str  # Empty if λ went on the oddest rows, all of it.
    details: str = ""
    offer: Remedy | None = None


def how_spent(tree: WeightedTree, answer: Answer) -> Spending:
    labels, question = answer.best.labels, answer.question
    if labels is None:
        return Spending("")
    allowed, n_unused = question.max_outliers, question.max_outliers - answer.n_outliers
    skipped = question.kept_in.union(question.force_outliers)
    unused = f"It takes only {answer.n_outliers:,} of the {counted(allowed, 'outlier')} allowed."
    if not answer.n_outliers:
        unused = f"No outlier is needed, though λ allows {allowed:,}."
    if answer.setup.takes_oddest:
        return (
            _short_of_oddest(tree, answer, by_oddness(tree, skipped)) if n_unused else Spending("")
        )
    oddest = oddest_rows(tree, allowed - len(question.force_outliers), skipped)
    kept = oddest[labels[oddest] != OUTLIER]
    can_switch = question.goal == "expansion" and len(kept) and np.ptp(tree.outlier_scores) > 0
    offer = Remedy({"oddest_first": True}) if can_switch else None
    if n_unused:
        return Spending(unused, _why_kept(tree, answer, labels, n_unused), offer)
    if offer is None:
        return Spending("")
    chosen = np.setdiff1d(np.flatnonzero(labels == OUTLIER), question.force_outliers)
    odder = kept[tree.outlier_scores[kept] > tree.outlier_scores[chosen].min()]
    if not len(odder):
        return Spending("")
    return Spending(
        f"{len(odder):,} of the {len(oddest):,} oddest rows {'is' if len(odder) == 1 else 'are'} "
        "kept in."
        if len(oddest) > 1
        else "The oddest row is kept in.",
        "λ goes where it lowers the worst φ. The highest score kept in is "
        f"{tree.outlier_scores[odder[0]]:.3g}, and the lowest set aside is "
        f"{tree.outlier_scores[chosen].min():.3g}.",
        offer,
    )


def why_unused(tree: WeightedTree, answer: Answer) -> str:
    """Why an answer that has a partition leaves part of λ unspent; empty if it does not."""
    if answer.n_outliers >= answer.question.max_outliers:
        return ""
    return " ".join(how_spent(tree, answer)[:2]).strip()


def _short_of_oddest(tree: WeightedTree, answer: Answer, ranking: Ints) -> Spending:
    used = f"Only {counted(answer.n_outliers, 'row')} can be set aside"
    rest = ranking[~answer.setup.shaped.is_aside[ranking]]
    if not len(rest):
        return Spending(f"{used}, as the others are marked to stay in.")
    n_alike = int(np.count_nonzero(tree.first_twin == tree.first_twin[rest[0]]))
    leaves_enough = answer.setup.n_separable > answer.question.n_clusters
    return Spending(
        f"{used}: the next oddest are {n_alike:,} identical rows, which go together.",
        offer=Remedy({"max_outliers": answer.n_outliers + n_alike}) if leaves_enough else None,
    )


def _why_kept(tree: WeightedTree, answer: Answer, labels: Ints, n_unused: int) -> str:
    if not tree.n_isolated:
        return (
            "No point has a potential, so taking in a stray point always lowers φ. In this plain "
            "model an outlier helps only where it lies between clusters."
        )
    is_kept = (tree.graph.potential > 0) & (labels != OUTLIER)
    if not is_kept.any():
        return "Every isolated point is out, and setting others aside would not tighten ξ."
    counts = []
    for (one, several), applies in _causes(answer, labels, is_kept, n_unused).items():
        if count := np.count_nonzero(is_kept & applies):
            counts.append(f"{count:,} {one if count == 1 else several}")
        is_kept = is_kept & ~applies
    return f"Of the isolated points still in, {'; '.join(counts)}."


def _causes(
    answer: Answer, labels: Ints, is_kept: Bools, n_unused: int
) -> dict[tuple[str, str], Bools]:
    """What can keep an isolated point in, read off the partition. The first that fits counts."""
    graph = answer.graph
    is_marked = np.isin(np.arange(len(labels)), list(answer.question.kept_in))
    is_own = np.bincount(labels + 1, is_kept) > np.bincount(labels + 1) / 2
    is_inner = labels[graph.edges[:, 0]] == labels[graph.edges[:, 1]]
    dangles = dangling(graph.edges[is_inner], is_kept & ~is_marked)
    group = pieces(graph, is_inner & dangles[graph.edges].all(axis=1))
    own = "a cluster" if np.count_nonzero(is_own) == 1 else "clusters"
    too_many = "in a group too large for the rest of λ"
    return {
        ("is marked to stay", "are marked to stay"): is_marked,
        ("forms a cluster of its own", f"form {own} of their own"): is_own[labels + 1],
        ("holds other points in place", "hold other points in place"): ~dangles,
        (f"is {too_many}", f"are {too_many}"): np.bincount(group)[group] > n_unused,
        ("would not lower φ by leaving",) * 2: is_kept,
    }
