"""The file that the page is about: one that failed to open, or else the open one.

Controls only ask for a change. It is carried out at the start of the next run, where it can show
its progress.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from cmsc_app.visitor import state
from cmsc_core._errors import InputError
from cmsc_core._reading import Dataset, Findings, ReadError, ReadOptions, Source, read_source


@dataclass(frozen=True)
class Subject:
    source: Source
    options: ReadOptions
    findings: Findings
    dataset: Dataset | None = None
    error: InputError | None = None

    def change(self, **choices: Any) -> None:
        ask_to_open(self.source, replace(self.options, **choices))

    def reshape(self, **choices: Any) -> None:
        """A change after which there may be other columns."""
        options = replace(self.options, **choices)
        ask_for(lambda: state.open_data(self.source, _for_present_columns(self.source, options)))


def _for_present_columns(source: Source, options: ReadOptions) -> ReadOptions:
    """Drop the choices that name a column which the file, read this way, does not have."""
    bare = replace(options, roles=(), edge_columns=None)
    if bare == options:
        return options
    try:
        found = read_source(source, bare).findings
    except ReadError as error:
        found = error.findings
    has_ends = set(options.edge_columns or ()) <= set(found.edge_names)
    roles = tuple((name, role) for name, role in options.roles if name in found.roles)
    return replace(options, roles=roles, edge_columns=options.edge_columns if has_ends else None)


def ask_to_open(source: Source, options: ReadOptions) -> None:
    ask_for(partial(state.open_data, source, options))


def ask_for(opening: Callable[[], None]) -> None:
    st.session_state.data_request = opening


def current() -> Subject:
    state.current()
    if opening := st.session_state.get("data_request"):
        state.dismiss_rejected()
        try:
            opening()
        except InputError:  # The state keeps it. The page shows it, but may be scrolled past it.
            st.toast("That could not be read. The reason is at the top.", icon=":material/error:")
        del st.session_state.data_request  # Only now, since a newer run may interrupt this one.
    if rejected := state.rejected():
        return Subject(rejected.source, rejected.options, _findings(rejected), error=rejected.error)
    study = state.current()
    return Subject(study.source, study.options, study.dataset.findings, study.dataset)


def _findings(rejected: state.Rejected) -> Findings:
    if isinstance(rejected.error, ReadError):
        return rejected.error.findings
    return read_source(rejected.source, rejected.options).findings  # It failed at a later stage.
