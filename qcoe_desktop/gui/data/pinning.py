"""Keeping the ends of a wide table in view."""

from PySide6.QtCore import QEvent, QModelIndex, QObject, QPoint, QRect
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QStyle,
    QStyleOptionViewItem,
    QTableView,
    QToolTip,
    QWidget,
)

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.widgets.tables import Role


class Pin(QWidget):
    """Keeps a table's first or last column in view while the others scroll beneath it.

    It is a picture of the column, shown only while the column itself is out of sight. A click
    on it goes to the cell.
    """

    def __init__(self, table: QTableView, last: bool) -> None:
        super().__init__(table)
        self._table, self._last = table, last
        self.wanted = True
        self.hide()
        table.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        bar, header = table.horizontalScrollBar(), table.horizontalHeader()
        for signal in (bar.valueChanged, bar.rangeChanged, header.sectionResized):
            signal.connect(self._place)
        table.viewport().installEventFilter(self)
        model, selection = table.model(), table.selectionModel()
        for signal in (
            *(model.dataChanged, model.modelReset, model.rowsInserted, model.rowsRemoved),
            *(selection.selectionChanged, table.verticalScrollBar().valueChanged),
        ):
            signal.connect(self._place)
        selection.currentChanged.connect(self._uncover)

    @property
    def column(self) -> int:
        return self._table.model().columnCount() - 1 if self._last else 0

    def paintEvent(self, event: QPaintEvent) -> None:
        table, column, colours = self._table, self.column, theme.colours()
        header, width = table.horizontalHeader(), self.width()
        top = header.height()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.surface))
            for row in range(max(table.rowAt(0), 0), table.model().rowCount()):
                if (y := top + table.rowViewportPosition(row)) > self.height():
                    break
                index, option = table.model().index(row, column), QStyleOptionViewItem()
                table.initViewItemOption(option)
                option.rect = QRect(0, y, self.width() - 1, table.rowHeight(row) - 1)
                if table.selectionModel().isSelected(index):
                    option.state |= QStyle.StateFlag.State_Selected
                table.itemDelegate().paint(painter, option, index)
                painter.fillRect(0, option.rect.bottom() + 1, width, 1, QColor(colours.border))
            painter.save()
            header.paintSection(painter, QRect(0, 0, width, top), column)
            painter.restore()
            edge = 0 if self._last else self.width() - 1
            painter.fillRect(edge, 0, 1, self.height(), QColor(colours.outline))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (index := self._index_at(event.position().toPoint())).isValid():
            self._table.setFocus()
            self._table.setCurrentIndex(index)

    def wheelEvent(self, event: QWheelEvent) -> None:
        QApplication.sendEvent(self._table.viewport(), event)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            tip = self._index_at(event.pos()).data(Role.ToolTipRole)
            QToolTip.showText(event.globalPos(), tip or "", self)
            return True
        return super().event(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Move, QEvent.Type.Show):
            self._place()
        return False

    def _index_at(self, spot: QPoint) -> QModelIndex:
        row = self._table.rowAt(spot.y() - self._table.horizontalHeader().height())
        return self._table.model().index(row, self.column)

    def _place(self) -> None:
        if not self._table.isVisible():  # it would be placed again for each of many columns
            return
        table, bar = self._table, self._table.horizontalScrollBar()
        room, top = table.viewport().geometry(), table.horizontalHeader().geometry().top()
        width = min(table.columnWidth(self.column), room.width() // 3)
        left = room.right() + 1 - width if self._last else room.left()
        self.setGeometry(left, top, width, room.bottom() + 1 - top)
        self.setVisible(self.wanted and bar.value() != (bar.maximum() if self._last else 0))
        self.raise_()
        self.update()

    def _uncover(self, current: QModelIndex) -> None:
        """Qt scrolls a cell only to the edge, which is beneath this."""
        table, bar = self._table, self._table.horizontalScrollBar()
        if self.isHidden() or not current.isValid():
            return
        left = table.columnViewportPosition(current.column())
        right = left + table.columnWidth(current.column())
        if self._last:
            bar.setValue(bar.value() + max(0, right + self.width() - table.viewport().width()))
        else:
            bar.setValue(bar.value() - max(0, self.width() - left))


def pin_ends(table: QTableView) -> tuple[Pin, Pin]:
    """Keep the names, in the first column, and the answer, in the last, in view."""
    return Pin(table, last=False), Pin(table, last=True)
