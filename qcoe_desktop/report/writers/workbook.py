"""An Excel workbook: the text on a few sheets, and each long table on a sheet of its own."""

import io
import math
import re
import textwrap
from collections.abc import Sequence
from typing import Any

import xlsxwriter
from xlsxwriter.image import Image

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.model.errors import QcoeError
from qcoe_desktop.report import cells, colours
from qcoe_desktop.report.model import (
    RESULTS_SHEET,
    Block,
    Bullets,
    Column,
    Facts,
    Heading,
    Notice,
    Paragraph,
    Picture,
    Report,
    Table,
    Value,
)
from qcoe_desktop.report.paper import PAPERS

_MOST_ROWS, _MOST_LETTERS, _SHEET_NAME_LETTERS = 1_048_576, 32_767, 31
#: A sheet of text has one column for terms, and several over which sentences are merged.
_TEXT_WIDTHS = (28, 28, 20, 16, 16, 16, 16)
_COLUMN_WIDTH = 16
#: Letters of a column that go to the indent, to bold type and to the button of a filter.
_MARGIN = 3
_LINE_POINTS, _MOST_POINTS = 16.5, 409
#: Letters across a printed page; in landscape, when shrunk as far as stays legible.
_PORTRAIT_WIDTH, _LANDSCAPE_WIDTH = 85, 200
_PICTURE_PIXELS, _ROW_PIXELS = 760, 22

_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 18},
    "section": {"bold": True, "font_size": 14, "font_color": colours.ACCENT},
    "strong": {"bold": True},
    "plain": {},
    "finding": {"bold": True, "font_size": 13, "bg_color": colours.TINTS["finding"]},
    "caution": {"bold": True, "font_size": 13, "bg_color": colours.TINTS["caution"]},
    "note": {"font_color": colours.MUTED},
    "warning": {"bold": True, "bg_color": colours.TINTS["warning"]},
    "error": {"bold": True, "font_color": colours.ERROR, "bg_color": colours.TINTS["error"]},
}


def to_xlsx(report: Report, monitor: Monitor) -> bytes:
    """The workbook. Text is only ever written as a string, so none can become a formula."""
    stream = io.BytesIO()
    book = _Book(xlsxwriter.Workbook(stream, {"in_memory": True}), report, monitor)
    for done, section in enumerate(report.sections):
        monitor.report(done / len(report.sections), "Writing the workbook")
        sheet = book.text_sheet(section.sheet)
        sheet.row += 1
        sheet.line(section.title, "section")
        for block in section.blocks:
            book.add(block, sheet)
    book.workbook.close()
    return stream.getvalue()


def _width(column: Column) -> int:
    """Room for the cells, and for a heading that may wrap."""
    longest = max(map(len, [column.title[:_COLUMN_WIDTH], *cells.texts(column)]))
    return min(max(longest, 1) + _MARGIN + 1, 60)


class _Sheet:
    """A worksheet that is filled from the top."""

    def __init__(self, workbook: Any, name: str) -> None:
        taken = {"history", *(each.name.casefold() for each in workbook.worksheets())}
        stem = re.sub(r"[\[\]:*?/\\']", " ", cells.one_line(name))[: _SHEET_NAME_LETTERS - 4]
        name, copy = stem.strip() or "Table", 1
        while name.casefold() in taken:
            copy += 1
            name = f"{stem.strip()} {copy}"
        self.name, self.row = name, 0
        self._widths: Sequence[int] = ()
        self.worksheet, self._workbook = workbook.add_worksheet(name), workbook
        # LibreOffice shrinks rows of no stated height, and squashes the pictures on them.
        self.worksheet.set_default_row(_LINE_POINTS)

    def line(self, text: str, style: str = "plain", column: int = 0) -> None:
        look = self.look(text_wrap=True, **_STYLES[style])
        self.worksheet.merge_range(self.row, column, self.row, len(_TEXT_WIDTHS) - 1, "", look)
        self.put(column, text, look)
        # Excel does not fit a row's height to merged cells.
        size = _STYLES[style].get("font_size", 11)
        room = sum(_TEXT_WIDTHS[column:]) * 11 / size
        height = math.ceil((len(text) + 1) / room) * _LINE_POINTS * size / 11
        self.worksheet.set_row(self.row, min(height, _MOST_POINTS))
        self.row += 1

    def table(self, table: Table, monitor: Monitor) -> None:
        if self.row + len(table) >= _MOST_ROWS:
            raise QcoeError(f"A sheet cannot hold {len(table):,} rows. Write CSV instead.")
        self._fit_height(self.row, [column.title for column in table.columns])
        for row, values in enumerate(table.rows(), self.row + 1):
            self._fit_height(row, values)
        for place, column in enumerate(table.columns):
            numeric = cells.is_numeric(column)
            # The indent parts text from a number in the column before it.
            side = {"align": "right"} if numeric else {"align": "left", "indent": int(place > 0)}
            head = self.look(bold=True, bottom=1, text_wrap=True, valign="bottom", **side)
            self.put(place, column.title, head)
            places, general = cells.decimals(column), self.look(text_wrap=True, **side)
            fixed = general
            if places is not None and not (column.side and table.sheet):
                fixed = self.look(text_wrap=True, **side, num_format=f"#,##{0:.{places}f}")
            for below, value in enumerate(column.values, 1):
                monitor.check()
                if isinstance(value, float) and math.isinf(value):
                    value = column.infinite
                if isinstance(value, float) and column.side and not table.sheet:
                    # Excel would show a bound to the nearest. A table's own sheet has all digits.
                    value = float(cells.cell_text(value, places, side=column.side).replace(",", ""))
                lost = isinstance(value, float) and cells.is_lost(value, places or 0)
                self.put(place, value, general if lost else fixed, below)
        self.row += len(table) + 1

    def set_widths(self, widths: Sequence[int]) -> None:
        self._widths = widths
        for place, width in enumerate(widths):
            self.worksheet.set_column(place, place, width)

    def _fit_height(self, row: int, values: Sequence[Value]) -> None:
        lines = [
            len(textwrap.wrap(value[:_MOST_LETTERS], width - _MARGIN))
            for value, width in zip(values, self._widths, strict=False)
            if isinstance(value, str) and len(value) > width - _MARGIN
        ]
        if lines:
            self.worksheet.set_row(row, min(max(*lines, 1) * _LINE_POINTS, _MOST_POINTS))

    def put(self, column: int, value: Value, look: Any, below: int = 0) -> None:
        row = self.row + below
        if isinstance(value, str):
            text = value[:_MOST_LETTERS]
            if text.startswith("<r>") and text.endswith("</r>"):
                # XlsxWriter would take this for its own markup, and copy it out unescaped.
                self.worksheet.write_rich_string(row, column, text[0], text[1], text[2:], look)
            elif text:
                self.worksheet.write_string(row, column, text, look)
        elif value is not None and math.isfinite(value):
            self.worksheet.write_number(row, column, value, look)

    def look(self, **properties: Any) -> Any:
        return self._workbook.add_format({"valign": "top", **properties})


class _Book:
    def __init__(self, workbook: Any, report: Report, monitor: Monitor) -> None:
        self.workbook, self._report, self._monitor = workbook, report, monitor
        self._text_sheets: dict[str, _Sheet] = {}
        workbook.set_properties({"title": cells.one_line(report.title, 200)})
        self.text_sheet(report.sections[0].sheet)
        blocks = (block for section in report.sections for block in section.blocks)
        has_results = any(type(each) is Table and each.sheet == RESULTS_SHEET for each in blocks)
        self._reserved = {RESULTS_SHEET: self._new_sheet(RESULTS_SHEET)} if has_results else {}

    def text_sheet(self, name: str) -> _Sheet:
        if name not in self._text_sheets:
            sheet = self._text_sheets[name] = self._new_sheet(name)
            sheet.worksheet.hide_gridlines(2)
            sheet.set_widths(_TEXT_WIDTHS)
            sheet.worksheet.fit_to_pages(1, 0)
            sheet.line(self._report.title, "title")
            sheet.line(f"{self._report.subtitle}. {self._report.preface}", "note")
        return self._text_sheets[name]

    def add(self, block: Block, sheet: _Sheet) -> None:
        match block:
            case Heading():
                sheet.line(block.text, "strong")
            case Paragraph():
                sheet.line(block.text, block.tone)
            case Notice():
                sheet.line(block.title, block.level)
                sheet.line(block.text)
            case Bullets():
                for item in block.items:
                    sheet.line(f"• {item}")
            case Facts():
                for term, value in block.items:
                    sheet.put(0, term, sheet.look(bold=True, text_wrap=True))
                    if isinstance(value, str):
                        sheet.line(value, column=1)
                    else:
                        sheet.put(1, value, sheet.look(align="left"))
                        sheet.row += 1
            case Table() if block.sheet:
                name = self._table_sheet(block)
                sheet.line(f'See the sheet "{name}". {block.caption}', "note")
            case Table():
                if block.caption:
                    sheet.line(block.caption, "note")
                sheet.table(block, self._monitor)
                sheet.row += 1
            case Picture():
                self._picture(block, sheet)

    def _new_sheet(self, name: str) -> _Sheet:
        sheet = _Sheet(self.workbook, name)
        sheet.worksheet.set_paper(PAPERS[self._report.paper].excel_code)
        if self._report.alarm:
            sheet.worksheet.set_tab_color(colours.ERROR)
            sheet.line(self._report.alarm, "error")
        return sheet

    def _table_sheet(self, table: Table) -> str:
        sheet = self._reserved.pop(table.sheet, None) or self._new_sheet(table.sheet)
        head, worksheet = sheet.row, sheet.worksheet
        widths = list(map(_width, table.columns))
        sheet.set_widths(widths)
        sheet.table(table, self._monitor)
        if sum(widths) > _PORTRAIT_WIDTH:
            worksheet.set_landscape()
        worksheet.fit_to_pages(math.ceil(sum(widths) / _LANDSCAPE_WIDTH), 0)
        worksheet.repeat_columns(0, table.keys - 1)
        worksheet.freeze_panes(head + 1, table.keys)
        worksheet.repeat_rows(head)
        worksheet.autofilter(head, 0, head + len(table), len(table.columns) - 1)
        return sheet.name

    @staticmethod
    def _picture(picture: Picture, sheet: _Sheet) -> None:
        image = Image(io.BytesIO(picture.png))
        scale = _PICTURE_PIXELS / (image.width * 96 / image.x_dpi)
        options = {"x_scale": scale, "y_scale": scale, "description": picture.caption}
        sheet.worksheet.insert_image(sheet.row, 0, image, options)
        sheet.row += math.ceil(_PICTURE_PIXELS * picture.aspect / _ROW_PIXELS)
        sheet.line(picture.caption, "note")
