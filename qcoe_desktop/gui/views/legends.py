"""The axes, the legend and the colour bar. They are in the plot, so a saved picture has them."""

from collections.abc import Sequence
from typing import TypeAlias

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.views import canvas
from qcoe_desktop.gui.widgets.text import as_markup, local_number

#: A symbol, if any, and what it means.
Entry: TypeAlias = tuple[canvas.Glyph | None, str]

_GLYPH, _GAP, _BAR = 22, 14, 12
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_WRAPPED = _LEFT | Qt.TextFlag.TextWordWrap


def hatch_glyph(painter: QPainter, at: QPointF) -> None:
    canvas.hatch(painter, QRectF(at.x() - 8, at.y() - 6, 16, 12), 4)


class Axis(pg.AxisItem):  # type: ignore[misc]
    """Plain numbers with the user's decimal mark, and a title that is never read as markup."""

    def __init__(self, side: str, font: QFont) -> None:
        super().__init__(side, maxTickLength=4)
        self.title = ""
        self.enableAutoSIPrefix(False)
        self.label.document().setDocumentMargin(7 if side == "left" else 4)
        self.setStyle(tickFont=font, maxTickLevel=0)
        self.setTickDensity(1.3)

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        if self.logMode:
            return [local_number(10.0**value, 3) for value in values]
        return [local_number(round(value / spacing) * spacing, 12) for value in values]

    def paint(self, painter: QPainter, *options: object) -> None:
        # In an SVG the clip of whatever was drawn last would still hold.
        painter.setClipRect(self.boundingRect().adjusted(-2, -2, 2, 2))
        super().paint(painter, *options)

    def restyle(self, ink: str, rule: str) -> None:
        self.setPen(rule)
        self.setTextPen(ink)
        text = self.title if len(self.title) <= 48 else f"{self.title[:30]}…{self.title[-17:]}"
        self.setLabel(as_markup(text) if text else None, color=theme.colours().text)


class Legend(pg.GraphicsWidget):  # type: ignore[misc]
    """A row of entries above the plot, which wraps to its width. Blank ones are left out."""

    def __init__(self, font: QFont) -> None:
        super().__init__()
        self.entries: Sequence[Entry] = ()
        self._font = font
        self._boxes: list[QRectF] = []
        self.geometryChanged.connect(self._arrange)

    def show_entries(self, entries: Sequence[Entry]) -> None:
        self.entries = [entry for entry in entries if entry[1]]
        self._arrange()

    def _arrange(self) -> None:
        metrics, room = QFontMetrics(self._font), self.size().width()
        x, y, bottom = 0.0, 0.0, 0.0
        self._boxes = []
        for glyph, text in self.entries:
            width = min(room, metrics.horizontalAdvance(text) + 2 + (_GLYPH if glyph else 0))
            if x + width > room:
                x, y = 0.0, bottom
            # A name may be cut short, but a note says where the slice lies, so it wraps.
            note = metrics.boundingRect(QRect(0, 0, max(int(width), 200), 0), _WRAPPED, text)
            tall = min(note.height(), (1 if glyph else 3) * metrics.height())
            self._boxes.append(QRectF(x, y, width, tall + 3))
            x, bottom = x + width + _GAP, max(bottom, y + tall + 3)
        height = bottom + 4 if self.entries else 0
        if height != self.maximumHeight():
            self.setFixedHeight(height)
        self.update()

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(self._font)
        for (glyph, text), box in zip(self.entries, self._boxes, strict=True):
            if glyph is not None:
                glyph(painter, QPointF(box.left() + 9, box.center().y()))
            words = box.adjusted(_GLYPH if glyph else 0, 0, 0, 0)
            painter.setPen(QColor(theme.colours().muted))
            if glyph is None:
                painter.drawText(words, _WRAPPED, text)
            else:
                painter.drawText(words, _LEFT, canvas.elided(painter, text, words.width()))


class ColourBar(pg.GraphicsWidget):  # type: ignore[misc]
    """Colours from the bottom up, with `ticks` as (share of the height, text)."""

    def __init__(self, font: QFont) -> None:
        super().__init__()
        self._font, self.title = font, ""
        self._shades: Sequence[float] = ()
        self.ticks: Sequence[tuple[float, str]] = ()

    def show_scale(
        self, title: str, shades: Sequence[float], ticks: Sequence[tuple[float, str]]
    ) -> None:
        self.title, self._shades, self.ticks = title, shades, ticks
        metrics = QFontMetrics(self._font)
        widest = max((metrics.horizontalAdvance(text) for _, text in ticks), default=0)
        self.setFixedWidth(_GAP + _BAR + 12 + widest + metrics.height())
        self.update()

    def boundingRect(self) -> QRectF:
        # The labels at the two ends stand out beyond the bar.
        return QRectF(self.rect()).adjusted(0, -10, 0, 10)

    def paint(self, painter: QPainter, *_: object) -> None:
        width, height = self.size().toTuple()
        for index, shade in enumerate(self._shades):
            step = height / len(self._shades)
            cell = QRectF(_GAP, 0, _BAR, height - index * step)
            painter.fillRect(cell, canvas.shade_colour(shade))
        painter.setFont(self._font)
        painter.setPen(QColor(theme.colours().muted))
        line, room = painter.fontMetrics().height(), canvas.Room(self.boundingRect())
        for share, text in self.ticks:
            y = height * (1 - share)
            if room.take(QRectF(0, y - line / 2 + 1, 1, line - 2)):
                painter.drawLine(QPointF(_GAP + _BAR, y), QPointF(_GAP + _BAR + 2, y))
                painter.drawText(QRectF(_GAP + _BAR + 6, y - line / 2, width, line), _LEFT, text)
        painter.translate(width - line, height)
        painter.rotate(-90)
        title = canvas.elided(painter, self.title, height)
        canvas.write(painter, QRectF(0, 0, height, line), title, theme.colours().text)
