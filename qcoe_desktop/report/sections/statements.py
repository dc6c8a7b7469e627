"""What the results rest on: the assumptions, the preferences, and what is needed to repeat them."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace

from qcoe_desktop.analysis.preferences.tie_warnings import preference_warnings
from qcoe_desktop.analysis.slices import axis_title
from qcoe_desktop.engine import tolerance
from qcoe_desktop.engine.assumptions import Assumption, assumptions
from qcoe_desktop.engine.constraints.in_force import links_in_force
from qcoe_desktop.model import standard, storage
from qcoe_desktop.model.errors import quoted
from qcoe_desktop.model.project import Direction
from qcoe_desktop.model.standard import RELATION_WORDS
from qcoe_desktop.model.wording import counted, number
from qcoe_desktop.report.model import Block, Column, Facts, Notice, Paragraph, Table, Value
from qcoe_desktop.report.section import GROUP, ReportContext, ReportSection
from qcoe_desktop.report.sections.conflicts import contradictions
from qcoe_desktop.report.sections.lengths import MOST_ATTRIBUTES, first_of
from qcoe_desktop.version import __version__

_MOST_DETAILS, _MOST_WARNINGS, _DETAIL_LETTERS = 12, 5, 180
_WAYS = {1: Direction.MORE.value, -1: Direction.LESS.value, 0: Direction.FREE.value}


def tie_warnings(context: ReportContext) -> list[str]:
    """A sentence for each tie that the preferences force and nobody stated."""
    found = preference_warnings(context.project, context.envelope.problem, context.monitor)
    return [warning.message for warning in found]


def _stated_pairs(context: ReportContext) -> list[standard.Pair]:
    """The listed pairs, with their notes, and then the links that other constraints give."""
    project, registry = context.project, context.envelope.registry
    # A ranking that is switched off has not been checked, and may not be readable.
    on = tuple(each for each in project.constraints if each.enabled)
    others: dict[tuple[int, str, str], standard.Pair] = {}
    for better, worse, strict, index, _ in links_in_force(project, registry):
        if (kind := project.constraints[index].type) == standard.RANKING:
            continue
        back = others.get((index, worse, better))
        if back and back.relation != "strict" and not strict:
            others[index, worse, better] = replace(back, relation="equal")
        elif strict or (index, better, worse) not in others:
            note = f"From {quoted(registry.constraint_types[kind].title)}."
            relation: standard.Relation = "strict" if strict else "weak"
            others[index, better, worse] = standard.Pair(better, worse, relation, note)
    return [*standard.pairs(replace(project, constraints=on)), *others.values()]


def _is_long(assumption: Assumption) -> bool:
    """Whether its details belong at the back."""
    return sum(map(len, assumption.details)) > _DETAIL_LETTERS


class Assumptions(ReportSection):
    name = "assumptions"
    title = "What was assumed"
    summary = "Each assumption, in a sentence."
    essential = despite_conflict = True
    sheet = "Settings"

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        items = [
            (each.title, " ".join([each.sentence, *(() if _is_long(each) else each.details)]))
            for each in assumptions(context.envelope)
        ]
        if context.job == GROUP:
            title = context.envelope.registry.constraint_types[standard.RANKING].title
            apart = "Each person's values respect their own answers, and never another's."
            items = [(term, apart if term == title else text) for term, text in items]
        yield Paragraph("The results hold if the stated bounds are true, and all of these are too.")
        yield Facts(items)
        if off := sum(not each.enabled for each in context.project.constraints):
            yield Paragraph(f"Switched off, and not used: {counted(off, 'assumption')}.", "note")


class Preferences(ReportSection):
    name = "preferences"
    title = "Stated preferences"
    summary = "The decision maker's answers, and any ties that they force."
    appendix = despite_conflict = True

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        if not context.shared(contradictions) and (warnings := context.shared(tie_warnings)):
            text = (
                "They go round in a circle, or prefer an alternative to one that is at least as "
                "good in every way. That can flatter a guarantee, so check them."
            )
            yield Notice("Some preferences force a tie", text)
            yield first_of(context, warnings, _MOST_WARNINGS)
        pairs = _stated_pairs(context)
        if viewer := context.project.viewer:
            pairs = [pair for pair in pairs if pair.by in ("", viewer)]
        if not pairs:
            return
        columns = [
            Column("This", [pair.better for pair in pairs]),
            Column("is", [RELATION_WORDS[pair.relation].removeprefix("is ") for pair in pairs]),
            Column("That", [pair.worse for pair in pairs]),
        ]
        notes = [("" if p.enabled else "Switched off, and not used. ") + p.note for p in pairs]
        if any(pair.by for pair in pairs):
            columns.append(Column("By", [pair.by for pair in pairs]))
        if any(notes):
            columns.append(Column("Note", [note.strip() for note in notes]))
        yield Table(columns, sheet="Preferences")


class Settings(ReportSection):
    name = "settings"
    title = "To repeat this report"
    summary = "The version, the solver, the tolerance, the scales and a hash of the inputs."
    essential = appendix = despite_conflict = True
    sheet = "Settings"

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        envelope, project, options = context.envelope, context.project, context.options
        steepness: Value = "none" if envelope.lipschitz is None else envelope.lipschitz
        items: list[tuple[str, Value]] = [
            ("Program", f"QCoE Desktop {__version__}"),
            ("Backend", envelope.backend),
            ("Shape", project.shape),
            ("Steepest change (L)", steepness),
            ("Relative tolerance", tolerance.GAP),
            (
                "Inputs (SHA-256)",
                hashlib.sha256(storage.dumps(context.saved or project)).hexdigest(),
            ),
        ]
        if options.full:
            items.append(("Length", "full"))
        if options.without:
            items.append(("Sections left out", ", ".join(options.without)))
        yield Facts(items)
        yield Paragraph(
            "The hash is that of the project file as this version saves it. A checked bound counts "
            f"as passed beyond {number(tolerance.VIOLATION)} of the spread of values. In "
            "print, floors are rounded down and ceilings up; a workbook holds every digit.",
            "note",
        )
        most = _MOST_DETAILS if len(project.attributes) <= MOST_ATTRIBUTES else 2
        for each in filter(_is_long, assumptions(envelope)):
            details = first_of(context, each.details, most).items
            yield Paragraph(" ".join([f"{each.title}:", *details]), "note")
        ways = [_WAYS[sign] for sign in envelope.problem.slopes.signs.tolist()]
        titles, scales = list(map(axis_title, project.attributes)), project.scales.tolist()
        if len(titles) > MOST_ATTRIBUTES and len(set(zip(ways, scales, strict=True))) == 1:
            titles, ways, scales = [f"All {len(titles):,}"], ways[:1], scales[:1]
        yield Table(
            [
                Column("Attribute", titles),
                Column("Direction", ways),
                Column("Scale", scales, mixed=True),
            ]
        )
