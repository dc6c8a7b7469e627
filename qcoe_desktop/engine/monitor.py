"""Progress and cancellation, passed through every long piece of work."""

from __future__ import annotations

import threading
from collections.abc import Callable

from qcoe_desktop.model.errors import Cancelled


class Monitor:
    """The link between long work and whoever waits for it.

    Parameters
    ----------
    progress
        Called on the working thread with the fraction done (0 to 1) and what is being done.
        It may be called thousands of times a second, so it should be cheap.
    time_limit
        Seconds allowed to each call of a solver whose work can grow exponentially (a
        mixed-integer one). None leaves that solver's own default.
    give_way
        Called at each `check`, so that the work can be held back for something more urgent.
    """

    def __init__(
        self,
        progress: Callable[[float, str], None] | None = None,
        time_limit: float | None = None,
        *,
        give_way: Callable[[], None] | None = None,
    ) -> None:
        self._progress, self._give_way = progress, give_way
        self._stop = threading.Event()
        self.time_limit = time_limit

    def cancel(self) -> None:
        """Ask the work to stop. Safe from any thread."""
        self._stop.set()

    @property
    def cancelled(self) -> bool:
        return self._stop.is_set()

    def check(self) -> None:
        """Raise `Cancelled` if a stop was asked for."""
        if self._give_way is not None:
            self._give_way()
        if self._stop.is_set():
            raise Cancelled

    def report(self, fraction: float, activity: str) -> None:
        """Say how far the work is, then `check`."""
        if self._progress is not None:
            self._progress(fraction, activity)
        self.check()

    def part(self, start: float, end: float, activity: str = "") -> Monitor:
        """A monitor for the step that fills `start` to `end` of this one, cancelled with it."""
        part = Monitor(
            lambda done, doing: self.report(start + done * (end - start), activity or doing),
            self.time_limit,
            give_way=self._give_way,
        )
        part._stop = self._stop
        return part
