"""What a question shows, and that nobody answers one unseen."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

import qcoe_desktop as qcoe
from qcoe_desktop import Attribute, Constraint, Project
from qcoe_desktop.analysis.allocation.scenarios import as_scenarios, sure_amounts
from qcoe_desktop.analysis.choice.comparison import compare
from qcoe_desktop.analysis.choice.strategies import tossed
from tests.support.window import LEFT, click, example

FULL = qcoe.load(Path(__file__).parents[2] / "fixtures" / "version-2.qcoe")


def generated(rows, columns):
    points = np.random.default_rng(0).integers(1_000, 90_000, (rows, columns)).astype(float)
    attributes = tuple(Attribute(f"x{column}", 90_000) for column in range(columns))
    names = tuple(f"Bid {row}" for row in range(rows))
    return Project(attributes, names, points, constraints=(Constraint("monotone"),))


@pytest.fixture
def visit(open_window):
    def visit(project):
        user = open_window(project)
        user.window.resize(1366, 700)
        return user, user.go_to("preferences").questions

    return visit


def test_no_press_answers_a_question_that_has_only_just_appeared(visit, reading_ms, qtbot):
    user, form = visit(generated(12, 4))
    reading_ms(60_000)
    click(form.card.left)
    qtbot.waitUntil(lambda: form.interview is not None, timeout=60_000)
    QTest.mouseDClick(form.card.left, LEFT)
    user.press("Left", "Right", "=", "S")
    reading_ms(0)
    QTest.mousePress(form.card.right, LEFT)
    user.settle()
    QTest.mouseRelease(form.card.right, LEFT)
    form.card.left.setFocus()
    for key in (Qt.Key.Key_Space, Qt.Key.Key_Return):
        for kind in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease):
            held = QKeyEvent(kind, key, Qt.KeyboardModifier.NoModifier, "", True)
            QApplication.sendEvent(form.card.left, held)
    assert (len(qcoe.pairs(user.project)), user.project.skipped) == (1, ())
    user.press("Left")
    assert len(qcoe.pairs(user.project)) == 2


def test_the_full_screen_names_only_the_two_in_question_and_can_hide_those(visit):
    user, form = visit(generated(12, 4))
    user.press("F")
    meeting = form.meeting

    def named():
        user.settle()
        table, texts = meeting.card.table, []
        for each in meeting.findChildren(QWidget):
            texts += [each.toolTip(), each.accessibleName(), each.property("text") or ""]
        for heading in map(table.horizontalHeaderItem, range(3)):
            texts += [heading.text(), heading.toolTip()]
        words = " ".join(texts).replace("<", " ") + " "
        return {name for name in user.project.names if f"{name} " in words}

    assert meeting.isFullScreen()
    assert named() == set(form.interview.question)
    click(meeting.blind)
    assert named() == set()
    click(meeting.card.left)
    assert (named(), meeting.count.text()) == (set(), "Question 2")
    click(meeting.leave)
    assert not meeting.isVisible()


def test_no_name_keeps_to_one_side():
    lefts = sum(tossed(("Leader", "Rival"), answers)[0] == "Leader" for answers in range(200))
    assert 80 < lefts < 120


def test_twelve_attributes_fit_and_equal_ones_are_folded(visit):
    project = generated(4, 15)
    points = np.array(project.points)
    points[:, 12:] = 25_000
    notes = {"Remarks": dict.fromkeys(project.names, "Late last time")}
    user, form = visit(replace(project, points=points, notes=notes))
    table = form.card.table
    assert (table.rowCount(), table.verticalScrollBar().maximum()) == (12, 0)
    assert (user.window.height(), form.card.folded.text()) == (
        700,
        "The same in both: x12, x13 and x14",
    )
    user.press("A", "N")
    assert [table.item(row, 0).text() for row in (14, 15)] == ["25,000", "Late last time"]


def test_words_ranges_and_gaps_are_shown_as_stated_also_for_rows_not_on_offer():
    def lines(*names):
        found = compare(FULL, names).differences
        return [(each.left, each.right, each.words, np.sign(each.lean)) for each in found]

    rent, comfort, area, _ = lines("East", "South")
    assert rent == ("2,400 €", "2,600 to 2,900 €", "at least 200 € less", -1)
    assert comfort == ("fair", "poor", "better", -1)
    assert area == ("unknown", "160", "cannot tell", 0)
    assert lines("Centre", "West")[2] == ("80", "at least 150", "at least 70 more", 1)
    assert [each.name for each in compare(FULL, ("North", "West")).equal] == ["comfort"]


def test_levels_use_the_users_marks_and_enough_digits_and_years_stay_whole():
    attributes = (Attribute("price"), Attribute("built"), Attribute("share"))
    project = Project(attributes, ("A", "B"), np.array([[1234.5, 1998, 1], [99, 2020, 1 + 1e-10]]))
    price, built, share = compare(project, ("A", "B"), marks=(",", ".")).differences
    assert (price.left, built.left) == ("1.234,5", "1998")
    assert share.left != share.right


def test_a_distribution_counts_every_scenario_and_is_summed_up():
    (shown,) = compare(example("portfolio"), ("Portfolio A", "Portfolio E")).distributions
    assert [sum(side) for side in shown.counts] == [4, 4]
    assert [(each.name, each.left) for each in shown.summary] == [
        ("worst", "3.2%"),
        ("mean", "4.775%"),
        ("best", "6%"),
    ]


def test_a_sure_amount_is_asked_about_and_its_row_comes_and_goes_with_the_answer(visit):
    funds = generated(4, 8)
    user, form = visit(project := as_scenarios(replace(funds, points=funds.points / 1e4 - 3)))
    (shown,) = form.interviewer.turn.shown.distributions
    assert (sorted(shown.sure), form.card.chart.isVisible()) == ([False, True], True)
    assert user.project == project
    user.press("Right" if shown.sure[0] else "Left")
    user.settle()
    (answer,) = qcoe.pairs(user.project)
    worth = user.workspace.results.envelope.values[user.project.row_of[answer.better]]
    assert worth == pytest.approx(sure_amounts(user.project)[answer.worse])
    user.press("U")
    assert user.project == project
