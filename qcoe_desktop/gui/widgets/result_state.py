"""Keeping a view in step with the results, and honest about it while it is not."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from PySide6.QtCore import QEvent, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.results import State
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.theme.notice import Remedy
from qcoe_desktop.model.errors import InputError, QcoeError
from qcoe_desktop.model.project import Project

Work: TypeAlias = Callable[[Monitor], Any]

#: An answer that comes sooner than this replaces the last one with no sign of waiting.
GRACE_MS = 200


@dataclass(frozen=True)
class Trouble:
    """Why there is nothing to show: in a few words, and in full with the cure."""

    brief: str
    text: str
    level: theme.Level
    remedies: tuple[Remedy, ...] = ()


def trouble_with(workspace: Workspace, takes_conflicts: bool = False) -> Trouble | None:
    """What keeps the results from being shown, other than a solve under way."""
    results, envelope = workspace.results, workspace.results.envelope
    again = ("Solve again", results.restart)
    if results.state is State.CANCELLED:
        text = "Solving was cancelled, so there are no results for the project as it stands."
        return Trouble("Solving was cancelled.", text, "info", (again,))
    if isinstance(results.error, InputError):
        page = page_of(results.error)
        go = (f"Go to {page.title()}", lambda: workspace.page_requested.emit(page))
        text = str(results.error)
        return Trouble("No results yet.", text[:1].upper() + text[1:], "info", (go,))
    if results.error is not None:
        return Trouble("Solving failed.", str(results.error), "error", (again,))
    if envelope is not None and not envelope.consistent and not takes_conflicts:
        text = (
            "The stated bounds, preferences and assumptions cannot all be true, so nothing is "
            "guaranteed until the conflict is resolved."
        )
        return Trouble("Nothing is guaranteed until the conflict is resolved.", text, "warning")
    return None


def page_of(error: InputError) -> str:
    """The page on which a fault is mended. One with no place is the chosen backend's."""
    in_table = error.place and not error.place.startswith("constraints")
    return "data" if in_table else "assumptions"


class Follower(QObject):
    """Works out what a view shows, in the background and only while the view is visible.

    `plan` is called on the interface thread with a consistent envelope, and returns the work.
    It returns None to wait for another `refresh`, and raises `InputError` if the view does not
    apply.

    Attributes
    ----------
    shown
        The last answer, which may be outdated; None before the first for this project.
    current
        Whether `shown` answers for the project and the view's controls as they are now.
    waiting
        Whether it has been outdated for long enough to be marked so.
    takes_conflicts
        Set it to have `plan` called with an inconsistent envelope too.
    without_bounds
        Set it to a `plan` for a project that has no envelope only because it states no bound.
    persists
        Set it to let work go on while the view is hidden: the user asked for it, and it is long.
    """

    answered = Signal()
    #: `current`, `waiting` or `trouble` changed.
    status_changed = Signal()

    def __init__(
        self, view: QWidget, workspace: Workspace, plan: Callable[[Envelope], Work | None]
    ) -> None:
        super().__init__(view)
        self._view, self._workspace, self._plan = view, workspace, plan
        self.shown: Any = None
        self.current = self.waiting = self.takes_conflicts = self.persists = False
        self.without_bounds: Callable[[Project], Work] | None = None
        self.trouble: Trouble | None = None
        self._due, self._started = True, 0.0
        self.worker = Worker(self)
        self.worker.finished.connect(self._finish)
        self.worker.failed.connect(self._fail)
        self._grace = QTimer(self, singleShot=True, interval=GRACE_MS)
        self._grace.timeout.connect(self._mark)
        self._patience = QTimer(self, singleShot=True, interval=GRACE_MS)
        self._patience.timeout.connect(self._start)
        workspace.results.changed.connect(self._restart)
        workspace.document.replaced.connect(self._forget)
        view.installEventFilter(self)

    def refresh(self) -> None:
        """Answer again, since a control of the view has changed."""
        self._due, self.current = True, False
        self.trouble = None
        if not (self.without_bounds and self._lacks_only_bounds()):
            self.trouble = trouble_with(self._workspace, self.takes_conflicts)
        if not self._grace.isActive() and not self.waiting:
            self._grace.start()
        # Work just begun may finish first, or a picture would stand still throughout a drag.
        if self.worker.running and time.monotonic() - self._started < GRACE_MS / 1000:
            self._patience.start()
        else:
            self._start()
        self.status_changed.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() is QEvent.Type.Show and self._due:
            self._restart()
        elif event.type() is QEvent.Type.Hide and self.worker.running and not self.persists:
            self._due = True
            self.worker.cancel()
        return False

    def _lacks_only_bounds(self) -> bool:
        error, project = self._workspace.results.error, self._workspace.project
        about_rows = isinstance(error, InputError) and error.place == "alternatives"
        return about_rows and bool(project.names)

    def _restart(self) -> None:
        self.worker.cancel()
        self.refresh()

    def _forget(self) -> None:
        self.shown = None
        self.answered.emit()

    def _start(self) -> None:
        self._patience.stop()
        self.worker.cancel()
        envelope = self._workspace.results.envelope
        solving = self._workspace.results.state is State.SOLVING
        if not solving and self.trouble is None and self._view.isVisible():
            self._due, self._started = False, time.monotonic()
            try:
                if envelope is None and self.without_bounds:
                    self.worker.start(self.without_bounds(self._workspace.project))
                elif envelope is not None and (work := self._plan(envelope)) is not None:
                    self.worker.start(work)
            except InputError as error:
                self.trouble = Trouble(str(error), str(error), "info")

    def _finish(self, answer: object) -> None:
        self.shown, self.current, self.waiting = answer, not self._due, False
        self._grace.stop()
        self.answered.emit()
        if self._due:
            self.refresh()
        else:
            self.status_changed.emit()

    def _fail(self, error: QcoeError) -> None:
        self.trouble = Trouble(str(error), str(error), "error", (("Try again", self.refresh),))
        if isinstance(error, InputError):  # trying again would not help
            self.trouble = Trouble(str(error), str(error), "info")
        self.status_changed.emit()

    def _mark(self) -> None:
        self.waiting = True
        self.status_changed.emit()
