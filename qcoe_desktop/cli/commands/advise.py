"""`qcoe advise`."""

from dataclasses import asdict

import click

from qcoe_desktop.analysis.advice.advising import Advice, advise
from qcoe_desktop.analysis.advice.wording import NEARLY, percent
from qcoe_desktop.cli import output
from qcoe_desktop.cli.solving import say_contradictions, say_unheard
from qcoe_desktop.cli.source import takes_project
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.model.errors import quoted
from qcoe_desktop.model.project import Project

#: The table shows so many alternatives and places. CSV and JSON have them all.
_ROWS, _PLACES = 20, 3


@click.command("advise")
@click.option("--top", type=click.IntRange(1), metavar="K", help="Aim at the first K places.")
@output.format_option
@takes_project
def command(project: Project, top: int | None, form: str) -> None:
    """Estimate the best choice and each alternative's chances, allowing for slips."""
    say_contradictions(project)
    say_unheard(project)
    with progress() as monitor:
        advice = advise(project, top=top, monitor=monitor)
    for note in advice.notes:
        say(note)
    if form == "json":
        keys = ("best", "chance", "order", "question", "sure", "progress", "status", "notes")
        doubted = [asdict(each) for each in advice.doubts[: len(advice.doubted)]]
        chances = [
            {"name": name, "chance": advice.chances[name], "places": advice.places[name]}
            for name in advice.order
        ]
        found = {key: getattr(advice, key) for key in keys}
        output.print_json(found | {"doubted": doubted, "alternatives": chances})
    elif form == "csv":
        places = (f"place {place + 1}" for place in range(len(advice.places[advice.best])))
        rows = [(name, advice.chances[name], *advice.places[name]) for name in advice.order]
        output.print_csv(["name", "chance", *places], rows)
    else:
        _print_text(advice)


def _print_text(advice: Advice) -> None:
    output.print_text(f"{advice.status}\nThis is an estimate, not a proof. {NEARLY}\n")
    places = ["First", "Second", "Third"][: min(_PLACES, len(advice.order))]
    rows = [
        [name, *map(percent, (advice.chances[name], *advice.places[name][:_PLACES]))]
        for name in advice.order[:_ROWS]
    ]
    output.print_table(["Alternative", "Best, or nearly", *places], rows, left=[0])
    if len(advice.order) > _ROWS:
        output.print_text(f"… and {len(advice.order) - _ROWS:,} more.")
    if advice.doubted:
        output.print_text("\nProbably slips, or close calls:")
    for each in advice.doubts[: min(len(advice.doubted), 10)]:
        verb = "as good as" if each.relation == "equal" else "over"
        chance = f"{percent(each.chance)} likely to be untrue"
        output.print_text(f"  {quoted(each.better)} {verb} {quoted(each.worse)}: {chance}")
    if advice.question:
        left, right = map(quoted, advice.question)
        output.print_text(f"\nAsk next: which is better, {left} or {right}?")
