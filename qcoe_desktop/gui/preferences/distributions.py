"""Two distributions of outcomes, back to back on one scale."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from qcoe_desktop.analysis.choice.comparison import Distributions
from qcoe_desktop.gui import theme

_ALIGN = Qt.AlignmentFlag


class DistributionChart(QWidget):
    """Outcomes rise up the middle. Each side's bars grow towards its own alternative."""

    def __init__(self) -> None:
        super().__init__()
        self._shown: Sequence[Distributions] = ()
        self.setAccessibleName("How often each outcome comes up")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Maximum)

    def display(self, shown: Sequence[Distributions]) -> None:
        self._shown = shown
        self.setAccessibleDescription("; ".join(" against ".join(e.captions) for e in shown))
        self.setVisible(bool(shown))
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(400, 13 * self.fontMetrics().lineSpacing() * len(self._shown))

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 6 * self.fontMetrics().lineSpacing())

    def paintEvent(self, event: QPaintEvent) -> None:
        height = self.height() / max(len(self._shown), 1)
        with QPainter(self) as painter:
            for at, each in enumerate(self._shown):
                self._paint(painter, each, QRectF(0, at * height, self.width(), height))

    def _paint(self, painter: QPainter, shown: Distributions, room: QRectF) -> None:
        colours, metrics = theme.colours(), self.fontMetrics()
        line, centre = metrics.lineSpacing(), room.center().x()
        gap = max(map(metrics.horizontalAdvance, (*shown.edges, "Outcome"))) / 2 + 10
        plot = room.adjusted(0, 1.7 * line, 0, -line / 2)
        step = plot.height() / (len(shown.edges) - 1)
        reach = room.width() / 2 - gap
        spread = (each for each, sure in zip(shown.counts, shown.sure, strict=True) if not sure)
        unit = (reach - 2.5 * line) / max(map(max, spread), default=1)

        def write(way: int, start: float, middle: float, text: str, colour: str) -> None:
            """Text that runs outwards from `start` pixels off the centre; centred for way 0."""
            box = QRectF(centre + way * start, middle - line / 2, way * reach, line).normalized()
            box = box if way else QRectF(centre - gap, box.top(), 2 * gap, line)
            side = {-1: _ALIGN.AlignRight, 0: _ALIGN.AlignHCenter, 1: _ALIGN.AlignLeft}[way]
            painter.setPen(QColor(colour))
            painter.drawText(box, side | _ALIGN.AlignVCenter, text)

        write(0, 0, room.top() + line / 2, "Outcome", colours.muted)
        for at in range(0, len(shown.edges), int(0.85 * line // step) + 1):
            write(0, 0, plot.bottom() - at * step, shown.edges[at], colours.muted)
        for side, way in enumerate((-1, 1)):
            caption, sure = shown.captions[side], shown.sure[side]
            write(way, gap, room.top() + line / 2, caption, colours.text)
            axis = QRectF(centre + way * gap, plot.top(), -way, plot.height())
            painter.fillRect(axis.normalized(), QColor(colours.outline))
            for band, count in enumerate(shown.counts[side]):
                top, length = plot.bottom() - (band + 1) * step, count * unit
                if count and sure:  # a bar would suggest a spread, and dwarf the other side's
                    level = plot.bottom() - shown.marks[side] * step
                    mark = QRectF(centre + way * gap, level - 1.5, way * reach / 2, 3)
                    painter.fillRect(mark.normalized(), QColor(colours.accent))
                    write(way, gap + reach / 2 + 5, level, "always", colours.text)
                elif count:
                    bar = QRectF(centre + way * gap, top + 1, way * length, step - 2)
                    painter.fillRect(bar.normalized(), QColor(colours.accent))
                    if step >= 0.7 * line:
                        write(way, gap + length + 5, top + step / 2, str(count), colours.muted)
