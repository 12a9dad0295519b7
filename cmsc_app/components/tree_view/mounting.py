"""Put the component on a page, and serve its scripts and plotly.js from this machine."""

import hashlib
import json
from collections.abc import Callable
from functools import cache, partial
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

_SCRIPTS = Path(__file__).parent / "browser"


def mount(key: str, message: bytes, events: list[str], receive: Callable[[str, Any], None]) -> None:
    """Hand a message to the browser's view. ``receive`` hears its events before the next run."""
    widget_key = f"tree-view-{key}"

    def relay(event: str) -> None:
        receive(event, st.session_state[widget_key][event])

    # The loader goes out with every message, so it only says where the real scripts are.
    folders = {
        "scripts": _served(f"scripts-{_scripts_digest()}", _SCRIPTS),
        "plotly": _served(f"plotly-{_plotly_version()}", files("plotly") / "package_data"),
    }
    loader = f"const FOLDERS = {json.dumps(folders)};\n{_loader()}"
    component = st.components.v2.component("tree_view", js=loader, isolate_styles=False)
    callbacks: dict[str, Any] = {f"on_{event}_change": partial(relay, event) for event in events}
    component(key=widget_key, data=message, **callbacks)


def _served(name: str, folder: object) -> str:
    """Serve a folder, and return its address. Browsers cache it, so the name holds a version."""
    return f"component/{declare_component(name, path=str(folder)).name}/"


@cache
def _loader() -> str:
    return (_SCRIPTS / "loader.js").read_text(encoding="utf-8")


@cache
def _plotly_version() -> str:
    return version("plotly")


@cache
def _scripts_digest() -> str:
    contents = b"".join(path.read_bytes() for path in sorted(_SCRIPTS.glob("*.*")))
    return hashlib.sha256(contents).hexdigest()[:12]
