"""`qcoe recommend`."""

import click

from qcoe_desktop.analysis.choice.ranges import envelope_of
from qcoe_desktop.analysis.choice.recommendation import Recommendation, recommend
from qcoe_desktop.cli import output
from qcoe_desktop.cli.source import takes_project
from qcoe_desktop.cli.terminal import progress
from qcoe_desktop.model.project import Project


@click.command("recommend")
@click.option("--thorough", is_flag=True, help="Find the regrets even in a large project.")
@output.format_option
@takes_project
def command(project: Project, thorough: bool, form: str) -> None:
    """Say what to choose, and why."""
    with progress() as monitor:
        advice = recommend(envelope_of(project, monitor), monitor, thorough=thorough)
    parts = {
        "basis": advice.basis.value,
        "choice": advice.choice,
        "headline": advice.headline,
        "verdict": advice.verdict,
        "reasons": advice.reasons,
        "caveats": advice.caveats,
        "next_step": advice.next_step,
        "contenders": advice.interview.contenders if advice.interview else (),
    }
    if form == "json":
        output.print_json(parts)
    elif form == "csv":
        lists = {key: [part] if isinstance(part, str) else part for key, part in parts.items()}
        output.print_csv(["part", "text"], [(key, text) for key in lists for text in lists[key]])
    else:
        _print_text(advice)


def _print_text(advice: Recommendation) -> None:
    output.print_text(f"{advice.headline}.\n{advice.verdict}")
    for title, lines in (("Why", advice.reasons), ("Bear in mind", advice.caveats)):
        if lines:
            output.print_text("\n  - ".join([f"\n{title}:", *lines]))
    if advice.next_step:
        output.print_text(f"\n{advice.next_step}")
