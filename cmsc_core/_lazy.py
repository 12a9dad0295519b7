"""A package's interface, whose names load on first use."""

import ast
import sys
from collections.abc import Callable
from importlib import import_module
from importlib.resources import files
from typing import Any


def interface_of(package: str) -> dict[str, str]:
    """The module of each name that the package imports under ``if TYPE_CHECKING``.

    That one list thus serves readers, type checkers and the running program.
    """
    source = ast.parse(files(package).joinpath("__init__.py").read_bytes())
    return {
        alias.name: statement.module
        for block in source.body
        if isinstance(block, ast.If)
        for statement in block.body
        if isinstance(statement, ast.ImportFrom) and statement.module
        for alias in statement.names
    }


def load_on_use(package: str) -> Callable[[str], Any]:
    """The ``__getattr__`` of a package, so that a program pays only for what it needs."""
    homes = interface_of(package)

    def load(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        value = getattr(import_module(homes[name]), name)
        setattr(sys.modules[package], name, value)
        return value

    return load
