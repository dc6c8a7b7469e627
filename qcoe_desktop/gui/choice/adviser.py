"""One recommendation for each envelope, shared by the banner and the panels."""

from __future__ import annotations

import threading

from PySide6.QtCore import QObject, Signal

from qcoe_desktop.analysis.choice.ranges import envelope_of
from qcoe_desktop.analysis.choice.recommendation import Recommendation, recommend
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.answer_panel import AnswerPanel
from qcoe_desktop.gui.widgets.result_state import Work
from qcoe_desktop.model.project import Project


class Adviser(QObject):
    #: The ranges of a large project were found on request, which may change the recommendation.
    improved = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._registry = workspace.document.registry
        self._subject: Envelope | Project | None = None
        #: The subject's recommendations so far, the fullest last.
        self._known: list[Recommendation] = []
        self._turn = threading.Lock()

    @classmethod
    def of(cls, workspace: Workspace) -> Adviser:
        return workspace.findChild(cls) or cls(workspace)

    def work(self, subject: Envelope | Project, thorough: bool = False) -> Work:
        """Background work that gives the recommendation, or waits for whoever is finding it.

        A project stands in for the envelope that it lacks because it states no bound.
        """
        if subject is not self._subject:
            self._subject, self._known = subject, []
        known, turn, registry = self._known, self._turn, self._registry

        def find(monitor: Monitor, thorough: bool) -> None:
            envelope = (
                subject
                if isinstance(subject, Envelope)
                else envelope_of(subject, monitor, registry)
            )
            known.append(recommend(envelope, monitor, thorough=thorough))

        def work(monitor: Monitor) -> Recommendation:
            while not turn.acquire(timeout=0.05):
                monitor.check()
            try:
                if not known:
                    find(monitor, False)
            finally:
                turn.release()
            if thorough and known[-1].ranges is None:
                find(monitor, True)
            return known[-1]

        return work


class ChoicePanel(AnswerPanel):
    """A view of the recommendation, which is `found`."""

    def __init__(self, workspace: Workspace, name: str) -> None:
        super().__init__(workspace, name)
        self.adviser = Adviser.of(workspace)
        self.follower.without_bounds = self.plan
        self.adviser.improved.connect(self._improve)

    @property
    def found(self) -> Recommendation:
        found: Recommendation = self.follower.shown
        return found

    def plan(self, subject: Envelope | Project) -> Work:
        return self.adviser.work(subject)

    def _improve(self) -> None:
        if not self.follower.persists:  # or it is the one that asked
            self.follower.refresh()
