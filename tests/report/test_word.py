"""The Word document, read back."""

import io

import docx
import pytest

from qcoe_desktop import Monitor
from qcoe_desktop.report import Bullets, Column, Facts, Heading, Notice, Table, picture
from qcoe_desktop.report.model import Report, Section
from qcoe_desktop.report.writers.word import to_docx
from tests.support.reports import AWKWARD_NAMES


def document(*blocks, **settings):
    first = Section("", "Finding", [Notice("Choose A", "It is best.", "finding")], alone=True)
    report = Report("Title", "", [first, Section("", "Body", blocks)], **settings)
    return docx.Document(io.BytesIO(to_docx(report, Monitor())))


def test_text_has_real_styles_and_the_body_starts_a_page():
    made = document(Heading("Part"), Bullets(["a\x00b"]), Facts([("Size", 1200.0)]))
    paragraphs = {each.text: each for each in made.paragraphs}
    styles = [paragraphs[text].style.name for text in ("Body", "Part", "a b", "Size\t1,200")]
    assert styles == ["Heading 1", "Heading 2", "List Bullet", "Fact"]
    assert paragraphs["Body"].paragraph_format.page_break_before


def test_a_table_repeats_its_header_keeps_names_as_text_and_fits_the_page():
    numbers = [Column(f"Column {at}", [37.1185] * 4, side=-1, places=2) for at in range(20)]
    made = document(Table([Column("Name", AWKWARD_NAMES), *numbers]))
    page = made.sections[0]
    assert sum(len(table.columns) - 1 for table in made.tables) == 20
    for table in made.tables:
        assert [bool(row._tr.xpath("w:trPr/w:tblHeader")) for row in table.rows][:2] == [
            True,
            False,
        ]
        assert tuple(cell.text for cell in table.column_cells(0))[1:] == AWKWARD_NAMES
        assert table.cell(1, 1).text == "37.11"
        assert sum(each.width for each in table.columns) < page.page_width - 1.95 * page.left_margin


def test_a_picture_is_described():
    [shape] = document(picture(lambda _: None, "Rent & <size>", 0.05)).inline_shapes
    assert shape._inline.docPr.get("descr") == "Rent & <size>"


@pytest.mark.parametrize(("paper", "inches"), [("a4", (8.26, 11.69)), ("letter", (8.5, 11))])
def test_every_page_has_its_size_its_number_and_the_alarm(paper, inches):
    page = document(paper=paper, alarm="ALARM").sections[0]
    assert (page.page_width.inches, page.page_height.inches) == pytest.approx(inches, abs=0.01)
    assert page.header.paragraphs[0].text == "ALARM"
    assert page.footer.paragraphs[0]._p.xpath("w:fldSimple/@w:instr") == ["PAGE", "NUMPAGES"]


def test_a_crowded_first_page_shrinks_and_a_roomy_one_does_not():
    def sizes(sentences):
        blocks = [picture(lambda _: None, "", 0.4), Bullets(["word " * 30] * sentences)]
        report = Report("Title", "", [Section("", "Finding", blocks, alone=True)])
        made = docx.Document(io.BytesIO(to_docx(report, Monitor())))
        return made.inline_shapes[0].height, made.paragraphs[-1].runs[0].font.size

    (tall, usual), (shorter, smaller) = sizes(5), sizes(18)
    assert (usual, shorter < tall, smaller.pt) == (None, True, 9)
