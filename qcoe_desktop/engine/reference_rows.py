"""Reference rows, which give a table with no values a scale from 0 to 100.

The ideal row has the best level of every attribute and the worst row the worst. With each
attribute scaled by its range they lie one unit apart, so a steepest change of 100 is the smallest
possible, and it admits every weighted average of the scaled attributes.

An attribute that is best in the middle has its ideal level in the ideal row, and in the worst row
the end of its range that is farther from that. It is scaled by the distance between the two. The
worst row only says where 0 is: if the answers show that the nearer end is worse still, the
automatic steepest change rises, and guarantees there fall below 0.
"""

from collections.abc import Mapping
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
    """Whether any row but a reference row has a stated bound."""
    stated = np.isfinite(project.lower) | np.isfinite(project.upper)
    stated[[project.row_of[name] for name in project.references.values()]] = False
    return bool(stated.any())


def extremes(project: Project, found: InForce) -> tuple[Floats, Floats]:
    """The lowest and highest that each attribute can be in a real row, on offer or not.

    Attributes that exchange share theirs.
    """
    rows, (lowest, highest) = project.real_rows, project.corners
    # Column by column, which on a long table is several times quicker.
    low = np.array([np.fmin.reduce(each[rows], initial=np.inf) for each in lowest.T])
    high = np.array([np.fmax.reduce(each[rows], initial=-np.inf) for each in highest.T])
    for alike in found.exchanged:
        columns = [project.column_of[name] for name in alike]
        low[columns], high[columns] = low[columns].min(), high[columns].max()
    empty = low > high
    return np.where(empty, 0.0, low), np.where(empty, 0.0, high)


def best_and_worst(project: Project, found: InForce) -> tuple[Floats, Floats]:
    """The best and the worst level of each attribute, within its extremes.

    One with no direction and no ideal level counts as if more were better: see `missing_ideals`.
    """
    low, high = extremes(project, found)
    best = np.where([way is Direction.LESS for way in found.directions.values()], low, high)
    for column, each in enumerate(project.attributes):
        if each.ideal is not None and found.directions[each.name] is Direction.FREE:
            best[column] = min(max(each.ideal, low[column]), high[column])
    return best, np.where(high - best > best - low, high, low)


def range_scales(project: Project, found: InForce) -> Floats:
    """How far each attribute's worst level is from its best, or 1 for a constant one."""
    best, worst = best_and_worst(project, found)
    spans = np.abs(best - worst)
    for alike in found.exchanged:
        columns = [project.column_of[name] for name in alike]
        spans[columns] = spans[columns].max()
    return np.where(spans > 0, spans, 1.0)


def missing_ideals(project: Project, found: InForce) -> list[str]:
    """The attributes that vary and are best in the middle, but have no ideal level."""
    if Direction.FREE not in found.directions.values():
        return []
    low, high = extremes(project, found)
    return [
        each.name
        for each, varies in zip(project.attributes, low < high, strict=True)
        if varies and each.ideal is None and found.directions[each.name] is Direction.FREE
    ]


def check_ideals(project: Project, found: InForce) -> None:
    """Refuse a project whose ideal row is not known for want of an ideal level."""
    if missing := missing_ideals(project, found):
        verb = "is" if len(missing) == 1 else "are"
        raise InputError(
            f"{listed(map(quoted, missing))} {verb} best in the middle, with no ideal level",
            "attributes",
            'Give the ideal level (on the Data page, or "ideal" in the file), '
            "or state a bound for one alternative.",
        )


def with_scales(project: Project, scales: Floats) -> Project:
    """The project with these (N,) scales."""
    if np.array_equal(scales, project.scales):
        return project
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
    check_ideals(project, found)
    ideal, worst = best_and_worst(project, found)
    if (ideal == worst).all():
        raise InputError(
            "there is nothing to compare", "alternatives", "Add two alternatives that differ."
        )
    best = SPAN if project.sign > 0 else 0.0
    rows = {"ideal": (ideal, best), "worst": (worst, SPAN - best)}
    if not project.references and found.steepness is None:
        project = standard.with_lipschitz(project, SPAN, automatic=True)
    if not _holds(project, rows):
        project = _with_rows(_with_room(project), rows)
    return with_scales(project, range_scales(project, found)) if rescale else project


def _holds(project: Project, rows: Mapping[str, tuple[Floats, float]]) -> bool:
    """Whether the reference rows already have these levels and values, as after most edits."""
    return all(
        (row := project.row_of.get(project.references.get(role, ""))) is not None
        and np.array_equal(project.points[row], point)
        and project.lower[row] == project.upper[row] == value
        for role, (point, value) in rows.items()
    )


def _with_rows(project: Project, rows: Mapping[str, tuple[Floats, float]]) -> Project:
    points, lower, upper = project.points.copy(), project.lower.copy(), project.upper.copy()
    for role, (point, value) in rows.items():
        row = project.row_of[project.references[role]]
        points[row], lower[row], upper[row] = point, value, value
    own = set(project.references.values())
    return replace(
        project,
        points=points,
        lower=lower,
        upper=upper,
        unfinished={cell: text for cell, text in project.unfinished.items() if cell[0] not in own},
        intervals={cell: ends for cell, ends in project.intervals.items() if cell[0] not in own},
    )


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
