"""The two pictures of a benchmark."""

from qcoe_desktop.analysis.efficiency.pictures import budget_chart, shortfalls_chart
from qcoe_desktop.engine.plugins.panels import PanelContext
from qcoe_desktop.gui.charts.panel import ChartPanel


def shortfalls(context: PanelContext) -> ChartPanel:
    return ChartPanel(context, "Shortfalls", lambda envelope, *_: shortfalls_chart(envelope))


def budget(context: PanelContext) -> ChartPanel:
    return ChartPanel(context, "Guarantee against budget", budget_chart, by_selection=True)
