"""The tables of the programme, drawn side by side with cells that can be picked."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any

from cmsc_app.pages.learn.model.typeset import inline
from cmsc_app.pages.learn.view.component import mount
from cmsc_core._textbook import Cell, Table


@dataclass(frozen=True)
class Grid:
    title: str
    caption: str
    table: Table
    last: Cell
    holds_losses: bool = False
    is_result: bool = False
    picked: Cell | None = None
    sources: Collection[Cell] = ()
    is_answers: bool = False  # Speak of κ, λ, yes and no, not of k, l, 1 and 0.


def grids(
    shown: Sequence[Grid], key: str, on_pick: Callable[[int, Cell], None] | None = None
) -> None:
    """``on_pick`` is told the position of the grid, and the cell."""

    def picked(value: list[int]) -> None:
        if on_pick and value[0] < len(shown):  # The grids may have changed since the click.
            on_pick(value[0], (value[1], value[2]))

    data = [_grid(grid, index if on_pick else None) for index, grid in enumerate(shown)]
    if all(grid.holds_losses for grid in shown):
        for each in data:
            del each["rows"][0]
    mount("grids", key, {"grids": data}, picked)


def _grid(grid: Grid, position: int | None) -> dict[str, Any]:
    k, budget = "κλ" if grid.is_answers else "kl"
    columns = range(grid.last[1] + 1)
    rows: list[dict[str, Any]] = [
        {"heading": f"{k} = {row}", "cells": [_cell(grid, position, (row, c)) for c in columns]}
        for row in range(grid.is_answers, grid.last[0] + 1)
    ]
    if grid.holds_losses:  # k starts at 1, and the gap keeps rows level with those of μ.
        rows[0] = {"heading": "", "cells": [None]}
    return {
        "title": grid.title,
        "caption": grid.caption,
        "result": grid.is_result,
        "columns": [f"{budget} = {column}" for column in columns],
        "rows": rows,
    }


def _cell(grid: Grid, position: int | None, cell: Cell) -> dict[str, Any]:
    entry = grid.table.get(cell)
    if grid.holds_losses:
        text = inline(entry.loss) if entry else "∞"
    else:
        text = (("no", "yes") if grid.is_answers else ("0", "1"))[entry is not None]
    k, budget = "κλ" if grid.is_answers else "kl"
    return {
        "text": text,
        "empty": entry is None,
        "picked": cell == grid.picked,
        "source": cell in grid.sources,
        "pick": None if position is None else [position, *cell],
        "description": f"{grid.title} at {k} = {cell[0]}, {budget} = {cell[1]}: {text}",
    }
