"""The envelope of the open project, kept in step with every edit."""

import re
from contextlib import suppress
from dataclasses import replace
from enum import Enum, auto

from PySide6.QtCore import QObject, Signal

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import AUTO, Registry
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.gui.state.document import Document
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.model.errors import InputError, QcoeError, quoted
from qcoe_desktop.model.project import Project

#: The parts of a project that no value depends on.
_REMARKS = ("title", "description", "value_name", "plan", "notes", "places", "skipped", "what_if")
_IN_CONSTRAINT = re.compile(r"constraints\[\d+\](?: \((.*?)\))?(.*)", re.DOTALL)


class State(Enum):
    SOLVING = auto()
    READY = auto()
    FAILED = auto()
    CANCELLED = auto()


class Results(QObject):
    """Solves in the background. `envelope` is never outdated: it is None unless `READY`."""

    #: `state`, `envelope` or `error` changed.
    changed = Signal()
    #: An envelope has a new note on its backends. It comes from a working thread.
    noted = Signal()

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.backend = AUTO
        self.state = State.SOLVING
        self.envelope: Envelope | None = None
        self.error: QcoeError | None = None
        self._latest: Envelope | None = None
        self.worker = Worker(self)
        self.worker.finished.connect(self._finish)
        self.worker.failed.connect(self._fail)
        document.changed.connect(self._follow_edit)
        self.restart()

    def use_backend(self, name: str) -> None:
        self.backend = name
        self.restart()

    def restart(self) -> None:
        self._start(None)

    def _follow_edit(self) -> None:
        self._start(self._latest)

    def _start(self, earlier: Envelope | None) -> None:
        self._latest = earlier
        project, registry, backend = self._document.project, self._document.registry, self.backend

        def work(monitor: Monitor) -> Envelope:
            if earlier is not None and asks_the_same(earlier.project, project):
                envelope = replace(earlier, project=project)
            else:
                envelope = solve(
                    project, backend, monitor=monitor, registry=registry, tell=self._tell
                )
            # Cached on first use, which should not fall to the interface thread.
            _ = envelope.trace, envelope.ranks, envelope.order, envelope.violated_rows
            return envelope

        self.worker.start(work)
        self._enter(State.SOLVING)

    def _tell(self, _note: str) -> None:
        with suppress(RuntimeError):  # the window has closed
            self.noted.emit()

    def cancel(self) -> None:
        if self.state is State.SOLVING:
            self.worker.cancel()
            self._enter(State.CANCELLED)

    def _finish(self, envelope: Envelope) -> None:
        self._latest = envelope
        self._enter(State.READY, envelope)

    def _fail(self, error: QcoeError) -> None:
        self._enter(State.FAILED, error=by_card(error, self._document.registry))

    def _enter(
        self, state: State, envelope: Envelope | None = None, error: QcoeError | None = None
    ) -> None:
        self.state, self.envelope, self.error = state, envelope, error
        self.changed.emit()


def by_card(error: QcoeError, registry: Registry) -> QcoeError:
    """Name a constraint's fault by its card, and not by its place and keys in the file."""
    if not isinstance(error, InputError) or not (found := _IN_CONSTRAINT.match(error.place)):
        return error
    if not found[1]:  # its plugin is missing, and the problem names it
        return InputError(error.problem, cure=error.cure)
    title = quoted(registry.constraint_types[found[1]].title)
    if found[2]:
        return InputError(
            f"{title} is not complete or correct", cure="See its card under Assumptions."
        )
    return InputError(f"{title}: {error.problem}", cure=error.cure)


def asks_the_same(earlier: Project, project: Project) -> bool:
    """Whether the two differ only in what no value depends on."""
    remarks = {key: getattr(project, key) for key in _REMARKS}
    return earlier.viewer == project.viewer and replace(earlier, **remarks) == project
