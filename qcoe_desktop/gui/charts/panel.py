"""A panel that holds one chart, worked out away from the interface thread."""

from collections.abc import Callable

from PySide6.QtWidgets import QVBoxLayout, QWidget

from qcoe_desktop.analysis.charts import NAMED_ROWS, Chart
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.panels import PanelContext
from qcoe_desktop.gui.charts.plot import ChartPlot
from qcoe_desktop.gui.widgets.controls import paragraph


class ChartPanel(QWidget):
    """`work` is given the envelope and the selected name. `by_selection` if the latter matters."""

    def __init__(
        self,
        context: PanelContext,
        name: str,
        work: Callable[[Envelope, str | None, Monitor], Chart],
        by_selection: bool = False,
    ) -> None:
        super().__init__()
        self._context, self._work = context, work
        self.plot, self.caption = ChartPlot(name), paragraph(muted=True)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.plot, 1)
        column.addWidget(self.caption)
        self.plot.chosen.connect(context.select)
        context.on_change(self._outdate)
        context.on_select(self._start if by_selection else self._mark)

    def _outdate(self) -> None:
        self.plot.set_veil(0.8, "" if self._context.envelope else self._context.trouble)
        self._start()

    def _start(self) -> None:
        envelope, selected, work = self._context.envelope, self._context.selected, self._work
        if envelope is not None:
            self._context.run(lambda monitor: work(envelope, selected, monitor), self._show)

    def _show(self, chart: Chart) -> None:
        self.plot.show_chart(chart)
        self.plot.set_veil(0.0)
        hint = " Scroll to zoom in on their names." if len(chart.rows) > NAMED_ROWS else ""
        self.caption.setText(chart.caption + hint)
        self._mark()

    def _mark(self) -> None:
        self.plot.mark(self._context.selected)
