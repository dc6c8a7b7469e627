"""`qcoe solve`."""

import math

import click

from qcoe_desktop.cli import output
from qcoe_desktop.cli.solving import solve_aloud, solver_options
from qcoe_desktop.cli.source import takes_project
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import guaranteed, number


@click.command("solve")
@solver_options
@output.format_option
@takes_project
def command(project: Project, backend: str, time_limit: float | None, form: str) -> None:
    """Print each alternative's guaranteed value.

    The table is ranked. CSV and JSON keep the order of the input.
    """
    envelope = solve_aloud(project, backend, time_limit)
    if form == "json":
        _print_json(envelope)
    elif form == "csv":
        output.print_csv(["name", "value"], list(zip(project.names, envelope.values, strict=True)))
    else:
        _print_table(envelope)


def _print_table(envelope: Envelope) -> None:
    project = envelope.project
    stated = project.bounds(project.driving_bound)
    rows = [
        [
            str(envelope.ranks[row] or ""),
            project.names[row],
            guaranteed(envelope.values[row]),
            number(stated[row]) if math.isfinite(stated[row]) else "",
        ]
        for row in envelope.order.tolist()
    ]
    output.print_table(
        ["Rank", "Alternative", output.guarantee_heading(project), "Stated"], rows, left=[1]
    )


def _print_json(envelope: Envelope) -> None:
    names = envelope.project.names
    rows = [{"name": n, "value": v} for n, v in zip(names, envelope.values.tolist(), strict=True)]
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
        }
    )
