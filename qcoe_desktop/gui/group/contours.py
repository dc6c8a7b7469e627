"""Contours of the value that is guaranteed for everyone."""

from qcoe_desktop.analysis.people.grouping import Group
from qcoe_desktop.analysis.people.wording import group_words
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui.group.finding import GroupFinder
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.views.contour import ContourView
from qcoe_desktop.gui.views.slicing import Slicing
from qcoe_desktop.gui.widgets.result_state import Work
from qcoe_desktop.model.errors import QcoeError


class GroupContours(ContourView):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, Slicing.shared(workspace))
        self.hint = "Guaranteed for everyone. Point to read a value, scroll to zoom."

    def plan(self, envelope: Envelope) -> Work:
        find, draw = GroupFinder.of(self.workspace).work(envelope), self.drawing(envelope)

        def work(monitor: Monitor) -> object:
            found: Group = find(monitor.part(0, 0.5))
            if found.conflicted or found.envelope is None:
                raise QcoeError(" ".join(group_words(found).cautions))
            return draw(found.envelope, monitor.part(0.5, 1))

        return work
