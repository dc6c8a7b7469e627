"""`qcoe questionnaire`."""

from pathlib import Path

import click

from qcoe_desktop.cli.source import takes_whole_project
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import counted
from qcoe_desktop.questionnaire.page import QUESTIONS, write_questionnaire


@click.command("questionnaire")
@click.option("-o", "--output", "path", metavar="OUT.html", required=True, help="The file to send.")
@click.option(
    "--questions", type=int, default=QUESTIONS, show_default=True, help="The most to ask."
)
@click.option("--hide-names", is_flag=True, help="Leave the alternatives' names out.")
@takes_whole_project
def command(project: Project, path: str, questions: int, hide_names: bool) -> None:
    """Write a questionnaire for people who are not in the room."""
    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(
            "this is not the name of a web page", "--output", "End it with .html.", path
        )
    with progress() as monitor:
        count = write_questionnaire(
            project, path, questions=questions, names=not hide_names, monitor=monitor
        )
    say(f"Wrote {path}, with {counted(count, 'question')}. Add the replies with: qcoe collect")
