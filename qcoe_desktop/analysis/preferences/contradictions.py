"""Answers that cannot all be true: which they are, the likeliest slip, and the ways out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Literal

from qcoe_desktop.analysis.advice.advising import Advice, advise
from qcoe_desktop.analysis.preferences.answers import Naming, Said, set_aside
from qcoe_desktop.analysis.preferences.clashes import Claim, Clashes, claims_of
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry, default_registry
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.project import Project

Kind = Literal["reversal", "circle", "dominance", "mixture"]
#: The search stops at so many contradictions.
MOST_FOUND = 20
_MOST_NAMED = 6


@dataclass(frozen=True, kw_only=True)
class Contradiction:
    """Answers that cannot all be true, though they could with any one of them gone.

    Attributes
    ----------
    kind
        "reversal" for one pair answered both ways, "circle" if the answers go round by
        themselves, and else what closes the circle: "dominance" or a "mixture".
    suspect
        The one of `answers` that is the likeliest slip.
    closers
        What the attributes add: an alternative, and those that it matches or beats a mixture of.
    """

    kind: Kind
    answers: tuple[Said, ...]
    suspect: Said
    closers: tuple[tuple[str, tuple[str, ...]], ...] = ()

    @property
    def outvoted(self) -> bool:
        """Whether the suspect's own pair was answered the other way more often."""
        most = max(len(each.places) for each in self.answers)
        return self.kind == "reversal" and len(self.suspect.places) < most

    def describe(self, name: Naming = quoted) -> str:
        """The answers, and why they clash."""
        if self.kind == "reversal":
            both = listed(f"{each.phrase(name)} {each.times}" for each in self.answers)
            return f"One pair was answered in two ways: {both}."
        phrases = (
            each.phrase(name) + f" ({each.times})" * (len(each.places) > 1) for each in self.answers
        )
        answers = listed(phrases, _MOST_NAMED)
        if self.kind == "circle":
            return f"These answers go round in a circle: {answers}."
        facts = listed(
            f"{name(row)} is at least as good as {'a mixture of ' * (len(others) > 1)}"
            + listed(map(name, others), _MOST_NAMED)
            for row, others in self.closers
        )
        lead = "One answer puts" if len(self.answers) == 1 else "The answers put"
        return f"{lead} {answers}, but by the attributes and the assumptions {facts}."

    def blame(self, name: Naming = quoted) -> str:
        """The likeliest slip, in a sentence."""
        if self.outvoted:
            return f"The answer {self.suspect.phrase(name)} is outvoted, and probably a slip."
        if len(self.answers) == 1:
            return "Either it is a slip, or an assumption, such as a direction, is wrong."
        return f"The likeliest slip is the answer {self.suspect.phrase(name)}."

    @property
    def message(self) -> str:
        return f"{self.describe()} {self.blame()}"


@dataclass(frozen=True, kw_only=True, eq=False)
class Contradictions:
    """The contradictions of a project. False if there are none.

    Each is found with the suspects of those before it set aside. So with all `suspects` set
    aside the rest agree, unless there are `more`.
    """

    project: Project = field(repr=False)
    found: tuple[Contradiction, ...] = ()
    more: bool = False
    registry: Registry | None = field(default=None, repr=False)

    def __iter__(self) -> Iterator[Contradiction]:
        return iter(self.found)

    def __len__(self) -> int:
        return len(self.found)

    @property
    def suspects(self) -> tuple[Said, ...]:
        return tuple(each.suspect for each in self.found)

    @property
    def headline(self) -> str:
        """A few words, with no full stop; empty if there is no contradiction."""
        if len(self.found) > 1:
            count = f"{'more than ' * self.more}{len(self.found):,}"
            return f"The answers contradict each other in {count} places"
        if self.found and len(self.found[0].answers) == 1:
            return "An answer contradicts the assumptions"
        return "Some answers contradict each other" if self.found else ""

    @property
    def effect(self) -> str:
        """What it means for the results."""
        return (
            "Until that is cleared up nothing is proved: the guaranteed values read these answers "
            "as ties. The likely order allows for slips, and still stands."
        )

    def sentences(self, name: Naming = quoted, most: int = 3) -> list[str]:
        """The headline, the first few contradictions with their slips, and the effect."""
        if not self.found:
            return []
        shown = [f"{each.describe(name)} {each.blame(name)}" for each in self.found[:most]]
        return [f"{self.headline}.", *shown, self.effect]

    def set_aside(self, *answers: Said) -> Project:
        """The project with some answers switched off; by default, all the suspects."""
        return set_aside(self.project, answers or self.suspects, self.registry)


def contradicts(problem: Problem, monitor: Monitor | None = None) -> bool:
    """Whether a problem's answers cannot all be true. Quicker than finding the slip."""
    if not problem.links.strict.any():
        return False
    return bool(Clashes(problem, monitor or Monitor()).smallest(list(claims_of(problem.links))))


def find_contradictions(
    project: Project,
    *,
    advice: Advice | None = None,
    monitor: Monitor | None = None,
    registry: Registry | None = None,
) -> Contradictions:
    """The answers in force that cannot all be true. It needs no bounds, and changes nothing.

    `advice` spares a second estimate, if the project's own is at hand.
    """
    registry, monitor = registry or default_registry(), monitor or Monitor()
    problem = build_problem(project, registry)
    if not problem.links.strict.any():
        return Contradictions(project=project)

    @cache
    def doubts() -> dict[tuple[int, int], float]:
        if not len(project.on_offer):
            return {}
        known = advice or advise(project, monitor=monitor, registry=registry)
        return {(each.constraint, each.item): each.chance for each in known.doubts}

    clashes, claims = Clashes(problem, monitor), claims_of(problem.links)
    found: list[Contradiction] = []
    while (clash := clashes.smallest(list(claims))) and len(found) < MOST_FOUND:
        clash = _in_a_chain(sorted(clash, key=claims.__getitem__))
        said = {claim: Said.of(project, claim, claims[claim]) for claim in clash}
        if len(clash) > 1:
            said = {c: replace(s, doubt=doubts().get(s.places[-1])) for c, s in said.items()}
        kind, closers = _cause(clashes, clash)
        suspect = max(clash, key=lambda claim: _suspicion(said[claim], kind))
        names = project.names
        named = tuple((names[row], tuple(names[at] for at in rest)) for row, rest in closers)
        answers = tuple(said.values())
        found.append(
            Contradiction(kind=kind, answers=answers, suspect=said[suspect], closers=named)
        )
        del claims[suspect]
    return Contradictions(project=project, found=tuple(found), more=bool(clash), registry=registry)


def _suspicion(answer: Said, kind: Kind) -> tuple[float, ...]:
    """On one pair the votes decide, and elsewhere the estimate. Failing both, the latest."""
    votes, doubt = -len(answer.places), answer.doubt or 0.0
    return (*((votes, doubt) if kind == "reversal" else (doubt, votes)), *answer.places[-1])


def _in_a_chain(claims: Sequence[Claim]) -> list[Claim]:
    """Ordered so that, where it can, each begins with the loser of the one before."""
    rest, losers = list(claims), {worse for _, worse, _ in claims}
    rest.sort(key=lambda claim: claim[0] in losers)
    chained = [rest.pop(0)]
    while rest:
        following = (at for at, claim in enumerate(rest) if claim[0] == chained[-1][1])
        chained.append(rest.pop(next(following, 0)))
    return chained


def _cause(clashes: Clashes, claims: Sequence[Claim]) -> tuple[Kind, list[tuple[int, list[int]]]]:
    """The kind of a minimal clash, and each row that only its attributes hold up, with by whom."""
    held = {better for better, _, relation in claims if relation == "strict"}
    rows = list(dict.fromkeys(row for claim in claims for row in claim[:2]))
    steps = [claim[:2] for claim in claims] + [(b, a) for a, b, how in claims if how == "equal"]
    closers = []
    while True:
        while fresh := {a for a, b in steps if b in held} - held:
            held |= fresh
        others = [row for row in rows if row in held]
        row = next((r for r in rows if r not in held and clashes.matches(r, others)), None)
        if row is None:
            break
        alone = [other for other in others if clashes.matches(row, [other])]
        for other in () if alone else tuple(others):
            if clashes.matches(row, fewer := [each for each in others if each != other]):
                others = fewer
        closers.append((row, alone[:1] or others))
        held.add(row)
    if not closers:
        return "reversal" if len(rows) == len(claims) == 2 else "circle", closers
    return "mixture" if any(len(others) > 1 for _, others in closers) else "dominance", closers
