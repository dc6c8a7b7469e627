"""A Word document, fit for editing: real headings, lists, tables and page numbers."""

import io
from datetime import UTC, datetime

import docx
from docx.enum.text import WD_BREAK
from docx.shared import Pt
from docx.text.paragraph import Paragraph as WordParagraph

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.report import cells
from qcoe_desktop.report.model import (
    Block,
    Bullets,
    Facts,
    Heading,
    Notice,
    Paragraph,
    Picture,
    Report,
    Table,
)
from qcoe_desktop.report.paper import MARGIN, PAPERS
from qcoe_desktop.report.writers import printed_tables
from qcoe_desktop.report.writers.word.fitting import ems, fit_to_page
from qcoe_desktop.report.writers.word.styles import TABLE, add_styles, element
from qcoe_desktop.version import __version__

#: A term gets a line of its own if it, or the first word of its text, is longer than this.
_TERM_LETTERS, _WORD_LETTERS = 21, 50
#: Without it, Word opens the file in its mode for old documents.
_PRESENT_WORD = (
    'w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"'
)


def to_docx(report: Report, monitor: Monitor) -> bytes:
    """The document."""
    writer = _Writer(report, monitor)
    writer.line(cells.one_line(report.title, 200), "Title")
    writer.line(report.subtitle, "Subtitle")
    if report.preface:
        writer.line(report.preface, "Note")
    for done, section in enumerate(report.sections):
        monitor.report(done / len(report.sections), "Writing the document")
        before = report.sections[done - 1] if done else None
        opens_appendix = section.appendix and not (before and before.appendix)
        if not section.alone:
            heading = writer.line("Appendix: " * opens_appendix + section.title, "Heading 1")
            heading.paragraph_format.page_break_before = (before and before.alone) or None
        for block in section.to_read:
            writer.add(block, section.alone)
        if section.alone:
            fit_to_page(writer.document, PAPERS[report.paper])
    stream = io.BytesIO()
    writer.document.save(stream)
    return stream.getvalue()


def _measure(text: str, bold: bool) -> float:
    return ems(text) * printed_tables.SIZE * (1.13 if bold else 1)


class _Writer:
    def __init__(self, report: Report, monitor: Monitor) -> None:
        self._report, self._monitor, self._paper = report, monitor, PAPERS[report.paper]
        self.document = docx.Document()
        add_styles(self.document, self._paper)
        # Asked for by name, python-docx searches all the styles for each paragraph.
        self._style_ids = {each.name: each.style_id for each in self.document.styles}
        self._describe()
        self._set_pages()

    def line(self, text: str, style: str = "Normal") -> WordParagraph:
        return self._styled(self.document.add_paragraph(cells.one_line(text)), style)

    def add(self, block: Block, tight: bool) -> None:
        match block:
            case Heading():
                self.line(block.text, "Heading 2")
            case Paragraph():
                self.line(block.text, "Note" if block.tone == "note" else "Normal")
            case Notice():
                self.line(block.title, f"{block.level.title()} Heading")
                self.line(block.text, f"{block.level.title()} Text")
            case Bullets():
                for item in block.items:
                    self.line(item, "List Bullet")
            case Facts():
                for term, value in block.items:
                    paragraph = self.line("", "Fact")
                    run = paragraph.add_run(cells.one_line(term), "Strong")
                    text = cells.fact_text(value)
                    if len(term) > _TERM_LETTERS or len(text.partition(" ")[0]) > _WORD_LETTERS:
                        run.add_break(WD_BREAK.LINE)
                    else:
                        run.add_tab()
                    paragraph.add_run(text)
            case Table():
                self._table(block)
            case Picture():
                self._picture(block, self._paper.text_height * (0.27 if tight else 0.7))

    def _styled(self, paragraph: WordParagraph, style: str) -> WordParagraph:
        paragraph._p.style = self._style_ids[style]
        return paragraph

    def _describe(self) -> None:
        about = self.document.core_properties
        about.title, about.author = cells.one_line(self._report.title, 200), ""
        about.comments, about.last_modified_by = f"QCoE Desktop {__version__}", ""
        about.created = about.modified = datetime.now(UTC)
        compatibility = self.document.settings.element.xpath("w:compat")[0]
        for old in compatibility.xpath("*[@*='compatibilityMode']"):
            compatibility.remove(old)
        compatibility.append(element("compatSetting", _PRESENT_WORD))

    def _set_pages(self) -> None:
        page = self.document.sections[0]
        page.page_width, page.page_height = Pt(self._paper.width), Pt(self._paper.height)
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Pt(MARGIN)
        page.header_distance = page.footer_distance = Pt(MARGIN / 2)
        if self._report.alarm:
            page.header.paragraphs[0].text = self._report.alarm
        footer = page.footer.paragraphs[0]
        title = cells.one_line(self._report.title, 70)
        for words, field in ((f"{title}\tPage ", "PAGE"), (" of ", "NUMPAGES")):
            footer.add_run(words)
            footer._p.append(element("fldSimple", f'w:instr="{field}"', "<w:r><w:t>1</w:t></w:r>"))

    def _picture(self, picture: Picture, tallest: float) -> None:
        width = min(self._paper.text_width, tallest / picture.aspect)
        run = self.line("", "Figure").add_run()
        shape = run.add_picture(io.BytesIO(picture.png), Pt(width), Pt(width * picture.aspect))
        shape._inline.docPr.set("descr", cells.one_line(picture.caption) or "A figure")
        for side in ("distL", "distR"):  # or LibreOffice pushes it past the margin
            shape._inline.set(side, "0")
        self.line(picture.caption, "Caption")

    def _table(self, table: Table) -> None:
        rows, caption = printed_tables.printed_rows(table, self._report.full)
        if caption:
            self.line(caption, "Caption").paragraph_format.keep_with_next = True
        room = self._paper.text_width
        for band in printed_tables.bands(table, rows, room, _measure, self._monitor):
            made = self.document.add_table(0, len(band), TABLE)
            made.autofit = False
            for column, width in zip(made.columns, printed_tables.widths(band, room), strict=True):
                column.width = Pt(width)
            for index in range(-1, rows):
                self._monitor.check()
                row = made.add_row()
                for mark in ("cantSplit", "tblHeader")[: 1 + (index < 0)]:
                    row._tr.get_or_add_trPr().append(element(mark))
                for cell, each in zip(row.cells, band, strict=True):
                    look = "Table Number" if each.right else "Table Text"
                    paragraph = self._styled(cell.paragraphs[0], look)
                    if index < 0:
                        paragraph.add_run(each.title, "Strong")
                    else:
                        paragraph.add_run(each.texts[index])
                    if printed_tables.stays_with_next(index, rows):
                        paragraph.paragraph_format.keep_with_next = True
            self.line("", "Table Gap")  # Word joins tables that touch
