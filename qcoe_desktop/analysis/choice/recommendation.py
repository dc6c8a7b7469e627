"""What to choose and why: the one account that every view of a choice reads."""

from dataclasses import replace

import numpy as np

from qcoe_desktop.analysis.advice.advising import advise
from qcoe_desktop.analysis.choice.questions import interview
from qcoe_desktop.analysis.choice.ranges import find_ranges, is_quick
from qcoe_desktop.analysis.choice.story import verdicts
from qcoe_desktop.analysis.choice.story.account import Basis, Recommendation
from qcoe_desktop.analysis.choice.story.order import choose, order_of, proved_without
from qcoe_desktop.analysis.choice.story.reasons import reasons
from qcoe_desktop.analysis.preferences.answers import doubted_answers
from qcoe_desktop.analysis.preferences.contradictions import find_contradictions
from qcoe_desktop.engine.assumptions import default_directions
from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor

__all__ = ["Basis", "Recommendation", "recommend"]


def recommend(
    envelope: Envelope, monitor: Monitor | None = None, *, thorough: bool = False
) -> Recommendation:
    """The proved choice, or else the likely one, or before any answer the safest.

    `thorough` finds the regrets even where that takes long.
    """
    monitor = monitor or Monitor()
    found = _facts(envelope, monitor, thorough)
    found = replace(found, headline=verdicts.headline(found), verdict=verdicts.verdict(found))
    return replace(
        found,
        provisos=tuple(verdicts.provisos(found, monitor.part(1, 1))),
        reasons=tuple(filter(None, reasons(found))),
        caveats=tuple(verdicts.caveats(found)),
        risk=verdicts.risk(found),
        next_step=verdicts.next_step(found),
    )


def _facts(envelope: Envelope, monitor: Monitor, thorough: bool) -> Recommendation:
    """The account, with no sentences yet."""
    project, registry, early = envelope.project, envelope.registry, monitor.part(0, 0.1)
    advice = None
    if envelope.consistent and len(project.on_offer):
        advice = advise(project, monitor=early, registry=registry, solver=envelope.solver())
    clashing = find_contradictions(project, advice=advice, monitor=early, registry=registry)
    found = Recommendation(
        Basis.UNDECIDED if envelope.consistent else Basis.CONFLICT,
        choice=(),
        headline="",
        verdict="",
        flat_slopes=envelope.flat_slopes,
        envelope=envelope,
        contradictions=clashing,
        advice=advice,
        default_directions=tuple(default_directions(project, in_force(project, registry))),
    )
    if not envelope.consistent:
        return found
    solver = envelope.solver()
    asked = interview(project, monitor=monitor.part(0.1, 0.2), registry=registry, solver=solver)
    ranges = None
    if thorough or is_quick(envelope.problem, solver):
        running = np.array([project.row_of[name] for name in asked.contenders], dtype=np.intp)
        contenders = None if clashing else running
        ranges = find_ranges(envelope, monitor.part(0.2, 0.95), contenders=contenders)
    found = replace(found, interview=asked, ranges=ranges)
    if advice is None:
        return found
    involved = {said.pair for each in clashing for said in each.answers}
    doubted = doubted_answers(project, envelope.problem, advice)
    doubted = tuple(each for each in doubted if each.pair not in involved)
    question: tuple[str, str] | None
    if clashing:
        basis, question = Basis.CONTRADICTION, clashing.suspects[0].pair
        choice = advice.order[:1]
    else:
        basis, choice = choose(envelope, asked, ranges, advice)
        question = advice.question or asked.question
        if basis is Basis.SETTLED:
            question = doubted[0].pair if doubted else None
    found = replace(found, basis=basis, choice=choice, doubted=doubted, question=question)
    last = monitor.part(0.95, 1)
    if basis is Basis.SETTLED and doubted and proved_without(found, doubted, last.part(0, 0.5)):
        found = replace(found, despite_doubts=True, question=None)
    return replace(found, order=order_of(found, last.part(0.5, 1)))
