"""The values that make a row odd, in the user's own columns and units."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from cmsc_core._reading import Dataset
from cmsc_core._types import OUTLIER, Floats, Ints

# How many standard deviations the first, second and third value must lie out to be worth naming.
_WORTH_NAMING = (1.0, 1.0, 2.0)
# A smaller cluster has no spread to speak of, so its rows are set against all clustered rows.
_FEWEST_PEERS = 5
_RARE_SHARE = 0.2


class Unusual(NamedTuple):
    column: str
    value: str
    comparison: str  # With the row's peers.

    def __str__(self) -> str:
        return f"{self.column} = {self.value} ({self.comparison})"


class _Peers:
    """For each chosen row, the rows that it is set against: its nearest cluster, or all in any."""

    def __init__(self, labels: Ints, nearest: Ints) -> None:
        self.members = np.flatnonzero(labels != OUTLIER)
        self.cluster = labels[self.members]
        self.sizes = np.bincount(self.cluster)
        self.nearest = nearest
        self.is_own = (nearest != OUTLIER) & (self.sizes[nearest] >= _FEWEST_PEERS)
        self.count = np.where(self.is_own, self.sizes[nearest], len(self.members))

    def mean_and_spread(self, column: Floats) -> tuple[Floats, Floats]:
        values = column[self.members]
        # Measuring from one of its own values gives a constant cluster a spread of exactly 0.
        origin = np.empty(len(self.sizes))
        origin[self.cluster] = values
        offsets = values - origin[self.cluster]
        shift = np.bincount(self.cluster, offsets) / self.sizes
        variance = np.bincount(self.cluster, np.square(offsets - shift[self.cluster])) / self.sizes
        means = origin + shift
        overall = means[0] + np.average(means - means[0], weights=self.sizes)
        overall_variance = np.average(variance + np.square(means - overall), weights=self.sizes)
        return (
            np.where(self.is_own, means[self.nearest], overall),
            np.sqrt(np.where(self.is_own, variance[self.nearest], overall_variance)),
        )

    def sharing(self, codes: Ints, own: Ints) -> Ints:
        """How many of each row's peers have its category."""
        width = int(codes.max()) + 1
        pairs = np.sort(self.cluster * width + codes[self.members])
        wanted = self.nearest * width + own
        within = np.searchsorted(pairs, wanted, "right") - np.searchsorted(pairs, wanted)
        return np.where(self.is_own, within, np.bincount(codes[self.members], None, width)[own])


class _Column(NamedTuple):
    """Arrays over the chosen rows."""

    name: str
    values: np.ndarray
    oddness: Floats  # In standard deviations, or the like.
    figure: Floats  # Signed standard deviations, or the share of peers with the same category.
    usual: Floats | None  # The peers' mean; None for a category.

    def describe(self, row: int) -> Unusual:
        value, figure = self.values[row], float(self.figure[row])
        if self.usual is None:
            share = "none" if figure == 0 else "under 1%" if figure < 0.01 else f"{figure:.0%}"
            return Unusual(self.name, str(value), f"like {share} of its cluster")
        if np.isinf(figure):
            return Unusual(
                self.name, _plain(value), f"{_plain(self.usual[row])} in all its cluster"
            )
        size = f"{abs(figure):.1f}" if abs(figure) < 9.95 else _plain(float(f"{abs(figure):.2g}"))
        return Unusual(self.name, _plain(value), f"{size} sd {'above' if figure > 0 else 'below'}")


def unusual_values(
    dataset: Dataset, labels: Ints, vertices: Ints, nearest: Ints
) -> list[list[Unusual]]:
    """Up to three values of each vertex, the furthest from its nearest cluster's first."""
    if dataset.measures is None or not len(vertices):
        return [[] for _ in vertices]
    with np.errstate(all="ignore"):
        columns = list(_columns(dataset, _Peers(labels, nearest), vertices))
    oddness = np.nan_to_num(np.column_stack([column.oddness for column in columns]))
    rows, found = np.arange(len(vertices)), [list[Unusual]() for _ in vertices]
    for least in _WORTH_NAMING:
        best = oddness.argmax(axis=1)
        for row in np.flatnonzero(oddness[rows, best] >= least).tolist():
            found[row].append(columns[best[row]].describe(row))
        oddness[rows, best] = 0
    return found


def _columns(dataset: Dataset, peers: _Peers, vertices: Ints) -> Iterator[_Column]:
    """One value among n others that all agree lies √n standard deviations from their joint mean.

    That puts rare categories, and values where the peers have no spread, on the numbers' scale.
    """
    assert dataset.measures is not None
    for name, column in dataset.measures.numbers.items():
        values, (mean, spread) = column[vertices], peers.mean_and_spread(column)
        distance = np.where(values == mean, 0.0, (values - mean) / spread)
        oddness = np.where(np.isinf(distance), np.sqrt(peers.count), np.abs(distance))
        yield _Column(name, values, oddness * _is_given(dataset, name, vertices), distance, mean)
    for name, categories in dataset.measures.categories.items():
        codes = categories.codes.astype(np.int64) + 1
        alike = peers.sharing(codes, codes[vertices])
        share = alike / peers.count
        oddness = np.sqrt((peers.count - alike) / (alike + 1)) * (share <= _RARE_SHARE)
        values = np.asarray(categories[vertices])
        yield _Column(name, values, oddness * _is_given(dataset, name, vertices), share, None)


def _is_given(dataset: Dataset, name: str, vertices: Ints) -> np.ndarray | bool:
    """A gap that was filled in is no value of the user's, so it explains nothing."""
    if name not in dataset.table:
        return True
    return pd.notna(dataset.table[name].array[dataset.used_rows[vertices]])


def _plain(value: float) -> str:
    return f"{value:,.0f}" if 1e4 <= abs(value) < 1e15 else f"{value:.4g}"
