"""`qcoe open`, which is also what `qcoe` does with no command."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import click

from qcoe_desktop.model import files, storage
from qcoe_desktop.model.errors import QcoeError
from qcoe_desktop.qt_libraries import has_display, require_qt
from qcoe_resources import EXAMPLES


def _open(
    file: str | None, example: str | None, more_files: Sequence[str] = (), options: Any = None
) -> int:
    """Open the window. A table with no options goes to the import dialog."""
    if file and example:
        raise click.UsageError("Give FILE or --example, not both.")
    project, tables = None, []
    if more_files or (options is not None and options.given()):
        from qcoe_desktop.cli.source import input_files, read_aloud

        if not file:
            raise click.UsageError("These options need a FILE.")
        project, tables, file = read_aloud([file, *more_files], options), input_files(), None
    elif file and click.get_current_context().obj:
        _check(file)  # bad input is told here; with no console, the window tells it
    if not has_display():
        raise QcoeError(
            "There is no display to open the window on. "
            "`qcoe solve FILE` and `qcoe report FILE -o report.html` need none."
        )
    require_qt(windowed=True)
    from qcoe_desktop.gui.app import run

    return run(project, file, example, tables)


def _check(file: str) -> None:
    if Path(file).suffix.lower() != storage.SUFFIX:
        from qcoe_desktop.tables.importing import is_project_file

        if not is_project_file(file):
            if not Path(file).is_dir():
                files.read_bytes(file)
            return
    storage.load(file)


def _command(callback: Callable[..., int]) -> click.Command:
    made = click.command("open")(callback)
    example = click.Option(
        ["--example"], type=click.Choice(list(EXAMPLES)), help="Open a generated example."
    )
    made.params[:0] = [click.Argument(["file"], required=False), example]
    return made


@cache
def _with_table_options() -> click.Command:
    from qcoe_desktop.cli.source import table_options

    return _command(table_options(_open))


class _Open(click.Command):
    """The table's options load the readers, which a project has no need to wait for."""

    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        return _with_table_options().get_params(ctx)

    def make_context(
        self,
        info_name: str | None,
        args: list[str],
        parent: click.Context | None = None,
        **extra: Any,
    ) -> click.Context:
        plain = not any(each.startswith("-") and each != "--example" for each in args)
        chosen = _command(_open) if plain else _with_table_options()
        return chosen.make_context(info_name, args, parent, **extra)


command = _Open("open")
