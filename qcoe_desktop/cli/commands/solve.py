"""`qcoe solve`."""

import math

import click

from qcoe_desktop.analysis.mistakes import Survival, despite_mistakes
from qcoe_desktop.cli import output
from qcoe_desktop.cli.solving import (
    answer_record,
    contradiction_records,
    say_contradictions,
    solve_aloud,
    solver_options,
)
from qcoe_desktop.cli.source import takes_project
from qcoe_desktop.cli.terminal import progress
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.model.errors import listed
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import amount, counted, guarantee


@click.command("solve")
@click.option(
    "--mistakes",
    type=click.IntRange(0, 2),
    default=0,
    metavar="K",
    help="Also print what is guaranteed even if any K answers are wrong: 1 or 2.",
)
@solver_options
@output.format_option
@takes_project
def command(
    project: Project, backend: str, time_limit: float | None, mistakes: int, form: str
) -> None:
    """Print each alternative's guaranteed value.

    The table is ranked. CSV and JSON keep the order of the input.
    """
    envelope = solve_aloud(project, backend, time_limit)
    with progress(time_limit) as monitor:
        survival = despite_mistakes(envelope, mistakes, monitor)
    if form == "json":
        _print_json(envelope, survival)
    elif form == "csv":
        header = ["name", "value", *(f"despite_{count + 1}" for count in range(mistakes))]
        output.print_csv(header, list(zip(project.names, *survival.values, strict=True)))
    else:
        _print_table(envelope, survival)


def _print_table(envelope: Envelope, survival: Survival) -> None:
    project, mistakes = envelope.project, len(survival.values) - 1
    stated, costs = project.bounds(project.driving_bound), project.sign < 0
    header = ["Rank", "Alternative", output.guarantee_heading(project)]
    header += [f"Despite {counted(count + 1, 'mistake')}" for count in range(mistakes)]
    rows = [
        [
            str(envelope.ranks[row] or ""),
            project.names[row],
            *(guarantee(value, 6, costs=costs) for value in survival.values[:, row].tolist()),
            amount(stated[row], 6) if math.isfinite(stated[row]) else "",
            *[listed(each.phrase() for each in survival.culprits(row, mistakes))] * (mistakes > 0),
        ]
        for row in envelope.order.tolist()
    ]
    header += ["Stated", *["Hangs on"] * (mistakes > 0)]
    output.print_table(header, rows, left=[1, 4 + mistakes])


def _print_json(envelope: Envelope, survival: Survival) -> None:
    names, mistakes = envelope.project.names, len(survival.values) - 1
    rows = [{"name": n, "value": v} for n, v in zip(names, envelope.values.tolist(), strict=True)]
    for row, record in enumerate(rows if mistakes else ()):
        record["despite_mistakes"] = survival.values[1:, row]
        record["hangs_on"] = list(map(answer_record, survival.culprits(row, mistakes)))
    for role, name in envelope.project.references.items():
        rows[envelope.project.row_of[name]]["reference"] = role
    violations = [
        {
            "name": names[each.row],
            "involved": [names[row] for row in each.involved],
            "message": each.message,
        }
        for each in envelope.violations
    ]
    output.print_json(
        {
            "alternatives": rows,
            "backend": envelope.backend,
            "lipschitz": envelope.lipschitz,
            "consistent": envelope.consistent,
            "violations": violations,
            "contradictions": contradiction_records(say_contradictions(envelope.project)),
        }
    )
