"""Put a component on a page, and serve its scripts and plotly.js from this machine."""

import hashlib
import json
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

SCRIPTS = Path(__file__).parent / "scripts"


def mount(name: str, key: str, message: bytes, **callbacks: Callable[[], None]) -> None:
    """Hand a message to ``scripts/<name>/main.js``. Callbacks are named for their events."""
    # The loader goes out with every message, so it only says where the real scripts are.
    scripts = served_scripts("scripts", SCRIPTS)
    addresses = {
        "main": f"{scripts}{name}/main.js",
        "leaving": f"{scripts}leaving.js",
        "plotly": served(f"plotly-{_plotly_version()}", files("plotly") / "package_data"),
    }
    loader = f"const ADDRESSES = {json.dumps(addresses)};\n{_loader()}"
    component = st.components.v2.component(name, js=loader, isolate_styles=False)
    listeners: dict[str, Any] = {f"on_{event}_change": call for event, call in callbacks.items()}
    component(key=key, data=message, **listeners)


def served(name: str, folder: object) -> str:
    """Serve a folder's files, which cannot be listed, and return its address."""
    return f"component/{declare_component(name, path=str(folder)).name}/"


def served_scripts(name: str, folder: Path) -> str:
    """As `served`. Browsers cache scripts, so the address changes when any of them does."""
    return served(f"{name}-{_digest(folder)}", folder)


@cache
def _loader() -> str:
    return (SCRIPTS / "loader.js").read_text(encoding="utf-8")


@cache
def _plotly_version() -> str:
    return version("plotly")


@cache
def _digest(folder: Path) -> str:
    paths = sorted(path for path in folder.rglob("*") if path.suffix in (".js", ".css"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()[:12]
