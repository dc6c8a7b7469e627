"""A table with a line for each of some alternatives, which shares the window's selection."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QAbstractTableModel, QSignalBlocker, Qt
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QHeaderView

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.tables import RIGHT, ROOT, Index, Role, Table, copy_rows
from qcoe_desktop.gui.widgets.text import as_markup

LEFT, CENTRE = Qt.AlignmentFlag.AlignVCenter, Qt.AlignmentFlag.AlignCenter
#: What a delegate draws from.
DRAWN = Role.UserRole
_LINES_MEASURED = 50


@dataclass(frozen=True)
class Cell:
    text: str
    tip: str = ""
    bold: bool = False
    muted: bool = False
    drawn: object = None


@dataclass(frozen=True)
class Column:
    """`cell` is given a line's number. A column that does not `stretch` fits its contents."""

    heading: str
    cell: Callable[[int], Cell]
    tip: str = ""
    alignment: Qt.AlignmentFlag = RIGHT
    stretch: bool = False


class CellsModel(QAbstractTableModel):
    """Cells are made only as they are seen."""

    def __init__(self) -> None:
        super().__init__()
        self.columns: Sequence[Column] = ()
        self._lines = 0
        self._fitted: dict[int, str] = {}

    def fill(self, columns: Sequence[Column], lines: int) -> None:
        self.beginResetModel()
        self.columns, self._lines, self._fitted = columns, lines, {}
        self.endResetModel()

    def show_headings(self, fitted: dict[int, str]) -> None:
        """In place of some columns' own, which are still what is copied and read out."""
        if fitted != self._fitted:
            self._fitted = fitted
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.columns) - 1)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._lines

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(
        self, section: int, side: Qt.Orientation, role: int = Role.DisplayRole
    ) -> object:
        if side is Qt.Orientation.Vertical or section >= len(self.columns):
            return None
        column = self.columns[section]
        answers: dict[int, object] = {
            Role.DisplayRole: self._fitted.get(section, column.heading),
            Role.AccessibleTextRole: column.heading,
            Role.ToolTipRole: as_markup(column.tip or column.heading),
            Role.TextAlignmentRole: column.alignment,
        }
        return answers.get(role)

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        if not index.isValid():
            return None
        column = self.columns[index.column()]
        if role == Role.TextAlignmentRole:
            return column.alignment
        cell = column.cell(index.row())
        if role == Role.ForegroundRole and cell.muted:
            return QColor(theme.colours().muted)
        if role == Role.FontRole and cell.bold:
            font = QFont()
            font.setBold(True)
            return font
        if role == Role.ToolTipRole:
            return as_markup(cell.tip or cell.text)
        answers: dict[int, object] = {
            Role.DisplayRole: cell.text,
            Role.AccessibleDescriptionRole: cell.tip,
            DRAWN: cell.drawn,
        }
        return answers.get(role)


class CellsTable(Table):
    """It never scrolls sideways: the columns that stretch share what the others leave."""

    def __init__(self, name: str) -> None:
        cells = CellsModel()
        super().__init__(cells, name)
        self.cells = cells
        self.act_as_list()
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.copy_requested.connect(self.copy)

    def fill(self, columns: Sequence[Column], lines: int) -> None:
        self.cells.fill(columns, lines)
        header, width = self.horizontalHeader(), self.fontMetrics().horizontalAdvance
        for at, column in enumerate(columns):
            modes = QHeaderView.ResizeMode
            header.setSectionResizeMode(at, modes.Stretch if column.stretch else modes.Interactive)
            if not column.stretch:
                seen = {*range(lines)[:_LINES_MEASURED], *range(lines)[-1:]}
                texts = [*column.heading.splitlines(), *(column.cell(line).text for line in seen)]
                self.setColumnWidth(at, min(max(map(width, texts), default=0) + 24, 240))

    def copy(self) -> None:
        columns, lines = self.cells.columns, range(self.cells.rowCount())
        headings = [" ".join(each.heading.splitlines()) for each in columns]
        rows = ([each.cell(line).text for each in columns] for line in lines)
        copy_rows([headings, *rows], [at for at, e in enumerate(columns) if e.alignment == LEFT])


class Listing(CellsTable):
    def __init__(self, workspace: Workspace, name: str) -> None:
        super().__init__(name)
        self._workspace = workspace
        self.names: Sequence[str] = ()
        self.selectionModel().selectionChanged.connect(self._choose)
        workspace.selection_changed.connect(self._show_selection)

    def list(self, names: Sequence[str], columns: Sequence[Column]) -> None:
        self.names = names
        self.fill(columns, len(names))
        self._show_selection()

    def _show_selection(self) -> None:
        name = self._workspace.selected
        with QSignalBlocker(self.selectionModel()):
            self.clearSelection()
            if name in self.names:
                self.setCurrentIndex(self.cells.index(self.names.index(name), 0))
                self.scrollTo(self.currentIndex())
        self.viewport().update()

    def _choose(self) -> None:
        for index in self.selectionModel().selectedRows():
            if (name := self.names[index.row()]) in self._workspace.project.row_of:
                self._workspace.select(name)


def names_column(names: Sequence[str]) -> Column:
    return Column("Alternative", lambda line: Cell(names[line]), alignment=LEFT, stretch=True)
