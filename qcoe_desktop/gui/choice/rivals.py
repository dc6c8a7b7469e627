"""The winner beside its closest rivals, in every attribute at once."""

from collections.abc import Callable
from functools import cache, partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QStyledItemDelegate, QStyleOptionViewItem

from qcoe_desktop.analysis.choice.story.account import Recommendation
from qcoe_desktop.analysis.choice.story.rivals import Line, line_of
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.choice.adviser import ChoicePanel
from qcoe_desktop.gui.choice.listing import DRAWN, LEFT, Cell, CellsTable, Column
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.views import canvas
from qcoe_desktop.gui.widgets.controls import paragraph
from qcoe_desktop.gui.widgets.tables import RIGHT, Index
from qcoe_desktop.gui.widgets.text import in_two_lines, local_text
from qcoe_desktop.model.project import Direction

_MARKED = ("better", "worse")
_TALLEST = 84


class _Bars(QStyledItemDelegate):
    """A level above its bar. The part that is not known is an outline."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if (drawn := index.data(DRAWN)) is None:
            super().paint(painter, option, index)
            return
        (low, high), versus, first = drawn
        colours, line = theme.colours(), option.fontMetrics.height()
        cell = QRectF(option.rect)
        if first:
            painter.fillRect(cell, canvas.faded(colours.accent_tint, 0.55))
        thick = min(max((cell.height() - line) // 3, 4), 12)
        top = cell.top() + (cell.height() - line - thick - 2) // 2
        words = QRectF(cell.left() + 8, top, cell.width() - 20, line)
        track = QRectF(words.left(), words.bottom() + 2, words.width(), thick)
        ink = QColor(colours.series[0] if first else colours.disabled)
        ink = QColor(colours.series[2]) if versus == "better" else ink
        painter.save()
        painter.setPen(QColor(colours.text))
        painter.drawText(words, LEFT, canvas.elided(painter, index.data(), words.width()))
        fits = option.fontMetrics.horizontalAdvance(f"{index.data()}  {versus}") < words.width()
        if versus in _MARKED and fits:
            painter.setPen(QColor(colours.good if versus == "better" else colours.muted))
            painter.drawText(words, RIGHT, versus)
        painter.fillRect(track, canvas.faded(colours.border, 0.6))
        sure, most = (max(round(track.width() * end), 2) for end in (low, high))
        painter.fillRect(QRectF(track.left(), track.top(), sure, thick), ink)
        if most > sure:
            painter.setPen(ink)
            painter.drawRect(QRectF(track.left(), track.top(), most - 1, thick - 1))
        painter.restore()


class _Grid(CellsTable):
    """Its lines share the height, down to the least that holds a level and its bar."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.share_height()

    def share_height(self) -> None:
        names, room = self.cells.columns[1:], self.viewport().width() - self.columnWidth(0)
        metrics, width = self.horizontalHeader().fontMetrics(), room // max(len(names), 1) - 16
        self.cells.show_headings(
            {at: in_two_lines(each.heading, metrics, width) for at, each in enumerate(names, 1)}
        )
        self.updateGeometries()
        share = self.viewport().height() // max(self.cells.rowCount(), 1)
        least = self.fontMetrics().height() + 12
        self.verticalHeader().setDefaultSectionSize(min(max(share, least), _TALLEST))


class RivalsPanel(ChoicePanel):
    """An alternative that is selected elsewhere takes the last column."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Side by side")
        self.table = table = _Grid("The first in the order beside its closest rivals")
        table.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        table.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideNone)
        table.setItemDelegate(_Bars(table))
        self.key = paragraph(muted=True)
        self.body.addWidget(table, 1)
        self.body.addWidget(self.key)
        workspace.selection_changed.connect(self._present)

    def present(self) -> None:
        found = self.found
        shown = list(found.order[: len(found.compared)])
        chosen = [e for e in found.order[len(shown) :] if e.name == self.workspace.selected]
        shown[len(shown) - len(chosen) :] = chosen
        rows, signs = [each.row for each in shown], found.solved.problem.slopes.signs
        lines = cache(partial(line_of, found, rows))  # of a thousand, few are in view
        columns = [Column("Attribute", lambda at: _title(lines(at)), alignment=LEFT)]
        columns += [
            Column(f"{each.place}. {each.name}", partial(_level, lines, at), "", LEFT, stretch=True)
            for at, each in enumerate(shown)
        ]
        self.table.fill(columns, len(signs) if rows else 0)
        self.table.share_height()
        key = ["A bar runs from the worst on offer to the best."]
        if len(shown) > 1:
            key.append(f"Green is better than {shown[0].name}.")
        if any(low < high for at in _unknown(found, rows) for low, high in lines(at).spans):
            key.append("An outline is what is not known.")
        if not signs.all():
            key.append("* Best in the middle: by nearness to its ideal, or else low to high.")
        if len(found.order) > len(shown):
            key.append("Select another to add it.")
        self.key.setText(" ".join(key) if rows else "There is nothing on offer.")


def _unknown(found: Recommendation, rows: list[int]) -> list[int]:
    """The attributes in which one of the rows has a cell that is not known."""
    project = found.solved.project
    names = {project.names[row] for row in rows}
    return [project.column_of[column] for name, column in project.intervals if name in names]


def _title(line: Line) -> Cell:
    tip = f"{line.title}: {line.direction.value}.\nIts bars run from {' to '.join(line.ends)}."
    return Cell(line.title + " *" * (line.direction is Direction.FREE), tip)


def _level(lines: Callable[[int], Line], column: int, at: int) -> Cell:
    line, versus = lines(at), lines(at).versus[column]
    text = line.texts[column]
    text = text if any(map(str.isalpha, text)) else local_text(text)
    tip = f"{line.title}: {text}" + f", {versus} than the first" * (versus in _MARKED)
    return Cell(text, tip, drawn=(line.spans[column], versus, not column))
