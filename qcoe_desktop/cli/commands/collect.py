"""`qcoe collect`."""

import sys

import click

from qcoe_desktop.api import load
from qcoe_desktop.cli.terminal import say
from qcoe_desktop.model import storage
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.wording import counted
from qcoe_desktop.questionnaire.collecting import collect
from qcoe_desktop.questionnaire.replies import Reply, replies_in


@click.command("collect")
@click.argument("path", metavar="PROJECT.qcoe")
@click.argument("sources", metavar="REPLY...", nargs=-1, required=True)
@click.option("--partly", is_flag=True, help="Where the table has changed, add what still fits.")
def command(path: str, sources: tuple[str, ...], partly: bool) -> None:
    """Add the replies to a questionnaire to a project, once each.

    A REPLY is the file that was sent back, a saved e-mail, or - for text on standard input.
    """
    project = load(path)
    replies: list[Reply | str] = [each for each in sources if each != "-"]
    if "-" in sources:
        replies += replies_in(sys.stdin.read(), "standard input")
    found = collect(project, replies, partly=partly)
    if found.added:
        storage.save(found.project, path)
    for sentence in (*found.notes, *found.refusals):
        say(sentence)
    if found.refusals:
        cure = "Use --partly to add the answers that still fit." if found.partly else "See above."
        raise InputError(
            f"{counted(len(found.refusals), 'reply', 'replies')} could not be added", cure=cure
        )
