"""Giving a column words, or moving and spacing those that it has."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from qcoe_desktop.engine.editing.assumptions import with_attribute
from qcoe_desktop.model import limits
from qcoe_desktop.model.elements import Interval
from qcoe_desktop.model.errors import quoted
from qcoe_desktop.model.project import Project


def with_levels(project: Project, name: str, levels: Mapping[str, float]) -> Project:
    """The project with these words for an attribute. Whatever held a word keeps that word.

    That goes for cells, ranges, must-haves, the ideal level, what-if points and a plan's limits.
    """
    limits.check_count(len(levels), limits.LEVELS, "words", f"attribute {quoted(name)}")
    column = project.column_of[name]
    attribute = project.attributes[column]
    moves = {old: levels[word] for word, old in attribute.levels.items() if word in levels}

    def moved(level: float) -> float:
        return moves.get(level, level)

    def moved_ends(ends: Interval) -> Interval:
        low, high = (None if end is None else moved(end) for end in ends)
        crossed = low is not None and high is not None and low > high
        return Interval(high, low) if crossed else Interval(low, high)

    def moved_entry(entries: Mapping[str, float | str]) -> dict[str, float]:
        level = entries.get(name)
        return {} if level is None or isinstance(level, str) else {name: moved(level)}

    points = project.points.copy()
    for old, new in moves.items():
        points[project.points[:, column] == old, column] = new
    if plan := project.plan:
        lowest, highest = ({**each, **moved_entry(each)} for each in (plan.lowest, plan.highest))
        plan = replace(plan, lowest=lowest, highest=highest)
    project = replace(
        project,
        points=points,
        intervals={
            cell: moved_ends(ends) if cell[1] == name else ends
            for cell, ends in project.intervals.items()
        },
        must_haves=tuple(
            replace(each, level=moved(each.level)) if each.attribute == name else each
            for each in project.must_haves
        ),
        what_if=tuple(
            replace(each, at={**each.at, **moved_entry(each.at)}) for each in project.what_if
        ),
        plan=plan,
    )
    return with_attribute(
        project,
        name,
        levels=dict(sorted(levels.items(), key=lambda item: item[1])),
        ideal=None if attribute.ideal is None else moved(attribute.ideal),
    )


def words_in_use(project: Project, name: str) -> list[str]:
    """The words of an attribute that something other than a reference row holds."""
    column = project.column_of[name]
    attribute = project.attributes[column]
    references = [project.row_of[each] for each in project.references.values()]
    plan = project.plan
    held = {
        attribute.ideal,
        *np.delete(project.points[:, column], references).tolist(),
        *(end for cell, ends in project.intervals.items() if cell[1] == name for end in ends),
        *(each.level for each in project.must_haves if each.attribute == name),
        *(each.at.get(name) for each in project.what_if),
        *((plan.lowest.get(name), plan.highest.get(name)) if plan else ()),
    }
    return [word for word, level in attribute.levels.items() if level in held]


def is_evenly_spaced(levels: Mapping[str, float]) -> bool:
    gaps = np.diff(list(levels.values()))
    return len(gaps) < 2 or bool(np.allclose(gaps, gaps[0], atol=0))
