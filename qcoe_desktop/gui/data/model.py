"""The project as a Qt table. It reads the project in place, so its size costs nothing."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor

from qcoe_desktop.engine.editing.offers import failed_must_haves, why_not_on_offer, withdrawn
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.data import cells
from qcoe_desktop.gui.data.arrangement import Arrangement
from qcoe_desktop.gui.data.cells import Column, Fixed, Note
from qcoe_desktop.gui.data.headers import Headers
from qcoe_desktop.gui.data.levels import exact_level, local_cell
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.tables import RIGHT, ROOT, Index, Role
from qcoe_desktop.gui.widgets.text import as_markup, exact_number, local_guaranteed, local_number
from qcoe_desktop.model.arrays import Bools, Floats, Ints
from qcoe_desktop.model.project import Bound, Project

#: The second line of a column's header.
DETAIL = int(Role.UserRole)

_READ = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_WRITE = _READ | Qt.ItemFlag.ItemIsEditable
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_REFERENCE = (
    "A reference row. It fixes one end of the scale of values, follows the table by itself, "
    "and goes when you state a value."
)


class Look(NamedTuple):
    """All that painting a cell takes."""

    text: str
    alignment: Qt.AlignmentFlag
    ink: QColor | None
    ground: QColor | None
    is_struck: bool
    is_faulty: bool


class TableModel(QAbstractTableModel):
    """`rows` holds the project's row for each line shown, and `columns` says what each column is.

    As in a spreadsheet, a line stays where it is when one of its cells is edited.
    """

    #: The user finished typing in a cell: the project's row, the column and the text.
    typed = Signal(int, object, str)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self.project = Project()
        self.arrangement = Arrangement()
        self.rows: Ints = np.empty(0, np.intp)
        self.columns = cells.columns_of(self.project)
        self.headers = Headers(self.project, {})
        self.values: Floats | None = None
        #: For each of the project's rows, whether it is excluded or fails a must-have.
        self.withdrawn: Bools = np.empty(0, bool)
        self._awaits_values = False
        self._answers: dict[int, Callable[[int, Column], object]] = {
            int(Role.DisplayRole): self._shown,
            int(Role.EditRole): self.exact_text,
            int(Role.TextAlignmentRole): lambda _, column: _alignment(column),
            int(Role.ForegroundRole): self._ink,
            int(Role.BackgroundRole): lambda r, c: self._ground(r, c, self._is_faulty(r, c)),
            int(Role.ToolTipRole): lambda *cell: (tip := self._tip(*cell)) and as_markup(tip),
            int(Role.AccessibleDescriptionRole): self._tip,
        }
        workspace.document.replaced.connect(self._forget)
        # The results change with every edit, and before the document's other listeners hear of it.
        workspace.results.changed.connect(self._follow)
        self._follow()

    def arrange(self, **changes: Any) -> None:
        self.beginResetModel()
        self.arrangement = replace(self.arrangement, **changes)
        self._place_rows()
        self.endResetModel()

    def line_of(self, name: str | None) -> int:
        """Where an alternative is shown, or −1."""
        found = np.flatnonzero(self.rows == self.project.row_of.get(name or "", -1))
        return int(found[0]) if len(found) else -1

    def is_reference(self, row: int) -> bool:
        return self.project.names[row] in self.project.references.values()

    def own(self, rows: Ints) -> Ints:
        """These rows, less the reference rows."""
        project = self.project
        return rows[~np.isin(rows, [project.row_of[name] for name in project.references.values()])]

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        locked = self.is_reference(self.rows[index.row()])
        return _READ if locked or self.columns[index.column()] is Fixed.VALUE else _WRITE

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        answer = self._answers.get(role)
        if answer is None or not index.isValid():
            return None
        return answer(int(self.rows[index.row()]), self.columns[index.column()])

    def look(self, index: Index) -> Look:
        row, column = int(self.rows[index.row()]), self.columns[index.column()]
        is_faulty = self._is_faulty(row, column)
        return Look(
            " ".join(self._shown(row, column).splitlines()),
            _alignment(column),
            self._ink(row, column),
            self._ground(row, column, is_faulty),
            is_struck=column is Fixed.NAME and bool(self.withdrawn[row]),
            is_faulty=is_faulty,
        )

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        row, column = int(self.rows[index.row()]), self.columns[index.column()]
        self.typed.emit(row, column, str(value))
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation is Qt.Orientation.Vertical:
            if role != Role.DisplayRole or section >= len(self.rows):
                return None
            return "" if self.is_reference(row := self.rows[section]) else str(row + 1)
        if not 0 <= section < len(self.columns):
            return None
        column = self.columns[section]
        if role == Role.ToolTipRole:
            return as_markup(self.headers.tip(column))
        if role == DETAIL:
            return self.headers.detail(column)
        return cells.heading(column) if role == Role.DisplayRole else None

    def words(self, place: int) -> list[str]:
        """The words that the column at a place takes, if it has any."""
        column, project = self.columns[place], self.project
        return list(project.attributes[place - 1].levels) if isinstance(column, str) else []

    def exact_text(self, row: int, column: Column) -> str:
        if isinstance(column, Fixed | Note):
            return self._shown(row, column)
        if not math.isfinite(value := cells.numbers(self.project, column)[row]):
            return self._shown(row, column, 15)
        if isinstance(column, Bound):
            return exact_number(value)
        return exact_level(self.project.attributes[self.project.column_of[column]], value)

    def _shown(self, row: int, column: Column, digits: int = 10) -> str:
        project, name = self.project, self.project.names[row]
        if isinstance(column, str):
            return local_cell(project, row, project.column_of[column], digits)
        if isinstance(column, Note):
            return project.notes[column.heading].get(name, "")
        if isinstance(column, Bound):
            bound = project.bounds(column)[row]
            typed = project.unfinished.get((name, column), "")
            return local_number(bound, digits) if math.isfinite(bound) else typed
        if column is Fixed.NAME:
            return name
        if not self.withdrawn[row]:
            return self._guarantee(row)
        if name in project.excluded:
            return "excluded"
        return f"fails on {failed_must_haves(project, row)[0].attribute}"

    def _guarantee(self, row: int) -> str:
        if self.values is None:
            return ""
        return local_guaranteed(self.values[row], costs=self.project.sign < 0)

    def _tip(self, row: int, column: Column) -> str:
        project = self.project
        if self.is_reference(row):
            return _REFERENCE
        if isinstance(column, Note):
            return self._shown(row, column)
        if fault := cells.fault(project, row, column):
            return fault
        if isinstance(column, str) and self._is_unsure(row, column):
            at = project.column_of[column]
            low, high = (project.level_text(at, end[row, at]) for end in project.corners)
            return f"Taken to lie from {low} to {high}. The guarantee holds all through."
        return (reason := why_not_on_offer(project, row)) and f"Not on offer: {reason}."

    def _is_faulty(self, row: int, column: Column) -> bool:
        return bool(cells.fault(self.project, row, column))

    def _is_unsure(self, row: int, column: Column) -> bool:
        return (self.project.names[row], column) in self.project.intervals

    def _ink(self, row: int, column: Column) -> QColor | None:
        aside = self.withdrawn[row] or self.project.names[row] in self.project.yardsticks
        if aside or self.is_reference(row) or isinstance(column, Note):
            return QColor(theme.colours().muted)
        if self._is_unsure(row, column):
            return QColor(theme.colours().warning)
        return QColor(theme.colours().accent) if column is Fixed.VALUE else None

    def _ground(self, row: int, column: Column, is_faulty: bool) -> QColor | None:
        if is_faulty:
            colours = theme.colours()
            return QColor(colours.error_tint if self._shown(row, column) else colours.warning_tint)
        if column is Fixed.VALUE or self.is_reference(row):
            return QColor(theme.colours().shade)
        return None

    def _forget(self) -> None:
        self.beginResetModel()
        self.project, self.arrangement, self.values = Project(), Arrangement(), None
        self.columns, self.withdrawn = cells.columns_of(self.project), np.empty(0, bool)
        self.headers = Headers(self.project, {})
        self._place_rows()
        self.endResetModel()

    def _follow(self) -> None:
        before, project = self.project, self._workspace.project
        columns, envelope = cells.columns_of(project), self._workspace.results.envelope
        resized = len(cells.own_rows(before)) != len(cells.own_rows(project))
        moves = resized or (self._awaits_values and envelope is not None)
        if moves or len(columns) != len(self.columns):
            self.beginResetModel()
            self._take(project)
            self._place_rows()
            self.endResetModel()
            return
        if self.arrangement.by in set(self.columns) - set(columns):  # it was renamed
            by = columns[self.columns.index(self.arrangement.by)]
            self.arrangement = replace(self.arrangement, by=by)
        if before.references == project.references:
            self._take(project)
        else:
            self._exchange_reference_rows(project)
        last, edited = len(columns) - 1, project is not before
        if edited:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, last)
        if len(self.rows):
            first = self.index(0, 0 if edited else last)
            self.dataChanged.emit(first, self.index(len(self.rows) - 1, last))

    def _take(self, project: Project) -> None:
        if project is not self.project:
            self.headers = Headers(project, self._workspace.document.in_force.known_directions)
            self.withdrawn = withdrawn(project)
        self.project, self.columns = project, cells.columns_of(project)
        envelope = self._workspace.results.envelope
        # Where the statements conflict, the values guarantee nothing.
        self.values = envelope.values if envelope is not None and envelope.consistent else None

    def _exchange_reference_rows(self, project: Project) -> None:
        """They come and go as a cell is entered, and a reset would pull its editor away."""
        kept = self.own(self.rows)
        if len(kept) < len(self.rows):
            self.beginRemoveRows(ROOT, len(kept), len(self.rows) - 1)
            self.rows = kept
            self.endRemoveRows()
        self.rows = cells.own_rows(project)[np.searchsorted(cells.own_rows(self.project), kept)]
        self._take(project)
        if added := [project.row_of[name] for name in project.references.values()]:
            self.beginInsertRows(ROOT, len(kept), len(kept) + len(added) - 1)
            self.rows = np.append(self.rows, added)
            self.endInsertRows()

    def _place_rows(self) -> None:
        arrangement = self.arrangement
        self.rows = arrangement.rows(self.project, self.values)
        self._awaits_values = self.values is None and (
            arrangement.by is Fixed.VALUE or arrangement.compares(self.project) is Fixed.VALUE
        )


def _alignment(column: Column) -> Qt.AlignmentFlag:
    return _LEFT if column is Fixed.NAME or isinstance(column, Note) else RIGHT
