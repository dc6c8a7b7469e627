"""The alternatives in order of their guaranteed values."""

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QRectF, QSignalBlocker, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.analysis.slices import value_title
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.views import canvas
from qcoe_desktop.gui.widgets.result_state import Follower
from qcoe_desktop.gui.widgets.tables import RIGHT, ROOT, Index, Role, Table, column_text, copy_rows
from qcoe_desktop.gui.widgets.text import as_markup, local_guaranteed, local_number
from qcoe_desktop.model.arrays import Ints
from qcoe_desktop.model.wording import counted

RANK, NAME, VALUE, STATED = range(4)
_ALIGNMENTS = (Qt.AlignmentFlag.AlignCenter, Qt.AlignmentFlag.AlignVCenter, RIGHT, RIGHT)
#: The share of a value's cell that its bar fills.
_BAR = Role.UserRole
#: A list shorter than this needs no search box.
_LONG = 15


class RankingModel(QAbstractTableModel):
    """Rows on offer, best first, and after them any reference rows."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.envelope: Envelope | None = None
        self.rows: Ints = np.empty(0, dtype=np.intp)
        #: Outdated numbers are left out, so that they cannot be read or copied as current.
        self.outdated = False

    def show_rows(self, envelope: Envelope | None, search: str) -> None:
        self.beginResetModel()
        self.envelope, self.rows = envelope, self.rows[:0]
        if envelope is not None:
            project, order = envelope.project, envelope.order
            self.rows = order[np.argsort(envelope.ranks[order] == 0, kind="stable")]
            if wanted := search.strip().casefold():
                found = np.array([wanted in name.casefold() for name in project.names])
                self.rows = self.rows[found[self.rows]]
            self._stated = project.bounds(project.driving_bound)
            both = np.concatenate([envelope.values, self._stated])
            self.written = {VALUE: column_text(both, -project.sign), STATED: column_text(both)}
            known = envelope.values[np.isfinite(envelope.values)]
            self._low, self._high = min(known.min(), 0.0), max(known.max(), 0.0)
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else 4

    def headerData(
        self, section: int, side: Qt.Orientation, role: int = Role.DisplayRole
    ) -> object:
        if side is Qt.Orientation.Vertical:
            return None
        if role == Role.DisplayRole:
            return ("#", "Alternative", "Guaranteed", "Stated")[section]
        if role == Role.TextAlignmentRole:
            return _ALIGNMENTS[section]
        if role == Role.ToolTipRole and self.envelope is not None:
            project = self.envelope.project
            tips = {
                RANK: "The place by guaranteed value. Ties share one.",
                VALUE: f"{value_title(project)}: it holds under every function that fits what "
                "was stated (the envelope, ψ).",
                STATED: f"The {project.driving_bound.value} bound in the table.",
            }
            return as_markup(tips[section]) if section in tips else None
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        envelope, column = self.envelope, index.column()
        if envelope is None or not index.isValid():
            return None
        row = int(self.rows[index.row()])
        offered = envelope.ranks[row] > 0
        if role == Role.DisplayRole:
            return self.text(row, column)
        if role == Role.TextAlignmentRole:
            return _ALIGNMENTS[column]
        if role == Role.ToolTipRole:
            note = "" if offered or column != NAME else "\nIt is not on offer."
            return as_markup(self.text(row, column, 12) + note)
        if role == Role.ForegroundRole and (
            self.outdated or not offered or column in (RANK, STATED)
        ):
            return QColor(theme.colours().disabled if self.outdated else theme.colours().muted)
        if role == Role.FontRole and not offered:
            font = QFont()
            font.setItalic(True)
            return font
        if role == _BAR and offered and not self.outdated and np.isfinite(envelope.values[row]):
            return float((envelope.values[row] - self._low) / (self._high - self._low or 1.0))
        return None

    def text(self, row: int, column: int, digits: int | None = None) -> str:
        """A cell of a project's row, to `digits` significant digits or in line with the rest."""
        envelope = self.envelope
        assert envelope is not None
        if column == NAME:
            return envelope.project.names[row]
        if self.outdated:
            return "…" if column == VALUE else ""
        if column == RANK:
            return str(envelope.ranks[row] or "")
        value = float((envelope.values if column == VALUE else self._stated)[row])
        if not np.isfinite(value):
            return local_guaranteed(value) if column == VALUE else ""
        return local_number(value, digits) if digits else self.written[column](value)


class _Bars(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if (share := index.data(_BAR)) is not None:
            bar = QRectF(option.rect).adjusted(6, 4, 0, -4)
            bar.setWidth(max(bar.width() * share, 1.0))
            painter.fillRect(bar, canvas.faded(theme.colours().series[0], 0.2))


class RankingPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.search = QLineEdit(placeholderText="Find an alternative", clearButtonEnabled=True)
        self.search.setAccessibleName("Find an alternative")
        self.model = RankingModel(self)
        self.table = table = Table(self.model, "Ranking")
        table.act_as_list()
        table.setItemDelegateForColumn(VALUE, _Bars(table))
        table.horizontalHeader().setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        table.setColumnWidth(RANK, 36)
        self.note = theme.muted()
        self.copy_button = theme.button("Copy", self._copy, "flat", "Copy the list, for Excel")
        footer = QHBoxLayout()
        footer.addWidget(self.note, 1)
        footer.addWidget(self.copy_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.search)
        layout.addWidget(table, 1)
        layout.addLayout(footer)
        self.search.hide()
        self.follower = Follower(self, workspace, lambda envelope: lambda monitor: envelope)
        self.follower.answered.connect(self._fill)
        self.follower.status_changed.connect(self._show_status)
        self.search.textChanged.connect(self._fill)
        table.selectionModel().selectionChanged.connect(self._choose)
        table.copy_requested.connect(self._copy)
        workspace.selection_changed.connect(self._show_selection)
        workspace.document.replaced.connect(self.search.clear)

    def _fill(self) -> None:
        envelope: Envelope | None = self.follower.shown
        table, scrolled = self.table, self.table.verticalScrollBar().value()
        self.model.show_rows(envelope, self.search.text())
        self._show_status()
        if envelope is None:
            return
        project, width = envelope.project, table.fontMetrics().horizontalAdvance
        self.search.setVisible(len(project.names) >= _LONG or bool(self.search.text()))
        ends = envelope.order[[0, np.isfinite(envelope.values).sum() - 1, -1]].tolist()
        widest = max(width(self.model.text(row, VALUE)) for row in ends)
        table.setColumnWidth(RANK, width(f"{len(project.names)}") + 20)
        table.setColumnWidth(VALUE, max(widest, width("Guaranteed")) + 22)
        table.setColumnWidth(
            STATED, max(width(self.model.text(ends[0], VALUE)), width("Stated")) + 22
        )
        stated = project.bounds(project.driving_bound)[project.on_offer]
        table.setColumnHidden(STATED, not np.isfinite(stated).any())
        self._show_selection(reveal=False)
        table.updateGeometries()
        table.verticalScrollBar().setValue(scrolled)

    def _show_status(self) -> None:
        follower, trouble = self.follower, self.follower.trouble
        self.model.outdated = follower.waiting or trouble is not None
        self.table.viewport().update()
        self.copy_button.setEnabled(follower.shown is not None and not self.model.outdated)
        if trouble is not None:
            self.note.setText(trouble.brief)
        elif follower.waiting:
            self.note.setText("Updating…")
        elif self.search.text():
            self.note.setText(
                f"{counted(len(self.model.rows), 'name contains', 'names contain')} this."
            )
        else:
            safer = (
                "higher guarantee" if self._workspace.project.sign > 0 else "lower guaranteed cost"
            )
            self.note.setText(f"A {safer} is safer, not always better.")

    def _show_selection(self, reveal: bool = True) -> None:
        envelope, table = self.model.envelope, self.table
        row = (
            None
            if envelope is None
            else envelope.project.row_of.get(self._workspace.selected or "")
        )
        places = np.flatnonzero(self.model.rows == row).tolist()
        with QSignalBlocker(table.selectionModel()):
            table.clearSelection()
            for place in places:
                table.setCurrentIndex(self.model.index(place, NAME))
                if reveal:
                    table.scrollTo(table.currentIndex())
        table.viewport().update()

    def _choose(self) -> None:
        envelope, chosen = self.model.envelope, self.table.selectionModel().selectedRows()
        if envelope is not None:
            name = envelope.project.names[self.model.rows[chosen[0].row()]] if chosen else None
            self._workspace.select(name if name in self._workspace.project.row_of else None)

    def _copy(self) -> None:
        if self.follower.current:
            model = self.model
            rows = ([model.text(row, column, 15) for column in range(4)] for row in model.rows)
            copy_rows([["Rank", "Alternative", "Guaranteed", "Stated"], *rows], (NAME,))
