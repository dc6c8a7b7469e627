"""What a project is for: to choose one row, to benchmark them all, or to allocate among them."""

from dataclasses import dataclass

import numpy as np

from qcoe_desktop.engine.constraints.in_force import in_force, links_in_force
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry, default_registry
from qcoe_desktop.model import standard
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
    # Every panel asks after every edit, and reading thousands of pairs would stall the window.
    has_opinions = standard.has_answers(project) or any(links_in_force(project, registry))
    return "choose" if has_opinions else "benchmark"


@dataclass(frozen=True, kw_only=True)
class JobAnswer:
    """One answer, a sentence or two in support, and what to beware of."""

    headline: str
    sentence: str
    notes: tuple[str, ...]


def job_answer(envelope: Envelope, monitor: Monitor | None = None) -> JobAnswer | None:
    """The answer of a project that benchmarks or allocates; None for a choice.

    It may take a second. `InputError` says why there is none, such as limits that no mix fits.
    """
    # Imported here, so that asking for a project's job stays light.
    from qcoe_desktop.analysis.allocation.mixing import best_mix
    from qcoe_desktop.analysis.efficiency.benchmarking import overview

    job, monitor = job_of(envelope.project, envelope.registry), monitor or Monitor()
    if job == "choose":
        return None
    found = overview(envelope, monitor) if job == "benchmark" else best_mix(envelope, None, monitor)
    return JobAnswer(headline=found.headline, sentence=found.sentence, notes=found.notes)
