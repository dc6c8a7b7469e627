"""What the results leave out or take for granted: in brief for the first page, and in full."""

from collections import defaultdict
from collections.abc import Iterator

from qcoe_desktop.analysis.allocation.scenarios import has_scenarios
from qcoe_desktop.analysis.efficiency.wording import value_word
from qcoe_desktop.analysis.preferences.unheard import unheard
from qcoe_desktop.engine.assumptions import SHAPE_SENTENCES
from qcoe_desktop.engine.editing.offers import must_have_text
from qcoe_desktop.model import standard
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.people import people_of
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import counted
from qcoe_desktop.report.model import Block, Bullets, Heading, Paragraph
from qcoe_desktop.report.rows import why_not_offered
from qcoe_desktop.report.section import ReportContext, ReportSection

_FEW, _MANY = 3, 40
_WAYS = {1: "more is better for", -1: "less is better for", 0: "a middle level may be best for"}


def whose_view(project: Project) -> str:
    """Empty unless the project has people."""
    people = people_of(project)
    heard = standard.answer_counts(project)
    if project.viewer or len(heard) == 1 or len(people) == 1:
        person = project.viewer or next(iter(heard or people))
        others = f", one of {len(people):,} people" * (len(people) > 1)
        return f"This is the view of {quoted(person)}{others}."
    return unheard(project)


def in_brief(context: ReportContext) -> list[str]:
    """A few sentences, however much there is to say."""
    project = context.project
    general = [_directions(context), SHAPE_SENTENCES[project.shape]]
    if context.envelope.problem.slopes.automatic:
        general.append("How fast the value may change is a default, and was not stated.")
    sentences = []
    if rules := [must_have_text(project, each) for each in project.must_haves]:
        sentences.append(f"To be on offer, {listed(rules, _FEW)}.")
    if off := why_not_offered(project):
        sentences.append(f"Not on offer: {listed((quoted(project.names[r]) for r in off), _FEW)}.")
    if project.intervals:
        count = len(project.intervals)
        sentences.append(
            f"{counted(count, 'cell is', 'cells are')} unknown or a range, and taken at "
            f"{'its' if count == 1 else 'their'} worst in every guarantee."
        )
    gone = [
        f"{counted(len(names), kind)} ({listed(names, _FEW)})"
        for kind in ("row", "column")
        if (names := [each.name for each in project.left_out if each.kind == kind])
    ]
    if gone:
        sentences.append(f"Left out of the source table: {listed(gone)}.")
    return [" ".join(each) for each in (general, sentences) if each]


def _directions(context: ReportContext) -> str:
    project, signs = context.project, context.envelope.problem.slopes.signs.tolist()
    if context.job == "benchmark" and project.sign > 0 and set(signs) == {1}:
        return f"More of an input never lowers {value_word(project)}."
    if len(set(signs)) == 1:
        what = "scenario" if has_scenarios(project, context.envelope.registry) else "attribute"
        what = f"every {what}" if len(signs) > _FEW else listed(project.attribute_names)
        return f"{_WAYS[signs[0]].capitalize()} {what}."
    named = list(zip(project.attribute_names, signs, strict=True))
    text = "; ".join(
        f"{words} {listed((name for name, own in named if own == sign), 2 * _FEW)}"
        for sign, words in _WAYS.items()
        if sign in signs
    )
    return f"{text[0].upper()}{text[1:]}."


class LeftOut(ReportSection):
    name = "left-out"
    title = "What was left out"
    summary = "The rows that are not on offer, and all that the import did not bring in."
    essential = despite_conflict = True
    sheet = "Settings"

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        project = context.project
        by_reason = defaultdict(list)
        for row, reason in why_not_offered(project).items():
            by_reason[reason].append(quoted(project.names[row]))
        if by_reason:
            yield Heading("Not on offer")
            yield Paragraph("These cannot be chosen, but what was said of them still counts.")
            most = len(project.names) if context.options.full else _MANY
            yield Bullets([f"{listed(names, most)}: {why}." for why, names in by_reason.items()])
        gone = defaultdict(list)
        for each in project.left_out:
            gone[each.kind, each.reason.rstrip(".")].append(each.name)
        if gone:
            yield Heading("In the source table, but not used")
            yield Bullets(
                [
                    f"{kind.capitalize()}{'s' * (len(names) > 1)} {listed(names, len(names))}"
                    + (f": {why}." if why else ".")
                    for (kind, why), names in gone.items()
                ]
            )
