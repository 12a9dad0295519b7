"""The three sliders, the choice of which one to solve for, and the headline that follows them.

The browser owns the sliders. It tells the server only what the visitor changed (``changes.py``),
and shows answers that were solved before they were asked for (``ahead.py``).
"""

from cmsc_app.components.controls.sliders.changes import take_changes
from cmsc_app.components.controls.sliders.panel import (
    pick_goal,
    show,
    show_headline,
    stop_solving_ahead,
)
from cmsc_app.components.controls.sliders.tracks import Track, tracks_for

__all__ = [
    "Track",
    "pick_goal",
    "show",
    "show_headline",
    "stop_solving_ahead",
    "take_changes",
    "tracks_for",
]
