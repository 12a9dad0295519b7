"""The lessons in teaching order. Their keys appear in links, so they are permanent."""

from collections.abc import Callable
from dataclasses import dataclass

from cmsc_app.pages.learn.lessons import (
    connected,
    editor,
    expansion,
    forests,
    limits,
    potentials,
    printed,
    programme,
    question,
    search,
    single_linkage,
    spanning_tree,
    star,
)

_METHOD, _REASONS, _CAVEATS = "The method", "Why it is built this way", "Where it goes wrong"


@dataclass(frozen=True)
class Lesson:
    part: str
    title: str
    show: Callable[[], None]


LESSONS = {
    "expansion": Lesson(_METHOD, "Expansion by hand", expansion.show),
    "question": Lesson(_METHOD, "The yes-or-no question", question.show),
    "programme": Lesson(_METHOD, "The dynamic programme", programme.show),
    "search": Lesson(_METHOD, "The search for the tightest ξ", search.show),
    "your-tree": Lesson(_METHOD, "Your own tree", editor.show),
    "spanning-tree": Lesson(_REASONS, "Why a spanning tree", spanning_tree.show),
    "single-linkage": Lesson(_REASONS, "Why divide by weight", single_linkage.show),
    "star": Lesson(_REASONS, "What λ buys", star.show),
    "potentials": Lesson(_REASONS, "Why isolated points need potentials", potentials.show),
    "forests": Lesson(_REASONS, "Forests and forced points", forests.show),
    "connected": Lesson(_REASONS, "Why clusters must be connected", connected.show),
    "printed-recursion": Lesson(_CAVEATS, "The slip in the printed recursion", printed.show),
    "limits": Lesson(_CAVEATS, "Where the method fails", limits.show),
}
