"""The project's what-if points as a table, which keeps what was typed even where it is no level."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QWidget

from qcoe_desktop.analysis.slices import axis_title, value_title
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.data.levels import exact_level, local_level, typed_level
from qcoe_desktop.gui.state.document import Document
from qcoe_desktop.gui.widgets.tables import RIGHT, ROOT, Index, Role
from qcoe_desktop.gui.widgets.text import as_markup, exact_number, local_guaranteed
from qcoe_desktop.model.annotations import WhatIf
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.elements import Attribute
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Project

_LONGEST_NAME = 18
#: With so many attributes a point is too wide for the panel, and not too tall.
_UPRIGHT = range(4, 15)


def points_of(project: Project) -> Floats:
    """(P, N) the what-if points, with NaN for a cell that is empty or holds no level."""
    levels = [
        [_read(each, point.at.get(each.name))[0] for each in project.attributes]
        for point in project.what_if
    ]
    return np.array(levels, dtype=float).reshape(len(levels), len(project.attributes))


def _read(attribute: Attribute, cell: float | str | None) -> tuple[float, str]:
    """A cell's level, or NaN and what is wrong with it. Nothing lies between two words."""
    if cell is None:
        return np.nan, ""
    if not isinstance(cell, str) and (not attribute.levels or attribute.word(cell)):
        return cell, ""
    try:
        return typed_level(attribute, cell if isinstance(cell, str) else exact_number(cell)), ""
    except InputError as error:
        return np.nan, str(error)


class PointsModel(QAbstractTableModel):
    """A row for each point, with its levels and then its value. The last is empty, for typing.

    An `upright` table shows the rows as columns. Only `cell` and `place` know of that.
    `points` is `points_of` the project, and `values` is NaN where none is known yet.
    """

    #: The user has changed a point.
    edited = Signal()

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self.project = document, document.project
        self.points = points_of(self.project)
        self.values: Floats = np.full(len(self.points), np.nan)

    @property
    def upright(self) -> bool:
        return len(self.project.attributes) in _UPRIGHT

    def cell(self, row: int, column: int) -> QModelIndex:
        """Where a point's level, or after the levels its value, is shown."""
        return self.index(column, row) if self.upright else self.index(row, column)

    def place(self, index: Index) -> tuple[int, int]:
        """The reverse of `cell`."""
        return (index.column(), index.row()) if self.upright else (index.row(), index.column())

    def follow(self) -> None:
        """Show the document's project as it is now."""
        before, project = self.project, self._document.project
        if project is before:
            return
        count, added = len(before.what_if), len(project.what_if) - len(before.what_if)
        reshaped = added < 0 or len(project.attributes) != len(before.attributes)
        if reshaped:
            self.beginResetModel()
        elif added:
            # The row that was empty becomes the first new one, so an open editor stays with it.
            begin = self.beginInsertColumns if self.upright else self.beginInsertRows
            begin(ROOT, count + 1, count + added)
        self.project, self.points = project, points_of(project)
        self.values = np.full(len(self.points), np.nan)
        if reshaped:
            self.endResetModel()
        elif added:
            (self.endInsertColumns if self.upright else self.endInsertRows)()
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.columnCount() - 1)
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.rowCount() - 1)

    def append(self, points: Floats, name: str = "") -> None:
        """Add (P, N) points. A NaN is left for the user to fill in."""
        names = self.project.attribute_names
        cells = (zip(names, point, strict=True) for point in points.tolist())
        added = (WhatIf(name=name, at={n: at for n, at in each if at == at}) for each in cells)
        self._store("add", [*self.project.what_if, *added])

    def remove(self, rows: Collection[int]) -> None:
        gone = set(rows)
        self._store("remove", [p for row, p in enumerate(self.project.what_if) if row not in gone])

    def rename(self, row: int, name: str) -> None:
        points = list(self.project.what_if)
        points[row] = replace(points[row], name=name)
        self._store("rename", points)

    def show_values(self, values: Floats | None) -> None:
        if values is None or len(values) != len(self.points):
            values = np.full(len(self.points), np.nan)
        self.values = values
        self.dataChanged.emit(self.index(0, 0), self.cell(*self.points.shape))

    def is_level(self, index: Index) -> bool:
        """Whether a cell is an attribute's, and not the value."""
        return 0 <= self.place(index)[1] < self.points.shape[1]

    def words(self, index: Index) -> list[str]:
        return list(self.project.attributes[self.place(index)[1]].levels)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.points.shape[self.upright] + 1

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.points.shape[not self.upright] + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        usual = super().flags(index)
        return usual | Qt.ItemFlag.ItemIsEditable if self.is_level(index) else usual

    def headerData(
        self, section: int, side: Qt.Orientation, role: int = Role.DisplayRole
    ) -> object:
        if (side is Qt.Orientation.Horizontal) == self.upright:
            if section < len(self.points):
                return self._name(section, role)
            return "new" if role == Role.DisplayRole else None
        if section > len(self.project.attributes):
            return None
        attribute = next(iter(self.project.attributes[section : section + 1]), None)
        if role == Role.DisplayRole:
            return attribute.name if attribute else "Guaranteed"
        if role == Role.ToolTipRole:
            return as_markup(axis_title(attribute) if attribute else value_title(self.project))
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        (row, column), colours = self.place(index), theme.colours()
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
        if role in (Role.DisplayRole, Role.EditRole):
            return self.text(row, column, exact=role == Role.EditRole)
        fault = _read(*self._cell(row, column))[1] if level else ""
        if fault and role in (Role.ToolTipRole, Role.AccessibleDescriptionRole):
            return as_markup(fault) if role == Role.ToolTipRole else fault
        if fault and role in (Role.BackgroundRole, Role.ForegroundRole):
            return QColor(colours.error_tint if role == Role.BackgroundRole else colours.error)
        if not level and role == Role.FontRole and np.isfinite(self.values[row]):
            font = QFont()
            font.setBold(True)
            return font
        return None

    def text(self, row: int, column: int, exact: bool) -> str:
        if column < self.points.shape[1]:
            (attribute, cell), level = self._cell(row, column), self.points[row, column]
            if np.isnan(level):
                return "" if cell is None else cell if isinstance(cell, str) else exact_number(cell)
            return exact_level(attribute, level) if exact else local_level(attribute, level)
        if np.isnan(self.points[row]).any():
            return "incomplete"
        if np.isnan(value := self.values[row]):
            return "…"
        if exact and np.isfinite(value):
            return exact_number(value)
        return local_guaranteed(value, costs=self.project.sign < 0)

    def setData(self, index: Index, value: object, role: int = Role.EditRole) -> bool:
        row, column = self.place(index)
        text, points = str(value).strip(), list(self.project.what_if)
        if not self.is_level(index) or (row == len(points) and not text):
            return False
        if row == len(points):
            points.append(WhatIf())
        attribute = self.project.attributes[column]
        cells = {name: cell for name, cell in points[row].at.items() if name != attribute.name}
        if text:
            level, fault = _read(attribute, text)
            cells[attribute.name] = text if fault else level
        points[row] = replace(points[row], at=cells)
        self._store("edit", points)
        return True

    def _cell(self, row: int, column: int) -> tuple[Attribute, float | str | None]:
        attribute = self.project.attributes[column]
        return attribute, self.project.what_if[row].at.get(attribute.name)

    def _name(self, row: int, role: int) -> str | None:
        name = self.project.what_if[row].name or str(row + 1)
        if role == Role.DisplayRole:
            return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"
        return as_markup(f"{name}\nDouble-click to rename.") if role == Role.ToolTipRole else None

    def _store(self, verb: str, points: list[WhatIf]) -> None:
        project = replace(self._document.project, what_if=tuple(points))
        self._document.edit(f"{verb} what-if point", project)
        self.follow()
        self.edited.emit()
