"""One recommendation for each envelope, shared by the banner and the panel."""

from __future__ import annotations

import threading
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Signal

from qcoe_desktop.analysis.recommendation import Recommendation, recommend
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui.following import Work
from qcoe_desktop.gui.workspace import Workspace


class Adviser(QObject):
    #: The ranges of a large project were found on request, which may change the recommendation.
    improved = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._known: WeakKeyDictionary[Envelope, Recommendation] = WeakKeyDictionary()
        self._turn = threading.Lock()

    @classmethod
    def of(cls, workspace: Workspace) -> Adviser:
        return workspace.findChild(cls) or cls(workspace)

    def work(self, envelope: Envelope, thorough: bool = False) -> Work:
        """Background work that gives the recommendation, or waits for whoever is finding it."""
        known, turn = self._known, self._turn

        def work(monitor: Monitor) -> Recommendation:
            while not turn.acquire(timeout=0.05):
                monitor.check()
            try:
                if envelope not in known:
                    known[envelope] = recommend(envelope, monitor)
            finally:
                turn.release()
            if thorough and known[envelope].ranges is None:
                known[envelope] = recommend(envelope, monitor, thorough=True)
            return known[envelope]

        return work
