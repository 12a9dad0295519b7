"""How far each slider reaches, and where the pointer can leave it."""

import math
from dataclasses import dataclass
from itertools import count

from cmsc_app.study.model import Study
from cmsc_core._explaining import most_oddest
from cmsc_core._solving import pose, where_clusters_fit

_USUAL_CLUSTERS, _USUAL_OUTLIERS, _USUAL_ODDEST = 20, 10, 100
_MOST_WHOLE_STOPS, _MOST_LOGARITHMIC_STOPS = 120, 400
_STEPS_A_DECADE = 20


@dataclass(frozen=True)
class Track:
    stops: list[float]  # In rising order.
    most: int | None = None  # If given, the keys reach every whole number up to this.


def tracks_for(study: Study, tops: dict[str, int]) -> dict[str, Track]:
    """By the field that each sets. ``tops`` remembers how far κ's and λ's have grown."""
    question, tree, n = study.question, study.tree, study.dataset.n_vertices
    n_oddest = min(_USUAL_ODDEST, most_oddest(tree))
    usual_outliers = max(_USUAL_OUTLIERS, tree.n_isolated * 3 // 2, n_oddest)

    def whole(name: str, least: int, usual: int, most: int) -> Track:
        """A track doubles when its end is reached, and never shrinks."""
        value, top = getattr(question, name), tops.get(name) or _round_up(usual)
        most = max(most, least + 1)
        tops[name] = top if value < top else _round_up(2 * min(value, most))
        return Track(_whole_stops(least, min(tops[name], most)), most)

    clusters = whole("n_clusters", 1, _USUAL_CLUSTERS, tree.n_distinct)
    return {
        "n_clusters": clusters,
        "max_outliers": whole("max_outliers", 0, usual_outliers, n - 1),
        "max_expansion": Track(_expansion_stops(study, int(clusters.stops[-1]))),
    }


def _round_up(value: int) -> int:
    unit = max(5, 10 ** (len(str(value)) - 1) // 2)
    return -(-value // unit) * unit


def _whole_stops(least: int, top: int) -> list[float]:
    """Round numbers, no closer than a hand can tell apart."""
    strides = (digit * 10**power for power in count() for digit in (1, 2, 5))
    stride = next(stride for stride in strides if top <= stride * _MOST_WHOLE_STOPS)
    return sorted({least, *range(stride, top, stride), top})


def _expansion_stops(study: Study, most_clusters: int) -> list[float]:
    """Logarithmic stops, from too tight for any cut to loose for the largest κ."""

    def natural_range() -> tuple[float, float]:
        problem = pose(study.tree.graph, (), ())
        first_cut, last_cut = (
            where_clusters_fit(
                problem.forest, min(k, study.tree.n_distinct), problem.tightest, problem.loosest
            )
            for k in (problem.n_trees + 1, max(most_clusters, problem.n_trees + 1))
        )
        return first_cut / 3, last_cut * 10

    low, high = study.memo(("ξ range", most_clusters), natural_range)
    current = study.question.max_expansion
    if current and math.isfinite(current):
        low, high = min(low, current / 1.5), max(high, current * 1.5)
    first = math.floor(math.log10(max(low, 1e-300)) * _STEPS_A_DECADE)
    last = math.ceil(math.log10(min(high, 1e300)) * _STEPS_A_DECADE)
    steps = range(first, last + 1, 1 + (last - first) // _MOST_LOGARITHMIC_STOPS)
    return sorted({float(f"{10 ** (step / _STEPS_A_DECADE):.2g}") for step in steps})
