"""`qcoe open`, which is also what `qcoe` does with no command."""

from collections.abc import Sequence
from pathlib import Path

import click

from qcoe_desktop.cli.source import input_files, read_aloud, table_options
from qcoe_desktop.model import files, storage
from qcoe_desktop.model.errors import QcoeError
from qcoe_desktop.qt_libraries import has_display, require_qt
from qcoe_desktop.tables.importing import is_project_file
from qcoe_desktop.tables.options import TableOptions
from qcoe_resources import EXAMPLES


@click.command("open")
@click.argument("file", required=False)
@click.option("--example", type=click.Choice(list(EXAMPLES)), help="Open a generated example.")
@table_options
@click.pass_obj
def command(
    has_console: bool,
    file: str | None,
    example: str | None,
    more_files: Sequence[str],
    options: TableOptions,
) -> int:
    """Open the window. A table with no options goes to the import dialog."""
    if file and example:
        raise click.UsageError("Give FILE or --example, not both.")
    project, tables = None, []
    if options.given() or more_files:
        if not file:
            raise click.UsageError("These options need a FILE.")
        project, tables, file = read_aloud([file, *more_files], options), input_files(), None
    elif file and has_console and is_project_file(file):
        storage.load(file)  # bad input is told here; with no console, the window tells it
    elif file and has_console and not Path(file).is_dir():
        files.read_bytes(file)
    if not has_display():
        raise QcoeError(
            "There is no display to open the window on. "
            "`qcoe solve FILE` and `qcoe report FILE -o report.html` need none."
        )
    require_qt(windowed=True)
    from qcoe_desktop.gui.app import run

    return run(project, file, example, tables)
