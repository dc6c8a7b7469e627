"""`qcoe export`."""

from pathlib import Path

import click

from qcoe_desktop.cli.source import input_files, takes_project
from qcoe_desktop.cli.terminal import say
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Project
from qcoe_desktop.tables.formats import export_project
from qcoe_desktop.tables.overwriting import is_read_from
from qcoe_desktop.tables.pairs import write_template


@click.command("export")
@click.option("-o", "--output", required=True, metavar="OUT.xml", help="The file to write.")
@click.option(
    "--pairs-template", is_flag=True, help="Write a CSV table of pairs to fill in for --pairs."
)
@takes_project
def command(project: Project, output: str, pairs_template: bool) -> None:
    """Write the data and preferences for another program.

    The name of the output chooses the format: .xml is XMCDA 4.
    """
    if is_read_from(output, input_files()):
        raise InputError("this is the file that was read", cure="Choose another name.", file=output)
    if not pairs_template:
        for note in export_project(project, output):
            say(note)
    elif Path(output).exists():
        cure = "Choose a new name, so that no answers are lost."
        raise InputError("a blank template would replace this file", cure=cure, file=output)
    else:
        write_template(output, project)
    say(f"Wrote {output}.")
