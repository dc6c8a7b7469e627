"""Answers that contradict each other, and statements that no values can fit."""

from collections.abc import Iterator

from qcoe_desktop.analysis.conflicts.minimal_set import Conflict, find_conflict
from qcoe_desktop.analysis.preferences.contradictions import Contradictions, find_contradictions
from qcoe_desktop.model.people import as_seen_by
from qcoe_desktop.report.model import Block, Bullets, Column, Heading, Paragraph, Table
from qcoe_desktop.report.results import name_column, value_column
from qcoe_desktop.report.section import GROUP, ReportContext, ReportSection
from qcoe_desktop.report.sections.group import group_answer
from qcoe_desktop.report.sections.lengths import first_of

_MOST_SEARCHED = 2_000
_MOST_CONTRADICTIONS, _MOST_STATEMENTS = 5, 15


def contradictions(context: ReportContext) -> Contradictions:
    registry = context.envelope.registry
    return find_contradictions(context.project, monitor=context.monitor, registry=registry)


class Conflicts(ReportSection):
    name = "conflict"
    title = "What conflicts, and the ways out"
    summary = "The answers that contradict, the statements that clash, and the remedies."
    essential = despite_conflict = True

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        envelope, project = context.envelope, context.project
        found = context.shared(contradictions)
        # The first page has told of one contradiction in full.
        if len(found) > 1:
            yield Paragraph(f"{found.headline}.")
            yield first_of(context, [each.message for each in found], _MOST_CONTRADICTIONS)
        if envelope.consistent:
            yield from _of_each_person(context)
            return
        if context.affords("The fewest statements that clash, with remedies", _MOST_SEARCHED):
            conflict = find_conflict(envelope, context.monitor)
            assert conflict is not None
            yield from _conflict(context, conflict)
        rows, which = envelope.violated_rows, project.checked_bound
        yield Heading(f"Where the {which.value} bound is broken")
        columns = [
            name_column(project, rows),
            value_column(envelope, envelope.values[rows]),
            Column(f"Stated {which.value} bound", project.bounds(which)[rows].tolist()),
        ]
        yield Table(columns, sheet="Broken bounds")


def _of_each_person(context: ReportContext) -> Iterator[Block]:
    people = context.shared(group_answer).contradicted if context.job == GROUP else ()
    shown = people if context.options.full else people[:_MOST_CONTRADICTIONS]
    lines, registry = [], context.envelope.registry
    for person in filter(None, shown):
        own = as_seen_by(context.project, person)
        found = find_contradictions(own, monitor=context.monitor, registry=registry)
        lines += [f"{person}: {each.message}" for each in found.found[:1]]
    if lines:
        yield Bullets(lines)
    if rest := len(people) - len(shown):
        yield Paragraph(f"A full report has the like for {rest:,} more.", "note")


def _conflict(context: ReportContext, conflict: Conflict) -> Iterator[Block]:
    yield Paragraph(conflict.headline)
    yield first_of(context, [each.sentence for each in conflict.statements], _MOST_STATEMENTS)
    yield Paragraph(" ".join(conflict.notes), "note")
    if conflict.reasons:
        yield Heading("How they join up")
        yield first_of(context, conflict.reasons, _MOST_STATEMENTS)
    if remedies := sorted(conflict.remedies, key=lambda remedy: not remedy.settles):
        yield Heading("Any one of these ends it")
        yield first_of(context, [f"{r.label}. {r.outlook}" for r in remedies], _MOST_STATEMENTS)
