"""The group's answer, found once and shared by its panels."""

from __future__ import annotations

import threading
from dataclasses import replace

from PySide6.QtCore import QObject

from qcoe_desktop.analysis.people.grouping import Group, group
from qcoe_desktop.analysis.people.wording import group_words
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui.state.results import asks_the_same
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.answer_panel import AnswerPanel
from qcoe_desktop.gui.widgets.result_state import Work
from qcoe_desktop.model.project import Project


class GroupFinder(QObject):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._document = workspace.document
        self._known: list[Group] = []
        self._turn = threading.Lock()

    @classmethod
    def of(cls, workspace: Workspace) -> GroupFinder:
        return workspace.findChild(cls) or cls(workspace)

    def work(self, subject: Envelope | Project) -> Work:
        """Background work that gives the group, or waits for whoever is finding it.

        A large survey takes a while, so it is kept while people are looked at one by one, and
        through edits that it does not depend on.
        """
        project, known, turn = self._document.version, self._known, self._turn
        registry = self._document.registry
        solver = subject.solver() if isinstance(subject, Envelope) else None

        def work(monitor: Monitor) -> Group:
            while not turn.acquire(timeout=0.05):
                monitor.report(0.0, "Weighing each person's answers")
            try:
                if not known or not _serves(known[0], project):
                    known[:] = [group(project, monitor=monitor, registry=registry, solver=solver)]
                elif known[0].project is not project:
                    known[:] = [replace(known[0], project=project)]
                group_words(known[0])  # which fills its caches, and spares the interface thread
                return known[0]
            finally:
                turn.release()

        return work


def _serves(found: Group, project: Project) -> bool:
    return found.project.skipped == project.skipped and asks_the_same(found.project, project)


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
