"""Layers of a graph as boxes and arrows in a scene."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainterPath, QPen, QPolygonF
from PySide6.QtWidgets import QGraphicsScene

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.preferences.layering import Layers, Placement
from qcoe_desktop.gui.widgets.text import as_markup
from qcoe_desktop.model.errors import listed

_WIDEST_NAME = 150
_MOST_LINES = 4
_HEAD = 7.0
_MARGIN = 10


@dataclass(frozen=True)
class Box:
    """Where a box was drawn, with its names and its lines of text."""

    rect: QRectF
    names: tuple[str, ...]
    lines: tuple[str, ...]


@dataclass(frozen=True)
class Drawing:
    """A graph in pixels, running `downwards` or else from left to right."""

    boxes: list[Box]
    #: Each arrow's path, by the boxes at its tail and its head.
    arrows: dict[tuple[int, int], QPainterPath]
    downwards: bool

    @property
    def rect(self) -> QRectF:
        whole = QRectF()
        for box in self.boxes:
            whole |= box.rect
        for arrow in self.arrows.values():
            whole |= arrow.controlPointRect()
        return whole.adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN)

    def scale_to_fit(self, room: QSizeF) -> float:
        rect = self.rect
        return min(room.width() / rect.width(), room.height() / rect.height(), 1.0)


def drawings(layers: Layers, names: Sequence[str], font: QFont) -> list[Drawing]:
    """The graph running downwards, and running across. Safe off the interface thread."""
    metrics = QFontMetricsF(font)
    members = [tuple(names[node] for node in box) for box in layers.boxes]
    texts = [_lines(each, metrics) for each in members]
    sizes = np.zeros((sum(map(len, layers.layers)), 2))
    for box, lines in enumerate(texts):
        widest = max(map(metrics.horizontalAdvance, lines))
        sizes[box] = widest + 18, len(lines) * metrics.lineSpacing() + 10
    found = []
    for downwards in (True, False):
        turn = slice(None, None, 1 if downwards else -1)
        placed = layers.placed(sizes[:, turn], beside=12, between=26 if downwards else 34)
        corners = placed.centres[:, turn] - sizes / 2
        boxes = [
            Box(QRectF(*corners[box], *sizes[box]), members[box], lines)
            for box, lines in enumerate(texts)
        ]
        arrows = {(each[0], each[-1]): _path(placed, each, turn) for each in layers.arrows}
        found.append(Drawing(boxes, arrows, downwards))
    return found


def _lines(names: tuple[str, ...], metrics: QFontMetricsF) -> tuple[str, ...]:
    shown = names if len(names) <= _MOST_LINES else names[: _MOST_LINES - 1]
    lines = [
        metrics.elidedText(" ".join(name.split()), Qt.TextElideMode.ElideMiddle, _WIDEST_NAME)
        for name in shown
    ]
    lines += [f"{len(names) - len(shown):,} more"] if len(shown) < len(names) else []
    return (lines[0], *(f"= {line}" for line in lines[1:]))


def _path(placed: Placement, arrow: list[int], turn: slice) -> QPainterPath:
    """Straight through each layer, so that it passes no box, and curved between layers."""

    def point(across: float, along: float) -> QPointF:
        return QPointF(*[across, along][turn])

    centres, halves, bands = placed.centres, placed.halves, placed.bands
    path = QPainterPath(point(centres[arrow[0], 0], centres[arrow[0], 1] + halves[arrow[0]]))
    for tail, head in pairwise(arrow):
        start, end = centres[tail, 1] + bands[tail], centres[head, 1] - bands[head] - _HEAD
        middle = (start + end) / 2
        path.lineTo(point(centres[tail, 0], start))
        path.cubicTo(
            point(centres[tail, 0], middle),
            point(centres[head, 0], middle),
            point(centres[head, 0], end),
        )
    path.lineTo(point(centres[arrow[-1], 0], centres[arrow[-1], 1] - halves[arrow[-1]]))
    return path


def fill(
    scene: QGraphicsScene,
    drawing: Drawing,
    font: QFont,
    marked: Collection[str],
    selected: str | None,
) -> None:
    """Put a drawing in a scene, in place of what was there, in the theme's colours."""
    colours = theme.colours()
    scene.clear()
    scene.setSceneRect(drawing.rect)
    scene.setBackgroundBrush(QColor(colours.surface))
    back = QPointF(0, -_HEAD) if drawing.downwards else QPointF(-_HEAD, 0)
    side = QPointF(back.y(), back.x()) / 2
    for ends, arrow in drawing.arrows.items():
        chosen = any(selected in drawing.boxes[end].names for end in ends)
        colour, tip = QColor(colours.accent if chosen else colours.muted), arrow.currentPosition()
        head = QPolygonF([tip, tip + back + side, tip + back - side])
        scene.addPath(arrow, QPen(colour, 2.0 if chosen else 1.2)).setZValue(chosen)
        scene.addPolygon(head, QPen(Qt.PenStyle.NoPen), colour).setZValue(chosen)
    spacing = QFontMetricsF(font).lineSpacing()
    for box in drawing.boxes:
        edge, ground, dashes = colours.outline, colours.shade, Qt.PenStyle.SolidLine
        if any(name in marked for name in box.names):
            edge, ground, dashes = colours.warning, colours.warning_tint, Qt.PenStyle.DashLine
        pen = QPen(QColor(edge), 1.2, dashes)
        if selected in box.names:
            pen = QPen(QColor(colours.accent), 2.4, dashes)
        outline = QPainterPath()
        outline.addRoundedRect(box.rect, 5, 5)
        item = scene.addPath(outline, pen, QColor(ground))
        item.setToolTip(as_markup(listed(box.names, 20)))
        for index, line in enumerate(box.lines):
            text = scene.addSimpleText(line, font)
            text.setBrush(QColor(colours.text))
            left = box.rect.center().x() - text.boundingRect().width() / 2
            text.setPos(left, box.rect.top() + 5 + index * spacing)
