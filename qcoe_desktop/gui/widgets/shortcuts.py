"""Keys that work within one part of the page."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QAbstractItemView, QWidget


def bind(widget: QWidget, action: Callable[[], object], *keys: str, repeat: bool = False) -> None:
    """Let these keys call `action` while the focus is in `widget`, but not in a cell's editor."""
    contexts = Qt.ShortcutContext
    alone = isinstance(widget, QAbstractItemView)
    for key in keys:
        shortcut = QShortcut(QKeySequence(key), widget)
        shortcut.setContext(
            contexts.WidgetShortcut if alone else contexts.WidgetWithChildrenShortcut
        )
        shortcut.setAutoRepeat(repeat)
        shortcut.activated.connect(action)
