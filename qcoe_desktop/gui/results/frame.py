"""What holds one panel: the context that it is given, and the place where its faults are told."""

import logging
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QProgressBar, QVBoxLayout, QWidget

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.panels import Highlight, Panel
from qcoe_desktop.engine.plugins.registry import Registry, blaming
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.deferred_refresh import WhileShown
from qcoe_desktop.gui.widgets.result_state import trouble_with
from qcoe_desktop.model.errors import InputError, QcoeError, quoted
from qcoe_desktop.model.project import Project

_log = logging.getLogger(__name__)


class PanelFrame(QWidget):
    """The `PanelContext` of its panel, which documents the methods.

    A panel that fails gives way to a notice, as it may show outdated figures. It is tried again
    after the next change.
    """

    def __init__(
        self, panel: Panel, workspace: Workspace, show_panel: Callable[[str], object]
    ) -> None:
        super().__init__()
        self.panel, self.workspace, self._show_panel = panel, workspace, show_panel
        self.content: QWidget | None = None
        self._highlight: Highlight | None = None
        self._done: Callable[[Any], object] = lambda _: None
        self.notice = theme.Notice(self, stacked=True)
        self._bar = QProgressBar(self, textVisible=False)
        self._bar.setAccessibleName("Progress")
        self._bar.hide()
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0 if panel.side == "headline" else 8, 0, 0)
        self._column.addWidget(self.notice)
        self._column.addStretch()
        self._column.addWidget(self._bar)
        self._worker = Worker(self)
        self._worker.finished.connect(self._finish)
        self._worker.failed.connect(self._fail)
        self._worker.progressed.connect(self._show_progress)
        workspace.results.changed.connect(self._outdate)

    def fill(self) -> QWidget:
        """Make the panel's widget, and return it; or this frame, if that fails."""
        self._guarded(self._make)
        return self.content or self

    def applies(self, envelope: Envelope | None) -> bool:
        """A panel that cannot tell is offered, so that its fault can be seen."""
        return self._guarded(lambda: bool(self.panel.applies(self.project, envelope))) is not False

    @property
    def project(self) -> Project:
        return self.workspace.project

    @property
    def envelope(self) -> Envelope | None:
        envelope = self.workspace.results.envelope
        return envelope if envelope is not None and envelope.consistent else None

    @property
    def trouble(self) -> str:
        if found := trouble_with(self.workspace):
            return found.text
        return "Solving…" if self.envelope is None else ""

    @property
    def registry(self) -> Registry:
        return self.workspace.document.registry

    @property
    def selected(self) -> str | None:
        return self.workspace.selected

    def on_change(self, callback: Callable[[], object]) -> None:
        self._follow(callback, self.workspace.results.changed)

    def on_select(self, callback: Callable[[], object]) -> None:
        self._follow(callback, self.workspace.selection_changed)

    def select(self, name: str | None) -> None:
        if name is not None and name not in self.project.row_of:
            raise ValueError(f"select takes the name of an alternative, not {quoted(name)}")
        self.workspace.select(name)

    def edit(self, label: str, project: Project) -> None:
        if not isinstance(project, Project):
            raise TypeError(f"edit takes a label and a Project, not {quoted(project)}")
        self.workspace.document.edit(label, project)

    def run(self, work: Callable[[Monitor], Any], done: Callable[[Any], object]) -> None:
        name, self._done = self.panel.name, done

        def blamed(monitor: Monitor) -> Any:
            with blaming(name):
                return work(monitor)

        self._worker.start(blamed)

    def highlight(self, highlight: Highlight | None) -> None:
        ours = self._highlight is not None and self.workspace.highlight is self._highlight
        self._highlight = highlight and _checked(highlight, self.project)
        if ours or (highlight is not None and self.isVisible()):
            self.workspace.show(self._highlight)

    def show_panel(self, name: str) -> object:
        return self._show_panel(name)

    def showEvent(self, event: QShowEvent) -> None:
        if self._highlight is not None:
            self.workspace.show(self._highlight)

    def hideEvent(self, event: QHideEvent) -> None:
        if self.workspace.highlight is self._highlight:
            self.workspace.show(None)

    def _make(self) -> None:
        made = self.panel.make(self)
        if not isinstance(made, QWidget):
            raise TypeError(f"make must return a QWidget, not {quoted(made)}")
        self.content = made
        self._column.insertWidget(1, made, 1)
        made.setVisible(not self.notice.text())  # a layout would show it only a frame later

    def _follow(self, callback: Callable[[], object], signal: Any) -> None:
        def refresh() -> None:
            if self.content is not None:
                self._guarded(callback)

        follower = WhileShown(self, refresh, signal)
        # A frame that is already seen gets no other event to start it.
        QTimer.singleShot(0, follower, follower.catch_up)

    def _guarded(self, call: Callable[[], object]) -> object:
        try:
            with blaming(self.panel.name):
                return call()
        except QcoeError as error:
            self._fail(error)
            return None

    def _outdate(self) -> None:
        self._worker.cancel()
        self._bar.hide()
        self.highlight(None)
        if self.content is not None and self.notice.text():
            self.notice.clear()
            self.content.show()
        elif self.notice.text() and not self.isVisible():  # it is made again when next opened
            self.notice.clear()

    def _show_progress(self, fraction: float, activity: str) -> None:
        self._bar.setValue(round(100 * fraction))
        self._bar.setToolTip(activity)
        self._bar.setVisible(bool(activity))

    def _finish(self, result: object) -> None:
        self._bar.hide()
        self._guarded(partial(self._done, result))

    def _fail(self, error: QcoeError) -> None:
        if error.__cause__ is not None:
            _log.error("The panel %s failed", self.panel.name, exc_info=error.__cause__)
        text = str(error)
        level: theme.Level = "info" if isinstance(error, InputError) else "error"
        self.notice.say(text[:1].upper() + text[1:], level)
        self._bar.hide()
        self.highlight(None)
        if self.content is not None:
            self.content.hide()


def outside_panel_in(window: QWidget, modules: set[str]) -> str:
    """The name of a panel, not ours, whose code is in one of these packages or modules."""
    packages = {module.partition(".")[0] for module in modules} - {"qcoe_desktop"}
    for frame in window.findChildren(PanelFrame):
        homes = (getattr(frame.panel.make, "__module__", ""), type(frame.content).__module__)
        if any(home.partition(".")[0] in packages for home in homes):
            return frame.panel.name
    return ""


def _checked(highlight: Highlight, project: Project) -> Highlight:
    """With arrays for its points. A fault found only in painting would be put down to the plot."""

    def levels(given: object) -> Any:
        found = np.array(given, dtype=float)
        if found.shape != (len(project.attributes),) or not np.isfinite(found).all():
            raise ValueError("each point of a highlight needs one number for each attribute")
        return found

    if not all(row in range(len(project.names)) for row in highlight.rows):
        raise ValueError("the rows of a highlight are positions in project.names")
    start, budget = highlight.start, highlight.budget
    return replace(
        highlight,
        point=levels(highlight.point),
        rows=tuple(map(int, highlight.rows)),
        start=None if start is None else levels(start),
        budget=budget and (levels(budget[0]), float(budget[1])),
    )
