"""A control for each reading option that bears on the file."""

from functools import partial
from typing import Any

import streamlit as st

from cmsc_app.components.widgets import showing
from cmsc_app.pages.data.subject import Subject
from cmsc_app.visitor import state
from cmsc_core._reading import APP_DEFAULTS, CHOICES, CODE_PAGES, CONTROLS, ReadOptions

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
    "categories": {"ignore": "Leave out", "use": "Use"},
    "header": {True: "Yes", False: "No"},
    "missing": {
        "omit": "Leave out",
        "fill": "Fill in the median",
        "nearest": "Nearest rows",
    },
}
_HELP = {
    "skip_rows": "How many lines, or rows of the sheet, lie above the table.",
    "header": "Whether the first row names the columns.",
    "scaling": "Divide each feature by its standard deviation (Standard), interquartile range "
    "(Robust) or range, so that its unit does not decide the clusters. Log takes logarithms "
    "first, for amounts that span orders of magnitude.",
    "detection": "Classic guesses as the first release did, so that older work opens as it was.",
    "sheet": "A sheet of a workbook, a file in an archive, or an array in a .npz file.",
    "categories": "Whether yes/no answers, scores and other categories count in distances.",
    "missing": "What happens to a row with a gap. Left to itself, the app leaves such rows out, "
    "unless they are over a tenth of all rows. Then it fills each gap from the nearest rows.",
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
        if shown.options not in (APP_DEFAULTS, ReadOptions()):
            st.button(
                "Detect all again",
                icon=":material/restart_alt:",
                type="tertiary",
                on_click=state.open_data,
                args=(shown.source, APP_DEFAULTS),
            )
    chosen = [option for option in shown.options.to_json() if _chosen(shown, option) is not None]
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
        changes |= {"roles": (), "edge_columns": None, "edge_weights": None}
    if option == "sheet":
        changes |= {"skip_rows": None, "header": None}
    (shown.reshape if option in _SHAPING else shown.change)(**changes)


def _values(shown: Subject, option: str) -> list[Any]:
    others: dict[str, Any] = {
        "sheet": shown.findings.sheets,
        "encoding": ("utf-8", "utf-16", *CODE_PAGES, "latin-1"),
        "header": (True, False),
    }
    return [value for value in (CHOICES | others)[option] if value != getattr(APP_DEFAULTS, option)]


def _chosen(shown: Subject, option: str) -> Any:
    """None for what is left to detection."""
    value = getattr(shown.latest_options(), option)
    return None if value == getattr(APP_DEFAULTS, option) else value


def _select(shown: Subject, option: str) -> None:
    chosen, found = _chosen(shown, option), shown.findings.settings.get(option)
    is_known = chosen is None and found is not None
    automatic = f"{title_of(option, found)} (auto)" if is_known else "Automatic"
    values = list(dict.fromkeys([None, *_values(shown, option), chosen]))

    def change(index: int) -> None:
        _change(shown, option, values[index] if index else getattr(APP_DEFAULTS, option))

    st.selectbox(
        CONTROLS[option],
        range(len(values)),
        format_func=lambda i: title_of(option, values[i]) if i else automatic,
        help=_HELP.get(option),
        width=CONTROL_WIDTH,
        **showing(f"read_{option}", values.index(chosen), change, (automatic, *values)),
    )


def _rows_to_skip(shown: Subject) -> None:
    found = shown.findings.settings.get("skip_rows")
    st.number_input(
        CONTROLS["skip_rows"],
        min_value=0,
        value=None,
        placeholder="Automatic" if found is None else f"{found} (auto)",
        help=_HELP["skip_rows"],
        width=CONTROL_WIDTH,
        **showing(
            "read_skip_rows", _chosen(shown, "skip_rows"), partial(_change, shown, "skip_rows")
        ),
    )


def _edge_columns(shown: Subject) -> None:
    names = shown.findings.edge_names
    given = shown.latest_options().edge_columns or shown.findings.settings["edge_columns"]
    found = [name for name in given or () if name in names]
    if len(names) < 2:
        return
    current = [*(found if len(found) > 1 else names[:2]), ""][:3]

    def change(position: int, picked: str) -> None:
        columns = list(current)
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
            st.selectbox(
                label,
                ["", *names] if position == 2 else names,
                format_func=lambda name: name or "None",
                width=CONTROL_WIDTH,
                **showing(
                    f"edge_column_{position}", current[position], partial(change, position), names
                ),
            )
        if shown.error and not current[2]:
            st.button("Use no weights", on_click=change, args=(2, ""))
