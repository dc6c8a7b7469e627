"""`qcoe ranges`."""

import math

import click

from qcoe_desktop.analysis.choice.ranges import assumed_by_default, find_ranges, regret_table
from qcoe_desktop.analysis.choice.recommendation import Recommendation, recommend
from qcoe_desktop.cli import output
from qcoe_desktop.cli.solving import envelope_aloud, say_flat_slopes, say_unheard
from qcoe_desktop.cli.source import takes_project
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import NO_LIMIT, best_case, ceiling, guarantee

_WEAK = "These regrets read each strict answer as “at least as good”, so they rule out less."


@click.command("ranges")
@click.option("--pairwise", is_flag=True, help="Print the regret of every row against every other.")
@output.format_option
@takes_project
def command(project: Project, pairwise: bool, form: str) -> None:
    """Print each alternative's range of values and its maximum regret.

    The table has those on offer, in the order of the recommendation, with regrets against the
    contenders. CSV and JSON keep every row in the order of the input, with regrets against all.
    """
    with progress() as monitor:
        envelope = envelope_aloud(project, monitor)
    say_unheard(project)
    say_flat_slopes(envelope)
    if pairwise:
        _print_pairwise(envelope, form)
    elif form == "table" and envelope.consistent:
        with progress() as monitor:
            found = recommend(envelope, monitor, thorough=True)
        _print_table(found)
    else:
        _print_data(envelope, form)


def _print_data(envelope: Envelope, form: str) -> None:
    with progress() as monitor:
        ranges = find_ranges(envelope, monitor)
    names = envelope.project.names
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
    else:
        output.print_csv(header, rows)
    for sentence in (
        _WEAK if envelope.problem.links.strict.any() else ranges.summary,
        *ranges.notes,
    ):
        say(sentence)


def _print_table(found: Recommendation) -> None:
    ranges = found.ranges
    assert ranges is not None
    names, costs = ranges.project.names, ranges.project.sign < 0
    header = ["Alternative", "Guaranteed", "Best case", "Max regret", "Against", "No worse than"]
    rows = [
        [
            names[row],
            guarantee(ranges.guaranteed[row], costs=costs),
            best_case(ranges.best[row], costs=costs),
            _limit(ranges.regret[row]),
            names[ranges.rivals[row]] if ranges.rivals[row] >= 0 else "",
            f"{ranges.beats[row]:,} of {len(found.order) - 1:,}",
        ]
        for row in (each.row for each in found.order)
    ]
    output.print_table(header, rows, left=[0, 4])
    for sentence in filter(None, (found.risk, *ranges.notes)):
        say(sentence)


def _print_pairwise(envelope: Envelope, form: str) -> None:
    with progress() as monitor:
        table = regret_table(envelope, monitor)
    project = envelope.project
    lines = zip(project.names, table.tolist(), strict=True)
    if form == "json":
        output.print_json({"names": project.names, "max_regret": table})
    elif form == "csv":
        output.print_csv(["name", *project.names], [[name, *line] for name, line in lines])
    else:
        rows = [[name, *map(_limit, line)] for name, line in lines]
        output.print_table(["Chosen", *project.names], rows, left=[0])
    say("Each entry is the most that its column's alternative can be better than its row's.")
    if envelope.problem.links.strict.any():
        say(_WEAK)
    for sentence in assumed_by_default(envelope.problem):
        say(sentence)


def _limit(value: float) -> str:
    return ceiling(value, 3) if math.isfinite(value) else NO_LIMIT
