"""The recommendation and its panels, on the Results page."""

import threading
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QLabel

from qcoe_desktop import Attribute, Constraint, Project, load, save
from qcoe_desktop.analysis.choice import ranges
from qcoe_desktop.cli import main
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.gui.choice import adviser
from qcoe_desktop.gui.results.page import ResultsPage
from qcoe_desktop.gui.state.workers import stop_all
from qcoe_desktop.model import standard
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


def panel_of(qtbot, page, name):
    return wait_for(qtbot, page.show_panel(name))


def how_sure(qtbot, page):
    return panel_of(qtbot, page, "certainty")


def cells(panel, row):
    model = panel.table.model()
    return [model.index(row, column).data() for column in range(model.columnCount())]


def text_of(widget):
    return " ".join(each.text() for each in widget.findChildren(QLabel) if each.isVisible())


def asked_again(monkeypatch, workspace):
    pairs = []
    monkeypatch.setattr(workspace, "ask_again", pairs.extend)
    return pairs


def test_real_cars_lead_a_newcomer_to_a_recommendation_and_its_reasons(qtbot, results, tmp_path):
    assert main(["import", *thierrys_cars(tmp_path), "-o", str(tmp_path / "cars.qcoe")]) == 0
    _, page, banner = results(load(tmp_path / "cars.qcoe"))
    assert banner.headline.text() == "Recommended so far: a11"
    assert "for g4 and g5: a default is in use" in banner.provisos.text()
    assert cells(panel_of(qtbot, page, "order"), 0)[:3] == ["1", "a11", "likely"]
    assert cells(panel_of(qtbot, page, "rivals"), 0)[:2] == ["g1", "17,537"]
    why = panel_of(qtbot, page, "grounds")
    qtbot.waitUntil(lambda: "a11 was preferred to a03" in text_of(why))
    assert "That is a default" in text_of(why)
    assert cells(how_sure(qtbot, page), 0) == ["a11", "58.2 to 98.6", "37.7"]


def test_an_outvoted_answer_is_set_aside_in_one_click(qtbot, results, monkeypatch):
    workspace, page, banner = results(with_reference_rows(table(ROWS, *["A>D", "A>B"] * 2, "D>A")))
    notice, order = page.contradiction, panel_of(qtbot, page, "order")
    qtbot.waitUntil(notice.isVisible)
    assert (notice.level, "twice" in notice.text()) == ("info", True)
    assert banner.headline.text() == "The likely best is A, but nothing is proved"
    assert "proved" not in {cells(order, row)[2] for row in range(4)}
    pairs = asked_again(monkeypatch, workspace)
    click(button_in(notice, "Ask again"))
    assert pairs == [("D", "A")]
    click(button_in(notice, "Set the outvoted answer aside"))
    qtbot.waitUntil(notice.isHidden)
    assert cells(wait_for(qtbot, order), 0)[:3] == ["1", "A", "proved"]
    workspace.document.history.undo()
    qtbot.waitUntil(notice.isVisible)


def test_the_answers_that_a_choice_hangs_on_can_be_asked_again(qtbot, results, monkeypatch):
    project = table(ROWS, "A>B", "A>D", lower=[1, 5, 0, 2], job="choose")
    workspace, page, _ = results(project)
    pairs, why = asked_again(monkeypatch, workspace), panel_of(qtbot, page, "grounds")
    qtbot.waitUntil(lambda: "The proof hangs on 1 answer" in text_of(why))
    click(button_in(why, "Ask it again"))
    click(button_in(why, "Guarantees despite mistakes"))
    mistakes = wait_for(qtbot, page.panels.content(page.panels.current))
    assert cells(mistakes, 0) == ["A", "5", "2", "1"]
    click(button_in(mistakes, "Ask again"))
    assert pairs == [("A", "D"), ("A", "B"), ("A", "D")]


def test_guarantees_despite_mistakes_say_when_they_rest_on_a_default(qtbot, results):
    project = with_reference_rows(table(ROWS, "D>A"))
    for each, said in ((project, True), (standard.with_lipschitz(project, 200), False)):
        panel = panel_of(qtbot, results(each)[1], "mistakes")
        assert ("default steepest change" in panel.summary.text()) is said


def test_kept_assumptions_are_compared_with_the_present_ones(qtbot, results):
    project = standard.with_lipschitz(table(ROWS, lower=[1, 1, 0, 9], job="choose"), 1)
    workspace, page, _ = results(project)
    panel = panel_of(qtbot, page, "comparing")
    click(button_in(panel, "Keep the present set"))
    workspace.document.edit("steeper", standard.with_lipschitz(project, 3))
    line = cells(wait_for(qtbot, panel), panel.table.names.index("A"))
    assert (line[2], line[4]) == ("3", "7")
    click(button_in(panel, "Use the other set"))
    assert workspace.project == project


def test_assumptions_are_borrowed_from_a_file_and_a_damaged_one_is_named(
    qtbot, results, tmp_path, monkeypatch
):
    project = standard.with_lipschitz(table(ROWS, lower=[1, 1, 0, 9], job="choose"), 3)
    save(standard.with_lipschitz(project, 1), path := tmp_path / "gentle.qcoe")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    workspace, page, _ = results(project)
    panel = panel_of(qtbot, page, "comparing")
    click(button_in(panel, "From a project…"))
    line = cells(wait_for(qtbot, panel), panel.table.names.index("A"))
    assert (panel.other.currentText(), line[2], line[4]) == ("As in gentle.qcoe", "3", "7")
    path.write_text("{")
    click(button_in(panel, "From a project…"))
    qtbot.waitUntil(lambda: panel.follower.trouble is not None)
    assert "gentle.qcoe" in panel.follower.trouble.text
    assert panel.other.isVisible() and workspace.project == project


def test_eight_attributes_keep_names_and_levels_in_view(qtbot, results):
    points = np.random.default_rng(0).integers(1000, 99999, (20, 8))
    attributes = tuple(Attribute(f"A long attribute name {at}") for at in range(8))
    names = tuple(f"An alternative with a long name {at}" for at in range(20))
    project = Project(attributes, names, points, constraints=(Constraint("monotone"),))
    workspace, page, _ = results(project)
    workspace.select(last := panel_of(qtbot, page, "order").table.names[-1])
    rivals = panel_of(qtbot, page, "rivals").table
    assert rivals.cells.columns[-1].heading == f"20. {last}"
    qtbot.wait(1)
    assert rivals.verticalScrollBar().maximum() == rivals.horizontalScrollBar().maximum() == 0
    assert page.show_panel("order").table.horizontalScrollBar().maximum() == 0


def test_the_table_and_the_graph_share_the_selection(qtbot, results):
    workspace, page, _ = results(with_reference_rows(table(ROWS)))
    panel = how_sure(qtbot, page)
    assert cells(panel, 0) == ["D", "66.7", "33.4"]
    assert panel.table.cells.rowCount() == 4
    spot = panel.table.visualRect(panel.table.cells.index(3, 0)).center()
    QTest.mouseClick(panel.table.viewport(), LEFT, pos=spot)
    assert workspace.selected == "<b>"
    assert "&lt;b&gt;" in panel.table.cells.index(3, 0).data(Qt.ItemDataRole.ToolTipRole)
    panel.graph.clicked.emit("D")
    assert panel.table.currentIndex().row() == 0
    qtbot.waitUntil(lambda: panel.graph.drawing is not None)
    assert {name for box in panel.graph.drawing.boxes for name in box.names} == set(ROWS)
    QTest.keyClick(panel.table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QGuiApplication.clipboard().text().splitlines()[1].startswith("D\t66.7")


def test_an_outdated_recommendation_is_taken_down(qtbot, results, monkeypatch):
    workspace, _, banner = results(with_reference_rows(table(ROWS)))
    assert banner.headline.text().endswith(": D")
    gate, recommend = threading.Event(), adviser.recommend
    monkeypatch.setattr(adviser, "recommend", lambda *a, **k: gate.wait(60) and recommend(*a, **k))
    workspace.document.edit("answer", with_reference_rows(table(ROWS, "A>D", "A>B")))
    qtbot.waitUntil(lambda: banner.headline.text() == "Working it out…")
    gate.set()
    assert wait_for(qtbot, banner).headline.text() == "Choose A"
    assert not banner.step.isVisible()


def test_a_large_project_finds_its_ranges_on_request(qtbot, results, monkeypatch):
    monkeypatch.setattr(ranges, "_QUICK_ROWS", 3)
    _, page, banner = results(with_reference_rows(table(ROWS)))
    assert banner.headline.text() == "The cautious choice: D"
    panel = how_sure(qtbot, page)
    assert not panel.table.isVisible()
    click(button_in(panel, "Find them"))
    assert wait_for(qtbot, panel).table.isVisible()
    assert wait_for(qtbot, banner).headline.text() == "Recommended so far: D"


def test_what_has_no_limit_is_said_in_words(qtbot, results):
    _, page, _ = results(table(ROWS, upper=[2, 4, 9, 3], job="choose", shape="quasiconvex"))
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
    assert not banner.step.isVisible()


def test_a_project_with_no_bounds_is_advised_as_in_the_terminal(qtbot, results):
    project = table({"A": (4, 4), "B": (1, 4), "C": (3, 1)})
    workspace, page, banner = results(project)
    assert workspace.results.envelope is None
    assert banner.headline.text() == "Choose A"
    assert cells(how_sure(qtbot, page), 0)[:2] == ["A", "any"]


def test_a_choice_that_ignores_attributes_leads_to_the_assumptions(qtbot, results):
    project = load(EXAMPLES["offices"])
    both_ways = (
        Constraint("tradeoff", {"bounds": [{"one": one, "at_least": 2, "of": other}]})
        for one, other in permutations(["rent", "commute"])
    )
    workspace, _, banner = results(replace(project, constraints=(*project.constraints, *both_ways)))
    assert banner.headline.text().endswith("and beware: rent and commute count for nothing")
    with qtbot.waitSignal(workspace.page_requested) as asked:
        click(button_in(banner, "Check the assumptions"))
    assert asked.args == ["assumptions"]
