"""The preview's cells: each as it will be read, tinted where it needs a look."""

import math
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QColor

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.importing.wording import in_window
from qcoe_desktop.gui.widgets.tables import ROOT, Index
from qcoe_desktop.gui.widgets.text import as_markup, local_number
from qcoe_desktop.tables.cells.entries import numeric_ends
from qcoe_desktop.tables.cells.levels import level_of
from qcoe_desktop.tables.cells.numbers import is_missing
from qcoe_desktop.tables.cells.words import text_of
from qcoe_desktop.tables.drafts import Draft
from qcoe_desktop.tables.files.grid import letter
from qcoe_desktop.tables.projects.places import place_of
from qcoe_desktop.tables.table import ATTRIBUTE_ROLES, BOUND_ROLES, Role, Table

_Data = Qt.ItemDataRole


class PreviewModel(QAbstractTableModel):
    """Numbers show as they were read, so that a wrong decimal mark is plain to see."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.table = Table((), ())
        self.draft = Draft()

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
        use, numbers = self.draft.roles.of.get(column, Role.IGNORE), self.table.numbers[column]
        as_text = use in (Role.NAME, Role.NOTE) or (use is Role.IGNORE and not numbers.numeric)
        if role == _Data.DisplayRole:
            if math.isfinite(value := numbers.values[row]) and not as_text:
                return local_number(value, 10)
            return text_of(self.table.columns[column].cells[row])
        if role == _Data.TextAlignmentRole:
            right = numbers.numeric and not as_text
            side = Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft
            return side | Qt.AlignmentFlag.AlignVCenter
        if role == _Data.ForegroundRole:
            return QColor(theme.colours().disabled) if use is Role.IGNORE else None
        tint, tip = self._remark(row, column, use)
        if role == _Data.BackgroundRole:
            return QColor(tint) if tint else None
        return as_markup(in_window(tip)) if tip else None

    def _remark(self, row: int, column: int, use: Role) -> tuple[str, str]:
        """A cell's tint and tooltip."""
        colours, cell = theme.colours(), self.table.columns[column].cells[row]
        if use not in (*ATTRIBUTE_ROLES, *BOUND_ROLES, Role.RANK):
            return "", ""
        plain = "" if use in ATTRIBUTE_ROLES else colours.accent_tint
        levels, fault = self.draft.levels.get(column), self.table.numbers[column].faults.get(row)
        if levels and level_of(text_of(cell), levels) is not None:
            return plain, ""
        if is_missing(cell) and use in ATTRIBUTE_ROLES:
            return colours.warning_tint, "This is a gap. To say what it means, see --missing."
        if not fault or levels or (use is Role.RANK and place_of(cell) is not None):
            return plain, ""
        if numeric_ends(text_of(cell)):
            return plain, "A range: the level is only known to lie within it."
        return colours.error_tint, "This {}. {}".format(*fault)


_ANSWERED = {
    _Data.DisplayRole,
    _Data.TextAlignmentRole,
    _Data.ForegroundRole,
    _Data.BackgroundRole,
    _Data.ToolTipRole,
}
