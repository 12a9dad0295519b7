"""Answers solved before they are asked for, so that the picture can follow a drag.

One thread serves all visitors in turn. It leaves the answers as files in a folder whose name only
that visitor's browser knows. Fetching those takes no run of the page, so it can neither delay one
nor carry stale values into it.
"""

import json
import secrets
import shutil
import tempfile
import threading
import time
import weakref
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, zip_longest
from logging import getLogger
from pathlib import Path

from cmsc_app.components.answers import Batch, settings_of
from cmsc_app.components.browser import packet
from cmsc_app.components.controls.sliders.changes import SOLVED_FOR
from cmsc_app.components.controls.sliders.tracks import Track
from cmsc_app.study.model import Study
from cmsc_core._errors import InputError
from cmsc_core._explaining import Question
from cmsc_core._kernels import is_warming_up

MOST_SECONDS = 10.0  # Of solving round one setting.
MOST_BYTES = 48_000_000  # In one feed, and so in one browser.
_TURN_SECONDS = (
    0.05,
    0.8,
)  # Turns double in length: the nearest answers are the urgent ones.
_GIVE_WAY_SECONDS = 2.0
_KEY_PRESSES = 3

_solver = ThreadPoolExecutor(1, "solving-ahead")
_page_runs: weakref.WeakKeyDictionary[threading.Thread, float] = weakref.WeakKeyDictionary()
_lock = threading.Lock()


@cache
def folder_of_feeds() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="cmsc-answers-", ignore_cleanup_errors=True)


def give_way_to_this_run() -> None:
    """Somebody is waiting for the page that this thread draws, so it comes first for a while."""
    with _lock:
        _page_runs[threading.current_thread()] = time.monotonic() + _GIVE_WAY_SECONDS


def nearest_first(question: Question, tracks: dict[str, Track]) -> Iterator[Question]:
    """The question, and then those that one slider can turn it into."""

    def along(name: str, track: Track) -> Iterator[Question]:
        value = getattr(question, name) or 0
        values = set(track.stops)
        if track.most is not None:
            nearby = range(value - _KEY_PRESSES, value + _KEY_PRESSES + 1)
            values |= {other for other in nearby if track.stops[0] <= other <= track.most}
        above = sorted(other for other in values if other > value)
        below = sorted((other for other in values if other < value), reverse=True)
        goal = "nothing" if SOLVED_FOR.get(question.goal) == name else question.goal
        for other in chain.from_iterable(zip_longest(above, below)):
            if other is not None:
                changes: dict = {"goal": goal, name: other}
                yield replace(question, **changes)

    yield question
    rounds = zip_longest(*(along(name, track) for name, track in tracks.items()))
    yield from filter(None, chain.from_iterable(rounds))


def _key(question: Question) -> Hashable:
    """The same for questions that share a partition. ``answers.js`` has the same rule."""
    goal = "expansion" if question.goal == "nothing" else question.goal
    settings = settings_of(question) | {"goal": goal, "oddest_first": question.takes_oddest}
    return tuple((settings | {SOLVED_FOR[goal]: None}).values())


class Feed:
    """One visitor's answers on one subject: batches ``0``, ``1`` and so on, and an ``index``."""

    def __init__(self, subject: str) -> None:
        self.subject, self.token = subject, secrets.token_hex(16)
        self.folder = Path(folder_of_feeds().name, self.token)
        self.folder.mkdir(0o700, parents=True)
        weakref.finalize(self, shutil.rmtree, self.folder, ignore_errors=True)
        self.solved: set[Hashable] = set()
        self.n_batches = self.n_bytes = 0
        self.round = 0  # Each setting that is solved round starts one, and ends the one before.
        self.finished = 0
        self.publish(Batch())

    def can_serve(self, subject: str) -> bool:
        """The system may clear its temporary files under a server that runs for weeks."""
        return subject == self.subject and self.n_bytes < MOST_BYTES and self.folder.exists()

    def solve_round(
        self, study: Study, tracks: dict[str, Track], is_watched: Callable[[], bool]
    ) -> None:
        self.round += 1
        questions = nearest_first(study.question, tracks)
        _solver.submit(_Round(self, self.round, study, questions, is_watched).take_turn)

    def stop(self) -> None:
        self.round += 1

    def publish(self, batch: Batch) -> None:
        if batch.answers:
            self.n_bytes += (self.folder / str(self.n_batches)).write_bytes(packet(batch.content()))
            self.n_batches += 1
        draft = self.folder / "draft"
        draft.write_text(json.dumps({"nBatches": self.n_batches, "finished": self.finished}))
        draft.replace(self.folder / "index")


class _RoundOver(Exception):
    pass


@dataclass
class _Round:
    feed: Feed
    number: int
    study: Study
    questions: Iterator[Question]
    is_watched: Callable[[], bool]
    turn_seconds: float = _TURN_SECONDS[0]
    deadline: float = MOST_SECONDS  # During a turn, on the CPU clock. Between turns, what is left.

    def take_turn(self) -> None:
        batch, is_over = Batch(), True
        self.deadline += time.thread_time()
        try:
            self._fill(batch)
            is_over = False
        except _RoundOver:
            pass
        except Exception:
            getLogger(__name__).exception("Solving ahead failed.")
        self.deadline -= time.thread_time()
        if is_over:
            self.feed.finished = max(self.feed.finished, self.number)
        with suppress(OSError):  # With a full disk, answers still come when they are asked for.
            self.feed.publish(batch)
            if not is_over:
                self.turn_seconds = min(2 * self.turn_seconds, _TURN_SECONDS[1])
                with suppress(RuntimeError):  # The server is shutting down.
                    _solver.submit(self.take_turn)

    def _fill(self, batch: Batch) -> None:
        end_of_turn = time.thread_time() + self.turn_seconds
        for question in self.questions:
            if _key(question) in self.feed.solved:
                continue
            self._check()
            with suppress(InputError):  # A refusal is explained if the visitor asks for it.
                study = replace(self.study, question=question)
                batch.add(study, study.answer(self._check, remember=False))
            self.feed.solved.add(_key(question))
            if time.thread_time() > end_of_turn:
                return
        raise _RoundOver

    def _check(self, share: float = 0.0, step: str = "") -> None:
        """Wait for pages being drawn and kernels being compiled. End a round that nobody wants."""
        with _lock:
            runs = list(_page_runs.items())
        for thread, until in runs:
            thread.join(max(0.0, until - time.monotonic()))
        while is_warming_up() and self._is_wanted():
            time.sleep(0.1)
        if not self._is_wanted():
            raise _RoundOver

    def _is_wanted(self) -> bool:
        has_room = time.thread_time() < self.deadline and self.feed.n_bytes < MOST_BYTES
        return has_room and self.feed.round == self.number and self.is_watched()
