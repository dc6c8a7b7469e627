"""`qcoe fit`."""

import click

from qcoe_desktop.analysis.fits import fitting
from qcoe_desktop.analysis.fits.fitting import Fit
from qcoe_desktop.cli import output
from qcoe_desktop.cli.saving import project_option, save_project
from qcoe_desktop.cli.solving import say_contradictions, time_limit_option
from qcoe_desktop.cli.source import takes_project
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import number

_METHODS = {"max-error": fitting.fit_max_error, "least-squares": fitting.fit_least_squares}


@click.command("fit")
@click.option(
    "--method",
    type=click.Choice(list(_METHODS)),
    default="max-error",
    show_default=True,
    help=f"Least squares takes up to {fitting.MOST_ROWS} alternatives, "
    f"and by default up to {fitting.DEFAULT_SECONDS:g} s.",
)
@project_option("Save with the fitted values.")
@time_limit_option
@output.format_option
@takes_project
def command(
    project: Project, method: str, path: str | None, time_limit: float | None, form: str
) -> None:
    """Fit noisy values to the assumptions.

    The table lists the values that move, the furthest first. CSV and JSON list all, in order.
    """
    say_contradictions(project)
    with progress(time_limit) as monitor:
        fit = _METHODS[method](solve(project, monitor=monitor.part(0.0, 0.0), tell=say), monitor)
    if path is not None:
        save_project(fit.project, path)
        say(f"Saved as {path}.")
    _print(fit, form)


def _print(fit: Fit, form: str) -> None:
    names = [fit.project.names[row] for row in fit.rows.tolist()]
    header, rows = (
        ["name", "stated", "fitted"],
        list(zip(names, fit.stated, fit.fitted, strict=True)),
    )
    if form == "json":
        output.print_json(
            {
                "method": fit.method,
                "alternatives": [dict(zip(header, row, strict=True)) for row in rows],
                "largest_error": fit.largest_error,
                "squared_error": fit.squared_error,
                "proven": fit.proven,
                "gap": fit.gap,
                "sentences": fit.sentences,
            }
        )
    elif form == "csv":
        output.print_csv(header, rows)
        say(fit.headline)
    else:
        output.print_text("\n".join(fit.sentences))
        changes = fit.changes
        cells = [[names[at], *map(number, [*rows[at][1:], changes[at]])] for at in fit.moved]
        if cells:
            output.print_text()
            output.print_table(["Alternative", "Stated", "Fitted", "Change"], cells, left=[0])
