"""`qcoe conflicts`."""

from typing import Any

import click

from qcoe_desktop.analysis.conflicts.minimal_set import NO_CONFLICT, Conflict, find_conflict
from qcoe_desktop.analysis.sensitivity import Sweep, sweep
from qcoe_desktop.cli import output
from qcoe_desktop.cli.saving import project_option, save_project
from qcoe_desktop.cli.solving import solver_options
from qcoe_desktop.cli.source import takes_project
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import guaranteed, number

_MOST_COLUMNS = 5


@click.command("conflicts")
@click.option("--apply", type=click.IntRange(1), metavar="N", help="Apply remedy N. Needs -o.")
@project_option("Where to save the result.")
@click.option(
    "--sweep",
    "swept",
    is_flag=True,
    help="Show how values and ranks move with the steepest change.",
)
@solver_options
@output.format_option
@takes_project
def command(
    project: Project,
    apply: int | None,
    path: str | None,
    swept: bool,
    backend: str,
    time_limit: float | None,
    form: str,
) -> None:
    """Find a minimal set of statements that clash, and the remedies."""
    if (apply is None) != (path is None) or (swept and apply):
        raise click.UsageError("Give --apply and -o together, and without --sweep.")
    with progress(time_limit) as monitor:
        envelope = solve(project, backend, monitor=monitor.part(0.0, 0.1), tell=say)
        found = (sweep if swept else find_conflict)(envelope, monitor.part(0.1, 1.0))
    if isinstance(found, Sweep):
        _print_sweep(project, found, form)
        return
    if apply is not None and path is not None:
        remedies = found.remedies if found else ()
        if apply > len(remedies):
            cure = "Run the command without --apply to list them."
            raise InputError(f"there is no remedy {apply}", "--apply", cure)
        save_project(remedies[apply - 1].apply(), path)
        say(f"{remedies[apply - 1].label}: saved as {path}. {remedies[apply - 1].outlook}")
    _print_conflict(project, found, form)


def _print_conflict(project: Project, found: Conflict | None, form: str) -> None:
    statements, remedies = (found.statements, found.remedies) if found else ((), ())
    if form == "json":
        output.print_json(
            {
                "consistent": found is None,
                "summary": found.headline if found else NO_CONFLICT,
                "statements": [
                    {
                        "kind": each.kind,
                        "alternatives": [project.names[row] for row in each.rows],
                        "sentence": each.sentence,
                    }
                    for each in statements
                ],
                "remedies": [{"label": each.label, "settles": each.settles} for each in remedies],
                "reasons": found.reasons if found else (),
                "notes": found.notes if found else (),
            }
        )
    elif form == "csv":
        output.print_csv(["kind", "statement"], [[s.kind, s.sentence] for s in statements])
    elif found is None:
        output.print_text(NO_CONFLICT)
    else:
        lines = [found.headline, "", *(f"  - {each.sentence}" for each in statements), ""]
        lines += [
            *found.reasons,
            *found.notes,
            "",
            "Remedies:" if remedies else "No single edit would end it.",
        ]
        lines += [f"{n:>3}. {each.label}. {each.outlook}" for n, each in enumerate(remedies, 1)]
        output.print_text("\n".join(lines))


def _print_sweep(project: Project, found: Sweep, form: str) -> None:
    lines = list(zip(found.constants, found.fits, found.values, found.ranks, strict=True))
    if form == "json":
        alternatives: list[dict[str, Any]] = [
            {"name": name, "values": found.values[:, row], "ranks": found.ranks[:, row]}
            for row, name in enumerate(project.names)
        ]
        output.print_json(
            {
                "lipschitz": found.constants,
                "consistent": found.fits,
                "smallest": found.smallest,
                "alternatives": alternatives,
                "sentences": found.sentences,
            }
        )
    elif form == "csv":
        header = ["lipschitz", "consistent", *project.names]
        output.print_csv(header, [[constant, fits, *values] for constant, fits, values, _ in lines])
    else:
        rows = found.leading_rows(_MOST_COLUMNS)
        header = ["Steepest change", "Fits", *(f"{project.names[row]} (rank)" for row in rows)]
        cells = [
            [number(constant), "yes" if fits else "no"]
            + [f"{guaranteed(values[row], 4)} ({ranks[row]})" for row in rows]
            for constant, fits, values, ranks in lines
        ]
        output.print_text("\n".join([*found.sentences, ""]))
        output.print_table(header, cells, left=[1])
