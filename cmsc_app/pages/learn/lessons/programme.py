"""The dynamic programme, one table at a time."""

from collections.abc import Sequence

import streamlit as st

from cmsc_app.pages.learn.model.search import labels_behind
from cmsc_app.pages.learn.model.steps import Step, tell
from cmsc_app.pages.learn.model.tables import TableName, Tables
from cmsc_app.pages.learn.view import bench
from cmsc_app.pages.learn.view.grids import Grid, grids
from cmsc_app.pages.learn.view.onward import onward
from cmsc_app.pages.learn.view.picture import Spotlight, picture
from cmsc_app.pages.learn.view.prose import maths, takeaway, worked_parts
from cmsc_app.pages.learn.view.stepper import Position, stepper
from cmsc_core._textbook import Cell

Pick = tuple[TableName, Cell]

_IDEA = r"""
Let $T_u$ be the vertex $u$ with all below it, $u_1,\dots,u_d$ its children, and $e_u$ the edge to
its parent. Only the cluster that holds $u$ can reach out of $T_u$: call it **open**. All others
are **closed**, and must have $\phi\le\xi$ already.

Multiply out $\phi\le\xi$. If the open cluster were all of $T_u$, it could close with
$\xi\,\omega(T_u)-p(T_u)-c(e_u)$ to spare: this is its **allowance**. Cutting an edge $e$ below it
takes away the subtree $T_e$ and adds $c(e)$ to the boundary, a **loss** of
$\varepsilon(e)=\xi\,\omega(T_e)-p(T_e)+c(e)$.

Losses add up, so among all ways to cut $T_u$ into
$k$ clusters with at most $l$ outliers, only the least loss matters to the vertices above.
The table $\Gamma(u)$ keeps it, and $\mu(u)$ says whether all of $T_u$ can be closed.
"""
_TABLES = r"""
| Table | What its cell $(k,l)$ holds |
|---|---|
| $X(i)$ | The least loss in the branch of child $i$ |
| $Y(i)$ | The least loss over the first $i$ children |
| $\Gamma(u)$ | The least loss over all children, $Y(d)$ |
| $U(i)$ | 1 if $u$ can be an outlier, with its first $i$ children closed |
| $\mu(u)$ | 1 if all of $T_u$ can be closed |
| $Z(i)$ | 1 if the first $i$ trees of a forest can be closed |

**The cost.** Each edge joins two tables of about $\kappa(\lambda+1)$ cells, every cell with every
cell. That makes $O(n\,\kappa^2(\lambda+1)^2)$ in all: linear in $n$ when κ and λ are fixed.
"""


def show() -> None:
    example = bench.controls("n_clusters", "max_outliers", "max_expansion", "root")
    tables, steps = tell(example)
    position = stepper("learn_step", len(steps), example)
    step = steps[position.step]
    pick = _pick(tables, step)

    drawing, working = st.columns([4, 7], gap="medium")
    with drawing:
        _drawing(tables, steps, position, pick)
    with working:
        with st.container(key="step"):
            takeaway(f":gray[{step.heading}] &emsp; {maths(step.constant)}  \n{step.sentence}")
        if step.shown:
            st.markdown(maths(step.rule))
            _tables(tables, step, pick)
        elif step.traced:
            worked_parts(example, step.traced)
        else:
            st.markdown(_IDEA)
        if pick:
            st.markdown(maths(tables.working(*pick)))
    with st.expander("What each table holds, and what it all costs"):
        st.markdown(_TABLES)
    onward(example, from_bench=True)


def _pick(tables: Tables, step: Step) -> Pick | None:
    """The cell that the visitor picked at this step, or else the one that the step is about."""
    picked_at, pick = st.session_state.get("learn_pick", (None, None))
    if picked_at == (tables.example, step):
        return pick
    return (step.focus, step.cell) if step.cell else None


def _is_about(step: Step, vertex: int) -> bool:
    return bool(step.shown) and step.focus.vertex == vertex


def _tables(tables: Tables, step: Step, pick: Pick | None) -> None:
    example = tables.example
    sources = tables.source_cells(*pick) if pick else []
    shown = [
        Grid(
            tables.title(name),
            tables.caption(name),
            tables[name],
            (example.n_clusters, example.max_outliers),
            name.holds_losses,
            is_result=name == step.focus or not tables.inputs(step.focus),
            picked=pick[1] if pick and pick[0] == name else None,
            sources=[cell for table, cell in sources if table == name],
        )
        for name in step.shown
    ]

    def picked(position: int, cell: Cell) -> None:
        chosen = (step.shown[position], cell)
        st.session_state.learn_pick = ((example, step), None if chosen == pick else chosen)

    grids(shown, "programme_tables", picked)


def _drawing(tables: Tables, steps: Sequence[Step], position: Position, pick: Pick | None) -> None:
    example, step = tables.example, steps[position.step]
    name = pick[0] if pick else step.focus
    entry = tables[name].get(pick[1]) if pick else None
    light = Spotlight(
        tables.scope(step.focus),
        tables.covered(name) if step.shown else (),
        name.vertex if step.shown else None,
        tables.edge(name) if step.shown else None,
        name.holds_losses,
    )
    labels, cuts = (labels_behind(example, entry) if entry else None), frozenset[int]()
    if step.traced is not None and (pick is None or pick == (step.focus, step.cell)):
        light = Spotlight(example.vertices, (), light.vertex, light.edge)
        labels, cuts = step.traced, step.cuts
        caption = "The clusters appear as the choices are read back from the root."
    elif pick:
        caption = (
            "The partition behind the picked cell." if entry else "No partition fits this cell."
        )
    elif not step.shown:
        caption = "Step with the buttons, the arrow keys or a presenter's remote."
    else:
        caption = (
            "A cell is for k clusters and at most l outliers in the shaded part. Pick one to see "
            "its partition and its sum, or click a vertex to jump to it."
        )

    def jump(vertex: int) -> None:
        starts = [index for index, other in enumerate(steps) if _is_about(other, vertex)]
        if starts:  # A forced outlier has no step.
            position.jump_to(starts[0])

    picture(example, "programme", labels, cuts=cuts, spotlight=light, on_vertex=jump, tallest=46)
    st.caption(caption)
