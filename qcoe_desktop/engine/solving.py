"""From a project to its envelope."""

import numpy as np

from qcoe_desktop.engine.algorithms import steepness
from qcoe_desktop.engine.backends.definition import Workload
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import AUTO, Registry, blaming, default_registry
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Project


def solve(
    project: Project,
    backend: str = AUTO,
    *,
    monitor: Monitor | None = None,
    registry: Registry | None = None,
) -> Envelope:
    """Compute a project's envelope. The caller must look at its `consistent`."""
    registry, monitor = registry or default_registry(), monitor or Monitor()
    problem = build_problem(project, registry)
    if problem.floors.max() == -np.inf:
        key, column = project.driving_bound.value, "At least" if project.sign > 0 else "At most"
        raise InputError(
            f"there is no {key} bound to start from",
            "alternatives",
            f'State one for an alternative: "{key}" in the file, or "{column}" in the window.',
        )
    chosen = registry.choose(backend, problem)
    with blaming(chosen.name):
        solution = chosen.solve(problem, monitor)
    envelope = Envelope(project, problem, solution, chosen.name, backend, registry)
    if envelope.consistent or not problem.slopes.automatic:
        return envelope
    # The search needs the step envelope and many solves, whichever backend was asked for.
    searcher = registry.choose(AUTO, problem, Workload(steepness.SOLVES))
    with blaming(searcher.name):
        fitted = steepness.smallest_steepness(problem, searcher, monitor, problem.slopes.steepness)
    if fitted is None:
        return envelope
    problem = problem.with_steepness(fitted)
    with blaming(chosen.name):
        solution = chosen.solve(problem, monitor.part(1.0, 1.0))
    return Envelope(project, problem, solution, chosen.name, backend, registry)
