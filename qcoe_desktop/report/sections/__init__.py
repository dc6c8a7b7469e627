"""The sections that ship with QCoE Desktop, in the order in which they are read."""

from qcoe_desktop.report.section import ReportSection
from qcoe_desktop.report.sections import (
    allocation,
    alternatives,
    certainty,
    choice,
    conflicts,
    efficiency,
    finding,
    group,
    maps,
    plans,
    robustness,
    scope,
    statements,
)

SHIPPED: tuple[ReportSection, ...] = (
    finding.Finding(),
    conflicts.Conflicts(),
    efficiency.Efficiency(),
    allocation.Allocation(),
    group.Together(),
    choice.Order(),
    choice.Why(),
    certainty.Certainty(),
    certainty.Mistakes(),
    choice.NextQuestion(),
    plans.Plans(),
    statements.Assumptions(),
    scope.LeftOut(),
    efficiency.Units(),
    alternatives.Alternatives(),
    statements.Preferences(),
    certainty.Comparisons(),
    maps.Maps(),
    robustness.Steepness(),
    robustness.Fits(),
    statements.Settings(),
)
