"""One report model, and its writers. These names are what a plugin's section needs."""

from qcoe_desktop.report.figures import label, picture
from qcoe_desktop.report.model import (
    Block,
    Bullets,
    Column,
    Facts,
    Heading,
    Notice,
    Paragraph,
    Picture,
    Table,
)
from qcoe_desktop.report.section import ReportContext, ReportOptions, ReportSection

__all__ = [
    "Block",
    "Bullets",
    "Column",
    "Facts",
    "Heading",
    "Notice",
    "Paragraph",
    "Picture",
    "ReportContext",
    "ReportOptions",
    "ReportSection",
    "Table",
    "label",
    "picture",
]
