"""`qcoe ask`."""

import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from dataclasses import replace

import click

from qcoe_desktop.analysis.choice.questions import Interview, interview
from qcoe_desktop.analysis.choice.strategies import (
    NOT_PROVED,
    QuestionContext,
    Step,
    next_step,
    strategy_named,
)
from qcoe_desktop.cli import output
from qcoe_desktop.cli.saving import holds_other_work, project_option
from qcoe_desktop.cli.source import takes_project
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.engine.plugins.registry import default_registry
from qcoe_desktop.model import checks, standard, storage
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.standard import Pair
from qcoe_desktop.model.wording import number

Question = tuple[str, str]


@click.command("ask")
@click.option("--top", type=click.IntRange(1), default=1, metavar="K", help="Rank the best K.")
@click.option("--skip", nargs=2, multiple=True, metavar="A B", help="Do not ask about this pair.")
@click.option("--strategy", metavar="NAME", help="How to choose questions; see `qcoe plugins`.")
@project_option("Hold the interview here, and save each answer in this project: FILE or a new one.")
@output.format_option
@takes_project
def command(
    project: Project,
    top: int,
    skip: Sequence[Question],
    strategy: str | None,
    path: str | None,
    form: str,
) -> None:
    """Print who can still be the best, and the question to ask next."""
    for name in (name for pair in skip for name in pair):
        checks.choice(name, project.row_of, "--skip", "the name of an alternative")
    strategy = strategy_named(strategy, default_registry()).name
    context = QuestionContext(project=project, top=top, skipped=skip)
    if path is None:
        found = _stand(context, strategy)
    elif holds_other_work(path):
        # The same command run twice would start again from FILE, without the first answers.
        cure = "Give it as FILE to go on with it, or choose another name."
        raise InputError("this project exists already", "--output", cure, path)
    else:
        context, found = _hold(context, strategy, path)
    for note in found.notes:
        say(note)
    if form == "json":
        proof = _proof(context, found)
        keys = ("question", "status", "notes", "proved", "progress")
        output.print_json(
            {key: getattr(proof, key) for key in ("settled", "contenders", "ranked")}
            | {key: getattr(found, key) for key in keys}
            | {"strategy": strategy, "places": found.ranked, "open": found.open}
        )
    elif form == "csv":
        proof = _proof(context, found)
        states = dict.fromkeys(proof.contenders, "settled") | dict.fromkeys(proof.open, "open")
        states |= dict.fromkeys(found.question or (), "ask")
        output.print_csv(["name", "state"], list(states.items()))
    else:
        output.print_text(found.status)
        if found.open:
            who = "Contenders" if found.proved else "Likely contenders"
            output.print_text(f"{who}: {listed(map(quoted, found.open), most=20)}.")
        if not found.question and not found.proved:
            output.print_text(NOT_PROVED)
        if not found.question and found.go_on_with:
            say(f"{found.go_on_label}: --strategy {found.go_on_with}")
        if found.question and path is None:
            _print_question(project, found.question)


def _stand(context: QuestionContext, strategy: str) -> Step:
    with progress() as monitor:
        return next_step(replace(context, monitor=monitor), strategy)


def _proof(context: QuestionContext, step: Step) -> Step | Interview:
    """Scripts read "settled", "contenders" and "ranked" as proved, whichever strategy asks."""
    if step.proved:
        return step
    with progress() as monitor:
        return interview(context.project, top=context.top, monitor=monitor)


def _hold(context: QuestionContext, strategy: str, path: str) -> tuple[QuestionContext, Step]:
    """Ask until nothing is left to ask, or the user stops."""
    while (found := _stand(context, strategy)).question:
        project = context.project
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
            context = replace(context, skipped=(*context.skipped, found.question))
        else:
            project = standard.with_pairs(project, [*standard.pairs(project), answers[reply]])
            storage.save(project, path)
            context = replace(context, project=project)
    return context, found


def _print_question(project: Project, question: Question) -> None:
    left, right = question
    output.print_text(f"Which is better, {quoted(left)} or {quoted(right)}?\n")
    levels = project.points[[project.row_of[left], project.row_of[right]]].T.tolist()
    rows = [
        [attribute.name, *(number(level, 10) for level in pair), attribute.unit]
        for attribute, pair in zip(project.attributes, levels, strict=True)
    ]
    output.print_table(["", f"1: {left}", f"2: {right}", ""], rows, left=[0, 3])
