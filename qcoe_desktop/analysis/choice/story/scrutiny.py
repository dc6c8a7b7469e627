"""How firm a choice is: the answers that it hangs on, and what would overturn it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from qcoe_desktop.analysis.advice.advising import believe, estimator_for
from qcoe_desktop.analysis.choice.story.account import Basis, Recommendation
from qcoe_desktop.analysis.choice.story.order import proved_without
from qcoe_desktop.analysis.choice.story.reasons import value_of
from qcoe_desktop.analysis.choice.story.rivals import side_by_side
from qcoe_desktop.analysis.explanation import explain
from qcoe_desktop.analysis.preferences.answers import Said, answers_by_doubt, links_of
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.readable import readable_level
from qcoe_desktop.model.wording import counted, rounded

#: So many answers are left out of a proof in turn, and so many reversed in the estimate.
_MOST_LEFT_OUT, _MOST_REVERSED = 40, 4
_DRAWS, _STEPS, _MOST_VARIED, _MOST_STEPS_SHOWN = 800, 12, 16, 8
#: A lead in chance that the scatter of so few draws does not explain.
_CLEARLY = 0.1
#: Among more answers than this, one seldom matters, and each new estimate is slow.
_MOST_ANSWERS = 500
_ACTIVITY = "Testing the choice"


@dataclass(frozen=True, kw_only=True)
class Scrutiny:
    """All but `hangs_on` are sentences.

    Attributes
    ----------
    hangs_on, hanging
        The answers that are worth asking again, the most telling first; and why.
    to_overturn
        What would have to change for the runner-up to win.
    arithmetic
        The winner's range of values, and the steps that lead to its guarantee.
    """

    hangs_on: tuple[Said, ...] = ()
    hanging: tuple[str, ...] = ()
    to_overturn: tuple[str, ...] = ()
    arithmetic: tuple[str, ...] = ()


def scrutinise(found: Recommendation, monitor: Monitor | None = None) -> Scrutiny:
    """Test a recommendation, by a few more estimates. Empty if it makes no choice."""
    monitor = monitor or Monitor()
    if not found.choice or found.advice is None:
        return Scrutiny()
    envelope, first = found.solved, found.order[0]
    arithmetic = [value_of(found, first.row), found.risk]
    if np.isfinite(envelope.values[first.row]):
        steps = explain(envelope, first.name, monitor.part(0, 0.1, _ACTIVITY)).steps
        arithmetic += [step.text for step in steps[:_MOST_STEPS_SHOWN]]
        if (more := len(steps) - _MOST_STEPS_SHOWN) > 0:
            arithmetic.append(f"The rest follows in {counted(more, 'more step')}.")
    scrutiny = Scrutiny(arithmetic=tuple(filter(None, arithmetic)))
    if len(found.order) < 2:
        return scrutiny
    answers = answers_by_doubt(envelope.project, envelope.problem, found.advice)
    once = [each for each in answers if len(each.places) == 1]
    turning, tried = _turning(found, once, monitor.part(0.1, 0.6, _ACTIVITY))
    hanging = [
        f"Had {quoted(each.worse)} been preferred to {quoted(each.better)}, the likely best would "
        f"be {quoted(best)}."
        for each, best in turning.items()
    ]
    if tried and not turning:
        which = (
            f"any one of the {tried} answers that bear" if tried > 1 else "the answer that bears"
        )
        hanging.append(f"No other takes a clear lead if {which} most on it is reversed.")
    needed = []
    if found.basis is Basis.SETTLED and answers:
        needed = _needed(found, once[:_MOST_LEFT_OUT], monitor.part(0.6, 0.8, _ACTIVITY))
        places = {each.name: each.place for each in found.order}
        needed.sort(key=lambda each: places.get(each.worse, len(places)))
        hanging.append(_proof_sentence(needed, len(once) > _MOST_LEFT_OUT))
    return replace(
        scrutiny,
        hangs_on=tuple(dict.fromkeys([*turning, *needed])),
        hanging=tuple(filter(None, hanging)),
        to_overturn=tuple(_to_overturn(found, monitor.part(0.8, 1, _ACTIVITY))),
    )


def _needed(found: Recommendation, answers: list[Said], monitor: Monitor) -> list[Said]:
    """The answers without any one of which the choice is no longer proved."""
    count = len(answers)
    return [
        answer
        for done, answer in enumerate(answers)
        if not proved_without(found, [answer], monitor.part(done / count, (done + 1) / count))
    ]


def _proof_sentence(needed: list[Said], cut_short: bool) -> str:
    if not needed:
        return "" if cut_short else "The proof stands even if any one answer is wrong."
    count = "at least " * cut_short + counted(len(needed), "answer")
    phrases = listed((each.phrase() for each in needed), 4)
    return f"The proof hangs on {count} given only once: {phrases}."


def _turning(
    found: Recommendation, answers: list[Said], monitor: Monitor
) -> tuple[dict[Said, str], int]:
    """The answers whose reversal makes another the likely best, and how many were tried."""
    envelope, (first, *rest) = found.solved, found.order
    project, problem, links = envelope.project, envelope.problem, envelope.problem.links
    if found.advice is None or found.advice.best != first.name or len(links) > _MOST_ANSWERS:
        return {}, 0
    places = {each.name: each.place for each in rest}
    telling = [each for each in answers if each.relation != "equal" and each.worse in places]
    telling.sort(key=lambda each: (places[each.worse], each.better != first.name))
    telling = telling[:_MOST_REVERSED]
    turning = {}
    estimator = estimator_for(project, problem, envelope.solver(), monitor)
    for done, answer in enumerate(telling):
        own = links_of(links, answer)
        better = np.where(own, links.worse, links.better)
        turned = replace(links, better=better, worse=np.where(own, links.better, links.worse))
        part = monitor.part(done / len(telling), (done + 1) / len(telling))
        belief = estimator.weigh(turned, part, _DRAWS)
        best = belief.order[0]
        if belief.chances[best] > belief.chances[belief.rows == first.row].sum() + _CLEARLY:
            turning[answer] = project.names[belief.rows[best]]
    return turning, len(telling)


def _to_overturn(found: Recommendation, monitor: Monitor) -> Iterator[str]:
    envelope, (first, second, *_) = found.solved, found.order
    project, winner, rival = envelope.project, quoted(first.name), quoted(second.name)
    if second.name in found.choice:
        return
    lines = side_by_side(found, found.compared[:2])
    levels = _levelling(found, monitor) if len(lines) <= _MOST_VARIED else None
    if levels:
        changes = [
            f"{lines[at].name} at {'about ' * (not project.attributes[at].levels)}"
            f"{_with_unit(project, at, level)} (now {lines[at].texts[1]})"
            for at, level in levels.items()
        ]
        yield f"{rival} would likely draw level if it had {listed(changes[:3], joint='or')}."
    elif levels is not None:
        yield f"{rival} would likely stay behind even with the best on offer in any one attribute."
    behind = [each for each in lines if each.versus[1] not in ("better", "same")]
    if behind and len(behind) < len(lines) and not envelope.problem.symmetries:
        gaps = listed((f"{e.name} ({e.texts[1]} against {e.texts[0]})" for e in behind), 6)
        yield f"{rival} would surely be as good as {winner} if it caught up in {gaps}."


def _with_unit(project: Project, column: int, level: float) -> str:
    return f"{readable_level(project, column, level)} {project.attributes[column].unit}".rstrip()


def _levelling(found: Recommendation, monitor: Monitor) -> dict[int, float] | None:
    """For each attribute in which there is one, the level that closes the runner-up's gap.

    The least change comes first. None if the estimate sees no gap, or nothing can be varied.
    """
    envelope, (winner, rival, *_) = found.solved, found.compared
    project, problem = envelope.project, envelope.problem
    trials = [
        (column, level)
        for column, sign in enumerate(problem.slopes.signs.tolist())
        for level in _better_levels(project, rival, column, sign)
    ]
    if not trials:
        return None
    # An exact copy would share what was said of the row itself, which the others cannot.
    columns, levels = map(np.array, zip(*trials, strict=True))
    shifts = np.zeros((len(trials) + 1, len(project.attributes)))
    shifts[np.arange(len(trials)) + 1, columns] = levels - project.points[rival, columns]
    shifts[0] = 1e-4 * shifts[1]
    wider = _with_copies(problem, rival, shifts / project.scales)
    belief = believe(project, wider, envelope.registry, monitor, _DRAWS)
    rows = np.append([winner, rival], len(project.names) + np.arange(len(shifts)))
    top, now, copy, *varied = belief.shares(rows).mean(axis=1).tolist()
    if top <= now:
        return None
    enough: dict[int, tuple[float, float]] = {}
    for (column, level), mean in zip(trials, varied, strict=True):
        if mean - copy >= top - now and column not in enough:
            spread = np.ptp([end[project.on_offer, column] for end in project.corners])
            enough[column] = abs(level - project.points[rival, column]) / spread, level
    return {column: enough[column][1] for column in sorted(enough, key=enough.__getitem__)}


def _better_levels(project: Project, row: int, column: int, sign: int) -> list[float]:
    """Levels that a known cell could have, from the nearest to the best on offer."""
    level, offered = project.points[row, column], project.points[project.on_offer, column]
    if not sign or np.isnan(level):
        return []
    known = offered[np.isfinite(offered)]
    best = sign * (sign * known).max()
    levels = np.array(list(project.attributes[column].levels.values()))
    if not len(levels) and best != level:
        places = -int(np.floor(np.log10(abs(best - level) / _STEPS)))
        places = min(places, 0) if (known == known.round()).all() else places
        steps = np.linspace(level, best, _STEPS + 1)[1:-1].tolist()
        levels = np.array([*(rounded(step, places, sign) for step in steps), best])
    levels = levels[(sign * levels > sign * level) & (sign * levels <= sign * best)]
    return [float(each) for each in np.unique(levels)[::sign]]


def _with_copies(problem: Problem, row: int, shifts: Floats) -> Problem:
    """The problem with shifted copies of a row, about which nothing is stated."""
    opposite = problem.opposite
    return replace(
        problem,
        points=np.vstack([problem.points, problem.points[row] + shifts]),
        opposite=None if opposite is None else np.vstack([opposite, opposite[row] + shifts]),
        floors=np.append(problem.floors, np.full(len(shifts), -np.inf)),
        ceilings=np.append(problem.ceilings, np.full(len(shifts), np.inf)),
    )
