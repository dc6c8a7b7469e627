"""Autosave, and what is offered after a crash."""

import os
import subprocess
import sys
from dataclasses import replace

import pytest

from qcoe_desktop import load, save
from qcoe_desktop.gui.files import autosave
from qcoe_desktop.gui.files.autosave import Origin, Slot
from tests.support.window import example

OFFICES = example("offices")

#: The real program, in which somebody types a rent and then leaves the window open.
_TYPIST = """
import sys
from PySide6.QtCore import QTimer, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from qcoe_desktop.gui import app

def type_rent():
    (window,) = (each for each in QApplication.topLevelWidgets() if hasattr(each, "pages"))
    if not window.has_project:
        return QTimer.singleShot(20, type_rent)
    window.show_page("data")
    view = window.pages["data"].view
    cell = view.visualRect(view.model().index(0, 1))
    QTest.mouseClick(view.viewport(), Qt.LeftButton, pos=cell.center())
    for key in (Qt.Key_1, Qt.Key_2, Qt.Key_3, Qt.Key_4, Qt.Key_Return):
        QTest.keyClick(window.focusWidget(), key)

app.prepare_backends = lambda *_: None
application = QApplication([])
QTimer.singleShot(0, type_rent)
app.run(path=sys.argv[1])
"""


def copies():
    return list(autosave.folder().glob("*.qcoe"))


def abandon(project, stem="window-1"):
    slot = Slot(autosave.folder() / stem)
    slot.write(project.title, Origin(), project)
    return slot


def test_journey_an_edit_survives_the_process_being_killed(qtbot, open_window, tmp_path):
    save(OFFICES, path := tmp_path / "move.qcoe")
    # The child has its own settings, whichever of these its system goes by.
    own = dict.fromkeys(("XDG_CONFIG_HOME", "APPDATA", "HOME"), str(tmp_path))
    with subprocess.Popen([sys.executable, "-c", _TYPIST, path], env=os.environ | own) as child:
        try:
            qtbot.waitUntil(lambda: bool(copies()) or child.poll() is not None, timeout=90_000)
            assert child.poll() is None
            assert not open_window().window.recovery_notice.isVisible()  # it is still in use
        finally:
            child.kill()
    assert load(path) == OFFICES
    user = open_window()
    assert OFFICES.title in user.window.recovery_notice.text()
    user.click("Recover")
    user.settle()
    assert (user.project.points[0, 0], user.window.isWindowModified()) == (1234, True)
    user.save()
    assert (load(path).points[0, 0], copies()) == (1234, [])


def test_the_copy_follows_the_edits_and_goes_when_they_are_undone(qtbot, open_window):
    user = open_window(OFFICES)
    user.enter(0, 1, "x")
    qtbot.waitUntil(lambda: bool(copies()), timeout=30_000)
    assert load(copies()[0]) == user.project
    user.press("Ctrl+Z")
    user.settle()
    assert copies() == []


def test_notes_reach_the_copy_while_they_are_typed_and_undo_as_one_step(qtbot, open_window):
    user = open_window(plain := replace(OFFICES, description=""))
    user.data.about.notes.setFocus()
    for words, whole in (("Ask the ", "Ask the "), ("board", "Ask the board")):
        user.type(words)
        qtbot.waitUntil(
            lambda whole=whole: [load(each).description for each in copies()] == [whole],
            timeout=30_000,
        )
    assert user.data.about.notes.hasFocus()
    user.press("Ctrl+Z")
    assert (user.project, user.data.about.notes.toPlainText()) == (plain, "")


def test_each_copy_is_offered_and_only_discard_deletes_one(open_window):
    old, new = abandon(replace(OFFICES, title="Old")), abandon(OFFICES, "window-2")
    os.utime(old.copy, (1e9, 1e9))
    user = open_window()
    user.click("Later")
    user.will_answer("Delete")
    user.click("Discard…")
    assert '"Old"' in user.asked[0]
    user.window.close()
    assert copies() == [new.copy]


def test_recovered_work_keeps_its_copy_until_it_is_saved(open_window):
    slot = abandon(OFFICES)
    first, second = open_window(), open_window()
    for user in (first, second):
        user.click("Recover")
        user.settle()
    assert (first.project, load(slot.copy)) == (OFFICES, OFFICES)
    assert "Another window has recovered" in second.window.recovery_notice.text()


def test_a_damaged_copy_is_reported_and_kept(open_window):
    abandon(OFFICES).copy.write_text("{")
    user = open_window()
    user.click("Recover")
    user.settle()
    assert "not valid JSON" in user.window.recovery_notice.text()
    assert len(copies()) == 1


def test_the_user_is_told_when_no_copy_can_be_kept(qtbot, open_window, tmp_path):
    (tmp_path / "file").touch()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(autosave.FOLDER_VARIABLE, str(tmp_path / "file" / "autosave"))
        user = open_window(OFFICES)
        user.enter(0, 1, "1")
        qtbot.waitUntil(user.window.recovery_notice.isVisible, timeout=30_000)
    assert "No recovery copy can be kept" in user.window.recovery_notice.text()
