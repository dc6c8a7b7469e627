"""`qcoe ask`."""

import sys
from collections.abc import Sequence
from contextlib import redirect_stdout

import click

from qcoe_desktop.analysis.choice.questions import Interview, interview
from qcoe_desktop.cli import output
from qcoe_desktop.cli.saving import holds_other_work, project_option
from qcoe_desktop.cli.source import takes_project
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.model import checks, standard, storage
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.standard import Pair
from qcoe_desktop.model.wording import number

Question = tuple[str, str]


@click.command("ask")
@click.option("--top", type=click.IntRange(1), default=1, metavar="K", help="Rank the best K.")
@click.option("--skip", nargs=2, multiple=True, metavar="A B", help="Do not ask about this pair.")
@project_option("Hold the interview here, and save each answer in this project: FILE or a new one.")
@output.format_option
@takes_project
def command(
    project: Project, top: int, skip: Sequence[Question], path: str | None, form: str
) -> None:
    """Print who can still be the best, and the question to ask next."""
    for name in (name for pair in skip for name in pair):
        checks.choice(name, project.row_of, "--skip", "the name of an alternative")
    if path is None:
        found = _stand(project, top, skip)
    elif holds_other_work(path):
        # The same command run twice would start again from FILE, without the first answers.
        cure = "Give it as FILE to go on with it, or choose another name."
        raise InputError("this project exists already", "--output", cure, path)
    else:
        found = _hold(project, top, list(skip), path)
    for note in found.notes:
        say(note)
    if form == "json":
        keys = ("settled", "contenders", "ranked", "question", "status", "notes")
        output.print_json({key: getattr(found, key) for key in keys})
    elif form == "csv":
        states = dict.fromkeys(found.contenders, "settled") | dict.fromkeys(found.open, "open")
        states |= dict.fromkeys(found.question or (), "ask")
        output.print_csv(["name", "state"], list(states.items()))
    else:
        output.print_text(found.status)
        if found.open:
            output.print_text(f"Contenders: {listed(map(quoted, found.open), most=20)}.")
        if found.question and path is None:
            _print_question(project, found.question)


def _stand(project: Project, top: int, skipped: Sequence[Question]) -> Interview:
    with progress() as monitor:
        return interview(project, top=top, skipped=skipped, monitor=monitor)


def _hold(project: Project, top: int, skipped: list[Question], path: str) -> Interview:
    """Ask until nothing is left to ask, or the user stops."""
    while (found := _stand(project, top, skipped)).question:
        left, right = found.question
        with redirect_stdout(sys.stderr):
            output.print_text(f"\n{found.status}")
            _print_question(project, found.question)
        answers = {
            "1": Pair(left, right, "strict"),
            "2": Pair(right, left, "strict"),
            "=": Pair(left, right, "equal"),
        }
        reply = ""
        while reply not in (*answers, "s", "q"):
            say("Type 1 or 2 for the better one, = if they are equal, s to skip or q to stop:")
            reply = (sys.stdin.readline() or "q").strip().lower()
        if reply == "q":
            break
        if reply == "s":
            skipped.append(found.question)
        else:
            project = standard.with_pairs(project, [*standard.pairs(project), answers[reply]])
            storage.save(project, path)
    return found


def _print_question(project: Project, question: Question) -> None:
    left, right = question
    output.print_text(f"Which is better, {quoted(left)} or {quoted(right)}?\n")
    levels = project.points[[project.row_of[left], project.row_of[right]]].T.tolist()
    rows = [
        [attribute.name, *(number(level, 10) for level in pair), attribute.unit]
        for attribute, pair in zip(project.attributes, levels, strict=True)
    ]
    output.print_table(["", f"1: {left}", f"2: {right}", ""], rows, left=[0, 3])
