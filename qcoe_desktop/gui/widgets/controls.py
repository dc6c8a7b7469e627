"""Keeping Qt's own controls calm: no change from a passing wheel, no growth from a long name."""

from PySide6.QtCore import QEvent, QObject, QStringListModel, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QListView,
    QScrollArea,
    QSizePolicy,
    QWidget,
)

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.widgets.text import as_markup, plain_label
from qcoe_desktop.model.errors import InputError


class _WheelGuard(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Wheel and isinstance(watched, QWidget):
            event.ignore()
            return not watched.hasFocus()
        return False


def guard_wheel(widget: QWidget) -> None:
    widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    widget.installEventFilter(_WheelGuard(widget))


def narrow_combo(combo: QComboBox, letters: int = 10) -> QComboBox:
    """Let a list of choices keep its width, however long or many they are."""
    combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    combo.setMinimumContentsLength(letters)
    guard_wheel(combo)
    return combo


class Line(QLabel):
    """One line of plain text, which is `cut` to fit instead of widening the window."""

    cut = Qt.TextElideMode.ElideMiddle

    def __init__(self, text: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            words = " ".join(self.text().split())
            text = self.fontMetrics().elidedText(words, self.cut, self.width())
            painter.drawText(self.rect(), self.alignment(), text)


class NameBox(QComboBox):
    """A choice among names that stays quick with thousands of them."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._names: tuple[str, ...] = ()
        self._model = QStringListModel(self)
        self.setAccessibleName(name)
        narrow_combo(self)
        self.setView(QListView(uniformItemSizes=True, layoutMode=QListView.LayoutMode.Batched))
        self.setModel(self._model)

    def offer(self, names: tuple[str, ...], current: int) -> None:
        if names != self._names:
            self._names = names
            self._model.setStringList(names)
        self.setCurrentIndex(current)


def labelled(caption: str, control: QWidget) -> QHBoxLayout:
    row, label = QHBoxLayout(), plain_label(caption, wrap=False)
    row.addWidget(label)
    row.addWidget(control, 1)
    return row


def paragraph(muted: bool = False) -> QLabel:
    """Wrapped text that can be copied, and that no long name can make wider than the panel."""
    label = theme.muted() if muted else plain_label()
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    label.setMinimumWidth(1)
    return label


def scrolled(name: str) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setAccessibleName(name)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.viewport().setAutoFillBackground(False)
    return area


def fill(area: QScrollArea, page: QWidget) -> None:
    """Put a page in a scroll area, on the panel's own background."""
    if (old := area.takeWidget()) is not None:
        old.deleteLater()
    area.setWidget(page)
    page.setAutoFillBackground(False)


def mark_field(field: QLineEdit, error: InputError | None, tip: str = "") -> None:
    """Show on a field why its text cannot be used, or that it can."""
    theme.styled(field, "error" if error else "")
    field.setToolTip(as_markup(str(error)) if error else tip)
    field.setAccessibleDescription(str(error or tip))
