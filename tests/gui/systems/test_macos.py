"""What only a Mac would show."""

import re
import shutil

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QFileOpenEvent, QKeySequence, QShortcut
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QLabel, QTabBar, QWidget

from qcoe_desktop.gui import app
from qcoe_desktop.gui.shell.application import Application
from qcoe_desktop.gui.widgets import keys
from qcoe_resources import EXAMPLES
from tests.support.window import example

#: What macOS keeps for itself, as Qt spells it. None of these can be a shortcut.
TAKEN_BY_MACOS = (
    *("Ctrl+Tab", "Ctrl+Shift+Tab", "Ctrl+Space", "Ctrl+`", "Ctrl+H", "Ctrl+Alt+H", "Ctrl+M"),
    *("Ctrl+Shift+3", "Ctrl+Shift+4", "Ctrl+Shift+5", "Ctrl+Shift+Q", "Ctrl+Alt+D"),
)


def test_a_file_from_the_finder_opens(qapp, qtbot, tmp_path):
    assert isinstance(qapp, Application)
    path = shutil.copy(EXAMPLES["offices"], tmp_path)
    with app.main_window() as window:
        qapp.sendEvent(qapp, QFileOpenEvent(path))
        qtbot.waitUntil(lambda: window.has_project, timeout=60_000)
        assert window.filing.origin.path.name == "offices.qcoe"
        window.shut_down()
    window.deleteLater()


def texts(widget):
    yield from (widget.toolTip(), widget.accessibleDescription())
    if isinstance(widget, QLabel | QAbstractButton):
        yield widget.text()
    if isinstance(widget, QTabBar):
        yield from map(widget.tabToolTip, range(widget.count()))


def test_no_text_spells_out_ctrl_and_no_shortcut_is_the_systems(open_window, monkeypatch):
    monkeypatch.setattr(keys, "_spelt", lambda spelt: spelt.replace("Ctrl+", "⌘"))
    user = open_window(example("offices"))
    for page in user.window.pages:
        user.go_to(page)
    shown = [text for each in user.window.findChildren(QWidget) for text in texts(each)]
    assert "⌘E" in shown
    assert [text for text in shown if re.search(r"\bCtrl\b", text)] == []
    bound = [key for each in user.window.findChildren(QAction) for key in each.shortcuts()]
    bound += [each.key() for each in user.window.findChildren(QShortcut)]
    assert QKeySequence("Ctrl+S") in bound
    assert [taken for taken in TAKEN_BY_MACOS if QKeySequence(taken) in bound] == []


def test_the_control_key_and_tab_leave_the_table(open_window, monkeypatch):
    user = open_window(example("offices"))
    monkeypatch.setattr(keys, "sys", type("Mac", (), {"platform": "darwin"}))
    user.click_cell(0, 0)
    QTest.keyClick(user.data.view, Qt.Key.Key_Tab, Qt.KeyboardModifier.MetaModifier)
    assert not user.data.view.hasFocus()
