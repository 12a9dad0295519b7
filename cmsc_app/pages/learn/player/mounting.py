"""Put the player on the page."""

import json
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import streamlit as st

from cmsc_app.components.browser import served_scripts
from cmsc_app.pages.learn.contents import LESSONS
from cmsc_app.pages.learn.deck import Deck
from cmsc_app.pages.learn.link import SHARED
from cmsc_app.pages.learn.player.packing import pack
from cmsc_core._drawing import PALETTE

# The browser reads and writes these by itself, so Streamlit's copy of them may be out of date.
PLAYER_PARAMETERS = ("step", "predict")

_SCRIPTS = Path(__file__).parent / "browser"
_LOADER = """
export default async function (component) {
  const { receive } = await import(new URL(%s, document.baseURI).href);
  receive(component);
}
"""


def play(asked: Mapping[str, str], deck: Deck) -> dict[str, Any] | None:
    """Returns the ``parameters`` and ``step`` of a slide that is to be opened in Explore."""
    message = {
        "asked": dict(asked),
        "parameters": dict(deck.parameters),
        "problem": deck.problem,
        "lessons": [
            {"key": key, "part": lesson.part, "title": lesson.title}
            for key, lesson in LESSONS.items()
        ],
        "shared": SHARED,
        "palette": PALETTE,
        # The browser is told only of messages that differ, and may be waiting for the same one.
        "sent": time.time(),
        **pack(deck.slides),
    }
    loader = _LOADER % json.dumps(served_scripts("learn", _SCRIPTS) + "player.js")
    player = st.components.v2.component("learn_player", js=loader)
    return player(key="learn_player", data=message, on_explore_change=lambda: None).explore
