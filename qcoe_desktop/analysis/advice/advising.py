"""The likely choice, in the project's own names."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from qcoe_desktop.analysis.advice.belief import DRAWS, MOST_ANSWERS, Belief, Estimator
from qcoe_desktop.analysis.advice.evidence import Kind
from qcoe_desktop.analysis.advice.questioning import standing
from qcoe_desktop.analysis.advice.wording import status
from qcoe_desktop.engine.backends.solver import Solver
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.constraints.flat_slopes import flat_slopes
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry, default_registry
from qcoe_desktop.engine.problem import LinkTable, Problem
from qcoe_desktop.model import checks
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.people import skips_of
from qcoe_desktop.model.project import Project

#: On a table too large for every row to be followed, chances are given for so many places.
_FIRST_PLACES = 20


class Answer(NamedTuple):
    """Two names, as they were answered."""

    better: str
    worse: str


@dataclass(frozen=True, kw_only=True)
class Doubt:
    """The `chance` that an answer is untrue. It is `item` of the constraint at `constraint`."""

    better: str
    worse: str
    relation: str
    constraint: int
    item: int
    chance: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Advice:
    """An estimate that allows for slips. None of it is guaranteed.

    Attributes
    ----------
    order
        The names on offer: the likeliest best, then the rest by their likely value.
    chances
        For each name, the chance that it is the best, or short of the best by at most 5% of the
        gap between the best and the worst on offer. Several can be, so these may sum to over 1.
    question
        Two names, or None when it is time to stop.
    sure
        Whether the places wanted have the chances that the questions aim for.
    progress
        How near the end of the questions is, from 0 to 1.
    status, notes
        Where things stand, in a sentence; and anything that the estimate leaves out.
    """

    order: tuple[str, ...]
    chances: Mapping[str, float] = field(repr=False)
    question: tuple[str, str] | None
    sure: bool
    progress: float
    status: str
    notes: tuple[str, ...]
    _project: Project = field(repr=False)
    _links: LinkTable = field(repr=False)
    _belief: Belief = field(repr=False)

    @property
    def best(self) -> str:
        """The name to choose now."""
        return self.order[0]

    @property
    def chance(self) -> float:
        """That `best` is the best, or nearly: see `chances`."""
        return self.chances[self.best]

    @cached_property
    def places(self) -> Mapping[str, tuple[float, ...]]:
        """For each name, its chance of each place. Above 300 alternatives, of the first 20."""
        belief, names = self._belief, self._project.names
        ranks = (
            belief.ranks if len(belief.rows) == len(self.order) else belief.ranks[:_FIRST_PLACES]
        )
        shares = np.array([np.bincount(each, minlength=len(belief.rows)) for each in ranks]).T
        found = zip(belief.rows.tolist(), (shares / ranks.shape[1]).tolist(), strict=True)
        nothing = dict.fromkeys(self.order, (0.0,) * len(ranks))
        return nothing | {names[row]: tuple(each) for row, each in found}

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        """Every answer, the most doubtful first."""
        answers, names = self._belief.answers, self._project.names
        found = (
            Doubt(
                better=names[answers.better[at]],
                worse=names[answers.worse[at]],
                relation=Kind(answers.kinds[at]).name.lower(),
                constraint=int(self._links.constraints[answers.links[at]]),
                item=int(self._links.items[answers.links[at]]),
                chance=float(self._belief.doubts[at]),
            )
            for at in range(len(answers))
        )
        return tuple(sorted(found, key=lambda each: -each.chance))

    @property
    def doubted(self) -> list[Answer]:
        """The answers that were probably slips: those more likely untrue than true."""
        return [Answer(each.better, each.worse) for each in self.doubts if each.chance > 0.5]

    def prefers(self, a: str, b: str) -> float:
        """The chance that, asked now, the decision maker would pick `a` over `b`."""
        row_of = self._project.row_of
        first, second = (
            row_of[checks.choice(n, row_of, "prefers", "an alternative")] for n in (a, b)
        )
        return self._belief.prefers(first, second)


def estimator_for(
    project: Project, problem: Problem, solver: Solver, monitor: Monitor
) -> Estimator:
    """What is thought possible of a project's table, before any answer."""
    if not len(project.on_offer):
        cure = "Add an alternative, or loosen a must-have."
        raise InputError("there is nothing on offer", "alternatives", cure)
    ideal = project.row_of.get(project.references.get("ideal", ""))
    return Estimator(problem, project.on_offer, ideal, solver, monitor.part(0, 0))


def believe(
    project: Project, problem: Problem, registry: Registry, monitor: Monitor, draws: int = DRAWS
) -> Belief:
    """The draws for a project, from its problem or from one with other links."""
    estimator = estimator_for(project, problem, Solver(registry), monitor)
    return estimator.weigh(problem.links, monitor, draws)


def advise(
    project: Project,
    *,
    top: int | None = None,
    skipped: Iterable[Collection[str]] | None = None,
    monitor: Monitor | None = None,
    registry: Registry | None = None,
    solver: Solver | None = None,
) -> Advice:
    """What is likely best, and what to ask next. The same project gives the same advice.

    The questions aim at the first `top` places, and avoid the `skipped` pairs of names. By
    default, these are as saved in the project.
    """
    top = project.places if top is None else top
    if skipped is None:
        skipped = [(each.first, each.second) for each in skips_of(project)]
    if top < 1:
        raise InputError(f"{top} places cannot be ranked", "top", "Use 1 or more.")
    registry, names = registry or default_registry(), project.names
    problem = build_problem(project, registry)
    monitor = monitor or Monitor()
    estimator = estimator_for(project, problem, solver or Solver(registry), monitor)
    belief = estimator.weigh(problem.links, monitor)
    unwanted = set(map(frozenset, skipped))
    now = standing(belief, top, lambda a, b: frozenset((names[a], names[b])) not in unwanted)
    first = belief.rows[belief.order[0]]
    rest = np.setdiff1d(project.on_offer, belief.rows)
    rest = np.concatenate([belief.rows[belief.order[1:]], rest])
    rest = rest[np.argsort(-belief.means[rest], kind="stable")]
    order = tuple(names[row] for row in (first, *rest.tolist()))
    chances = zip(belief.rows.tolist(), belief.chances.tolist(), strict=True)
    notes = [each.message for each in flat_slopes(project, problem, registry) if not each.meant]
    if len(belief.answers) == MOST_ANSWERS:
        notes.append(f"The estimate weighs only the latest {MOST_ANSWERS:,} answers.")
    return Advice(
        order=order,
        chances=dict.fromkeys(order, 0.0) | {names[row]: chance for row, chance in chances},
        question=now.question and (names[now.question[0]], names[now.question[1]]),
        sure=now.sure,
        progress=now.progress,
        status=status(
            order[:top], now.chances[0], len(belief.answers), bool(now.question), now.sure
        ),
        notes=tuple(notes),
        _project=project,
        _links=problem.links,
        _belief=belief,
    )
