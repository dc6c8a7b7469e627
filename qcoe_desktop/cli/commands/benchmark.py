"""`qcoe benchmark`."""

from dataclasses import asdict

import click

from qcoe_desktop.analysis.efficiency import wording
from qcoe_desktop.analysis.efficiency.benchmarking import Benchmark, benchmark
from qcoe_desktop.analysis.efficiency.shortfalls import shortfalls
from qcoe_desktop.cli import output
from qcoe_desktop.cli.solving import solve_aloud, solver_options
from qcoe_desktop.cli.source import takes_project
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.model.project import Project

_NUMBERS = ("name", "value", "output_efficiency", "input_efficiency", "observed", "shortfall")
_KEYS = (*_NUMBERS, "on_frontier", "output_word", "input_word")


@click.command("benchmark")
@solver_options
@output.format_option
@takes_project
def command(project: Project, backend: str, time_limit: float | None, form: str) -> None:
    """Say who defines the frontier, who falls short and by how much, and whom to learn from.

    For a table, --value names the output and --less-is-better any further outputs. For a cost,
    add --quasiconvex: the other columns are then the work done.
    """
    envelope = solve_aloud(project, backend, time_limit)
    with progress() as monitor:
        found = benchmark(envelope, monitor)
    for note in found.notes:
        say(note)
    if form == "json":
        keys = (*_KEYS, "peers", "targets")
        output.print_json(
            {
                "alternatives": [{key: getattr(u, key) for key in keys} for u in found.units],
                "frontier": found.frontier,
                "outliers": [asdict(each) for each in found.outliers],
                "sentences": [found.headline, found.sentence, *found.notes],
            }
        )
    elif form == "csv":
        names = project.attribute_names
        rows = [
            [*(getattr(u, key) for key in _KEYS), wording.peers_text(u), *map(u.targets.get, names)]
            for u in found.units
        ]
        output.print_csv([*_KEYS, "peers", *(f"target {name}" for name in names)], rows)
    else:
        _print_text(envelope, found)


def _print_text(envelope: Envelope, found: Benchmark) -> None:
    output.print_text(f"{found.headline}.\n{found.sentence}\n")
    units = (found.units[at] for at in shortfalls(envelope).order)
    rows = [wording.cells(envelope.project, unit) for unit in units]
    output.print_table(wording.cell_headings(envelope), rows, left=[0, 5])
    output.print_text(f"\n{wording.MEANING}")
