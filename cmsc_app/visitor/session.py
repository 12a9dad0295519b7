"""All that the server holds for one browser tab."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from cmsc_app.study.model import Study
from cmsc_app.visitor.jobs import Job
from cmsc_core._errors import InputError
from cmsc_core._reading import ReadOptions, Source
from cmsc_core._weighting import Weighting

# Given the open study as it is by then, and the new one, returns the one to keep.
Merge = Callable[[Study, Study], Study]


@dataclass(frozen=True)
class Rejected:
    """A file that could not be opened, kept so that the Data page can settle what is wrong."""

    source: Source
    options: ReadOptions
    error: InputError


@dataclass
class Opening:
    """A study that is being made, to take the place of the open one."""

    job: Job[Study]
    weighting: Weighting
    source: Source | None = None  # None for a sample, whose file is not there yet.
    options: ReadOptions = field(default_factory=ReadOptions)
    sample: str | None = None
    merge: Merge | None = None


@dataclass
class Visit:
    token: str = field(default_factory=secrets.token_urlsafe)  # Known only to the tab.
    link: dict[str, str] | None = None  # The URL parameters still to be followed.
    notice: str = ""  # Markdown on how what is open differs from what they expect.

    study: Study | None = None
    own_files: dict[str, Study] = field(default_factory=dict)
    worked_samples: dict[str, Study] = field(default_factory=dict)  # Those with marks or names.
    about_data: dict[str, Any] = field(default_factory=dict)
    rejected: Rejected | None = None

    opening: Opening | None = None
    failure: InputError | None = None  # Of the last opening.
    is_failure_new: bool = False
    jobs: dict[str, Job[Any]] = field(default_factory=dict)  # The latest with each title.

    def stop_jobs(self) -> None:
        """For when the tree changes, and no result is of use any more."""
        while self.jobs:
            self.jobs.popitem()[1].cancel()


def visit() -> Visit:
    """Reading Streamlit's state is also a point at which a newer run can replace this one."""
    if "visit" not in st.session_state:
        st.session_state.visit = Visit()
    return st.session_state.visit
