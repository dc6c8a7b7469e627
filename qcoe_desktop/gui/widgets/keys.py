"""Keys as this system has them. Qt's "Ctrl" is ⌘ on macOS, and its "Meta" is the Control key."""

import re
import sys

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence

_COMBINATION = re.compile(r"\b(?:(?:Ctrl|Shift|Alt|Meta)\+)+(?:\w+|[^\w\s])")


def native(text: str) -> str:
    """A text for the user, with each combination such as "Ctrl+Up" in this system's spelling."""
    return _COMBINATION.sub(lambda found: _spelt(found[0]), text)


def _spelt(keys: str) -> str:
    return QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText) or keys


def control_tab() -> str:
    """Tab with the key marked Control, which leaves a table. ⌘Tab would switch programs."""
    return "Meta+Tab" if sys.platform == "darwin" else "Ctrl+Tab"


def is_control_tab(event: QKeyEvent) -> bool:
    """Whether this is `control_tab`, with or without Shift."""
    control = QKeySequence(control_tab())[0].keyboardModifiers()  # type: ignore[index]
    return event.key() in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab) and bool(event.modifiers() & control)


def is_delete(event: QKeyEvent) -> bool:
    """The key marked "delete" on a Mac is Qt's Backspace."""
    return event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
