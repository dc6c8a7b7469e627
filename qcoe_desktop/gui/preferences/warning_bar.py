"""The warnings about preferences, one at a time, with their remedies."""

from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from qcoe_desktop.analysis.preferences.tie_warnings import preference_warnings
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.preferences.pairs import PairList
from qcoe_desktop.gui.state.jobs import Job
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.theme.notice import Remedy
from qcoe_desktop.model.errors import InputError, QcoeError
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.standard import RANKING, pair_counts


@dataclass(frozen=True)
class Finding:
    """A warning with its names, and its pairs as positions in the one list."""

    message: str
    names: tuple[str, ...]
    positions: tuple[int, ...]


def findings(project: Project, registry: Registry, monitor: Monitor) -> list[Finding]:
    try:
        problem = build_problem(project, registry)
    except InputError:  # said by the question form, and on the page that can mend it
        return []
    links, counts = problem.links, pair_counts(project)
    first = dict(zip(counts, accumulate(counts.values(), initial=0), strict=False))
    offsets = np.array([first.get(index, -1) for index in range(len(project.constraints))], int)
    positions = np.where(
        offsets[links.constraints] < 0, -1, offsets[links.constraints] + links.items
    )
    return [
        Finding(
            each.message,
            tuple(project.names[row] for row in each.rows),
            tuple(at for at in positions[list(each.links)].tolist() if at >= 0),
        )
        for each in preference_warnings(project, problem, monitor)
    ]


class WarningBar(theme.Notice):
    """It never blocks. Its owner calls `refresh`, since the bar is hidden when all is well."""

    #: `findings` changed.
    changed = Signal()
    #: Asks to list the pairs at these positions.
    pairs_requested = Signal(object)

    def __init__(self, workspace: Workspace, source: PairList, parent: QWidget) -> None:
        super().__init__(parent)
        self._workspace, self._source = workspace, source
        self.findings: list[Finding] = []
        self.job = Job(self)
        self.job.finished.connect(self._found)
        self.job.failed.connect(self._fail)

    def refresh(self) -> None:
        project = self._workspace.project
        self.job.cancel()
        if not self._source.readable:
            self._found([])
            mend = partial(self._workspace.page_requested.emit, "assumptions")
            text = "The pairs in this file have a fault. They are kept, and can be mended."
            self.say(text, "error", [("Mend them under Assumptions", mend)])
        else:
            self.setEnabled(False)  # outdated, but left in place so that the page does not jump
            self.job.start(partial(findings, project, self._workspace.document.registry))

    def _found(self, found: list[Finding]) -> None:
        self.findings = found
        self.setEnabled(True)
        constraints = self._workspace.project.constraints
        if found:
            self._turn_to(0)
        elif any(each.type == RANKING and not each.enabled for each in constraints):
            text = "These preferences are switched off under Assumptions."
            self.say(text, "info", [("Switch them on", self._switch_on)])
        else:
            self.clear()
        self.changed.emit()

    def _turn_to(self, number: int) -> None:
        finding, count = self.findings[number], len(self.findings)
        buttons: list[Remedy] = []
        if count > 1:
            turn = partial(self._turn_to, (number + 1) % count)
            buttons.append((f"Next ({number + 1:,} of {count:,})", turn))
        if finding.positions:
            several = len(finding.positions) > 1
            show = partial(self.pairs_requested.emit, finding.positions)
            off = partial(self._source.switch, [max(finding.positions)], False)
            buttons.append(("Show the pairs" if several else "Show the pair", show))
            buttons.append(("Switch off the latest" if several else "Switch it off", off))
        self.say(finding.message, "warning", buttons)

    def _fail(self, error: QcoeError) -> None:
        self._found([])
        self.say(f"The preferences could not be checked. {error}", "error")

    def _switch_on(self) -> None:
        project = self._workspace.project
        on = (
            replace(each, enabled=True) if each.type == RANKING else each
            for each in project.constraints
        )
        self._workspace.document.edit(
            "switch on preferences", replace(project, constraints=tuple(on))
        )
