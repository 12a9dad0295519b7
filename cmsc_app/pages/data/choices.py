"""A control for each reading option that bears on the file."""

from typing import Any

import streamlit as st

from cmsc_app.pages.data.subject import Subject, ask_to_open
from cmsc_core._reading import CHOICES, CODE_PAGES, CONTROLS, ReadOptions

CONTROL_WIDTH = 175  # Two fit side by side on a phone.
TITLES: dict[str, dict[Any, str]] = {
    "kind": {
        "points": "Points",
        "distances": "Distances",
        "similarities": "Similarities",
        "edges": "Graph",
    },
    "format": {
        "text": "Text table",
        "xlsx": "xlsx",
        "xls": "xls",
        "ods": "ods",
        "parquet": "Parquet",
        "json": "JSON",
        "arff": "ARFF",
        "npy": "NumPy .npy",
        "npz": "NumPy .npz",
        "mtx": "Matrix Market",
        "graphml": "GraphML",
        "gml": "GML",
        "gexf": "GEXF",
        "pajek": "Pajek",
        "newick": "Newick",
        "adjacency": "Adjacency list",
    },
    "header": {True: "Yes", False: "No"},
    "missing": {
        "omit": "Leave out",
        "fill": "Fill in the median",
        "nearest": "Fill in from similar rows",
    },
}
_HELP = {
    "skip_rows": "How many lines, or rows of the sheet, lie above the table.",
    "header": "Whether the first row names the columns.",
    "scaling": "Divide each feature by its standard deviation (Standard), interquartile range "
    "(Robust) or range, so that its unit does not decide the clusters. Log takes logarithms "
    "first, for amounts that span orders of magnitude.",
    "detection": "Classic guesses as the first release did, so that older work opens as it was.",
    "metric": "How the distance between two points is measured.",
    "edge_weights": "A larger similarity means more alike. A larger distance means further apart.",
}
# These decide which columns there are, so choices that name columns may not outlive them.
_SHAPING = ("format", "sheet", "encoding", "separator", "skip_rows", "header")


def title_of(option: str, value: Any) -> str:
    plain = str(value) if option in ("sheet", "encoding") else str(value).capitalize()
    return TITLES.get(option, {}).get(value, plain)


def show_choices(shown: Subject) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.markdown("#### How it is read", anchors=False)
        if shown.options != ReadOptions():
            st.button(
                "Detect all again",
                icon=":material/restart_alt:",
                type="tertiary",
                on_click=ask_to_open,
                args=(shown.source, ReadOptions()),
            )
    chosen = shown.options.to_json()
    with st.container(horizontal=True):
        for option in CONTROLS:
            applies = option in shown.findings.settings or option in chosen
            if applies and option == "skip_rows":
                _rows_to_skip(shown)
            elif applies and option not in ("roles", "edge_columns"):
                _select(shown, option)
    if shown.findings.edge_names:
        _edge_columns(shown)


def _change(shown: Subject, option: str, value: Any) -> None:
    changes = {option: value}
    if option == "kind":
        changes |= {"roles": (), "edge_columns": None}
    if option == "sheet":
        changes |= {"skip_rows": None, "header": None}
    (shown.reshape if option in _SHAPING else shown.change)(**changes)


def _values(shown: Subject, option: str) -> list[Any]:
    others: dict[str, Any] = {
        "sheet": shown.findings.sheets,
        "encoding": ("utf-8", "utf-16", *CODE_PAGES, "latin-1"),
        "header": (True, False),
    }
    return list((CHOICES | others)[option])


def _select(shown: Subject, option: str) -> None:
    key, chosen = f"read_{option}", getattr(shown.options, option)
    found = shown.findings.settings.get(option)
    is_known = chosen is None and found is not None
    automatic = f"{title_of(option, found)} (auto)" if is_known else "Automatic"
    values = list(dict.fromkeys([None, *_values(shown, option), chosen]))
    st.session_state[key] = values.index(chosen)
    st.selectbox(
        CONTROLS[option],
        range(len(values)),
        format_func=lambda i: title_of(option, values[i]) if i else automatic,
        key=key,
        help=_HELP.get(option),
        on_change=lambda: _change(shown, option, values[st.session_state[key]]),
        width=CONTROL_WIDTH,
    )


def _rows_to_skip(shown: Subject) -> None:
    found = shown.findings.settings.get("skip_rows")
    st.session_state.read_skip_rows = shown.options.skip_rows
    st.number_input(
        CONTROLS["skip_rows"],
        min_value=0,
        value=None,
        placeholder="Automatic" if found is None else f"{found} (auto)",
        key="read_skip_rows",
        help=_HELP["skip_rows"],
        on_change=lambda: _change(shown, "skip_rows", st.session_state.read_skip_rows),
        width=CONTROL_WIDTH,
    )


def _edge_columns(shown: Subject) -> None:
    names = shown.findings.edge_names
    found = [name for name in shown.findings.settings["edge_columns"] or () if name in names]
    if len(names) < 2:
        return
    current = [*(found if len(found) > 1 else names[:2]), ""][:3]

    def change(position: int) -> None:
        picked, columns = st.session_state[f"edge_column_{position}"], list(current)
        if picked in columns:  # It trades places.
            columns[columns.index(picked)] = columns[position]
        columns[position] = picked
        spare = (name for name in names if name not in columns)
        ends = [end or next(spare, "") for end in columns[:2]]
        if all(ends):
            shown.change(edge_columns=(*ends, *filter(None, columns[2:])))

    st.markdown(f"#### {CONTROLS['edge_columns']}", anchors=False)
    with st.container(horizontal=True):
        for position, label in enumerate(["Source", "Target", "Edge weight"]):
            st.session_state[f"edge_column_{position}"] = current[position]
            st.selectbox(
                label,
                ["", *names] if position == 2 else names,
                format_func=lambda name: name or "None",
                key=f"edge_column_{position}",
                on_change=change,
                args=(position,),
                width=CONTROL_WIDTH,
            )
        if shown.error and not current[2]:
            st.button("Use no weights", on_click=change, args=(2,))
