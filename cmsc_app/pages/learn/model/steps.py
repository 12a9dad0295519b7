"""A run of the plain solver, told one table at a time: up to the answer, then back down."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from cmsc_app.pages.learn.model.bisection import labels_behind
from cmsc_app.pages.learn.model.parts import Labels, cuts_between
from cmsc_app.pages.learn.model.tables import FilledTables, TableName
from cmsc_app.pages.learn.model.typeset import count, inline, times, unbroken
from cmsc_core._textbook import Cell, Entry, Subtree, trace_back

# Each line has the name by which a step points to it, and its depth.
PSEUDOCODE = (
    ("vertex", 0, "for each u, leaves first:"),
    ("start", 1, "start **Y**, **U** with u alone"),
    ("child", 1, "for each child v:"),
    ("X", 2, "**X**: keep or cut u–v"),
    ("Y", 2, "**Y**: add X to Y"),
    ("U", 2, "**U**: add μ(v) to U"),
    ("μ", 1, "**μ**: Γ ≤ allowance, or U"),
    ("Z", 0, "**Z**: add up the trees"),
    ("answer", 0, "read the answer"),
    ("trace", 0, "trace the choices back"),
)


def _rule(*pieces: str) -> str:
    """A line may break only between the pieces."""
    return " ".join(map(unbroken, pieces))


RULES = {
    "start": _rule("Y(0, 1, l) = 0 for l ≥ 0,", "and U(0, 0, l) = 1 for l ≥ 1"),
    "X": _rule("X(i, k, l) =", "min(Γ(v, k, l),", "ε if μ(v, k − 1, l) = 1)"),
    "Y": _rule("Y(i, k, l) =", "min of Y(i − 1, k′, l′)", "+ X(i, k + 1 − k′, l − l′)"),
    "U": _rule("U(i, k, l) =", "max of U(i − 1, k′, l′)", "· μ(v, k − k′, l − l′)"),
    "μ": _rule(
        "μ(u, k, l) = 1", "if Γ(u, k, l) ≤ allowance", "or U(d, k, l) = 1,", "for u with d children"
    ),
    "Z": _rule("Z(i, k, l) =", "max of Z(i − 1, k′, l′)", "· μ(root, k − k′, l − l′)"),
}


@dataclass(frozen=True)
class Step:
    line: str  # Of the pseudocode.
    heading: str
    sentence: str
    shown: tuple[TableName, ...]
    focus: TableName
    cell: Cell | None  # The cell of the table in focus that the step is about.
    traced: Labels | None = None  # In the trace back, the vertices that are placed so far,
    cuts: frozenset[int] = frozenset()  # and the edges that are known to be cut.
    prompt: str = ""  # In place of a sentence that would give the cell away.


def steps_of(tables: FilledTables) -> list[Step]:
    steps = [step for u in tables.programme.subtrees for step in _vertex_steps(tables, u)]
    roots = tables.programme.roots
    if len(roots) > 1 or tables.example.force_outliers:
        steps += [_forest_step(tables, stage) for stage in range(1, len(roots) + 1)]
    top = steps[-1].focus
    return [*steps, _answer_step(tables, top), *_trace_steps(tables, top)]


def _filling(tables: FilledTables, name: TableName, heading: str, sentence: str) -> Step:
    shown = (*tables.inputs(name), name)
    return Step(name.symbol, heading, sentence, shown, name, tables.telling_cell(name))


def _vertex_steps(tables: FilledTables, subtree: Subtree) -> Iterator[Step]:
    vertex = subtree.vertex
    u = tables.example.names[vertex]
    alone = TableName("Y" if subtree.children else "Γ", vertex)
    fate = (
        "and its mark forbids it to be an outlier"
        if vertex in tables.example.force_inliers
        else "or else an outlier that costs one unit of λ"
    )
    yield Step(
        "start",
        f"Vertex {u}: start",
        f"Taken alone, **{u}** is one open cluster that has lost nothing, {fate}."
        + ("" if subtree.children else " It has no children, so Y(0) is already Γ."),
        (alone, TableName("U", vertex)),
        alone,
        (1, 0),
    )
    for stage in range(1, len(subtree.children) + 1):
        yield from _child_steps(tables, subtree, stage)
    yield _filling(
        tables,
        TableName("μ", vertex),
        f"Vertex {u}: close",
        f"The subtree of **{u}** has an allowance of {_worked(tables, subtree, '−')} = "
        f"**{inline(subtree.allowance)}**. It can be closed wherever the open cluster has lost no "
        f"more than that, or {u} can be an outlier.",
    )


def _child_steps(tables: FilledTables, parent: Subtree, stage: int) -> Iterator[Step]:
    child, total = parent.children[stage - 1], len(parent.children)
    u, v = (tables.example.names[subtree.vertex] for subtree in (parent, child))
    heading = f"Vertex {u}: child {v}"
    choice = (
        f"Either keep the edge {u}–{v} and inherit what the open cluster of **{v}** has lost, or "
        f"close that subtree and cut the edge, for a loss of ε = {_worked(tables, child, '+')}"
    )
    loss = f"**{inline(child.cut_cost)}**" + ", which is a gain" * (child.cut_cost < 0)
    offer = _filling(tables, TableName("X", parent.vertex, stage), heading, f"{choice} = {loss}.")
    yield replace(offer, prompt=f"{choice}.")
    yield _filling(
        tables,
        TableName("Y", parent.vertex, stage),
        heading,
        f"Add the branch of **{v}** to what {u} has so far. Share k and l in the cheapest way, "
        f"and count the cluster of {u} once."
        + (f" No child is left, so this is Γ({u})." if stage == total else ""),
    )
    yield _filling(
        tables,
        TableName("U", parent.vertex, stage),
        heading,
        f"If {u} is an outlier instead, the subtree of **{v}** must be closed, and its clusters "
        "and outliers add to those so far.",
    )


def _worked(tables: FilledTables, subtree: Subtree, sign: str) -> str:
    """An allowance or the loss of a cut, which differ only in the sign of c."""
    c = inline(subtree.parent_similarity)
    symbols, numbers = "ξ·ω", times(tables.example.max_expansion, subtree.weight)
    if tables.example.has_potentials:
        symbols, numbers = f"{symbols} − p", f"{numbers} − <<{inline(subtree.potential)}>>"
    return f"{unbroken(f'{symbols} {sign} c')} = {unbroken(f'{numbers} {sign} {c}')}"


def _forest_step(tables: FilledTables, stage: int) -> Step:
    name = TableName("Z", stage=stage)
    root = tables.example.names[tables.branch(name).vertex]
    forced = len(tables.example.force_outliers)
    so_far = "those so far"
    if stage == 1 and forced:
        so_far = f"the {count(forced, 'outlier')} that the marks have already spent"
    return _filling(
        tables,
        name,
        f"The forest: tree {stage} of {len(tables.programme.roots)}",
        f"No edge is left between the trees, so the clusters and outliers of the tree of "
        f"**{root}** simply add to {so_far}.",
    )


def _answer_step(tables: FilledTables, top: TableName) -> Step:
    example = tables.example
    cell = (example.n_clusters, example.max_outliers)
    answer, way = ("Yes", "a way") if cell in tables[top] else ("No", "no way")
    sentence = (
        f"**{answer}**: the last cell says that there is {way} to make "
        f"{count(cell[0], 'cluster')} with φ ≤ {inline(example.max_expansion)} and at most "
        f"{count(cell[1], 'outlier')}."
    )
    return Step("answer", "The answer", sentence, (top,), top, cell)


def _trace_steps(tables: FilledTables, top: TableName) -> Iterator[Step]:
    example = tables.example
    answer = tables[top].get((example.n_clusters, example.max_outliers))
    if answer is None:
        return
    final = labels_behind(example, answer)
    placed = set(example.force_outliers)
    all_cuts = cuts_between(example, final)
    cuts: set[int] = set()
    for entry, _ in trace_back(answer):
        if entry.symbol == "X" or not entry.sources:
            continue
        name = _name_of(tables, entry)
        sentence, settled = _trace_sentence(tables, name, entry)
        placed |= settled
        cuts |= all_cuts & {tables.edge(name)}
        yield replace(
            _filling(tables, name, "Trace back", sentence),
            line="trace",
            cell=entry.cell,
            traced={vertex: final[vertex] for vertex in placed},
            cuts=frozenset(cuts),
        )
    sentence = "Every vertex has its place, and each φ can be checked against ξ without the tables."
    yield Step("trace", "The clusters", sentence, (), top, None, final)


def _name_of(tables: FilledTables, entry: Entry) -> TableName:
    stage = 0
    while tables[TableName(entry.symbol, entry.vertex, stage)].get(entry.cell) is not entry:
        stage += 1
    return TableName(entry.symbol, entry.vertex, stage)


def _trace_sentence(tables: FilledTables, name: TableName, entry: Entry) -> tuple[str, set[int]]:
    """What an entry tells us on the way down, and the vertices that it places."""
    names = tables.example.names
    if name.symbol == "μ":
        u = names[name.vertex]
        if entry.sources[0].symbol == "U":
            return f"This cell came from U, so **{u}** is an outlier.", {name.vertex}
        return f"This cell came from Γ, so a cluster has **{u}** at its top.", {name.vertex}
    child = tables.branch(name).vertex
    v, share = names[child], entry.sources[1]
    if name.symbol == "Y":
        u, share = names[name.vertex], share.sources[0]
        if share.symbol != "μ":
            return f"The cheapest choice kept the edge {u}–{v}, so **{v}** joins {u}.", {child}
    duty = f"{count(share.cell[0], 'cluster')} and at most {count(share.cell[1], 'outlier')}"
    if name.symbol == "Y":
        return f"The cheapest choice cut {u}–{v}, and left {duty} to the subtree of **{v}**.", set()
    return f"The share that worked left {duty} to the subtree of **{v}**.", set()
