"""`qcoe mix`."""

from dataclasses import asdict, replace

import click

from qcoe_desktop.analysis.allocation.comparison import comparison
from qcoe_desktop.analysis.allocation.mixing import Mix, best_mix
from qcoe_desktop.analysis.allocation.shares import read_share, share_text
from qcoe_desktop.cli import output
from qcoe_desktop.cli.saving import project_option, save_project
from qcoe_desktop.cli.solving import solve_aloud, solver_options
from qcoe_desktop.cli.source import takes_project
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.model.errors import InputError, quoted, suggestion
from qcoe_desktop.model.project import Project


@click.command("mix")
@click.option("--at-most", metavar="SHARE", help="The most in any one, such as 0.2 or 20%.")
@click.option("--lowest", metavar="NAME=SHARE", multiple=True, help="The least in this one.")
@click.option("--highest", metavar="NAME=SHARE", multiple=True, help="The most in this one.")
@project_option("Save with these limits.")
@solver_options
@output.format_option
@takes_project
def command(
    project: Project,
    at_most: str | None,
    lowest: tuple[str, ...],
    highest: tuple[str, ...],
    path: str | None,
    backend: str,
    time_limit: float | None,
    form: str,
) -> None:
    """Find the mix of the alternatives on offer with the highest guarantee.

    For a table of returns, add --scenarios. The limits add to those stored in the project.
    """
    limits = replace(
        project.mix,
        at_most=project.mix.at_most if at_most is None else read_share(at_most, "--at-most"),
        lowest={**project.mix.lowest, **_by_name(lowest, project, "--lowest")},
        highest={**project.mix.highest, **_by_name(highest, project, "--highest")},
    )
    envelope = solve_aloud(project, backend, time_limit)
    with progress() as monitor:
        mix = best_mix(envelope, limits, monitor)
    for note in mix.notes:
        say(note)
    if path is not None:
        save_project(replace(project, mix=limits), path)
        say(f"Saved as {path}.")
    if form == "json":
        names = project.attribute_names
        output.print_json(
            {
                "shares": mix.shares,
                "value": mix.value,
                "levels": None if mix.point is None else dict(zip(names, mix.point, strict=True)),
                "equal_shares": {"value": mix.equal.value, "allowed": mix.equal.allowed},
                "best_single": {k: v for k, v in asdict(mix.single).items() if k != "point"},
                "sentences": [mix.headline, mix.sentence, mix.reason, *mix.notes],
            }
        )
    elif form == "csv":
        say(f"{mix.headline}.")
        output.print_csv(["name", "share"], list(mix.shares.items()))
    else:
        _print_text(envelope, mix)


def _by_name(given: tuple[str, ...], project: Project, option: str) -> dict[str, float]:
    shares = {}
    for name, equals, share in (each.rpartition("=") for each in given):
        if not equals:
            raise InputError(f"{quoted(share)} has no share", option, "Write NAME=SHARE.")
        if name not in project.row_of:
            cure = suggestion(name, project.names)
            raise InputError(f"there is no alternative {quoted(name)}", option, cure)
        shares[name] = read_share(share, option)
    return shares


def _print_text(envelope: Envelope, mix: Mix) -> None:
    output.print_text(f"{mix.headline}.\n")
    if mix.held:
        rows = [[name, share_text(share)] for name, share in mix.held]
        output.print_table(["Alternative", "Share"], rows, left=[0])
        output.print_text()
    output.print_table(*comparison(envelope, mix), left=[0])
    output.print_text(f"\n{mix.reason}")
