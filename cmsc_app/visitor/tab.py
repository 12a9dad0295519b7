"""The browser tab's address bar, and its way back to its data after a reload.

Each connection starts with a greeting from the tab. Streamlit's copy of the URL will not do, as it
is the one that the tab first opened, whatever has been opened since.
"""

import time
from collections.abc import Hashable
from typing import Any
from urllib.parse import parse_qsl, urlencode

import streamlit as st

from cmsc_app.study import links
from cmsc_app.study.model import Study
from cmsc_app.visitor import start
from cmsc_app.visitor.scripts import script_beside
from cmsc_app.visitor.session import Visit, visit
from cmsc_app.visitor.shelf import HOURS_KEPT, Shelf
from cmsc_app.visitor.text import escape

_GREETING_SECONDS = 20
_STUDY_BYTES_A_FILE_BYTE = 5  # An allowance for a study that is still being made.
_KEPT_ABOUT_DATA = ("view", "earlier_marks", "pinned")
_NOT_IN_A_LINK = (
    "This link was made while someone's own file was open, and **a link does not carry data**. "
    "Open the file, or a workspace saved from it."
)
_WHY_GONE = (
    f"Your work is kept for {HOURS_KEPT} hours after your last click, unless the server is "
    "restarted or runs short of room. A workspace, under Take away, keeps it for good."
)

_shelf: Shelf[Visit] = Shelf()


def greet(follows_link: bool) -> None:
    """Once for each connection, find out what the tab had open or what its link asks for."""
    if "is_greeted" in st.session_state:
        return
    greeting = _greeting() or {"query": urlencode(st.query_params.to_dict())}
    continues = greeting.get("continues") is True
    link = dict(parse_qsl(str(greeting.get("query")), True)) if follows_link or continues else {}
    had_name = str(greeting.get("name") or "")
    earlier = _shelf.get(str(greeting.get("token")))
    st.session_state.update(visit=_resumed(earlier, link, continues, had_name), is_greeted=True)


def remember(is_address: bool, key: str = "address") -> None:
    """Shelve the visit, and tell the tab its token and the link to what is on screen."""
    now = visit()
    if now.study is None and now.opening is None:
        return
    kept, sizes = _for_the_shelf(now)
    _shelf.put(now.token, kept, sizes)
    link = links.parameters_of(now.study) if now.study else now.link
    name = now.study.source.name if now.study else ""
    query = urlencode({"own": "1"} if link is None else link, safe=",;")
    record = {"token": now.token, "query": query, "name": name}
    _mount(key, {"record": record, "is_address": is_address})


def survives_reload(study: Study) -> bool:
    return _shelf.has_room_for(study.n_bytes)


def _greeting() -> dict[str, Any] | None:
    """The tab's reply starts a new run, which ends the wait in this one."""
    if st.context.url is None:  # There is no browser.
        return None
    memory = st.session_state

    def hear() -> None:
        memory.greeting = memory.hello.greeting

    # The browser answers only to data that it has not seen, so each connection sends its own.
    _mount("hello", {"connection": visit().token}, on_greeting_change=hear)
    deadline = time.monotonic() + _GREETING_SECONDS
    while "greeting" not in memory and time.monotonic() < deadline:
        time.sleep(0.01)
    reply = memory.get("greeting")
    return reply if isinstance(reply, dict) else None


def _resumed(earlier: Visit | None, link: dict[str, str], continues: bool, had_name: str) -> Visit:
    """The new visit has a token of its own, since a duplicated tab brings a copy of the old one."""
    wants_own = "own" in link and "sample" not in link
    new = Visit()
    if earlier:
        new.own_files, new.worked_samples = dict(earlier.own_files), dict(earlier.worked_samples)
    if earlier and continues and (earlier.study or not wants_own or earlier.opening):
        new.study, new.opening, new.link = earlier.study, earlier.opening, earlier.link
        new.about_data = dict(earlier.about_data)
    elif not wants_own:
        new.link = link
    elif new.own_files:
        new.study = list(new.own_files.values())[-1]
    else:
        gone = f"**{escape(had_name)} is no longer on the server.** {_WHY_GONE}"
        new.notice = gone if had_name and continues else _NOT_IN_A_LINK
        if start.given_file and (not continues or had_name == start.given_name):
            new.link = {}
            new.notice = f"Your marks and settings are gone. {_WHY_GONE}" * continues
    return new


def _for_the_shelf(now: Visit) -> tuple[Visit, dict[Hashable, int]]:
    """The open study comes first, and then as much as fits of the next one and the earlier ones."""
    sizes: dict[Hashable, int] = {}
    if now.study is not None:
        sizes[id(now.study.dataset), id(now.study.tree)] = now.study.n_bytes
    opening = now.opening
    if opening is not None and opening.source is not None:
        n_bytes = _STUDY_BYTES_A_FILE_BYTE * len(opening.source.content)
        if _shelf.has_room_for(sum(sizes.values()) + n_bytes):
            sizes[id(opening)] = n_bytes
        else:
            opening = None

    def fits(study: Study) -> bool:
        part = {(id(study.dataset), id(study.tree)): study.n_bytes}
        has_room = _shelf.has_room_for(sum((sizes | part).values()))
        sizes.update(part if has_room else {})
        return has_room

    def those_that_fit(studies: dict[str, Study]) -> dict[str, Study]:
        names = {name for name, study in reversed(studies.items()) if fits(study)}
        return {name: study for name, study in studies.items() if name in names}

    about = {key: now.about_data[key] for key in _KEPT_ABOUT_DATA if key in now.about_data}
    if "pinned" in about and not fits(about["pinned"]):
        del about["pinned"]
    return Visit(
        link=now.link,
        study=now.study,
        own_files=those_that_fit(now.own_files),
        worked_samples=those_that_fit(now.worked_samples),
        about_data=about,
        opening=opening,
    ), sizes


def _mount(key: str, data: dict[str, Any], **callbacks: Any) -> None:
    component = st.components.v2.component("browser_tab", js=script_beside(__file__))
    with st.container(key=f"unseen_{key}"):
        component(key=key, data=data, **callbacks)
