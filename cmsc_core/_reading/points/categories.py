"""Columns of categories, and the order of those that have one."""

import re
from unicodedata import normalize

import pandas as pd
import pyarrow as pa

from cmsc_core._reading import limits
from cmsc_core._reading.cells.columns import Column
from cmsc_core._types import Ints

_NO_ANSWER = ["?", "NA", "N/A", "n/a", "NaN", "nan", "null", "NULL", "#N/A"]
# The usual scales of questionnaires. Words between two commas rank alike.
_SCALES = [
    "strongly disagree,disagree,somewhat disagree/slightly disagree,"
    "neutral/undecided/neither agree nor disagree,somewhat agree/slightly agree,agree,"
    "strongly agree",
    "very dissatisfied/very unsatisfied,dissatisfied/unsatisfied,somewhat dissatisfied,neutral,"
    "somewhat satisfied,satisfied,very satisfied",
    "very unlikely,unlikely,somewhat unlikely,neutral,somewhat likely,likely,very likely",
    "never,rarely/seldom,sometimes/occasionally,often/frequently,usually/very often,always",
    "never,yearly,monthly,weekly,daily",
    "none,very low,low/mild,medium/med/moderate/normal,high/severe,very high/vhigh",
    "very poor/very bad,poor/bad,fair/average,good,very good,excellent",
    "xs,s/small,m/medium/med,l/large/big,xl,xxl",
]
_RANKS = [
    {word: rank for rank, words in enumerate(scale.split(",")) for word in words.split("/")}
    for scale in _SCALES
]
_LEADING_NUMBER = re.compile(
    r"(<|under |less than |>|over |more than )?=? ?[$€£]?(-?\d[\d,]*\.?\d*)"
)


def plain_categories(column: Column, rows: Ints) -> pd.Categorical:
    """Each text is a category, even an empty one."""
    return pd.Categorical(column.as_words().iloc[rows].fillna(""))


def categories_of(column: Column, rows: Ints) -> pd.Categorical:
    """A cell without an answer has no category. They are ordered if the column shows an order."""
    words = column.as_words().iloc[rows].str.strip()
    words = words.mask(words.isin(_NO_ANSWER))
    spellings = words.value_counts().index
    if len(spellings) <= limits.CATEGORIES:  # “Yes” and “yes” are one answer, but not “A” and “a”.
        keys = [normalize("NFKC", word).casefold() if len(word) > 1 else word for word in spellings]
        commonest = dict(zip(reversed(keys), reversed(spellings), strict=True))
        words = words.replace(
            {w: commonest[k] for w, k in zip(spellings, keys, strict=True) if w != commonest[k]}
        )
    found = pd.Categorical(words)
    order = _order(column, found.categories.tolist()) if len(found.categories) > 2 else None
    return found.reorder_categories(order, ordered=True) if order else found


def _order(column: Column, levels: list[str]) -> list[str] | None:
    if pa.types.is_dictionary(column.cells.type) and column.cells.type.ordered:
        declared = dict.fromkeys(level.strip() for level in column.cells.dictionary.to_pylist())
        return [level for level in declared if level in levels]
    plain = {level: re.sub(r"[\s_]+", " ", level.lower()) for level in levels}
    for ranks in _RANKS:
        if all(word in ranks for word in plain.values()):
            return sorted(levels, key=lambda level: ranks[plain[level]])
    starts = {level: start for level in levels if (start := _start(plain[level]))}
    return (
        sorted(levels, key=starts.__getitem__) if len({*starts.values()}) == len(levels) else None
    )


def _start(level: str) -> tuple[float, int] | None:
    """Where a score or a band lies: ``3``, ``1 - poor``, ``18-24``, ``under 18``."""
    found = _LEADING_NUMBER.match(level)
    if not found:
        return None
    side = 0 if not found[1] else -1 if found[1][0] in "<ul" else 1
    return float(found[2].replace(",", "")), side
