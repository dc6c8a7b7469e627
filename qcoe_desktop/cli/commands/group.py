"""`qcoe group`."""

from dataclasses import asdict
from typing import Any

import click

from qcoe_desktop.analysis.advice.wording import NEARLY
from qcoe_desktop.analysis.people.grouping import RULE, Group, group
from qcoe_desktop.analysis.people.wording import group_words
from qcoe_desktop.cli import output
from qcoe_desktop.cli.source import takes_whole_project
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import guarantee

#: The table shows so many alternatives. CSV and JSON have them all.
_ROWS = 20


@click.command("group")
@output.format_option
@takes_whole_project
def command(project: Project, form: str) -> None:
    """Say what holds for all of a project's people, and what is likely best for them."""
    with progress() as monitor:
        found = group(project, monitor=monitor)
    for sentence in group_words(found).cautions:
        say(sentence)
    means, offered = found.means.mean(axis=0), set(project.on_offer.tolist())
    rows = [
        (name, found.values[row], means[row] if row in offered else None)
        for row, name in enumerate(project.names)
    ]
    keys = ("name", "value", "likely_mean")
    if form == "json":
        output.print_json(
            _summary(found) | {"alternatives": [dict(zip(keys, row, strict=True)) for row in rows]}
        )
    elif form == "csv":
        output.print_csv(keys, rows)
    else:
        _print_text(found)


def _summary(found: Group) -> dict[str, Any]:
    keys = [
        "people",
        "best",
        "chance",
        "order",
        "fairest",
        "values",
        "agreed",
        "erratic",
        "unsampled",
        "conflicted",
        "contradicted",
    ]
    question = found.question and {"person": found.question[0], "pair": found.question[1:]}
    return {key: getattr(found, key) for key in keys} | {
        "favourites": dict(zip(found.heard, found.favourites, strict=True)),
        "disagreements": [asdict(each) for each in found.disagreements],
        "question": question,
        "rule": RULE,
    }


def _print_text(found: Group) -> None:
    project, words = found.project, group_words(found)
    output.print_text(
        "\n".join(filter(None, [f"{words.headline}.", words.verdict, words.fairest])) + "\n"
    )
    rows, holds = [], bool(found.envelope and not (found.conflicted or found.contradicted))
    for name in found.order[:_ROWS]:
        row = project.row_of[name]
        sure = guarantee(found.values[row], costs=project.sign < 0)
        likely = f"{found.means[:, row].mean():.2f}", f"{found.shortfalls(name).max():.0%}"
        rows.append([name, *likely, sure][: 3 + holds])
    header = ["Alternative", "Likely mean", "Likely most behind", "Guaranteed for all"]
    output.print_table(header[: len(rows[0])], rows, left=[0])
    if len(found.order) > _ROWS:
        output.print_text(f"… and {len(found.order) - _ROWS:,} more.")
    parts = {
        "Proved, if the answers are right": words.proved,
        "Likely differences": words.differences,
    }
    for title, lines in parts.items():
        if lines:
            output.print_text("\n  - ".join([f"\n{title}:", *lines]))
    output.print_text("\n".join(filter(None, [f"\n{RULE} {NEARLY}", words.next_step])))
