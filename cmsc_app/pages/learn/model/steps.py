"""A run of the plain solver, told one table at a time: up to the answer, then back down."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.model.parts import Labels, cuts_between
from cmsc_app.pages.learn.model.search import labels_behind, run
from cmsc_app.pages.learn.model.tables import TableName, Tables
from cmsc_app.pages.learn.model.typeset import count, inline, tex, tex_name
from cmsc_core._textbook import Cell, Entry, Subtree, trace_back

# Each rule is in pieces that a line may break between.
RULES = {
    "start": (r"Y(0,1,l)=0\text{ for }l\ge0,", r"U(0,0,l)=1\text{ for }l\ge1"),
    "X": (
        r"X(i,k,l)=\min\{\Gamma(u_i,k,l),",
        r"\varepsilon(uu_i)\text{ if }\mu(u_i,k-1,l)=1\}",
    ),
    "Y": (r"Y(i,k,l)=\min_{k',l'}\{Y(i-1,k',l')", r"{}+X(i,k+1-k',l-l')\}"),
    "U": (r"U(i,k,l)=\max_{k',l'}\{U(i-1,k',l')", r"{}\cdot\mu(u_i,k-k',l-l')\}"),
    "μ": (
        r"\mu(u,k,l)=1\text{ if }U(d,k,l)=1",
        r"\text{or }\Gamma(u,k,l)\le\xi\,\omega(T_u)-p(T_u)-c(e_u)",
    ),
    "Z": (r"Z(i,k,l)=\max_{k',l'}\{Z(i-1,k',l')", r"{}\cdot\mu(r_i,k-k',l-l')\}"),
}


@dataclass(frozen=True)
class Step:
    heading: str
    sentence: str
    rule: tuple[str, ...]
    shown: tuple[TableName, ...]
    focus: TableName
    cell: Cell | None = None  # The cell that the step is about, if it is about one.
    constant: tuple[str, ...] = ()  # The worked cut cost or allowance.
    traced: Labels | None = None  # In the trace back, the vertices that are placed so far,
    cuts: frozenset[int] = frozenset()  # and the edges that are known to be cut.


@lru_cache(maxsize=16)
def tell(example: Example) -> tuple[Tables, tuple[Step, ...]]:
    tables = Tables(example, run(example))
    steps = [step for u in tables.programme.subtrees for step in _vertex_steps(tables, u)]
    roots = tables.programme.roots
    if len(roots) > 1 or example.force_outliers:
        steps += [_forest_step(tables, stage) for stage in range(1, len(roots) + 1)]
    top = steps[-1].focus
    idea = Step(
        "The idea",
        "Work from the leaves up, and sum up each subtree in two small tables.",
        (),
        (),
        top,
    )
    return tables, (idea, *steps, _answer_step(tables, top), *_trace_steps(tables, top))


def _filling(tables: Tables, name: TableName, heading: str, sentence: str, *constant: str) -> Step:
    shown = (*tables.inputs(name), name)
    return Step(heading, sentence, RULES[name.symbol], shown, name, constant=constant)


def _vertex_steps(tables: Tables, subtree: Subtree) -> Iterator[Step]:
    vertex = subtree.vertex
    u = tables.example.names[vertex]
    alone = TableName("Y" if subtree.children else "Γ", vertex)
    fate = (
        "and its mark forbids it to be an outlier"
        if vertex in tables.example.force_inliers
        else "or else an outlier that costs one unit of λ"
    )
    yield Step(
        f"Vertex {u}: start",
        f"Taken alone, **{u}** is one open cluster that has lost nothing, {fate}"
        + ("." if subtree.children else "; it has no children, so Y(0) is already Γ."),
        RULES["start"],
        (alone, TableName("U", vertex)),
        alone,
    )
    for stage in range(1, len(subtree.children) + 1):
        yield from _child_steps(tables, subtree, stage)
    yield _filling(
        tables,
        TableName("μ", vertex),
        f"Vertex {u}: close",
        f"The subtree of **{u}** can be closed wherever its open cluster has lost no more than "
        f"the allowance of {inline(subtree.allowance)}, or {u} can be an outlier.",
        rf"\text{{allowance}}={_worth(tables, subtree)}-{tex(subtree.parent_similarity)}",
        f"={tex(subtree.allowance)}",
    )


def _child_steps(tables: Tables, parent: Subtree, stage: int) -> Iterator[Step]:
    child, total = parent.children[stage - 1], len(parent.children)
    u, v = (tables.example.names[subtree.vertex] for subtree in (parent, child))
    heading = f"Vertex {u}: child {v}, {stage} of {total}"
    yield _filling(
        tables,
        TableName("X", parent.vertex, stage),
        heading,
        f"Either keep the edge {u}–{v} and inherit what the open cluster of **{v}** has lost, or "
        f"close that subtree and cut the edge, for a loss of {inline(child.cut_cost)}"
        + (", which is a gain." if child.cut_cost < 0 else "."),
        rf"\varepsilon({tex_name(u)}\text{{–}}{tex_name(v)})"
        f"={_worth(tables, child)}+{tex(child.parent_similarity)}",
        f"={tex(child.cut_cost)}",
    )
    yield _filling(
        tables,
        TableName("Y", parent.vertex, stage),
        heading,
        f"Add the branch of **{v}** to what {u} has so far, sharing k and l in the cheapest way "
        f"and counting the cluster of {u} once"
        + (f"; no child is left, so this is Γ({u})." if stage == total else "."),
    )
    yield _filling(
        tables,
        TableName("U", parent.vertex, stage),
        heading,
        f"If {u} is an outlier instead, the subtree of **{v}** must be closed, and its clusters "
        "and outliers add to those so far.",
    )


def _worth(tables: Tables, subtree: Subtree) -> str:
    xi = tables.example.max_expansion
    return rf"{tex(xi)}\cdot{tex(subtree.weight)}-{tex(subtree.potential)}"


def _forest_step(tables: Tables, stage: int) -> Step:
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


def _answer_step(tables: Tables, top: TableName) -> Step:
    example = tables.example
    cell = (example.n_clusters, example.max_outliers)
    question = (
        f"{count(cell[0], 'cluster')} with φ ≤ {inline(example.max_expansion)} and at most "
        f"{count(cell[1], 'outlier')}"
    )
    if cell in tables[top]:
        sentence = f"**Yes**: the last cell says that there is a way to make {question}."
    else:
        sentence = f"**No**: the last cell says that there is no way to make {question}."
    return Step("The answer", sentence, RULES[top.symbol], (top,), top, cell)


def _trace_steps(tables: Tables, top: TableName) -> Iterator[Step]:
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
            cell=entry.cell,
            traced={vertex: final[vertex] for vertex in placed},
            cuts=frozenset(cuts),
        )
    yield Step(
        "The clusters",
        "Every vertex has its place, and each φ can be checked against ξ without the tables.",
        (),
        (),
        top,
        traced=final,
    )


def _name_of(tables: Tables, entry: Entry) -> TableName:
    stage = 0
    while tables[TableName(entry.symbol, entry.vertex, stage)].get(entry.cell) is not entry:
        stage += 1
    return TableName(entry.symbol, entry.vertex, stage)


def _trace_sentence(tables: Tables, name: TableName, entry: Entry) -> tuple[str, set[int]]:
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
