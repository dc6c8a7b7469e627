"""What a project is for: to choose one row, to benchmark them all, or to allocate among them."""

import numpy as np

from qcoe_desktop.engine.constraints.in_force import in_force, links_in_force
from qcoe_desktop.engine.plugins.registry import Registry, default_registry
from qcoe_desktop.model.elements import Job
from qcoe_desktop.model.project import Direction, Project

#: Each job's name, and the question that it answers.
TITLES: dict[Job, str] = {"choose": "Choose", "benchmark": "Benchmark", "allocate": "Allocate"}
QUESTIONS: dict[Job, str] = {
    "choose": "Which one is best?",
    "benchmark": "Who falls short, by how much, and whom can they learn from?",
    "allocate": "Which mix of them is best?",
}

#: Units are benchmarked when there are this many, and this share of them has an observed value.
_FEWEST_UNITS, _OBSERVED = 3, 0.9


def job_of(project: Project, registry: Registry | None = None) -> Job:
    """The job that was saved, or else the guess."""
    return project.job or guess_job(project, registry)


def guess_job(project: Project, registry: Registry | None = None) -> Job:
    """The job that a project's contents suggest. It reads work in progress, and solves nothing.

    Attributes that all exchange are scenarios, to allocate among. Rows with observed values, and
    no opinions about them, are units to benchmark. Anything else is a choice.
    """
    registry = registry or default_registry()
    found, rows = in_force(project, registry), project.real_rows
    if 0 < len(project.attributes) == sum(map(len, found.exchanged)):
        return "allocate"
    values, checks = (
        project.bounds(each)[rows] for each in (project.driving_bound, project.checked_bound)
    )
    observed = np.isfinite(values) & (np.isinf(checks) | (checks == values))
    measured = len(rows) >= _FEWEST_UNITS and observed.mean() >= _OBSERVED
    if not measured or project.references or Direction.FREE in found.directions.values():
        return "choose"
    return "choose" if any(True for _ in links_in_force(project, registry)) else "benchmark"
