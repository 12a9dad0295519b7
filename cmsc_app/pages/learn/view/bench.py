"""The tree that the first lessons share, and the controls that change it and its question."""

from dataclasses import replace
from typing import Any

import streamlit as st

from cmsc_app.pages.learn.model.example import MOST_VERTICES, Example, read_number
from cmsc_app.pages.learn.model.presets import PRESETS, random_tree
from cmsc_app.visitor.text import escape
from cmsc_core._errors import InputError

MOST_CLUSTERS, MOST_OUTLIERS = 6, 4
_RANDOM_SIZE = 8


def current() -> Example:
    return st.session_state.setdefault("learn_example", next(iter(PRESETS.values())))


def adopt(example: Example, name: str) -> None:
    """Put another tree on the bench. One that is not a preset stays on offer beside them."""
    st.session_state.learn_example = example
    st.session_state.learn_name = name
    if name not in PRESETS:
        _others()[name] = example


def start_from(example: Example, name: str) -> None:
    """As `adopt`, and the editor's tables start afresh."""
    adopt(example, name)
    st.session_state.learn_edition = edition() + 1


def edition() -> int:
    return st.session_state.get("learn_edition", 0)


def ask(**changes: Any) -> None:
    adopt(replace(current(), **changes), _name())


def controls(*settings: str) -> Example:
    """A row with the choice of tree, and the named settings of its question."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _tree_choice()
        if "n_clusters" in settings:
            _whole_number("Clusters κ", "n_clusters", 1, MOST_CLUSTERS)
        if "max_outliers" in settings:
            _whole_number("Outliers allowed λ", "max_outliers", 0, MOST_OUTLIERS)
        if "max_expansion" in settings:
            _expansion_limit()
        if "root" in settings:
            _root_choice()
        if "size" in settings:
            st.number_input(
                "Vertices to draw", 2, MOST_VERTICES, _RANDOM_SIZE, key="learn_size", width=140
            )
        st.button("Random tree", icon=":material/casino:", on_click=_draw)
    if problem := st.session_state.pop("learn_problem", None):
        st.error(escape(problem))
    return current()


def _others() -> dict[str, Example]:
    return st.session_state.setdefault("learn_others", {})


def _name() -> str:
    return st.session_state.get("learn_name", next(iter(PRESETS)))


def _showing(key: str, value: object) -> str:
    """Make a widget show the bench's value, whoever changed it last. Returns the widget's key."""
    st.session_state[key] = value
    return key


def _tree_choice() -> None:
    trees = PRESETS | _others()

    def chosen() -> None:
        name = st.session_state.learn_tree
        start_from(trees[name], name)

    st.selectbox("Tree", trees, key=_showing("learn_tree", _name()), on_change=chosen, width=240)


def _draw() -> None:
    start_from(random_tree(st.session_state.get("learn_size", _RANDOM_SIZE)), "Drawn at random")


def _whole_number(label: str, setting: str, least: int, most: int) -> None:
    key = _showing(f"learn_{setting}", getattr(current(), setting))

    def changed() -> None:
        ask(**{setting: st.session_state[key]})

    st.number_input(label, least, most, key=key, on_change=changed, width=140)


def _expansion_limit() -> None:
    key = _showing("learn_max_expansion", str(current().max_expansion))

    def changed() -> None:
        try:
            ask(max_expansion=read_number(st.session_state[key], "ξ", allow_zero=True))
        except InputError as error:
            st.session_state.learn_problem = str(error)

    st.text_input("Worst expansion allowed ξ", key=key, on_change=changed, width=190)


def _root_choice() -> None:
    example = current()
    names = [example.names[v] for v in example.vertices if v not in example.force_outliers]
    root = example.names[example.root]
    key = _showing("learn_root", root if root in names else names[0])

    def changed() -> None:
        ask(root=example.names.index(st.session_state[key]))

    st.selectbox("Root", names, key=key, on_change=changed, width=100)
