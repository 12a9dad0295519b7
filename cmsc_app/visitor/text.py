"""Making text safe to show as markdown."""

import re

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
# Links, emoji and arrows are made from text even after escaping. An invisible joiner stops that,
# and keeps a number such as 3e-5 on one line.
_STILL_ACTIVE = re.compile(
    r":(?=//|[\w+-]+[:/])|www(?=\.)|@(?=\w)|(?<=\de)-(?=\d)|[<>~-](?=[-=>](?:\s|>|$))", re.I
)


def escape(text: object) -> str:
    """Markdown that shows the text as it is, on one line."""
    inert = _STILL_ACTIVE.sub(lambda match: match[0] + "\u2060", " ".join(str(text).split()))
    return _PUNCTUATION.sub(r"\\\1", inert)


def for_page(message: object) -> str:
    """A note or an error as markdown, without the command-line flag beside each control's name."""
    return escape(re.sub(r" \(--[a-z-]+\)", "", str(message)))
