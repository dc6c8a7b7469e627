"""The table as it will be read, with a list above each column for choosing its role."""

import math
from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QObject,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableView, QWidget

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.importing.wording import in_window
from qcoe_desktop.gui.widgets.tables import ROOT, Index
from qcoe_desktop.gui.widgets.text import as_markup, local_number
from qcoe_desktop.tables.cells.words import text_of
from qcoe_desktop.tables.files.grid import letter
from qcoe_desktop.tables.table import ATTRIBUTE_ROLES, BOUND_ROLES, Role, Table

_Data = Qt.ItemDataRole
_PAD = 4
#: A long heading widens its column up to the first, or to its share of the second.
_WIDEST, _ROOM = 210, 1_080
#: Lists for this many columns are made at once, for the Tab key; the rest as they come into view.
_EAGER = 16
_TIPS = {
    Role.NAME: "The names of the alternatives.",
    Role.MORE: "An attribute of which more is never worse.",
    Role.LESS: "An attribute of which less is never worse.",
    Role.FREE: "An attribute whose best level may lie in the middle (non-monotone).",
    Role.LOWER: "Each alternative is worth at least this (lower bound).",
    Role.UPPER: "Each alternative is worth, or costs, at most this (upper bound).",
    Role.EXACT: "Both the lower and the upper bound.",
    Role.RANK: "Places in a ranking, read as preferences. Ties and gaps are allowed.",
    Role.IGNORE: "Leave this column out.",
}


class PreviewModel(QAbstractTableModel):
    """Numbers show as they were read, so that a wrong decimal mark is plain to see."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.table = Table((), ())
        self.roles: Mapping[int, Role] = {}

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation is Qt.Orientation.Vertical:
            return str(self.table.rows[section]) if role == _Data.DisplayRole else None
        column = self.table.columns[section]
        if role == _Data.ToolTipRole:
            return as_markup(f"{column.name}\nColumn {letter(column.position)}")
        return column.name if role == _Data.DisplayRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        if role not in _ANSWERED:
            return None
        row, column = index.row(), index.column()
        use, numbers = self.roles.get(column, Role.IGNORE), self.table.numbers[column]
        as_number = use not in (Role.NAME, Role.IGNORE)
        if role == _Data.DisplayRole:
            value = numbers.values[row]
            if math.isfinite(value) and (as_number or (use is Role.IGNORE and numbers.numeric)):
                return local_number(value, 10)
            return text_of(self.table.columns[column].cells[row])
        if role == _Data.TextAlignmentRole:
            right = use is not Role.NAME and numbers.numeric
            side = Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft
            return side | Qt.AlignmentFlag.AlignVCenter
        colours = theme.colours()
        if role == _Data.ForegroundRole:
            return QColor(colours.disabled) if use is Role.IGNORE else None
        tint, tip = colours.accent_tint if use in (*BOUND_ROLES, Role.RANK) else "", ""
        if as_number and row in numbers.faults:
            tint, tip = colours.error_tint, "This {}. {}".format(*numbers.faults[row])
        elif use in ATTRIBUTE_ROLES and math.isnan(numbers.values[row]):
            tint, tip = colours.warning_tint, "There is no number here, so the row is left out."
        if role == _Data.BackgroundRole:
            return QColor(tint) if tint else None
        return as_markup(in_window(tip)) if tip else None


_ANSWERED = {
    _Data.DisplayRole,
    _Data.TextAlignmentRole,
    _Data.ForegroundRole,
    _Data.BackgroundRole,
    _Data.ToolTipRole,
}


class _Header(QHeaderView):
    """Headings at the foot, which leaves room above them for the lists."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        sample = QComboBox()
        sample.addItems([role.value for role in Role])
        self.list_size = sample.sizeHint()
        self.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom)
        self.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.setDefaultSectionSize(self.list_size.width() + 2 * _PAD)

    def sizeHint(self) -> QSize:
        return QSize(0, self.list_size.height() + self.fontMetrics().height() + 4 * _PAD)


class Preview(QTableView):
    """`lists` holds the lists of roles made so far, by column."""

    role_chosen = Signal(int, object)

    def __init__(self) -> None:
        super().__init__()
        self.lists: dict[int, QComboBox] = {}
        self._model = PreviewModel(self)
        self._header = _Header(self)
        self.setHorizontalHeader(self._header)
        self.setModel(self._model)
        self.setAccessibleName("Preview of the table")
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setCornerButtonEnabled(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 2 * _PAD)
        self._header.sectionResized.connect(self._place_lists)
        self._header.geometriesChanged.connect(self._place_lists)
        self.horizontalScrollBar().valueChanged.connect(self._place_lists)

    def show_table(self, table: Table, roles: Mapping[int, Role]) -> None:
        model = self._model
        model.roles = roles
        if table is not model.table:
            model.beginResetModel()
            model.table = table
            for each in self.lists.values():
                each.hide()
                each.deleteLater()
            self.lists = {}
            model.endResetModel()
            self._fit_headings()
        self._place_lists()
        for column, each in self.lists.items():
            each.setCurrentText(roles[column].value)
        self.viewport().update()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() is QEvent.Type.FocusIn and isinstance(watched, QComboBox):
            self.scrollTo(self._model.index(max(self.rowAt(0), 0), watched.property("column")))
        # Scrolling across the table must not change the roles that pass under the pointer.
        return event.type() is QEvent.Type.Wheel or super().eventFilter(watched, event)

    def _fit_headings(self) -> None:
        header, columns = self._header, self._model.table.columns
        widest = max(_WIDEST, _ROOM // max(len(columns), 1))
        for column, each in enumerate(columns[:_EAGER]):
            width = header.fontMetrics().horizontalAdvance(each.name[:200]) + 6 * _PAD
            header.resizeSection(column, max(min(width, widest), header.defaultSectionSize()))

    def _place_lists(self) -> None:
        header, count = self._header, self._model.columnCount()
        first = max(header.logicalIndexAt(0), 0)
        in_view = 2 + header.width() // header.defaultSectionSize()
        for column in range(count):
            wanted = column < _EAGER or first <= column < first + max(in_view, _EAGER)
            if wanted and column not in self.lists:
                self._add_list(column)
        for column, each in self.lists.items():
            left, width = header.sectionViewportPosition(column), header.sectionSize(column)
            each.setGeometry(left + _PAD, _PAD, width - 2 * _PAD, header.list_size.height())

    def _add_list(self, column: int) -> None:
        self.lists[column] = each = QComboBox(self._header)
        for index, role in enumerate(Role):
            each.addItem(role.value)
            each.setItemData(index, _TIPS[role], _Data.ToolTipRole)
        each.setCurrentText(self._model.roles[column].value)
        each.setAccessibleName(f"Role of the column {self._model.table.columns[column].name}")
        each.setProperty("column", column)
        each.activated.connect(self._choose)
        each.installEventFilter(self)
        QWidget.setTabOrder(self.lists.get(column - 1, self), each)
        each.show()

    def _choose(self, index: int) -> None:
        self.role_chosen.emit(self.sender().property("column"), list(Role)[index])
