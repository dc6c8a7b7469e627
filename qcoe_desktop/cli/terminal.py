"""Messages and the progress bar, on standard error."""

import re
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from qcoe_desktop.engine.monitor import Monitor

if TYPE_CHECKING:
    from rich.progress import Progress

#: Seconds before a bar appears, and before each line in a log, where it would stay.
PATIENCE, LOG_PATIENCE = 0.5, 5.0
_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Text without the control characters by which a name could steer the terminal."""
    return _CONTROLS.sub(" ", text)


def say(message: str) -> None:
    print(printable(message), file=sys.stderr)


@contextmanager
def progress(time_limit: float | None = None) -> Iterator[Monitor]:
    """A monitor that shows a bar once work turns out long; in a log, a line now and then."""
    on_screen = sys.stderr.isatty()
    due = time.monotonic() + (PATIENCE if on_screen else LOG_PATIENCE)
    bar: Progress | None = None

    def show(fraction: float, activity: str) -> None:
        nonlocal due, bar
        if time.monotonic() < due:
            return
        if not on_screen:
            say(f"{activity}: {fraction:.0%}")
            due = time.monotonic() + LOG_PATIENCE
            return
        if bar is None:
            from rich.console import Console
            from rich.progress import Progress

            console = Console(stderr=True)
            bar = stack.enter_context(Progress(console=console, transient=True))
            bar.add_task(activity, total=1.0)
        bar.update(bar.task_ids[0], completed=fraction, description=activity)
        due = time.monotonic() + 0.05

    with ExitStack() as stack:
        yield Monitor(show, time_limit)
