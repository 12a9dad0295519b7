"""Short scripts that go to the browser inside a component's own message."""

from functools import cache
from pathlib import Path


@cache
def script_beside(module_file: str) -> str:
    """The ``.js`` file that has the module's name."""
    return Path(module_file).with_suffix(".js").read_text(encoding="utf-8")
