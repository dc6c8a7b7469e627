"""What a plugin declares to add a command to `qcoe`."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from qcoe_desktop.engine.plugins.registry import Registry


@dataclass(frozen=True, kw_only=True)
class Command:
    """`qcoe NAME`. `make` returns its `click.Command`, and is called only when that is wanted."""

    name: str
    make: Callable[[], Any]
    summary: str = ""

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not re.fullmatch(r"\w[\w-]*", self.name):
            raise ValueError("a command's name must be one word, in which hyphens are allowed")
        if not isinstance(self.summary, str) or not callable(self.make):
            raise TypeError("a command's summary must be text, and its make a function")


def commands(registry: Registry) -> Mapping[str, Command]:
    """The installed commands, by name."""
    return registry.gather("qcoe_commands", Command, "command")
