"""The sections that ship with QCoE Desktop, in the order in which they are read."""

from qcoe_desktop.report.section import ReportSection
from qcoe_desktop.report.sections import choice, maps, ranking, reasons, robustness, statements

SHIPPED: tuple[ReportSection, ...] = (
    choice.Finding(),
    reasons.Conflicts(),
    ranking.Ranking(),
    reasons.Why(),
    choice.Certainty(),
    choice.NextQuestion(),
    reasons.Plans(),
    maps.Maps(),
    statements.Assumptions(),
    statements.Preferences(),
    robustness.Steepness(),
    robustness.Fits(),
    choice.Comparisons(),
    ranking.Alternatives(),
    statements.Settings(),
)
