"""The analyst's changes to the clusters, as changes to the question.

Each returns new values for fields of `Question`. The newer wish wins over older ones that it
contradicts, and κ follows, so that the other clusters stay.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from cmsc_core._errors import InputError
from cmsc_core._explaining.answer import Answer, Memo, answer_question, no_memo
from cmsc_core._explaining.question import Question, Setup, set_up, with_twins
from cmsc_core._graph import junctions
from cmsc_core._solving import solve
from cmsc_core._spanning import components
from cmsc_core._types import OUTLIER, Bools, Ints
from cmsc_core._weighting import WeightedTree, dangling

Changes: TypeAlias = dict[str, Any]


def marking(
    tree: WeightedTree, question: Question, vertices: Iterable[int], kind: str | None
) -> Changes:
    """Give these rows, and those identical to them, this mark in place of any other."""
    chosen = set(with_twins(tree, vertices))
    changes: Changes = {
        each: tuple(sorted(set(old) | chosen if each == kind else set(old) - chosen))
        for each, old in question.marks.items()
    }
    if kind != "force_inliers":
        groups = (tuple(v for v in group if v not in chosen) for group in question.together)
        changes["together"] = tuple(group for group in groups if len(group) > 1)
    return changes


def coming_along(answer: Answer, group: Iterable[int]) -> Ints:
    """The other rows that one of the question's groups binds to itself."""
    members = list(group)
    on_paths = _between(answer.setup, members) & ~junctions(answer.graph)
    on_paths[members] = False
    return np.flatnonzero(on_paths)


def keeping_together(
    tree: WeightedTree, answer: Answer, vertices: Iterable[int], memo: Memo = no_memo
) -> Changes:
    """The clusters that the group touches become one, unless moving their borders is enough."""
    question, group = answer.question, with_twins(tree, vertices)
    forced = tuple(sorted(set(question.force_outliers) - set(group)))
    uncut = set_up(tree, replace(question, force_outliers=forced, together=(group,), cuts=()))
    on_paths = _between(uncut, group)
    changes: Changes = {
        "force_outliers": forced,
        "together": (*(old for old in question.together if not set(old) <= set(group)), group),
        "cuts": tuple(cut for cut in question.cuts if not on_paths[list(cut)].all()),
    }
    if answer.sides is None:
        return changes
    joined = np.setdiff1d(answer.sides[on_paths], OUTLIER)
    if len(joined) < 2:
        return changes
    moved = answer_question(tree, replace(question, **changes), memo=memo).best.labels
    if moved is not None and _only_borders_move(answer, moved):
        return changes
    wanted = np.where(np.isin(answer.sides, joined), joined[0], answer.sides)
    changes["n_clusters"] = question.n_clusters - len(joined) + 1
    return _holding_others(tree, answer, changes, wanted, memo)


def splitting(tree: WeightedTree, answer: Answer, cluster: int, memo: Memo = no_memo) -> Changes:
    """Cut a cluster where the worse of its two parts has the least φ."""
    labels, setup = answer.best.labels, answer.setup
    assert labels is not None
    others = np.flatnonzero(labels != cluster).tolist()
    groups = [group for group in answer.question.together if labels[group[0]] == cluster]
    halves = solve(setup.graph, 2, len(others), force_outliers=others, together=groups).labels
    if halves is not None:
        ends = halves[setup.shaped.host[answer.drawn.edges]]
        u, v = answer.drawn.edges[ends.sum(axis=1) == 1][0].tolist()
    if halves is None or tree.first_twin[u] == tree.first_twin[v]:
        raise InputError(
            f"Cluster {cluster} cannot be split, as it is one point, identical rows, or points "
            "that are kept together."
        )
    return cutting(tree, answer, (u, v), memo)


def cutting(
    tree: WeightedTree, answer: Answer, ends: tuple[int, int], memo: Memo = no_memo
) -> Changes:
    question, (u, v) = answer.question, sorted(ends)
    changes: Changes = {
        "cuts": tuple(dict.fromkeys([*question.cuts, (u, v)])),
        "together": tuple(
            g for g in question.together if not _between(answer.setup, g)[[u, v]].all()
        ),
    }
    setup = set_up(tree, replace(question, **changes))
    if setup.shaped.host[u] == setup.shaped.host[v]:
        raise InputError("Only outliers lie beyond this edge, so cutting it would change nothing.")
    sides = answer.sides
    if sides is None or sides[u] != sides[v] or sides[u] == OUTLIER:
        return changes
    edges = answer.drawn.edges
    is_kept = (sides[edges] == sides[u]).all(axis=1) & ~np.isin(edges, (u, v)).all(axis=1)
    part = components(len(sides), edges[is_kept])
    wanted = np.where(part == part[v], question.n_clusters, sides)
    changes["n_clusters"] = question.n_clusters + 1
    return _holding_others(tree, answer, changes, wanted, memo)


def _holding_others(
    tree: WeightedTree, answer: Answer, changes: Changes, wanted: Ints, memo: Memo
) -> Changes:
    """The new optimum may redraw other clusters. If it does, their borders become cuts too.

    Those beside the changed clusters are tried first, since every cut ties κ's hands.
    """
    assert answer.sides is not None
    edges, question = answer.drawn.edges, replace(answer.question, **changes)
    ends = wanted[edges]
    is_border = (ends[:, 0] != ends[:, 1]) & (ends != OUTLIER).all(axis=1)
    changed = np.union1d(*(each[wanted != answer.sides] for each in (wanted, answer.sides)))
    is_near = is_border & np.isin(ends, changed).any(axis=1)
    for is_held in (np.zeros_like(is_border), is_near, is_border):
        held = map(tuple, np.sort(edges[is_held], axis=1).tolist())
        cuts = tuple(dict.fromkeys([*question.cuts, *held]))
        labels = answer_question(tree, replace(question, cuts=cuts), memo=memo).best.labels
        if labels is not None and _same_clusters(labels, wanted):
            return changes | {"cuts": cuts}
    return changes


def _only_borders_move(answer: Answer, labels: Ints) -> bool:
    """Whether each cluster has a new one of its own that holds over half of its weight."""
    old, weight, k = answer.best.labels, answer.graph.weight, answer.question.n_clusters
    assert old is not None
    shared = (old != OUTLIER) & (labels != OUTLIER)
    pairs, pair = np.unique(old[shared] * len(old) + labels[shared], return_inverse=True)
    before, after = np.divmod(pairs, len(old))
    is_most = np.bincount(pair, weight[shared]) > np.bincount(old + 1, weight)[before + 1] / 2
    return len(np.unique(after[is_most])) == k


def _same_clusters(labels: Ints, wanted: Ints) -> bool:
    """Among the points that neither sets aside."""
    shared = (labels != OUTLIER) & (wanted != OUTLIER)
    n_pairs = len(np.unique(labels[shared] * len(labels) + wanted[shared]))
    return bool(n_pairs == labels.max() + 1 == len(np.unique(wanted[wanted != OUTLIER])))


def _between(setup: Setup, group: Iterable[int]) -> Bools:
    """The members of a group, and the vertices on the tree's paths between them."""
    graph, forced = setup.shaped.whole, setup.marks.get("force_outliers", ())
    is_other = np.ones(graph.n_vertices, np.bool_)
    is_other[list(group)] = False
    # A graph whose cycles the forced outliers break is a forest only without their edges.
    return ~dangling(graph.edges[~np.isin(graph.edges, forced).any(axis=1)], is_other)
