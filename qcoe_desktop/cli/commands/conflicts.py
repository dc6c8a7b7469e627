"""`qcoe conflicts`."""

from collections.abc import Iterator, Sequence
from typing import Any

import click
import numpy as np

from qcoe_desktop.analysis.conflicts.minimal_set import NO_CONFLICT, Conflict, find_conflict
from qcoe_desktop.analysis.conflicts.remedies import Remedy, setting_aside
from qcoe_desktop.analysis.preferences.contradictions import Contradictions
from qcoe_desktop.analysis.sensitivity import Sweep, sweep
from qcoe_desktop.cli import output
from qcoe_desktop.cli.saving import project_option, save_project
from qcoe_desktop.cli.solving import contradiction_records, say_contradictions, solver_options
from qcoe_desktop.cli.source import takes_project
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import guarantee, number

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
    """Find the answers or statements that cannot all be true, and the remedies."""
    if (apply is None) != (path is None) or (swept and apply):
        raise click.UsageError("Give --apply and -o together, and without --sweep.")
    clashing = say_contradictions(project)
    found: Conflict | Sweep | None = None
    if swept or np.isfinite(project.bounds(project.driving_bound)).any():
        with progress(time_limit) as monitor:
            envelope = solve(project, backend, monitor=monitor.part(0.0, 0.1), tell=say)
            found = (sweep if swept else find_conflict)(envelope, monitor.part(0.1, 1.0))
    if isinstance(found, Sweep):
        _print_sweep(project, found, form)
        return
    remedies = (*(found.remedies if found else ()), *setting_aside(clashing))
    if apply is not None and path is not None:
        if apply > len(remedies):
            cure = "Run the command without --apply to list them."
            raise InputError(f"there is no remedy {apply}", "--apply", cure)
        save_project(remedies[apply - 1].apply(), path)
        say(f"{remedies[apply - 1].label}: saved as {path}. {remedies[apply - 1].outlook}")
    if form == "table":
        output.print_text("\n".join(_lines(found, clashing, remedies)))
    else:
        _print_data(found, clashing, remedies, form)


def _print_data(
    found: Conflict | None, clashing: Contradictions, remedies: Sequence[Remedy], form: str
) -> None:
    names = clashing.project.names
    statements: list[tuple[str, Sequence[str], str]] = [
        (each.kind, [names[row] for row in each.rows], each.sentence)
        for each in (found.statements if found else ())
    ]
    answers = dict.fromkeys(said for each in clashing for said in each.answers)
    statements += [("preference", said.pair, f"{said.phrase()}.") for said in answers]
    if form == "csv":
        output.print_csv(["kind", "statement"], [[kind, text] for kind, _, text in statements])
        return
    keys, summary = ("kind", "alternatives", "sentence"), NO_CONFLICT
    if found or clashing:
        summary = found.headline if found else f"{clashing.headline}."
    output.print_json(
        {
            "consistent": found is None and not clashing,
            "summary": summary,
            "statements": [dict(zip(keys, each, strict=True)) for each in statements],
            "remedies": [{"label": each.label, "settles": each.settles} for each in remedies],
            "reasons": [*(found.reasons if found else ()), *(each.message for each in clashing)],
            "notes": found.notes if found else (),
            "contradictions": contradiction_records(clashing),
        }
    )


def _lines(
    found: Conflict | None, clashing: Contradictions, remedies: Sequence[Remedy]
) -> Iterator[str]:
    if not (found or clashing):
        yield NO_CONFLICT
        return
    if clashing:
        yield from (f"{clashing.headline}.", "", *(f"  - {e.message}" for e in clashing), "")
        left, right = map(quoted, clashing.suspects[0].pair)
        yield from (f"To settle it, ask again: which is better, {left} or {right}?", "")
    if found:
        yield from (found.headline, "", *(f"  - {e.sentence}" for e in found.statements), "")
        yield from (*found.reasons, *found.notes, "")
    yield "Remedies (--apply N -o FILE):" if remedies else "No single edit would end it."
    yield from (f"{n:>3}. {each.label}. {each.outlook}" for n, each in enumerate(remedies, 1))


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
            + [f"{guarantee(values[row], costs=project.sign < 0)} ({ranks[row]})" for row in rows]
            for constant, fits, values, ranks in lines
        ]
        output.print_text("\n".join([*found.sentences, ""]))
        output.print_table(header, cells, left=[1])
