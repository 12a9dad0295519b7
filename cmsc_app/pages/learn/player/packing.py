"""Slides as JSON for the browser. A block that many slides share is sent once."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from typing import Any

from cmsc_app.pages.learn.model.clouds import CloudCut
from cmsc_app.pages.learn.model.example import Example
from cmsc_app.pages.learn.slides.blocks import Slide


def pack(slides: Sequence[Slide]) -> dict[str, Any]:
    """Each dataclass becomes an item of ``blocks``, and ``{"#": index}`` stands for it.

    A block refers only to earlier ones.
    """
    blocks: list[dict[str, Any]] = []
    index_of: dict[int, int] = {}

    def packed(value: Any) -> Any:
        if value is None or isinstance(value, str | int | float):
            return value
        if isinstance(value, Example | CloudCut):
            return True  # The browser needs to know only that there is one to open.
        if isinstance(value, Mapping):
            return dict(value)
        if not is_dataclass(value):
            return [packed(item) for item in value]
        if id(value) not in index_of:
            block = {field.name: packed(getattr(value, field.name)) for field in fields(value)}
            index_of[id(value)] = len(blocks)
            blocks.append({"kind": type(value).__name__, **block})
        return {"#": index_of[id(value)]}

    return {"slides": packed(slides), "blocks": blocks}
