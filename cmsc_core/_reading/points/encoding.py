"""From measures in the user's units to the features between which distances are taken."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from cmsc_core._errors import TooLargeError
from cmsc_core._reading import limits
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import ReadOptions, control
from cmsc_core._reading.points.scaling import scaled, spread
from cmsc_core._reading.wording import listed, quoted
from cmsc_core._types import Floats


@dataclass(frozen=True, eq=False)
class Measures:
    """The columns that count, with one value for each vertex: gaps filled, nothing scaled."""

    numbers: dict[str, Floats]
    categories: dict[str, pd.Categorical]
    options: ReadOptions

    def encoded(self, findings: Findings, classic: bool) -> dict[str, Any]:
        """The Dataset's fields that depend on the scaling."""
        n_notes = len(findings.notes)
        values = scaled(self.numbers, self.options, findings, classic=classic)
        features = dict(zip(self.numbers, values, strict=True))
        features |= self._category_features(features, findings)
        return {
            "features": np.column_stack(list(features.values())),
            "feature_names": tuple(features),
            "scaling_notes": tuple(findings.notes[n_notes:]),
        }

    def _category_features(
        self, numeric: dict[str, Floats], findings: Findings
    ) -> dict[str, Floats]:
        """Columns sized so that a change of category counts about as much as one numeric feature.

        An even split between two values has a spread of half their distance.
        """
        if self.options.metric == "hamming" or not self.categories:
            return {name: column.codes.astype(float) for name, column in self.categories.items()}
        spreads = [size for values in numeric.values() if (size := spread(values))]
        n_spreads = 2 if self.options.categories == "use" else 1
        step = n_spreads * float(np.median(spreads)) if spreads else 1.0
        height = step / (2 if self.options.metric == "manhattan" else np.sqrt(2))
        features: dict[str, Floats] = {}
        for name, column in self.categories.items():
            limits.check_shape(len(column), len(numeric) + len(features) + len(column.categories))
            if column.ordered:
                features[name] = _ranks(column) * step
            else:
                features |= {title: share * height for title, share in _shares(name, column)}
        typical = f", {'twice ' * (n_spreads == 2)}the typical spread of a numeric feature"
        ordered = [name for name, column in self.categories.items() if column.ordered]
        findings.notes.append(
            f"Different categories of {listed(list(self.categories))} lie {step:.3g} "
            f"apart{typical if spreads else ''}."
            + (f" Those of {listed(ordered)} are in order, and span that much." * bool(ordered))
        )
        return features


def _ranks(column: pd.Categorical) -> Floats:
    """From 0 to 1. A row without an answer lies at the mean."""
    ranks = column.codes / (len(column.categories) - 1)
    return np.where(ranks < 0, ranks[ranks >= 0].mean(), ranks)


def _shares(name: str, column: pd.Categorical) -> Iterator[tuple[str, Floats]]:
    """1 in the rows of each category. A row without an answer has the category's share."""
    if len(column.categories) > limits.CATEGORIES:
        raise TooLargeError(
            f"{quoted(name)} has {len(column.categories):,} categories, and a feature may have "
            f"{limits.CATEGORIES}. Change {control('roles')}."
        )
    is_gap = column.codes < 0
    for code, category in enumerate(column.categories):
        is_member = column.codes == code
        yield f"{name} = {category}", np.where(is_gap, is_member[~is_gap].mean(), is_member)
    if is_gap.all():
        yield name, np.zeros(len(column))
