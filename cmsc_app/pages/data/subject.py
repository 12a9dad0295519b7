"""The file that the page is about: one that failed to open, or else the open one."""

from dataclasses import dataclass, replace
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
        state.open_data(self.source, replace(self.latest_options(), **choices))

    def reshape(self, **choices: Any) -> None:
        """A change after which there may be other columns."""
        options = replace(self.latest_options(), **choices)
        state.open_data(self.source, options, revise=for_present_columns)

    def latest_options(self) -> ReadOptions:
        """With the changes that are still being carried out, so that quick ones add up."""
        opening = state.opening()
        return opening.options if opening and opening.source == self.source else self.options


def for_present_columns(source: Source, options: ReadOptions) -> ReadOptions:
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


def current() -> Subject:
    if state.failure():  # The page shows the reason, but may be scrolled past it.
        st.toast("That could not be read. The reason is at the top.", icon=":material/error:")
    if rejected := state.rejected():
        return Subject(rejected.source, rejected.options, _findings(rejected), error=rejected.error)
    study = state.current()
    return Subject(study.source, study.options, study.dataset.findings, study.dataset)


def _findings(rejected: state.Rejected) -> Findings:
    if isinstance(rejected.error, ReadError):
        return rejected.error.findings
    return read_source(rejected.source, rejected.options).findings  # It failed at a later stage.
