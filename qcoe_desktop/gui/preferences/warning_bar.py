"""The warnings about preferences, one at a time, with their remedies."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from qcoe_desktop.analysis.phrases import unquoting
from qcoe_desktop.analysis.preferences.contradictions import Contradictions, contradicts
from qcoe_desktop.analysis.preferences.tie_warnings import preference_warnings
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.preferences.pairs import PairList
from qcoe_desktop.gui.state.workers import Worker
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
    #: The notice of contradictions speaks in its place.
    overshadowed: bool = False


def positions_of(project: Project, places: Iterable[tuple[int, int]]) -> tuple[int, ...]:
    """Where these (constraint, item) are in the one list. Other constraints' are left out."""
    counts = pair_counts(project)
    first = dict(zip(counts, accumulate(counts.values(), initial=0), strict=False))
    return tuple(first[constraint] + item for constraint, item in places if constraint in first)


def marks_of(found: Contradictions | None) -> list[Finding]:
    return (
        [
            Finding(
                each.message,
                tuple(name for said in each.answers for name in said.pair),
                positions_of(found.project, (at for said in each.answers for at in said.places)),
            )
            for each in found.found
        ]
        if found
        else []
    )


def findings(project: Project, registry: Registry, monitor: Monitor) -> list[Finding]:
    try:
        problem = build_problem(project, registry)
    except InputError:  # said by the question form, and on the page that can mend it
        return []
    links, warnings = problem.links, preference_warnings(project, problem, monitor)
    overshadowed = bool(warnings) and contradicts(problem)
    return [
        Finding(
            each.message,
            tuple(project.names[row] for row in each.rows),
            positions_of(
                project, ((int(links.constraints[at]), int(links.items[at])) for at in each.links)
            ),
            overshadowed,
        )
        for each in warnings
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
        self.worker = Worker(self)
        self.worker.finished.connect(self._found)
        self.worker.failed.connect(self._fail)

    def refresh(self) -> None:
        project = self._workspace.project
        self.worker.cancel()
        if not self._source.readable:
            self._found([])
            mend = partial(self._workspace.page_requested.emit, "assumptions")
            text = "The pairs in this file have a fault. They are kept, and can be mended."
            self.say(text, "error", [("Mend them under Assumptions", mend)])
        else:
            self.setEnabled(False)  # outdated, but left in place so that the page does not jump
            self.worker.start(partial(findings, project, self._workspace.document.registry))

    def _found(self, found: list[Finding]) -> None:
        self.findings = found
        self.setEnabled(True)
        constraints = self._workspace.project.constraints
        if found and not found[0].overshadowed:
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
        self.say(unquoting(self._workspace.project)(finding.message), "warning", buttons)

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
