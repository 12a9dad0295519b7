"""What sets each cluster apart, in a few words and in the user's own units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from cmsc_core._describing.columns import MISSING, Columns
from cmsc_core._describing.contrasts import contrasts, ratio, sums
from cmsc_core._describing.places import whereabouts
from cmsc_core._describing.sampling import coordinates
from cmsc_core._errors import InputError
from cmsc_core._graph import WEIGHTLESS
from cmsc_core._reading import Dataset, shortened
from cmsc_core._types import OUTLIER, Bools, Floats, Ints

# The telling columns are chosen on a sample of this size. Their figures then come from all rows.
_ROWS, _CELLS = 20_000, 1_000_000
_FEWEST_SAMPLED = 30
_TRAITS, _WORDS, _MEMBERS = 3, 4, 3
_NOTABLE_GAP, _GREAT_GAP = 0.6, 2.0  # In standard deviations.
_COLUMNS_IN_TABLE = 12
_LONGEST_TERM = 28
_MOST_TRIED_AS_CENTRE = 200


@dataclass(frozen=True, eq=False)
class Summary:
    """One column by cluster."""

    name: str
    values: Floats  # The mean, or the share of the main category.
    contrast: Floats  # How far that lies above the whole data's, in standard deviations.
    main: list[str] | None = None  # The main category, for a column of categories.


class Profiles:
    """The clusters of one partition, each against the others. Outliers take no part."""

    def __init__(self, columns: Columns, labels: Ints) -> None:
        self.columns, self.labels = columns, labels
        self.sizes = np.bincount(labels + 1)[1:]
        n_rows = min(_ROWS, _CELLS / max(columns.cells_in_a_row, 1))
        most = max(_FEWEST_SAMPLED, n_rows / len(self.sizes))
        chance = np.append(most / self.sizes.clip(min=1), 0)
        rows = np.flatnonzero(columns.lots < chance[labels])
        self.is_sampled = len(rows) < int(self.sizes.sum())
        self._n_sampled = np.bincount(labels[rows], minlength=len(self.sizes))
        self.numbers = contrasts(columns.scaled_numbers(rows), labels[rows], self.sizes)
        self.levels = contrasts(columns.indicators(rows), labels[rows], self.sizes)
        self._words = contrasts(columns.word_presence[rows], labels[rows], self.sizes)
        self._summaries: dict[str, Summary] = {}

    def describe(self, cluster: int) -> str:
        """Such as "high income, low spending", in plain text."""
        dataset, parts = self.columns.dataset, []
        if dataset.metric == "haversine" and dataset.features is not None:
            parts.append(whereabouts(dataset.features[self._members[cluster]]))
        if words := self._telling_words(cluster):
            parts.append(", ".join(f"“{word}”" for word in words))
        if dataset.features is None:
            parts.append(self._main_members(cluster))
        # One coordinate of an embedding seldom means anything, and beside words it is only clutter.
        is_embedding = self.columns.is_embedding
        feature_gap = math.inf if words else 2 * _GREAT_GAP if is_embedding else _NOTABLE_GAP
        traits = self._traits(cluster, 1 if parts else _TRAITS, feature_gap)
        if is_embedding and not parts and len(self.sizes) > 1:
            traits = [*(traits or self._main_labels(cluster)), self._main_members(cluster)]
        if text := "; ".join(filter(None, [*parts, ", ".join(traits)])):
            return text
        return "no single column sets it apart" if len(self.sizes) > 1 else "the only cluster"

    @cached_property
    def n_points(self) -> Ints:
        """The sizes without junctions, such as a phylogeny's inner nodes."""
        return np.bincount(self.labels[self._is_point] + 1, minlength=len(self.sizes) + 1)[1:]

    @cached_property
    def explained(self) -> dict[str, float]:
        """The share of each column's variation that lies between clusters, the largest first."""
        columns = self.columns
        counts = [len(levels) for _, levels in columns.categories.values()]
        owner = np.repeat(np.arange(len(counts)), counts)
        between, whole = (
            np.bincount(owner, each, len(counts))
            for each in (self.levels.between, self.levels.variance)
        )
        shares = np.concatenate([self.numbers.explained, ratio(between, whole)])
        names = [*columns.numbers, *columns.categories]
        return {names[i]: float(shares[i]) for i in np.argsort(-shares, kind="stable")}

    def telling(self, most: int) -> list[Summary]:
        """A few extreme rows can explain a whole column, so each cluster's say is capped."""
        numbers = self.numbers
        squares = ratio((numbers.mean - numbers.overall) ** 2, numbers.variance)
        capped = self.sizes @ squares.clip(max=(2 * _GREAT_GAP) ** 2) / self.sizes.sum()
        worth = self.explained | dict(zip(self.columns.numbers, capped.tolist(), strict=True))
        return [self.summary(name) for name in sorted(worth, key=lambda name: -worth[name])[:most]]

    def summary(self, name: str) -> Summary:
        if name not in self._summaries:
            is_category = name in self.columns.categories
            self._summaries[name] = (self._main_category if is_category else self._means)(name)
        return self._summaries[name]

    def counts(self, name: str) -> Ints:
        """The points of each cluster (a row) in each category of a column."""
        codes, levels = self.columns.categories[name]
        cells = (self.labels.astype(np.int64) + 1) * len(levels) + codes
        n_rows = len(self.sizes) + 1
        return np.bincount(cells, minlength=n_rows * len(levels)).reshape(n_rows, -1)[1:]

    def quantiles(self, name: str, clusters: Ints) -> Floats:
        """For each of these clusters, a column's 5th, 25th, 50th, 75th and 95th percentile."""
        values = self.columns.values(name)
        parts = (values[self._members[cluster]] for cluster in clusters)
        known = (part[np.isfinite(part)] for part in parts)
        return np.array(
            [np.percentile(part if len(part) else np.nan, [5, 25, 50, 75, 95]) for part in known]
        )

    def table(self, names: Sequence[str] = ()) -> pd.DataFrame:
        clusters = range(len(self.sizes))
        table: dict[str, Any] = {"cluster": clusters}
        if any(names):
            table["name"] = list(names)
        table |= {"size": self.n_points, "description": [self.describe(each) for each in clusters]}
        for column in self.telling(_COLUMNS_IN_TABLE):
            if column.main is None:
                table[f"mean {column.name}"] = column.values
            else:
                table[f"main {column.name}"] = column.main
                table[f"share of main {column.name}"] = column.values
        return pd.DataFrame(table)

    def _means(self, name: str) -> Summary:
        values = self.columns.values(name)
        is_known = (self.labels != OUTLIER) & np.isfinite(values)
        values, labels, k = values[is_known], self.labels[is_known], len(self.sizes)
        if not len(values):
            return Summary(name, np.full(k, np.nan), np.zeros(k))
        unit = math.ldexp(0.5, math.frexp(np.abs(values).max())[1])  # So that sums stay finite.
        values = values / unit
        counts = np.bincount(labels, minlength=k)
        means = np.where(counts > 0, ratio(np.bincount(labels, values, k), counts), np.nan)
        return Summary(
            name, means * unit, np.nan_to_num(ratio(means - values.mean(), values.std()))
        )

    def _main_category(self, name: str) -> Summary:
        counts, levels = self.counts(name), self.columns.categories[name][1]
        main = counts.argmax(axis=1)
        share = ratio(counts.max(axis=1), self.sizes)
        usual = (counts.sum(axis=0) / self.sizes.sum())[main]
        contrast = ratio(share - usual, np.sqrt(usual * (1 - usual)))
        return Summary(name, share, contrast, [levels[code] for code in main])

    def _traits(self, cluster: int, most: int, feature_gap: float) -> list[str]:
        """The known label comes first and for free. Then the columns that differ most."""
        label = self.columns.dataset.label_column
        found = self._category_traits(cluster) + self._number_traits(cluster, feature_gap)
        found.sort(key=lambda trait: (trait[1] != label, -trait[0]))
        has_label = bool(found) and found[0][1] == label
        return [text for _, _, text in found[: min(most + has_label, _TRAITS)]]

    def _number_traits(self, cluster: int, feature_gap: float) -> list[tuple[float, str, str]]:
        numbers, columns = self.numbers, self.columns
        gaps = numbers.gaps(cluster)
        is_feature = np.arange(len(gaps)) < columns.n_features
        is_apart = np.abs(gaps) >= _NOTABLE_GAP
        is_apart &= np.abs(gaps) >= np.where(is_feature, feature_gap, self._chance_gap(cluster))
        is_middling = is_feature & (4 * numbers.within[cluster] < numbers.variance)
        is_middling &= feature_gap == _NOTABLE_GAP
        strength = np.where(is_apart, np.abs(gaps), _NOTABLE_GAP / 2 * is_middling)
        traits = []
        for i in np.argsort(-strength, kind="stable")[:_TRAITS]:
            if strength[i]:
                offset = abs(numbers.mean[cluster, i] - numbers.overall[i])
                grade = "very " * bool(offset >= _GREAT_GAP * math.sqrt(numbers.variance[i]))
                grade = grade + ("high" if gaps[i] > 0 else "low") if is_apart[i] else "middling"
                name = columns.numbers[i]
                traits.append((strength[i], name, f"{grade} {_term(name)}"))
        return traits

    def _category_traits(self, cluster: int) -> list[tuple[float, str, str]]:
        share = self.levels.mean[cluster]
        lead = share - self.levels.elsewhere[cluster]
        is_sure = self.levels.gaps(cluster) >= self._chance_gap(cluster)
        label = self.columns.dataset.label_column
        traits: list[tuple[float, str, str]] = []
        candidates = np.flatnonzero((share > 0.5) & (lead >= 0.2))
        for i in candidates[np.argsort(-lead[candidates], kind="stable")]:
            name, level = self.columns.levels[i]
            is_wanted = name == label or (
                len(traits) < _TRAITS and (is_sure[i] or self.columns.is_feature(name))
            )
            if is_wanted and level != MISSING:
                counts = self.columns.categories[name][0][self._members[cluster]]
                exact = percent(np.bincount(counts).max() / len(counts))
                # Between two halves that differ wholly, the gap is 2 standard deviations.
                traits.append((2 * lead[i], name, _category_phrase(name, level, exact, label)))
        return traits

    def _main_labels(self, cluster: int) -> list[str]:
        """The two commonest known labels, for a cluster in which none has a majority."""
        label = self.columns.dataset.label_column
        if label not in self.columns.categories:
            return []
        codes, levels = self.columns.categories[label]
        shares = np.bincount(codes[self._members[cluster]]) / self.sizes[cluster]
        return [
            _category_phrase(label, levels[code], percent(shares[code]), label)
            for code in np.argsort(-shares, kind="stable")[:2]
            if shares[code]
        ]

    def _chance_gap(self, cluster: int) -> float:
        """A gap that one of the columns that were not clustered on might show by chance."""
        n = min(self._n_sampled[cluster], self.sizes.sum() - self.sizes[cluster])
        n_tried = len(self.columns.numbers) - self.columns.n_features + len(self.columns.categories)
        return (1.5 + math.sqrt(2 * math.log(n_tried + 1))) / math.sqrt(max(n, 1))

    def _telling_words(self, cluster: int) -> list[str]:
        share, elsewhere = self._words.mean[cluster], self._words.elsewhere[cluster].clip(min=0)
        n = self._n_sampled[cluster]
        # Counts that chance alone would seldom give, among thousands of words.
        is_telling = n * (share - elsewhere) >= 4 * np.sqrt(n * elsewhere).clip(min=0.49)
        is_telling &= share >= np.maximum(2 * elsewhere, 0.05)
        score = is_telling * share * np.log((share + 0.01) / (elsewhere + 0.01))
        best = np.argsort(-score, kind="stable")[:_WORDS]
        return [shortened(self.columns.words[i], _LONGEST_TERM) for i in best if is_telling[i]]

    def _main_members(self, cluster: int) -> str:
        """A network's best-connected members, or else the most central rows."""
        dataset, members = self.columns.dataset, self._members[cluster]
        members = members[self._is_point[members]]
        if dataset.features is not None:
            members = members[:: 1 + len(members) // _MOST_TRIED_AS_CENTRE]
            points = coordinates(dataset.features[members], dataset.metric)
            standing = 2 * (points @ points.mean(axis=0)) - (points * points).sum(axis=1)
        elif dataset.matrix is None:
            standing = self._ties[members]
        else:
            among = dataset.matrix[np.ix_(members, members[:: 1 + len(members) // 100])]
            standing = np.nan_to_num(among if dataset.kind == "similarities" else -among).sum(
                axis=1
            )
        best = members[np.argsort(-standing, kind="stable")[:_MEMBERS]]
        names = dataset.display_names.iloc[dataset.used_rows[best]]
        listed = ", ".join(shortened(name, _LONGEST_TERM) for name in names)
        if dataset.matrix is None and all(map(str.isdigit, names)):
            listed = (
                f"{'row' if dataset.edges is None else 'node'}{'s' * (len(names) > 1)} {listed}"
            )
        return listed if len(members) <= _MEMBERS else f"around {listed}"

    @cached_property
    def _ties(self) -> Floats:
        """Each node's strength within its own cluster."""
        dataset = self.columns.dataset
        assert dataset.edges is not None
        near, far = dataset.edges.T
        strength = (self.labels[near] == self.labels[far]).astype(np.float64)
        if dataset.edge_values is not None and dataset.edge_meaning == "similarity":
            strength *= dataset.edge_values
        return sums(near, strength, dataset.n_vertices) + sums(far, strength, dataset.n_vertices)

    @cached_property
    def _is_point(self) -> Bools:
        return np.broadcast_to(self.columns.dataset.weight != WEIGHTLESS, len(self.labels))

    @cached_property
    def _members(self) -> list[Ints]:
        narrow = self.labels.astype(np.min_scalar_type(-len(self.sizes) - 1))  # It sorts faster.
        order = np.argsort(narrow, kind="stable")[len(narrow) - self.sizes.sum() :]
        return np.split(order, np.cumsum(self.sizes)[:-1])


def cluster_profiles(dataset: Dataset, labels: Any, names: Sequence[str] = ()) -> pd.DataFrame:
    """A row for each cluster: its size, what sets it apart, and its most telling columns.

    Columns that were not clustered on count too. Numbers are means in the data's own units, and a
    column of categories gives the main one with its share. Outliers are left out.

    Parameters
    ----------
    dataset : the result of `read_dataset`
    labels : (n,) integers
        The cluster of each row in use, from 0, or -1 for an outlier, as `solve` gives them.
    names : one text for each cluster, for a column "name"

    Examples
    --------
    >>> from cmsc_core import read_dataset
    >>> shoppers = pd.DataFrame({"income": [20, 24, 80, 90], "spending": [9.0, 8.0, 1.0, 3.0]})
    >>> cluster_profiles(read_dataset(shoppers), [0, 0, 1, 1]).iloc[1].tolist()[2:]
    ['high income, low spending', np.float64(85.0), np.float64(2.0)]
    """
    if not isinstance(dataset, Dataset):
        raise InputError(
            f"dataset is a {type(dataset).__name__}, but it must come from read_dataset. "
            "Use cluster_profiles(read_dataset(data), labels)."
        )
    labels = np.asarray(labels)
    if labels.shape != (dataset.n_vertices,) or labels.dtype.kind not in "iu":
        raise InputError(
            f"labels must be {dataset.n_vertices:,} whole numbers, one for each row in use, but it "
            f"has the shape {labels.shape} and the type {labels.dtype}."
        )
    clusters = np.unique(labels[labels != OUTLIER])
    if not len(clusters) or clusters[0] < 0:
        raise InputError("labels must be -1 for an outlier, or from 0 up, and not all -1.")
    if len(names) not in (0, len(clusters)):
        raise InputError(f"There are {len(names):,} names for {len(clusters):,} clusters.")
    ranks = np.where(labels == OUTLIER, OUTLIER, np.searchsorted(clusters, labels))
    return Profiles(Columns(dataset), ranks).table(names).assign(cluster=clusters)


def percent(share: float) -> str:
    """Only all is 100%."""
    return f"{share if share == 1 else min(share, 0.99):.0%}"


def _term(name: str) -> str:
    return f"column {name}" if name.isdigit() else shortened(name, _LONGEST_TERM)


def _category_phrase(column: str, level: str, share: str, label_column: str | None) -> str:
    speaks_for_itself = len(level) > 3 and level[0].isalpha()
    speaks_for_itself &= level.lower() not in ("true", "false", "none")
    if column == label_column and speaks_for_itself:
        return f"{share} {shortened(level, _LONGEST_TERM)}"
    return f"{_term(column)}: {shortened(level, _LONGEST_TERM)} ({share})"
