"""The table of prices and limits, which also shows the plan's levels."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from qcoe_desktop.analysis.plans import Plan, level_limits
from qcoe_desktop.analysis.slices import axis_title
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.data.levels import WordCells, exact_level, local_level, typed_level
from qcoe_desktop.gui.widgets import keys
from qcoe_desktop.gui.widgets.tables import RIGHT, Index
from qcoe_desktop.gui.widgets.text import as_markup, decimal_mark, exact_number
from qcoe_desktop.model import checks
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.plan import PlanRequest
from qcoe_desktop.model.project import Project
from qcoe_desktop.tables.cells.numbers import parse_number

_KEYS = {1: "prices", 2: "lowest", 3: "highest"}
_NAME, _PLAN = 0, 4
_HEADINGS = {
    "Attribute": "",
    "Price": "The price of one unit; for words, of a step of 1 in their numbers. Empty means free.",
    "Lowest": "The lowest level allowed. In grey, the table's own.",
    "Highest": "The highest level allowed. In grey, the table's own.",
    "Plan": "The level that the plan chooses.",
}
_ROWS_IN_VIEW, _ROWS_AROUND = 8, 30


def typed_number(text: str) -> float | None:
    """What was typed in a field; None if it is blank."""
    return checks.number(parse_number(text, decimal_mark()), "") if text.strip() else None


class PriceTable(QTableWidget):
    #: Carries the request with one cell changed.
    edited = Signal(object)
    #: Carries the `InputError` of a cell that does not hold a number.
    refused = Signal(object)

    def __init__(self, registry: Registry | None = None) -> None:
        super().__init__(0, len(_HEADINGS))
        self._registry = registry
        self._project, self._request = Project(), PlanRequest()
        self._plan: Plan | None = None
        self.setAccessibleName("Prices and limits")
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setDefaultSectionSize(self.fontMetrics().horizontalAdvance("0" * 7) + 12)
        header.setSectionResizeMode(_NAME, QHeaderView.ResizeMode.Stretch)
        for column, (caption, tip) in enumerate(_HEADINGS.items()):
            self.setHorizontalHeaderItem(column, heading := QTableWidgetItem(caption))
            heading.setToolTip(tip)
        self.setItemDelegate(WordCells(self, self._words))
        self.itemChanged.connect(self._read)
        self.verticalScrollBar().valueChanged.connect(self._follow_scroll)
        theme.on_change(self._write)

    def show_request(self, project: Project, request: PlanRequest) -> None:
        if project.attribute_names != self._project.attribute_names:
            self._plan = None
            self.setRowCount(0)
        self._project, self._request = project, request
        self.setRowCount(len(project.attributes))
        shown = min(max(self.rowCount(), 1), _ROWS_IN_VIEW)
        rows = shown * self.verticalHeader().defaultSectionSize()
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows + 4)
        self._write()

    def show_plan(self, plan: Plan | None) -> None:
        self._plan = plan
        with QSignalBlocker(self):
            for row in self._near_view():
                text = tip = ""
                if plan is not None and plan.point is not None:
                    attribute, level = self._project.attributes[row], plan.point[row]
                    text, tip = local_level(attribute, level, 5), exact_level(attribute, level)
                    if plan.start is not None:
                        tip = f"From {exact_level(attribute, plan.start[row])} to {tip}"
                self._cell(row, _PLAN).setText(text)
                self._cell(row, _PLAN).setToolTip(tip and as_markup(tip))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if keys.is_delete(event) and self.currentColumn() in _KEYS:
            self._cell(self.currentRow(), self.currentColumn()).setText("")
        else:
            super().keyPressEvent(event)

    def _near_view(self) -> range:
        """Filling hundreds of rows would stall the window, so the rest wait to be scrolled to."""
        top = max(self.rowAt(0), 0)
        return range(max(top - _ROWS_AROUND, 0), min(top + _ROWS_AROUND, self.rowCount()))

    def _follow_scroll(self) -> None:
        if self.rowCount() > _ROWS_AROUND:
            self._write()
            self.show_plan(self._plan)

    def _words(self, index: Index) -> list[str]:
        is_limit = _KEYS.get(index.column()) != "prices"
        return list(self._project.attributes[index.row()].levels) if is_limit else []

    def _write(self) -> None:
        project, colours = self._project, theme.colours()
        usual = np.full((len(_KEYS), self.rowCount()), np.nan)
        with suppress(InputError):  # must-haves that clash, as the plan itself will say
            usual[1:] = level_limits(project, PlanRequest(), self._registry)
        with QSignalBlocker(self):
            for row in self._near_view():
                attribute = project.attributes[row]
                self._cell(row, _NAME).setText(attribute.name)
                self._cell(row, _NAME).setToolTip(as_markup(axis_title(attribute)))
                for column, key in _KEYS.items():
                    stated = getattr(self._request, key).get(attribute.name)
                    if stated is None:
                        level = usual[column - 1, row]
                        text = "" if np.isnan(level) else local_level(attribute, level)
                    else:
                        is_price = key == "prices"
                        text = exact_number(stated) if is_price else exact_level(attribute, stated)
                    cell = self._cell(row, column)
                    cell.setText(text)
                    cell.setForeground(QColor(colours.muted if stated is None else colours.text))

    def _cell(self, row: int, column: int) -> QTableWidgetItem:
        if (cell := self.item(row, column)) is None:
            cell = QTableWidgetItem()
            if column not in _KEYS:
                cell.setFlags(cell.flags() & ~Qt.ItemFlag.ItemIsEditable)
            if column != _NAME:
                cell.setTextAlignment(RIGHT)
            if column == _PLAN:
                font = self.font()
                font.setBold(True)
                cell.setFont(font)
            self.setItem(row, column, cell)
        return cell

    def _read(self, cell: QTableWidgetItem) -> None:
        key, attribute = _KEYS[cell.column()], self._project.attributes[cell.row()]
        name, text = attribute.name, cell.text().strip()
        try:
            worded = text and attribute.levels and key != "prices"
            value = typed_level(attribute, text) if worded else typed_number(text)
        except InputError as error:
            with QSignalBlocker(self):
                cell.setForeground(QColor(theme.colours().error))
            self.refused.emit(error)
            return
        entries = {**getattr(self._request, key), name: value}
        kept = {each: entry for each, entry in entries.items() if entry is not None}
        self.edited.emit(replace(self._request, **{key: kept}))  # type: ignore[arg-type]
