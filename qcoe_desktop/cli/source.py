"""FILE, a project or a table, and the options that say how to read it."""

import functools
from collections.abc import Callable
from typing import Any

import click

from qcoe_desktop.model import storage
from qcoe_desktop.model.errors import in_file


def takes_project(command: Callable[..., Any]) -> Callable[..., Any]:
    """Gives a command FILE and its options. The command gets the argument `project` instead.

    Bad input met while the command runs is put down to FILE, unless it names another.
    """

    @click.argument("file")
    @functools.wraps(command)
    def run(file: str, **options: Any) -> Any:
        with in_file(file):
            return command(project=storage.load(file), **options)

    return run
