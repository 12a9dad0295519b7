"""An answer in sentences, the same in the app, the report and the command line."""

import math

from cmsc_core._explaining.answer import Answer
from cmsc_core._graph import junctions
from cmsc_core._reading import counted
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
    if k > (n_points := answer.setup.n_separable):
        taken = "set aside" if answer.setup.takes_oddest else "forced out"
        points = "leaves" if junctions(tree.graph).any() else "distinct points"
        among = f" that are not {taken}" * (problem.n_forced > 0)
        among += ", counting those kept together as one" * bool(question.together)
        return f"κ = {k:,} is more than the number of {points}{among}, which is {n_points:,}."
    fewest = problem.fewest_outliers(k)
    if answer.setup.takes_oddest:
        obstacle = "all of λ goes to the oddest rows"
    elif fewest is None:
        obstacle = "points that must stay in lie in more pieces than that"
    else:
        obstacle = f"the other pieces must be set aside, which takes λ = {fewest:,}"
    causes = ["without the forced outliers"] * _is_split_by_marks(answer)
    causes += ["with the marked cuts"] * bool(question.cuts)
    subject = f"{' and '.join(causes).capitalize()}, the" if causes else "The"
    return (
        f"{subject} tree is in {problem.n_trees:,} separate pieces, and a cluster cannot span two. "
        f"κ is only {k:,}, and {obstacle}."
    )


def splitting_note(answer: Answer) -> str:
    """Says so if forced outliers are inner vertices, whose removal splits the tree."""
    if not _is_split_by_marks(answer):
        return ""
    return (
        f"Forcing out an inner point splits the tree, which is now in {answer.problem.n_trees:,} "
        "pieces. Each piece needs a cluster of its own, or must be set aside within λ."
    )


def _is_split_by_marks(answer: Answer) -> bool:
    # A forest has as many trees as vertices less edges.
    n_trees_before = max(1, answer.drawn.n_vertices - len(answer.drawn.edges))
    n_trees_before += len(answer.question.cuts)
    return "force_outliers" in answer.setup.marks and answer.problem.n_trees > n_trees_before
