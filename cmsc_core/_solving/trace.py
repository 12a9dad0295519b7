"""From filled tables back to a partition."""

import numpy as np

from cmsc_core._kernels import elementwise, lean_kernel
from cmsc_core._solving.forest import Forest
from cmsc_core._solving.fronts import Record, last_within
from cmsc_core._solving.tables import (
    IMPOSSIBLE,
    MERGED,
    NO_CHILDREN,
    Tables,
    fewest_to_close,
    row_of,
)
from cmsc_core._types import OUTLIER, Ints

# What is asked of a part: k clusters and at most so many outliers, under a parent with this label.
REQUEST = np.dtype([("part", "i8"), ("k", "i8"), ("outliers", "i8"), ("label", "i8")])


@elementwise
@lean_kernel
def trace(
    tables: Tables, forest: Forest, xi: float, whole: int, k: int, stack: Record, labels: Ints
) -> None:
    """Write the labels of a partition into k clusters with the fewest outliers."""
    _ask(stack[0], whole, k, IMPOSSIBLE, OUTLIER)
    depth, n_found = 1, 0
    while depth:
        request = stack[depth - 1]
        part, k, outliers, label = (
            tables.parts[request.part],
            request.k,
            request.outliers,
            request.label,
        )
        if request.part == NO_CHILDREN:
            depth -= 1
        elif part.vertex == MERGED:
            a, b = tables.parts[part.left], tables.parts[part.right]
            in_a, out_a, out_b = _share_out(tables, a, b, k, outliers, label == OUTLIER)
            _ask(request, part.left, in_a, out_a, label)
            _ask(stack[depth], part.right, k - in_a, out_b, label)
            depth += 1
        else:
            u, children = part.vertex, tables.parts[part.left]
            own_slack, link = xi * forest.weight[u] - forest.potential[u], forest.link[u]
            apart = row_of(tables, part, k).apart
            joined_slack = _best_slack(tables, row_of(tables, children, k), outliers) + own_slack
            if label == OUTLIER or (apart <= outliers and joined_slack < -link):
                outliers, label = apart, OUTLIER
                open_row = row_of(tables, children, k - 1)
                if fewest_to_close(tables.pairs, open_row, own_slack, link) == apart:
                    k, label = k - 1, n_found
                    n_found += 1
            labels[u] = label
            _ask(request, part.left, k, outliers, label)


@lean_kernel
def _ask(request: Record, part: int, k: int, outliers: int, label: int) -> None:
    request.part, request.k, request.outliers, request.label = part, k, outliers, label


@lean_kernel
def _best_slack(tables: Tables, row: Record, outliers: int) -> float:
    index = last_within(tables.pairs, row.start, row.stop, outliers)
    return tables.pairs[index].slack + row.shift if index >= row.start else -np.inf


@lean_kernel
def _share_out(
    tables: Tables, a: Record, b: Record, k: int, outliers: int, is_apart: bool
) -> tuple[int, int, int]:
    """The best way to share a request between merged parts: a's k, a's outliers, b's outliers."""
    best_value, best = -np.inf, (0, 0, 0)
    for in_a in range(max(a.low, k - b.high), min(a.high, k - b.low) + 1):
        row_a, row_b = row_of(tables, a, in_a), row_of(tables, b, k - in_a)
        if is_apart:
            if -(row_a.apart + row_b.apart) > best_value:
                best_value, best = -(row_a.apart + row_b.apart), (in_a, 0, 0)
            continue
        for index in range(row_a.start, row_a.stop):
            pair = tables.pairs[index]
            left_over = outliers - pair.outliers
            value = (pair.slack + row_a.shift) + _best_slack(tables, row_b, left_over)
            if value > best_value:
                best_value, best = value, (in_a, pair.outliers, left_over)
    return best
