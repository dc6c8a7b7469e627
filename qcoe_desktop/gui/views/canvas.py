"""Drawing in pixels over a plot, so that marks keep their size and any units are safe."""

from collections.abc import Callable
from functools import cache
from typing import TypeAlias

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen, QPolygonF

from qcoe_desktop.gui import theme
from qcoe_desktop.model.arrays import Floats

#: For marks on the colour scale, which is the same in both themes.
INK, PAPER, SIGNAL = "#141a24", "#ffffff", "#ff7a2f"
#: Above this many, marks are drawn as specks: round ones would stall the window.
CROWD = 1200
#: Pixels beyond which a coordinate is cut short, since Qt's rasteriser overflows.
_FAR = 1e6

Paint: TypeAlias = QColor | str
#: Draws a legend's symbol around a point.
Glyph: TypeAlias = Callable[[QPainter, QPointF], None]


@cache
def _scale() -> Floats:
    import pyqtgraph as pg  # slow to import, and a first page may have no plot

    return np.asarray(pg.colormap.get("viridis").getLookupTable(0.08, 0.98, 256, alpha=False))


def shade_colour(shade: float, light: float = 1.0) -> QColor:
    """From 0 (worst) to 1 (best) on viridis, which also reads in grey and to the colour-blind."""
    red, green, blue = (_scale()[round(255 * min(max(shade, 0.0), 1.0))] * light).tolist()
    return QColor(int(red), int(green), int(blue))


def ink_on(ground: QColor) -> QColor:
    """Whichever of dark and light reads better on a colour."""
    brightness = 0.3 * ground.redF() + 0.59 * ground.greenF() + 0.11 * ground.blueF()
    return QColor(INK if brightness > 0.5 else PAPER)


def faded(colour: Paint, opacity: float) -> QColor:
    made = QColor(colour)
    made.setAlphaF(opacity)
    return made


def pen(colour: Paint, width: float = 1.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    ends, joins = Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin
    return QPen(QBrush(QColor(colour)), width, style, ends, joins)


def path(pixels: Floats) -> QPolygonF:
    """(V, 2) pixels as Qt's polygon."""
    import pyqtgraph as pg

    made: QPolygonF = pg.functions.create_qpolygonf(len(pixels))
    if len(pixels):
        pg.functions.ndarray_from_qpolygonf(made)[:] = np.clip(pixels, -_FAR, _FAR)
    return made


def distinct(pixels: Floats, cell: float = 1.0) -> Floats:
    """One of the (P, 2) pixels from each square of side `cell`."""
    squares = np.floor(pixels / cell)
    return pixels[np.unique(squares[:, 0] * 1e5 + squares[:, 1], return_index=True)[1]]


def dots(
    painter: QPainter, pixels: Floats, radius: float, fill: Paint | None, edge: Paint | None
) -> None:
    """Discs at (P, 2) pixels, or rings if there is no `fill`."""
    painter.save()
    if len(pixels) > CROWD:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(QPen(QBrush(QColor(fill or edge or INK)), 2 if fill else 1))
        painter.drawPoints(path(distinct(pixels, 2)))
    else:
        painter.setPen(pen(edge, 1.0 if fill else 1.2) if edge else Qt.PenStyle.NoPen)
        painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)
        for x, y in pixels.tolist():
            painter.drawEllipse(QPointF(x, y), radius, radius)
    painter.restore()


def crosses(painter: QPainter, pixels: Floats, reach: float, colour: Paint) -> None:
    """The mark of a row that is not on offer, at (P, 2) pixels."""
    arms = np.array([[-1, -1, 1, 1], [-1, 1, 1, -1]]) * reach
    _strokes(painter, (np.tile(distinct(pixels, 3), 2)[:, None] + arms).reshape(-1, 4), colour)


def spans(painter: QPainter, low: Floats, high: Floats, colour: Paint) -> None:
    """The mark of a row that lies somewhere between two (P, 2) pixels: a bar, or an open box."""
    lines = []
    ends = np.clip(np.hstack([low, high]), -_FAR, _FAR)[:CROWD]
    for left, bottom, right, top in ends.tolist():
        if left == right:
            lines += [
                (left, bottom, left, top),
                *((left - 3, y, left + 3, y) for y in (bottom, top)),
            ]
        elif bottom == top:
            lines += [(left, top, right, top), *((x, top - 3, x, top + 3) for x in (left, right))]
        else:
            lines += [(x, bottom, x, top) for x in (left, right)]
            lines += [(left, y, right, y) for y in (bottom, top)]
    _strokes(painter, np.array(lines).reshape(-1, 4), colour)


def _strokes(painter: QPainter, ends: Floats, colour: Paint) -> None:
    """Thin lines between (L, 4) ends, with a rim unless they are a crowd."""
    lines = [QLineF(*each) for each in ends[: 3 * CROWD].tolist()]
    rim = pen(faded(ink_on(QColor(colour)), 0.6), 3.2)
    for stroke in (rim, pen(colour, 1.4)) if len(lines) < CROWD / 2 else (pen(colour),):
        painter.setPen(stroke)
        painter.drawLines(lines)


def cross_glyph(colour: Paint) -> Glyph:
    return lambda painter, at: crosses(painter, np.array([at.toTuple()]), 3.2, colour)


def span_glyph(colour: Paint) -> Glyph:
    reach = np.array([[7.0, 0.0]])
    return lambda painter, at: spans(painter, at.toTuple() - reach, at.toTuple() + reach, colour)


def dot_glyph(radius: float, fill: Paint | None, edge: Paint | None) -> Glyph:
    return lambda painter, at: dots(painter, np.array([at.toTuple()]), radius, fill, edge)


def line_glyph(stroke: QPen) -> Glyph:
    def draw(painter: QPainter, at: QPointF) -> None:
        painter.setPen(stroke)
        painter.drawLine(at - QPointF(8, 0), at + QPointF(8, 0))

    return draw


def arrow(start: Floats, end: Floats, gap: float, head: float = 8.0) -> list[QPolygonF]:
    """The shaft and head of an arrow that keeps `gap` pixels from both ends, if there is room."""
    length = float(np.hypot(*(end - start)))
    if length < 2 * gap + 2:
        return []
    along = (end - start) / length
    aside, tip = np.array([-along[1], along[0]]) * head * 0.4, end - gap * along
    barbs = np.array([tip - head * along + aside, tip, tip - head * along - aside])
    return [path(np.array([start + gap * along, tip])), path(barbs)]


def cased(
    painter: QPainter,
    lines: list[QPolygonF],
    colour: Paint,
    style: Qt.PenStyle = Qt.PenStyle.SolidLine,
) -> None:
    """Bold polylines with a dark rim, which show on every colour."""
    for stroke in (pen(faded(INK, 0.7), 4.0), pen(colour, 2.0, style)):
        painter.setPen(stroke)
        for line in lines:
            painter.drawPolyline(line)


def hatch(painter: QPainter, area: QRectF, spacing: int = 9) -> None:
    """The look of "nothing guaranteed". Plain lines, as patterns and clips go wrong in SVG."""
    colours, width, height = theme.colours(), area.width(), area.height()
    painter.fillRect(area, QColor(colours.shade))
    painter.setPen(pen(colours.outline))
    for reach in range(spacing, int(width + height), spacing):
        right, low = min(reach, width), min(reach, height)
        line = QLineF(right, reach - right, reach - low, low)
        painter.drawLine(line.translated(area.topLeft()))


def elided(painter: QPainter, text: str, width: float) -> str:
    """Text on one line, cut in the middle if need be: long names often differ only at the end."""
    line = " ".join(text.split())
    return painter.fontMetrics().elidedText(line, Qt.TextElideMode.ElideMiddle, int(width))


def text_box(painter: QPainter, text: str, centre: Floats, padding: float = 4.0) -> QRectF:
    metrics = painter.fontMetrics()
    box = QRectF(
        0, 0, metrics.horizontalAdvance(text) + 2 * padding, metrics.height() + padding - 3
    )
    box.moveCenter(QPointF(*centre.tolist()))
    return box


def write(
    painter: QPainter, box: QRectF, text: str, ink: Paint, ground: Paint | None = None
) -> None:
    """Text in the middle of a box, on a rounded tag if there is a `ground`."""
    if ground is not None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(ground))
        painter.drawRoundedRect(box, 4, 4)
    painter.setPen(QColor(ink))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)


def ring(painter: QPainter, spot: Floats, radius: float, colour: str, filled: bool = True) -> None:
    """A bold disc or ring that shows on every colour."""
    painter.setBrush(QColor(colour) if filled else Qt.BrushStyle.NoBrush)
    for stroke in (pen(INK, 4), pen(PAPER if filled else colour, 2)):
        painter.setPen(stroke)
        painter.drawEllipse(QPointF(*spot.tolist()), radius, radius)


class Room:
    """Hands out places for labels within an area, so that none covers another."""

    def __init__(self, area: QRectF) -> None:
        self._area = area
        self._taken: list[QRectF] = []

    def take(self, box: QRectF) -> bool:
        """Reserve a box, if it is free."""
        free = self._area.contains(box) and not any(map(box.intersects, self._taken))
        if free:
            self._taken.append(box)
        return free

    def block(self, pixels: Floats, radius: float) -> None:
        """Keep labels off these (P, 2) marks."""
        side = 2 * radius
        self._taken += [QRectF(x - radius, y - radius, side, side) for x, y in pixels.tolist()]

    def beside(
        self, box: QRectF, gap: float, insist: bool = False, towards: Floats | None = None
    ) -> QRectF | None:
        """Move a box from its centre to a free side. To `insist` is to overlap if need be."""
        across, up = box.width() / 2 + gap, box.height() / 2 + gap
        shifts = [(across, 0.0), (-across, 0.0), (0.0, -up), (0.0, up)]
        shifts += [(x * (across - gap / 2), y * up) for x in (1, -1) for y in (-1, 1)]
        if towards is not None:
            shifts.sort(
                key=lambda shift: -float(np.sign(shift) @ towards / np.hypot(*np.sign(shift)))
            )
        sides = [box.translated(*shift) for shift in shifts]
        found = next(filter(self.take, sides), None)
        if found is None and insist:
            found = next(filter(self._area.contains, sides), sides[0])
            self._taken.append(found)
        return found


def selection_mark(
    painter: QPainter, room: Room, spot: Floats, text: str, filled: bool = True
) -> None:
    """What is selected, with its tag."""
    ring(painter, spot, 6.5, SIGNAL, filled)
    if (box := room.beside(text_box(painter, text, spot, 6), 11, insist=True)) is not None:
        write(painter, box, text, PAPER, faded(INK, 0.9))
