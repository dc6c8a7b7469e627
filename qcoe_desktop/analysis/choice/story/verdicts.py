"""The headline of a choice, how sure it is, and what must be said beside it."""

from collections.abc import Iterator, Sequence

import numpy as np

from qcoe_desktop.analysis.advice.wording import percent
from qcoe_desktop.analysis.choice.ranges import assumed_by_default
from qcoe_desktop.analysis.choice.story.account import Basis, Recommendation
from qcoe_desktop.analysis.choice.unknowns import unknowns
from qcoe_desktop.analysis.phrases import unconfirmed_directions
from qcoe_desktop.analysis.preferences.unheard import unheard
from qcoe_desktop.engine.constraints.flat_slopes import count_for_nothing
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import ceiling, counted

#: Another's chance must be higher by this much to be mentioned beside the choice.
_CLEARLY = 0.1


def points(project: Project, regret: float) -> str:
    """A regret, rounded up."""
    return ceiling(regret, 3) + (" points" if project.references else "")


def headline(found: Recommendation) -> str:
    names = listed(map(quoted, found.choice), most=3, joint="or")
    sure = found.advice is not None and found.advice.sure
    shaky = bool(found.doubted) and not found.despite_doubts
    text = {
        Basis.SETTLED: f"Choose {names}" + ", unless an answer was a slip" * shaky,
        Basis.LIKELY: f"The likely best is {names}" if sure else f"{names} leads so far",
        Basis.LEAST_REGRET: f"Recommended so far: {names}",
        Basis.TOO_EARLY: f"Too early to tell; the safest so far is {names}",
        Basis.BEST_GUARANTEE: f"The cautious choice: {names}",
        Basis.CONTRADICTION: f"The likely best is {names}, but nothing is proved",
        Basis.CONFLICT: "No recommendation: the statements conflict",
    }.get(found.basis, "No recommendation yet")
    flat = (name for each in found.flat_slopes if not each.meant for name in each.attributes)
    if (ignored := list(dict.fromkeys(flat))) and found.choice:
        joint = "and" if found.basis is Basis.CONTRADICTION else "but"
        text += f", {joint} beware: {count_for_nothing(ignored)}"
    return text


def verdict(found: Recommendation) -> str:
    return " ".join([*filter(None, _verdict(found)), *(each.message for each in found.flat_slopes)])


def _verdict(found: Recommendation) -> Iterator[str]:
    envelope, asked, basis = found.solved, found.interview, found.basis
    offered, answered = len(envelope.project.on_offer), len(envelope.problem.links) > 0
    if asked is None:
        yield "No value function fits all that is stated, so the values guarantee nothing."
        return
    if offered < 2:
        yield "It is the only alternative on offer." if offered else "There is nothing on offer."
        return
    if basis is Basis.SETTLED:
        ground = "Proved, if the answers are right:" if answered else "On what was stated,"
        yield f"{ground} nothing on offer can be better."
        yield "These are proven to tie." * (len(found.choice) > 1)
        return
    if answered:
        chance = percent(found.order[0].chance)
        yield f"Allowing for slips, it has a chance of {chance} of being the best, or nearly."
    if basis is Basis.CONTRADICTION:
        yield "That is an estimate: no proof can rest on answers that contradict each other."
        return
    subject = "It has" if len(found.choice) == 1 else "They share"
    # One that strict answers rule out may have better numbers, as those read them as weak.
    among = " of the contenders" if len(asked.open) < offered else ""
    if basis is Basis.LIKELY:
        yield "That is an estimate, not a proof."
    elif basis is Basis.BEST_GUARANTEE:
        yield f"{subject} the best guarantee{among}, which is not the same as being the best."
    elif basis is not Basis.UNDECIDED:
        assert found.ranges is not None
        regret = found.ranges.regret[found.order[0].row]
        amount = points(envelope.project, regret)
        loss = f", but another could be better by as much as {amount}"
        if basis is Basis.LEAST_REGRET:
            loss = ": no other can be better" + f" by more than {amount}" * bool(regret)
        yield f"{subject} the least risk{among}{loss}{_given(found)}."
    if len(asked.open) == offered:
        yield f"Any of the {offered:,} alternatives can still be the best."
    else:
        yield f"Of the {offered:,} alternatives, {len(asked.open):,} can still be the best."
    yield "Nothing stated so far favours one of them." * (basis is Basis.UNDECIDED)


def risk(found: Recommendation) -> str:
    """The most that the first in the order can fall short."""
    if found.contradictions:
        return "These figures read the answers that contradict each other as ties."
    if found.ranges is None or len(found.order) < 2:
        return ""
    project, (first, *_) = found.solved.project, found.order
    name, regret = quoted(first.name), found.ranges.regret[first.row]
    lead = "If the answers are right, nothing" if len(found.solved.problem.links) else "Nothing"
    if found.basis is Basis.SETTLED:
        return f"{lead} on offer can be better than {name}."
    if not np.isfinite(regret):
        return f"Another contender could be better than {name} by any amount."
    by = f" by more than {points(project, regret)}" * bool(regret)
    return f"{lead} on offer can be better than {name}{by}{_given(found)}."


def provisos(found: Recommendation, monitor: Monitor) -> Iterator[str]:
    project, advice = found.solved.project, found.advice
    if found.doubted:
        answers = listed((each.phrase() for each in found.doubted), 2)
        slips = counted(
            len(found.doubted), "answer was probably a slip", "answers were probably slips"
        )
        spare = f" The proof stands without {'them' if found.doubted[1:] else 'it'}."
        yield f"{slips}: {answers}.{spare * found.despite_doubts}"
    if advice and found.choice and len(found.solved.problem.links):
        margin = 0.0 if found.doubted else _CLEARLY
        if advice.best not in found.choice and advice.chance > found.order[0].chance + margin:
            yield (
                f"The answers rule out {quoted(advice.best)}, but allowing for slips it is the "
                f"likely best, with a chance of {percent(advice.chance)}."
            )
    yield from unconfirmed(project, found.default_directions)
    if project.intervals:
        running = [each.name for each in found.order if each.contender is not False]
        cells = unknowns(project, running, found.solved.registry, monitor)
        if cells:
            others = counted(len(cells) - 1, "other unknown cell")
            yield cells[0].sentence + f" So could {others}." * (len(cells) > 1)


def unconfirmed(project: Project, defaults: Sequence[str]) -> Iterator[str]:
    """What stands beside the headline of any job: default directions, and answers not heard."""
    yield from unconfirmed_directions(project, defaults)
    if sentence := unheard(project):
        yield sentence


def caveats(found: Recommendation) -> Iterator[str]:
    envelope, ranges, asked = found.solved, found.ranges, found.interview
    if asked is None:
        return
    others = found.order[len(found.choice) :]
    if found.choice and (rivals := [quoted(each.name) for each in others if each.contender]):
        yield f"Not ruled out: {listed(rivals)}."
    yield from assumed_by_default(envelope.problem)
    if found.order and found.basis not in (Basis.SETTLED, Basis.CONTRADICTION):
        if ranges is None:
            rows = counted(len(found.order), "alternative")
            yield f"Regrets take a while for {rows}, and are found only on request."
        elif not ranges.least_regret():
            yield f"{ranges.summary} State a steepest change to limit it."
    yield from found.advice.notes if found.advice else ()
    if not found.contradictions:
        yield from (note for note in asked.notes if note not in found.verdict)


def next_step(found: Recommendation) -> str:
    if found.basis is Basis.CONFLICT:
        return "Resolve the conflict first."
    if found.question is None:
        return ""
    left, right = map(quoted, found.question)
    aim = "To narrow it down, ask next"
    if found.contradictions:
        aim = "Set the likeliest slip aside, or ask again"
    elif found.basis is Basis.SETTLED:
        aim = "To be sure, ask again"
    elif found.advice and not found.advice.question:
        aim = "To go on to a proof, ask next"
    return f"{aim}: which is better, {left} or {right}?"


def _given(found: Recommendation) -> str:
    return ", given the default steepest change" * found.solved.problem.slopes.automatic
