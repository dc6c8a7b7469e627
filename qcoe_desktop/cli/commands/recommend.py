"""`qcoe recommend`."""

import click

from qcoe_desktop.analysis.advice.wording import NEARLY, percent
from qcoe_desktop.analysis.choice.recommendation import Recommendation, recommend
from qcoe_desktop.analysis.choice.story.order import order_note
from qcoe_desktop.analysis.choice.story.scrutiny import Scrutiny, scrutinise
from qcoe_desktop.analysis.jobs import job_of
from qcoe_desktop.cli import output
from qcoe_desktop.cli.solving import contradiction_records, envelope_aloud, say_unheard
from qcoe_desktop.cli.source import takes_project
from qcoe_desktop.cli.terminal import progress
from qcoe_desktop.model.project import Project

_MOST_ROWS = 10
_OWN_COMMANDS = {"benchmark": "benchmark", "allocate": "mix"}


@click.command("recommend")
@click.option("--thorough", is_flag=True, help="Find the regrets even in a large project.")
@output.format_option
@takes_project
def command(project: Project, thorough: bool, form: str) -> None:
    """Say what to choose, and why."""
    say_unheard(project)
    with progress() as monitor:
        envelope = envelope_aloud(project, monitor)
        advice = recommend(envelope, monitor.part(0, 0.7), thorough=thorough)
        scrutiny = scrutinise(advice, monitor.part(0.7, 1))
    parts = {
        "basis": advice.basis.value,
        "choice": advice.choice,
        "headline": advice.headline,
        "verdict": advice.verdict,
        "reasons": advice.reasons,
        "caveats": advice.caveats,
        "next_step": advice.next_step,
        "contenders": advice.interview.contenders if advice.interview else (),
        "provisos": advice.provisos,
        "hangs_on": scrutiny.hanging,
        "to_overturn": scrutiny.to_overturn,
    }
    if form == "json":
        keys = ("name", "place", "footing", "contender", "chance")
        order = [{key: getattr(each, key) for key in keys} for each in advice.order]
        clashing = contradiction_records(advice.contradictions or ())
        output.print_json(parts | {"order": order, "contradictions": clashing})
    elif form == "csv":
        lists = {key: [part] if isinstance(part, str) else part for key, part in parts.items()}
        output.print_csv(["part", "text"], [(key, text) for key in lists for text in lists[key]])
    else:
        if own := _OWN_COMMANDS.get(job := job_of(project)):
            output.print_text(
                f"This project's job is to {job}, and `qcoe {own}` gives its answer. "
                "What follows only says which one to choose.\n"
            )
        _print_text(advice, scrutiny)


def _print_text(advice: Recommendation, scrutiny: Scrutiny) -> None:
    output.print_text("\n".join([f"{advice.headline}.", advice.verdict, *advice.provisos]))
    if len(advice.order) > 1:
        output.print_text()
        header = ["Place", "Alternative", "This place is", "Best, or nearly", "Can be the best"]
        can = {True: "yes", False: "no", None: "not known"}
        rows = [
            [str(each.place), each.name, each.label, percent(each.chance), can[each.contender]]
            for each in advice.order[:_MOST_ROWS]
        ]
        output.print_table(header, rows, left=[1, 2, 4])
        more = len(advice.order) - _MOST_ROWS
        rest = f"… and {more:,} more. " * (more > 0)
        key = f"{rest}The chances are estimates that allow for slips. {NEARLY}"
        output.print_text(f"{key} {order_note(advice.order[:_MOST_ROWS])}".rstrip())
    for title, lines in (
        ("Why", advice.reasons),
        ("What it hangs on", scrutiny.hanging),
        ("What would have to change", scrutiny.to_overturn),
        ("Bear in mind", advice.caveats),
    ):
        if lines:
            output.print_text("\n  - ".join([f"\n{title}:", *lines]))
    if advice.next_step:
        output.print_text(f"\n{advice.next_step}")
