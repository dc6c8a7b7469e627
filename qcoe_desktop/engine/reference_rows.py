"""Reference rows, which give a table with no values a scale from 0 to 100.

The ideal row has the best level of every attribute and the worst row the worst. With each
attribute scaled by its range they lie one unit apart, so a steepest change of 100 is the smallest
possible, and it admits every weighted average of the scaled attributes.
"""

from dataclasses import replace

import numpy as np

from qcoe_desktop.engine.constraints.in_force import InForce, in_force
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.model import standard
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.project import Direction, Project

SPAN = 100.0
_NAMES = {"ideal": "Ideal (reference)", "worst": "Worst (reference)"}


def has_values(project: Project) -> bool:
    """Whether any alternative on offer has a stated bound."""
    stated = np.isfinite(project.lower) | np.isfinite(project.upper)
    return bool(stated[project.on_offer].any())


def extremes(project: Project, found: InForce) -> tuple[Floats, Floats]:
    """The lowest and highest level on offer of each attribute; shared by those that exchange."""
    points = project.points[project.on_offer]
    low = np.fmin.reduce(points, axis=0, initial=np.inf)
    high = np.fmax.reduce(points, axis=0, initial=-np.inf)
    for alike in found.exchanged:
        columns = [project.column_of[name] for name in alike]
        low[columns], high[columns] = low[columns].min(), high[columns].max()
    empty = low > high
    return np.where(empty, 0.0, low), np.where(empty, 0.0, high)


def range_scales(project: Project, found: InForce) -> Floats:
    """Each attribute's range, or 1 for a constant one."""
    low, high = extremes(project, found)
    return np.where(high > low, high - low, 1.0)


def with_scales(project: Project, scales: Floats) -> Project:
    """The project with these (N,) scales."""
    pairs = zip(project.attributes, scales.tolist(), strict=True)
    return replace(project, attributes=tuple(replace(each, scale=size) for each, size in pairs))


def with_reference_rows(
    project: Project, rescale: bool = True, registry: Registry | None = None
) -> Project:
    """Add the reference rows at the end, or move existing ones to the table's present extremes.

    `rescale` scales each attribute by its range. When the rows are first added to a project with
    no steepest change, it gets an automatic one.
    """
    found = in_force(project, registry)
    if found.unread:
        raise InputError(
            "it cannot be read, so the ideal row is not known",
            f"constraints[{found.unread[0]}]",
            "Mend it, install its plugin, or switch it off.",
        )
    ways = found.directions
    free = [quoted(name) for name, way in ways.items() if way is Direction.FREE]
    if free:
        raise InputError(
            f"there is no ideal row to start from, as {listed(free)} may be best in the middle",
            "attributes",
            "Give every attribute a direction, or state a bound for one alternative.",
        )
    low, high = extremes(project, found)
    if (low == high).all():
        raise InputError(
            "there is nothing to compare", "alternatives", "Add two alternatives that differ."
        )
    more = np.array([way is Direction.MORE for way in ways.values()])
    best = SPAN if project.sign > 0 else 0.0
    rows = {
        "ideal": (np.where(more, high, low), best),
        "worst": (np.where(more, low, high), SPAN - best),
    }
    if not project.references and found.steepness is None:
        project = standard.with_lipschitz(project, SPAN, automatic=True)
    project = _with_room(project)
    points, lower, upper = project.points.copy(), project.lower.copy(), project.upper.copy()
    for role, (point, value) in rows.items():
        row = project.row_of[project.references[role]]
        points[row], lower[row], upper[row] = point, value, value
    unfinished = {
        cell: text
        for cell, text in project.unfinished.items()
        if cell[0] not in project.references.values()
    }
    project = replace(project, points=points, lower=lower, upper=upper, unfinished=unfinished)
    return with_scales(project, range_scales(project, found)) if rescale else project


def _with_room(project: Project) -> Project:
    """Append a blank row for each reference role that has none."""
    added = {}
    for role, name in _NAMES.items():
        if role not in project.references:
            while name in project.row_of:
                name += "*"
            added[role] = name
    blank = np.zeros(len(added))
    return replace(
        project,
        names=(*project.names, *added.values()),
        points=np.vstack([project.points, np.zeros((len(added), len(project.attributes)))]),
        lower=np.append(project.lower, blank),
        upper=np.append(project.upper, blank),
        references={**project.references, **added},
    )
