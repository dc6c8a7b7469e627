"""`qcoe ranges`."""

import math

import click

from qcoe_desktop.analysis.choice.ranges import (
    Ranges,
    assumed_by_default,
    envelope_of,
    find_ranges,
    regret_table,
)
from qcoe_desktop.cli import output
from qcoe_desktop.cli.solving import say_flat_slopes
from qcoe_desktop.cli.source import takes_project
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import guaranteed, number


@click.command("ranges")
@click.option("--pairwise", is_flag=True, help="Print the regret of every row against every other.")
@output.format_option
@takes_project
def command(project: Project, pairwise: bool, form: str) -> None:
    """Print each alternative's range of values and its maximum regret.

    The table has those on offer, the least regret first. CSV and JSON keep every row, in the
    order of the input.
    """
    if pairwise:
        _print_pairwise(project, form)
        return
    with progress() as monitor:
        envelope = envelope_of(project, monitor)
        ranges = find_ranges(envelope, monitor)
    say_flat_slopes(envelope)
    names = project.names
    header = ["name", "value", "best_case", "max_regret", "against"]
    rivals = [names[row] if row >= 0 else None for row in ranges.rivals.tolist()]
    rows = list(zip(names, ranges.guaranteed, ranges.best, ranges.regret, rivals, strict=True))
    if form == "json":
        edges = ranges.edges and [{"better": names[a], "worse": names[b]} for a, b in ranges.edges]
        output.print_json(
            {
                "alternatives": [dict(zip(header, row, strict=True)) for row in rows],
                "least_regret": [names[row] for row in ranges.least_regret()],
                "necessarily_better": edges,
                "notes": ranges.notes,
            }
        )
    elif form == "csv":
        output.print_csv(header, rows)
    else:
        _print_table(ranges)
    for sentence in (ranges.summary, *ranges.notes):
        say(sentence)


def _print_table(ranges: Ranges) -> None:
    names = ranges.project.names
    header = ["Alternative", "Guaranteed", "Best case", "Max regret", "Against", "No worse than"]
    rows = [
        [
            names[row],
            guaranteed(ranges.guaranteed[row]),
            _limit(ranges.best[row]),
            _limit(ranges.regret[row]),
            names[ranges.rivals[row]] if ranges.rivals[row] >= 0 else "",
            f"{ranges.beats[row]:,} of {len(ranges.project.on_offer) - 1:,}",
        ]
        for row in ranges.order.tolist()
    ]
    output.print_table(header, rows, left=[0, 4])


def _print_pairwise(project: Project, form: str) -> None:
    with progress() as monitor:
        envelope = envelope_of(project, monitor)
        table = regret_table(envelope, monitor)
    say_flat_slopes(envelope)
    lines = zip(project.names, table.tolist(), strict=True)
    if form == "json":
        output.print_json({"names": project.names, "max_regret": table})
    elif form == "csv":
        output.print_csv(["name", *project.names], [[name, *line] for name, line in lines])
    else:
        rows = [[name, *map(_limit, line)] for name, line in lines]
        output.print_table(["Chosen", *project.names], rows, left=[0])
    say("Each entry is the most that its column's alternative can be better than its row's.")
    for sentence in assumed_by_default(envelope.problem):
        say(sentence)


def _limit(value: float) -> str:
    return number(value) if math.isfinite(value) else "no limit"
