"""Two alternatives side by side, with each difference in words and as a bar."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QSizePolicy,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
)

from qcoe_desktop.analysis.choice.comparison import Difference
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.widgets.tables import Index
from qcoe_desktop.gui.widgets.text import as_markup, in_two_lines
from qcoe_desktop.model.project import Direction

LEFT, DIFFERENCE, RIGHT = range(3)
_DIFFERENCE = Qt.ItemDataRole.UserRole
_MIDDLE = Qt.TextElideMode.ElideMiddle
_ALIGN = Qt.AlignmentFlag
#: The share of the width that the middle column takes.
_MIDDLE_SHARE = 0.46
_AT_ONCE, _PAUSE_MS = 100, 20
_WAYS = {
    Direction.MORE: "more is better",
    Direction.LESS: "less is better",
    Direction.FREE: "no set direction",
}


def titled(each: Difference) -> str:
    """The attribute's name, and for numbers which way is better."""
    return each.name if each.worded and each.directed else f"{each.name} · {_WAYS[each.way]}"


def pointed(each: Difference) -> str:
    """The difference in words, with an arrow to the side that they speak of."""
    return f"◂  {each.words}" if each.lean < 0 else f"{each.words}  ▸" if each.lean else each.words


class _Middle(QStyledItemDelegate):
    """Paints an attribute's name, the difference in words, and its bar: in one line if need be."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        each: Difference | None = index.data(_DIFFERENCE)
        if each is None:
            super().paint(painter, option, index)
            return
        metrics, colours, words = option.fontMetrics, theme.colours(), pointed(each)
        cell, height = QRectF(option.rect).adjusted(10, 0, -10, 0), metrics.lineSpacing()
        lines = 2 if cell.height() >= 2 * height + 12 else 1
        top = cell.center().y() - (lines * height + 5) / 2
        first, second = (QRectF(cell.left(), top, cell.width(), height) for _ in range(2))
        if lines == 2:
            second.translate(0, height)
            sides = _ALIGN.AlignHCenter, _ALIGN.AlignHCenter
        else:
            second.setLeft(
                cell.right() - min(metrics.horizontalAdvance(words) + 2, cell.width() / 2)
            )
            first.setRight(second.left() - 8)
            sides = _ALIGN.AlignLeft, _ALIGN.AlignRight
        name = titled(each)
        if lines == 1 or not each.lean or metrics.horizontalAdvance(name) > first.width():
            name = each.name
        texts = ((name, first, colours.muted), (words, second, colours.text))
        for (text, room, colour), side in zip(texts, sides, strict=True):
            painter.setPen(QColor(colour))
            text = metrics.elidedText(text, _MIDDLE, int(room.width()))
            painter.drawText(room, side | _ALIGN.AlignVCenter, text)
        centre, top = cell.center().x(), second.bottom() + lines
        painter.fillRect(QRectF(cell.left(), top + 1, cell.width(), 2), QColor(colours.border))
        bar = QRectF(centre, top, each.lean * cell.width() / 2, 4).normalized()
        painter.fillRect(bar, QColor(colours.accent if each.directed else colours.muted))
        painter.fillRect(QRectF(centre - 0.5, top - 1, 1, 6), QColor(colours.muted))


class ComparisonTable(QTableWidget):
    """The better level of each attribute is in bold on a tint. Rows shrink before they scroll."""

    def __init__(self) -> None:
        super().__init__(0, 3)
        self._names, self._room = ("", ""), 0
        self._lines: Sequence[Difference] = ()
        self._notes: Sequence[tuple[str, str, str]] = ()
        self._filled = range(0)
        self._more = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._more.timeout.connect(self._fill_lines)
        self.setAccessibleName("The two alternatives side by side")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setTabKeyNavigation(False)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Maximum)
        self.setItemDelegateForColumn(DIFFERENCE, _Middle(self))
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(DIFFERENCE, QHeaderView.ResizeMode.Fixed)
        header.setTextElideMode(Qt.TextElideMode.ElideNone)
        header.setSectionsClickable(False)
        theme.on_change(self._fill)

    def display(
        self,
        names: tuple[str, str],
        lines: Sequence[Difference],
        notes: Sequence[tuple[str, str, str]],
        room: int,
    ) -> None:
        """It keeps `room` for so many lines, so that the buttons beneath it stay in place."""
        self._names, self._lines, self._notes, self._room = names, lines, notes, room
        self._fill()
        self.scrollToTop()

    def sizeHint(self) -> QSize:
        rows = (self._room + len(self._notes)) * self._roomy()
        height = rows + self.horizontalHeader().sizeHint().height() + 2 * self.frameWidth()
        return QSize(super().sizeHint().width(), height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _roomy(self) -> int:
        return 2 * self.fontMetrics().lineSpacing() + 22

    def _fit(self) -> None:
        self.setColumnWidth(DIFFERENCE, round(_MIDDLE_SHARE * self.viewport().width()))
        self._fit_names()
        spare = self.viewport().height()
        for row in range(len(self._lines), self.rowCount()):
            self.setRowHeight(row, self.sizeHintForRow(row) + 8)
            spare -= self.rowHeight(row)
        tight = self.fontMetrics().lineSpacing() + 7
        height = max(tight, min(self._roomy(), spare // max(len(self._lines), 1)))
        for row in self._filled:
            self.setRowHeight(row, height)

    def _fit_names(self) -> None:
        """Large, but smaller and in two lines sooner than cut short."""
        font, room = self.font(), (1 - _MIDDLE_SHARE) * self.viewport().width() / 2 - 16
        font.setBold(True)
        widest = max(1, *map(QFontMetrics(font).horizontalAdvance, self._names))
        font.setPointSizeF(font.pointSizeF() * min(max(0.97 * room / widest, 0.9), 1.25))
        for column, name in zip((LEFT, RIGHT), self._names, strict=True):
            if (heading := self.horizontalHeaderItem(column)) is not None:
                heading.setFont(font)
                heading.setText(in_two_lines(name, QFontMetrics(font), int(room)))
        self.updateGeometries()

    def _fill(self) -> None:
        self.ensurePolished()
        colours = theme.colours()
        self.horizontalHeader().setStyleSheet(f"QHeaderView::section {{ color: {colours.text} }}")
        self.setHorizontalHeaderItem(DIFFERENCE, QTableWidgetItem("Difference"))
        for column, name in zip((LEFT, RIGHT), self._names, strict=True):
            self.setHorizontalHeaderItem(column, _item(name))
        self.clearContents()
        self.setRowCount(len(self._lines) + len(self._notes))
        self._filled = range(0)
        for row, (title, left, right) in enumerate(self._notes, len(self._lines)):
            self._set_row(row, left, title, right)[DIFFERENCE].setForeground(QColor(colours.muted))
        self.updateGeometry()
        self._fill_lines()

    def _fill_lines(self) -> None:
        """The next few. Hundreds at once would stall the window."""
        bold, done = self.font(), len(self._filled)
        bold.setBold(True)
        self._filled = range(min(done + _AT_ONCE, len(self._lines)))
        for row in self._filled[done:]:
            each = self._lines[row]
            middle = f"{titled(each)}: {pointed(each)}"
            items = self._set_row(row, each.left, middle, each.right)
            items[DIFFERENCE].setData(_DIFFERENCE, each)
            if each.directed and each.lean:
                better = items[LEFT if each.lean < 0 else RIGHT]
                better.setFont(bold)
                better.setBackground(QColor(theme.colours().accent_tint))
        self._fit()
        if len(self._filled) < len(self._lines):
            self._more.start()

    def _set_row(self, row: int, *texts: str) -> list[QTableWidgetItem]:
        items = list(map(_item, texts))
        for column, item in enumerate(items):
            self.setItem(row, column, item)
        return items


def _item(text: str) -> QTableWidgetItem:
    item = QTableWidgetItem(text)
    item.setToolTip(as_markup(text))
    item.setTextAlignment(_ALIGN.AlignCenter)
    return item
