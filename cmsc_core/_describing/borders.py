"""How marked the border between two clusters is, against what data without groups would show."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from cmsc_core._describing.contrasts import maxima, ratio, sums
from cmsc_core._types import Bools, Floats, Ints

Kind = Literal["points", "network", "forest"]

_SPARE_LINKS = 2.0  # Added to each border, since a few links are often absent by chance.
# The best halving of a large random graph of degree d cuts a share (1 - this / √d) / 2 of its
# links. It is twice the Parisi constant of spin glasses.
_RANDOM_GAIN = 1.526
# A cut through a thin cluster crosses a small share of its links, and chance can weaken it much
# more than one through a cluster of many dimensions. These are such shares, and how the demand on
# a border falls between them. `benchmarks/structure.py` tests these and the two bars below.
_THICKNESS, _DEMAND = (0.01, 0.025, 0.15, 0.3), (2.0, 1.0, 1.0, 0.42)


class Bar(NamedTuple):
    """A border must be so many times weaker than both yardsticks, or else be so wide a gap."""

    middle: float  # A cut through the middle of either cluster.
    chance: float  # The best cut of a random graph with as many links.
    # In longest steps within the clusters. The neighbours on a thin curve reach across such gaps.
    gap: float


CLEAR, WEAK = Bar(3.8, 2.3, 2.5), Bar(1.3, 1.15, 1.5)
_FEWEST_BESIDE_GAP = 40
_ENOUGH_POINTS = 300  # Fewer often leave a thin place by chance.


class Insides(NamedTuple):
    """One entry for each cluster."""

    size: Ints
    n_links: Ints
    strength: Floats  # Of the links inside.
    squares: Floats  # Of their strengths.
    middle: Floats  # The strength across a cut through the middle.
    step: Floats  # The longest edge of a minimum spanning tree, for points.


@dataclass(frozen=True, eq=False)
class Borders:
    kind: Kind
    insides: Insides
    pairs: Ints  # (m, 2) clusters that links join.
    strength: Floats  # Of those links.
    gap: Floats  # The length of the shortest, for points.

    @classmethod
    def summed(
        cls, kind: Kind, insides: Insides, a: Ints, b: Ints, strength: Floats, length: Floats
    ) -> "Borders":
        """From links between the clusters ``a`` and ``b``."""
        k = len(insides.size)
        keys, which = np.unique(np.minimum(a, b) * k + np.maximum(a, b), return_inverse=True)
        pairs, gap = np.column_stack(np.divmod(keys, k)), -maxima(which, -length, len(keys))
        return cls(kind, insides, pairs, sums(which, strength), gap)

    @property
    def is_judged(self) -> Bools:
        """For each cluster, whether it has enough links inside to tell it from chance."""
        size, n_links, strength, _, middle, _ = self.insides
        if self.kind == "forest":
            return size >= 3
        return (n_links > size) & (middle > 2 * _SPARE_LINKS * ratio(strength, n_links))

    @property
    def weakness(self) -> Floats:
        """How many times weaker each border is than a cut through the middle of either side."""
        return ratio(self.insides.middle[self.pairs].min(axis=1), self._padded)

    def are_met(self, bar: Bar) -> Bools:
        """For each cluster, whether it can be judged and all its borders meet the bar."""
        failing = self.pairs[self._score(bar) < 1].ravel()
        return self.is_judged & (np.bincount(failing, minlength=len(self.insides.size)) == 0)

    def groups(self, bar: Bar) -> Ints:
        """Join clusters until every border left meets the bar. Returns each cluster's group.

        The flimsier side of a border joins only the neighbour that it is least parted from, so a
        scrap between two real clusters does not unite them.
        """
        borders, group = self, np.arange(len(self.insides.size))
        while len(failing := np.flatnonzero((score := borders._score(bar)) < 1)):
            failing = failing[np.lexsort([-borders.strength[failing], score[failing]])]
            pairs = borders.pairs[failing]
            flimsier = pairs[np.arange(len(pairs)), borders.insides.middle[pairs].argmin(axis=1)]
            joined = pairs[np.unique(flimsier, return_index=True)[1]]
            k = len(borders.insides.size)
            graph = sparse.coo_array((np.ones(len(joined)), tuple(joined.T)), (k, k))
            merged = connected_components(graph, directed=False)[1].astype(np.int64)
            borders, group = borders._merged(merged), merged[group]
        return group

    @cached_property
    def _padded(self) -> Floats:
        if self.kind == "forest":
            return self.strength
        typical = ratio(self.insides.strength, self.insides.n_links)[self.pairs].min(axis=1)
        return self.strength + _SPARE_LINKS * typical

    def _score(self, bar: Bar) -> Floats:
        """1 or more for a border that meets the bar."""
        if self.kind == "forest":
            return self.weakness / bar.middle
        against_chance = ratio(self._by_chance(), self._padded) / bar.chance
        if self.kind == "network" and bar == WEAK:
            return against_chance  # Unlike neighbours in space, links need not be local at all.
        thickness = ratio(self.insides.middle, self.insides.strength)[self.pairs].min(axis=1)
        demand = bar.middle * np.interp(thickness, _THICKNESS, _DEMAND)
        if self.kind == "points" and bar == CLEAR:
            demand *= np.sqrt(_ENOUGH_POINTS / self.insides.size.sum()).clip(min=1)
        width = ratio(self.gap, self.insides.step[self.pairs].max(axis=1))
        width[self.insides.size[self.pairs].min(axis=1) < _FEWEST_BESIDE_GAP] = 0
        return np.maximum(np.minimum(against_chance, self.weakness / demand), width / bar.gap)

    def _by_chance(self) -> Floats:
        """The weakest border in a random graph with the size and links of each pair."""
        size, _, inside, squares = (each[self.pairs].sum(axis=1) for each in self.insides[:4])
        volumes = 2 * self.insides.strength[self.pairs] + self.strength[:, None]
        # Links of uneven strength count as fewer.
        degree = ratio(inside * volumes.sum(axis=1), squares * size)
        gain = _RANDOM_GAIN / np.sqrt(degree + _RANDOM_GAIN**2 - 2)  # A tree, of degree 2, gains 1.
        gain *= 1 - 0.9 * size ** (-2 / 3)  # A small graph offers fewer cuts.
        return (1 - gain).clip(min=0) * ratio(volumes.prod(axis=1), volumes.sum(axis=1))

    def _merged(self, group: Ints) -> "Borders":
        """A group is as solid as its most solid cluster."""
        k = group.max() + 1
        size, n_links, strength, squares = (sums(group, each) for each in self.insides[:4])
        middle, step = (maxima(group, each, k) for each in self.insides[4:])
        insides = Insides(size.astype(int), n_links.astype(int), strength, squares, middle, step)
        a, b = group[self.pairs].T
        left = a != b
        return self.summed(
            self.kind, insides, a[left], b[left], self.strength[left], self.gap[left]
        )
