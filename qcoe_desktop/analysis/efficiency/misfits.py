"""Signs in the figures themselves that a table of units is mistyped or wrongly set up."""

import numpy as np

from qcoe_desktop.analysis.efficiency.shortfalls import Shortfalls
from qcoe_desktop.engine.envelope import Envelope

_FEWEST = 8
#: A correlation of ranks this far below zero speaks against a direction.
_AGAINST = -0.6
#: A giant's output is at least so many times any other's, and its levels less than so many.
_GIANT, _LARGE = 3, 2


def contrary(envelope: Envelope, found: Shortfalls) -> list[str]:
    """The attributes whose direction is a default, and in which better units have worse levels."""
    project, used = envelope.project, found.known & np.isfinite(found.observed)
    if used.sum() < _FEWEST:
        return []
    worths = np.unique(project.sign * found.observed[used], return_inverse=True)[1]
    levels = project.points[found.rows[used]] * envelope.problem.slopes.signs
    return [
        attribute.name
        for attribute, column in zip(project.attributes, levels.T, strict=True)
        if attribute.default_direction and np.ptp(column) and np.ptp(worths)
        if np.corrcoef(np.unique(column, return_inverse=True)[1], worths)[0, 1] < _AGAINST
    ]


def giant(envelope: Envelope, found: Shortfalls) -> tuple[str, float] | None:
    """A unit with many times any other's output and no levels to match, and how many times."""
    project, used = envelope.project, found.known & np.isfinite(found.observed)
    if used.sum() < _FEWEST or project.sign < 0:
        return None
    order = np.argsort(-found.observed[used])
    rows, (first, second) = found.rows[used][order], found.observed[used][order[:2]]
    levels = np.abs(project.points[rows])
    large = (levels[0] > _LARGE * levels[1:].max(axis=0)).any()
    if large or not first >= _GIANT * second > 0:
        return None
    return project.names[rows[0]], float(first / second)
