"""Measuring and painting pages with Qt, which finds a font for every script and shapes it.

Any thread may call this, once a `QGuiApplication` exists.
"""

from collections.abc import Iterator

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QImage,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextLayout,
    QTextOption,
)

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.report.cells import one_line
from qcoe_desktop.report.model import Report
from qcoe_desktop.report.paper import MARGIN, PAPERS
from qcoe_desktop.report.writers.pdf.marks import Page, Style, Text
from qcoe_desktop.report.writers.pdf.pages import paginate
from qcoe_desktop.version import __version__

#: Qt's fonts come in whole pixels, so text is measured and painted at this many to a point.
_FINE = 10
_FAMILIES = ["Segoe UI", "Helvetica Neue", "Noto Sans", "Liberation Sans", "Arial", "DejaVu Sans"]


class Fonts:
    """A `Ruler`. Each thread needs its own."""

    def __init__(self) -> None:
        self._made: dict[Style, tuple[QFont, QFontMetricsF]] = {}

    def font(self, style: Style) -> QFont:
        return self._make(style)[0]

    def width(self, text: str, style: Style) -> float:
        return self._make(style)[1].horizontalAdvance(text) / _FINE

    def wrap(self, text: str, style: Style, width: float) -> list[str]:
        if self.width(text, style) <= width:
            return [text]
        layout, option = QTextLayout(text, self.font(style)), QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        # Qt counts in UTF-16 units, of which some letters take two.
        units, lines = text.encode("utf-16-le", "replace"), []
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width * _FINE)
            start, end = 2 * line.textStart(), 2 * (line.textStart() + line.textLength())
            lines.append(units[start:end].decode("utf-16-le", "replace").rstrip())
        layout.endLayout()
        return lines

    def _make(self, style: Style) -> tuple[QFont, QFontMetricsF]:
        if style not in self._made:
            font = QFont(_FAMILIES)
            font.setStyleHint(QFont.StyleHint.SansSerif)
            font.setPixelSize(round(style.size * _FINE))
            font.setBold(style.bold)
            font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
            self._made[style] = font, QFontMetricsF(font)
        return self._made[style]


def paint_page(painter: QPainter, page: Page, zoom: float, fonts: Fonts) -> None:
    """Paint a page from the painter's origin, with `zoom` of its units to a point."""
    painter.save()
    painter.scale(zoom / _FINE, zoom / _FINE)
    painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
    for hint in ("Antialiasing", "SmoothPixmapTransform", "LosslessImageRendering"):
        painter.setRenderHint(QPainter.RenderHint[hint])
    for top, strip in page:
        for mark in strip.marks:
            x, y = (MARGIN + mark.x) * _FINE, (top + mark.y) * _FINE
            if isinstance(mark, Text):
                painter.setFont(fonts.font(mark.style))
                painter.setPen(QColor(mark.style.colour))
                painter.drawText(QPointF(x, y + 1.05 * mark.style.size * _FINE), mark.text)
                continue
            area = QRectF(x, y, mark.width * _FINE, mark.height * _FINE)
            if isinstance(mark.fill, str):
                painter.fillRect(area, QColor(mark.fill))
            else:
                painter.drawImage(area, _image(mark.fill, painter, area))
    painter.restore()


def _image(png: bytes, painter: QPainter, area: QRectF) -> QImage:
    image = QImage.fromData(png)
    if isinstance(painter.device(), QPdfWriter):
        return image
    # A painter shrinks an image by skipping pixels, which breaks up the letters in it.
    pixels = round(painter.deviceTransform().mapRect(area).width())
    return image.scaledToWidth(pixels, Qt.TransformationMode.SmoothTransformation)


def paint_pdf(report: Report) -> Iterator[float | bytes]:
    """The share done after each page, and at last the PDF.

    It is made in memory, as `QPdfWriter` would not tell of a full disk.
    """
    fonts, buffer = Fonts(), QBuffer()
    pages = paginate(report, fonts, Monitor())
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    paper = PAPERS[report.paper]
    writer.setPageSize(QPageSize(QPageSize.PageSizeId[paper.title]))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(one_line(report.title, 200))
    writer.setCreator(f"QCoE Desktop {__version__}")
    with QPainter(writer) as painter:
        for done, page in enumerate(pages):
            yield done / len(pages)
            if done:
                writer.newPage()
            paint_page(painter, page, writer.width() / paper.width, fonts)
    yield bytes(buffer.data().data())
