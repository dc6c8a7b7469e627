"""Questions about columns: a direction, which output is the value, and a possible result."""

import re
from collections.abc import Iterator, Sequence

from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.tables.cells.words import folded
from qcoe_desktop.tables.layout.directions import may_be_minutes
from qcoe_desktop.tables.table import Answer, Doubt

__all__ = ["Answer", "Doubt", "minutes", "possible_result", "several_outputs"]

_DURATION = re.compile(
    r"time|durat|commut|travel|wait|walk|drive|delay|batter|life|charg|zeit|dauer|temps|duree"
    r"|tiempo|duraci|tempo|waktu"
)


def minutes(names: Sequence[str], stops: bool) -> Iterator[Doubt]:
    """For each of these headings with "(min)". That of a duration earns no more than a note."""
    marked = [name for name in names if may_be_minutes(name)]
    for name in marked:
        urgent = stops and not _DURATION.search(folded(name))
        flagged = quoted(",".join(marked) if urgent else name)
        yield Doubt(
            kind="direction",
            subject=name,
            cause=f"{quoted(name)} may be in minutes, or may be meant to be minimised",
            cure=f"Say which way is better with --less-is-better {flagged} or --more-is-better.",
            question=f'In {quoted(name)}, "min" may be minutes or minimise. Which is better?',
            answers=(
                Answer(label="More", options={"more_is_better": (name,)}),
                Answer(label="Less", options={"less_is_better": (name,)}),
            ),
            stops=urgent,
        )


def several_outputs(inputs: Sequence[str], outputs: Sequence[str]) -> Doubt:
    ways = {"less_is_better": tuple(inputs), "more_is_better": tuple(outputs)}
    return Doubt(
        kind="value",
        cause=f"{listed(map(quoted, outputs))} are all outputs, so none is the value: "
        "less of each input and more of each output is taken as better",
        cure="To find how much of one output the inputs allow, choose it with --value.",
        question="There are several outputs. Which is the value?",
        answers=(
            Answer(label="None: less input and more output is better", options=ways),
            *(Answer(label=name, options={"value": name}) for name in outputs),
        ),
        stops=False,
    )


def possible_result(name: str, reason: str) -> Doubt:
    return Doubt(
        kind="column",
        subject=name,
        cause=f"{quoted(name)} is taken as an attribute, but seems to be {reason}",
        cure="To leave it out, use --ignore.",
        question=f"Is {quoted(name)} an attribute? It seems to be {reason}.",
        answers=(
            Answer(label="Yes, keep it", options={"more_is_better": (name,)}),
            Answer(label="No, leave it out", options={"ignore": (name,)}),
        ),
        stops=False,
    )
