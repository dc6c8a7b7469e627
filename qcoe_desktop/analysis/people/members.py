"""Each person's own answers and envelope, and the value that is guaranteed for them all."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from qcoe_desktop.analysis.derived_problems import only_rows
from qcoe_desktop.engine.backends.solver import Solver
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.engine.problem import LinkTable, Problem
from qcoe_desktop.engine.solution import Solution, Trace
from qcoe_desktop.engine.solving import solve_problem
from qcoe_desktop.model import standard
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Project

_ACTIVITY = "Finding what is guaranteed for everyone"


@dataclass(frozen=True, eq=False, repr=False)
class LeastEnvelope(Envelope):
    """The least of some people's envelopes. It has values and contours, but no proofs."""

    own: Mapping[str, Envelope] = field(kw_only=True)

    @property
    def members(self) -> tuple[Envelope, ...]:
        return tuple(self.own.values())

    def __call__(
        self, points: ArrayLike, monitor: Monitor | None = None, *, insist: bool = True
    ) -> Floats:
        sign = self.project.sign
        return np.asarray(
            sign
            * np.min([sign * each(points, monitor, insist=False) for each in self.members], axis=0)
        )

    @cached_property
    def trace(self) -> Trace:
        raise InputError("a group's guarantee has no one proof", cure="Look at one person's.")


def split_links(
    project: Project, people: Sequence[str], registry: Registry, monitor: Monitor
) -> tuple[Problem, dict[str, LinkTable]]:
    """The problem with nobody's links, and each person's links together with those."""
    pooled = standard.with_answerers(replace(project, viewer=""), dict.fromkeys(people, ""))
    problem = build_problem(pooled, registry)
    links, numbers = problem.links, {"": 0} | {name: at for at, name in enumerate(people, 1)}
    owners = np.zeros(len(links), dtype=np.intp)
    for at in (at for at, each in enumerate(project.constraints) if each.type == standard.RANKING):
        pairs = project.constraints[at].settings.get("pairs") or ()
        stated = np.array([numbers[pair.get("by") or ""] for pair in pairs], dtype=np.intp)
        own = links.constraints == at
        owners[own] = stated[links.items[own]]
    by_owner = np.argsort(owners, kind="stable")
    common, *theirs = np.split(by_owner, np.bincount(owners, minlength=len(numbers)).cumsum()[:-1])
    each = {}
    for name, own in zip(people, theirs, strict=True):
        monitor.check()
        each[name] = links.subset(np.sort(np.append(common, own)))
    return replace(problem, links=links.subset(common)), each


def own_envelope(
    project: Project, problem: Problem, links: LinkTable, solver: Solver, monitor: Monitor
) -> Envelope:
    """A person's envelope, on only the rows that it rests on. It is the same function of points."""
    stated = np.flatnonzero(np.isfinite(problem.floors) | np.isfinite(problem.ceilings))
    rows = np.unique(np.concatenate([stated, links.better, links.worse]))
    few = Project(
        attributes=project.attributes,
        names=tuple(project.names[row] for row in rows.tolist()),
        points=problem.points[rows] * project.scales,
        lower=project.lower[rows],
        upper=project.upper[rows],
        shape=project.shape,
        value_name=project.value_name,
    )
    return solve_problem(solver, few, only_rows(replace(problem, links=links), rows), monitor)


def least_envelope(
    project: Project,
    problem: Problem,
    envelopes: Mapping[str, Envelope],
    solver: Solver,
    monitor: Monitor,
) -> LeastEnvelope:
    """The least of the people's envelopes, with its values at the project's rows."""
    # Nobody's envelope is below this one, so a row that has come down to it is done.
    steepest = max(each.problem.slopes.steepness for each in envelopes.values())
    lowest = solver.solve(problem.with_steepness(steepest), monitor.part(0, 0, _ACTIVITY)).worths
    least = np.full(len(lowest), np.inf)
    for done, envelope in enumerate(envelopes.values()):
        monitor.report(done / len(envelopes), _ACTIVITY)
        own = np.array([project.row_of[name] for name in envelope.project.names])
        least[own] = np.minimum(least[own], envelope.solution.worths)
        rows = np.setdiff1d(np.flatnonzero(least > lowest), own)
        owners, points = [rows], [problem.unfavourable[rows]]
        for row in rows[problem.straddling[rows]].tolist():
            points.append(problem.lowest_corners(row))
            owners.append(np.full(len(points[-1]), row))
        if len(rows):
            part = monitor.part(done / len(envelopes), done / len(envelopes), _ACTIVITY)
            worths = solver.interpolate(
                envelope.problem, envelope.solution, np.vstack(points), part
            )
            np.minimum.at(least, np.concatenate(owners), worths)
    solution = Solution(least, np.empty(0, dtype=np.intp))
    origin = solver.ran, solver.requested, solver.registry
    return LeastEnvelope(
        project, problem.with_steepness(steepest), solution, *origin, log=solver.log, own=envelopes
    )
