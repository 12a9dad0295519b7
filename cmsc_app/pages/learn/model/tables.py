"""The tables of a run by name, and the arithmetic behind each of their cells."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.model.typeset import count, inline, sum_of, unbroken
from cmsc_core._textbook import NO_VERTEX, Cell, Programme, Subtree, Table

_LONGEST_LIST = 4


@dataclass(frozen=True)
class TableName:
    symbol: str  # X, Y, Γ, U, μ or Z.
    vertex: int = NO_VERTEX
    stage: int = 0  # The paper's i. Γ and μ have none.

    @property
    def holds_losses(self) -> bool:
        return self.symbol in "XYΓ"

    @property
    def has_stage(self) -> bool:
        return self.symbol in "XYUZ"


class FilledTables:
    """Looks up the tables of one run."""

    def __init__(self, example: Example, programme: Programme) -> None:
        self.example = example
        self.programme = programme
        self.subtrees = {subtree.vertex: subtree for subtree in programme.subtrees}

    def __getitem__(self, name: TableName) -> Table:
        if name.symbol == "Z":
            return self.programme.forest[name.stage]
        u = self.subtrees[name.vertex]
        stages = {
            "X": [{}, *u.offers],
            "Y": u.inside,
            "Γ": [u.gamma],
            "U": u.outside,
            "μ": [u.mu],
        }
        return stages[name.symbol][name.stage]

    def branch(self, name: TableName) -> Subtree:
        """The child, or for Z the tree, that a table takes in."""
        branches = self.subtrees[name.vertex].children if name.symbol != "Z" else None
        return (branches or self.programme.roots)[name.stage - 1]

    def edge(self, name: TableName) -> int | None:
        """The edge to the child that a table takes in, if it takes one in."""
        if name.stage == 0 or name.symbol == "Z":
            return None
        return self.example.edge_between(name.vertex, self.branch(name).vertex)

    def inputs(self, name: TableName) -> tuple[TableName, ...]:
        """The tables that this one is computed from."""
        if name.symbol == "μ":
            last = len(self.subtrees[name.vertex].children)
            return TableName("Γ", name.vertex), TableName("U", name.vertex, last)
        if name.stage == 0:
            return ()
        branch = self.branch(name).vertex
        if name.symbol == "X":
            return TableName("Γ", branch), TableName("μ", branch)
        earlier = TableName(name.symbol, name.vertex, name.stage - 1)
        if name.symbol == "Y":
            return earlier, TableName("X", name.vertex, name.stage)
        return earlier, TableName("μ", branch)

    def covered(self, name: TableName) -> set[int]:
        """The vertices that a table speaks of."""
        if name.symbol == "Z":
            stack = self.programme.roots[: name.stage]
            covered = set(self.example.force_outliers)
        else:
            children = self.subtrees[name.vertex].children
            first = name.stage - 1 if name.symbol == "X" else 0
            stack = children[first : name.stage if name.has_stage else None]
            covered = {name.vertex}
        while stack:
            subtree = stack.pop()
            covered.add(subtree.vertex)
            stack.extend(subtree.children)
        return covered

    def title(self, name: TableName) -> str:
        return f"{name.symbol}({name.stage if name.has_stage else self._vertex_name(name)})"

    def caption(self, name: TableName) -> str:
        """A few words on what a table holds."""
        if name.symbol == "Z":
            return f"{count(name.stage, 'tree')} closed"
        u = self._vertex_name(name)
        if name.symbol == "X":
            return f"edge {u}–{self.example.names[self.branch(name).vertex]}"
        if name.symbol == "μ":
            return "all closed"
        return f"{u} an outlier" if name.symbol == "U" else f"{u} open"

    def cell_name(self, name: TableName, cell: Cell) -> str:
        return unbroken(f"{self.title(name)[:-1]}, {cell[0]}, {cell[1]})")

    def value(self, name: TableName, cell: Cell) -> str:
        entry = self[name].get(cell)
        if name.holds_losses:
            return inline(entry.loss) if entry else "∞"
        return "1" if entry else "0"

    def loss(self, name: TableName, cell: Cell) -> Fraction | None:
        """What the open cluster behind a cell has lost. A cell of μ weighs the same cell of Γ."""
        if name.symbol == "μ":
            return self.loss(TableName("Γ", name.vertex), cell)
        return self[name][cell].loss if name.holds_losses and cell in self[name] else None

    def telling_cell(self, name: TableName) -> Cell:
        """The cell to work out in class: the last that says more than its neighbour on the left."""
        cells = {*self[name], *(self[TableName("Γ", name.vertex)] if name.symbol == "μ" else ())}
        news = [
            (k, budget)
            for k, budget in cells
            if budget == 0 or self.value(name, (k, budget)) != self.value(name, (k, budget - 1))
        ]
        last = (self.example.n_clusters, self.example.max_outliers)
        return max(news or cells, key=lambda cell: (cell[0] > 0, cell[::-1]), default=last)

    def working(self, name: TableName, cell: Cell) -> str:
        """The sum that gives a cell."""
        left, value = self.cell_name(name, cell), f"**{self.value(name, cell)}**"
        if name.symbol == "Γ":
            last = TableName("Y", name.vertex, len(self.subtrees[name.vertex].children))
            return f"{left} = {self.cell_name(last, cell)} = {value}"
        if not self.inputs(name):
            return f"{left} = {value}"
        if name.symbol == "X":
            return f"{left} = {self._keep_or_cut(name, cell)} = {value}"
        if name.symbol == "Y" and cell in self[name]:
            return f"{left} = {self._cheapest_share(name, cell)} = {value}"
        if name.symbol == "μ":
            return f"{left} = {value}, as {self._close_or_set_aside(name, cell)}"
        if cell not in self[name]:
            return f"{left} = {value}, as no share of k and l suits both"
        sources = (self._equation(*source) for source in self.source_cells(name, cell))
        return f"{left} = {value}, as {' and '.join(sources)}"

    def source_cells(self, name: TableName, cell: Cell) -> list[tuple[TableName, Cell]]:
        """Where the winning entries stand in the input tables."""
        sources = self[name][cell].sources if cell in self[name] else ()
        return [
            (table, source.cell)
            for table in self.inputs(name)
            for source in sources
            if self[table].get(source.cell) is source
        ]

    def _vertex_name(self, name: TableName) -> str:
        return self.example.names[name.vertex]

    def _equation(self, name: TableName, cell: Cell) -> str:
        return unbroken(f"{self.cell_name(name, cell)} = {self.value(name, cell)}")

    def _keep_or_cut(self, name: TableName, cell: Cell) -> str:
        gamma, mu = self.inputs(name)
        closed = (cell[0] - 1, cell[1])
        cut = inline(self.branch(name).cut_cost) if closed in self[mu] else "∞"
        return f"min(keep {self.value(gamma, cell)}, cut {cut} as {self._equation(mu, closed)})"

    def _close_or_set_aside(self, name: TableName, cell: Cell) -> str:
        gamma, outside = self.inputs(name)
        loss, allowance = self.loss(gamma, cell), self.subtrees[name.vertex].allowance
        if loss is not None and loss <= allowance:
            return f"{self._equation(gamma, cell)} ≤ {inline(allowance)}"
        rescue = self._equation(outside, cell)
        excess = unbroken(f"{self._equation(gamma, cell)} > {inline(allowance)}")
        if cell in self[outside]:
            return rescue if loss is None else f"{rescue}, although {excess}"
        return f"{excess} and {rescue}"

    def _cheapest_share(self, name: TableName, cell: Cell) -> str:
        earlier, offer = self.inputs(name)
        shares = [
            (a.loss, b.loss)
            for a, b in product(self[earlier].values(), self[offer].values())
            if (a.cell[0] + b.cell[0] - 1, a.cell[1] + b.cell[1]) == cell
        ]
        terms = [unbroken(sum_of(share)) for share in sorted(shares, key=sum)]
        if len(terms) > _LONGEST_LIST:
            terms[_LONGEST_LIST:] = ["…"]
        return f"min({', '.join(terms)})" if len(terms) > 1 else terms[0]
