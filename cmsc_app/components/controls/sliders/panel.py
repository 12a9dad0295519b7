"""The sliders' places on a page."""

from dataclasses import asdict, replace
from typing import Any

import streamlit as st

from cmsc_app.components.answers import settings_of, subject_of, summary_of
from cmsc_app.components.browser import mount, packet, served
from cmsc_app.components.controls.sliders import ahead
from cmsc_app.components.controls.sliders.changes import KEY, ledger, take_changes
from cmsc_app.components.controls.sliders.tracks import Track, tracks_for
from cmsc_app.study.model import Study
from cmsc_app.visitor import state
from cmsc_app.visitor.internals import connection_check
from cmsc_core._explaining import Answer


def show(answer: Answer | None, is_refused: bool = False) -> None:
    """Without an answer, the page says that one is coming, unless it ``is_refused``."""
    study = state.current()
    if answer is not None:
        study = replace(study, question=answer.question)
    tracks = tracks_for(study, state.about_data().setdefault(f"tops of {study.weighting}", {}))
    if answer is not None and study.question.max_expansion is None:
        state.ask(max_expansion=tracks["max_expansion"].stops[-1])
        study = study.asking(max_expansion=tracks["max_expansion"].stops[-1])
    message = {
        "place": "sliders",
        "subject": subject_of(study),
        "settings": settings_of(study.question),
        "tracks": {name: asdict(track) for name, track in tracks.items()},
        "answer": answer and summary_of(answer),
        "isRefused": is_refused,
        "ledger": ledger().token,
        "nApplied": ledger().n_applied,
        "feed": answer and _solve_ahead(study, tracks),
    }
    mount("sliders", KEY, packet(message), log=take_changes)


def pick_goal() -> None:
    with st.container(width="content", key="goal"):
        mount("sliders", "slider_goal", packet({"place": "goal"}))


def show_headline(key: str = "headline") -> None:
    """The headline of the answer for the sliders as they stand, even in the middle of a drag."""
    mount("sliders", f"slider_{key}", packet({"place": "headline"}))


def stop_solving_ahead() -> None:
    """Call at the start of every run. The sliders take the work up again if they are shown."""
    ahead.give_way_to_this_run()
    if feed := st.session_state.get("answers_ahead"):
        feed.stop()


def _solve_ahead(study: Study, tracks: dict[str, Track]) -> dict[str, Any] | None:
    """Start solving round the study's question, and say where the answers will be."""
    feed: ahead.Feed | None = st.session_state.get("answers_ahead")
    try:
        if feed is None or not feed.can_serve(subject_of(study)):
            feed = st.session_state.answers_ahead = ahead.Feed(subject_of(study))
    except OSError:  # With nowhere to write, answers still come when they are asked for.
        return None
    feed.solve_round(study, tracks, connection_check())
    address = served("answers", ahead.folder_of_feeds().name)
    return {"address": f"{address}{feed.token}/", "round": feed.round}
