"""Buttons, arrow keys and a slider that move through numbered steps."""

from collections.abc import Hashable
from dataclasses import dataclass

import streamlit as st

from cmsc_app.pages.learn.view.component import mount


@dataclass
class Position:
    subject: Hashable
    step: int = 0
    jumps: int = 0  # The browser owns the step, except when this count tells it of a jump.

    def jump_to(self, step: int) -> None:
        self.step = step
        self.jumps += 1

    def hear(self, report: list[int]) -> None:
        jumps, step = report
        if jumps == self.jumps:
            self.step = step


def stepper(key: str, n_steps: int, subject: Hashable) -> Position:
    """The step to show, from 0. It goes back to the start when the subject changes."""
    position = st.session_state.setdefault(f"{key}_position", Position(subject))
    if position.subject != subject:
        position.subject = subject
        position.jump_to(0)
    data = {"count": n_steps, "step": position.step, "jump": position.jumps}
    mount("stepper", key, data, position.hear)
    return position
