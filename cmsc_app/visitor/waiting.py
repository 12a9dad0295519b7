"""Long work, the same on every page: progress, the time left and Cancel, in a floating card.

``compute`` runs in a thread, so it must use neither Streamlit nor the visitor's state. A visitor
has one job with each title: asking for another ``key`` under that title stops the earlier one.
"""

import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from cmsc_app.visitor.jobs import Cancelled as Cancelled
from cmsc_app.visitor.jobs import Job
from cmsc_app.visitor.session import visit
from cmsc_app.visitor.text import escape
from cmsc_core._kernels import is_compiling
from cmsc_core._types import Progress

Value = TypeVar("Value")

_QUIET_SECONDS = 0.5
_REDRAW_SECONDS = 0.4
_POLL_SECONDS = 0.02


@dataclass
class _Run:
    """What one run of the script has asked for."""

    place: DeltaGenerator
    on_cancel: dict[str, Callable[[], None] | None] = field(default_factory=dict)  # By title.
    missed: list[Job[Any]] = field(default_factory=list)  # Those that the page went on without.


def when_ready(
    title: str,
    key: Hashable,
    compute: Callable[[Progress], Value],
    on_cancel: Callable[[], None] | None = None,
) -> Value | None:
    """The result if it comes quickly. If not, the page goes on, and runs again when it has come.

    After Cancel it is None until the visitor starts it again, unless there is an ``on_cancel``.
    """
    job = _asked_for(title, key, compute, on_cancel)
    wait_quietly(job)
    if job.is_running:
        _run().missed.append(job)
        return None
    return None if job.is_cancelled else job.result()


def wait_for(
    title: str,
    key: Hashable,
    compute: Callable[[Progress], Value],
    on_cancel: Callable[[], None] | None = None,
    can_cancel: bool = True,
) -> Value:
    """The result, however long it takes, so draw the controls first. May raise `Cancelled`."""
    job = _asked_for(title, key, compute, on_cancel)
    wait_in_view(job, can_cancel)
    return job.result()


def is_awaited(title: str) -> bool:
    """Whether `when_ready` gave None in this run because the work was not done."""
    return visit().jobs.get(title) in _run().missed


def hold_page_for(title: str) -> None:
    """Leave the rest of the page as it was until that work has ended, and then run it again."""
    wait_in_view(visit().jobs[title])
    st.rerun()


def wait_quietly(job: Job[Any]) -> None:
    while job.is_running and job.seconds < _QUIET_SECONDS:
        job.wait(_POLL_SECONDS)
        visit()  # Gives way to a newer run.


def wait_in_view(job: Job[Any], can_cancel: bool = True) -> None:
    wait_quietly(job)
    if not job.is_running:
        return
    slot, opening = _run().place.empty(), visit().opening
    others = [opening.job] if opening and opening.job is not job else []
    with slot.container():
        bars = {
            each: _card(each, job.title, can_cancel or each is not job) for each in [*others, job]
        }
    next_redraw = 0.0
    while job.is_running:
        if time.monotonic() >= next_redraw:
            for each, bar in bars.items():
                _show_progress(each, bar)
            next_redraw = time.monotonic() + _REDRAW_SECONDS
        job.wait(_POLL_SECONDS)
        visit()
        if not all(each.is_running for each in others):
            st.rerun()
    slot.empty()


def make_room() -> None:
    """Call it at the top of a page."""
    st.session_state.waiting = _Run(st.container(key="work"))


def watch() -> None:
    """Call it at the end of a page. It shows the work that goes on, until some of it ends."""
    now, run = visit(), _run()
    watched = [now.opening.job] if now.opening else []
    watched += [job for job in now.jobs.values() if job.is_running or job in run.missed]
    with run.place:
        for title in run.on_cancel:
            if title in now.jobs and now.jobs[title].is_cancelled:
                _offer_restart(title)
        if watched:
            st.fragment(_show_until_one_ends, run_every=_REDRAW_SECONDS)(watched)


def _run() -> _Run:
    if "waiting" not in st.session_state:  # A part of a page is being run on its own.
        make_room()
    return st.session_state.waiting


def _asked_for(
    title: str,
    key: Hashable,
    compute: Callable[[Progress], Value],
    on_cancel: Callable[[], None] | None,
) -> Job[Value]:
    jobs = visit().jobs
    _run().on_cancel[title] = on_cancel
    if title not in jobs or jobs[title].key != key:
        if title in jobs:
            jobs[title].cancel()
        jobs[title] = Job(title, key, compute)
    return jobs[title]


def _show_until_one_ends(jobs: list[Job[Any]]) -> None:
    if not all(job.is_running for job in jobs):
        st.rerun()
    for job in jobs:
        _card(job, "watching", can_cancel=True)


def _card(job: Job[Any], role: str, can_cancel: bool) -> DeltaGenerator:
    """Returns its bar. ``role`` tells apart the cards of one job in one run."""
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        bar = _show_progress(job, st.container(width="stretch"))
        if can_cancel:
            on_cancel = _run().on_cancel.get(job.title)
            key = f"cancel {role} {job.title} {id(job)}"
            st.button("Cancel", key=key, on_click=_cancel, args=(job, on_cancel))
    return bar


def _show_progress(job: Job[Any], place: DeltaGenerator) -> DeltaGenerator:
    left = job.seconds_left
    when = f"{_span(job.seconds)} so far" if left is None else f"about {_span(left)} left"
    step = f"{escape(job.step)} · " if job.step and job.step != job.title else ""
    if is_compiling():
        step = "Compiling, which happens once on a machine · "
    return place.progress(job.share, f"**{escape(job.title)}**  \n{step}{when}")


def _span(seconds: float) -> str:
    return f"{max(1, round(seconds))} s" if seconds < 90 else f"{round(seconds / 60)} min"


def _cancel(job: Job[Any], on_cancel: Callable[[], None] | None) -> None:
    job.cancel()
    if on_cancel is not None:
        _forget(job.title)
        on_cancel()


def _offer_restart(title: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f"{escape(title)} was cancelled.", width="stretch")
        st.button("Start again", key=f"restart {title}", on_click=_forget, args=(title,))


def _forget(title: str) -> None:
    visit().jobs.pop(title, None)
