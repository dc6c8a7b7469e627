"""The sections that ship with QCoE Desktop, in the order in which they are read."""

from qcoe_desktop.report.section import ReportSection
from qcoe_desktop.report.sections import maps, ranking, statements

SHIPPED: tuple[ReportSection, ...] = (
    ranking.Ranking(),
    maps.Maps(),
    statements.Assumptions(),
    statements.Preferences(),
    ranking.Alternatives(),
    statements.Settings(),
)
