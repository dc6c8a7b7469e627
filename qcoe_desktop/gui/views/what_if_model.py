"""The table of what-if points, which keeps what was typed even where it is no number."""

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QWidget

from qcoe_desktop.analysis.slices import axis_title, value_title
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.views.slicing import renames
from qcoe_desktop.gui.widgets.tables import RIGHT, ROOT, Index, Role
from qcoe_desktop.gui.widgets.text import (
    as_markup,
    decimal_mark,
    exact_number,
    local_guaranteed,
    local_number,
)
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Project
from qcoe_desktop.tables.cells.numbers import parse_number


class PointsModel(QAbstractTableModel):
    """One column for each attribute, then the value. The last row is always empty, for typing.

    `points` is NaN where a cell is empty or bad, and `values` where none is known yet.
    """

    edited = Signal()

    def __init__(self, project: Project, parent: QWidget) -> None:
        super().__init__(parent)
        self.project = project
        self.points: Floats = np.empty((0, len(project.attributes)))
        self.values: Floats = np.empty(0)
        #: What was typed and what is wrong with it, or None, for each cell of `points`.
        self._faults = np.empty(self.points.shape, dtype=object)

    def follow(self, project: Project) -> None:
        """Keep each column with its attribute."""
        before, self.project = self.project.attribute_names, project
        if before != project.attribute_names:
            renamed = renames(before, project.attribute_names)
            places = {renamed.get(name, name): column for column, name in enumerate(before)}
            taken = [places.get(name, len(before)) for name in project.attribute_names]
            blank = np.full((len(self.points), 1), np.nan)
            self.beginResetModel()
            self.points = np.hstack([self.points, blank])[:, taken]
            self._faults = np.hstack([self._faults, np.full(blank.shape, None)])[:, taken]
            self.endResetModel()

    def append(self, points: Floats) -> None:
        # The row that was empty becomes the first new one, so an open editor stays with it.
        self.beginInsertRows(ROOT, len(self.points) + 1, len(self.points) + len(points))
        self.points = np.vstack([self.points, points])
        self._faults = np.vstack([self._faults, np.full(points.shape, None)])
        self.values = np.append(self.values, np.full(len(points), np.nan))
        self.endInsertRows()
        self.edited.emit()

    def remove(self, rows: list[int]) -> None:
        kept = ~np.isin(np.arange(len(self.points)), rows)
        self.beginResetModel()
        self.points, self.values = self.points[kept], self.values[kept]
        self._faults = self._faults[kept]
        self.endResetModel()
        self.edited.emit()

    def show_values(self, values: Floats | None) -> None:
        self.values = np.full(len(self.points), np.nan) if values is None else values
        self.dataChanged.emit(self.index(0, 0), self.index(len(self.points), len(self.points.T)))

    def is_level(self, index: Index) -> bool:
        """Whether a cell is an attribute's, and not the value."""
        return 0 <= index.column() < self.points.shape[1]

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.points) + 1

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.points.shape[1] + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        usual = super().flags(index)
        return usual | Qt.ItemFlag.ItemIsEditable if self.is_level(index) else usual

    def headerData(
        self, section: int, side: Qt.Orientation, role: int = Role.DisplayRole
    ) -> object:
        if side is Qt.Orientation.Vertical or section > len(self.project.attributes):
            return None
        attribute = (*self.project.attributes, None)[section]
        if role == Role.DisplayRole:
            return attribute.name if attribute else "Guaranteed"
        if role == Role.ToolTipRole:
            return as_markup(axis_title(attribute) if attribute else value_title(self.project))
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        row, column, colours = index.row(), index.column(), theme.colours()
        level = self.is_level(index)
        if role == Role.TextAlignmentRole:
            return RIGHT
        if role == Role.BackgroundRole and not level:
            return QColor(colours.shade)
        if not 0 <= row < len(self.points):
            empty: dict[int, object] = {
                Role.DisplayRole: None if column else "type here",
                Role.ForegroundRole: QColor(colours.muted),
                Role.EditRole: "",
            }
            return empty.get(role)
        fault = self._faults[row, column] if level else None
        if role in (Role.DisplayRole, Role.EditRole):
            return self.text(row, column, exact=role == Role.EditRole)
        if fault and role in (Role.ToolTipRole, Role.AccessibleDescriptionRole):
            return as_markup(fault[1]) if role == Role.ToolTipRole else fault[1]
        if fault and role in (Role.BackgroundRole, Role.ForegroundRole):
            return QColor(colours.error_tint if role == Role.BackgroundRole else colours.error)
        if not level and role == Role.FontRole and np.isfinite(self.values[row]):
            font = QFont()
            font.setBold(True)
            return font
        return None

    def text(self, row: int, column: int, exact: bool) -> str:
        if column < self.points.shape[1]:
            level, fault = self.points[row, column], self._faults[row, column]
            if np.isnan(level):
                return fault[0] if fault else ""
            return exact_number(level) if exact else local_number(level)
        if np.isnan(self.points[row]).any():
            return "incomplete"
        value = self.values[row]
        return "…" if np.isnan(value) else local_guaranteed(value, 15 if exact else 6)

    def setData(self, index: Index, value: object, role: int = Role.EditRole) -> bool:
        row, column, text = index.row(), index.column(), str(value).strip()
        if not self.is_level(index) or (row == len(self.points) and not text):
            return False
        if row == len(self.points):
            self.append(np.full((1, self.points.shape[1]), np.nan))
        self.points[row, column], self._faults[row, column] = np.nan, None
        try:
            self.points[row, column] = parse_number(text, decimal_mark()) if text else np.nan
        except InputError as error:
            self._faults[row, column] = (text, str(error))
        self.edited.emit()
        return True
