"""The dynamic programme, in terms of slack.

A *part* is a set of sibling subtrees as their parent sees them. For each number k of finished
clusters inside, its *row* holds

- a front of (outliers, slack that the part brings), if the parent is in a cluster. This is the
  paper's Y, as slack = ξ·ω − p − Y over the part;
- ``apart``, the fewest outliers if the parent is not. This is the least l with U(k, l) = 1.

Two parts *merge* by adding k, outliers and slack in every way. The part of all u's children is
*lifted* over u and the edge above it:

    open[k]  = children.front[k] + ξ·ω(u) − p(u)
    apart[k] = min(children.apart[k] + 1,  fewest outliers in open[k − 1] with slack ≥ c)
    front[k] = open[k], and the pair (apart[k], −c) for cutting the edge

The trees of a forest are the children of a vertex that is in no cluster and costs nothing.
Parts are kept, and share fronts where they can, so that a partition can be traced back.
"""

from typing import NamedTuple

import numpy as np

from cmsc_core._kernels import elementwise, lean_kernel
from cmsc_core._solving.forest import Forest
from cmsc_core._solving.fronts import Record, Records, add_sums, append, first_reaching, last_within
from cmsc_core._solving.relaxation import Pruning
from cmsc_core._types import Floats, Ints

# The front is pairs[start:stop], with shift added to every slack.
ROW = np.dtype([("shift", "f8"), ("start", "i4"), ("stop", "i4"), ("apart", "i4")], align=True)
PART = np.dtype(
    [
        ("row", "i4"),  # The row for k = low; those up to k = high follow it.
        ("low", "i4"),
        ("high", "i4"),
        ("most", "i4"),  # The most clusters that fit if outliers are free.
        ("trees", "i4"),  # Whole trees of the forest in the part.
        ("size", "i4"),  # Rows and pairs, as a guide to the cost of merging.
        ("parent", "i4"),
        ("vertex", "i4"),  # The vertex that `left` was lifted over, or MERGED.
        ("left", "i4"),
        ("right", "i4"),
        ("joined", "f8"),  # The least costs in the relaxation, if the fronts are pruned.
        ("apart", "f8"),
    ],
    align=True,
)
USED = np.dtype([("parts", "i8"), ("rows", "i8"), ("pairs", "i8")])

MERGED = -1
IMPOSSIBLE = 2**29  # An outlier count.
NO_ROW = 0  # The row of every k that a part cannot hold.
NO_CHILDREN = 0  # The part below a leaf.
OUT_OF_SPACE = -1


class Tables(NamedTuple):
    parts: Records
    rows: Records
    pairs: Records
    used: Records  # One record: how much of the three arrays above is filled.
    dense: Floats  # (2, budget + 1) scratch.


class Limits(NamedTuple):
    xi: float
    budget: int
    max_k: int
    spare: int  # How far the least κ asked about is below the most clusters that fit.
    n_trees: int  # Trees that each need a cluster or an outlier.


@lean_kernel
def row_of(tables: Tables, part: Record, k: int) -> Record:
    return tables.rows[part.row + k - part.low if part.low <= k <= part.high else NO_ROW]


@elementwise
@lean_kernel
def fill(
    tables: Tables,
    forest: Forest,
    most: Ints,
    headroom: Floats,
    limits: Limits,
    pruning: Pruning,
    stack: Ints,
) -> int:
    """Fill the tables from the leaves up. Returns the whole forest's part, or OUT_OF_SPACE."""
    _start(tables)
    parts = tables.parts
    depth = 0
    for u in range(len(forest.parent) - 1, -2, -1):
        children = NO_CHILDREN
        while depth and parts[stack[depth - 1]].parent == u and children != OUT_OF_SPACE:
            depth -= 1
            if children == NO_CHILDREN:
                children = stack[depth]
            else:
                children = _merge(tables, stack[depth], children, limits, pruning)
        if u < 0 or children == OUT_OF_SPACE:
            return children
        part = _lift(tables, children, u, forest, most[u], headroom[u], limits, pruning)
        # Merging siblings of like size first keeps a wide star from being quadratic in memory.
        while depth and part != OUT_OF_SPACE:
            earlier = parts[stack[depth - 1]]
            if earlier.parent != parts[part].parent or earlier.size > 2 * parts[part].size:
                break
            depth -= 1
            part = _merge(tables, stack[depth], part, limits, pruning)
        if part == OUT_OF_SPACE:
            return OUT_OF_SPACE
        stack[depth] = part
        depth += 1
    return NO_CHILDREN


@lean_kernel
def _start(tables: Tables) -> None:
    nothing, childless = tables.rows[NO_ROW], tables.rows[1]
    nothing.shift, nothing.start, nothing.stop, nothing.apart = 0.0, 0, 0, IMPOSSIBLE
    childless.shift, childless.start, childless.stop, childless.apart = 0.0, 0, 1, 0
    tables.pairs[0].outliers, tables.pairs[0].slack = 0, 0.0
    part = tables.parts[NO_CHILDREN]
    part.row, part.low, part.high, part.most, part.trees, part.size = 1, 0, 0, 0, 0, 1
    used = tables.used[0]
    used.parts, used.rows, used.pairs = 1, 2, 1


@lean_kernel
def _open_part(tables: Tables, part: Record, low: int, high: int, limits: Limits) -> bool:
    """Give a part the rows for those k that leave the rest of the forest a chance."""
    part.low = max(low, part.most - limits.spare - 1)
    clusters_elsewhere = max(0, limits.n_trees - max(part.trees, 1) - limits.budget)
    part.high = min(high, part.most, limits.max_k - clusters_elsewhere)
    part.row = tables.used[0].rows
    return part.row + part.high - part.low < len(tables.rows)


@lean_kernel
def _close_part(tables: Tables, part: Record) -> int:
    """Drop the hopeless rows at both ends, and return the part's number."""
    while part.low <= part.high and _is_hopeless(row_of(tables, part, part.high)):
        part.high -= 1
    while part.low <= part.high and _is_hopeless(tables.rows[part.row]):
        part.low += 1
        part.row += 1
    part.size = 0
    for k in range(part.low, part.high + 1):
        row = row_of(tables, part, k)
        part.size += 1 + row.stop - row.start
    used = tables.used[0]
    used.rows = part.row + max(0, part.high - part.low + 1)
    used.parts += 1
    return used.parts - 1


@lean_kernel
def _prune(tables: Tables, part: Record, pruning: Pruning) -> None:
    """Drop what the relaxation shows to lead over the budget. Such pairs lie at a front's ends."""
    for k in range(part.low, part.high + 1):
        row, closed = row_of(tables, part, k), pruning.per_cluster * k
        most = pruning.room_held[part.parent] + part.joined - closed
        while row.start < row.stop and _cost(tables.pairs[row.start], row, pruning) > most:
            row.start += 1
        while row.start < row.stop and _cost(tables.pairs[row.stop - 1], row, pruning) > most:
            row.stop -= 1
        # While there is a front, the trace needs `apart` to tell if a pair stands for a cut.
        most = pruning.room_dropped[part.parent] + part.apart - closed
        if row.start == row.stop and row.apart > most:
            row.apart = IMPOSSIBLE


@lean_kernel
def _cost(pair: Record, row: Record, pruning: Pruning) -> float:
    return pair.outliers - pruning.per_slack * (pair.slack + row.shift)


@lean_kernel
def _is_hopeless(row: Record) -> bool:
    return row.start == row.stop and row.apart == IMPOSSIBLE


@lean_kernel
def _has_room_for_front(tables: Tables, limits: Limits) -> bool:
    return tables.used[0].pairs + 3 * (limits.budget + 2) <= len(tables.pairs)


@lean_kernel
def _lift(
    tables: Tables,
    below: int,
    u: int,
    forest: Forest,
    most: int,
    headroom: float,
    limits: Limits,
    pruning: Pruning,
) -> int:
    children, part = tables.parts[below], tables.parts[tables.used[0].parts]
    part.vertex, part.left, part.parent, part.most = u, below, forest.parent[u], most
    part.trees = 1 if forest.parent[u] < 0 else 0
    if not _open_part(tables, part, children.low, children.high + 1, limits):
        return OUT_OF_SPACE
    own_slack, link = limits.xi * forest.weight[u] - forest.potential[u], forest.link[u]
    for k in range(part.low, part.high + 1):
        row, inner = row_of(tables, part, k), row_of(tables, children, k)
        closing = fewest_to_close(tables.pairs, row_of(tables, children, k - 1), own_slack, link)
        apart = min(closing, inner.apart + forest.price[u])
        row.apart = apart if apart <= limits.budget else IMPOSSIBLE
        row.shift, row.start, row.stop = inner.shift + own_slack, 0, 0
        if k == limits.max_k:
            continue  # The parent's cluster would be one too many.
        row.start = first_reaching(tables.pairs, inner.start, inner.stop, row.shift, -headroom)
        row.stop = inner.stop
        if row.apart != IMPOSSIBLE and headroom >= link:
            if not _has_room_for_front(tables, limits):
                return OUT_OF_SPACE
            _offer_cut(tables, row, link)
    if pruning.per_slack:
        part.joined, part.apart = pruning.joined[u], pruning.apart[u]
        _prune(tables, part, pruning)
    return _close_part(tables, part)


@lean_kernel
def fewest_to_close(pairs: Records, row: Record, own_slack: float, link: float) -> int:
    """The fewest outliers with which a vertex above this row can be the top of a cluster."""
    index = first_reaching(pairs, row.start, row.stop, row.shift + own_slack, link)
    return pairs[index].outliers if index < row.stop else IMPOSSIBLE


@lean_kernel
def _offer_cut(tables: Tables, row: Record, link: float) -> None:
    """Add the pair (apart, −c) to a row. The front is shared, so a change needs a copy."""
    pairs = tables.pairs
    rival = last_within(pairs, row.start, row.stop, row.apart)
    if rival >= row.start and pairs[rival].slack + row.shift >= -link:
        return
    start = stop = tables.used[0].pairs
    for index in range(row.start, rival + 1):
        stop = append(pairs, start, stop, pairs[index].outliers, pairs[index].slack + row.shift)
    stop = append(pairs, start, stop, row.apart, -link)
    for index in range(rival + 1, row.stop):
        stop = append(pairs, start, stop, pairs[index].outliers, pairs[index].slack + row.shift)
    row.shift, row.start, row.stop = 0.0, start, stop
    tables.used[0].pairs = stop


@lean_kernel
def _merge(tables: Tables, left: int, right: int, limits: Limits, pruning: Pruning) -> int:
    a, b, part = tables.parts[left], tables.parts[right], tables.parts[tables.used[0].parts]
    part.vertex, part.left, part.right, part.parent = MERGED, left, right, a.parent
    part.most, part.trees = a.most + b.most, a.trees + b.trees
    if not _open_part(tables, part, a.low + b.low, a.high + b.high, limits):
        return OUT_OF_SPACE
    for k in range(part.low, part.high + 1):
        if not _has_room_for_front(tables, limits):
            return OUT_OF_SPACE
        _merge_row(tables, row_of(tables, part, k), k, a, b, limits)
    if pruning.per_slack:
        part.joined, part.apart = a.joined + b.joined, a.apart + b.apart
        _prune(tables, part, pruning)
    return _close_part(tables, part)


@lean_kernel
def _merge_row(tables: Tables, row: Record, k: int, a: Record, b: Record, limits: Limits) -> None:
    # The sum in which the smaller part closes the fewest clusters tends to beat all the others.
    if a.size > b.size:
        a, b = b, a
    free, apart = tables.used[0].pairs, IMPOSSIBLE
    row.shift, row.start, row.stop = 0.0, free, free
    for in_a in range(max(a.low, k - b.high), min(a.high, k - b.low) + 1):
        row_a, row_b = tables.rows[a.row + in_a - a.low], tables.rows[b.row + k - in_a - b.low]
        apart = min(apart, row_a.apart + row_b.apart)
        if k < limits.max_k and row_a.start < row_a.stop and row_b.start < row_b.stop:
            add_sums(tables.pairs, row, free, row_a, row_b, limits.budget, tables.dense)
    row.apart = apart if apart <= limits.budget else IMPOSSIBLE
    tables.used[0].pairs = max(free, row.stop)
