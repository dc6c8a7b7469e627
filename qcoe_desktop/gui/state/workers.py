"""Background work, with one life cycle for progress, cancellation, failure and shutdown."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from qcoe_desktop.engine.constraints import sharing
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.model.errors import Cancelled, QcoeError

_POLL_MS = 10
#: The longest that a worker holds back while the interface thread finishes its own turn.
_COURTESY_SECONDS = 0.2
#: A poll this late means that the interface thread is at work. Later still, it is only waiting.
_BUSY_SECONDS, _WAY_SECONDS = (0.025, 0.15), 0.003
_log = logging.getLogger(__name__)


class _Turnstile:
    """Lets runs start one at a time: each waits for the last to end, or to have had a head start.

    One edit starts several runs, and each begins by reading the project in plain Python. All at
    once they finish no sooner, and the interface thread loses the interpreter's lock to them.
    """

    def __init__(self, head_start: float) -> None:
        self._head_start = head_start
        self._lock = threading.Lock()
        self._last, self._until = threading.Event(), 0.0

    def enter(self, monitor: Monitor, done: threading.Event) -> None:
        with self._lock:
            monitor.check()
            self._last.wait(self._until - time.monotonic())
            monitor.check()
            self._last, self._until = done, time.monotonic() + self._head_start


_TURNSTILE = _Turnstile(head_start=0.15)
_READINGS = sharing.Readings()


@dataclass
class _Run:
    """All that a working thread touches. It holds no Qt object, so it may outlive the window."""

    work: Callable[[Monitor], Any]
    progress: tuple[float, str] = (0.0, "")
    result: Any = None
    error: QcoeError | None = None
    polled: float = 0.0
    go: threading.Event = field(default_factory=threading.Event)
    done: threading.Event = field(default_factory=threading.Event)

    def __post_init__(self) -> None:
        self.monitor = Monitor(self._note, give_way=self._give_way)

    def _give_way(self) -> None:
        """A loop of short numpy calls lets go of the interpreter's lock too briefly to lose it."""
        if _BUSY_SECONDS[0] < time.monotonic() - self.polled < _BUSY_SECONDS[1]:
            time.sleep(_WAY_SECONDS)

    def _note(self, fraction: float, activity: str) -> None:
        self.progress = (fraction, activity)

    def __call__(self, previous: threading.Event | None) -> None:
        try:
            # Starting at once would halve the speed of the edit and repaint that asked for this.
            self.go.wait(_COURTESY_SECONDS)
            if previous is not None:
                previous.wait()
            _TURNSTILE.enter(self.monitor, self.done)
            sharing.SHARED.set(_READINGS)
            self.result = self.work(self.monitor)
        except QcoeError as error:
            self.error = error
        except MemoryError:
            self.error = QcoeError("There is not enough memory. Your project is unchanged.")
        except Exception as error:
            _log.exception("Background work failed")
            reason = f"{type(error).__name__}: {error}"
            self.error = QcoeError(f"Something went wrong ({reason}). Your project is unchanged.")
        finally:
            self.done.set()


class Worker(QObject):
    """Runs one piece of work at a time off the interface thread. The latest request wins.

    An outdated run is cancelled and its answer is never delivered. Signals arrive on the
    interface thread. The work should close over frozen data only, never over a widget.
    """

    finished = Signal(object)
    #: Carries a `QcoeError`, whose text is fit to show.
    failed = Signal(object)
    progressed = Signal(float, str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._run: _Run | None = None
        self._last_done: threading.Event | None = None
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._poll)

    @property
    def running(self) -> bool:
        return self._run is not None

    def start(self, work: Callable[[Monitor], Any]) -> None:
        """Run `work`, in place of any that is running."""
        self.cancel()
        self._run = run = _Run(work)
        threading.Thread(target=run, args=(self._last_done,), daemon=True).start()
        self._last_done = run.done
        self._timer.start(_POLL_MS)

    def cancel(self) -> None:
        """Stop the work. Nothing more is heard from it."""
        if self._run is not None:
            self._run.monitor.cancel()
            self._run.go.set()
        self._run = None
        self._timer.stop()

    def wait(self, seconds: float) -> bool:
        """Block until no thread of this worker is working. For shutdown, after `cancel`."""
        return self._last_done is None or self._last_done.wait(seconds)

    def _poll(self) -> None:
        run = self._run
        if run is None:
            return
        run.polled = time.monotonic()
        run.go.set()
        if not run.done.is_set():
            self.progressed.emit(*run.progress)
            return
        self._run = None
        self._timer.stop()
        if run.error is None:
            self.finished.emit(run.result)
        elif not isinstance(run.error, Cancelled):
            self.failed.emit(run.error)


def stop_all(root: QObject, seconds: float = 5.0) -> None:
    """Cancel every worker beneath `root`, and wait for each to stop."""
    workers = root.findChildren(Worker)
    for worker in workers:
        worker.cancel()
    for worker in workers:
        worker.wait(seconds)
