"""The picture of a mix."""

from qcoe_desktop.analysis.allocation.comparison import outcomes_chart
from qcoe_desktop.analysis.allocation.mixing import best_mix
from qcoe_desktop.analysis.charts import Chart
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.panels import PanelContext
from qcoe_desktop.gui.charts.panel import ChartPanel


def outcomes(context: PanelContext) -> ChartPanel:
    return ChartPanel(context, "Outcomes", _chart, by_selection=True)


def _chart(envelope: Envelope, selected: str | None, monitor: Monitor) -> Chart:
    return outcomes_chart(envelope, best_mix(envelope, None, monitor), selected)
