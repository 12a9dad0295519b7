"""From measures in the user's units to the features between which distances are taken."""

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
        """One column for each category, sized so that a difference counts as one typical spread."""
        if self.options.metric == "hamming" or not self.categories:
            return {name: column.codes.astype(float) for name, column in self.categories.items()}
        spreads = [size for values in numeric.values() if (size := spread(values))]
        step = float(np.median(spreads or 1))
        height = step / (2 if self.options.metric == "manhattan" else np.sqrt(2))
        features: dict[str, Floats] = {}
        for name, column in self.categories.items():
            n_categories = len(column.categories)
            if n_categories > limits.CATEGORIES:
                raise TooLargeError(
                    f"{quoted(name)} has {n_categories:,} categories, and a feature may have "
                    f"{limits.CATEGORIES}. Change {control('roles')}."
                )
            limits.check_shape(len(column), len(numeric) + len(features) + n_categories)
            for code, category in enumerate(column.categories):
                features[f"{name} = {category}"] = (column.codes == code) * height
        findings.notes.append(
            f"Different categories of {listed(list(self.categories))} lie {step:.3g} "
            f"apart{', the typical spread of a numeric feature' if numeric else ''}."
        )
        return features
