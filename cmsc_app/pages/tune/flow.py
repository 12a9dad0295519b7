"""The flow diagram: where each cluster's points go as κ grows."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from cmsc_app.pages.tune.charts import CLUSTERS
from cmsc_app.pages.tune.plotting import ACCENT, MUTED, UNSEEN, Chart, tightest, whole_axis
from cmsc_core._drawing import hex_colours
from cmsc_core._explaining import Question
from cmsc_core._reading import counted
from cmsc_core._types import Floats, Ints

_BAR_WIDTH = 0.2
_MOST_GAP, _ALL_GAPS = 0.02, 0.25  # As shares of the height.
_ALONG = np.linspace(0, 1, 13)
_EASED = _ALONG**2 * (3 - 2 * _ALONG)


@dataclass(frozen=True, eq=False)
class Column:
    """The bars of one κ: one for each cluster, and a last one for the outliers."""

    bar_of_point: Ints
    tops: Floats
    heights: Floats

    @property
    def n_clusters(self) -> int:
        return len(self.tops) - 1


def stacked(partitions: list[Ints]) -> list[Column]:
    """Each cluster is placed near where its points came from, so that few ribbons cross."""
    n = len(partitions[0])
    gap = min(_MOST_GAP, _ALL_GAPS / (int(partitions[-1].max()) + 2))
    columns, came_from = [], np.zeros(n)
    for labels in partitions:
        k = int(labels.max()) + 1
        bar_of_point = np.where(labels < 0, k, labels)
        sizes = np.bincount(bar_of_point, minlength=k + 1)
        origins = np.bincount(bar_of_point, came_from)[:k] / sizes[:k]
        order = np.append(np.argsort(origins.round(9), kind="stable"), k)
        room = np.where(sizes > 0, sizes / n + gap, 0)[order]
        tops = np.empty(k + 1)
        tops[order] = np.cumsum(room) - room - (room.sum() - gap) / 2
        columns.append(Column(bar_of_point, tops, sizes / n))
        came_from = tops[bar_of_point]
    return columns


def ribbons(left: Column, right: Column) -> list[tuple[int, float, float, float]]:
    """For each group of points: the bar it enters, its top at each end, and its height."""
    n_bars = len(right.tops)
    pairs, sizes = np.unique(left.bar_of_point * n_bars + right.bar_of_point, return_counts=True)
    sources, targets = np.divmod(pairs, n_bars)
    leaving, entering, found = left.tops.copy(), right.tops.copy(), []
    for i in np.lexsort((right.tops[targets], left.tops[sources])):
        source, target, height = sources[i], targets[i], sizes[i] / len(left.bar_of_point)
        found.append((int(target), leaving[source], entering[target], height))
        leaving[source] += height
        entering[target] += height
    return found


def flow_diagram(question: Question, partitions: list[Ints], colours: list[Ints]) -> Chart:
    columns = stacked(partitions)
    inks = [[*hex_colours(each), MUTED] for each in colours]
    counts = [column.n_clusters for column in columns]
    reach = 0.03 - min(column.tops.min() for column in columns)
    up = {"visible": False, "range": [reach, -reach]}
    chart = Chart(whole_axis(CLUSTERS, counts[0], counts[-1]), up, hovermode="closest")
    _add_ribbons(chart, columns, inks)
    # Unseen bars of full height let a click anywhere choose the nearest κ.
    chart.add_choices(
        [tightest(k, question.max_outliers) for k in counts],
        [f"κ = {k:,}" for k in counts],
        type="bar",
        x=counts,
        y=[2 * reach] * len(counts),
        base=-reach,
        width=1,
        marker=UNSEEN,
    )
    for column, ink in zip(columns, inks, strict=True):
        _add_bars(chart, column, ink, question.max_outliers)
    if question.n_clusters in counts:
        k, top = question.n_clusters, 0.02 - columns[counts.index(question.n_clusters)].tops.min()
        box = {"x0": k - _BAR_WIDTH, "x1": k + _BAR_WIDTH, "y0": -top, "y1": top}
        look = {"type": "rect", "line": {"color": ACCENT, "width": 2.5}}
        chart.shapes.append(box | look | {"name": "your setting", "showlegend": True})
    return chart


def _add_ribbons(chart: Chart, columns: list[Column], inks: list[list[str]]) -> None:
    """One trace for each colour, broken into closed outlines."""
    outlines: dict[str, list[tuple[float | None, float | None]]] = defaultdict(list)
    for (left, right), ink in zip(pairwise(columns), inks[1:], strict=True):
        x = left.n_clusters + _BAR_WIDTH / 2 + _ALONG * (1 - _BAR_WIDTH)
        for target, start, end, height in ribbons(left, right):
            y = start + _EASED * (end - start)
            around = np.column_stack([np.append(x, x[::-1]), np.append(y, y[::-1] + height)])
            outlines[ink[target]] += [*map(tuple, around.round(4).tolist()), (None, None)]
    for colour, points in outlines.items():
        across, up = zip(*points, strict=True)
        chart.add(x=across, y=up, mode="none", fill="toself", fillcolor=colour, opacity=0.35)


def _add_bars(chart: Chart, column: Column, ink: list[str], max_outliers: int) -> None:
    k, bars = column.n_clusters, np.flatnonzero(column.heights).tolist()
    sizes = np.bincount(column.bar_of_point).tolist()
    hovers = [
        f"cluster {bar}: {counted(sizes[bar], 'point')}"
        if bar < k
        else counted(sizes[bar], "outlier")
        for bar in bars
    ]
    colours = [ink[bar] for bar in bars]
    chart.add_choices(
        [tightest(k, max_outliers)] * len(bars),
        [f"κ = {k:,}<br>{hover}" for hover in hovers],
        type="bar",
        x=[k] * len(bars),
        y=column.heights[bars].tolist(),
        base=column.tops[bars].tolist(),
        width=_BAR_WIDTH,
        marker={"color": colours, "line": {"color": colours, "width": 1}},
        zorder=1,
    )
