"""The group's answer, in the project's own names."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

import numpy as np

from qcoe_desktop.analysis.advice.advising import estimator_for
from qcoe_desktop.analysis.advice.belief import MOST_ANSWERS, NEAR, Belief
from qcoe_desktop.analysis.advice.formulas import Draws
from qcoe_desktop.analysis.advice.reading import direct
from qcoe_desktop.analysis.derived_problems import only_rows
from qcoe_desktop.analysis.people import differences, members
from qcoe_desktop.analysis.people.agreement import agreed
from qcoe_desktop.analysis.preferences.contradictions import contradicts
from qcoe_desktop.engine.algorithms.steepness import SOLVES
from qcoe_desktop.engine.backends.solver import Solver
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry, default_registry
from qcoe_desktop.engine.problem import LinkTable, Problem
from qcoe_desktop.model.arrays import Bools, Floats
from qcoe_desktop.model.people import people_of
from qcoe_desktop.model.project import Project

#: How the likely best and the fairest choice are defined, for people to read.
RULE = (
    "Each person's values run from 0 for their worst alternative to 1 for their best, and everyone "
    "who has answered counts the same. The likely best has the highest mean value. The fairest "
    "choice leaves whoever likes it least closest to their own best."
)
#: Agreement and chances are worked out among so many of the leading alternatives.
LEADING = 40
#: Draws for each person: the first for a few people, falling to the second for many.
_DRAWS = (1200, 250)
#: The estimate weighs a random sample of the people, if there are more of either than this.
MOST_HEARD, MOST_WEIGHED_ANSWERS = 500, 20_000
_FEWEST_HEARD = 100
_ACTIVITY = "Weighing each person's answers"


@dataclass(frozen=True, kw_only=True, eq=False)
class Group:
    """`values` and `agreed` are proved, if the answers are right. All else is only likely.

    Attributes
    ----------
    people, heard
        Everyone; and those with an answer of their own, on whom the likely parts rest. If nobody
        has one, `heard` is ("",), which stands for the answers of nobody in particular.
    unsampled
        Those who answered but are not `heard`, in a group so large that only a sample is.
    values
        (J,) guaranteed for every one of `people`; −∞ (+∞ for costs) where nothing is.
    envelope
        The same anywhere: call it on points, or draw its contours. None if no bound is stated.
    agreed
        (better, worse) among the leading alternatives, without those that follow from others.
    order, chance
        The names on offer by mean value, and the chance that the first is the best or nearly.
    fairest
        The name that leaves nobody far from their own best: see `RULE`.
    means
        (len(heard), J) each one's likely value of each row, from 0 to 1.
    favourites, importance, distances
        For `heard`: each one's likely best; (len(heard), N) shares of weight; and what each two
        lose on average by the other's choice.
    erratic, contradicted
        Those `heard` whose answers look random; and those whose own answers cannot all be true.
        The `unsampled` are searched only until somebody is found, which voids the guarantee.
    question
        Whom to ask about which two alternatives, or None if no answer would help.
    """

    project: Project = field(repr=False)
    people: tuple[str, ...]
    heard: tuple[str, ...] = field(repr=False)
    values: Floats = field(repr=False)
    envelope: members.LeastEnvelope | None = field(repr=False)
    agreed: tuple[tuple[str, str], ...] = field(repr=False)
    order: tuple[str, ...]
    chance: float
    fairest: str
    means: Floats = field(repr=False)
    favourites: tuple[str, ...] = field(repr=False)
    importance: Floats = field(repr=False)
    distances: Floats = field(repr=False)
    disagreements: tuple[differences.Disagreement, ...] = field(repr=False)
    erratic: tuple[str, ...]
    contradicted: tuple[str, ...]
    question: tuple[str, str, str] | None
    unsampled: tuple[str, ...] = field(default=(), repr=False)

    @property
    def best(self) -> str:
        """The likely best for the group, by mean value."""
        return self.order[0]

    @cached_property
    def conflicted(self) -> tuple[str, ...]:
        """Those whose answers break a checked bound. With any, `values` guarantees nothing."""
        own = self.envelope.own if self.envelope else {}
        return tuple(name for name, each in own.items() if not each.consistent)

    @cached_property
    def _silent(self) -> tuple[str, ...]:
        """Those who have no answer of their own."""
        answered = {*self.heard, *self.unsampled}
        return tuple(name for name in self.people if name not in answered)

    def shortfalls(self, name: str) -> Floats:
        """For each of `heard`, the likely share of their gap by which `name` misses their best."""
        return np.asarray(self._bests - self.means[:, self.project.row_of[name]])

    @cached_property
    def _bests(self) -> Floats:
        return np.asarray(self.means[:, self.project.on_offer].max(axis=1))


def group(
    project: Project,
    *,
    monitor: Monitor | None = None,
    registry: Registry | None = None,
    solver: Solver | None = None,
) -> Group:
    """What holds for all of a project's people, and what is likely best for them."""
    registry, monitor = registry or default_registry(), monitor or Monitor()
    people, names = people_of(project), project.names
    solver = (solver or Solver(registry)).expecting(SOLVES * max(len(people), 1))
    problem, links = members.split_links(project, people, registry, monitor)
    links = links or {"": problem.links}
    estimator = estimator_for(project, problem, solver, monitor)
    answered = {name: each for name, each in links.items() if len(each) > len(problem.links)}
    own = _sample(answered, len(problem.links)) or {"": problem.links}
    unsampled = tuple(name for name in answered if name not in own)
    draws = int(np.clip(8 * _DRAWS[0] // len(own), _DRAWS[1], _DRAWS[0]))
    beliefs: dict[str, Belief] = {}
    for done, (person, each) in enumerate(own.items()):
        part = monitor.part(0.7 * done / len(own), 0.7 * (done + 1) / len(own), _ACTIVITY)
        beliefs[person] = estimator.weigh(each, part, draws, LEADING)
    envelopes, least = {}, None
    if problem.floors.max() > -np.inf:
        for done, (person, each) in enumerate(links.items()):
            reached = 0.7 + 0.15 * done / len(links)
            part = monitor.part(reached, reached, _ACTIVITY)
            envelopes[person] = members.own_envelope(project, problem, each, solver, part)
        least = members.least_envelope(project, problem, envelopes, solver, monitor.part(0.85, 1))

    offered = project.on_offer
    means = np.array([each.means for each in beliefs.values()])
    order = offered[np.argsort(-means[:, offered].mean(axis=0), kind="stable")]
    leading = np.union1d(order[:LEADING], order[-5:])
    shares = [each.shares(leading) for each in beliefs.values()]
    means[:, leading] = [each.mean(axis=1, dtype=float) for each in shares]
    order = order[np.argsort(-means[:, order].mean(axis=0), kind="stable")]
    favourites = order[means[:, order].argmax(axis=1)]
    furthest = (means[:, order].max(axis=1, keepdims=True) - means[:, order]).max(axis=0)
    importance = np.array([each.importance for each in beliefs.values()])
    apart = differences.distances(means, favourites)
    skipped = {(each.by, frozenset((each.first, each.second))) for each in project.skipped}

    def may_ask(person: str, a: int, b: int) -> bool:
        return skipped.isdisjoint((by, frozenset((names[a], names[b]))) for by in ("", person))

    asked = differences.best_question(beliefs, order, may_ask)

    def at_odds(person: str) -> bool:
        monitor.check()
        return contradicts(_alone(problem, links[person] if person else problem.links))

    contradicted = tuple(filter(at_odds, own)) or tuple(islice(filter(at_odds, unsampled), 1))
    # Answers that cannot all be true prove nothing.
    sound = [problem.links.subset(order[:0])] if contradicted else links.values()
    above = agreed(estimator, sound, order[:LEADING])
    edges = np.argwhere(direct(above & ~above.T) | np.triu(above & above.T, 1)).tolist()
    return Group(
        project=project,
        people=people,
        heard=tuple(beliefs),
        values=least.values if least else project.sign * problem.floors,
        envelope=least,
        agreed=tuple((names[order[a]], names[order[b]]) for a, b in edges),
        order=tuple(names[row] for row in order.tolist()),
        chance=_chance(shares, leading == order[0], len(unsampled)),
        fairest=names[order[furthest.argmin()]],
        means=means,
        favourites=tuple(names[row] for row in favourites.tolist()),
        importance=importance,
        distances=apart,
        disagreements=differences.disagreements(project, tuple(own), apart, favourites, importance),
        erratic=tuple(name for name, each in beliefs.items() if differences.looks_random(each)),
        contradicted=contradicted,
        question=asked and (asked[0], names[asked[1]], names[asked[2]]),
        unsampled=unsampled,
    )


def _sample(answered: dict[str, LinkTable], common: int) -> dict[str, LinkTable]:
    """Everyone, or as many as can be weighed in a reasonable time. Each has the same chance."""
    total = sum(min(len(each) - common, MOST_ANSWERS) for each in answered.values())
    size = min(
        MOST_HEARD, max(_FEWEST_HEARD, MOST_WEIGHED_ANSWERS * len(answered) // max(total, 1))
    )
    chosen = set(np.random.default_rng(0).permutation(len(answered))[:size].tolist())
    return {name: each for at, (name, each) in enumerate(answered.items()) if at in chosen}


def _alone(problem: Problem, links: LinkTable) -> Problem:
    """The problem on only the rows that some links join."""
    return only_rows(replace(problem, links=links), np.union1d(links.better, links.worse))


def _chance(shares: list[Draws], chosen: Bools, unsampled: int) -> float:
    """That the chosen row's mean value is near the best, from each person's (R, S) draws."""
    random = np.random.default_rng(0)
    # People's draws are paired at random, as neighbouring draws are akin.
    mean = sum(each[:, random.integers(each.shape[1], size=_DRAWS[0])] for each in shares)
    mean = np.asarray(mean)
    if unsampled:
        # The others are taken to be like the sample, which may have been drawn unluckily: the
        # Bayesian bootstrap, with the scatter of so many more people about its mean.
        likely = np.array([each.mean(axis=1) for each in shares]).T
        weights = random.dirichlet(np.ones(len(shares)), _DRAWS[0])
        mean = mean * (1 + unsampled / len(shares))
        mean += (likely - likely.mean(axis=1, keepdims=True)) @ random.multinomial(
            unsampled, weights
        ).T
    return float((mean[chosen] >= mean.max(axis=0) - NEAR * np.ptp(mean, axis=0)).sum() / _DRAWS[0])
