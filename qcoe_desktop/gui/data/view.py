"""The table's widget: its headers, the marks on its cells, and its selection."""

from collections.abc import Callable
from typing import cast

import numpy as np
from PySide6.QtCore import (
    QEvent,
    QItemSelectionModel,
    QPoint,
    QRect,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetrics,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPen,
    QPolygon,
)
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.data.cells import Column, Fixed, Note
from qcoe_desktop.gui.data.levels import WordCells
from qcoe_desktop.gui.data.model import DETAIL, TableModel
from qcoe_desktop.gui.data.pinning import pin_ends
from qcoe_desktop.gui.widgets import keys
from qcoe_desktop.gui.widgets.tables import Index
from qcoe_desktop.model.arrays import Ints

_PAD, _INSET = 7, 3
_TABS = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
_Hint = QStyledItemDelegate.EndEditHint
_ACROSS = Qt.Orientation.Horizontal
_SELECTED, _FOCUSED = QStyle.StateFlag.State_Selected, QStyle.StateFlag.State_HasFocus
_CUT = Qt.TextElideMode.ElideRight
#: How many rows are looked at to choose a column's width.
_SAMPLE = 40
#: Between the first so many columns and the last few, a wide table's keep the usual width.
_MOST_FITTED = 120


class _Cells(WordCells):
    """Outlines the current cell, and gives a bad one a corner that shows when it is selected.

    It paints for itself. Qt would call into Python seven times for each cell, once for each role.
    """

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        look = cast(TableModel, index.model()).look(index)
        colours, box, state = theme.colours(), option.rect, option.state
        selected = _SELECTED in state
        if ground := colours.accent_tint if selected else look.ground:
            painter.fillRect(box, ground)
        if look.text:
            inner = box.adjusted(_INSET, 0, -_INSET, 0)
            text = painter.fontMetrics().elidedText(look.text, _CUT, inner.width())
            painter.setPen(colours.text if selected else look.ink or colours.text)
            covered = painter.drawText(inner, look.alignment, text)
            if look.is_struck:
                middle = covered.center().y() + 1
                painter.drawLine(covered.left(), middle, covered.right(), middle)
        if selected and _FOCUSED in state:
            painter.setPen(QPen(QColor(colours.accent), 2))
            painter.drawRect(box.adjusted(1, 1, -1, -1))
        if look.is_faulty:
            corner, mark = box.topLeft(), QPainterPath()
            mark.addPolygon(QPolygon([corner, corner + QPoint(9, 0), corner + QPoint(0, 9)]))
            painter.fillPath(mark, QColor(colours.error if look.text else colours.warning))


class _Header(QHeaderView):
    """Paints its own sections. Qt's would ask about every selected cell to paint each one."""

    def __init__(self, orientation: Qt.Orientation, table: "TableView") -> None:
        super().__init__(orientation, table)
        self._table = table
        self.setSectionsClickable(True)

    def bold(self) -> QFont:
        font = self.font()
        font.setWeight(QFont.Weight.DemiBold)
        return font

    def sizeHint(self) -> QSize:
        digits = "0" * max(2, len(str(len(self._table.table.project.names))))
        metrics = self.fontMetrics()
        return QSize(metrics.horizontalAdvance(digits) + 2 * _PAD, 2 * (metrics.height() + _PAD))

    def paintEvent(self, event: QPaintEvent) -> None:
        # Entered from Python, the whole repaint takes the interpreter's lock only once.
        super().paintEvent(event)

    def paintSection(self, painter: QPainter, box: QRect, section: int) -> None:
        colours, table = theme.colours(), self._table.table
        across, current = self.orientation() is _ACROSS, self._table.currentIndex()
        here = section == (current.column() if across else current.row())
        painter.fillRect(box, QColor(colours.border))
        ground = colours.accent_tint if here else colours.shade
        painter.fillRect(box.adjusted(0, 0, -1, -1), QColor(ground))
        title, inner = table.headerData(section, self.orientation()), box.adjusted(5, 0, -5, 0)
        painter.setPen(QColor(colours.muted))
        painter.setFont(self.font())
        if not across:
            painter.drawText(inner, Qt.AlignmentFlag.AlignCenter, title or "")
            return
        column = table.columns[section]
        if table.arrangement.by == column:
            title = f"{'▾' if table.arrangement.descending else '▴'} {title}"
        is_text = column is Fixed.NAME or isinstance(column, Note)
        side = Qt.AlignmentFlag.AlignLeft if is_text else Qt.AlignmentFlag.AlignRight
        if table.headers.is_default(column):
            painter.setPen(QColor(colours.warning))
        line = self.fontMetrics().height()
        for text, top in ((table.headerData(section, _ACROSS, DETAIL), _PAD + line), (title, _PAD)):
            shown = painter.fontMetrics().elidedText(
                text, Qt.TextElideMode.ElideRight, inner.width()
            )
            painter.drawText(inner.adjusted(0, top - 1, 0, 0), side, shown)
            painter.setPen(QColor(colours.text))
            painter.setFont(self.bold())


class TableView(QTableView):
    """Tab and Enter move as in a spreadsheet, so that a table can be typed without looking."""

    #: The cursor has run off the end, and typing on will ask for another row.
    ran_out = Signal()
    row_wanted = Signal()

    def __init__(self, table: TableModel) -> None:
        super().__init__()
        self.table = table
        self._header = _Header(_ACROSS, self)
        self.setHorizontalHeader(self._header)
        self.setVerticalHeader(_Header(Qt.Orientation.Vertical, self))
        self.setModel(table)
        self.setItemDelegate(_Cells(self, lambda index: table.words(index.column())))
        self.setAccessibleName("Table of alternatives")
        self.setAccessibleDescription(
            keys.native(f"Type to edit a cell. Press {keys.control_tab()} to leave the table.")
        )
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.pins = pin_ends(self)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 12)
        #: What these keys do while no cell is being typed in.
        self.commands: dict[QKeySequence.StandardKey, Callable[[], None]] = {}
        #: The column in which the present run of Tabs began, to which Enter returns.
        self._margin: int | None = None
        self._fitted: list[tuple[Column, str]] = []
        self._place: tuple[str | None, int, int] = (None, 0, 0)
        table.modelAboutToBeReset.connect(self._note_place)
        table.modelReset.connect(self._return_to_place)
        table.headerDataChanged.connect(self._fit_columns)
        self._fit_columns()

    @property
    def current_name(self) -> str | None:
        line, table = self.currentIndex().row(), self.table
        return table.project.names[table.rows[line]] if 0 <= line < len(table.rows) else None

    def go_to(self, line: int, column: int) -> None:
        index = self.table.index(line, column)
        only = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.selectionModel().setCurrentIndex(index, only)

    def blocks(self) -> list[tuple[range, range]]:
        """The selected lines and columns, block by block. Listing every cell would be slow."""
        return [
            (range(each.top(), each.bottom() + 1), range(each.left(), each.right() + 1))
            for each in self.selectionModel().selection().toList()
        ]

    def extent(self) -> tuple[Ints, Ints]:
        """The lines and the columns that have a selected cell, in order."""
        blocks = self.blocks() or [(range(0), range(0))]
        lines, columns = (
            np.unique(np.concatenate([np.arange(each.start, each.stop) for each in spans]))
            for spans in zip(*blocks, strict=True)
        )
        return lines, columns

    def event(self, event: QEvent) -> bool:
        if (
            event.type() == QEvent.Type.KeyPress
            and isinstance(event, QKeyEvent)
            and event.key() in _TABS
        ):
            forward = event.key() == Qt.Key.Key_Tab
            leaving = keys.is_control_tab(event)
            return (not leaving and self._tab(forward)) or self.focusNextPrevChild(forward)
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        command = next((act for key, act in self.commands.items() if event.matches(key)), None)
        if command is None and keys.is_delete(event):
            command = self.commands.get(QKeySequence.StandardKey.Delete)
        if command is not None:
            command()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if self.state() is not QTableView.State.EditingState:
                self._step_down()
        else:
            if self._is_past_end() and event.text().strip() and event.text().isprintable():
                column = self._margin or 0
                self.row_wanted.emit()
                self.go_to(self.currentIndex().row(), column)
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QStyledItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, _Hint.NoHint)
        if hint is _Hint.SubmitModelCache:  # it was Enter
            self._step_down()
        elif hint in (_Hint.EditNextItem, _Hint.EditPreviousItem):
            self._tab(hint is _Hint.EditNextItem)

    def paintEvent(self, event: QPaintEvent) -> None:
        # As in the header: one wait for a busy worker, not one for each cell.
        super().paintEvent(event)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self._margin = None
        self.horizontalHeader().viewport().update()
        self.verticalHeader().viewport().update()

    def _tab(self, forward: bool) -> bool:
        """Go to the next cell that can be typed in. False if the table is to be left."""
        here, last = self.currentIndex(), len(self.table.columns) - 2
        line, column, margin = here.row(), here.column(), self._margin
        if not here.isValid() or (forward and self._is_past_end()):
            return False
        if not forward:
            if (line, column) == (0, 0):
                return False
            self.go_to(*((line, column - 1) if column else (line - 1, last)))
            self._margin = margin
        elif column < last:
            self.go_to(line, column + 1)
            self._margin = column if margin is None else margin
        else:
            self._begin_next_line(0)
        return True

    def _step_down(self) -> None:
        here = self.currentIndex()
        if self._margin is not None:
            self._begin_next_line(self._margin)
        elif here.isValid() and here.row() + 1 < len(self.table.rows):
            self.go_to(here.row() + 1, here.column())

    def _begin_next_line(self, column: int) -> None:
        line = self.currentIndex().row() + 1
        if line < len(self.table.own(self.table.rows)):
            self.go_to(line, column)
        else:  # an empty row would hold up the results, so none is added until it is typed in
            self.clearSelection()
            self._margin = column
            self.ran_out.emit()

    def _is_past_end(self) -> bool:
        return self._margin is not None and not self.selectionModel().hasSelection()

    def _note_place(self) -> None:
        here = self.currentIndex()
        self._place = (self.current_name, here.row(), here.column())

    def _return_to_place(self) -> None:
        self._fit_columns()
        name, line, column = self._place
        found, table = self.table.line_of(name), self.table
        if name is not None and len(table.rows):
            line = found if found >= 0 else min(line, len(table.rows) - 1)
            self.go_to(line, min(column, len(table.columns) - 1))

    def _fit_columns(self) -> None:
        """Size the columns when their headers change. Until then a width that was dragged stays."""
        table = self.table
        details = [table.headerData(each, _ACROSS, DETAIL) for each in range(len(table.columns))]
        wanted = [*zip(table.columns, details, strict=True), (Fixed.NAME, str(len(table.rows) > 0))]
        if wanted == self._fitted:
            return
        self._fitted = wanted
        plain, bold = self.fontMetrics(), QFontMetrics(self._header.bold())
        lines = range(min(len(table.rows), _SAMPLE, 1 + 400 // len(details)))
        for section, detail in enumerate(details):
            if _MOST_FITTED <= section < len(details) - _MOST_FITTED // 4:
                continue
            texts = [detail, *(table.data(table.index(line, section)) for line in lines)]
            title = bold.horizontalAdvance(f"▾ {table.headerData(section, _ACROSS)}")
            width = max(title, *map(plain.horizontalAdvance, texts)) + 2 * _PAD
            least = {0: 9, len(details) - 1: 9}.get(section, 4) * plain.height()
            self.setColumnWidth(section, min(max(width, least), 16 * plain.height()))
