"""Clicks on the controls that forms are made of."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support.window import LEFT


def tick(editor, *names):
    """Click these names in an editor's list of attributes."""
    ticks = editor.ticks
    for name in names:
        spot = ticks.visualRect(ticks.model().index(ticks.names.index(name), 0)).center()
        QTest.mouseClick(ticks.viewport(), LEFT, pos=spot)


def pick_name(picker, name):
    """Open the list of names, and click one."""
    picker.setFocus()
    QTest.keyClick(picker, Qt.Key.Key_Down)
    model = picker.popup.model()
    (index,) = model.match(model.index(0, 0), 0, name, 1, Qt.MatchFlag.MatchExactly)
    QTest.mouseClick(picker.popup.viewport(), LEFT, pos=picker.popup.visualRect(index).center())


def type_name(user, text, *keys):
    """Type where the keys would really go: to the list of matches while that is open."""
    for key in (*text, *(getattr(Qt.Key, f"Key_{name}") for name in keys)):
        QTest.keyClick(QApplication.activePopupWidget() or user.window.focusWidget(), key)
        QApplication.processEvents()


def pick(combo, text):
    """Open a list of choices and choose one with the keyboard."""
    combo.showPopup()
    QTest.keyClick(combo.view(), Qt.Key.Key_Home)
    for _ in range(combo.findText(text)):
        QTest.keyClick(combo.view(), Qt.Key.Key_Down)
    QTest.keyClick(combo.view(), Qt.Key.Key_Return)
    assert combo.currentText() == text


def select(radio):
    QTest.mouseClick(radio, LEFT, pos=QPoint(8, radio.height() // 2))


def open_tab(user, tabs, index):
    QTest.mouseClick(tabs.tabBar(), LEFT, pos=tabs.tabBar().tabRect(index).center())
    user.settle()
    return tabs.currentWidget()


def settings_of(user, kind):
    """The stored settings of each constraint of a type."""
    return [each.settings for each in user.project.constraints if each.type == kind]
