"""The slides that a link asks for. A link that cannot be followed gets others, and the reason."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from cmsc_app.pages.learn.contents import LESSONS
from cmsc_app.pages.learn.link import Link
from cmsc_app.pages.learn.slides.blocks import Slide
from cmsc_core._errors import InputError

_FIRST = next(iter(LESSONS))


@dataclass(frozen=True)
class Deck:
    parameters: Mapping[str, str]  # Of the link that these slides belong to.
    slides: list[Slide]
    problem: str = ""


def deck_for(asked: Mapping[str, str], last: Mapping[str, str] | None = None) -> Deck:
    """``last`` is the visitor's last good link. It stands in for an empty one or a bad edit."""
    if not asked:
        return _built(last or {"lesson": _FIRST})
    lesson = asked.get("lesson", "your-tree" if Link(asked).has_own_tree else _FIRST)
    if lesson not in LESSONS:
        problem = f"There is no lesson called “{lesson:.30}”. Click the title for the list."
        return replace(deck_for({**asked, "lesson": _FIRST}), problem=problem)
    try:
        return _built({**asked, "lesson": lesson})
    except InputError as error:
        fallback = last if last and last["lesson"] == lesson else {"lesson": lesson}
        return replace(_built(fallback), problem=str(error))


def _built(parameters: Mapping[str, str]) -> Deck:
    link = Link(parameters)
    _ = link.example  # Checked in every lesson, since it goes along to the next.
    return Deck(parameters, LESSONS[parameters["lesson"]].slides(link))
