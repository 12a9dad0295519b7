"""Whether and how features are brought to one scale."""

import numpy as np

from cmsc_core._reading.cells import names
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import ReadOptions, Scaling, control
from cmsc_core._reading.wording import listed, quoted
from cmsc_core._types import Floats

_MEASURES = {"standard": "standard deviation", "robust": "interquartile range", "range": "range"}
_UNEVEN = 10
# Two or three columns without names are probably coordinates, which may well be elongated.
_UNEVEN_IF_UNNAMED = 100
# So many columns of like range are one measure, such as pixels, and the quiet ones should be quiet.
_MANY_COLUMNS = 50
_SKEWED, _CLEARLY_SKEWED = 0.75, 1.5
# In a long tail, and not just a few far values, these quantiles are so many times the median.
_LONG_TAIL = {0.75: 1.4, 0.95: 3.0}
_FEWEST_VALUES = 10


def scaled(
    features: dict[str, Floats], options: ReadOptions, findings: Findings, *, classic: bool
) -> list[Floats]:
    """Each feature divided by its spread, or as it is. Nothing is shifted."""
    scaling, cause = options.scaling, ""
    if scaling is None:
        scaling, cause = _choose(features, options, classic)
    findings.settings["scaling"] = scaling
    if scaling == "none":
        if len(features) > 1:
            findings.notes.append(f"Features are not scaled{cause}.")
        return list(features.values())
    remedy = "" if options.scaling else f" To change that, set {control('scaling')}."
    first = "Each"
    if scaling == "log":
        logs = {name: log for name in features if (log := _logarithm(features[name])) is not None}
        features, scaling = features | logs, "standard"
        first = "No feature is skewed and free of negative values, so none has a logarithm. Each"
        if logs:
            are = "is skewed, so it is" if len(logs) == 1 else "are skewed, so they are"
            first = f"{listed(list(logs))} {are} put on a logarithmic scale. Then each"
    findings.notes.append(f"{first} feature is divided by its {_MEASURES[scaling]}{cause}.{remedy}")
    return [values / (spread(values, scaling) or 1.0) for values in features.values()]


def spread(values: Floats, scaling: Scaling = "standard") -> float:
    size = float(np.abs(values).max())
    if values.min() == values.max():
        return 0.0
    unit = values / size  # Squares of very large or small values would leave a float's range.
    if scaling == "robust":
        return size * float(np.ptp(np.percentile(unit, [25, 75])) or unit.std())
    return size * float(np.ptp(unit) if scaling == "range" else unit.std())


def _choose(
    features: dict[str, Floats], options: ReadOptions, classic: bool
) -> tuple[Scaling, str]:
    if options.metric in ("cosine", "hamming"):
        return "none", ""
    if all(map(names.is_coordinate, features)):
        return "none", ", as they are coordinates"
    is_unnamed = len(features) <= 3 and all(map(names.is_placeholder, features))
    if not classic:
        if _share_a_unit(features):
            return "none", ", as they seem to share one unit"
        if not is_unnamed and any(map(_has_long_tail, features.values())):
            return "log", ""
    spreads = sorted((size, name) for name, values in features.items() if (size := spread(values)))
    if len(spreads) < 2:
        return "none", ""
    # The lower quartile, since a few nearly constant columns say nothing about units.
    (narrow, narrow_name), (wide, wide_name) = spreads[(len(spreads) - 1) // 4], spreads[-1]
    if wide <= narrow * (_UNEVEN_IF_UNNAMED if is_unnamed else _UNEVEN):
        return "none", ""
    ratio = f"{wide / narrow:,.0f}" if wide < 1e9 * narrow else "over a billion"
    return (
        "standard",
        f", as {quoted(wide_name)} spreads {ratio} times as far as {quoted(narrow_name)}",
    )


def _share_a_unit(features: dict[str, Floats]) -> bool:
    if len(features) < _MANY_COLUMNS:
        return False
    ranges = [size for values in features.values() if (size := spread(values, "range"))]
    return bool(ranges) and max(ranges) <= _UNEVEN * float(np.median(ranges))


def _has_long_tail(values: Floats) -> bool:
    if values.min() < 0 or _skewness(values) < _CLEARLY_SKEWED:
        return False
    median, *tail = np.quantile(values[values > 0], [0.5, *_LONG_TAIL])
    is_long = (np.array(tail) >= median * np.array([*_LONG_TAIL.values()])).all()
    return bool(is_long) and _logarithm(values) is not None


def _logarithm(values: Floats) -> Floats | None:
    """The column's logarithm, if that makes it less skewed. With zeros, a small value is added."""
    if values.min() < 0 or (skewness := _skewness(values)) < _SKEWED:
        return None
    if len(np.unique(values)) < _FEWEST_VALUES:
        return None
    added = 0 if values.min() > 0 else np.quantile(values[values > 0], 0.05, method="lower")
    logs = np.log(values + added)
    return logs if abs(_skewness(logs)) < skewness else None


def _skewness(values: Floats) -> float:
    if values.min() == values.max():
        return 0.0
    unit = values / np.abs(values).max()
    unit = unit - unit.mean()
    return float(np.mean(unit * unit * unit) / unit.std() ** 3)
