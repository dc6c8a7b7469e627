"""What to choose and why, in plain words."""

from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from qcoe_desktop.analysis.choice.questions import Interview, interview
from qcoe_desktop.analysis.choice.ranges import Ranges, assumed_by_default, find_ranges, is_quick
from qcoe_desktop.analysis.phrases import Words
from qcoe_desktop.engine.constraints.flat_slopes import FlatSlopes, count_for_nothing, flat_slopes
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.tolerance import NEGLIGIBLE
from qcoe_desktop.model.arrays import Ints
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import counted, number


class Basis(Enum):
    """What a recommendation rests on, from the strongest to none."""

    SETTLED = "settled"
    LEAST_REGRET = "least regret"
    TOO_EARLY = "too early"
    BEST_GUARANTEE = "best guarantee"
    UNDECIDED = "undecided"
    CONFLICT = "conflict"


@dataclass(frozen=True, eq=False)
class Recommendation:
    """A choice with its grounds.

    Attributes
    ----------
    choice
        The names recommended: several if nothing parts them, none if there is no ground yet.
    headline, verdict
        What to choose in a few words, and how sure that is in a sentence.
    reasons, caveats
        Sentences for it, and on what it assumes or leaves open.
    next_step
        What would make it surer; empty if nothing would.
    interview, ranges
        None under a conflict. `ranges` is also None for a large project, unless asked for.
    flat_slopes
        The attributes that the rules leave worth nothing. The verdict says so too.
    """

    basis: Basis
    choice: tuple[str, ...]
    headline: str
    verdict: str
    reasons: tuple[str, ...] = ()
    caveats: tuple[str, ...] = ()
    next_step: str = ""
    interview: Interview | None = None
    ranges: Ranges | None = None
    flat_slopes: tuple[FlatSlopes, ...] = ()

    @property
    def is_suspect(self) -> bool:
        """Whether it ignores an attribute that nobody meant it to."""
        return not all(each.meant for each in self.flat_slopes)


def recommend(
    envelope: Envelope, monitor: Monitor | None = None, *, thorough: bool = False
) -> Recommendation:
    """The best contender. `thorough` finds the regrets even where that takes long."""
    advice = _recommend(envelope, monitor or Monitor(), thorough)
    flat = flat_slopes(envelope.project, envelope.problem, envelope.registry)
    ignored = list(
        dict.fromkeys(name for each in flat if not each.meant for name in each.attributes)
    )
    proviso = f", but beware: {count_for_nothing(ignored)}" if ignored and advice.choice else ""
    verdict = " ".join([advice.verdict, *(each.message for each in flat)])
    caveats = tuple(each for each in advice.caveats if each not in verdict)
    headline = advice.headline + proviso
    return replace(advice, headline=headline, verdict=verdict, caveats=caveats, flat_slopes=flat)


def _recommend(envelope: Envelope, monitor: Monitor, thorough: bool) -> Recommendation:
    project = envelope.project
    if not envelope.consistent:
        return Recommendation(
            Basis.CONFLICT,
            (),
            "No recommendation: the statements conflict",
            "No value function fits all that is stated, so the values guarantee nothing.",
            (envelope.violation(int(envelope.violated_rows[0])).message,),
            next_step="Resolve the conflict first.",
        )
    asked = interview(
        project, monitor=monitor.part(0, 0.1), registry=envelope.registry, solver=envelope.solver()
    )
    ranges = None
    if thorough or is_quick(envelope.problem):
        ranges = find_ranges(envelope, monitor.part(0.1, 1))
    running = np.array([project.row_of[name] for name in asked.contenders], dtype=np.intp)
    basis, rows = _choose(envelope, asked, ranges, running)
    choice = tuple(project.names[row] for row in rows)
    step = ""
    if asked.question:
        left, right = map(quoted, asked.question)
        step = f"To narrow it down, ask next: which is better, {left} or {right}?"
    return Recommendation(
        basis,
        choice,
        _headline(basis, choice),
        _verdict(basis, envelope, asked, ranges, rows),
        tuple(filter(None, _reasons(basis, envelope, ranges, rows, running))) if rows else (),
        (*_caveats(basis, envelope, asked, ranges, choice), *asked.notes),
        step,
        asked,
        ranges,
    )


def _choose(
    envelope: Envelope, asked: Interview, ranges: Ranges | None, running: Ints
) -> tuple[Basis, list[int]]:
    if asked.settled and len(running):
        return Basis.SETTLED, running.tolist()
    least = ranges.least_regret(running) if ranges else []
    rows = np.array(least, dtype=np.intp) if least else running
    if np.isfinite(envelope.values[rows]).any():
        rows = rows[envelope.ranks[rows] == envelope.ranks[rows].min()]
    if len(rows) == len(running):
        return Basis.UNDECIDED, []
    if not ranges or not least:
        return Basis.BEST_GUARANTEE, rows.tolist()
    early = _is_too_early(ranges, rows[0], running)
    return Basis.TOO_EARLY if early else Basis.LEAST_REGRET, rows.tolist()


def _is_too_early(ranges: Ranges, row: int, running: Ints) -> bool:
    """Whether most still contend, and a row's regret is half the spread of known values or more."""
    offered, regret = ranges.project.on_offer, ranges.regret[row]
    ends = np.append(ranges.guaranteed[offered], ranges.best[offered])
    spread = np.ptp(ends[np.isfinite(ends)]) if np.isfinite(ends).any() else 0.0
    return bool(2 * len(running) > len(offered) and 2 * regret > spread * (1 - NEGLIGIBLE))


def _headline(basis: Basis, choice: tuple[str, ...]) -> str:
    names = listed(map(quoted, choice), most=3, joint="or")
    return {
        Basis.SETTLED: f"Choose {names}",
        Basis.LEAST_REGRET: f"Recommended so far: {names}",
        Basis.TOO_EARLY: f"Too early to tell; the safest so far is {names}",
        Basis.BEST_GUARANTEE: f"The cautious choice: {names}",
    }.get(basis, "No recommendation yet")


def _verdict(
    basis: Basis, envelope: Envelope, asked: Interview, ranges: Ranges | None, rows: list[int]
) -> str:
    offered = len(envelope.project.on_offer)
    still = f"Of the {offered:,} alternatives, {len(asked.open):,} can still be the best."
    if len(asked.open) == offered:
        still = f"Any of the {offered:,} alternatives can still be the best."
    if basis is Basis.SETTLED:
        if offered == 1:
            return "It is the only alternative on offer."
        tie = " These are proven to tie." if len(rows) > 1 else ""
        return f"On what was stated, nothing on offer can be better.{tie}"
    if basis is Basis.UNDECIDED:
        return f"{still} Nothing stated so far favours one of them." if offered else asked.status
    subject = "It has" if len(rows) == 1 else "They share"
    # One that strict answers rule out may have better numbers, as those read them as weak.
    among = " of the contenders" if len(asked.open) < offered else ""
    if basis is Basis.BEST_GUARANTEE:
        claim = f"the best guarantee{among}, which is not the same as being the best"
        return f"{subject} {claim}. {still}"
    assert ranges is not None
    regret = _amount(envelope.project, ranges.regret[rows[0]])
    risk = f", but another could be better by as much as {regret}"
    if basis is Basis.LEAST_REGRET:
        risk = ": no other can be better" + f" by more than {regret}" * bool(ranges.regret[rows[0]])
    given = ", given the default steepest change" if envelope.problem.slopes.automatic else ""
    return f"{subject} the least risk{among}{risk}{given}. {still}"


def _reasons(
    basis: Basis, envelope: Envelope, ranges: Ranges | None, rows: list[int], running: Ints
) -> list[str]:
    project, row = envelope.project, rows[0]
    name = quoted(project.names[row])
    reasons = [_preferences(envelope, row), _value(envelope, ranges, row)]
    others = len(project.on_offer) - 1
    if ranges and ranges.beats[row] and basis is not Basis.SETTLED:
        reasons.append(
            f"{name} is at least as good as {ranges.beats[row]:,} of the {others:,} others, "
            "whatever the true values are, as long as they fit what was stated."
        )
    if ranges and basis in (Basis.LEAST_REGRET, Basis.TOO_EARLY):
        reasons.append(_regrets(ranges, row, np.setdiff1d(running, rows), running))
    if basis is Basis.SETTLED and others >= len(running):
        reasons.append(
            "Each of the others is no better, by an answer, by its attributes, by its bounds or "
            "by what follows from these."
        )
    return [*reasons, _profile(envelope, row)]


def _preferences(envelope: Envelope, row: int) -> str:
    links, names = envelope.problem.links, envelope.project.names
    below = np.setdiff1d(links.worse[links.better == row], links.better[links.worse == row])
    if not len(below):
        return ""
    reached = below
    while len(fresh := np.setdiff1d(links.worse[np.isin(links.better, reached)], reached)):
        reached = np.concatenate([reached, fresh])
    further = [quoted(names[each]) for each in reached[len(below) :].tolist() if each != row]
    direct = listed((quoted(names[each]) for each in below.tolist()), most=4)
    chain = f", and so to {listed(further, most=4)}" if further else ""
    return f"{quoted(names[row])} was preferred to {direct}{chain}."


def _value(envelope: Envelope, ranges: Ranges | None, row: int) -> str:
    project, value = envelope.project, envelope.values[row]
    if not np.isfinite(value):
        return ""
    best = ranges.best[row] if ranges else np.inf
    words = Words.of(project)
    amount = f"{words.at_least} {number(value, 4)}"
    if np.isclose(best, value, rtol=NEGLIGIBLE, atol=0):
        amount = number(value, 4)
    elif np.isfinite(best):
        amount += f" and {words.at_most} {number(best, 4)}"
    scale = ""
    if len(project.references) == 2:
        worst, ideal = (project.row_of[project.references[role]] for role in ("worst", "ideal"))
        scale = (
            f", where the worst level of every attribute scores {number(envelope.values[worst], 4)}"
            f" and the best {number(envelope.values[ideal], 4)}"
        )
    what = project.value_name or ("value" if project.sign > 0 else "cost")
    return f"The {what} of {quoted(project.names[row])} is {amount}{scale}."


def _regrets(ranges: Ranges, row: int, rest: Ints, running: Ints) -> str:
    project = ranges.project
    second = int(rest[ranges.regret[rest].argmin()])
    name, runner_up = quoted(project.names[row]), quoted(project.names[second])
    if np.isclose(ranges.regret[second], ranges.regret[row], rtol=NEGLIGIBLE, atol=0):
        return f"{runner_up} risks as little, but its guarantee is no better."
    loss = "any amount"
    if np.isfinite(ranges.regret[second]):
        loss = f"up to {_amount(project, ranges.regret[second])}"
    sentence = f"The next safest contender, {runner_up}, could fall short of the best by {loss}."
    if ranges.rivals[row] not in running:
        return sentence
    rival = quoted(project.names[ranges.rivals[row]])
    own = _amount(project, ranges.regret[row])
    return f"At worst {name} falls {own} short of {rival}. {sentence}"


def _profile(envelope: Envelope, row: int) -> str:
    """Where a row is among the best and the worst quarter of those on offer."""
    project, signs = envelope.project, envelope.problem.slopes.signs
    gaps = (project.points[project.on_offer] - project.points[row]) * signs
    ahead, behind = (gaps > 0).sum(axis=0), (gaps < 0).sum(axis=0)
    few = (len(gaps) - 1) / 4
    groups = (
        ("the best on offer", (ahead == 0) & (behind > 0)),
        ("among the best", (ahead > 0) & (ahead <= few) & (behind > ahead)),
        ("among the weakest", (behind <= few) & (ahead > behind)),
    )
    names = np.array(project.attribute_names, dtype=object)
    clauses = [f"{what} in {listed(names[at], most=5)}" for what, at in groups if at.any()]
    return f"{quoted(project.names[row])} is {'; '.join(clauses)}." if clauses else ""


def _caveats(
    basis: Basis,
    envelope: Envelope,
    asked: Interview,
    ranges: Ranges | None,
    choice: tuple[str, ...],
) -> list[str]:
    caveats = []
    rivals = [quoted(name) for name in asked.open if name not in choice]
    if rivals and choice:
        caveats.append(f"Not ruled out: {listed(rivals)}.")
    safest = [ranges.project.names[row] for row in ranges.least_regret()] if ranges else []
    if choice and safest and set(safest).isdisjoint(asked.contenders):
        names = listed(map(quoted, safest), most=3)
        caveats.append(f"The least maximum regret belongs to {names}, which the answers rule out.")
    caveats += assumed_by_default(envelope.problem)
    if ranges is None and basis is not Basis.SETTLED:
        rows = counted(len(envelope.project.on_offer), "alternative")
        caveats.append(f"Regrets take a while for {rows}, and are found only on request.")
    elif ranges and basis is not Basis.SETTLED and not ranges.least_regret():
        caveats.append(f"{ranges.summary} State a steepest change to limit it.")
    return caveats


def _amount(project: Project, regret: float) -> str:
    return number(regret, 3) + (" points" if project.references else "")
