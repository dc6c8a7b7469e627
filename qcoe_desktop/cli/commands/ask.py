"""`qcoe ask`."""

from collections.abc import Sequence
from dataclasses import replace

import click

from qcoe_desktop.analysis.choice.comparison import compare
from qcoe_desktop.analysis.choice.questions import Interview, interview
from qcoe_desktop.analysis.choice.strategies import (
    Step,
    strategies_for,
    strategy_named,
)
from qcoe_desktop.cli import output
from qcoe_desktop.cli.interview import Question, Sitting, Stage
from qcoe_desktop.cli.interview_text import print_question
from qcoe_desktop.cli.saving import holds_other_work, project_option
from qcoe_desktop.cli.solving import say_contradictions
from qcoe_desktop.cli.source import takes_whole_project
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.engine.plugins.registry import default_registry
from qcoe_desktop.model import checks, people
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.project import Project


@click.command("ask")
@click.option("--top", type=click.IntRange(1), metavar="K",
              help="Rank the best K. Default: as saved, but 1 for CSV and JSON.")  # fmt: skip
@click.option("--skip", nargs=2, multiple=True, metavar="A B", help="Do not ask about this pair.")
@click.option("--by", metavar="PERSON", help="Whom to ask. With -o, a new name adds that person.")
@click.option("--strategy", metavar="NAME", help="How to choose questions; see `qcoe plugins`. "
              "Default: careful ones, but for CSV and JSON those of a proof.")  # fmt: skip
@click.option("--hide-names", is_flag=True, help="Show the two alternatives only as 1 and 2.")
@project_option("Hold the interview here, and save each answer in this project: FILE or a new one.")
@output.format_option
@takes_whole_project
def command(
    project: Project,
    top: int | None,
    skip: Sequence[Question],
    by: str | None,
    strategy: str | None,
    hide_names: bool,
    path: str | None,
    form: str,
) -> None:
    """Print where the choice stands and the question to ask next, or hold the interview."""
    for name in (name for pair in skip for name in pair):
        checks.choice(name, project.row_of, "--skip", "the name of an alternative")
    if path is not None and holds_other_work(path):
        # The same command run twice would start again from FILE, without the first answers.
        cure = "Give it as FILE to go on with it, or choose another name."
        raise InputError("this project exists already", "--output", cure, path)
    project, scripted = _turned_to(project, by, path is not None), form != "table"
    if not scripted:
        project = replace(project, places=(top := top or project.places))
    strategy = _strategy(project, strategy, scripted)
    stage = Stage(project=project, strategy=strategy, top=top or 1, scripted=scripted, avoided=skip)
    if path is None:
        say_contradictions(project)
        found = stage.step()
    else:
        if not hide_names:
            say_contradictions(project)
        stage, found = Sitting(path=path, hide_names=hide_names).hold(stage)
        if stage.project is not project and (scripted or hide_names or found.question):
            say_contradictions(stage.project)
    for note in found.notes:
        say(note)
    if form == "json":
        proof = _proof(stage, found)
        keys = ("question", "status", "notes", "proved", "progress", "doubted", "contradicted")
        output.print_json(
            {key: getattr(proof, key) for key in ("settled", "contenders", "ranked")}
            | {key: getattr(found, key) for key in keys}
            | {"strategy": stage.strategy, "places": found.ranked, "open": found.open}
        )
    elif form == "csv":
        proof = _proof(stage, found)
        states = dict.fromkeys(proof.contenders, "settled") | dict.fromkeys(proof.open, "open")
        states |= dict.fromkeys(found.question or (), "ask")
        output.print_csv(["name", "state"], list(states.items()))
    elif found.question and path is None:
        if not hide_names:
            _print_standing(found)
        print_question(compare(found.project or stage.project, found.question), hide_names)
    else:
        _print_standing(found)


def _turned_to(project: Project, person: str | None, may_add: bool) -> Project:
    known = people.people_of(project)
    if person is None:
        if len(known) > 1:
            say("These questions are to the whole group. To ask one person, give --by PERSON.")
        return project
    person = person if person in known else " ".join(person.split())
    if may_add and person not in known:
        project = people.with_person(project, person)
        others = f" The others are {listed(map(quoted, known), most=8)}." if known else ""
        say(f"{quoted(person)} is new to this project.{others}")
    return people.viewed_by(project, person)


def _strategy(project: Project, name: str | None, scripted: bool) -> str:
    """A script asks "question" until "settled", so it gets a strategy that ends in a proof."""
    registry = default_registry()
    if name is None and scripted:
        suited = strategies_for(project, registry).values()
        name = next((each.name for each in suited if each.proves), None)
    return strategy_named(name, project, registry).name


def _proof(stage: Stage, step: Step) -> Step | Interview:
    """Scripts read "settled", "contenders" and "ranked" as proved, whichever strategy asks."""
    if step.proved:
        return step
    with progress() as monitor:
        return interview(stage.project, top=stage.top, monitor=monitor)


def _print_standing(found: Step) -> None:
    output.print_text(found.status)
    if found.open:
        who = "Contenders" if found.proved else "Likely contenders"
        output.print_text(f"{who}: {listed(map(quoted, found.open), most=20)}.")
    if found.caveat:
        output.print_text(found.caveat)
    if not found.question and found.go_on_with:
        say(f"{found.go_on_label}: --strategy {found.go_on_with}")
