"""A list of alternatives with a few figures each, whose selection is the window's."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtWidgets import QHeaderView

from qcoe_desktop.engine.plugins.panels import PanelContext
from qcoe_desktop.gui.widgets.tables import RIGHT, ROOT, Index, Role, Table, copy_rows
from qcoe_desktop.gui.widgets.text import as_markup, local_text


class RowsModel(QAbstractTableModel):
    """The first column holds `names`. The others' texts are asked for only when they are seen."""

    #: A name, a column, and what was typed there.
    typed = Signal(str, int, str)

    def __init__(self, editable: Collection[int]) -> None:
        super().__init__()
        self._editable = editable
        self.headings: Sequence[str] = ()
        self.names: Sequence[str] = ()
        self.cells: Callable[[str], Sequence[str]] = lambda name: ()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.names)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def texts(self, row: int) -> list[str]:
        return [self.names[row], *map(local_text, self.cells(self.names[row]))]

    def headerData(self, section: int, way: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        across = way is Qt.Orientation.Horizontal and role == Role.DisplayRole
        return self.headings[section] if across else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return RIGHT if index.column() else None
        if role not in (Role.DisplayRole, Role.EditRole, Role.ToolTipRole):
            return None
        text = self.texts(index.row())[index.column()]
        return text and as_markup(text) if role == Role.ToolTipRole else text

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if index.column() in self._editable else flags

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != self.data(index):
            self.typed.emit(self.names[index.row()], index.column(), str(value))
        return True


class RowsTable(Table):
    def __init__(
        self, context: PanelContext, name: str, width: int, editable: Collection[int] = ()
    ) -> None:
        self.rows = RowsModel(editable)
        super().__init__(self.rows, name)
        self._context = context
        self.act_as_list()
        self.setMinimumHeight(110)
        self.horizontalHeader().setDefaultSectionSize(width)
        self.selectionModel().selectionChanged.connect(self._choose)
        self.copy_requested.connect(self._copy)
        context.on_select(self._follow)

    def show_rows(
        self, headings: Sequence[str], names: Sequence[str], cells: Callable[[str], Sequence[str]]
    ) -> None:
        rows = self.rows
        if (headings, names) == (rows.headings, rows.names):  # keep the place, and any editor
            rows.cells = cells
            self.viewport().update()
        else:
            rows.beginResetModel()
            rows.headings, rows.names, rows.cells = headings, names, cells
            rows.endResetModel()
            self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self._follow()

    def _follow(self) -> None:
        name, names = self._context.selected, self.rows.names
        if name is None or name not in names:
            self.clearSelection()
        elif not self.selectionModel().isRowSelected(names.index(name)):
            self.selectRow(names.index(name))

    def _choose(self) -> None:
        for index in self.selectionModel().selectedRows():
            if (name := self.rows.names[index.row()]) in self._context.project.row_of:
                self._context.select(name)

    def _copy(self) -> None:
        copy_rows([self.rows.headings, *map(self.rows.texts, range(len(self.rows.names)))], [0])
