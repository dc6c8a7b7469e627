"""Setting a report in strips, and dealing the strips out to pages.

Qt's own text documents cannot keep a heading with what follows it, so the pages are made here.
"""

from collections.abc import Iterator
from dataclasses import replace

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.report import cells, colours
from qcoe_desktop.report.model import (
    Block,
    Bullets,
    Facts,
    Heading,
    Notice,
    Paragraph,
    Picture,
    Report,
    Section,
    Table,
)
from qcoe_desktop.report.paper import MARGIN, PAPERS
from qcoe_desktop.report.writers.pdf.marks import Box, Mark, Page, Ruler, Strip, Style, Text
from qcoe_desktop.report.writers.pdf.tables import table_strips
from qcoe_desktop.report.writers.printed_tables import printed_rows

_PLAIN, _STRONG, _NOTE = Style(), Style(bold=True), Style(8.5, colour=colours.MUTED)
_SECTION = Style(13.5, True, colours.ACCENT)
_SHORT_LINES = 8
_GAP, _INSET, _TERM_WIDTH = 6.0, 11.0, 128.0
#: To fit one page, a section tries these shares of its pictures' size and of its type's.
_SQUEEZES = ((1.0, 1.0), (1.0, 0.93), (0.85, 0.93), (0.85, 0.87), (0.7, 0.85))


def paginate(report: Report, ruler: Ruler, monitor: Monitor) -> list[Page]:
    """The pages, each with its number, and with the report's alarm if it has one."""
    pages: list[Page] = [[]]
    paper = PAPERS[report.paper]
    used, width, height = 0.0, paper.text_width, paper.text_height
    for run in _runs(_Setter(report, ruler, monitor).strips()):
        needed = _tall(run)
        for strip in run:
            # A run taller than a page cannot be kept whole, and is split where it must be.
            whole = strip is run[0] and needed <= height
            over = used + (needed if whole else strip.space + strip.height) > height
            if pages[-1] and (over or strip.opens):
                pages.append([(MARGIN, strip.header)] if strip.header else [])
                used = strip.header.height if strip.header else 0.0
            used += strip.space if pages[-1] else 0.0
            pages[-1].append((MARGIN + used, strip))
            used += strip.height
    title = ruler.wrap(cells.one_line(report.title, 70), _NOTE, width - 90)[0]
    for number, page in enumerate(pages, 1):
        count = f"Page {number} of {len(pages)}"
        footer: list[Mark] = [
            Text(0, 0, title, _NOTE),
            Text(width - ruler.width(count, _NOTE), 0, count, _NOTE),
        ]
        page.append((paper.height - MARGIN + 8, Strip(_NOTE.leading, footer)))
        if report.alarm:
            words = Text(6, 2, report.alarm, Style(8.5, True, "#ffffff"))
            page.append((MARGIN - 28, Strip(16, [Box(0, 0, width, 16, colours.ERROR), words])))
    return pages


def _runs(strips: Iterator[Strip]) -> Iterator[list[Strip]]:
    """Strips, in the groups that should share a page."""
    run: list[Strip] = []
    for strip in strips:
        run.append(strip)
        if not strip.keep:
            yield run
            run = []
    yield run


def _tall(strips: list[Strip]) -> float:
    return sum(strip.space + strip.height for strip in strips)


def _kept(strips: list[Strip]) -> list[Strip]:
    """Strips that stay together, and with whatever follows."""
    return [replace(strip, keep=True) for strip in strips]


def _listed(items: list[list[Strip]]) -> list[Strip]:
    """A short list stays whole, and a long one's last item is never alone on its page."""
    for item in items[0 if sum(map(len, items)) <= _SHORT_LINES else -2 : -1]:
        item[-1].keep = True
    return [strip for item in items for strip in item]


class _Setter:
    def __init__(self, report: Report, ruler: Ruler, monitor: Monitor) -> None:
        self._report, self._ruler, self._monitor = report, ruler, monitor
        self._width = PAPERS[report.paper].text_width
        self._height = PAPERS[report.paper].text_height
        self._picture_share = self._type_share = 1.0

    def strips(self) -> Iterator[Strip]:
        report, at_back, fitted = self._report, False, False
        head = self._lines(cells.one_line(report.title, 200), Style(20, True))
        head += self._lines(report.subtitle, _NOTE, space=2)
        if report.preface:
            head += self._lines(report.preface, _NOTE, space=2)
        yield from head
        for done, section in enumerate(report.sections):
            self._monitor.report(done / len(report.sections), "Setting the pages")
            page = self._fitted(section, self._height - _tall(head)) if section.alone else None
            strips = page or list(self._section(section, section.appendix and not at_back))
            strips[0].opens = fitted
            at_back, fitted = section.appendix, page is not None
            yield from strips

    def _fitted(self, section: Section, room: float) -> list[Strip] | None:
        """The section within this height, if it can be."""
        try:
            for self._picture_share, self._type_share in _SQUEEZES:
                if _tall(strips := list(self._section(section, False))) <= room:
                    return strips
            return None
        finally:
            self._picture_share = self._type_share = 1.0

    def _section(self, section: Section, opens_appendix: bool) -> Iterator[Strip]:
        if opens_appendix:
            yield from _kept(self._lines("APPENDIX", replace(_NOTE, bold=True), space=32))
        if not section.alone:
            yield from _kept(self._lines(section.title, _SECTION, 2 if opens_appendix else 20))
            yield Strip(3, [Box(0, 1, self._width, 0.6, colours.RULE)], keep=True)
        blocks = section.to_read
        for block, following in zip(blocks, [*blocks[1:], None], strict=False):
            strips = self._block(block)
            # A section's first words stay with its picture. Later ones would leave large gaps.
            opens = block is blocks[0] and isinstance(following, Picture)
            lists = isinstance(following, Bullets | Table | Facts)
            introduces = isinstance(block, Paragraph) and (opens or lists)
            if isinstance(block, Table) and getattr(following, "tone", "") == "note":
                strips[-1].keep = True
            yield from _kept(strips) if introduces else strips

    def _block(self, block: Block) -> list[Strip]:
        match block:
            case Heading():
                return _kept(self._lines(block.text, Style(10.5, True), space=12))
            case Paragraph():
                return self._lines(block.text, _NOTE if block.tone == "note" else _PLAIN)
            case Notice():
                large, small = (10, 10) if block.level == "warning" else (14, 10.5)
                title = Style(large, True, colours.EDGES[block.level])
                return self._boxed(block.level, [(block.title, title), (block.text, Style(small))])
            case Bullets():
                return _listed([self._beside("•", _PLAIN, 13, item) for item in block.items])
            case Facts():
                facts = ((term, cells.fact_text(value)) for term, value in block.items)
                return _listed([self._beside(a, _STRONG, _TERM_WIDTH, b) for a, b in facts])
            case Table():
                return self._table(block)
            case Picture():
                height = min(self._width * block.aspect, self._height * 0.7) * self._picture_share
                width = height / block.aspect
                image = Box((self._width - width) / 2, 0, width, height, block.png)
                strips = [Strip(height, [image], space=10), *self._lines(block.caption, _NOTE, 2)]
                return [*_kept(strips[:-1]), strips[-1]]

    def _lines(
        self, text: str, style: Style, space: float = _GAP, left: float = 0.0, right: float = 0.0
    ) -> list[Strip]:
        style = replace(style, size=max(style.size * self._type_share, min(style.size, 8.0)))
        lines = self._ruler.wrap(cells.one_line(text), style, self._width - left - right)
        strips = [Strip(style.leading, [Text(left, 0, line, style)]) for line in lines]
        strips[0].space = space
        if len(strips) > 1:  # no line is left alone at the foot or the head of a page
            strips[0].keep = strips[-2].keep = True
        return strips

    def _beside(self, term: str, style: Style, indent: float, text: str) -> list[Strip]:
        terms = self._lines(term, style, right=self._width - indent * 0.93)
        strips = self._lines(text, _PLAIN, space=3.5, left=indent)
        strips += [Strip(_PLAIN.leading) for _ in terms[len(strips) :]]
        for strip, line in zip(strips, terms, strict=False):
            strip.marks[:0] = line.marks
        return [*_kept(strips[:-1]), strips[-1]]

    def _boxed(self, kind: str, texts: list[tuple[str, Style]]) -> list[Strip]:
        strips = [Strip(8, space=8)]
        for text, style in texts:
            strips += self._lines(text, style, 0, _INSET + 2, _INSET)
        strips = [*_kept(strips), Strip(8)]
        for strip in strips:
            # Each ground runs on under the next, or a viewer shows hairlines between them.
            height = strip.height + (1.5 if strip.keep else 0)
            strip.marks[:0] = [
                Box(3, 0, self._width - 3, height, colours.TINTS[kind]),
                Box(0, 0, 3, height, colours.EDGES[kind]),
            ]
        strips[-1].height += 3
        return strips

    def _table(self, table: Table) -> list[Strip]:
        rows, caption = printed_rows(table, self._report.full)
        above = _kept(self._lines(caption, _NOTE, space=8)) if caption else []
        return above + table_strips(table, rows, self._width, self._ruler, self._monitor)
