"""A few numbers so far from the rest of their column that they govern every result."""

from collections.abc import Iterator

import numpy as np

from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import number

_FEWEST_ROWS, _MOST_EXTREMES = 5, 5
#: How many times the spread of all the others lies between them and the nearest extreme.
_VALUE_GAP, _LEVEL_GAP = 3, 10


def extreme_notes(project: Project) -> Iterator[str]:
    """A sentence for the values, and for each attribute, that has such numbers."""
    rows = project.real_rows
    values = project.bounds(project.driving_bound)[rows]
    if len(found := _far_above(project.sign * values, _VALUE_GAP)):
        effect = "lift" if project.sign > 0 else "lower"
        yield (
            f"Check the values of {_named(project, rows, values, found)}. Such extremes {effect} "
            "the guarantee of every row that is near them, or at least as good. If they are "
            "mistakes, correct them or use --drop-rows."
        )
    for column, attribute in enumerate(project.attributes):
        levels = project.points[rows, column]
        found = np.concatenate([_far_above(side * levels, _LEVEL_GAP) for side in (1, -1)])
        if len(found) and not attribute.levels:
            yield (
                f"Check {quoted(attribute.name)} of {_named(project, rows, levels, found)}. Such "
                "extremes stretch its scale, so that the other rows hardly differ in it."
            )


def _far_above(numbers: Floats, gap: float) -> Ints:
    """The positions of the few numbers that lie far above all the others, the largest first."""
    known = np.flatnonzero(np.isfinite(numbers))
    order = known[np.argsort(-numbers[known], kind="stable")]
    falling = numbers[order]
    if len(order) >= _FEWEST_ROWS:
        for count in range(min(_MOST_EXTREMES, max(len(order) // 5, 1)), 0, -1):
            spread = falling[count] - falling[-1]
            if spread > 0 and falling[count - 1] - falling[count] > gap * spread:
                return order[:count]
    return order[:0]


def _named(project: Project, rows: Ints, numbers: Floats, found: Ints) -> str:
    named = (f"{quoted(project.names[rows[at]])} ({number(numbers[at])})" for at in found)
    others = np.delete(numbers, found)
    others = others[np.isfinite(others)]
    span = f"{number(others.min())} to {number(others.max())}"
    return f"{listed(named, 2 * _MOST_EXTREMES)}, where the others run from {span}"
