"""Two alternatives side by side, with each difference in words and as a bar."""

from dataclasses import dataclass

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import (
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
)

from qcoe_desktop.engine import reference_rows
from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.widgets.tables import Index
from qcoe_desktop.gui.widgets.text import as_markup, local_number
from qcoe_desktop.model.project import Direction, Project

LEFT, DIFFERENCE, RIGHT = range(3)
_DIFFERENCE = Qt.ItemDataRole.UserRole
_MIDDLE = Qt.TextElideMode.ElideMiddle
_WAYS = {
    Direction.MORE: "more is better",
    Direction.LESS: "less is better",
    Direction.FREE: "no set direction",
}


@dataclass(frozen=True)
class Difference:
    """How two alternatives differ in one attribute.

    Attributes
    ----------
    lean
        The difference as a share of the attribute's range: negative towards the left. It leans
        to the better side, or to the higher one if the attribute is not `directed`.
    """

    name: str
    way: Direction
    left: str
    words: str
    right: str
    lean: float

    @property
    def directed(self) -> bool:
        return self.way is not Direction.FREE


def differences(
    project: Project, left: str, right: str, registry: Registry | None = None
) -> list[Difference]:
    assumed = in_force(project, registry)
    ways, ranges = assumed.directions, reference_rows.range_scales(project, assumed)
    levels = project.points[[project.row_of[left], project.row_of[right]]].T.tolist()
    found = []
    for attribute, (first, second), span in zip(project.attributes, levels, ranges, strict=True):
        way, unit = ways[attribute.name], f" {attribute.unit}".rstrip()
        lean = float((second - first) / span) * (-1 if way is Direction.LESS else 1)
        words = f"{local_number(abs(second - first))}{unit} "
        words += "less" if way is Direction.LESS else "more"
        words = "the same" if first == second else f"◂  {words}" if lean < 0 else f"{words}  ▸"
        digits = 8 if first == second or local_number(first, 8) != local_number(second, 8) else 17
        sides = [local_number(level, digits) + unit for level in (first, second)]
        found.append(Difference(attribute.name, way, sides[0], words, sides[1], lean))
    return found


class _Middle(QStyledItemDelegate):
    """Paints an attribute's name, the difference in words, and its bar."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        each: Difference = index.data(_DIFFERENCE)
        cell, colours = QRectF(option.rect).adjusted(10, 5, -10, -9), theme.colours()
        line = QRectF(cell.left(), cell.top(), cell.width(), option.fontMetrics.lineSpacing() + 2)
        name = f"{each.name} ({_WAYS[each.way]})"
        if option.fontMetrics.horizontalAdvance(name) > cell.width():
            name = each.name
        for text, colour in ((name, colours.muted), (each.words, colours.text)):
            text = option.fontMetrics.elidedText(text, _MIDDLE, int(cell.width()))
            painter.setPen(QColor(colour))
            painter.drawText(line, Qt.AlignmentFlag.AlignCenter, text)
            line.translate(0, line.height())
        centre, top = cell.center().x(), cell.bottom() - 3
        painter.fillRect(QRectF(cell.left(), top, cell.width(), 3), QColor(colours.border))
        bar = QRectF(centre, top - 1, each.lean * cell.width() / 2, 5).normalized()
        painter.fillRect(bar, QColor(colours.accent if each.directed else colours.muted))
        painter.fillRect(QRectF(centre - 0.5, top - 2, 1, 7), QColor(colours.muted))


class Comparison(QTableWidget):
    """The better level of each attribute is in bold on a tint. No taller than its rows."""

    def __init__(self) -> None:
        super().__init__(0, 3)
        self._names, self._shown = ("", ""), list[Difference]()
        self.setAccessibleName("The two alternatives side by side")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setItemDelegateForColumn(DIFFERENCE, _Middle(self))
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().lineSpacing() + 26)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setTextElideMode(_MIDDLE)
        header.setSectionsClickable(False)
        theme.on_change(self._fill)

    def display(self, left: str, right: str, shown: list[Difference]) -> None:
        self._names, self._shown = (left, right), shown
        self._fill()

    def _fill(self) -> None:
        colours, bold, large = theme.colours(), self.font(), self.font()
        bold.setBold(True)
        large.setBold(True)
        large.setPointSizeF(1.25 * large.pointSizeF())
        self.setHorizontalHeaderItem(DIFFERENCE, QTableWidgetItem("Difference"))
        for column, name in zip((LEFT, RIGHT), self._names, strict=True):
            heading = _item(name)
            heading.setFont(large)
            self.setHorizontalHeaderItem(column, heading)
        self.setRowCount(len(self._shown))
        for row, each in enumerate(self._shown):
            items = [
                _item(text)
                for text in (
                    each.left,
                    f"{each.name} ({_WAYS[each.way]}): {each.words}",
                    each.right,
                )
            ]
            items[DIFFERENCE].setData(_DIFFERENCE, each)
            if each.directed and each.lean:
                better = items[LEFT if each.lean < 0 else RIGHT]
                better.setFont(bold)
                better.setBackground(QColor(colours.accent_tint))
            for column, item in enumerate(items):
                self.setItem(row, column, item)
        self.updateGeometry()

    def sizeHint(self) -> QSize:
        rows = self.verticalHeader().length() + self.horizontalHeader().sizeHint().height()
        return QSize(super().sizeHint().width(), rows + 2 * self.frameWidth())


def _item(text: str) -> QTableWidgetItem:
    item = QTableWidgetItem(text)
    item.setToolTip(as_markup(text))
    item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
    return item
