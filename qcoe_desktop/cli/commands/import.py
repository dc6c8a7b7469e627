"""`qcoe import`."""

from collections.abc import Sequence

import click

from qcoe_desktop.cli.saving import project_option, save_project
from qcoe_desktop.cli.source import read_aloud, table_options
from qcoe_desktop.cli.terminal import say
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.options import TableOptions


@click.command("import")
@click.argument("tables", metavar="TABLE...", nargs=-1, required=True)
@project_option("The file to write. A copy is kept of any earlier one.", required=True)
@table_options
def command(
    tables: Sequence[str], path: str, more_files: Sequence[str], options: TableOptions
) -> None:
    """Save a table as a project.

    TABLE is a text table, a workbook, or XMCDA: one file, several, a folder or a zip archive.
    """
    project = read_aloud([*tables, *more_files], options)
    save_project(project, path)
    rows = counted(len(project.real_rows), "alternative")
    say(f"Wrote {path}: {rows}, {counted(len(project.attributes), 'attribute')}.")
