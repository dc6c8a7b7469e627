"""The group's answer, found once for each version of the project and shared by its panels."""

from __future__ import annotations

import threading

from PySide6.QtCore import QObject

from qcoe_desktop.analysis.people.grouping import Group, group
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.answer_panel import AnswerPanel
from qcoe_desktop.gui.widgets.result_state import Work
from qcoe_desktop.model.project import Project


class GroupFinder(QObject):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._document = workspace.document
        self._version: Project | None = None
        self._known: list[Group] = []
        self._turn = threading.Lock()

    @classmethod
    def of(cls, workspace: Workspace) -> GroupFinder:
        return workspace.findChild(cls) or cls(workspace)

    def work(self, subject: Envelope | Project) -> Work:
        """Background work that gives the group, or waits for whoever is finding it.

        It is kept while people are looked at one by one, since a large survey takes a while.
        """
        if self._document.version is not self._version:
            self._version, self._known = self._document.version, []
        project, known, turn = self._version, self._known, self._turn
        registry = self._document.registry
        solver = subject.solver() if isinstance(subject, Envelope) else None

        def work(monitor: Monitor) -> Group:
            while not turn.acquire(timeout=0.05):
                monitor.report(0.0, "Weighing each person's answers")
            try:
                if not known:
                    known.append(group(project, monitor=monitor, registry=registry, solver=solver))
            finally:
                turn.release()
            return known[0]

        return work


class GroupView(AnswerPanel):
    """A view of the group's answer, which is `found`."""

    def __init__(self, workspace: Workspace, name: str) -> None:
        super().__init__(workspace, name)
        self.follower.without_bounds = self.plan

    @property
    def found(self) -> Group:
        found: Group = self.follower.shown
        return found

    def plan(self, subject: Envelope | Project) -> Work:
        return GroupFinder.of(self.workspace).work(subject)
