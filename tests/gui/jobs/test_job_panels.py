from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt

from qcoe_desktop.gui.results.page import ResultsPage
from tests.jobs.test_benchmarks import units
from tests.jobs.test_mixes import table
from tests.support.window import click


@pytest.fixture
def page_of(qtbot, make_workspace):
    def make(project):
        page = ResultsPage(workspace := make_workspace(project))
        qtbot.addWidget(page)
        page.resize(1366, 700)
        page.show()
        return page, workspace

    return make


def texts(panel):
    return [panel.table.rows.texts(row) for row in range(len(panel.table.rows.names))]


def test_a_benchmark_leads_with_shortfalls_and_a_click_tells_of_a_unit(qtbot, page_of):
    page, workspace = page_of(units([[1, 3], [3, 1], [4, 4]], [10, 12, 6]))
    assert (page.plots.current, page.panels.current) == ("shortfalls", "units")
    chart, panel = page.show_panel("shortfalls").plot, page.show_panel("units")
    qtbot.waitUntil(lambda: texts(panel)[:1] == [["U2", "50%", "50%"]] and bool(chart.chart.rows))
    assert "from 6 to at least 12" in panel.story.text()
    chart.clicked.emit(chart.pixels(np.array([20.0, 0.0])))
    assert workspace.selected == "U2"
    qtbot.waitUntil(lambda: workspace.highlight is not None)
    assert sorted(workspace.highlight.rows) == [0, 1]
    budget = page.show_panel("budget").plot
    panel.table.selectRow(1)
    qtbot.waitUntil(lambda: "U0" in budget.chart.across)
    assert not budget.grab().isNull()


def test_limits_are_typed_saved_and_mended_in_the_mix_panel(qtbot, page_of):
    page, workspace = page_of(replace(table([[4, -2], [-1, 2], [0, 0]]), job="allocate"))
    panel = page.show_panel("mix")
    qtbot.waitUntil(panel.scenarios.isVisible)
    click(panel.scenarios)
    qtbot.waitUntil(lambda: texts(panel)[0] == ["R1", "66.7%", "", ""])
    assert not panel.scenarios.isVisible()

    def limit(text):
        panel.at_most.selectAll()
        qtbot.keyClicks(panel.at_most, text)
        qtbot.keyClick(panel.at_most, Qt.Key.Key_Return)

    limit("30")
    qtbot.waitUntil(lambda: "only 90%" in panel.notice.text())
    assert panel.at_most.isVisible()
    assert texts(panel)[0][1] == ""
    limit("half")
    assert "not a share" in panel.notice.text()
    limit("50%")
    qtbot.waitUntil(lambda: texts(panel)[0][:2] == ["R1", "50%"])
    rows = panel.table.rows
    rows.setData(rows.index(rows.names.index("R2"), 2), "40")
    qtbot.waitUntil(lambda: ["R2", "40%", "40%", ""] in texts(panel))
    assert (workspace.project.mix.at_most, workspace.project.mix.lowest) == (0.5, {"R2": 0.4})
    chart = page.show_panel("outcomes").plot
    qtbot.waitUntil(lambda: not chart.veiled and bool(chart.chart.marks))
    assert chart.chart.marks[0].y.min() == pytest.approx(0.4)
