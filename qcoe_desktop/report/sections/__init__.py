"""The sections that ship with QCoE Desktop, in the order in which they are read."""

from qcoe_desktop.report.section import ReportSection
from qcoe_desktop.report.sections import (
    alternatives,
    certainty,
    choice,
    conflicts,
    finding,
    maps,
    plans,
    robustness,
    scope,
    statements,
)

SHIPPED: tuple[ReportSection, ...] = (
    finding.Finding(),
    conflicts.Conflicts(),
    choice.Order(),
    choice.Why(),
    certainty.Certainty(),
    certainty.Mistakes(),
    choice.NextQuestion(),
    plans.Plans(),
    statements.Assumptions(),
    scope.LeftOut(),
    alternatives.Alternatives(),
    statements.Preferences(),
    certainty.Comparisons(),
    maps.Maps(),
    robustness.Steepness(),
    robustness.Fits(),
    statements.Settings(),
)
