"""Making the window's commands work while the keyboard's focus is in a text field."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QApplication,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

_FIELDS = (QLineEdit, QAbstractSpinBox, QPlainTextEdit)


def commit_typing(window: QWidget) -> None:
    """Enter what is half typed, as leaving the field would. Otherwise a save would miss it."""
    field = window.focusWidget()
    if isinstance(field, _FIELDS):
        field.clearFocus()
        # A cell's editor closes as it loses the focus.
        (field if field.isVisible() else field.parentWidget() or window).setFocus()


def press_in_focus(window: QWidget, keys: QKeySequence.StandardKey) -> None:
    """Cut, copy or paste in whichever widget has the focus."""
    if (widget := window.focusWidget()) is not None:
        pressed = QKeySequence(keys)[0]  # type: ignore[index]
        event = QKeyEvent(QEvent.Type.KeyPress, pressed.key(), pressed.keyboardModifiers())
        QApplication.sendEvent(widget, event)


class UndoPassing(QObject):
    """A text field claims Undo even with nothing of its own to undo. This passes it on."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow)

    def _follow(self, _: QWidget | None, now: QWidget | None) -> None:
        if isinstance(now, _FIELDS) and now.window() is self.parent():
            now.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        keys = QKeySequence.StandardKey
        control_y = event.keyCombination() == Qt.Modifier.CTRL | Qt.Key.Key_Y
        if not (event.matches(keys.Undo) or event.matches(keys.Redo) or control_y):
            return False
        if isinstance(watched, QPlainTextEdit):
            return not watched.document().isModified()
        line = watched if isinstance(watched, QLineEdit) else watched.findChild(QLineEdit)
        return line is not None and not line.isModified()
