"""From a project to its envelope."""

from collections.abc import Callable

import numpy as np

from qcoe_desktop.engine import reference_rows
from qcoe_desktop.engine.algorithms import steepness
from qcoe_desktop.engine.backends.solver import Log, Solver
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import AUTO, Registry, default_registry
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Project


def solve(
    project: Project,
    backend: str = AUTO,
    *,
    monitor: Monitor | None = None,
    registry: Registry | None = None,
    tell: Callable[[str], None] | None = None,
) -> Envelope:
    """Compute a project's envelope. The caller must look at its `consistent`.

    `tell` is given each of the envelope's `backend_notes`, now and as later analyses add them.
    """
    solver = Solver(registry or default_registry(), backend, Log(tell), insist=True)
    return solve_with(solver, project, monitor or Monitor())


def solve_with(solver: Solver, project: Project, monitor: Monitor) -> Envelope:
    """`solve`, on a given solver: an envelope's own, say, for a variant of its project."""
    problem = build_problem(project, solver.registry)
    if problem.floors.max() == -np.inf:
        if not reference_rows.has_values(project):
            reference_rows.check_ideals(project, in_force(project, solver.registry))
        key, column = project.driving_bound.value, "At least" if project.sign > 0 else "At most"
        raise InputError(
            f"there is no {key} bound to start from",
            "alternatives",
            f'State one for an alternative: "{key}" in the file, or "{column}" in the window.',
        )
    return solve_problem(solver, project, problem, monitor)


def solve_problem(solver: Solver, project: Project, problem: Problem, monitor: Monitor) -> Envelope:
    """The envelope of a problem on the project's rows, with an automatic steepest change fitted."""

    def envelope_at(problem: Problem, monitor: Monitor) -> Envelope:
        solution = solver.solve(problem, monitor)
        origin = solver.ran, solver.requested, solver.registry
        return Envelope(project, problem, solution, *origin, log=solver.log)

    envelope = envelope_at(problem, monitor)
    if envelope.consistent or not problem.slopes.automatic:
        return envelope
    searcher = solver.expecting(steepness.SOLVES)
    fitted = steepness.smallest_steepness(problem, searcher, monitor, problem.slopes.steepness)
    if fitted is None:
        return envelope
    return envelope_at(problem.with_steepness(fitted), monitor.part(1.0, 1.0))
