"""The recommendation and the panel on how sure it is, on the Results page."""

import threading
from dataclasses import replace
from itertools import permutations

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from qcoe_desktop import Constraint, load
from qcoe_desktop.analysis.choice import ranges
from qcoe_desktop.cli import main
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.gui.choice import adviser
from qcoe_desktop.gui.results.page import ResultsPage
from qcoe_desktop.gui.state.jobs import stop_all
from qcoe_resources import EXAMPLES
from tests.support.respondents import table, thierrys_cars
from tests.support.window import LEFT, button_in, click

ROWS = {"A": (4, 1), "B": (1, 4), "<b>": (1, 1), "D": (3, 3)}


@pytest.fixture
def results(qtbot, make_workspace):
    """Shows a project's Results page, and returns its workspace, the page and its banner."""
    pages = []

    def show(project):
        workspace = make_workspace(project)
        pages.append(page := ResultsPage(workspace))
        qtbot.addWidget(page)
        page.resize(1366, 620)
        page.show()
        wait_for(qtbot, page.banner)
        return workspace, page, page.banner

    yield show
    for page in pages:
        stop_all(page)


def wait_for(qtbot, widget):
    qtbot.waitUntil(
        lambda: widget.follower.current or bool(widget.follower.trouble), timeout=60_000
    )
    return widget


def how_sure(qtbot, page):
    click(button_in(page.banner, "How sure?"))
    assert page.panels.current == "certainty"
    return wait_for(qtbot, page.panels.content("certainty"))


def cells(panel, row):
    return [panel.model.index(row, column).data() for column in range(3)]


def test_real_cars_lead_a_newcomer_to_a_recommendation_and_its_reasons(qtbot, results, tmp_path):
    assert main(["import", *thierrys_cars(tmp_path), "-o", str(tmp_path / "cars.qcoe")]) == 0
    workspace, page, banner = results(load(tmp_path / "cars.qcoe"))
    assert banner.headline.text() == 'Recommended so far: "a11"'
    assert not banner.reasons.isVisible()
    click(button_in(banner, "Show reasons"))
    assert banner.reasons.isVisible()
    assert '"a11" was preferred to "a03"' in banner.reasons.text()
    assert "That is a default" in banner.caveats.text()
    assert workspace.selected == "a11"
    assert cells(how_sure(qtbot, page), 0) == ["a11", "58.2 to 98.6", "37.7"]
    with qtbot.waitSignal(workspace.page_requested) as asked:
        click(button_in(banner, "Answer a question"))
    assert asked.args == ["preferences"]


def test_the_table_and_the_graph_share_the_selection(qtbot, results):
    workspace, page, _ = results(with_reference_rows(table(ROWS)))
    panel = how_sure(qtbot, page)
    assert cells(panel, 0) == ["D", "66.7", "33.3"]
    assert panel.model.rowCount() == 4
    spot = panel.table.visualRect(panel.model.index(3, 0)).center()
    QTest.mouseClick(panel.table.viewport(), LEFT, pos=spot)
    assert workspace.selected == "<b>"
    assert "&lt;b&gt;" in panel.model.index(3, 0).data(Qt.ItemDataRole.ToolTipRole)
    panel.graph.clicked.emit("D")
    assert panel.table.currentIndex().row() == 0
    qtbot.waitUntil(lambda: panel.graph.drawing is not None)
    assert {name for box in panel.graph.drawing.boxes for name in box.names} == set(ROWS)
    QTest.keyClick(panel.table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QGuiApplication.clipboard().text().splitlines()[1].startswith("D\t66.66666")


def test_an_outdated_recommendation_is_taken_down(qtbot, results, monkeypatch):
    workspace, _, banner = results(with_reference_rows(table(ROWS)))
    assert '"D"' in banner.headline.text()
    gate, recommend = threading.Event(), adviser.recommend
    monkeypatch.setattr(adviser, "recommend", lambda *a, **k: gate.wait(60) and recommend(*a, **k))
    workspace.document.edit("answer", with_reference_rows(table(ROWS, "A>D", "A>B")))
    qtbot.waitUntil(lambda: banner.headline.text() == "Working it out…")
    gate.set()
    assert wait_for(qtbot, banner).headline.text() == 'Choose "A"'
    assert not banner.step.isVisible()


def test_a_large_project_finds_its_ranges_on_request(qtbot, results, monkeypatch):
    monkeypatch.setattr(ranges, "_QUICK_ROWS", 3)
    _, page, banner = results(with_reference_rows(table(ROWS)))
    assert banner.headline.text() == 'The cautious choice: "D"'
    panel = how_sure(qtbot, page)
    assert not panel.table.isVisible()
    click(button_in(panel, "Find them"))
    assert wait_for(qtbot, panel).table.isVisible()
    assert wait_for(qtbot, banner).headline.text() == 'Recommended so far: "D"'


def test_what_has_no_limit_is_said_in_words(qtbot, results):
    _, page, _ = results(table(ROWS, upper=[2, 4, 9, 3], shape="quasiconvex"))
    panel = how_sure(qtbot, page)
    assert cells(panel, 0) == ["A", "at most 2", "no limit"]
    assert "no lower bound is stated" in panel.notes.text()
    assert not panel.table.grab().isNull()


def test_a_conflict_leads_to_its_panel(results):
    _, page, banner = results(table(ROWS, lower=[0, 0, 7, 0], upper=[5, 9, 9, 9]))
    assert "conflict" in banner.headline.text()
    page.show_panel("ranking")
    click(button_in(banner, "Resolve the conflict"))
    assert page.panels.current == "conflict"


def test_an_empty_project_has_no_recommendation(results):
    _, _, banner = results(None)
    assert banner.headline.text() == "No recommendation yet"
    assert not banner.how_sure.isVisible()


def test_a_project_with_no_bounds_is_advised_as_in_the_terminal(qtbot, results):
    project = table({"A": (4, 4), "B": (1, 4), "C": (3, 1)})
    workspace, page, banner = results(project)
    assert workspace.results.envelope is None
    assert banner.headline.text() == 'Choose "A"'
    assert cells(how_sure(qtbot, page), 0)[:2] == ["A", "any"]


def test_a_choice_that_ignores_attributes_leads_to_the_assumptions(qtbot, results):
    project = load(EXAMPLES["offices"])
    both_ways = (
        Constraint("tradeoff", {"bounds": [{"one": one, "at_least": 2, "of": other}]})
        for one, other in permutations(["rent", "commute"])
    )
    workspace, _, banner = results(replace(project, constraints=(*project.constraints, *both_ways)))
    assert banner.headline.text().endswith('but beware: "rent" and "commute" count for nothing')
    with qtbot.waitSignal(workspace.page_requested) as asked:
        click(button_in(banner, "Check the assumptions"))
    assert asked.args == ["assumptions"]
