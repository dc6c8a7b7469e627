"""The PDF's pages, set with a ruler whose letters are all of one width."""

import textwrap

import numpy as np
import pytest

from qcoe_desktop import Monitor
from qcoe_desktop.report import Bullets, Column, Facts, Heading, Notice, Paragraph, Picture, Table
from qcoe_desktop.report.model import Report, Section
from qcoe_desktop.report.paper import MARGIN, PAPERS
from qcoe_desktop.report.writers.pdf.marks import Box, Text
from qcoe_desktop.report.writers.pdf.pages import paginate
from qcoe_desktop.report.writers.printed_tables import MOST_ROWS


class Typewriter:
    def width(self, text, style):
        return len(text) * style.size / 2

    def wrap(self, text, style, width):
        return textwrap.wrap(text, max(int(2 * width / style.size), 1)) or [""]


def pages_of(*sections, **settings):
    report = Report("Title", "", [Section("", "SECTION", each) for each in sections], **settings)
    return paginate(report, Typewriter(), Monitor())


def lines(page):
    return [mark.text for _, strip in page for mark in strip.marks if isinstance(mark, Text)]


def table(rows, columns=2, caption=""):
    names = Column("HEAD", [f"row {row}" for row in range(rows)])
    return Table([names, *(Column(f"c{c}", [1000.5] * rows) for c in range(columns))], caption)


def random_sections(seed):
    random = np.random.default_rng(seed)

    def prose():
        return "word " * random.integers(1, 150)

    makers = [
        lambda: [Paragraph(prose())],
        lambda: [Heading("HEADING"), Bullets([prose(), prose()])],
        lambda: [Facts([("a long term " * 4, prose()), ("b", 2.0)])],
        lambda: [Notice("TITLE", prose())],
        lambda: [table(random.integers(1, 70), random.integers(1, 25), "ABOVE")],
        lambda: [Picture(b"", random.uniform(0.2, 2), "BELOW")],
    ]
    return [[b for at in random.integers(0, 6, 3) for b in makers[at]()] for _ in range(12)]


@pytest.mark.parametrize("seed", range(20))
def test_nothing_is_stranded_and_nothing_leaves_the_page(seed):
    name, paper = list(PAPERS.items())[seed % 2]
    for page in pages_of(*random_sections(seed), paper=name):
        body = page[:-1]
        last_top, last = body[-1]
        assert last_top + last.height <= MARGIN + paper.text_height + 1e-6
        printed = lines([(last_top, last)]) or lines(body)[-1:]
        assert not {"SECTION", "HEADING", "TITLE", "ABOVE", "HEAD"} & set(printed)
        marks = [mark for _, strip in body for mark in strip.marks]
        pictures = [mark for mark in marks if isinstance(mark, Box) and mark.fill == b""]
        assert len(pictures) == lines(body).count("BELOW")
        for mark in marks:
            size = mark.width if type(mark) is Box else Typewriter().width(mark.text, mark.style)
            assert -1e-6 <= mark.x <= mark.x + size <= paper.text_width + 1e-6


def test_every_page_has_its_number_the_header_and_the_alarm():
    pages = pages_of([table(200)], alarm="ALARM", full=True)
    assert len(pages) > 3
    for number, page in enumerate(pages, 1):
        assert {"HEAD", "ALARM", f"Page {number} of {len(pages)}"} <= set(lines(page))
    rows = [line for page in pages for line in lines(page) if line.startswith("row")]
    assert rows == [f"row {row}" for row in range(200)]


@pytest.mark.parametrize(("full", "printed"), [(False, MOST_ROWS), (True, 400)])
def test_a_long_table_is_cut_only_with_a_word_and_never_in_a_full_report(full, printed):
    text = [line for page in pages_of([table(400)], full=full) for line in lines(page)]
    assert sum(line.startswith("row ") for line in text) == printed
    assert any(f"first {MOST_ROWS} of 400 rows" in line for line in text) != full


def test_a_wide_table_is_set_in_bands_that_repeat_the_names():
    text = [line for page in pages_of([table(3, 40)]) for line in lines(page)]
    assert text.count("1,000.5") == 120
    assert text.count("row 0") == text.count("HEAD") > 1


def test_a_name_or_a_notice_taller_than_a_page_does_not_run_off_it():
    blocks = [Table([Column("HEAD", ["name " * 5000])]), Notice("TITLE", "word " * 5000)]
    pages = pages_of(blocks)
    assert sum(line.count("word") for page in pages for line in lines(page)) == 5000
    foot = MARGIN + PAPERS["a4"].text_height
    assert all(top + strip.height <= foot for p in pages for top, strip in p[:-1])
