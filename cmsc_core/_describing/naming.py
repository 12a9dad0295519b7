"""Names that the user gives to clusters. A name belongs to points, so it outlasts the partition."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from cmsc_core._types import OUTLIER, Ints

# The text, and the vertices of the cluster as it was when it got the name.
Name: TypeAlias = tuple[str, Ints]

LONGEST_NAME = 60


def follow_names(names: Sequence[Name], labels: Ints) -> list[str]:
    """What each cluster is called, or "" if it has no name.

    A name goes to the cluster that holds most of its points. Clusters that merge share their
    names, and a name does not claim a cluster in which its points are a minority.

    Examples
    --------
    >>> names = [("low", np.array([0, 1, 2])), ("high", np.array([3, 4]))]
    >>> follow_names(names, np.array([0, 1, 1, 2, 2]))
    ['', 'low', 'high']
    >>> follow_names(names, np.array([0, 0, 0, 0, 0]))
    ['low + high']
    >>> follow_names(names[1:], np.array([0, 0, 0, 0, 0]))
    ['high + others']
    """
    return [
        " + ".join([names[i][0] for i in held] + ["others"] * (0 < share <= 0.5))
        for held, share in _holdings(names, labels)
    ]


def renamed(names: Sequence[Name], labels: Ints, cluster: int, text: str) -> tuple[Name, ...]:
    """The names once a cluster is called ``text``. An empty text takes its name away.

    Naming a merged cluster keeps the names of its parts, for when it is split again.
    """
    text = " ".join(text.split())[:LONGEST_NAME]
    if text == follow_names(names, labels)[cluster]:
        return tuple(names)
    held, share = _holdings(names, labels)[cluster]
    others = [name for i, name in enumerate(names) if i not in held]
    if not text:  # A wider name may lie under those that were shown.
        return renamed(others, labels, cluster, "")
    kept = others if len(held) == 1 and share > 0.5 else names
    return (*kept, (text, np.flatnonzero(labels == cluster)))


def _holdings(names: Sequence[Name], labels: Ints) -> list[tuple[list[int], float]]:
    """For each cluster, the names that it takes and the share of its points that they cover."""
    sizes = np.bincount(labels[labels != OUTLIER])
    claims = []
    for index, (_, vertices) in enumerate(names):
        vertices = np.asarray(vertices, np.int64)
        counts = np.bincount(labels[vertices] + 1)[1:]
        if counts.any():
            home = int(counts.argmax())
            fit = counts[home] / (len(vertices) + sizes[home] - counts[home])
            claims.append((fit, index, home, vertices[labels[vertices] == home]))
    held: list[list[int]] = [[] for _ in sizes]
    is_covered = np.zeros(len(labels), np.bool_)
    for _, index, home, inside in sorted(claims, key=lambda claim: claim[:2], reverse=True):
        if is_covered[inside].mean() < 0.5:
            held[home].append(index)
            is_covered[inside] = True
    shares = np.bincount(labels[is_covered], minlength=len(sizes)) / sizes.clip(min=1)
    return list(zip(held, shares.tolist(), strict=True))
