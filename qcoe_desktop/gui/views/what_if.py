"""New points, typed or pasted, and their guaranteed values. They change no other result."""

from functools import partial
from statistics import mode

import numpy as np
from PySide6.QtCore import QItemSelectionModel, QModelIndex, QSize, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QInputDialog,
    QStyledItemDelegate,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.analysis.slices import default_row, values_at
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.data.levels import WordCells
from qcoe_desktop.gui.data.pinning import Pin
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.views.what_if_model import PointsModel, points_of
from qcoe_desktop.gui.widgets.result_state import Follower, Work
from qcoe_desktop.gui.widgets.tables import RIGHT, Table, copy_rows
from qcoe_desktop.gui.widgets.text import (
    decimal_mark,
)
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.elements import Attribute
from qcoe_desktop.model.errors import QcoeError
from qcoe_desktop.model.wording import NOTHING
from qcoe_desktop.tables.cells.levels import level_of
from qcoe_desktop.tables.cells.numbers import is_number
from qcoe_desktop.tables.points import points_from_text

_HELP = "Type a new point, or paste rows from Excel. Points are saved with the project."
_MOST_FITTED = 50
_Hint = QStyledItemDelegate.EndEditHint


class _Header(QHeaderView):
    def sizeHint(self) -> QSize:
        """Qt would measure 200 headings, and they are all one line high."""
        return self.sectionSizeFromContents(0)


class _Points(Table):
    """Enter moves down, to the column in which a run of Tabs began."""

    def __init__(self, model: PointsModel) -> None:
        super().__init__(model, "What-if points")
        self._margin: int | None = None
        self.setHorizontalHeader(_Header(Qt.Orientation.Horizontal, self))
        self.horizontalHeader().setHighlightSections(False)
        self.setItemDelegate(WordCells(self, model.words))
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.horizontalHeader().setDefaultAlignment(RIGHT)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setHighlightSections(False)
        self.verticalHeader().show()
        self.horizontalHeader().setSectionsClickable(True)
        # Tab still moves on from a cell being typed in; otherwise it must be able to leave.
        self.setTabKeyNavigation(False)
        self.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.pin = Pin(self, last=True)

    def go_to(self, index: QModelIndex) -> None:
        # The view's own method would toggle the selection while the Ctrl of a paste is held.
        alone = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.selectionModel().setCurrentIndex(index, alone)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.state() is not Table.State.EditingState:
            self._step_down()

    def closeEditor(self, editor: QWidget, hint: QStyledItemDelegate.EndEditHint) -> None:
        margin = self.currentIndex().column() if self._margin is None else self._margin
        entered = hint is _Hint.SubmitModelCache
        super().closeEditor(editor, _Hint.NoHint if entered else hint)
        if entered:
            self._step_down()
        self._margin = margin if hint is _Hint.EditNextItem else None

    def _step_down(self) -> None:
        here = self.currentIndex()
        if here.isValid() and here.row() + 1 < self.model().rowCount():
            column = here.column() if self._margin is None else self._margin
            self.go_to(here.sibling(here.row() + 1, column))
        self._margin = None


def _is_one_level(text: str, attribute: Attribute) -> bool:
    is_word = level_of(text.strip(), attribute.levels) is not None
    return is_word or (len(text.split()) == 1 and is_number(text.strip()))


class WhatIfPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.model = PointsModel(workspace.document, self)
        self.table = table = _Points(self.model)
        self._fitted: object = None
        self.notice = theme.Notice(stacked=True)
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
        layout.addWidget(self.notice)
        layout.addLayout(buttons)
        self._pasting = Worker(self)
        self._pasting.finished.connect(self._add)
        self._pasting.failed.connect(self._refuse)
        self.follower = Follower(self, workspace, self._plan)
        self.follower.status_changed.connect(self._show_status)
        self.model.edited.connect(self._pick)
        table.selectionModel().currentChanged.connect(self._pick)
        for header in (table.horizontalHeader(), table.verticalHeader()):
            header.sectionDoubleClicked.connect(partial(self._rename, header.orientation()))
        table.copy_requested.connect(self._copy)
        table.paste_requested.connect(self._paste)
        table.delete_requested.connect(self._delete)
        workspace.document.replaced.connect(self._pasting.cancel)

    def _plan(self, envelope: Envelope) -> Work:
        def work(monitor: Monitor) -> Floats:
            points = points_of(envelope.project)
            whole, values = ~np.isnan(points).any(axis=1), np.full(len(points), np.nan)
            values[whole] = values_at(envelope, points[whole], monitor)
            return values

        return work

    def _show_status(self) -> None:
        follower, model, trouble = self.follower, self.model, self.follower.trouble
        if not self.isVisible():  # the follower speaks again when it is shown
            return
        model.follow()
        model.show_values(follower.shown if follower.current else None)
        self._fit_columns()
        if not self.table.currentIndex().isValid():  # or typing would go nowhere
            self.table.go_to(model.cell(len(model.points), 0))
        if trouble is not None:
            self.notice.say(trouble.brief, trouble.level)
        elif not follower.current:  # an answer that arrives must not wipe a refused paste
            self.notice.clear()
        self.clear_button.setEnabled(len(model.points) > 0)
        self.copy_button.setEnabled(len(model.points) > 0 and trouble is None)
        self.add_button.setEnabled(trouble is None)

    def _fit_columns(self) -> None:
        """Each column is as wide as its name and its words. A width that was dragged stays."""
        model = self.model
        widest = NOTHING if np.isinf(model.values).any() else "Guaranteed"
        texts = [[each.name, *each.levels] for each in model.project.attributes] + [[widest]]
        if model.upright:
            words = [widest, *(word for each in texts for word in each[1:])]
            names = range(min(model.columnCount(), _MOST_FITTED))
            texts = [[str(model.headerData(at, Qt.Orientation.Horizontal)), *words] for at in names]
        self.table.pin.wanted = not model.upright
        if texts != self._fitted:
            self._fitted, metrics = texts, self.fontMetrics()
            least, most = metrics.horizontalAdvance("type here"), 11 * metrics.height()
            widths = [min(max(least, *map(metrics.horizontalAdvance, e)) + 26, most) for e in texts]
            self.table.horizontalHeader().setDefaultSectionSize(usual := mode(widths))
            for column, width in enumerate(widths):
                if width != usual:
                    self.table.setColumnWidth(column, width)

    def _rename(self, side: Qt.Orientation, row: int) -> None:
        points = self.model.project.what_if
        if (side is Qt.Orientation.Horizontal) == self.model.upright and row < len(points):
            name, given = QInputDialog.getText(self, "What if", "Name", text=points[row].name)
            if given:
                self.model.rename(row, name.strip())

    def _pick(self) -> None:
        """Show the current point on the plots, and in Why."""
        row, points = self.model.place(self.table.currentIndex())[0], self.model.points
        fits = points.shape[1] == len(self._workspace.project.attributes)
        if fits and 0 <= row < len(points) and not np.isnan(points[row]).any():
            self._workspace.pick(points[row].copy())

    def _add(self, points: Floats, name: str = "") -> None:
        if points.shape[1] == self.model.points.shape[1] and len(points):
            first = len(self.model.points)
            self.model.append(points, name)
            self.table.go_to(self.model.cell(first, 0))
            self.table.setFocus()

    def _add_selected(self) -> None:
        workspace, envelope = self._workspace, self._workspace.results.envelope
        if workspace.picked is not None:
            self._add(workspace.picked[None])
        elif envelope is not None:
            row = envelope.project.row_of.get(workspace.selected or "", default_row(envelope))
            self._add(envelope.project.points[[row]], f"Like {envelope.project.names[row]}")

    def _paste(self) -> None:
        text, project, mark = QGuiApplication.clipboard().text(), self.model.project, decimal_mark()
        column = self.model.place(cell := self.table.currentIndex())[1]
        if not text.strip():
            self.notice.say("The clipboard holds no text. Copy some rows first.")
        elif self.model.is_level(cell) and _is_one_level(text, project.attributes[column]):
            self.model.setData(cell, text)
        else:
            self._pasting.start(lambda monitor: points_from_text(text, project, mark))

    def _refuse(self, error: QcoeError) -> None:
        self.notice.say(f"Nothing was pasted: {error}", "error")

    def _copy(self) -> None:
        model = self.model
        columns = range(model.columnCount())
        worded = [at for at, each in enumerate(model.project.attributes) if each.levels]
        rows = ([model.text(row, at, True) for at in columns] for row in range(len(model.points)))
        copy_rows([[*model.project.attribute_names, "Guaranteed"], *rows], worded)

    def _delete(self) -> None:
        selection = self.table.selectionModel().selection()
        ranges = [selection.at(index) for index in range(selection.count())]
        ends = [map(self.model.place, (each.topLeft(), each.bottomRight())) for each in ranges]
        if rows := [row for first, last in ends for row in range(first[0], last[0] + 1)]:
            self.model.remove(rows)
            self.table.go_to(self.model.cell(min(*rows, len(self.model.points)), 0))

    def _clear(self) -> None:
        self._pasting.cancel()
        self.model.remove(range(len(self.model.points)))
