"""Keeping the first page to one page. Word sets the lines, so their height can only be guessed."""

import math

from docx.document import Document
from docx.shared import Emu, Length, Pt
from docx.text.paragraph import Paragraph

from qcoe_desktop.report.paper import Paper
from qcoe_desktop.report.writers.printed_tables import SIZE

#: Shares of the picture's size and of the type's, in the order in which they are tried.
_SQUEEZES = ((1.0, 1.0), (0.85, 1.0), (0.85, 0.9), (0.7, 0.9), (0.7, 0.85), (0.55, 0.8))
#: Arial's letters against those of `ems`, and its lines against its size.
_NARROWER, _LEADING = 0.88, 1.27
_SMALLEST, _ROW, _SPARE = 8.0, _LEADING * SIZE + 4, 12.0


def ems(text: str) -> float:
    """A guess, generous enough for the wide font that stands in where there is no Arial."""
    return sum(0.37 if each in " .,:;'()ijlft" else 0.66 if each < "\u2e80" else 1 for each in text)


def fit_to_page(document: Document, paper: Paper) -> None:
    """Shrink the pictures and the type of all that is written so far, as little as will do."""
    paragraphs, shapes = document.paragraphs, list(document.inline_shapes)
    room = paper.text_height - _SPARE - _ROW * sum(len(each.rows) for each in document.tables)
    tall = sum(each.height.pt for each in shapes)
    texts = {
        share: sum(_height(each, share, paper.text_width) for each in paragraphs)
        for share in {share for _, share in _SQUEEZES}
    }
    fitting = (each for each in _SQUEEZES if each[0] * tall + texts[each[1]] <= room)
    of_picture, of_type = next(fitting, (1.0, 1.0))
    for shape in shapes:
        shape.width, shape.height = (Emu(int(of_picture * e)) for e in (shape.width, shape.height))
    for paragraph in paragraphs if of_type < 1 else ():
        for run in paragraph.runs:
            run.font.size = Pt(_size(paragraph, of_type))


def _size(paragraph: Paragraph, share: float) -> float:
    assert paragraph.style is not None
    size = _points(paragraph.style.font.size)
    return max(round(2 * size * share) / 2, min(size, _SMALLEST))


def _height(paragraph: Paragraph, share: float, width: float) -> float:
    assert paragraph.style is not None
    form, size = paragraph.style.paragraph_format, _size(paragraph, share)
    width -= max(_points(form.left_indent) + _points(form.right_indent), 18)
    lines = math.ceil(_NARROWER * ems(paragraph.text) * size / width)
    return lines * size * _LEADING + _points(form.space_before) + _points(form.space_after)


def _points(length: Length | None) -> float:
    return length.pt if length else 0.0
