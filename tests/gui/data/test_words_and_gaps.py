"""Words, unknown cells, must-haves, notes and ideal levels in the editor."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu

from qcoe_desktop.engine.editing.assumptions import with_attribute
from qcoe_desktop.gui.data import must_haves
from qcoe_desktop.gui.data.arrangement import Arrangement
from qcoe_desktop.gui.data.model import DETAIL
from qcoe_desktop.gui.data.page import DataPage
from qcoe_desktop.gui.state.results import State
from qcoe_desktop.model import standard
from qcoe_desktop.model.elements import Direction, Interval
from qcoe_desktop.model.errors import InputError
from tests.gui.data.cars import CARS
from tests.support.window import example

NAME, PRICE, FUEL, BOOT, POWER, COMFORT, TOW, SAFETY, WARRANTY, REMARKS, _, _, VALUE = range(13)
OFFICES = example("offices")


@pytest.fixture
def user(open_window):
    user = open_window(CARS)
    user.window.resize(1366, 768)
    return user


def enter(user, line, column, text):
    user.data.view.go_to(line, column)
    user.enter(line, column, text)


def new_column(user, *texts):
    user.click("Add attribute")
    user.click_cell(0, 4)
    user.paste("\n".join(texts))
    return user.project.attributes[3]


def test_words_ranges_and_notes_are_typed_shown_and_copied_back(user):
    for column, text in ((COMFORT, "EX"), (TOW, "y"), (BOOT, "300-350"), (REMARKS, "=red")):
        enter(user, 0, column, text)
    enter(user, 1, COMFORT, "poor to good")
    assert user.project.points[0, 4:6].tolist() == [4, 1]
    assert user.project.intervals["City hatch", "Boot"] == (300, 350)
    assert user.column(COMFORT)[:3] == ["excellent", "poor to good", "good"]
    before = user.project
    user.data.view.go_to(0, NAME)
    user.press("Ctrl+A", "Ctrl+C")
    lines = QApplication.clipboard().text().splitlines()
    assert "\t300 to 350\t70\texcellent\tyes\t4\t3\t'=red\t" in lines[1]
    user.paste("\n".join([lines[0], *reversed(lines[1:])]))
    assert (user.data.reply.text(), user.project) == ("", before)


def test_a_word_is_chosen_from_its_list(user):
    user.data.view.go_to(0, COMFORT)
    user.data.view.setFocus()
    user.press("F2")
    menu = user.data.view.findChild(QLineEdit).findChild(QMenu)
    menu.actions()[0].trigger()
    assert user.cell(0, COMFORT) == "poor"


def test_a_usual_scale_is_recognised_as_it_grows(open_window):
    user = open_window(OFFICES)
    assert new_column(user, "high", "low", "", "High").levels == {"low": 0, "high": 1}
    user.enter(2, 4, "medium")
    assert user.project.attributes[3].levels == {"low": 1, "medium": 2, "high": 3}
    assert user.column(4)[:5] == ["high", "low", "medium", "high", "unknown"]
    assert user.project.scales[3] == 2


def test_other_words_are_put_in_order_or_kept_as_notes(open_window):
    user = open_window(OFFICES)
    assert not new_column(user, *["oak", "pine", "teak", "oak"] * 2).levels

    def arrange(dialog):
        dialog.order.move_word(1)
        dialog.order.list.topLevelItem(2).setText(1, "9")
        dialog.accept()

    user.will_answer(arrange)
    user.click("Put in order…")
    assert user.project.attributes[3].levels == {"pine": 1, "oak": 2, "teak": 9}
    assert user.project.points[:3, 3].tolist() == [2, 1, 9]
    user.press("Ctrl+Z")
    user.click("Keep as notes")
    assert user.project.attribute_names == OFFICES.attribute_names
    assert user.column(4)[:2] == ["oak", "pine"]


def test_a_row_that_is_only_compared_with_is_not_counted_as_an_alternative(open_window):
    rows = len(OFFICES.real_rows)
    user = open_window(replace(OFFICES, yardsticks=frozenset(OFFICES.names[:2])))
    page = user.window.findChild(DataPage)
    assert page._count.text() == f"{rows - 2} alternatives, and 2 to compare with"
    page.filter.setText(OFFICES.names[0])
    page.filter.textEdited.emit(OFFICES.names[0])
    user.settle()
    assert page._count.text() == f"1 of {rows} rows"


def test_a_blank_is_unknown_and_an_empty_row_holds_up_the_results(user):
    user.click_cell(0, FUEL)
    user.press("Backspace")
    user.settle()
    assert user.project.intervals["City hatch", "Fuel"] == Interval()
    assert user.workspace.results.envelope.consistent
    user.click("Add alternative")
    user.settle()
    assert user.workspace.results.state is State.FAILED
    assert 'Nothing is known of "Alternative 9"' in user.data.guidance.text()
    user.enter(8, PRICE, "20000")
    user.settle()
    assert (user.cell(8, FUEL), user.cell(8, VALUE)) == ("unknown", "0")


def test_a_must_have_takes_rows_off_offer_and_changes_no_value(user):
    values = user.workspace.results.envelope.values.tolist()
    user.click_cell(4, PRICE)
    user.fill(user.data.attribute.must, "30000")
    user.settle()
    assert user.data.attribute.must.text() == "at most 30000"
    assert user.project.on_offer.tolist() == [0, 1, 2, 3, 5]
    assert user.cell(4, VALUE) == "fails on Price (EUR)"
    assert "Price (EUR) must be at most 30000" in user.data.guidance.text()
    assert user.workspace.results.envelope.values.tolist() == values
    user.fill(user.data.attribute.must, "cheap")
    assert "must-have is unchanged" in user.data.reply.text()
    user.fill(user.data.attribute.must, "1")
    user.data.view.go_to(8, NAME)
    assert "Nothing is on offer" in user.data.guidance.text()


@pytest.mark.parametrize(
    ("column", "typed", "shown"),
    [
        (1, "< 6.5", "under 6.5"),
        (1, "5 to 7", "at least 5 and at most 7"),
        (1, "over 5 and at most 7", "over 5 and at most 7"),
        (2, "400", "at least 400"),
        (4, "good or better", "at least good"),
        (5, "Yes", "yes"),
        (5, "", ""),
    ],
)
def test_must_haves_are_read_as_they_are_shown(column, typed, shown):
    attribute = CARS.attributes[column]
    wanted = must_haves.from_line(typed, attribute, Direction.MORE)
    assert must_haves.as_line(replace(CARS, must_haves=wanted), attribute) == shown
    assert must_haves.from_line(shown, attribute, Direction.MORE) == wanted


@pytest.mark.parametrize("typed", ["?", "at most 3 to 4", "at most"])
def test_a_must_have_needs_a_level(typed):
    with pytest.raises(InputError):
        must_haves.from_line(typed, CARS.attributes[1], Direction.MORE)


def test_deleting_a_row_counts_its_answers_and_offers_to_exclude_it(user):
    user.click_cell(1, NAME)
    user.will_answer("Cancel", "Exclude instead", "Delete")
    user.press("Ctrl+-")
    assert "also deletes 2 answers" in user.asked[0]
    assert user.project is CARS
    user.click_cell(1, NAME)
    user.press("Ctrl+-")
    assert user.project == replace(CARS, excluded={"Family estate"})
    assert user.cell(1, VALUE) == "excluded"
    user.click("Put it back")
    assert user.project == CARS
    user.click_cell(1, NAME)
    user.press("Ctrl+-")
    assert not standard.pairs(user.project)


def test_a_default_direction_shows_until_it_is_set_or_confirmed(open_window):
    project = with_attribute(OFFICES, "rent", default_direction=True)
    user = open_window(with_attribute(project, "commute", default_direction=True))
    assert user.data.table.headerData(1, Qt.Orientation.Horizontal, DETAIL).startswith("↓ less?")
    user.click_cell(0, 1)
    user.click("Confirm this default")
    assert "only a default for commute." in user.data.guidance.text()
    user.click("It is right")
    assert user.project == OFFICES


def test_a_per_cent_sign_in_a_column_of_per_cents_changes_nothing(open_window):
    user = open_window(with_attribute(CARS, "Power", unit="%"))
    enter(user, 0, POWER, "1.2%")
    assert user.project.points[0, 3] == 1.2


def test_best_in_the_middle_asks_for_the_ideal_and_keeps_the_scale(user):
    def answer(dialog):
        for text in ("much", "120"):
            dialog.field.setText(text)
            dialog.accept()

    user.click_cell(0, POWER)
    for reply in ("Cancel", answer):
        assert user.project is CARS
        user.data.attribute.direction.setFocus()
        user.will_answer(reply)
        user.press("End")
    assert user.column(POWER)[-2:] == ["120", "195"]
    user.fill(user.data.attribute.ideal, "180")
    assert (user.column(POWER)[-2:], user.project.scales[3]) == (["180", "70"], 110)


@pytest.mark.parametrize(
    ("wanted", "rows", "hint"),
    [
        ("price < 24000", [0, 3, 5], ""),
        ("comfort >= Excellent", [4], ""),
        ("tow = no", [0, 2, 7], ""),
        ("boot > 650", [6], ""),
        ("stock", [0], ""),
        ("powr > 1", [], 'Did you mean "Power"?'),
        ("p > 1", [], '"Price (EUR)" or "Power"'),
        ("comfort > god", [], 'Did you mean "good"?'),
    ],
)
def test_the_filter_finds_its_column_or_says_why_not(wanted, rows, hint):
    arrangement = Arrangement(wanted)
    assert [row for row in arrangement.rows(CARS, None) if row < 8] == rows
    assert hint in arrangement.hint(CARS)
    assert bool(hint) == bool(arrangement.hint(CARS))


def test_names_and_guarantees_stay_in_view_and_never_cover_the_cursor(user):
    view = user.data.view
    first, last = view.pins
    QApplication.processEvents()
    assert (first.isVisible(), last.isVisible()) == (False, True)
    for column in (*range(VALUE), *range(VALUE, -1, -1)):
        view.go_to(0, column)
        cell = view.visualRect(view.currentIndex()).translated(view.viewport().pos())
        assert not any(pin.isVisible() and pin.geometry().intersects(cell) for pin in view.pins)
        assert first.isVisible() or view.columnViewportPosition(NAME) == 0
    spot = last.rect().center()
    spot.setY(view.horizontalHeader().height() + view.rowViewportPosition(2) + 3)
    QTest.mouseClick(last, Qt.MouseButton.LeftButton, pos=spot)
    assert (view.current_name, first.isVisible()) == ("Compact hybrid", True)
