"""A look at what will be saved: the report's pages, or the first rows of a table."""

from dataclasses import dataclass

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QScrollArea, QStackedWidget, QTableWidget, QTableWidgetItem, QWidget

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui import theme
from qcoe_desktop.report import cells
from qcoe_desktop.report.model import Report, Table
from qcoe_desktop.report.paper import PAPERS
from qcoe_desktop.report.writers.pdf.pages import paginate
from qcoe_desktop.report.writers.pdf.painting import Fonts, paint_page

_PAGE_WIDTH, _GAP = 680, 12
_MOST_PAGES, _MOST_ROWS, _MOST_COLUMNS = 12, 100, 30


@dataclass(frozen=True)
class Sample:
    """The start of some contents, ready to show: page images, or a table's columns of text."""

    contents: Report | Table
    caption: str
    pages: tuple[QImage, ...] = ()
    columns: tuple[tuple[str, bool, list[str]], ...] = ()


def sample(contents: Report | Table, pixel_ratio: float, monitor: Monitor) -> Sample:
    """Do the slow part of a preview, off the interface thread."""
    if isinstance(contents, Table):
        columns = tuple(
            (cells.one_line(each.title, 40), cells.is_numeric(each), cells.texts(each, _MOST_ROWS))
            for each in contents.columns[:_MOST_COLUMNS]
        )
        caption = f"{_share(_MOST_ROWS, len(contents), 'row')} The file has every number in full."
        return Sample(contents, caption, columns=columns)
    fonts, images, paper = Fonts(), [], PAPERS[contents.paper]
    size = QSize(_PAGE_WIDTH, round(_PAGE_WIDTH * paper.height / paper.width))
    pages = paginate(contents, fonts, monitor)
    for page in pages[:_MOST_PAGES]:
        monitor.check()
        image = QImage(size * pixel_ratio, QImage.Format.Format_RGB32)
        image.fill(Qt.GlobalColor.white)
        with QPainter(image) as painter:
            paint_page(painter, page, image.width() / paper.width, fonts)
        image.setDevicePixelRatio(pixel_ratio)
        images.append(image)
    return Sample(contents, _share(_MOST_PAGES, len(pages), "page"), tuple(images))


def _share(most: int, count: int, noun: str) -> str:
    if count > most:
        return f"The first {most} of {count:,} {noun}s."
    return f"{count} {noun}{'s' * (count != 1)}."


class _Pages(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.images: tuple[QImage, ...] = ()
        self._page = QSize()

    def show_images(self, images: tuple[QImage, ...]) -> None:
        self.images, self._page = images, images[0].deviceIndependentSize().toSize()
        self.setMinimumSize(
            self._page.width() + _GAP, len(images) * (self._page.height() + _GAP) + _GAP
        )
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), theme.colours().border)
            left = (self.width() - self._page.width()) // 2
            for index, image in enumerate(self.images):
                corner = QPoint(left, _GAP + index * (self._page.height() + _GAP))
                if QRect(corner, self._page).intersects(event.rect()):
                    painter.drawImage(corner, image)


class Preview(QStackedWidget):
    """Shows a sample, or words while there is none."""

    def __init__(self) -> None:
        super().__init__()
        self._waiting = theme.muted()
        self._waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.pages, self._scroller = _Pages(), QScrollArea(widgetResizable=True)
        self._scroller.setWidget(self.pages)
        self._scroller.setAccessibleName("Preview of the pages")
        self.table = QTableWidget()
        self.table.setAccessibleName("Preview of the table")
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setTabKeyNavigation(False)
        self.table.verticalHeader().hide()
        self.table.horizontalHeader().setMaximumSectionSize(260)
        self.table.horizontalHeader().setResizeContentsPrecision(20)
        for widget in (self._waiting, self._scroller, self.table):
            self.addWidget(widget)

    def wait(self, words: str) -> None:
        self._waiting.setText(words)
        self.setCurrentWidget(self._waiting)

    def show_sample(self, shown: Sample) -> None:
        if shown.pages:
            self.pages.show_images(shown.pages)
            self.setCurrentWidget(self._scroller)
            return
        table = self.table
        table.setColumnCount(len(shown.columns))
        table.setRowCount(len(shown.columns[0][2]))
        for column, (title, numeric, texts) in enumerate(shown.columns):
            table.setHorizontalHeaderItem(column, QTableWidgetItem(title))
            side = Qt.AlignmentFlag.AlignRight if numeric else Qt.AlignmentFlag.AlignLeft
            for row, text in enumerate(texts):
                item = QTableWidgetItem(text)
                item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
                table.setItem(row, column, item)
        table.resizeColumnsToContents()
        self.setCurrentWidget(table)
