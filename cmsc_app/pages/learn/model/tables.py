"""The tables of a run by name, and the arithmetic behind each of their cells."""

from dataclasses import dataclass
from itertools import product

from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.model.typeset import count, tex, tex_name
from cmsc_core._textbook import NO_VERTEX, Cell, Programme, Subtree, Table

_LONGEST_LIST = 6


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


class Tables:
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
        ends = {name.vertex, self.branch(name).vertex}
        return [set(edge) for edge in self.example.edges].index(ends)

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

    def scope(self, name: TableName) -> set[int]:
        """The whole subtree, or for Z the whole graph, that a table is a step towards."""
        if name.symbol == "Z":
            return set(self.example.vertices)
        return self.covered(TableName("μ", name.vertex))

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
        return f"{u} an outlier" if name.symbol == "U" else f"{u} in an open cluster"

    def cell_tex(self, name: TableName, cell: Cell) -> str:
        symbol = {"Γ": r"\Gamma", "μ": r"\mu"}.get(name.symbol, name.symbol)
        first = name.stage if name.has_stage else tex_name(self._vertex_name(name))
        return f"{symbol}({first},{cell[0]},{cell[1]})"

    def value_tex(self, name: TableName, cell: Cell) -> str:
        entry = self[name].get(cell)
        if name.holds_losses:
            return tex(entry.loss) if entry else r"\infty"
        return "1" if entry else "0"

    def working(self, name: TableName, cell: Cell) -> list[str]:
        """The sum that gives a cell, as pieces of TeX that a line may break between."""
        left, value = self.cell_tex(name, cell), self.value_tex(name, cell)
        if not self.inputs(name):
            return [f"{left}={value}"]
        if name.symbol == "X":
            return [left, *self._keep_or_cut(name, cell), f"={value}"]
        if name.symbol == "μ":
            return [rf"{left}={value}", *self._close_or_set_aside(name, cell)]
        if name.symbol == "Y":
            return [left, *self._cheapest_share(name, cell), f"={value}"]
        if cell not in self[name]:
            return [f"{left}=0", r"\text{since no share of }k\text{ and }l\text{ suits both}"]
        first, second = (
            self.cell_tex(table, source.cell)
            for table, source in zip(self.inputs(name), self[name][cell].sources, strict=True)
        )
        return [f"{left}=1", rf"\text{{since }}{first}=1", rf"\text{{and }}{second}=1"]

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

    def _keep_or_cut(self, name: TableName, cell: Cell) -> list[str]:
        gamma, mu = self.inputs(name)
        closed = (cell[0] - 1, cell[1])
        keep = self.value_tex(gamma, cell)
        cut = tex(self.branch(name).cut_cost) if closed in self[mu] else r"\infty"
        gate = f"{self.cell_tex(mu, closed)}={self.value_tex(mu, closed)}"
        return [rf"=\min\{{\text{{keep: }}{keep},", rf"\text{{cut: }}{cut}\text{{ as }}{gate}\}}"]

    def _close_or_set_aside(self, name: TableName, cell: Cell) -> list[str]:
        gamma, outside = self.inputs(name)
        allowance = self.subtrees[name.vertex].allowance
        closes = cell in self[gamma] and self[gamma][cell].loss <= allowance
        sign = r"\le" if closes else ">"
        test = f"{self.cell_tex(gamma, cell)}={self.value_tex(gamma, cell)}{sign} {tex(allowance)}"
        if closes:
            return [rf"\text{{since }}{test}"]
        rescue = f"{self.cell_tex(outside, cell)}={self.value_tex(outside, cell)}"
        if cell in self[outside]:
            return [rf"\text{{since }}{rescue}"]
        return [rf"\text{{since }}{test}", rf"\text{{and }}{rescue}"]

    def _cheapest_share(self, name: TableName, cell: Cell) -> list[str]:
        earlier, offer = self.inputs(name)
        sums = [
            (a.loss + b.loss, f"{tex(a.loss)}+{tex(b.loss)}".replace("+-", "-"))
            for a, b in product(self[earlier].values(), self[offer].values())
            if (a.cell[0] + b.cell[0] - 1, a.cell[1] + b.cell[1]) == cell
        ]
        terms = [term for _, term in sorted(sums)] or [r"\infty"]
        if len(terms) > _LONGEST_LIST:
            terms[_LONGEST_LIST:] = [r"\dots"]
        return [r"=\min\{" + r",\ ".join(terms) + r"\}"]
