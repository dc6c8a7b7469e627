"""Ask what tells most, allowing for slips, and stop when the choice is likely enough."""

from collections.abc import Sequence

from qcoe_desktop.plugin.questions import QuestionContext, QuestionStrategy, Step, advise
from qcoe_plugins.strategies.proof import Proof

#: An alternative is still in the running while it has this chance of being best, or nearly.
_RUNNING = 0.05


class Careful(QuestionStrategy):
    name = "careful"
    title = "Careful questions"
    summary = "Asks few questions, allows for slips, and stops when the choice is likely enough."
    priority = 10

    def step(self, context: QuestionContext) -> Step:
        if not len(context.project.on_offer):
            return Step(question=None, status="There is nothing on offer.", proved=True)
        advice = advise(
            context.project,
            top=context.top,
            skipped=context.skipped,
            monitor=context.monitor,
            registry=context.registry,
            solver=context.solver,
        )
        done = advice.question is None and advice.sure
        if advice.question is None and (proof := _proof_of(advice.order[: context.top], context)):
            return proof
        running = [
            name
            for place, name in enumerate(advice.order)
            if place <= context.top or advice.chances[name] >= _RUNNING
        ]
        return Step(
            question=advice.question,
            status=advice.status,
            ranked=[(name,) for name in advice.order[: context.top]] if done else (),
            open=() if done else running,
            notes=advice.notes,
            progress=advice.progress,
            go_on_with="proof",
            go_on_label="Go on to a proof",
            doubted=list({frozenset(each): each for each in advice.doubted}.values()),
        )


def _proof_of(leaders: Sequence[str], context: QuestionContext) -> Step | None:
    """The end of a proof, if the answers already prove just what the estimate says."""
    step = Proof().step(context)
    agrees = step.settled and not step.contradicted and step.contenders == list(leaders)
    return step if agrees else None
