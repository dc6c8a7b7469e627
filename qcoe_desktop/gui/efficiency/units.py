"""Each unit's efficiencies, and for the selected one its peers and targets."""

import numpy as np
from PySide6.QtWidgets import QVBoxLayout, QWidget

from qcoe_desktop.analysis.efficiency import wording
from qcoe_desktop.analysis.efficiency.benchmarking import Benchmark, benchmark, overview
from qcoe_desktop.analysis.efficiency.shortfalls import shortfalls
from qcoe_desktop.analysis.efficiency.units import Unit
from qcoe_desktop.analysis.phrases import unquoting
from qcoe_desktop.engine.plugins.panels import Highlight, PanelContext
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.charts.rows import RowsTable
from qcoe_desktop.gui.widgets.controls import paragraph


class UnitsPanel(QWidget):
    """Output efficiencies come at once. The rest, which takes seconds for thousands, follows."""

    def __init__(self, context: PanelContext) -> None:
        super().__init__()
        self._context = context
        self._units: dict[str, Unit] = {}
        self.notice, self.table = theme.Notice(), RowsTable(context, "Units", 132)
        self.story, self.targets = paragraph(), paragraph(muted=True)
        self.table.setToolTip(wording.MEANING)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.notice)
        column.addWidget(self.table, 1)
        column.addWidget(self.story)
        column.addWidget(self.targets)
        context.on_change(self._start)
        context.on_select(self._tell)

    def _start(self) -> None:
        envelope, self._units = self._context.envelope, {}
        self.notice.say(self._context.trouble)
        self.table.setEnabled(False)
        self._tell()
        if envelope is not None:
            self._context.run(lambda monitor: overview(envelope, monitor), self._go_on)

    def _go_on(self, found: Benchmark) -> None:
        self._show(found)
        if (envelope := self._context.envelope) is not None:
            self._context.run(lambda monitor: benchmark(envelope, monitor), self._show)

    def _show(self, found: Benchmark) -> None:
        if (envelope := self._context.envelope) is None:
            return
        ordered = (found.units[at] for at in shortfalls(envelope).order.tolist())
        self._units = units = {unit.name: unit for unit in ordered}
        headings = [f"{each}\nat most" for each in wording.headings(envelope)]
        self.table.show_rows(
            ["Unit", *headings],
            list(units),
            lambda name: [
                text or "…" for text in wording.cells(envelope.project, units[name])[3:5]
            ],
        )
        self.table.setEnabled(True)
        self._tell()

    def _tell(self) -> None:
        """With nothing selected, it tells of the unit that is furthest behind."""
        envelope, first = self._context.envelope, next(iter(self._units.values()), None)
        unit = self._units.get(self._context.selected or "", first)
        if envelope is None or unit is None:
            self.story.clear()
            self.targets.clear()
            return
        self.story.setText(unquoting(envelope.project)(wording.story(envelope, unit)))
        self.targets.setText(wording.targets_text(envelope, unit))
        self.targets.setVisible(bool(self.targets.text()))
        project, highlight = envelope.project, None
        if unit.targets and unit.name not in unit.peers and unit.name == self._context.selected:
            highlight = Highlight(
                point=np.array(list(unit.targets.values())),
                caption=f"Target for {unit.name}",
                rows=tuple(project.row_of[name] for name in unit.peers),
                labels=tuple(f"{n}: {wording.weight_text(w)}" for n, w in unit.peers.items()),
                start=project.points[unit.row],
                level=unit.observed,
            )
        self._context.highlight(highlight)
