import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox

from qcoe_desktop.gui.exporting.dialog import ExportDialog
from qcoe_desktop.gui.state.workers import stop_all
from qcoe_desktop.report import export
from qcoe_desktop.report.building import ALARM
from qcoe_desktop.report.model import Report
from tests.support.reports import NO_FIGURES, Page, clashing_plants, plants

PDF, DOCX, HTML, XLSX, RESULTS, GRID = range(6)
LONG = 60_000


@pytest.fixture
def open_dialog(qtbot, make_workspace):
    made = []

    def make(project, kind=PDF, inputs=()):
        workspace = make_workspace(project)
        dialog = ExportDialog(workspace, inputs)
        made.append(dialog)
        qtbot.addWidget(dialog)
        dialog.show()
        dialog.choices.kinds.button(kind).click()
        for row in range(dialog.choices.sections.count()):
            item = dialog.choices.sections.item(row)
            if item.data(Qt.ItemDataRole.UserRole) in NO_FIGURES.without:
                item.setCheckState(Qt.CheckState.Unchecked)
        return dialog, workspace

    yield make
    for dialog in made:
        stop_all(dialog)


@pytest.fixture
def save(qtbot, monkeypatch):
    """Clicks Save, and answers the file dialog."""

    def click(dialog, path):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
        qtbot.mouseClick(dialog.save_button, Qt.MouseButton.LeftButton)

    return click


def previewed(qtbot, dialog):
    qtbot.waitUntil(lambda: dialog.sample is not None, timeout=LONG)
    return dialog.sample


@pytest.mark.parametrize(
    ("kind", "start"), [(PDF, b"%PDF"), (DOCX, b"PK"), (HTML, b"<!DOC"), (XLSX, b"PK")]
)
def test_it_previews_pages_and_saves_with_the_right_ending(
    qtbot, open_dialog, save, tmp_path, kind, start
):
    dialog, _ = open_dialog(plants(), kind)
    shown = previewed(qtbot, dialog)
    assert "contours" not in [section.name for section in shown.contents.sections]
    blank = shown.pages[0].copy()
    blank.fill(Qt.GlobalColor.white)
    assert shown.pages[0] != blank
    save(dialog, tmp_path / "board v1.2")
    qtbot.waitUntil(lambda: dialog.saved is not None, timeout=LONG)
    assert dialog.saved.name == "board v1.2" + dialog.choices.kind.suffix
    assert dialog.saved.read_bytes().startswith(start)
    assert dialog.notice.level == "good"


def test_the_paper_and_the_want_of_names_reach_the_preview(qtbot, open_dialog):
    dialog, _ = open_dialog(plants(people=("treasury",)))
    dialog.choices.paper.setCurrentText("Letter")
    dialog.choices.anonymous.click()
    shown = previewed(qtbot, dialog)
    assert shown.pages[0].height() / shown.pages[0].width() == pytest.approx(11 / 8.5, abs=0.01)
    assert "the view of Person 1" in shown.contents.sections[0].blocks[0].text


def test_a_grid_follows_the_chosen_axis_and_steps(qtbot, open_dialog, save, tmp_path):
    dialog, _ = open_dialog(plants(), GRID)
    assert not dialog.choices.sections.isVisible()
    dialog.choices.steps.setValue(3)
    dialog.choices.across.setCurrentText("labour")
    assert dialog.choices.options.axes == ("labour", "capital")
    previewed(qtbot, dialog)
    assert dialog.preview.table.rowCount() == 9
    save(dialog, tmp_path / "g.csv")
    qtbot.waitUntil(lambda: dialog.saved is not None, timeout=LONG)
    assert len(dialog.saved.read_bytes().splitlines()) == 10


def test_an_edit_is_never_saved_as_the_old_report(qtbot, open_dialog, solved, save, tmp_path):
    dialog, workspace = open_dialog(plants(), HTML)
    previewed(qtbot, dialog)
    workspace.document.edit("rename", plants(title="Renamed"))
    assert dialog.sample is None
    assert not dialog.save_button.isEnabled()
    solved(workspace)
    save(dialog, tmp_path / "r.html")
    qtbot.waitUntil(lambda: dialog.saved is not None, timeout=LONG)
    assert "Renamed" in Page(dialog.saved.read_bytes()).texts


def test_an_ending_typed_by_hand_decides_the_form(qtbot, open_dialog, save, tmp_path):
    dialog, _ = open_dialog(plants(), PDF)
    assert isinstance(previewed(qtbot, dialog).contents, Report)
    save(dialog, tmp_path / "r.csv")
    qtbot.waitUntil(lambda: dialog.saved is not None, timeout=LONG)
    assert dialog.saved.read_text(encoding="utf-8-sig").startswith("Rank,Alternative")


def test_a_conflict_and_an_unfinished_project_are_explained(qtbot, open_dialog):
    dialog, _ = open_dialog(clashing_plants(), RESULTS)
    previewed(qtbot, dialog)
    assert (dialog.notice.text(), dialog.notice.level) == (ALARM, "error")
    dialog, workspace = open_dialog(None)
    assert dialog.notice.text() == str(workspace.results.error)
    assert not dialog.save_button.isEnabled()


def test_no_input_is_replaced_and_no_other_file_without_asking(
    open_dialog, save, tmp_path, monkeypatch
):
    table, other = tmp_path / "table.csv", tmp_path / "other.csv"
    for path in (table, other):
        path.write_text("mine")
    dialog, _ = open_dialog(plants(), RESULTS, [table])
    save(dialog, table)
    assert "would replace" in dialog.notice.text()
    monkeypatch.setattr(QMessageBox, "question", lambda *_: QMessageBox.StandardButton.No)
    save(dialog, tmp_path / "other")
    assert dialog.save_button.isEnabled()
    assert table.read_text() == other.read_text() == "mine"


def test_saving_survives_a_declined_close_and_stops_on_cancel(
    open_dialog, save, tmp_path, monkeypatch
):
    release, write = threading.Event(), export.write_prepared
    monkeypatch.setattr(export, "write_prepared", lambda *given: release.wait(60) and write(*given))
    monkeypatch.setattr(QMessageBox, "question", lambda *_: QMessageBox.StandardButton.No)
    dialog, _ = open_dialog(plants(), RESULTS)
    (tmp_path / "r.csv").write_text("earlier")
    save(dialog, tmp_path / "r.csv")
    dialog.close_button.click()
    assert dialog.isVisible()
    dialog.notice.buttons[0].click()
    release.set()
    stop_all(dialog)
    assert (tmp_path / "r.csv").read_text() == "earlier"
    assert dialog.save_button.isEnabled()
