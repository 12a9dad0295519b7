"""An answer in sentences, the same in the app, the report and the command line."""

import math

import numpy as np

from cmsc_core._explaining.answer import Answer, n_free_points
from cmsc_core._reading import counted
from cmsc_core._types import OUTLIER
from cmsc_core._weighting import WeightedTree


def number(value: float) -> str:
    """Three significant digits."""
    if math.isinf(value):
        return "∞"
    if 999.5 <= abs(value) < 1e7:
        return f"{float(f'{value:.3g}'):,.0f}"
    mantissa, _, exponent = f"{value:.3g}".partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa


def told_apart(a: float, b: float) -> tuple[str, str]:
    """Two numbers, with enough digits to show that they differ."""
    texts = number(a), number(b)
    for digits in range(4, 18):
        if texts[0] != texts[1]:
            break
        texts = f"{a:.{digits}g}", f"{b:.{digits}g}"
    return texts


def headline(answer: Answer) -> str:
    """For an answer that has a partition."""
    clusters = counted(answer.question.n_clusters, "cluster")
    outliers = counted(answer.n_outliers, "outlier")
    return f"{clusters}, {outliers}, tightest ξ = {number(answer.best.max_expansion)}"


def why_not(tree: WeightedTree, answer: Answer) -> str:
    """Which limit is in the way of an answer that is no."""
    question, problem = answer.question, answer.problem
    k, allowed = question.n_clusters, question.max_outliers
    if answer.best.feasible:
        needed, limit = told_apart(answer.best.max_expansion, question.limit)
        best = (
            f"The best split into {counted(k, 'cluster')} with at most "
            f"{counted(allowed, 'outlier')} has a cluster with φ = {needed}, above ξ = {limit}."
        )
        opening = {
            "clusters": "No number of clusters meets this ξ. ",
            "outliers": "No number of outliers is enough for this ξ. ",
        }
        return opening.get(question.goal, "") + best
    if problem.n_forced > allowed:
        return (
            f"The marks force out {counted(problem.n_forced, 'point')}, but λ allows only "
            f"{counted(allowed, 'outlier')}."
        )
    if k > (n_points := n_free_points(tree, question)):
        among = " that are not forced out" if problem.n_forced else ""
        return (
            f"κ = {k:,} is more than the number of distinct points{among}, which is {n_points:,}."
        )
    fewest = problem.fewest_outliers(k)
    obstacle = (
        "points that must stay in lie in more pieces than that"
        if fewest is None
        else f"the other pieces must be set aside, which takes λ = {fewest:,}"
    )
    cause = "Without the forced outliers, the" if splitting_note(answer) else "The"
    return (
        f"{cause} tree is in {problem.n_trees:,} separate pieces, and a cluster cannot span two. "
        f"κ is only {k:,}, and {obstacle}."
    )


def splitting_note(answer: Answer) -> str:
    """Says so if forced outliers are inner vertices, whose removal splits the tree."""
    # A forest has as many trees as vertices less edges.
    n_trees_before = max(1, answer.graph.n_vertices - len(answer.graph.edges))
    if not answer.question.force_outliers or answer.problem.n_trees <= n_trees_before:
        return ""
    return (
        f"Forcing out an inner point splits the tree, which is now in {answer.problem.n_trees:,} "
        "pieces. Each piece needs a cluster of its own, or must be set aside within λ."
    )


def why_unused(tree: WeightedTree, answer: Answer) -> str:
    """Why an answer that has a partition leaves part of λ unspent; empty if it does not."""
    labels, allowed = answer.best.labels, answer.question.max_outliers
    if labels is None or answer.n_outliers >= allowed:
        return ""
    unused = f"{allowed - answer.n_outliers:,} of the {counted(allowed, 'outlier')} allowed"
    n_kept = int(np.count_nonzero((tree.graph.potential > 0) & (labels != OUTLIER)))
    if not tree.n_isolated:
        cause = (
            "No point has a potential, so taking in a stray point always lowers φ. In this plain "
            "model an outlier helps only where it lies between clusters."
        )
    elif n_kept:
        cause = (
            f"The isolated points still in ({n_kept:,}) are marked to stay, hold others in place, "
            "or would cost more in cut edges than they save."
        )
    else:
        cause = "Every isolated point is out, and setting others aside would not tighten ξ."
    return f"Not needed: {unused}. {cause}"
