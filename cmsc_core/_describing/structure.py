"""One plain verdict on whether the clusters are groups in the data, or only slices of it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from cmsc_core._describing.borders import CLEAR, WEAK, Bar, Borders
from cmsc_core._describing.contrasts import sums
from cmsc_core._describing.evidence import Evidence
from cmsc_core._reading import Dataset
from cmsc_core._types import Floats, Ints
from cmsc_core._weighting import WeightedTree

Word = Literal["clear", "weak", "none"]

_MOST_POINTS, _SOME_POINTS, _FEW_POINTS = 0.75, 0.2, 0.05
_OWN_GROUP = 0.9  # A cluster still stands apart if only splinters hang on to it.
_THINS_A_LITTLE = "The data thins out only a little between the clusters."


@dataclass(frozen=True, eq=False)
class Structure:
    word: Word
    reason: str
    # For each cluster, the neighbour to which it is most strongly linked, or -1 if it touches none,
    # and how many times weaker that border is than a cut through the middle of either.
    closest: Ints
    weakness: Floats  # NaN for a cluster that is too small to judge.

    @property
    def title(self) -> str:
        return f"{'No' if self.word == 'none' else self.word.capitalize()} structure"


def judge_structure(
    dataset: Dataset, tree: WeightedTree, labels: Ints, evidence: Evidence | None = None
) -> Structure:
    """``evidence`` saves gathering it again for another partition of the same data."""
    evidence = evidence or Evidence(dataset, tree)
    borders, sizes = evidence.borders(labels), np.bincount(labels + 1)[1:]
    word, reason = _verdict(borders, sizes)
    # Chance cuts a network of very uneven links so well that real communities can look no better.
    is_uneven = word == "none" and evidence.kind == "network" and np.ptp(evidence.strength) > 0
    if is_uneven and _verdict(evidence.evened().borders(labels), sizes)[0] != "none":
        word, reason = "weak", _THINS_A_LITTLE
    return Structure(word, reason, *_closest(borders, sizes))


def count_groups(evidence: Evidence, labels: Ints) -> int:
    """How many are left once the clusters that not even a weak border parts are joined."""
    sizes = np.bincount(labels + 1)[1:]
    return int(np.count_nonzero(_groups(evidence.borders(labels), sizes, WEAK)[1]))


def _verdict(borders: Borders, sizes: Ints) -> tuple[Word, str]:
    k = len(sizes)
    if k < 2:
        return "none", "It takes two clusters to make a border."
    group, group_sizes = _groups(borders, sizes, CLEAR)
    n_groups = np.count_nonzero(group_sizes)
    is_apart = borders.is_judged & (sizes >= _OWN_GROUP * group_sizes[group]) & (n_groups > 1)
    if is_apart.all():
        return "clear", "The data thins out between every two clusters."
    if is_apart.sum() >= max(2, k / 2) and sizes[is_apart].sum() >= _MOST_POINTS * sizes.sum():
        return "clear", f"{is_apart.sum():,} of the {k:,} clusters, with most points, stand apart."
    if n_groups > 1:
        return "weak", f"Some clusters run together, leaving {n_groups:,} distinct groups."
    group_sizes = _groups(borders, sizes, WEAK)[1]
    is_divided = group_sizes.sum() - group_sizes.max() >= _FEW_POINTS * sizes.sum()
    # Among many clusters that all touch, a distinct one is outweighed once the others have merged.
    is_distinct = borders.are_met(WEAK) & (2 * sizes < sizes.sum())
    if is_divided or sizes[is_distinct].sum() >= _SOME_POINTS * sizes.sum():
        return "weak", _THINS_A_LITTLE
    if borders.is_judged.sum() < 2:
        return "none", "Fewer than two clusters are large enough to tell from chance."
    return "none", "No gap parts the clusters. They may be useful slices."


def _groups(borders: Borders, sizes: Ints, bar: Bar) -> tuple[Ints, Floats]:
    """Each cluster's group, and each group's points, or 0 if it is too small to judge."""
    group = borders.groups(bar)
    return group, sums(group, sizes) * (np.bincount(group, borders.is_judged) > 0)


def _closest(borders: Borders, sizes: Ints) -> tuple[Ints, Floats]:
    closest, weakness = np.full(len(sizes), -1), np.full(len(sizes), np.inf)
    own, other = np.concatenate([borders.pairs, borders.pairs[:, ::-1]]).T
    both = np.tile(borders.weakness, 2)
    order = np.argsort(np.tile(borders.strength, 2), kind="stable")  # The last one written counts.
    closest[own[order]], weakness[own[order]] = other[order], both[order]
    return closest, np.where(borders.is_judged, weakness, np.nan)
