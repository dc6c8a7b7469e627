"""The few kinds of text, button and panel that pages are made of."""

from collections.abc import Callable
from typing import Literal, TypeAlias, TypeVar

from PySide6.QtWidgets import QFrame, QLabel, QPushButton, QWidget

from qcoe_desktop.gui.widgets.text import plain_label

#: Pixels around a page, and between its parts.
MARGIN = 14
SPACING = 10

Role: TypeAlias = Literal[
    "", "title", "heading", "muted", "info", "good", "warning", "error",
    "primary", "flat", "tile", "card", "bar", "path",
]  # fmt: skip
_W = TypeVar("_W", bound=QWidget)


def styled(widget: _W, role: Role) -> _W:
    """Give a widget one of the looks in sheet.qss, or with "" its ordinary one."""
    if (widget.property("role") or "") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        QWidget.update(widget)
    return widget


def heading(text: str = "") -> QLabel:
    return styled(plain_label(text), "heading")


def muted(text: str = "", wrap: bool = True) -> QLabel:
    """A quieter line, for help and captions."""
    return styled(plain_label(text, wrap), "muted")


def card() -> QFrame:
    """A raised panel. Give it a layout."""
    return styled(QFrame(), "card")


def button(
    caption: str, action: Callable[[], object], role: Role = "", tip: str = ""
) -> QPushButton:
    """A button that calls `action` with no arguments."""
    made = styled(QPushButton(caption), role)
    made.setAutoDefault(False)
    made.setToolTip(tip)
    made.clicked.connect(lambda: action())
    return made
