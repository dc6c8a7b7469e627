"""Somebody at the main window, with a mouse and a keyboard."""

from collections import deque
from pathlib import Path

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QCheckBox,
    QFileDialog,
    QLineEdit,
    QMessageBox,
)

from qcoe_desktop import load
from qcoe_desktop.gui.state.workers import Worker
from qcoe_resources import EXAMPLES

LEFT = Qt.MouseButton.LeftButton

#: A generated table with no values, as a spreadsheet would copy it.
FLATS = (
    "flat\tspace\tlight\n"
    "Attic\t35\t98\nBarn\t52\t91\nCottage\t66\t82\nDuplex\t78\t70\n"
    "Estate\t87\t57\nFarm\t94\t41\nGarret\t99\t22\n"
)


def example(name):
    return load(EXAMPLES[name])


def click(button):
    middle = button.rect().center()
    spot = QPoint(8, middle.y()) if isinstance(button, QCheckBox) else middle
    QTest.mouseClick(button, LEFT, pos=spot)


def button_in(parent, caption):
    """The one visible button with this caption or accessible name."""
    (found,) = (
        each
        for each in parent.findChildren(QAbstractButton)
        if each.isVisible() and caption in (each.text().replace("&", ""), each.accessibleName())
    )
    return found


class User:
    """`asked` lists the questions that were put, and `surprises` the dialogs nobody expected."""

    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.workspace = qtbot, window, window.workspace
        self.data = window.pages["data"]
        self.asked, self.surprises = [], []
        self._answers = deque()
        self._answering = set()
        self._watch = QTimer(window, interval=5, timeout=self._notice_dialog)
        self._watch.start()

    @property
    def project(self):
        return self.workspace.project

    def will_answer(self, *answers):
        """For the next dialogs: a button's caption, a path, or a function given the dialog."""
        self._answers.extend(answers)

    def settle(self):
        """Wait until every dialog is answered and all background work is done."""

        def is_quiet():
            QApplication.processEvents()
            jobs = self.window.findChildren(Worker)
            return not self._answers and not any(each.running for each in jobs)

        while True:
            self.qtbot.waitUntil(is_quiet, timeout=120_000)
            if is_quiet():
                return

    def press(self, *shortcuts):
        for shortcut in shortcuts:
            keys = QKeySequence(shortcut)[0]
            QTest.keyClick(self._focus(), keys.key(), keys.keyboardModifiers())
            QApplication.processEvents()

    def type(self, text):
        for letter in text:
            QTest.keyClicks(self._focus(), letter)

    def click(self, caption, within=None):
        QApplication.processEvents()
        self._focus()
        click(button_in(within or self.window, caption))

    def click_when_ready(self, caption, dialog):
        self.qtbot.waitUntil(button_in(dialog, caption).isEnabled, timeout=60_000)
        click(button_in(dialog, caption))

    def choose(self, *captions):
        """Go through the menus."""
        holder = self.window.menuBar()
        for caption in captions:
            (action,) = (a for a in holder.actions() if a.text().replace("&", "") == caption)
            holder, parent = action.menu(), holder
            QTest.mouseClick(parent, LEFT, pos=parent.actionGeometry(action).center())
            if holder is not None:
                self.qtbot.waitUntil(holder.isVisible)

    def go_to(self, page):
        tabs = self.window.path
        QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(list(self.window.pages).index(page)).center())
        self.settle()
        return self.window.pages[page]

    def click_cell(self, line, column, modifier=Qt.KeyboardModifier.NoModifier):
        view = self.data.view
        self._focus()
        view.setFocus()
        spot = view.visualRect(view.model().index(line, column)).center()
        QTest.mouseClick(view.viewport(), LEFT, modifier, spot)

    def enter(self, line, column, text):
        self.click_cell(line, column)
        self.type(text)
        self.press("Return")

    def fill(self, field, text):
        self._focus()
        field.setFocus()
        self.press("Ctrl+A")
        self.type(text)
        self.press("Return")

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press("Ctrl+V")
        self.settle()

    def cell(self, line, column, role=Qt.ItemDataRole.DisplayRole):
        return self.data.table.index(line, column).data(role)

    def column(self, column):
        return [self.cell(line, column) for line in range(self.data.table.rowCount())]

    def open(self, path):
        self.will_answer(path)
        self.press("Ctrl+O")
        self.settle()

    def save(self, *answers):
        self.will_answer(*answers)
        self.press("Ctrl+S")
        self.settle()

    def _focus(self):
        if not self.window.isActiveWindow():
            self.window.activateWindow()
            self.qtbot.waitUntil(self.window.isActiveWindow)
        return self.window.focusWidget() or self.window

    def _notice_dialog(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog in self._answering:
            return
        if self.window.findChildren(type(dialog)).count(dialog):
            self._answering.add(dialog)
            # From a timer of its own, so that this one can answer a dialog that it opens.
            QTimer.singleShot(0, dialog, lambda: self._answer(dialog))

    def _answer(self, dialog):
        self.asked.append(
            dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle()
        )
        try:
            answer = self._answers.popleft()
            if isinstance(answer, Path):
                assert isinstance(dialog, QFileDialog)
                field = dialog.findChild(QLineEdit, "fileNameEdit")
                field.setText(str(answer))
                QTest.keyClick(field, Qt.Key.Key_Return)
            elif isinstance(answer, str):
                click(button_in(dialog, answer))
            else:
                answer(dialog)
        except Exception as error:
            self.surprises.append(f"{self.asked[-1]}: {error!r}")
            dialog.reject()
