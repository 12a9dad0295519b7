"""Blocks that show the tables of the dynamic programme."""

from collections.abc import Sequence
from fractions import Fraction

from cmsc_app.pages.learn.model.bisection import labels_behind
from cmsc_app.pages.learn.model.tables import FilledTables, TableName
from cmsc_app.pages.learn.model.typeset import inline, sum_of
from cmsc_app.pages.learn.slides.blocks import Gauge, Grid, GridCell, SmallTable
from cmsc_app.pages.learn.slides.trees import listed
from cmsc_core._textbook import Cell


def key_of(name: TableName) -> str:
    return f"{name.symbol} {name.vertex} {name.stage}"


def grid_of(tables: FilledTables, name: TableName) -> Grid:
    example = tables.example
    rows = [
        None
        if k == 0 and name.holds_losses  # The open cluster is always there.
        else [_cell(tables, name, (k, budget)) for budget in range(example.max_outliers + 1)]
        for k in range(example.n_clusters + 1)
    ]
    return Grid(
        key_of(name),
        tables.title(name),
        tables.caption(name),
        rows,
        covered=sorted(tables.covered(name)),
        has_open_cluster=name.holds_losses,
    )


def small_table(tables: FilledTables, vertex: int) -> SmallTable:
    example, gamma, mu = tables.example, TableName("Γ", vertex), TableName("μ", vertex)
    # Further rows would need more clusters than the subtree has vertices.
    last_row = min(example.n_clusters, len(tables.covered(mu)))
    return SmallTable(
        [
            [
                (tables.value(gamma, (k, budget)).replace("∞", ""), (k, budget) in tables[mu])
                for budget in range(example.max_outliers + 1)
            ]
            for k in range(last_row + 1)
        ]
    )


def gauge_of(owner: str, losses: Sequence[Fraction], allowance: Fraction) -> Gauge:
    return Gauge(
        owner,
        [float(loss) for loss in losses],
        sum_of(losses),
        float(allowance),
        inline(allowance),
        sum(losses) <= allowance,
    )


def _cell(tables: FilledTables, name: TableName, cell: Cell) -> GridCell:
    example, entry, loss = tables.example, tables[name].get(cell), tables.loss(name, cell)
    gauge = None
    if loss is not None:
        gauge = gauge_of(example.names[name.vertex], [loss], tables.subtrees[name.vertex].allowance)
    return GridCell(
        tables.cell_name(name, cell),
        tables.value(name, cell),
        tables.working(name, cell),
        listed(example, labels_behind(example, entry)) if entry else None,
        [(key_of(table), *source) for table, source in tables.source_cells(name, cell)],
        gauge,
    )
