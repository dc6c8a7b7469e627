"""A plan, and its table."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from qcoe_desktop.analysis.explanation import Explanation
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import number

Goal = Literal["budget", "target"]


@dataclass(frozen=True, eq=False)
class Plan:
    """The answer to one goal, in the user's units.

    Attributes
    ----------
    point
        (N,) the level of each attribute; None if the goal cannot be met, as `headline` explains.
    value, cost
        The envelope at `point`, and what it costs; NaN if there is no point.
    start
        (N,) the levels of the starting alternative, if there is one.
    prices
        (N,) for one unit of each attribute.
    notes
        What is assumed, and what to beware of.
    reasons
        Why the plan has its guarantee.
    """

    goal: Goal
    headline: str
    notes: tuple[str, ...]
    prices: Floats
    start: Floats | None
    point: Floats | None = None
    value: float = np.nan
    cost: float = np.nan
    reasons: Explanation | None = None

    @property
    def sentences(self) -> tuple[str, ...]:
        return (self.headline, *self.notes)

    def table(self, project: Project) -> tuple[list[str], list[tuple[str, list[float]]]]:
        """The headings, and each attribute's name with its numbers. No rows if there is no plan."""
        headings = ["Attribute", "Plan", "Cost"]
        if self.point is None:
            return headings, []
        columns = [self.point, self.prices * self.point]
        if self.start is not None:
            headings = ["Attribute", "Now", "Plan", "Change", "Cost"]
            change = self.point - self.start
            columns = [self.start, self.point, change, np.abs(self.prices * change)]
        rows = (np.column_stack(columns) + 0.0).tolist()
        return headings, list(zip(project.attribute_names, rows, strict=True))

    def texts(
        self, project: Project, written: Callable[[float], str] = number
    ) -> tuple[list[str], list[list[str]]]:
        """`table` as people read it, with a word for each level that has one."""
        headings, rows = self.table(project)
        return headings, [
            [
                name,
                *(
                    (heading in ("Now", "Plan") and attribute.word(figure)) or written(figure)
                    for heading, figure in zip(headings[1:], figures, strict=True)
                ),
            ]
            for attribute, (name, figures) in zip(project.attributes, rows, strict=False)
        ]
