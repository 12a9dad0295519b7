"""The ``cmsc`` command. Heavy libraries load only once the arguments are known to be good."""

import gc
import sys
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from cmsc_app.cli.arguments import parse
from cmsc_core._errors import InputError

SOLVED, INFEASIBLE, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    args = parse(sys.argv[1:] if argv is None else argv)
    try:
        return _loaded(args.command).run(args)
    except InputError as error:
        print(f"cmsc: {error}", file=sys.stderr)
        return BAD_INPUT
    except MemoryError:
        print("cmsc: This machine ran out of memory. Use fewer rows or columns.", file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:  # A reader such as `head` has seen enough.
        return SOLVED
    except KeyboardInterrupt:
        return INTERRUPTED


def _loaded(command: str) -> ModuleType:
    """Libraries make many objects that live for ever, and searching those for garbage is slow."""
    gc.disable()
    try:
        return import_module(f"{__name__}.{command}")
    finally:
        gc.freeze()
        gc.enable()
