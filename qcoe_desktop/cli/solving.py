"""The options and the messages shared by every command that solves."""

from collections.abc import Callable, Iterable
from typing import Any

import click

from qcoe_desktop.analysis.choice.ranges import envelope_of
from qcoe_desktop.analysis.preferences.answers import Said
from qcoe_desktop.analysis.preferences.contradictions import (
    Contradiction,
    Contradictions,
    find_contradictions,
)
from qcoe_desktop.analysis.preferences.unheard import unheard
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import AUTO
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import number

_MOST_VIOLATIONS = 10


def _seconds(_context: click.Context, _option: click.Parameter, given: float | None) -> object:
    if given is not None and not 0 < given <= 1e6:
        raise click.BadParameter("give a number of seconds above 0, and at most a million.")
    return given


time_limit_option = click.option(
    "--time-limit",
    type=float,
    callback=_seconds,
    metavar="SECONDS",
    help="Time allowed to a mixed-integer solver.",
)


def solver_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds the arguments `backend` and `time_limit`."""
    backend = click.option(
        "--backend",
        default=AUTO,
        metavar="NAME",
        help="auto (default), or one that `qcoe plugins` lists.",
    )
    return backend(time_limit_option(command))


def say_contradictions(project: Project) -> Contradictions:
    """Lead with the answers that cannot all be true, once in a command.

    A project that is at fault is left to the command.
    """
    context = click.get_current_context(silent=True)
    said: list[Contradictions] = context.meta.setdefault(__name__, []) if context else []
    for earlier in said:
        if earlier.project is project:
            return earlier
    try:
        with progress() as monitor:
            found = find_contradictions(project, monitor=monitor)
    except InputError:
        return Contradictions(project=project)
    said.append(found)
    is_the_result = _running("conflicts")
    if (
        found
        and not is_the_result
        and all(each.sentences() != found.sentences() for each in said[:-1])
    ):
        headline, *each, effect = found.sentences()
        say("\n  ".join([f"Warning: {headline}", *each]))
        say(f"{effect} `qcoe conflicts` shows how to ask again, or set an answer aside.")
    return found


def _running(command: str) -> bool:
    context = click.get_current_context(silent=True)
    return context is not None and context.command.name == command


def say_unheard(project: Project) -> None:
    # A report gives the group's answer, or else says for itself whose answers it leaves out.
    if (sentence := unheard(project)) and not _running("report"):
        say(f"Warning: {sentence} `qcoe group` uses them all, and `qcoe advise --by` one person's.")


def contradiction_records(found: Iterable[Contradiction]) -> list[dict[str, Any]]:
    """For JSON."""
    return [
        {
            "kind": each.kind,
            "answers": list(map(answer_record, each.answers)),
            "likeliest_slip": answer_record(each.suspect),
            "message": each.message,
        }
        for each in found
    ]


def answer_record(answer: Said) -> dict[str, Any]:
    keys = ("better", "worse", "relation")
    return {key: getattr(answer, key) for key in keys} | {"times": len(answer.places)}


def envelope_aloud(project: Project, monitor: Monitor) -> Envelope:
    """The envelope of a project that may have no bound. Notes on its backends are said."""
    say_contradictions(project)
    return envelope_of(project, monitor, tell=say)


def say_flat_slopes(envelope: Envelope) -> None:
    for flat in envelope.flat_slopes:
        say(flat.message if flat.meant else f"Warning: {flat.message}")


def solve_aloud(project: Project, backend: str, time_limit: float | None = None) -> Envelope:
    """Solve with a progress bar, and say what was assumed and what clashes."""
    say_contradictions(project)
    say_unheard(project)
    with progress(time_limit) as monitor:
        envelope = solve(project, backend, monitor=monitor, tell=say)
    say_flat_slopes(envelope)
    if envelope.problem.slopes.automatic:
        say(
            f"Assumed: a steepest change of {number(envelope.problem.slopes.steepness)}, "
            "the smallest that fits. It is a default, not something that was stated."
        )
    if not envelope.consistent:
        say("Warning: no function fits all that is stated, so these values guarantee nothing.")
        # One sure amount that is pushed up takes all the lesser ones with it.
        first, *rest = envelope.violated_rows.tolist()
        rows = [
            first,
            *(r for r in rest if envelope.project.names[r] not in envelope.project.yardsticks),
        ]
        for row in rows[:_MOST_VIOLATIONS]:
            say(f"  {envelope.violation(row).message}")
        if len(rows) > _MOST_VIOLATIONS:
            say(f"  … and {len(rows) - _MOST_VIOLATIONS:,} more.")
        say("`qcoe conflicts` finds the fewest statements that clash, and the remedies.")
    return envelope
