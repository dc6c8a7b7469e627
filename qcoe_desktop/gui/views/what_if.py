"""New points, typed or pasted, and their guaranteed values. They are not part of the project."""

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QFont, QGuiApplication
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QVBoxLayout, QWidget

from qcoe_desktop.analysis.slices import axis_title, default_row, value_title, values_at
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.answer_panel import paragraph
from qcoe_desktop.gui.following import Follower, Work
from qcoe_desktop.gui.jobs import Job
from qcoe_desktop.gui.tables import RIGHT, ROOT, Index, Role, Table, copy_rows
from qcoe_desktop.gui.text import (
    as_markup,
    decimal_mark,
    exact_number,
    local_guaranteed,
    local_number,
)
from qcoe_desktop.gui.views.slicing import renames
from qcoe_desktop.gui.views.view import promise
from qcoe_desktop.gui.workspace import Workspace
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import InputError, QcoeError
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import NOTHING
from qcoe_desktop.tables.numbers import is_number, parse_number
from qcoe_desktop.tables.points import points_from_text

_HELP = "Type a new point in the empty row, or paste rows from Excel. The project is not changed."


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


class WhatIfPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.model = PointsModel(workspace.project, self)
        self.table = table = Table(self.model, "What-if points")
        table.horizontalHeader().setMinimumSectionSize(
            self.fontMetrics().horizontalAdvance("0" * 8)
        )
        table.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        table.horizontalHeader().setDefaultAlignment(RIGHT)
        # Tab still moves on from a cell being typed in; otherwise it must be able to leave.
        table.setTabKeyNavigation(False)
        table.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.notice = theme.Notice(stacked=True)
        #: The current row's value in words, since many attributes push its column out of sight.
        self.reading = paragraph()
        tip = "Add a copy of the selected alternative or point, to change"
        self.add_button = theme.button("Add selected", self._add_selected, tip=tip)
        self.paste_button = theme.button("Paste", self._paste, tip="With or without headings")
        self.copy_button = theme.button("Copy", self._copy, "flat", "Copy the table, for Excel")
        self.clear_button = theme.button("Clear", self._clear, "flat", "Remove every point")
        buttons = QHBoxLayout()
        for button in (self.add_button, self.paste_button, self.copy_button, self.clear_button):
            buttons.addWidget(button)
        buttons.insertStretch(2)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 4)
        layout.addWidget(theme.muted(_HELP))
        layout.addWidget(table, 1)
        layout.addWidget(self.reading)
        layout.addWidget(self.notice)
        layout.addLayout(buttons)
        self._pasting = Job(self)
        self._pasting.finished.connect(self._add)
        self._pasting.failed.connect(self._refuse)
        self.follower = Follower(self, workspace, self._plan)
        self.follower.status_changed.connect(self._show_status)
        self.model.edited.connect(self.follower.refresh)
        self.model.edited.connect(self._pick)
        table.selectionModel().currentRowChanged.connect(self._pick)
        table.selectionModel().currentRowChanged.connect(self._read_out)
        table.copy_requested.connect(self._copy)
        table.paste_requested.connect(self._paste)
        table.delete_requested.connect(self._delete)
        workspace.document.replaced.connect(self._clear)
        self._show_status()

    def _plan(self, envelope: Envelope) -> Work:
        self.model.follow(envelope.project)
        points = self.model.points.copy()

        def work(monitor: Monitor) -> Floats:
            whole, values = ~np.isnan(points).any(axis=1), np.full(len(points), np.nan)
            values[whole] = values_at(envelope, points[whole], monitor)
            return values

        return work

    def _show_status(self) -> None:
        follower, model, trouble = self.follower, self.model, self.follower.trouble
        model.follow(self._workspace.project)
        model.show_values(follower.shown if follower.current else None)
        widest = NOTHING if np.isinf(model.values).any() else "Guaranteed"
        header, last = self.table.horizontalHeader(), model.points.shape[1]
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(last, QHeaderView.ResizeMode.Fixed)
        header.resizeSection(last, self.fontMetrics().horizontalAdvance(widest) + 24)
        self._read_out()
        self.notice.say(*((trouble.brief, trouble.level) if trouble else ("", "info")))
        self.clear_button.setEnabled(len(model.points) > 0)
        self.copy_button.setEnabled(len(model.points) > 0 and trouble is None)
        self.add_button.setEnabled(trouble is None)

    def _read_out(self) -> None:
        row, values = self.table.currentIndex().row(), self.model.values
        known = 0 <= row < len(values) and not np.isnan(values[row])
        self.reading.setText(
            f"This point: {promise(self.model.project, values[row])}." if known else " "
        )

    def _pick(self) -> None:
        """Show the current row's point on the plots, and in Why."""
        row, points = self.table.currentIndex().row(), self.model.points
        fits = points.shape[1] == len(self._workspace.project.attributes)
        if fits and 0 <= row < len(points) and not np.isnan(points[row]).any():
            self._workspace.pick(points[row].copy())

    def _add(self, points: Floats) -> None:
        if points.shape[1] == self.model.points.shape[1] and len(points):
            first = len(self.model.points)
            self.model.append(points)
            self.table.setCurrentIndex(self.model.index(first, 0))
            self.table.setFocus()

    def _add_selected(self) -> None:
        workspace, envelope = self._workspace, self._workspace.results.envelope
        if workspace.picked is not None:
            self._add(workspace.picked[None])
        elif envelope is not None:
            row = envelope.project.row_of.get(workspace.selected or "", default_row(envelope))
            self._add(envelope.project.points[[row]])

    def _paste(self) -> None:
        text, project, mark = QGuiApplication.clipboard().text(), self.model.project, decimal_mark()
        cell = self.table.currentIndex()
        if not text.strip():
            self.notice.say("The clipboard holds no text. Copy some rows first.")
        elif len(text.split()) == 1 and is_number(text.strip()) and self.model.is_level(cell):
            self.model.setData(cell, text)
        else:
            self._pasting.start(lambda monitor: points_from_text(text, project, mark))

    def _refuse(self, error: QcoeError) -> None:
        self.notice.say(f"Nothing was pasted: {error}", "error")

    def _copy(self) -> None:
        model = self.model
        columns = range(model.columnCount())
        rows = ([model.text(row, at, True) for at in columns] for row in range(len(model.points)))
        copy_rows([[*model.project.attribute_names, "Guaranteed"], *rows])

    def _delete(self) -> None:
        selection = self.table.selectionModel().selection()
        ranges = [selection.at(index) for index in range(selection.count())]
        rows = [row for each in ranges for row in range(each.top(), each.bottom() + 1)]
        if rows:
            self.model.remove(rows)
            self.table.setCurrentIndex(self.model.index(min(min(rows), len(self.model.points)), 0))

    def _clear(self) -> None:
        self._pasting.cancel()
        self.model.remove(list(range(len(self.model.points))))
