"""`qcoe import`."""

from collections.abc import Sequence

import click

from qcoe_desktop.cli.source import read_aloud, table_options
from qcoe_desktop.cli.terminal import say
from qcoe_desktop.model import storage
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.importing import is_project_file
from qcoe_desktop.tables.options import TableOptions


@click.command("import")
@click.argument("tables", metavar="TABLE...", nargs=-1, required=True)
@click.option("-o", "--output", required=True, metavar="PROJECT.qcoe", help="The file to write.")
@table_options
def command(
    tables: Sequence[str], output: str, more_files: Sequence[str], options: TableOptions
) -> None:
    """Save a table as a project.

    TABLE is a text table, a workbook, or XMCDA: one file, several, a folder or a zip archive.
    """
    # A slip here would put JSON in the place of the table itself.
    if not is_project_file(output):
        cure = f"End the name with {storage.SUFFIX}."
        raise InputError("this is not the name of a project", "--output", cure, output)
    project = read_aloud([*tables, *more_files], options)
    storage.save(project, output)
    rows = counted(len(project.on_offer), "alternative")
    say(f"Wrote {output}: {rows}, {counted(len(project.attributes), 'attribute')}.")
