"""`qcoe why`."""

from typing import Any

import click

from qcoe_desktop.analysis.explanation import Explanation, Step, explain, explain_point
from qcoe_desktop.cli import output
from qcoe_desktop.cli.attribute_options import by_attribute, levels_option
from qcoe_desktop.cli.solving import solve_aloud, solver_options
from qcoe_desktop.cli.source import takes_project
from qcoe_desktop.cli.terminal import progress
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.project import Project


@click.command("why")
@click.option(
    "--alternative", metavar="NAME", help="What to explain. Default: the best guarantee on offer."
)
@levels_option("--point", "Explain a point instead: the level of every attribute.")
@solver_options
@output.format_option
@takes_project
def command(
    project: Project,
    alternative: str | None,
    point: tuple[str, ...],
    backend: str,
    time_limit: float | None,
    form: str,
) -> None:
    """Explain a guaranteed value, step by step, back to stated facts."""
    if point and alternative is not None:
        raise click.UsageError("Give --alternative or --point, not both.")
    levels = by_attribute(point, project, "--point")
    if point and (missing := [name for name in project.attribute_names if name not in levels]):
        problem = f"there is no level for {listed(map(quoted, missing))}"
        raise InputError(problem, "--point", "Give one for every attribute.")
    envelope = solve_aloud(project, backend, time_limit)
    with progress() as monitor:
        if point:
            found = explain_point(envelope, [levels[n] for n in project.attribute_names], monitor)
        else:
            found = explain(envelope, alternative, monitor)
    _print(project, found, form)


def _print(project: Project, found: Explanation, form: str) -> None:
    steps = [_record(project, step) for step in found.steps]
    if form == "json":
        output.print_json({"steps": steps, "caveats": found.caveats})
    elif form == "csv":
        header = ["name", "value", "kind", "sentence"]
        output.print_csv(header, [[step[key] for key in header] for step in steps])
    else:
        for count, step in enumerate(found.steps, 1):
            output.print_text(f"{count:>2}. {step.sentence}")
            if step.arithmetic:
                output.print_text(f"    {step.arithmetic}")


def _record(project: Project, step: Step) -> dict[str, Any]:
    grounds = [
        {"name": project.names[g.row], "weight": g.weight, "value": g.value} for g in step.grounds
    ]
    return {
        "name": None if step.row is None else project.names[step.row],
        "at": step.point,
        "value": step.value,
        "kind": step.kind,
        "grounds": grounds,
        "mixture": step.mixed,
        "penalty": step.penalty,
        "sentence": step.text,
    }
