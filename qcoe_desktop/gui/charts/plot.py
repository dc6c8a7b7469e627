"""Draws a `Chart`, and says which alternative was clicked."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPen

from qcoe_desktop.analysis.charts import Chart, Marks
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.views import canvas
from qcoe_desktop.gui.views.plot import Plot
from qcoe_desktop.gui.views.view import padded
from qcoe_desktop.gui.widgets.text import as_markup
from qcoe_desktop.model.arrays import Floats

_NAME_WIDTH, _FEWEST_ROWS = 190, 6
#: Qt is very slow at smoothing one long, wide line, so it gets so many points at a time.
_PIECE = 50
_MOST_UNTHINNED = 500
_WIDTHS = {"line": 1.5, "bold": 3.0, "dashed": 1.2}


class ChartPlot(Plot):
    chosen = Signal(str)

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.chart = Chart(across="", marks=(), caption="")
        self._marked: str | None = None
        self.add_layer(self._draw)
        self.clicked.connect(self._click)
        self.hovered.connect(self._hover)
        self.moved.connect(self._name_rows)
        self.view.sigResized.connect(self._name_rows, Qt.ConnectionType.QueuedConnection)

    def show_chart(self, chart: Chart) -> None:
        self.chart, self.zoomed = chart, False
        self.key.show_entries([(_glyph(each), each.label) for each in chart.marks])
        self.set_titles(chart.across, chart.up)
        self.setAccessibleDescription(chart.caption)
        across = padded(np.concatenate([chart.span, *(each.x for each in chart.marks)]))
        up = padded(np.concatenate([[], *(each.y for each in chart.marks)]))
        if any(each.kind == "bars" for each in chart.marks):
            across[0] = 0.0
        if chart.rows:
            up = np.array([-0.7, max(len(chart.rows), _FEWEST_ROWS) - 0.3])
        self.view.invertY(bool(chart.rows))
        self.view.setMouseEnabled(not chart.rows, True)
        self.fit(np.array([across, up]))
        self._name_rows()
        self.redraw()

    def mark(self, name: str | None) -> None:
        """Point out an alternative, if it has a row."""
        self._marked = name
        self.redraw()

    @property
    def _pitch(self) -> float:
        return max(self.area.height(), 1.0) / float(np.ptp(self.box[1]))

    def _name_at(self, pixel: Floats) -> str:
        for marks in (each for each in self.chart.marks if len(each.names)):
            if marks.kind == "bars":
                level = np.flatnonzero(marks.y == round(self.places(pixel)[1]))
                at = int(level[0]) if len(level) else None
            else:
                at = self.nearest(np.column_stack([marks.x, marks.y]), pixel)
            if at is not None:
                return marks.names[at]
        return ""

    def _click(self, pixel: Floats) -> None:
        if not self.veiled and (name := self._name_at(pixel)):
            self.chosen.emit(name)

    def _hover(self, pixel: Floats | None) -> None:
        name = "" if pixel is None else self._name_at(pixel)
        self.setToolTip(name and as_markup(name))

    def _name_rows(self) -> None:
        """Name every row in view if there is room, and else none: one could be misread."""
        axis, rows, metrics = self.getAxis("left"), self.chart.rows, QFontMetrics(self.small_font)
        if not rows:
            axis.setTicks(None)
            axis.setWidth(None)
            return
        top, bottom = self.box[1].tolist()
        seen = range(max(int(top), 0), min(int(bottom) + 1, len(rows)))
        ticks = [
            (
                at,
                metrics.elidedText(
                    " ".join(rows[at].split()), Qt.TextElideMode.ElideMiddle, _NAME_WIDTH
                ),
            )
            for at in (seen if self._pitch >= 0.8 * metrics.height() else ())
        ]
        axis.setStyle(textFillLimits=[(0, 2.0)])
        axis.setTicks([ticks])
        axis.setWidth(14 + max((metrics.horizontalAdvance(text) for _, text in ticks), default=0))

    def _draw(self, painter: QPainter) -> None:
        rows, colours = self.chart.rows, theme.colours()
        self.rule(painter, "bottom")
        if not rows:
            self.rule(painter, "left")
        elif not any(each.kind == "bars" for each in self.chart.marks):
            for at in range(0, len(rows), 2):
                painter.fillRect(
                    self._band(at, self.box[0, 1], 1.0), canvas.faded(colours.border, 0.3)
                )
        for marks in reversed(self.chart.marks):
            spots = self.pixels(np.column_stack([marks.x, marks.y]))
            if marks.kind == "dots":
                radius = 3.0 if len(spots) > 30 else 5.0
                canvas.dots(painter, spots, radius, _colour(marks), colours.surface)
            elif marks.kind in _WIDTHS:
                painter.setPen(_pen(marks))
                spots = _thinned(spots) if len(spots) > _MOST_UNTHINNED else spots
                for start in range(0, len(spots), _PIECE):
                    painter.drawPolyline(canvas.path(spots[start : start + _PIECE + 1]))
            else:
                self._draw_bars(painter, marks, spots)
        for marks in (each for each in self.chart.marks if each.kind == "bars"):
            if self._marked in marks.names:
                at = marks.names.index(self._marked)
                spot = self.pixels(np.array([marks.x[at], marks.y[at]]))
                name = canvas.elided(painter, marks.names[at], _NAME_WIDTH)
                canvas.selection_mark(painter, canvas.Room(self.area), spot, name)

    def _band(self, row: float, end: float, share: float) -> QRectF:
        x, y = self.pixels(np.array([end, row])).tolist()
        return QRectF(0, y - share * self._pitch / 2, x, share * self._pitch)

    def _draw_bars(self, painter: QPainter, marks: Marks, spots: Floats) -> None:
        pitch, colour = self._pitch, _colour(marks)
        height = 0.72 * pitch if pitch > 4 else max(pitch, 1.0) + 1
        spots = spots[(spots[:, 1] > -pitch) & (spots[:, 1] < self.area.height() + pitch)]
        # With several rows to a pixel, one bar stands for them.
        for x, y in spots[np.unique(spots[:, 1].round(), return_index=True)[1]].tolist():
            painter.fillRect(QRectF(0, y - height / 2, x, height), colour)


def _colour(marks: Marks) -> QColor:
    colours = theme.colours()
    return QColor(colours.border if marks.kind == "pale" else colours.series[marks.colour])


def _thinned(spots: Floats) -> Floats:
    """A line's ends, and each spot that is not in the same small square as the one before."""
    moved = (np.diff(spots[:-1] // 1.5, axis=0) != 0).any(axis=1)
    return np.asarray(spots[np.concatenate([[True], moved, [True]])])


def _pen(marks: Marks) -> QPen:
    style = Qt.PenStyle.DashLine if marks.kind == "dashed" else Qt.PenStyle.SolidLine
    return canvas.pen(_colour(marks), _WIDTHS[marks.kind], style)


def _glyph(marks: Marks) -> canvas.Glyph:
    """It asks for its colour when it is drawn, and so follows the theme."""

    def draw(painter: QPainter, at: QPointF) -> None:
        if marks.kind in _WIDTHS:
            canvas.line_glyph(_pen(marks))(painter, at)
        elif marks.kind == "dots":
            canvas.dot_glyph(4, _colour(marks), None)(painter, at)
        else:
            painter.fillRect(QRectF(at.x() - 8, at.y() - 4, 16, 8), _colour(marks))

    return draw
