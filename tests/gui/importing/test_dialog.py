import threading

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from qcoe_desktop import Project
from qcoe_desktop.engine.plugins.registry import default_registry
from qcoe_desktop.gui.files import prompts
from qcoe_desktop.gui.importing import dialog as module
from qcoe_desktop.gui.importing.dialog import ImportDialog, ask_import
from qcoe_desktop.gui.importing.pairs import PairsDialog
from qcoe_desktop.model.standard import Direction, Pair
from qcoe_desktop.tables.formats import export_project
from qcoe_desktop.tables.table import Role
from qcoe_desktop.tables.unaided import import_text
from tests.support.stated import directions_of

TEXT = "Site\tRent\tSize\tScore\nA\t1200\t80\t7\nB\t900\t60\t5\nC\t1500\t90\t8\n"


@pytest.fixture
def settle(qtbot):
    def settle(dialog):
        qtbot.waitUntil(lambda: not dialog.worker.running, timeout=30_000)
        return dialog

    return settle


@pytest.fixture
def opened(qtbot, settle):
    def opened(text="", paths=()):
        dialog = ImportDialog(None, default_registry(), paths, text)
        qtbot.addWidget(dialog)
        dialog.show()
        return settle(dialog)

    return opened


def roles(dialog):
    return [Role(each.currentText().rstrip("?")) for each in dialog.preview.lists.values()]


def choose(qtbot, box, caption):
    while box.currentText().rstrip("?") != caption:
        down = box.findText(caption, Qt.MatchFlag.MatchStartsWith) > box.currentIndex()
        qtbot.keyClick(box, Qt.Key.Key_Down if down else Qt.Key.Key_Up)


def test_roles_are_guessed_and_follow_the_keyboard(opened, qtbot, settle):
    dialog = opened(TEXT)
    assert roles(dialog) == [Role.NAME, Role.LESS, Role.MORE, Role.LOWER]
    choose(qtbot, dialog.preview.lists[2], Role.LESS.value)
    assert (dialog.project, dialog.import_button.isEnabled()) == (None, False)
    assert directions_of(settle(dialog).project)["Size"] is Direction.LESS
    assert dialog.summary.text() == "3 alternatives, 2 attributes"


def test_the_tab_key_reaches_every_list_in_turn(opened, qtbot):
    dialog = opened(TEXT)
    meaning = dialog.meaning
    below = (meaning.job, meaning.missing, meaning.scenarios, meaning.costs)
    for each in (*dialog.preview.lists.values(), *below):
        qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Tab)
        assert dialog.focusWidget() is each


def test_passing_through_a_role_in_the_list_leaves_other_columns_alone(opened, qtbot, settle):
    dialog = opened(TEXT)
    choose(qtbot, dialog.preview.lists[1], Role.LOWER.value)
    assert "are each the lower bound" in settle(dialog).notice.text()
    choose(qtbot, dialog.preview.lists[1], Role.IGNORE.value)
    assert roles(settle(dialog)) == [Role.NAME, Role.IGNORE, Role.MORE, Role.LOWER]
    assert dialog.project.lower.tolist() == [7, 5, 8]


def test_values_become_upper_bounds_when_they_are_costs(opened, qtbot, settle):
    dialog = opened(TEXT)
    qtbot.keyClick(dialog.meaning.costs, Qt.Key.Key_Space)
    project = settle(dialog).project
    assert (project.shape, project.upper.tolist()) == ("quasiconvex", [7, 5, 8])


def test_a_file_of_costs_opens_as_one(opened, tmp_path):
    project = import_text(TEXT).project
    costs = Project(
        project.attributes, project.names, project.points, upper=project.lower, shape="quasiconvex"
    )
    export_project(costs, tmp_path / "costs.xml")
    dialog = opened(paths=[tmp_path / "costs.xml"])
    assert (dialog.meaning.costs.isChecked(), dialog.project.shape) == (True, "quasiconvex")


def test_a_bad_cell_is_marked_and_can_be_taken_as_empty(opened, qtbot, settle):
    dialog = opened(TEXT.replace("900", "<b>ask</b>"))
    cell = dialog.preview.model().index(1, 1)
    assert "is not a number" in cell.data(Qt.ItemDataRole.ToolTipRole)
    assert not dialog.import_button.isEnabled()
    qtbot.mouseClick(dialog.notice.buttons[0], Qt.MouseButton.LeftButton)
    assert settle(dialog).project.cell_text(1, 0) == "unknown"
    choose(qtbot, dialog.meaning.missing, "Leave the row out")
    assert settle(dialog).project.names == ("A", "C")
    assert dialog.left_out.text() == "Left out: 1 row"
    assert '"B" (row 3)' in dialog.notes.toPlainText()


def test_an_ambiguity_names_its_control_and_chosen_roles_survive_settling_it(opened, qtbot, settle):
    dialog = opened(TEXT.replace("1200", "1,200"))
    assert "“Decimal mark”" in dialog.notice.text()
    choose(qtbot, dialog.preview.lists[2], Role.LESS.value)
    choose(qtbot, dialog.settings.decimal, "Point (12.5)")
    assert settle(dialog).project.points[0, 0] == 1200
    assert roles(dialog)[2] is Role.LESS


def test_another_sheet_can_be_chosen_when_the_first_holds_no_table(opened, qtbot, settle, tmp_path):
    import openpyxl

    book = openpyxl.Workbook()
    for title, number in (("One", 1), ("Two", 2)):
        book.create_sheet(title).append(["x", "value"])
        book[title].append([number, number])
    book.save(tmp_path / "book.xlsx")
    dialog = opened(paths=[tmp_path / "book.xlsx"])
    choose(qtbot, dialog.settings.sheet, "Sheet")
    assert "empty" in settle(dialog).notice.text()
    choose(qtbot, dialog.settings.sheet, "Two")
    assert settle(dialog).project.lower.tolist() == [2]


def test_reading_is_off_the_interface_thread(opened, monkeypatch):
    threads, start = [], module.start_draft
    monkeypatch.setattr(
        module, "start_draft", lambda *a: threads.append(threading.current_thread()) or start(*a)
    )
    opened(TEXT)
    assert threads
    assert threading.main_thread() not in threads


def test_a_wide_table_gets_its_lists_as_they_come_into_view(opened):
    dialog = opened("\n".join("\t".join([cell] * 200) for cell in ("x", "1", "2")))
    assert 199 not in dialog.preview.lists
    dialog.preview.scrollTo(dialog.preview.model().index(0, 199))
    assert dialog.preview.lists[199].isVisible()


@pytest.mark.parametrize(("key", "names"), [("Key_Return", ("A", "B", "C")), ("Key_Escape", None)])
def test_asking_gives_the_project_or_none(qtbot, key, names):
    def press():
        dialog = QApplication.activeModalWidget()
        if dialog is not None and not dialog.worker.running:
            qtbot.keyClick(dialog.focusWidget(), getattr(Qt.Key, key))

    timer = QTimer(interval=10)
    timer.timeout.connect(press)
    timer.start()
    project = ask_import(None, default_registry(), text=TEXT)
    timer.stop()
    assert (project and project.names) == names


def test_pairs_come_from_the_clipboard_or_a_filled_template(qtbot, settle, monkeypatch, tmp_path):
    dialog = PairsDialog(None, import_text(TEXT).project)
    qtbot.addWidget(dialog)
    QApplication.clipboard().setText("better\tworse\nA\tZ\n")
    dialog.paste_button.click()
    assert '"Z" is not an alternative' in settle(dialog).notice.text()
    assert not dialog.import_button.isEnabled()
    path = tmp_path / "pairs.csv"
    for chooser in ("file_to_write", "file_to_open"):
        monkeypatch.setattr(prompts, chooser, lambda *_: path)
    dialog.template_button.click()
    path.write_bytes(path.read_bytes() + b"C,A,strict\n")
    dialog.choose_button.click()
    assert settle(dialog).pairs == [Pair("C", "A", "strict")]
    assert dialog.sentences.stringList() == ["C is better than A"]


CARS = (
    "Car,Price,Boot,Comfort,Trim,Remarks\n"
    "A,20000,300,good,Plus,Near by\n"
    "B,18000-21000,,poor,Base,\n"
    "C,26000,450,fair,Plus,Long wait\n"
    "D,23000,380,good,Luxe,\n"
)


def defaults(project):
    return [each.name for each in project.attributes if each.default_direction]


def test_directions_are_asked_about_and_stay_defaults_until_answered(opened, qtbot, settle):
    dialog = opened(CARS)
    assert "less for Price; more for Boot." in dialog.question.text()
    assert dialog.preview.lists[1].currentText() == "Less is better?"
    assert defaults(dialog.project) == ["Price", "Boot"]
    dialog.question.buttons[0].click()
    assert (defaults(settle(dialog).project), dialog.question.isVisible()) == ([], False)
    assert directions_of(dialog.project)["Price"] is Direction.LESS
    assert dialog.project.notes["Remarks"] == {"A": "Near by", "C": "Long wait"}


def test_unknown_words_become_an_attribute_once_put_in_order(opened, qtbot, settle, monkeypatch):
    order = {"Base": 1.0, "Plus": 2.0, "Luxe": 5.0}
    monkeypatch.setattr(
        module, "ask_order", lambda _, name, words: set(words) == set(order) and order
    )
    dialog = opened(CARS)
    assert dialog.preview.links[4].text() == "Put in order…"
    dialog.preview.role_chosen.emit(4, Role.MORE)
    assert "have no order yet" in settle(dialog).notice.text()
    dialog.notice.buttons[0].click()
    assert settle(dialog).project.points[:4, 3].tolist() == [2, 1, 2, 5]


def test_best_in_the_middle_asks_for_the_ideal_level(opened, settle, monkeypatch):
    monkeypatch.setattr(module.QInputDialog, "getText", lambda *_, text: ("400", True))
    dialog = opened(CARS)
    dialog.preview.role_chosen.emit(2, Role.FREE)
    settle(dialog).notice.buttons[0].click()
    project = settle(dialog).project
    assert project.points[project.row_of[project.references["ideal"]], 1] == 400


def test_the_job_follows_the_guess_until_it_is_chosen(opened, qtbot, settle):
    dialog = opened(TEXT)
    assert (dialog.meaning.job.currentText(), dialog.project.job) == ("Benchmark", "benchmark")
    choose(qtbot, dialog.meaning.job, "Choose")
    assert settle(dialog).project.job == "choose"


def test_a_table_that_may_lie_either_way_waits_for_an_answer(opened, settle):
    dialog = opened(",Oak,Elm\n2021-01-31,0.01,0.03\n2021-02-28,0.02,-0.02\n2021-03-31,0,0.04\n")
    assert (dialog.project, dialog.import_button.isEnabled()) == (None, False)
    dialog.meaning.scenarios.click()
    project = settle(dialog).project
    assert (project.names[:2], project.job) == (("Oak", "Elm"), "allocate")


def test_a_row_can_be_left_out_and_brought_back(opened, settle):
    dialog = opened(TEXT)
    dialog.preview.setCurrentIndex(dialog.preview.model().index(1, 0))
    dialog.leave_row.trigger()
    assert settle(dialog).project.names == ("A", "C")
    dialog.left_out.menu().actions()[0].trigger()
    assert settle(dialog).project.names == ("A", "B", "C")


def test_plain_pairs_can_be_made_strict(qtbot, settle):
    dialog = PairsDialog(None, import_text(TEXT).project)
    qtbot.addWidget(dialog)
    QApplication.clipboard().setText("better\tworse\nA\tB\n")
    dialog.paste_button.click()
    assert settle(dialog).pairs == [Pair("A", "B")]
    dialog.strict.click()
    assert settle(dialog).pairs == [Pair("A", "B", "strict")]


def test_a_benchmark_asks_for_outputs_in_its_own_words(qtbot, opened, settle):
    dialog = opened("Ward\tStaff cost\tStays\tVisits\nA\t12\t80\t7\nB\t9\t60\t5\nC\t15\t90\t9\n")
    choose(qtbot, dialog.meaning.job, "Benchmark")
    assert settle(dialog).project is None
    choose(qtbot, dialog.preview.lists[2], "Main output")
    choose(qtbot, dialog.preview.lists[3], "Other output")
    project = settle(dialog).project
    assert dialog.preview.lists[1].currentText() == "Input?"
    assert (project.job, project.value_name) == ("benchmark", "Stays")
    assert directions_of(project) == {"Staff cost": Direction.MORE, "Visits": Direction.LESS}


def test_a_table_that_names_its_output_has_inputs(opened):
    lists = opened("shop\tstaff\toutput\nA\t12\t80\nB\t9\t60\nC\t15\t90\n").preview.lists
    assert [each.currentText() for each in lists.values()] == ["Name", "Input?", "Main output"]
