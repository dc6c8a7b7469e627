"""Fitting noisy values: what would change, and one button to change it."""

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QHeaderView, QSpinBox, QWidget

from qcoe_desktop.analysis.fits import fitting
from qcoe_desktop.analysis.fits.fitting import Fit
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.answer_panel import AnswerPanel
from qcoe_desktop.gui.widgets.controls import labelled, paragraph
from qcoe_desktop.gui.widgets.result_state import Work
from qcoe_desktop.gui.widgets.tables import RIGHT, ROOT, Index, Role, Table, copy_rows
from qcoe_desktop.gui.widgets.text import as_markup, exact_number, local_number
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import InputError

_HEADINGS = ("Alternative", "Stated", "Fitted", "Change")
_TIP = (
    "Least maximum error is instant at any size. Least squares is a mixed-integer quadratic "
    f"programme, for up to {fitting.MOST_ROWS} alternatives."
)


class _Changes(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.names: list[str] = []
        self.numbers: Floats = np.empty((0, 3))

    def show_fit(self, fit: Fit) -> None:
        order = fit.moved
        self.beginResetModel()
        self.names = [fit.project.names[row] for row in fit.rows[order].tolist()]
        self.numbers = np.column_stack([fit.stated, fit.fitted, fit.changes])[order]
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.names)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(_HEADINGS)

    def headerData(
        self, section: int, side: Qt.Orientation, role: int = Role.DisplayRole
    ) -> object:
        across = side is Qt.Orientation.Horizontal
        return _HEADINGS[section] if across and role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        line, column = index.row(), index.column()
        if role == Role.DisplayRole:
            return local_number(self.numbers[line, column - 1], 4) if column else self.names[line]
        if role == Role.ToolTipRole:
            text = exact_number(self.numbers[line, column - 1]) if column else self.names[line]
            return as_markup(text)
        return RIGHT if column and role == Role.TextAlignmentRole else None


class FitPanel(AnswerPanel):
    takes_conflicts = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Noisy values")
        self.follower.persists = True
        self.method = QComboBox()
        self.method.setToolTip(_TIP)
        self.method.setAccessibleName("How to fit")
        self.method.addItems(["Least maximum error", "Least squares"])
        self.seconds = QSpinBox(minimum=1, maximum=3600, prefix="up to ", suffix=" s")
        self.seconds.setValue(round(fitting.DEFAULT_SECONDS))
        self.seconds.setKeyboardTracking(False)
        self.seconds.setAccessibleName("Time limit")
        self.seconds.hide()
        row = labelled("Fit by", self.method)
        row.addWidget(self.seconds)
        self.controls.addLayout(row)

        self.headline, self.notes = theme.Notice(), paragraph(muted=True)
        self.purpose = paragraph()
        self.changes = _Changes(self)
        self.table = Table(self.changes, "Values that the fit would change")
        self.table.setTabKeyNavigation(False)
        self.table.setSelectionBehavior(Table.SelectionBehavior.SelectRows)
        header = self.table.horizontalHeader()
        header.setDefaultSectionSize(self.fontMetrics().horizontalAdvance("0" * 8) + 14)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.table.copy_requested.connect(self._copy)
        tip = "Replace the stated values. You can undo this."
        self.apply_button = theme.button("Use the fitted values", self._apply, "primary", tip)
        buttons = QHBoxLayout()
        buttons.addStretch()
        buttons.addWidget(self.apply_button)
        self.body.addWidget(self.purpose)
        self.body.addWidget(self.headline)
        self.body.addWidget(self.table, 100)
        self.body.addWidget(self.notes)
        self.body.addLayout(buttons)
        self.body.addStretch()
        for first, second in ((self.method, self.seconds), (self.seconds, self.table)):
            self.setTabOrder(first, second)
        self.method.currentIndexChanged.connect(self._switch)
        self.seconds.valueChanged.connect(self.follower.refresh)
        workspace.document.replaced.connect(self._start_afresh)

    def plan(self, envelope: Envelope) -> Work:
        squares, seconds = self.method.currentIndex() == 1, self.seconds.value()
        if not len(fitting.measured_rows(envelope.project)):
            raise InputError("Fitting is for measured values, and this project has none")

        def work(monitor: Monitor) -> Fit:
            monitor.time_limit = seconds
            return (fitting.fit_least_squares if squares else fitting.fit_max_error)(
                envelope, monitor
            )

        return work

    def present(self) -> None:
        fit: Fit = self.follower.shown
        changed = bool(fit.largest_error)
        self.headline.say(
            fit.headline, "warning" if not fit.proven else "info" if changed else "good"
        )
        self.purpose.setText(fit.notes[0])
        self.notes.setText(" ".join(fit.notes[1:]))
        self.changes.show_fit(fit)
        self.table.setVisible(changed)
        self.apply_button.setVisible(changed)

    def _switch(self) -> None:
        self.seconds.setVisible(self.method.currentIndex() == 1)
        self.follower.refresh()

    def _start_afresh(self) -> None:
        """Least squares can take long, so another project does not inherit it."""
        self.method.setCurrentIndex(0)

    def _apply(self) -> None:
        self.edit("use the fitted values", self.follower.shown.project)

    def _copy(self) -> None:
        numbers = self.changes.numbers.tolist()
        lines = zip(self.changes.names, numbers, strict=True)
        copy_rows([_HEADINGS, *([name, *map(exact_number, row)] for name, row in lines)], [0])
