"""Ask "this, or a sure amount?", so that each yes raises what the best mix is guaranteed."""

from qcoe_desktop.plugin import Project
from qcoe_desktop.plugin.questions import (
    QuestionContext,
    QuestionStrategy,
    Registry,
    Step,
    sure_question,
    takes_sure_questions,
    with_yardsticks,
)


class Sure(QuestionStrategy):
    name = "sure"
    title = "Against sure amounts"
    summary = "Sets a fund or a mix against a sure amount, to raise the best mix's guarantee."
    priority = 20
    ranks = False

    def applies(self, project: Project, registry: Registry) -> bool:
        return takes_sure_questions(project, registry)

    def step(self, context: QuestionContext) -> Step:
        found = sure_question(
            context.project,
            skipped=context.skipped,
            monitor=context.monitor,
            registry=context.registry,
        )
        notes = list(found.notes)
        if context.backend != "auto":
            notes.append(
                f'These questions are chosen on the automatic backend, not "{context.backend}".'
            )
        return Step(
            question=found.question,
            status=found.status,
            notes=notes,
            progress=found.progress,
            doubted=found.doubted,
            contradicted=bool(found.doubted),
            project=with_yardsticks(context.project, found.new_rows) if found.new_rows else None,
        )
