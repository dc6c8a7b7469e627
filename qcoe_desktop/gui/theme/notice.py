"""A message shown beside its cause, with its remedies as buttons."""

from collections.abc import Callable, Sequence
from typing import Literal, TypeAlias

from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible, QAccessibleEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from qcoe_desktop.gui.theme.widgets import button, styled
from qcoe_desktop.gui.widgets.text import as_caption, plain_label

Level: TypeAlias = Literal["info", "good", "warning", "error"]
#: A button's caption, and what it does.
Remedy: TypeAlias = tuple[str, Callable[[], object]]

# A sign as well as a colour, for those who cannot tell the colours apart.
_SIGNS = {"info": "i", "good": "✓", "warning": "!", "error": "!"}
_NAMES = {"info": "Note", "good": "Done", "warning": "Warning", "error": "Error"}


class Notice(QFrame):
    """Hidden until it has something to `say`. Its text is never read as markup.

    `stacked` puts the buttons beneath the text, for a narrow panel.
    """

    def __init__(self, parent: QWidget | None = None, stacked: bool = False) -> None:
        super().__init__(parent)
        self.level: Level = "info"
        self.buttons: list[QPushButton] = []
        self._remedies: Sequence[Remedy] = ()
        self._sign = plain_label(wrap=False)
        self._sign.setStyleSheet("font-weight: 700")
        self._sign.setFixedWidth(12)
        self._label = plain_label()
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._row = QHBoxLayout()
        body = QVBoxLayout() if stacked else QHBoxLayout()
        body.addWidget(self._label, 1)
        body.addLayout(self._row)
        if stacked:
            self._row.addStretch()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 7, 8, 7)
        layout.addWidget(self._sign)
        layout.addLayout(body, 1)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()

    def text(self) -> str:
        return self._label.text()

    def say(self, text: str, level: Level = "info", buttons: Sequence[Remedy] = ()) -> None:
        """Show `text` in place of any earlier message. With no text, hide."""
        fresh = text != self.text()
        self.level, self._remedies = level, buttons
        self._label.setText(text)
        self._sign.setText(_SIGNS[level])
        styled(self._sign, level)
        styled(self, level)
        self.setAccessibleName(f"{_NAMES[level]}: {text}")
        # Buttons are reused, so one that has the keyboard's focus keeps it.
        while len(self.buttons) > len(buttons):
            self.buttons[-1].hide()
            self.buttons.pop().deleteLater()
        while len(self.buttons) < len(buttons):
            self._add_button(len(self.buttons))
        for each, (caption, _) in zip(self.buttons, buttons, strict=True):
            each.setText(as_caption(caption))
        if not text or self.parentWidget() is not None:
            self.setVisible(bool(text))
        else:  # showing it now would open a window; let its future layout do so
            self.setAttribute(Qt.WidgetAttribute.WA_WState_ExplicitShowHide, False)
        if text and fresh:
            QAccessible.updateAccessibility(QAccessibleEvent(self, QAccessible.Event.Alert))

    def clear(self) -> None:
        self.say("")

    def _add_button(self, index: int) -> None:
        self.buttons.append(button("", lambda: self._remedies[index][1]()))
        self._row.insertWidget(index, self.buttons[-1])
