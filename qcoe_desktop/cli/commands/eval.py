"""`qcoe eval`."""

from itertools import starmap

import click

from qcoe_desktop.cli import output
from qcoe_desktop.cli.attribute_options import output_levels
from qcoe_desktop.cli.solving import solve_aloud, solver_options
from qcoe_desktop.cli.source import reading_options, takes_project
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import guarantee
from qcoe_desktop.tables.points import read_points


@click.command("eval")
@click.option(
    "--at",
    required=True,
    metavar="POINTS",
    help="A table of points, whose columns are matched to the attributes by name.",
)
@solver_options
@output.format_option
@takes_project
def command(project: Project, at: str, backend: str, time_limit: float | None, form: str) -> None:
    """Print the guaranteed value at each of some new points."""
    points = read_points(at, project, reading_options(), say)
    envelope = solve_aloud(project, backend, time_limit)
    with progress(time_limit) as monitor:
        values = envelope(points, monitor).tolist()
    rows = zip(points.tolist(), values, strict=True)
    if form == "json":
        output.print_json({"values": values, "consistent": envelope.consistent})
    elif form == "csv":
        header = [*project.attribute_names, "value"]
        output.print_csv(header, [[*output_levels(project, point), value] for point, value in rows])
    else:
        header = [*project.attribute_names, output.guarantee_heading(project)]
        cells = [
            [
                *starmap(project.level_text, enumerate(point)),
                guarantee(value, 6, costs=project.sign < 0),
            ]
            for point, value in rows
        ]
        output.print_table(header, cells, left=[])
