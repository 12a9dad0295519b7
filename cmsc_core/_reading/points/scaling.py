"""Whether and how features are brought to one scale."""

import numpy as np

from cmsc_core._reading.cells import names
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import ReadOptions, Scaling, control
from cmsc_core._reading.wording import quoted
from cmsc_core._types import Floats

_MEASURES = {"standard": "standard deviation", "robust": "interquartile range", "range": "range"}
_UNEVEN = 10
# Two or three columns without names are probably coordinates, which may well be elongated.
_UNEVEN_IF_UNNAMED = 100


def scaled(
    features: dict[str, Floats], options: ReadOptions, findings: Findings, *, classic: bool
) -> list[Floats]:
    """Each feature divided by its spread, or as it is. Nothing is shifted."""
    scaling, cause = (options.scaling, "") if options.scaling else _choose(features, options)
    findings.settings["scaling"] = scaling
    if scaling == "none":
        if len(features) > 1:
            findings.notes.append(f"Features are not scaled{cause}.")
        return list(features.values())
    remedy = "" if options.scaling else f" To change that, set {control('scaling')}."
    findings.notes.append(f"Each feature is divided by its {_MEASURES[scaling]}{cause}.{remedy}")
    return [values / (spread(values, scaling) or 1.0) for values in features.values()]


def spread(values: Floats, scaling: Scaling = "standard") -> float:
    size = float(np.abs(values).max())
    if values.min() == values.max():
        return 0.0
    unit = values / size  # Squares of very large or small values would leave a float's range.
    if scaling == "robust":
        return size * float(np.ptp(np.percentile(unit, [25, 75])) or unit.std())
    return size * float(np.ptp(unit) if scaling == "range" else unit.std())


def _choose(features: dict[str, Floats], options: ReadOptions) -> tuple[Scaling, str]:
    if options.metric in ("cosine", "hamming"):
        return "none", ""
    if all(map(names.is_coordinate, features)):
        return "none", ", as they are coordinates"
    spreads = sorted((size, name) for name, values in features.items() if (size := spread(values)))
    if len(spreads) < 2:
        return "none", ""
    # The lower quartile, since a few nearly constant columns say nothing about units.
    (narrow, narrow_name), (wide, wide_name) = spreads[(len(spreads) - 1) // 4], spreads[-1]
    is_unnamed = len(features) <= 3 and all(map(names.is_placeholder, features))
    if wide <= narrow * (_UNEVEN_IF_UNNAMED if is_unnamed else _UNEVEN):
        return "none", ""
    ratio = f"{wide / narrow:,.0f}" if wide < 1e9 * narrow else "over a billion"
    return (
        "standard",
        f", as {quoted(wide_name)} spreads {ratio} times as far as {quoted(narrow_name)}",
    )
