"""Ask until the answers, if they are all right, leave no other choice."""

from qcoe_desktop.plugin.questions import QuestionContext, QuestionStrategy, Step, interview


class Proof(QuestionStrategy):
    name = "proof"
    title = "Ask until proved"
    summary = "Asks until the choice is proved, taking every answer to be right."
    priority = 0
    proves = True

    def step(self, context: QuestionContext) -> Step:
        found = interview(
            context.project,
            top=context.top,
            skipped=context.skipped,
            monitor=context.monitor,
            registry=context.registry,
            solver=context.solver,
        )
        return Step(
            question=found.question,
            status=found.status,
            ranked=found.ranked,
            open=found.open,
            notes=found.notes,
            proved=True,
            contradicted=found.contradicted,
        )
