"""Where the printed recursion goes wrong: both versions run side by side."""

from dataclasses import replace

import streamlit as st

from cmsc_app.pages.learn.model.parts import outliers_of
from cmsc_app.pages.learn.model.presets import costly_middle, star
from cmsc_app.pages.learn.model.rivals import PrintedProgramme
from cmsc_app.pages.learn.model.search import labels_behind, run
from cmsc_app.pages.learn.model.tables import TableName, Tables
from cmsc_app.pages.learn.model.typeset import count
from cmsc_app.pages.learn.view.grids import Grid, grids
from cmsc_app.pages.learn.view.onward import onward
from cmsc_app.pages.learn.view.picture import picture
from cmsc_app.pages.learn.view.prose import control_row, maths, takeaway
from cmsc_core._textbook import Programme

# Each case has the vertex that the optimum would set aside.
_CASES = {"A wrong no: the star": (star(4), "hub"), "A wrong yes: the path": (costly_middle(), "B")}
_AS_PRINTED = (
    (r"U(1,k,l)=\mu(u_1,k,l)",),
    (r"U(i,k,l)=\max\{U(i-1,k',l')", r"{}\cdot\mu(u_i,k-k',\boxed{l-1}-l')\}"),
)
_CORRECTED = (
    (r"U(0,0,l)=1\text{ for }\boxed{l\ge1}",),
    (r"U(i,k,l)=\max\{U(i-1,k',l')", r"{}\cdot\mu(u_i,k-k',l-l')\}"),
)


def show() -> None:
    st.markdown(
        "An outlier should cost one unit of λ. The paper's recursion for U takes a unit for each "
        "child after the first, which is right only for two children. The proof of its first lemma "
        "uses the right rule, so the result stands and only the formula needs mending."
    )
    control, beside = control_row()
    with control:
        case = st.radio("Case", _CASES, horizontal=True, label_visibility="collapsed")
        example, culprit = _CASES[case]
        root = st.radio("Root", example.names, horizontal=True)
    example = replace(example, root=example.names.index(root))
    vertex = example.names.index(culprit)
    printed, corrected = Tables(example, PrintedProgramme(example)), Tables(example, run(example))
    takeaway(_verdict(printed, corrected.programme, vertex), beside)
    left, right = st.columns(2, gap="large")
    with left:
        _version("As printed", _AS_PRINTED, printed, vertex)
    with right:
        _version("Corrected", _CORRECTED, corrected, vertex)
    onward(example)


def _version(title: str, rules: tuple[tuple[str, ...], ...], tables: Tables, vertex: int) -> None:
    example, answer = tables.example, tables.programme.witness
    st.subheader(f"{title}: {'yes' if answer else 'no'}", anchor=False)
    st.markdown("  \n".join(map(maths, rules)))
    name = TableName("U", vertex, len(tables.subtrees[vertex].children))
    last = (example.n_clusters, example.max_outliers)
    drawing, table = st.columns([5, 3])
    with drawing:
        labels = labels_behind(example, answer) if answer else None
        picture(example, f"{title} tree", labels, tallest=32)
    with table:
        grids([Grid(tables.title(name), tables.caption(name), tables[name], last)], f"{title} U")


def _verdict(printed: Tables, corrected: Programme, vertex: int) -> str:
    example = printed.example
    name, n_children = example.names[vertex], len(printed.subtrees[vertex].children)
    claim = printed.programme.witness
    question = f"Ask for κ = {example.n_clusters}, λ = {example.max_outliers} and ξ = 1."
    charge = f"As printed, setting {name} aside costs {n_children} − 1 = {n_children - 1} of λ"
    if claim and not corrected.witness:
        used = count(len(outliers_of(labels_behind(example, claim))), "outlier")
        return f"{question} {charge}, so it **says yes with {used}, though none is allowed**."
    if corrected.witness and not claim:
        return f"{question} {charge}, so it **misses a partition that exists**."
    return f"{question} {charge}. From this root **the two agree**, by luck: try another."
