"""`qcoe report`."""

from collections.abc import Collection

import click

from qcoe_desktop.cli.easel import waiting_easel
from qcoe_desktop.cli.solving import solve_aloud, solver_options
from qcoe_desktop.cli.source import input_files, takes_project
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.engine.plugins.registry import default_registry
from qcoe_desktop.model.project import Project
from qcoe_desktop.report.export import check_request, write_report_with
from qcoe_desktop.report.paper import PAPERS
from qcoe_desktop.report.section import ReportOptions


@click.command("report")
@click.option("-o", "--output", required=True, metavar="OUT", help="The file to write.")
@click.option("--full", is_flag=True, help="Work out and print everything, at any size.")
@click.option("--without", multiple=True, metavar="A,B", help="Sections to leave out.")
@click.option("--axes", multiple=True, metavar="A,B", help="Attributes for the contours or grid.")
@click.option("--hold", metavar="NAME", help="The alternative that sets the other attributes.")
@click.option("--grid", type=int, metavar="STEPS", help="For .csv: a grid, not the results.")
@click.option("--paper", type=click.Choice(list(PAPERS), False), default="a4", help="Default: a4.")
@click.option("--anonymous", is_flag=True, help="Leave out the people's names.")
@solver_options
@takes_project
def command(
    project: Project,
    output: str,
    full: bool,
    without: tuple[str, ...],
    axes: tuple[str, ...],
    hold: str | None,
    grid: int | None,
    paper: str,
    anonymous: bool,
    backend: str,
    time_limit: float | None,
) -> None:
    """Write a report. OUT ends in .html, .pdf, .docx, .xlsx or .csv."""
    options = ReportOptions(
        full,
        _names(without),
        _names(axes, project.attribute_names),
        hold,
        grid,
        paper=paper,
        anonymous=anonymous,
    )
    check_request(output, options, project, default_registry(), input_files())
    envelope = solve_aloud(project, backend, time_limit)
    with progress(time_limit) as monitor:
        remarks = write_report_with(waiting_easel(), envelope, output, monitor, options)
    for remark in remarks:
        say(remark)
    say(f"Wrote {output}.")


def _names(given: tuple[str, ...], known: Collection[str] = ()) -> tuple[str, ...]:
    """Split at commas, but for a name that has one of its own."""
    return tuple(
        name
        for text in given
        for name in ([text] if text in known else map(str.strip, text.split(",")))
    )
