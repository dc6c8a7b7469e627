"""`qcoe plan`."""

from dataclasses import replace
from typing import Any

import click

from qcoe_desktop.analysis.plans import Plan, plans
from qcoe_desktop.cli import output
from qcoe_desktop.cli.attribute_options import by_attribute, levels_option, output_levels
from qcoe_desktop.cli.saving import project_option, save_project
from qcoe_desktop.cli.solving import solve_aloud, solver_options
from qcoe_desktop.cli.source import takes_project
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.plan import PlanRequest
from qcoe_desktop.model.project import Project


@click.command("plan")
@click.option("--budget", type=float, metavar="AMOUNT", help="Find the best guarantee within it.")
@click.option("--target", type=float, metavar="VALUE", help="Find the cheapest guarantee of it.")
@levels_option("--prices", "The price of one unit of each attribute.")
@levels_option("--lowest", "The lowest levels allowed. Default: the table's own.")
@levels_option("--highest", "The highest levels allowed. Default: the table's own.")
@click.option("--start", metavar="NAME", help='The alternative to change; "" for none.')
@project_option("Save with these inputs.")
@solver_options
@output.format_option
@takes_project
def command(
    project: Project,
    path: str | None,
    backend: str,
    time_limit: float | None,
    form: str,
    **given: Any,
) -> None:
    """Find the best plan within a budget, or the cheapest that guarantees a target.

    The options add to the planning inputs stored in the project. With a starting alternative,
    each unit of change is paid for; without one, each level is.
    """
    request = _request(project, given)
    envelope = solve_aloud(project, backend, time_limit)
    with progress() as monitor:
        found = plans(envelope, request, monitor)
    if path is not None:
        save_project(replace(project, plan=request), path)
        say(f"Saved as {path}.")
    if form == "json":
        records = [_record(project, plan) for plan in found]
        output.print_json({"plans": records, "consistent": envelope.consistent})
    elif form == "csv":
        rows = [
            [p.goal, p.value, p.cost, *output_levels(project, p.point)]
            for p in found
            if p.point is not None
        ]
        output.print_csv(["goal", "value", "cost", *project.attribute_names], rows)
        for plan in (each for each in found if each.point is None):
            say(plan.headline)
    else:
        for plan in found:
            _print_table(project, plan)
        output.print_text("\n".join(found[0].notes))


def _request(project: Project, given: dict[str, Any]) -> PlanRequest:
    request = project.plan or PlanRequest()
    changes: dict[str, Any] = {
        key: {
            **getattr(request, key),
            **by_attribute(given[key], project, f"--{key}", key != "prices"),
        }
        for key in ("prices", "lowest", "highest")
    }
    if given["budget"] is not None or given["target"] is not None:
        changes |= {"budget": given["budget"], "target": given["target"]}
    if given["start"] is not None:
        changes["start"] = given["start"] or None
    request = replace(request, **changes)
    if request.budget is None and request.target is None:
        raise InputError("there is no goal", "plan", "Give --budget or --target, and --prices.")
    return request


def _print_table(project: Project, plan: Plan) -> None:
    output.print_text(f"{plan.headline}\n")
    if plan.reasons is not None:
        output.print_table(*plan.texts(project), left=[0])
        output.print_text(f"\n{plan.reasons.steps[0].text}\n")


def _record(project: Project, plan: Plan) -> dict[str, Any]:
    point = None if plan.point is None else plan.point.tolist()
    levels = zip(project.attributes, point or (), strict=False)
    words = {each.name: each.word(level) for each, level in levels if each.levels}
    return {
        "goal": plan.goal,
        "levels": point and dict(zip(project.attribute_names, point, strict=True)),
        **({"words": words} if words else {}),
        "value": plan.value,
        "cost": plan.cost,
        "sentences": plan.sentences,
    }
