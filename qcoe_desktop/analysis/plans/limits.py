"""The levels that a plan may choose from."""

import numpy as np

from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.engine.reference_rows import extremes
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.plan import PlanRequest
from qcoe_desktop.model.project import Project


def level_limits(
    project: Project, request: PlanRequest, registry: Registry | None = None
) -> tuple[Floats, Floats]:
    """The (N,) lowest and highest levels allowed. Where an attribute has words, these are words.

    They are as requested, or else the table's range as far as the must-haves allow.
    """
    low, high = extremes(project, in_force(project, registry))
    if request.start is not None:
        start = project.points[project.row_of[request.start]]
        low, high = np.fmin(low, start), np.fmax(high, start)
    for column, attribute in enumerate(project.attributes):
        name = attribute.name
        place = f"plan, attribute {quoted(name)}"
        needed = _needed(project, name)
        lowest, highest = request.lowest.get(name), request.highest.get(name)
        least = needed[0] if lowest is None else lowest
        most = needed[1] if highest is None else highest
        if least > most:
            ends = [project.level_text(column, end) for end in (least, most)]
            problem = f"its lowest level {ends[0]} is above its highest {ends[1]}"
            other = ", or the must-have that sets it" if None in (lowest, highest) else ""
            raise InputError(problem, place, f"Correct one of them{other}.")
        low[column] = min(max(low[column], least), most) if lowest is None else lowest
        high[column] = min(max(high[column], least), most) if highest is None else highest
        if attribute.levels:
            words = [at for at in attribute.levels.values() if low[column] <= at <= high[column]]
            if not words:
                raise InputError("none of its words lies within its limits", place, "Widen them.")
            low[column], high[column] = min(words), max(words)
    return low, high


def _needed(project: Project, name: str) -> tuple[float, float]:
    """The least and the most of an attribute that meet its must-haves."""
    least, most = -np.inf, np.inf
    words = project.attributes[project.column_of[name]].levels.values()
    for each in (each for each in project.must_haves if each.attribute == name):
        above = below = each.level
        if "=" not in each.relation:
            above, below = np.nextafter(each.level, [np.inf, -np.inf]).tolist()
        if "<" not in each.relation:
            least = max(least, min((at for at in words if at >= above), default=above))
        if ">" not in each.relation:
            most = min(most, max((at for at in words if at <= below), default=below))
    return least, most
