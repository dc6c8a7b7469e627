"""Opening, saving and closing. Whatever goes wrong, the work survives and the window says why."""

import errno
import os
import threading
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QSplitter, QWidget

from qcoe_desktop import Constraint, save
from qcoe_desktop.gui.files import autosave
from qcoe_desktop.gui.shell import settings
from qcoe_desktop.model import storage
from qcoe_desktop.model.storage import load
from qcoe_resources import EXAMPLES
from tests.support.window import FLATS, example

OFFICES = example("offices")


@pytest.fixture
def path(tmp_path):
    save(OFFICES, path := tmp_path / "move.qcoe")
    return path


@pytest.fixture
def editing(open_window, path):
    """Opens the file in another window, and types a rent into it."""

    def edit(rent="1111"):
        user = open_window()
        user.open(path)
        user.go_to("data")
        user.enter(0, 1, rent)
        return user

    return edit


def rent_in(path):
    return load(path).points[0, 0]


def refuse(code):
    def refusal(*_, **__):
        raise OSError(code, os.strerror(code))

    return refusal


def test_the_title_bar_marks_unsaved_work(editing, path):
    user = editing()
    assert user.window.windowTitle() == f"{OFFICES.title} (move.qcoe)[*] – QCoE Desktop"
    assert user.window.isWindowModified()
    user.save()
    assert (rent_in(path), user.window.isWindowModified()) == (1111, False)
    user.press("Ctrl+Z")
    assert user.window.isWindowModified()
    user.press("Ctrl+Y")
    assert not user.window.isWindowModified()


def test_an_example_opens_as_a_copy_and_is_listed_once_saved(open_window, tmp_path):
    user = open_window()
    user.click(OFFICES.title)
    user.settle()
    assert user.window.pages["results"].isVisible()
    user.save(tmp_path / "mine")
    assert load(tmp_path / "mine.qcoe") == load(EXAMPLES["offices"])
    user.press("Ctrl+W")
    user.click("mine.qcoe")
    user.settle()
    assert user.window.filing.origin.path == tmp_path / "mine.qcoe"


def test_a_recent_file_that_is_gone_says_so_and_leaves_the_list(open_window, path):
    settings.note_recent(path)
    user = open_window()
    path.unlink()
    user.click("move.qcoe")
    user.settle()
    assert "no such file" in user.window.file_notice.text()
    assert settings.recent_files() == []


@pytest.mark.parametrize(
    ("answer", "still_open", "rent"),
    [("Cancel", True, 5200), ("Don't save", False, 5200), ("Save", False, 1111)],
)
def test_closing_asks_before_work_is_lost(editing, path, answer, still_open, rent):
    user = editing()
    user.will_answer(answer)
    user.press("Ctrl+Q")
    user.settle()
    assert (user.window.isVisible(), rent_in(path)) == (still_open, rent)
    assert bool(list(autosave.folder().iterdir())) == still_open


def test_reopening_the_same_file_after_saving_shows_what_was_saved(editing, path):
    user = editing()
    user.will_answer(path, "Save")
    user.press("Ctrl+O")
    user.settle()
    assert user.project.points[0, 0] == rent_in(path) == 1111


def test_a_damaged_file_leaves_the_open_project_alone(editing, tmp_path):
    user = editing()
    (damaged := tmp_path / "damaged.qcoe").write_text('{"format": ')
    user.open(damaged)
    assert "damaged.qcoe: line 1" in user.window.file_notice.text()
    assert user.project.points[0, 0] == 1111


@pytest.mark.parametrize(
    ("code", "owner", "call"), [(errno.ENOSPC, os, "fsync"), (errno.EROFS, Path, "touch")]
)
def test_a_full_disk_or_read_only_folder_loses_nothing(editing, path, code, owner, call):
    user = editing()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(owner, call, refuse(code))
        user.will_answer("Save")
        user.press("Ctrl+Q")
        user.settle()
    assert user.window.isVisible()
    assert user.window.isWindowModified()
    said = user.window.file_notice.text()
    assert os.strerror(code) in said
    assert "The earlier file is unchanged" in said
    assert load(path) == OFFICES
    user.will_answer(elsewhere := path.with_name("elsewhere.qcoe"))
    user.click("Save elsewhere…")
    user.settle()
    assert (rent_in(elsewhere), user.window.file_notice.isVisible()) == (1111, False)


def test_an_edit_made_during_a_save_is_still_unsaved(editing, path, monkeypatch):
    user, gate, dumps = editing(), threading.Event(), storage.dumps
    monkeypatch.setattr(storage, "dumps", lambda project: gate.wait(60) and dumps(project))
    user.press("Ctrl+S")
    user.enter(0, 1, "2222")
    gate.set()
    user.settle()
    assert (rent_in(path), user.window.isWindowModified()) == (1111, True)


def test_a_change_by_someone_else_is_pointed_out_and_can_be_loaded(editing, path):
    user = editing()
    save(theirs := replace(OFFICES, title="Theirs"), path)
    another_program = QWidget()
    another_program.show()
    another_program.activateWindow()
    user.qtbot.waitUntil(another_program.isActiveWindow)
    another_program.close()
    user.press("Shift")
    user.settle()
    assert "changed by someone else" in user.window.file_notice.text()
    user.click("Load their version")
    user.settle()
    assert (user.project, user.window.isWindowModified()) == (theirs, False)
    user.press("Ctrl+Z")
    assert user.project.points[0, 0] == 1111


def test_two_windows_never_save_over_each_other_unasked(editing, path):
    first, second = editing("1111"), editing("2222")
    assert "also open in another window" in second.window.file_notice.text()
    first.save()
    second.save("Cancel")
    assert "changed by someone else, or in another window" in second.asked[-1]
    second.save("Save as…", copy := path.with_name("second.qcoe"))
    assert (rent_in(path), rent_in(copy)) == (1111, 2222)


def test_their_version_is_replaced_only_on_request(editing, path):
    user = editing()
    save(replace(OFFICES, title="Theirs"), path)
    user.save("Replace their version")
    assert load(path) == user.project


def test_a_missing_plugin_is_named_and_its_part_is_kept(editing, path):
    foreign = Constraint("fairness", {"weights": [1, {"deep": None}]})
    save(replace(OFFICES, constraints=(*OFFICES.constraints, foreign)), path)
    user = editing()
    assert '"fairness", which no installed plugin provides' in user.window.plugin_notice.text()
    user.save()
    assert (rent_in(path), load(path).constraints[-1]) == (1111, foreign)


def drop(user, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    how = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier(0))
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(user.window, kind(QPointF(300, 300), *how))
    user.settle()


def test_a_dropped_project_opens(open_window, path):
    drop(user := open_window(), path)
    assert user.project == OFFICES


def test_a_dropped_table_is_imported_as_unsaved_work(open_window, tmp_path):
    (table := tmp_path / "flats.tsv").write_text(FLATS)
    user = open_window()
    user.will_answer(lambda dialog: user.click_when_ready("Import", dialog))
    drop(user, table)
    assert user.project.attribute_names == ("space", "light")
    assert user.window.isWindowModified()


def test_no_export_replaces_the_table_that_was_imported(open_window, tmp_path):
    (table := tmp_path / "flats.csv").write_text(FLATS)
    user, said = open_window(), []

    def save_over_it(dialog):
        dialog.save_as(table)
        said.append(dialog.notice.text())
        dialog.reject()

    user.will_answer(lambda dialog: user.click_when_ready("Import", dialog))
    drop(user, table)
    assert user.window.filing.suggested(".qcoe").parent == tmp_path
    user.will_answer(save_over_it)
    user.press("Ctrl+E")
    user.window.filing.export(table, table.unlink)
    user.settle()
    assert all("another name" in text for text in (said[0], user.window.file_notice.text()))
    assert table.read_text() == FLATS


def test_a_project_is_exported_through_a_format_plugin(open_window, tmp_path):
    user = open_window(OFFICES)
    user.will_answer(tmp_path / "offices")
    user.choose("File", "Export project as", "XMCDA…")
    user.settle()
    assert b"Harbour Point" in (tmp_path / "offices.xml").read_bytes()


def test_the_layout_is_remembered(open_window):
    first = open_window(OFFICES)
    splitter = first.data.findChild(QSplitter)
    splitter.moveSplitter(splitter.sizes()[0] - 60, 1)
    side = splitter.sizes()[1]
    first.window.close()
    assert open_window(OFFICES).data.findChild(QSplitter).sizes()[1] == side
