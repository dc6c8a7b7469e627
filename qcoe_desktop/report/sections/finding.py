"""The first page: the job's answer, set among what any reader must know to trust it."""

from collections.abc import Callable, Iterator

from qcoe_desktop.analysis.people.wording import group_words
from qcoe_desktop.report.model import Block, Bullets, FirstPage, Heading, Notice, Paragraph
from qcoe_desktop.report.section import GROUP, ReportContext, ReportSection
from qcoe_desktop.report.sections import allocation, choice, efficiency, group, scope
from qcoe_desktop.report.sections.conflicts import contradictions

_PAGES: dict[str, Callable[[ReportContext], FirstPage]] = {
    "choose": choice.first_page,
    "benchmark": efficiency.first_page,
    "allocate": allocation.first_page,
    GROUP: group.first_page,
}


class Finding(ReportSection):
    name = "finding"
    title = "The finding"
    summary = "The answer, its figures, how sure it is, and what was assumed or left out."
    essential = despite_conflict = True

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        envelope = context.envelope
        if found := context.shared(contradictions):
            yield Notice(found.headline, " ".join(found.sentences(most=1)[1:]), "error")
        if not envelope.consistent:
            broken = envelope.violation(int(envelope.violated_rows[0])).message
            text = f"Nothing fits all that is stated, so the values guarantee nothing. {broken}"
            yield Notice("No recommendation: the statements conflict", text, "error")
            yield Paragraph(
                "Do not decide from this report. The answer, the ranges, the contours and any plan "
                "are left out until the conflict is resolved."
            )
            return
        whose = scope.whose_view(context.project)
        if context.job == GROUP:
            whose, together = "", context.shared(group.group_answer)
            if cautions := " ".join(group_words(together).cautions):
                clash = together.contradicted or together.conflicted
                title = "Some answers cannot all be true" if clash else "Bear in mind"
                yield Notice(title, cautions, "error" if clash else "warning")
        page = _PAGES[context.job](context)
        verdict = f"{page.verdict} {whose}".strip()
        yield Notice(page.headline, verdict, page.level)
        yield from (each for each in (page.figures, page.picture) if each is not None)
        for title, sentences in (
            ("Why", page.reasons),
            ("How sure", page.sure),
            ("Assumed or left out", [*page.assumed, *scope.in_brief(context)]),
        ):
            if sentences:
                yield Heading(title)
                yield Bullets(sentences)
