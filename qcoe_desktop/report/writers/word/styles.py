"""The look of a Word report. All of it is in named styles, so that an editor can change it once."""

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Pt, RGBColor
from docx.styles.style import ParagraphStyle

from qcoe_desktop.report import colours
from qcoe_desktop.report.paper import Paper
from qcoe_desktop.report.writers.printed_tables import PAD, SIZE

TABLE = "Report Table"
#: Every system has it, or one with the same widths.
_FONT = "Arial"
_TERM_WIDTH = 120


def element(tag: str, attributes: str = "", inside: str = "") -> BaseOxmlElement:
    """Word's own markup, for what python-docx has no words for. Never pass it users' text."""
    return parse_xml(f"<w:{tag} {nsdecls('w')} {attributes}>{inside}</w:{tag}>")


def add_styles(document: Document, paper: Paper) -> None:
    def style(
        name: str,
        size: float,
        before: float,
        after: float,
        colour: str = colours.INK,
        bold: bool = False,
        frame: tuple[BaseOxmlElement, ...] = (),
    ) -> ParagraphStyle:
        styles = document.styles
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        made: ParagraphStyle = styles[name]
        # The template's fonts and colours follow a theme, which would overrule these.
        for old in made.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs"):
            old.getparent().remove(old)
        made.font.name, made.font.size, made.font.bold = _FONT, Pt(size), bold
        made.font.color.rgb = RGBColor.from_string(colour[1:])
        form = made.paragraph_format
        form.space_before, form.space_after, form.line_spacing = Pt(before), Pt(after), 1.1
        for part in frame:  # Word insists on the order of a paragraph's properties
            made.element.xpath("w:pPr/w:spacing")[0].addprevious(part)
        return made

    style("Normal", 10, 4, 4)
    style("Title", 20, 0, 2, bold=True)
    style("Subtitle", 8.5, 0, 4, colours.MUTED)
    rule = element("pBdr", inside=_line("bottom", 4, colours.RULE, 1))
    style("Heading 1", 13.5, 16, 4, colours.ACCENT, True, (rule,))
    style("Heading 2", 10.5, 9, 2, bold=True)
    style("List Bullet", 10, 2, 2).element.xpath("w:pPr/w:contextualSpacing")[0].set(
        qn("w:val"), "0"
    )
    style("Note", 8.5, 4, 4, colours.MUTED)
    style("Caption", 8.5, 4, 3, colours.MUTED)
    style("Header", 8.5, 0, 0, colours.ERROR, True)
    stops = style("Footer", 8.5, 0, 0, colours.MUTED).paragraph_format.tab_stops
    stops.add_tab_stop(Pt(paper.text_width), WD_TAB_ALIGNMENT.RIGHT)
    figure = style("Figure", 10, 8, 0).paragraph_format
    figure.keep_with_next, figure.alignment = True, WD_ALIGN_PARAGRAPH.CENTER
    figure.line_spacing = 1.0
    fact = style("Fact", 10, 2, 2).paragraph_format
    fact.left_indent, fact.first_line_indent = Pt(_TERM_WIDTH), Pt(-_TERM_WIDTH)
    style("Table Text", SIZE, 1.5, 1.5)
    style("Table Number", SIZE, 1.5, 1.5).paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    style("Table Gap", 3, 0, 0)
    for level, edge in colours.EDGES.items():
        large, small = (10, 10) if level == "warning" else (14, 10)
        head = style(f"{level.title()} Heading", large, 8, 0, edge, True, _box(level))
        text = style(f"{level.title()} Text", small, 0, 8, frame=_box(level))
        head.paragraph_format.keep_with_next = True
        for each in (head.paragraph_format, text.paragraph_format):
            each.left_indent, each.right_indent = Pt(11), Pt(6)
    document.styles.element.append(_table_style())


def _line(side: str, eighths: int, colour: str, gap: int = 0) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="{gap}" w:color="{colour[1:]}"/>'


def _box(level: str) -> tuple[BaseOxmlElement, ...]:
    tint = colours.TINTS[level]
    sides = [_line(side, 4, tint, 5) for side in ("top", "bottom", "right")]
    sides.insert(1, _line("left", 24, colours.EDGES[level], 8))
    ground = element("shd", f'w:val="clear" w:color="auto" w:fill="{tint[1:]}"')
    return element("pBdr", inside="".join(sides)), ground


def _table_style() -> BaseOxmlElement:
    rules = _line("bottom", 4, colours.RULE) + _line("insideH", 4, colours.RULE)
    pads = "".join(f'<w:{side} w:w="{20 * PAD:.0f}" w:type="dxa"/>' for side in ("left", "right"))
    return element(
        "style",
        'w:type="table" w:customStyle="1" w:styleId="ReportTable"',
        f'<w:name w:val="{TABLE}"/><w:basedOn w:val="TableNormal"/>'
        f"<w:tblPr><w:tblBorders>{rules}</w:tblBorders><w:tblCellMar>{pads}</w:tblCellMar></w:tblPr>"
        '<w:tblStylePr w:type="firstRow"><w:tcPr>'
        f'<w:tcBorders>{_line("bottom", 8, colours.INK)}</w:tcBorders><w:vAlign w:val="bottom"/>'
        "</w:tcPr></w:tblStylePr>",
    )
