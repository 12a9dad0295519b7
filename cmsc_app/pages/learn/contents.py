"""The lessons in teaching order. Their keys appear in links, so they are permanent."""

from collections.abc import Callable
from dataclasses import dataclass

from cmsc_app.pages.learn.lessons import (
    allowance,
    connected,
    editor,
    expansion,
    forests,
    limits,
    potentials,
    printed,
    programme,
    purpose,
    question,
    single_linkage,
    spanning_tree,
    star,
    tightest,
)
from cmsc_app.pages.learn.link import Link
from cmsc_app.pages.learn.slides.blocks import Slide

_METHOD, _REASONS, _CAVEATS = "The method", "Why it is built this way", "Where it goes wrong"


@dataclass(frozen=True)
class Lesson:
    part: str
    title: str
    slides: Callable[[Link], list[Slide]]


LESSONS = {
    "purpose": Lesson(_METHOD, "From points to clusters", purpose.slides),
    "expansion": Lesson(_METHOD, "Expansion by hand", expansion.slides),
    "question": Lesson(_METHOD, "The yes-or-no question", question.slides),
    "allowance": Lesson(_METHOD, "Loss and allowance", allowance.slides),
    "programme": Lesson(_METHOD, "The dynamic programme", programme.slides),
    "search": Lesson(_METHOD, "The search for the tightest ξ", tightest.slides),
    "your-tree": Lesson(_METHOD, "Your own tree", editor.slides),
    "spanning-tree": Lesson(_REASONS, "Why a spanning tree", spanning_tree.slides),
    "single-linkage": Lesson(_REASONS, "Why divide by weight", single_linkage.slides),
    "star": Lesson(_REASONS, "What λ buys", star.slides),
    "potentials": Lesson(_REASONS, "Why isolated points need potentials", potentials.slides),
    "forests": Lesson(_REASONS, "Forests and forced points", forests.slides),
    "connected": Lesson(_REASONS, "Why clusters must be connected", connected.slides),
    "printed-recursion": Lesson(_CAVEATS, "The slip in the printed recursion", printed.slides),
    "limits": Lesson(_CAVEATS, "Where the method fails", limits.slides),
}
