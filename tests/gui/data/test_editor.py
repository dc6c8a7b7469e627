"""The data editor, driven with the mouse and the keyboard."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from qcoe_desktop import Project, load
from qcoe_desktop.engine.editing import table_edits
from qcoe_desktop.gui.state.results import State
from qcoe_desktop.model import standard
from qcoe_desktop.model.standard import Direction
from tests.support.generate import REGISTRY
from tests.support.stated import directions_of
from tests.support.window import FLATS, example

SHIFT, FAULT = Qt.KeyboardModifier.ShiftModifier, Qt.ItemDataRole.AccessibleDescriptionRole
OFFICES, PORTFOLIO = example("offices"), example("portfolio")
#: The columns of the offices.
NAME, RENT, AREA, COMMUTE, LOWER, UPPER, VALUE = range(7)


@pytest.fixture
def user(open_window):
    return open_window(OFFICES)


def test_a_typed_number_moves_the_reference_rows_in_the_same_step(user):
    user.enter(1, RENT, "1000")
    assert (user.cell(1, RENT), user.cell(8, RENT)) == ("1000", "1000")
    assert user.data.view.currentIndex().row() == 2
    user.press("Ctrl+Z")
    assert user.project is OFFICES
    user.press("Ctrl+Y")
    assert user.cell(8, RENT) == "1000"


def test_guaranteed_values_are_blank_until_they_are_current(user):
    before = user.column(VALUE)
    user.data.table.setData(user.data.table.index(3, AREA), "540")
    assert set(user.column(VALUE)) == {""}
    user.settle()
    assert float(user.cell(3, VALUE)) > float(before[3])


def test_numbers_are_typed_and_shown_in_the_users_locale(german, user):
    user.enter(0, RENT, "4.200,5")
    assert (user.project.points[0, 0], user.cell(0, RENT)) == (4200.5, "4200,5")


def test_opening_a_cell_and_leaving_it_keeps_every_digit(open_window):
    project = table_edits.with_cells(PORTFOLIO, {("Portfolio A", "boom"): 0.1 + 0.2})
    user = open_window(project)
    user.click_cell(0, 1)
    user.press("F2", "Return")
    assert user.project is project


def test_a_bad_cell_is_marked_saved_and_reopened(user, tmp_path):
    user.enter(2, AREA, "big")
    user.save(path := tmp_path / "offices.qcoe")
    user.press("Ctrl+N")
    user.open(path)
    assert user.cell(2, AREA) == "big"
    assert '"big" is not a number' in user.cell(2, AREA, FAULT)
    assert "Station Square" in user.data.guidance.text()
    assert user.workspace.results.state is State.FAILED
    user.click("Go to next")
    user.type("300")
    user.press("Return")
    assert user.project == OFFICES


def test_a_lower_bound_above_the_upper_marks_both(user):
    user.enter(0, LOWER, "9")
    user.enter(0, UPPER, "3")
    assert [bool(user.cell(0, each, FAULT)) for each in (RENT, LOWER, UPPER)] == [0, 1, 1]
    assert not user.project.references


def test_reference_rows_cannot_be_edited_cleared_or_deleted(user):
    user.enter(8, RENT, "1")
    user.click_cell(8, RENT)
    user.press("Del", "Ctrl+-")
    assert user.project is OFFICES


def test_a_project_with_no_bounds_is_offered_reference_rows(open_window):
    bare = table_edits.with_names(OFFICES, REGISTRY, dict.fromkeys(OFFICES.references.values()))
    user = open_window(bare)
    user.click("Add reference rows")
    assert user.project == OFFICES


def test_values_in_the_checked_column_can_be_moved(open_window):
    user = open_window(replace(PORTFOLIO, shape="quasiconvex"))
    user.click("Move the values to “At most”")
    assert (user.project.upper[0], user.project.lower[0]) == (4.5, -np.inf)


def test_renames_and_deletions_reach_the_pairs(user):
    user.enter(3, NAME, "<b>Park</b>")
    assert standard.pairs(user.project)[0].better == "<b>Park</b>"
    user.enter(0, NAME, "Old Mill")
    assert 'Another alternative is called "Old Mill"' in user.data.reply.text()
    user.click_cell(0, RENT)
    user.click_cell(1, RENT, SHIFT)
    user.will_answer("Delete")
    user.press("Ctrl+-")
    assert [(p.better, p.worse) for p in standard.pairs(user.project)] == [
        ("Canal Works", "Ring Road")
    ]


def type_rows(user, *rows, end="Return"):
    for cells in rows:
        for at, text in enumerate(cells, 1):
            user.type(text)
            user.press("Tab" if at < len(cells) else end)


@pytest.mark.parametrize(("end", "bounds"), [("Return", ()), ("Tab", ("1", "9"))])
def test_typing_past_the_last_row_adds_alternatives_and_no_empty_one(open_window, end, bounds):
    user = open_window(Project())
    user.click("Type one in")
    type_rows(
        user, *((name, str(n), str(9 - n), *bounds) for n, name in enumerate("abcde")), end=end
    )
    project = user.project
    assert project.names[:5] == tuple("abcde")
    assert project.points[project.on_offer].tolist() == [[n, 9 - n] for n in range(5)]
    assert project.attribute_names == ("Attribute 1", "Attribute 2")
    assert not project.unfinished


def test_enter_returns_to_the_column_where_the_tabs_began(user):
    user.click_cell(0, AREA)
    type_rows(user, ("1", "2"), ("3", "4"), ("5",), ("6",))
    assert user.column(AREA)[:4] == ["1", "3", "5", "6"]
    assert user.column(COMMUTE)[:2] == ["2", "4"]


def test_a_passing_wheel_does_not_turn_an_attribute_round(user):
    box, spot = user.data.attribute.direction, QPoint(5, 5)
    none, phase = Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    turn = QWheelEvent(
        spot, spot, QPoint(), QPoint(0, 120), Qt.MouseButton.NoButton, none, phase, False
    )
    QApplication.sendEvent(box, turn)
    assert user.project is OFFICES


def test_a_table_can_be_typed_from_nothing(open_window):
    user = open_window(Project())
    user.click("Type one in")
    type_rows(user, ("a", "1", "30"), ("b", "5", "10"), ("c", "4", "25"))
    user.settle()
    assert user.project.scales.tolist() == [4, 20]
    assert user.column(5) == ["0", "0", "75", "100", "0"]


def test_a_new_attribute_is_named_and_scaled_by_its_range(open_window):
    user = open_window(PORTFOLIO)
    user.click("Add attribute")
    user.type("size")
    user.press("Return")
    user.click_cell(0, 5)
    user.paste("\n".join(str(100 * n) for n in range(12)))
    user.enter(0, 5, "-5000")
    assert user.project.attribute_names[4] == "size"
    assert user.project.scales.tolist() == [1, 1, 1, 1, 1100]


def test_attributes_that_exchange_are_changed_together(open_window):
    user = open_window(PORTFOLIO)
    panel = user.data.attribute
    user.click_cell(0, 2)
    user.fill(panel.scale, "2.5")
    user.fill(panel.unit, "points")
    panel.direction.setFocus()
    user.press("Down")
    assert user.project.scales.tolist() == [2.5] * 4
    assert [each.unit for each in user.project.attributes] == ["%", "points", "%", "%"]
    assert set(directions_of(user.project).values()) == {Direction.LESS}
    user.fill(panel.scale, "0")
    assert "cannot be a scale" in user.data.reply.text()
    user.click("Scale all by range")
    assert user.project.scales.tolist() == pytest.approx([19.2] * 4)


def test_sorting_and_filtering_change_only_the_view(user):
    user.click_cell(0, RENT)
    user.press("Alt+Down")
    assert user.column(RENT)[:3] == ["5600", "5200", "4600"]
    user.fill(user.data.filter, "Commute < 23")
    assert user.column(NAME)[:3] == ["Market Hall", "Harbour Point", "Station Square"]
    assert user.project is OFFICES
    user.enter(0, COMMUTE, "30")
    assert user.project.points[6, 2] == 30
    assert user.cell(0, NAME) == "Market Hall"
    user.fill(user.data.filter, "mill")
    assert user.column(NAME) == ["Old Mill"]


def test_the_cursor_and_the_other_views_share_one_selection(user):
    user.data.view.setFocus()
    assert user.workspace.selected is None
    user.click_cell(2, RENT)
    assert user.workspace.selected == "Station Square"
    user.workspace.select("Ring Road")
    assert user.data.view.current_name == "Ring Road"


def test_the_keyboard_can_leave_the_table(user):
    for line, column, keys in (
        (7, UPPER, ["Tab", "Tab"]),
        (0, NAME, ["Shift+Backtab"]),
        (2, RENT, ["Ctrl+Tab"]),
    ):
        user.click_cell(line, column)
        user.press(*keys)
        assert not user.data.view.hasFocus()


def test_a_table_with_a_header_fills_an_empty_project_in_one_step(open_window):
    user = open_window(Project(title="Flats"))
    user.paste(FLATS)
    assert (user.project.title, user.project.attribute_names) == ("Flats", ("space", "light"))
    assert user.column(NAME)[-3:] == ["Garret", "Ideal (reference)", "Worst (reference)"]
    assert "--" not in user.data.reply.text()
    user.press("Ctrl+Z")
    assert user.project == Project(title="Flats")


def test_a_block_grows_the_table_in_one_step(user):
    user.click_cell(7, NAME)
    user.paste("Ring Road\t1\t2\t3\r\nDepot\t4\tn/a\t6\r\nParkside\t7\t8\t9\r\n")
    assert user.column(NAME)[7:10] == ["Ring Road", "Depot", "Parkside (2)"]
    assert user.column(AREA)[7:10] == ["2", "unknown", "8"]
    user.press("Ctrl+Z")
    assert user.project is OFFICES


def test_one_cell_fills_the_selection_and_delete_clears_it(user):
    user.click_cell(0, RENT)
    user.click_cell(1, AREA, SHIFT)
    user.paste("7")
    assert user.project.points[:3, :2].tolist() == [[7, 7], [7, 7], [4600, 300]]
    user.press("Del")
    assert len(user.project.intervals) == 4


def test_a_block_that_is_too_wide_is_refused_whole(user):
    user.click_cell(0, UPPER)
    user.paste("1\t2\t3\n")
    assert "3 columns wide" in user.data.reply.text()
    assert user.project is OFFICES


def test_a_copy_that_is_sorted_and_pasted_back_changes_nothing(german, open_window):
    project = table_edits.with_names(PORTFOLIO, REGISTRY, {"Portfolio B": '=SUM("B")'})
    project = table_edits.with_cells(project, {("Portfolio A", "boom"): 1 / 3})
    user = open_window(project)
    user.click_cell(0, NAME)
    user.press("Ctrl+A", "Ctrl+C")
    header, *lines = QApplication.clipboard().text().splitlines()
    assert header.startswith("Alternative\tboom")
    assert lines[0].startswith("Portfolio A\t0,3333333333333333\t6\t")
    assert lines[1].startswith("\"'=SUM")
    user.paste("\n".join([header, *sorted(lines, reverse=True)]))
    assert (user.data.reply.text(), user.project) == ("", project)


def test_a_large_paste_is_worked_out_in_the_background(user):
    user.click_cell(0, NAME)
    user.workspace.results.use_backend("absent")  # the solve is not what is tested
    QApplication.clipboard().setText("".join(f"row {n}\t{n}\t{n}\t{n}\n" for n in range(1500)))
    user.data.editor.paste()
    assert user.project is OFFICES
    user.settle()
    assert user.project.points[1499].tolist() == [1499] * 3


def test_saving_takes_in_what_is_half_typed(user, tmp_path):
    user.click_cell(0, RENT)
    user.type("4999")
    user.save(path := tmp_path / "typed.qcoe")
    assert load(path).points[0, 0] == 4999


def test_undo_works_from_a_field_with_nothing_of_its_own_to_undo(user):
    user.fill(user.data.about.title, "Move")
    assert user.window.windowTitle().startswith("Move")
    user.press("Ctrl+Z")
    assert (user.project, user.data.about.title.text()) == (OFFICES, OFFICES.title)


def test_results_that_arrive_leave_what_is_being_typed_alone(user):
    user.click_cell(0, RENT)
    user.type("49")
    user.workspace.document.edit("retitle", replace(user.project, title="Other"))
    user.settle()
    user.type("99")
    user.press("Return")
    assert user.project.points[0, 0] == 4999


def test_another_table_replaces_this_one_only_through_the_import_dialog(user):
    user.click_cell(0, NAME)
    user.will_answer("Cancel")
    user.paste(FLATS)
    assert user.project is OFFICES
    user.will_answer(lambda dialog: user.click_when_ready("Import", dialog))
    user.paste(FLATS)
    assert user.project.attribute_names == ("space", "light")
    user.press("Ctrl+Z")
    assert user.project is OFFICES


def test_a_whole_column_is_copied_into_another_and_one_is_deleted(user):
    header = user.data.view.horizontalHeader()
    spot = QPoint(header.sectionViewportPosition(RENT) + 20, 10)
    QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    user.press("Ctrl+C")
    user.click_cell(0, AREA)
    user.press("Ctrl+V")
    assert user.column(AREA)[:8] == user.column(RENT)[:8]
    user.data.editor.delete_attributes()
    assert user.project.attribute_names == ("rent", "commute")


def test_the_cursor_and_the_order_stay_as_the_reference_rows_go_and_come(user, qtmodeltester):
    qtmodeltester.check(user.data.table)
    user.click_cell(0, RENT)
    user.press("Alt+Up")
    order = user.column(NAME)
    user.enter(2, LOWER, "40")
    assert (user.column(NAME), user.data.view.currentIndex().row()) == (order[:8], 3)
    user.press("Ctrl+Z")
    assert (user.column(NAME), user.data.view.currentIndex().row()) == (order, 3)
