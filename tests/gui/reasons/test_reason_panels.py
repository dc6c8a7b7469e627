"""The panels of reasons, worked with real clicks and keys."""

import threading
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QLabel,
    QStyle,
    QStyleOptionViewItem,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop import Attribute, Constraint, Project
from qcoe_desktop.analysis.fits import fitting
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.gui.reasons.conflict import ConflictPanel
from qcoe_desktop.gui.reasons.fit import FitPanel
from qcoe_desktop.gui.reasons.plan import PlanPanel
from qcoe_desktop.gui.reasons.steepness import SteepnessPanel
from qcoe_desktop.gui.reasons.why import WhyPanel
from qcoe_desktop.gui.state import results
from qcoe_desktop.gui.state.workers import Worker, stop_all
from qcoe_desktop.model import standard
from qcoe_desktop.model.plan import PlanRequest
from tests.gui.data.cars import CARS
from tests.support.window import LEFT, button_in, click

NONE = np.inf
PROJECT = Project(
    attributes=(Attribute("speed"), Attribute("room")),
    names=("A", "<b>B", "C"),
    points=[[4, 0], [0, 4], [1, 1]],
    lower=[10, 8, -NONE],
    constraints=(Constraint("monotone"), Constraint("lipschitz", {"constant": 2})),
)
CLASHING = replace(PROJECT, upper=[NONE, NONE, 6])
NOISY = replace(PROJECT, lower=[10, 8, 3], upper=[NONE, NONE, 3])
PANELS = [WhyPanel, ConflictPanel, PlanPanel, SteepnessPanel, FitPanel]


@pytest.fixture
def settle(qtbot):
    def wait(panel):
        jobs = [*panel.workspace.findChildren(Worker), *panel.findChildren(Worker)]
        QApplication.processEvents()
        qtbot.waitUntil(lambda: not any(each.running for each in jobs), timeout=60_000)
        QApplication.processEvents()

    return wait


@pytest.fixture
def show(qtbot, make_workspace, settle):
    holders = []

    def make(kind, project):
        holders.append(holder := QWidget())
        QVBoxLayout(holder).addWidget(panel := kind(make_workspace(project)))
        qtbot.addWidget(holder)
        holder.resize(800 if kind is SteepnessPanel else 420, 450)
        holder.show()
        settle(panel)
        return panel

    yield make
    for holder in holders:
        stop_all(holder)


def words(panel):
    return " ".join(each.text() for each in panel.findChildren(QLabel) if each.isVisible())


def fill(field, text):
    field.selectAll()
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Return)
    QApplication.processEvents()


def enter(table, row, column, text):
    spot = table.visualRect(table.model().index(row, column)).center()
    QTest.mouseClick(table.viewport(), LEFT, pos=spot)
    QTest.keyClick(table, Qt.Key.Key_F2)
    fill(table.indexWidget(table.currentIndex()), text)


@pytest.mark.parametrize("kind", PANELS)
def test_an_empty_project_and_a_single_cell_are_taken_in_their_stride(kind, show, settle):
    panel = show(kind, Project())
    assert panel.follower.trouble.brief == "No results yet."
    one = Project(attributes=(Attribute("x"),), names=("A",), points=[[1]], lower=[1])
    panel.workspace.document.reset(one)
    settle(panel)
    asks = kind is PlanPanel and panel.notice.text().startswith("Type a budget")
    assert panel.follower.current or asks or (kind is ConflictPanel and panel.isHidden())
    assert not panel.grab().isNull()


def test_why_follows_the_selection_and_draws_each_step(show, settle):
    panel = show(WhyPanel, PROJECT)
    workspace = panel.workspace
    assert panel.steps.item(0).text().startswith("A is worth at least 10")
    QTest.keyClick(panel.subject, Qt.Key.Key_End)
    settle(panel)
    assert workspace.selected == "C"
    assert panel.steps.item(0).text().endswith("50% × 10 + 50% × 8 − 2 × 1 = 7.")
    assert workspace.highlight.labels == ("50% A: 10", "50% <b>B: 8")
    QTest.keyClick(panel.steps, Qt.Key.Key_Down)
    assert workspace.highlight.point.tolist() == [4, 0]

    workspace.pick(np.array([2.0, 2.0]))
    settle(panel)
    assert panel.steps.item(0).text().startswith("This point is worth at least 8")
    panel.hide()
    assert workspace.highlight is None
    panel.show()
    assert workspace.highlight.point.tolist() == [2, 2]


def test_one_click_ends_a_conflict_and_undo_brings_it_back(show, settle):
    panel = show(ConflictPanel, CLASHING)
    document = panel.workspace.document
    assert "C is worth at most 6, yet the others make it at least 7." in words(panel)
    click(button_in(panel, "Raise the steepest change to 3"))
    settle(panel)
    assert panel.workspace.results.envelope.lipschitz == 3
    assert panel.isHidden()
    document.history.undo()
    settle(panel)
    click(button_in(panel, 'Remove the upper bound of "C"'))
    assert document.project == PROJECT
    assert document.history.undoText() == 'remove the upper bound of "C"'


def test_an_outdated_remedy_cannot_undo_a_later_edit(show):
    panel = show(ConflictPanel, CLASHING)
    later = replace(CLASHING, lower=[11, 8, -NONE])
    panel.workspace.document.edit("edit", later)
    click(button_in(panel, 'Remove the upper bound of "C"'))
    assert panel.workspace.project == later


def test_a_plan_is_typed_stored_drawn_and_undone(show, settle):
    panel = show(PlanPanel, PROJECT)
    workspace = panel.workspace
    assert workspace.project.plan is None
    assert panel.notice.text().startswith("Type a budget and the price")
    assert (panel.amount.text(), panel.table.item(0, 1).text()) == ("", "")
    enter(panel.table, 0, 1, "3")
    enter(panel.table, 1, 1, "1")
    fill(panel.amount, "12")
    settle(panel)
    assert workspace.project.plan == PlanRequest({"speed": 3, "room": 1}, budget=12)
    assert panel.headline.text().startswith("Within a budget of 12, the highest guarantee is 10,")
    assert [panel.table.item(row, 4).text() for row in (0, 1)] == ["4", "0"]
    assert (workspace.highlight.level, workspace.highlight.budget[1]) == (10, 12)

    QTest.keyClick(panel.goal, Qt.Key.Key_Down)
    assert panel.notice.text() == "Type a target above."
    assert workspace.highlight is None
    fill(panel.amount, "8")
    settle(panel)
    assert panel.headline.text() == "The cheapest plan that guarantees at least 8 costs 4."
    while workspace.document.history.canUndo():
        workspace.document.history.undo()
    assert workspace.project.plan is None


def test_a_slip_in_a_price_is_shown_and_changes_nothing(show, german):
    panel = show(PlanPanel, replace(PROJECT, plan=PlanRequest({"speed": 1.5}, budget=3)))
    assert panel.table.item(0, 1).text() == "1,5"
    enter(panel.table, 0, 1, "dear")
    assert '"dear"' in panel.complaint.text()
    assert panel.workspace.project.plan.prices == {"speed": 1.5}
    enter(panel.table, 0, 1, "2,5")
    assert panel.workspace.project.plan.prices == {"speed": 2.5}
    assert not panel.complaint.isVisible()


@pytest.mark.parametrize("key", [Qt.Key.Key_Delete, Qt.Key.Key_Backspace])
def test_either_delete_key_clears_a_price(show, key):
    panel = show(PlanPanel, replace(PROJECT, plan=PlanRequest({"speed": 1, "room": 2}, budget=3)))
    panel.table.setCurrentCell(0, 1)
    QTest.keyClick(panel.table, key)
    assert panel.workspace.project.plan.prices == {"room": 2}


def test_a_plan_takes_and_shows_words(show, settle):
    request = PlanRequest({"Comfort": 900, "Tow bar": 600}, budget=1000, start="City hatch")
    panel = show(PlanPanel, replace(CARS, plan=request))
    enter(panel.table, 4, 2, "Good")
    settle(panel)
    assert panel.workspace.project.plan.lowest == {"Comfort": 3}
    assert [panel.table.item(4, at).text() for at in (2, 3, 4)] == ["good", "excellent", "good"]
    assert panel.table.item(5, 4).text() == "no"


def test_the_chart_selects_a_line_and_offers_the_smallest_that_fits(show, settle):
    panel = show(SteepnessPanel, CLASHING)
    assert "Below 3, the stated upper bounds are broken." in words(panel)
    place = panel.places[panel.rows.index(2), 4]
    scene = panel.plot.view.mapToScene(*panel.plot.pixels(place))
    QTest.mouseClick(panel.plot.viewport(), LEFT, pos=QPoint(panel.plot.mapFromScene(scene)))
    assert panel.workspace.selected == "C"
    QTest.keyClick(panel.measure, Qt.Key.Key_Down)
    assert panel.places[:, -1, 1].tolist() == [1, 2, 3]
    click(panel.use_button)
    settle(panel)
    assert panel.workspace.project == standard.with_lipschitz(CLASHING, 3.0)
    assert not panel.use_button.isVisible()


def test_a_fit_is_applied_as_one_undoable_edit(show, settle):
    panel = show(FitPanel, NOISY)
    assert panel.changes.rowCount() == 3
    click(panel.apply_button)
    settle(panel)
    assert panel.workspace.project.lower.tolist() == [8, 6, 5]
    assert panel.workspace.results.envelope.consistent
    assert "nothing needs to change" in words(panel)
    panel.workspace.document.history.undo()
    assert panel.workspace.project == NOISY


def test_a_long_fit_shows_its_progress_and_can_be_cancelled(show, settle, qtbot, monkeypatch):
    def endless(_, monitor):
        while True:
            QTest.qSleep(5)
            monitor.report(0.5, f"gap 7%, limit {monitor.time_limit}")

    panel = show(FitPanel, NOISY)
    monkeypatch.setattr(fitting, "fit_least_squares", endless)
    QTest.keyClick(panel.method, Qt.Key.Key_Down)
    qtbot.waitUntil(lambda: "gap 7%, limit 30" in words(panel))
    assert not panel.table.isVisible()
    click(button_in(panel, "Cancel"))
    assert panel.follower.worker.wait(30)
    assert panel.notice.text() == "Cancelled."
    assert not panel.apply_button.isVisible()


def test_a_fit_goes_on_behind_another_tab(show, settle, qtbot, monkeypatch):
    gate, starts = threading.Event(), []

    def slow(envelope, monitor):
        starts.append(monitor)
        gate.wait(30)
        return fitting.fit_max_error(envelope, monitor)

    panel = show(FitPanel, NOISY)
    monkeypatch.setattr(fitting, "fit_least_squares", slow)
    QTest.keyClick(panel.method, Qt.Key.Key_Down)
    qtbot.waitUntil(lambda: bool(starts))
    panel.hide()
    panel.show()
    panel.hide()
    gate.set()
    settle(panel)
    assert panel.follower.current
    assert len(starts) == 1


def test_an_answer_that_awaits_a_solve_says_so(show, qtbot, monkeypatch):
    panel, gate = show(WhyPanel, PROJECT), threading.Event()
    monkeypatch.setattr(
        results, "solve", lambda project, *_, **__: gate.wait(30) and solve(project)
    )
    panel.workspace.document.edit("edit", replace(PROJECT, lower=[11, 8, -NONE]))
    qtbot.waitUntil(lambda: "Updating…" in words(panel))
    assert not panel.steps.isVisible()
    gate.set()
    qtbot.waitUntil(lambda: panel.follower.current)
    assert "Updating…" not in words(panel)


def test_no_step_of_an_explanation_loses_its_end_at_any_width(show):
    panel = show(WhyPanel, PROJECT)
    steps, text = panel.steps, panel.steps.item(0).text()
    for width in range(260, 520, 7):
        panel.window().resize(width, 450)
        QApplication.processEvents()
        steps.doItemsLayout()
        option = QStyleOptionViewItem()
        steps.initViewItemOption(option)
        steps.itemDelegate().initStyleOption(option, steps.model().index(0, 0))
        option.rect = steps.visualItemRect(steps.item(0))
        room = steps.style().subElementRect(QStyle.SubElement.SE_ItemViewItemText, option, steps)
        room.adjust(3, 0, -3, 0)  # the style's margin for the focus frame
        needed = steps.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, text)
        assert needed.height() <= room.height()


def test_several_broken_bounds_point_to_the_fit(show):
    several = replace(PROJECT, lower=[10, 1, 1], upper=[NONE, 1, 1])
    assert "Noise refits" in words(show(ConflictPanel, several))
    assert "Noise refits" not in words(show(ConflictPanel, CLASHING))


def test_the_prices_of_a_wide_table_are_there_wherever_it_is_scrolled_to(show):
    names = [f"x{column}" for column in range(90)]
    wide = replace(
        PROJECT,
        attributes=tuple(map(Attribute, names)),
        points=np.outer([3, 2, 1], np.ones(90)),
        plan=PlanRequest(dict.fromkeys(names, 1.0) | {"x89": 7.0}, budget=1000),
    )
    table = show(PlanPanel, wide).table
    assert table.item(89, 0) is None
    table.scrollToBottom()
    assert [table.item(89, column).text() for column in range(5)] == ["x89", "7", "1", "3", "3"]


def test_a_hidden_plan_catches_up_when_it_is_shown(show, settle):
    panel = show(PlanPanel, PROJECT)
    panel.hide()
    planned = replace(PROJECT, plan=PlanRequest({"speed": 2.0, "room": 3.0}, budget=5))
    panel.workspace.document.edit("plan", planned)
    panel.show()
    settle(panel)
    assert (panel.amount.text(), panel.table.item(1, 1).text()) == ("5", "3")
