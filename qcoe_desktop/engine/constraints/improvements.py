"""From rules about improvements to rules about signed slopes."""

import numpy as np

from qcoe_desktop.engine.constraints.definition import Directions, ImprovementRule, SlopeRule
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.project import Project


def extent(project: Project, name: str) -> tuple[float, float]:
    """An attribute's lowest and highest level, excluded rows included. Unfinished cells are not."""
    levels = np.array([end[project.real_rows, project.column_of[name]] for end in project.corners])
    levels = levels[np.isfinite(levels)]
    return (float(levels.min()), float(levels.max())) if len(levels) else (0.0, 0.0)


def signed(rule: ImprovementRule, project: Project, directions: Directions) -> SlopeRule:
    """The same rule, per unit more of each attribute."""
    coefficients: dict[str, float] = {}
    for side, amounts in ((1, rule.lesser), (-1, rule.greater)):
        for name, amount in amounts.items():
            if not directions[name]:
                raise InputError(
                    f"{quoted(name)} has no direction, so a unit of it may be a gain or a loss",
                    cure="Say whether more or less of it is better.",
                )
            step = side * directions[name] * amount * _size(rule.per, name, project)
            coefficients[name] = coefficients.get(name, 0.0) + step
    return SlopeRule(coefficients, rule.limit)


def _size(per: str, name: str, project: Project) -> float:
    if per != "range":
        return project.attributes[project.column_of[name]].scale if per == "scale" else 1.0
    low, high = extent(project, name)
    if low == high:
        raise InputError(
            f"{quoted(name)} is the same in every alternative, so it has no range",
            cure="Leave it out of this assumption.",
        )
    return high - low
