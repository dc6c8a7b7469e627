"""The order of the alternatives. What is proved is drawn solid, and an estimate never is."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from qcoe_desktop.analysis.advice.wording import NEARLY, percent
from qcoe_desktop.analysis.choice.story.account import Standing
from qcoe_desktop.analysis.choice.story.order import order_note
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.choice.adviser import ChoicePanel
from qcoe_desktop.gui.choice.listing import CENTRE, DRAWN, LEFT, Cell, Column, Listing
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.views import canvas
from qcoe_desktop.gui.widgets.controls import paragraph
from qcoe_desktop.gui.widgets.tables import Index
from qcoe_desktop.model.errors import listed

PLACE, NAME, FOOTING, CHANCE = range(4)
_CAN = {True: "It can still be the best.", False: "It is no better than another.", None: ""}


class _Footings(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        colours, proved = theme.colours(), index.data(DRAWN)
        pill = QRectF(option.rect).adjusted(4.5, 4.5, -4.5, -4.5)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if proved:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours.good))
        else:
            painter.setPen(canvas.pen(colours.disabled, 1.0, Qt.PenStyle.DashLine))
        painter.drawRoundedRect(pill, pill.height() / 2, pill.height() / 2)
        if proved:
            painter.setPen(QColor(colours.surface))
            painter.drawText(pill, CENTRE, index.data())
        painter.restore()


class _Chances(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        room = option.fontMetrics.horizontalAdvance("over 99%") + 10
        bar = QRectF(option.rect).adjusted(4, 7, -room, -7)
        bar.setWidth(round(bar.width() * index.data(DRAWN)))
        if bar.width():
            ink = QColor(theme.colours().series[0])
            painter.save()
            painter.setPen(ink)
            painter.setBrush(QBrush(ink, Qt.BrushStyle.BDiagPattern))
            painter.drawRect(bar)
            painter.restore()


class OrderPanel(ChoicePanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Order")
        self.table = table = Listing(workspace, "The alternatives in order")
        table.setItemDelegateForColumn(FOOTING, _Footings(table))
        table.setItemDelegateForColumn(CHANCE, _Chances(table))
        self.key = paragraph(muted=True)
        self.body.addWidget(table, 1)
        self.body.addWidget(self.key)

    def present(self) -> None:
        found, order = self.found, self.found.order
        chance = f"The estimated chance that it is the best, or nearly. {NEARLY}"
        columns = [
            Column("#", lambda at: Cell(str(order[at].place), muted=True), alignment=CENTRE),
            Column("Alternative", lambda at: name_cell(order[at]), alignment=LEFT, stretch=True),
            Column("Place is", lambda at: _footing(order[at]), "How sure its place is", CENTRE),
            Column("Best, or nearly", lambda at: _chance(order[at]), chance),
        ]
        self.table.list([each.name for each in order], columns)
        self.table.setColumnWidth(CHANCE, self.table.columnWidth(CHANCE) + 14)
        key = ["Dashed and striped: estimates that allow for slips."]
        if any(each.footing == "proved" for each in order):
            key.insert(0, "Solid: proved, if the answers are right.")
        if found.contradictions:
            key.append("Nothing is proved while answers contradict each other.")
        elif not all(each.contender for each in order):
            key.append("Grey names are ruled out as the best.")
        key += filter(None, [order_note(order)])
        project = found.solved.project
        if left := np.setdiff1d(project.real_rows, project.on_offer).tolist():
            key.append(f"Not on offer: {listed((project.names[row] for row in left), 2)}.")
        self.key.setText(" ".join(key))


def name_cell(each: Standing) -> Cell:
    tip = f"{each.name}\n{_CAN[each.contender]}".rstrip()
    return Cell(each.name, tip, bold=each.place == 1, muted=each.contender is False)


def _footing(each: Standing) -> Cell:
    tip = {
        "proved": "This place is proved, if the answers are right.",
        "safest": "With no answers yet, it is first because it risks least.",
        "likely": f"An estimate. Its chance of exactly this place is {percent(each.place_chance)}.",
    }[each.footing]
    proved = each.footing == "proved"
    return Cell(each.label, tip, muted=each.label == "perhaps", drawn=proved)


def _chance(each: Standing) -> Cell:
    return Cell(percent(each.chance), muted=each.chance < 0.01, drawn=each.chance)
