"""New points, typed or pasted, and their guaranteed values. They are not part of the project."""

import numpy as np
from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QVBoxLayout, QWidget

from qcoe_desktop.analysis.slices import default_row, values_at
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.jobs import Job
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.views.view import promise
from qcoe_desktop.gui.views.what_if_model import PointsModel
from qcoe_desktop.gui.widgets.controls import paragraph
from qcoe_desktop.gui.widgets.result_state import Follower, Work
from qcoe_desktop.gui.widgets.tables import RIGHT, Table, copy_rows
from qcoe_desktop.gui.widgets.text import (
    decimal_mark,
)
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import QcoeError
from qcoe_desktop.model.wording import NOTHING
from qcoe_desktop.tables.cells.numbers import is_number
from qcoe_desktop.tables.points import points_from_text

_HELP = "Type a new point in the empty row, or paste rows from Excel. The project is not changed."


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
        if not self.table.currentIndex().isValid():  # or typing would go nowhere
            self._go_to(len(model.points))
        self._read_out()
        if trouble is not None:
            self.notice.say(trouble.brief, trouble.level)
        elif not follower.current:  # an answer that arrives must not wipe a refused paste
            self.notice.clear()
        self.clear_button.setEnabled(len(model.points) > 0)
        self.copy_button.setEnabled(len(model.points) > 0 and trouble is None)
        self.add_button.setEnabled(trouble is None)

    def _go_to(self, row: int) -> None:
        # The view's own method would toggle the selection while the Ctrl of a paste is held.
        alone = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.table.selectionModel().setCurrentIndex(self.model.index(row, 0), alone)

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
            self._go_to(first)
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
            self._go_to(min(*rows, len(self.model.points)))

    def _clear(self) -> None:
        self._pasting.cancel()
        self.model.remove(list(range(len(self.model.points))))
