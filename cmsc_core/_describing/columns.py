"""Every column that can describe a cluster, sorted once into numbers, categories and words."""

import re
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from cmsc_core._describing.comparison import as_text
from cmsc_core._reading import Dataset
from cmsc_core._types import Floats, Ints

MISSING = "(missing)"

_MOST_SPARSE_COLUMNS = 5_000
_MOST_WORDS = 5_000
_MOST_WITH_CODES = 200  # Among more features than this, one with two values is just a feature.
_PROBE = 500
_FEWEST_IN_EMBEDDING = 30
_UNNAMED = re.compile(r"(col(umn)?|dim|emb(edding)?|pc|vec(tor)?|[evx])?[ _]?\d+", re.I)


class Columns:
    """The user's columns, whether they were clustered on or not, with one entry for each vertex.

    Attributes
    ----------
    numbers : names of the columns of `scaled_numbers`; the first ``n_features`` are features
    is_embedding : whether the features are many and only numbered, so that none says much alone
    categories : each column of categories, as codes into its levels
    levels : (column, value) for each column of `indicators`
    words : the columns of ``word_presence``
    """

    def __init__(self, dataset: Dataset) -> None:
        self.dataset = dataset
        self.categories: dict[str, tuple[Ints, list[str]]] = {}
        self._position = {name: index for index, name in enumerate(dataset.feature_names)}
        others, texts = self._sort_table()
        self._features = self._numeric_features()
        self.n_features = len(self._features)
        self.numbers = [dataset.feature_names[index] for index in self._features] + others
        self.is_embedding = (
            self.n_features >= _FEWEST_IN_EMBEDDING
            and not sparse.issparse(dataset.features)
            and all(map(_UNNAMED.fullmatch, self.numbers[: self.n_features]))
        )
        self._others = np.empty((dataset.n_vertices, len(others)), np.float32)
        for index, name in enumerate(others):
            self._others[:, index] = _standardised(self.values(name))

        self.levels = [(name, level) for name, (_, own) in self.categories.items() for level in own]
        self._codes = np.empty((dataset.n_vertices, len(self.categories)), np.int32)
        first = 0
        for index, (codes, own) in enumerate(self.categories.values()):
            self._codes[:, index] = codes + first
            first += len(own)
        self.word_presence, self.words = _words_in(texts, dataset.n_vertices)
        # A sample takes the vertices with the lowest of these, so that it changes little.
        self.lots = np.random.default_rng(0).random(dataset.n_vertices)

    @property
    def cells_in_a_row(self) -> float:
        features: Any = self.dataset.features
        stored = features.nnz / features.shape[0] if sparse.issparse(features) else self.n_features
        return stored + self._others.shape[1] + len(self.categories)

    def is_feature(self, name: str) -> bool:
        return name in self._position or self.dataset.findings.roles.get(name) == "feature"

    def values(self, name: str) -> Floats:
        """A column of numbers in the user's own units. A gap is NaN."""
        dataset = self.dataset
        if name in dataset.table and pd.api.types.is_numeric_dtype(dataset.table[name]):
            values = dataset.table[name].to_numpy(np.float64, na_value=np.nan)[dataset.used_rows]
            return np.where(np.isfinite(values), values, np.nan)
        if dataset.measures is not None and name in dataset.measures.numbers:
            return dataset.measures.numbers[name]
        features: Any = dataset.features
        column = features[:, [self._position[name]]]
        return (column.toarray() if sparse.issparse(column) else column).ravel().astype(np.float64)

    def scaled_numbers(self, rows: Ints) -> Any:
        """These rows of all the numbers, each in a unit of its own, and without gaps."""
        features: Any = self.dataset.features
        if not self.n_features:
            return self._others[rows].astype(np.float64)
        block = features[rows]
        if self.n_features < block.shape[1]:
            block = block[:, self._features]
        if sparse.issparse(block):
            return sparse.hstack([block, self._others[rows]], "csr", np.float64)
        block = block - block[0]
        block /= np.abs(block).max(axis=0).clip(min=np.finfo(block.dtype).tiny)
        return np.hstack([block, self._others[rows]], dtype=np.float64)

    def indicators(self, rows: Ints) -> sparse.csr_array:
        """For these rows, a 1 for each level that they have."""
        codes = self._codes[rows]
        starts = np.arange(len(rows) + 1) * codes.shape[1]
        shape = len(rows), len(self.levels)
        return sparse.csr_array((np.ones(codes.size), codes.ravel(), starts), shape)

    def _sort_table(self) -> tuple[list[str], list[pd.Series]]:
        """Fill in the categories. Returns the numbers that are not features, and the free text."""
        dataset, numbers, texts = self.dataset, [], []
        is_narrow = len(self._position) <= _MOST_WITH_CODES
        for name in map(str, dataset.table.columns):
            role = dataset.findings.roles.get(name, "ignored")
            is_feature = self.is_feature(name)
            is_code = name == dataset.label_column or (is_feature and dataset.metric == "hamming")
            if name in self._position and not (is_narrow or is_code):
                continue
            if role in ("weight", "potential", "marks", "latitude", "longitude"):
                continue
            column = dataset.table[name].iloc[dataset.used_rows]
            if pd.api.types.is_any_real_numeric_dtype(column) and role != "id":
                if is_code or _is_two_codes(column):
                    self._add_category(name, column)
                elif name not in self._position and column.notna().any():
                    numbers.append(name)
            elif not (is_feature or is_code) and _is_free_text(column):
                texts.append(column)
            elif role != "id" and (is_feature or 2 * column.nunique() <= len(column)):
                self._add_category(name, column)
        return numbers, texts

    def _add_category(self, name: str, column: pd.Series) -> None:
        codes, values = pd.factorize(column, sort=pd.api.types.is_numeric_dtype(column))
        levels = as_text(pd.Series(values)).fillna(MISSING).tolist()
        if (codes < 0).any():
            codes, levels = np.where(codes < 0, len(levels), codes), [*levels, MISSING]
        self.categories[name] = codes.astype(np.int32), levels

    def _numeric_features(self) -> Ints:
        dataset = self.dataset
        features: Any = dataset.features
        if features is None or dataset.metric == "haversine":
            return np.empty(0, np.int64)
        if sparse.issparse(features):
            n_stored = np.bincount(features.indices, minlength=features.shape[1])
            return np.sort(np.argsort(-n_stored, kind="stable")[:_MOST_SPARSE_COLUMNS])
        names = dataset.feature_names if dataset.measures is None else dataset.measures.numbers
        kept = [self._position[name] for name in names if name not in self.categories]
        return np.array(kept, np.int64)


def _standardised(values: Floats) -> Floats:
    """A gap counts as the mean."""
    is_known = np.isfinite(values)
    if not is_known.any():
        return np.zeros(len(values))
    values = values / (np.abs(values[is_known]).max() or 1.0)
    offsets = np.where(is_known, values - values[is_known].mean(), 0.0)
    return offsets / (offsets.std() or 1.0)


def _is_two_codes(column: pd.Series) -> bool:
    if column.iloc[:_PROBE].nunique() > 2:
        return False
    values = column.dropna().unique()
    return len(values) == 2 and all(float(value).is_integer() for value in values)


def _is_free_text(column: pd.Series) -> bool:
    """Phrases that seldom repeat, as opposed to categories, names and dates."""
    probe = column.iloc[:: max(1, len(column) // _PROBE)].dropna().astype("str")
    if 4 * probe.nunique() <= len(probe) or probe.empty:
        return False
    return bool(probe.str.count(r"(?:^|\s)[^\s\d]{2}").mean() >= 3)


def _words_in(texts: list[pd.Series], n_vertices: int) -> tuple[sparse.csr_array, list[str]]:
    """Which vertices use each of the commonest words."""
    nothing: tuple[sparse.csr_array, list[str]] = sparse.csr_array((n_vertices, 0)), []
    if not texts:
        return nothing
    from sklearn.feature_extraction.text import CountVectorizer

    lines = map(" ".join, zip(*(text.astype("str").fillna("") for text in texts), strict=True))
    counter = CountVectorizer(
        binary=True,
        min_df=2,
        max_features=_MOST_WORDS,
        stop_words="english",
        token_pattern=r"\b[^\W\d_]{2,}\b",
        dtype=np.float32,
    )
    try:
        presence = counter.fit_transform(lines)
    except ValueError:  # No word is used twice.
        return nothing
    return sparse.csr_array(presence), counter.get_feature_names_out().tolist()
