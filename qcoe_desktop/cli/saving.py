"""-o PROJECT.qcoe, for every command that saves a project."""

import os
from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import Any

import click

from qcoe_desktop.cli.source import check_nobody_is_dropped, input_files
from qcoe_desktop.cli.terminal import say
from qcoe_desktop.model import files, storage
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Project
from qcoe_desktop.tables.importing import is_project_file
from qcoe_desktop.tables.overwriting import is_read_from


def _checked(_context: click.Context, _option: click.Parameter, path: str | None) -> object:
    # A slip here would put JSON in the place of a table.
    if path is not None and not is_project_file(path):
        cure = f"End the name with {storage.SUFFIX}."
        raise InputError("this is not the name of a project", "--output", cure, path)
    return path


def project_option(text: str, required: bool = False) -> Callable[..., Any]:
    """Adds the argument `path`."""
    names = ("-o", "--output", "path")
    return click.option(
        *names, metavar="PROJECT.qcoe", required=required, callback=_checked, help=text
    )


def holds_other_work(path: str) -> bool:
    """Whether saving here would replace a file other than the project that is being changed."""
    return os.path.isfile(path) and not is_read_from(path, input_files())  # noqa: PTH113


def save_project(project: Project, path: str) -> None:
    """Save, keeping a copy of any other work. A refusal would stop a script on its second run."""
    check_nobody_is_dropped(path)
    if holds_other_work(path) and (earlier := files.read_bytes(path)) != storage.dumps(project):
        names = (Path(path).with_suffix(f".old{number}{storage.SUFFIX}") for number in count(1))
        copy = next(name for name in names if not name.exists())
        files.write_bytes(copy, earlier)
        say(f"Kept the earlier {path} as {copy}.")
    storage.save(project, path)
