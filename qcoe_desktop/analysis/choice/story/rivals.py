"""The winner beside its closest rivals, attribute by attribute."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from qcoe_desktop.analysis.choice.story.account import Recommendation
from qcoe_desktop.analysis.slices import axis_title
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.project import Direction
from qcoe_desktop.model.readable import readable_cell, readable_level

Versus = Literal["better", "worse", "same", "unclear"]
_WAYS = {1: Direction.MORE, -1: Direction.LESS, 0: Direction.FREE}


@dataclass(frozen=True, kw_only=True)
class Line:
    """One attribute, with an entry in each tuple for each of the rows compared.

    Attributes
    ----------
    texts
        The cells as people see them: words, numbers, ranges, or "unknown".
    spans
        The least and the most that each can be, from 0 at the worst level on offer to 1 at the
        best. With no direction and no ideal level, from the lowest level to the highest.
    versus
        How each compares with the first row. It is "unclear" where unknown cells overlap, or
        where the best level may lie in the middle.
    ends
        The levels at 0 and at 1.
    """

    name: str
    title: str
    direction: Direction
    texts: tuple[str, ...]
    spans: tuple[tuple[float, float], ...]
    versus: tuple[Versus, ...]
    ends: tuple[str, str]


def side_by_side(found: Recommendation, rows: Sequence[int] | None = None) -> tuple[Line, ...]:
    """A line for each attribute, for some rows on offer: by default, those `compared`."""
    rows = found.compared if rows is None else rows
    columns = range(len(found.solved.project.attributes) if rows else 0)
    return tuple(line_of(found, rows, column) for column in columns)


def line_of(found: Recommendation, rows: Sequence[int], column: int) -> Line:
    """One of the lines of `side_by_side`."""
    project, sign = found.solved.project, int(found.solved.problem.slopes.signs[column])
    attribute = project.attributes[column]
    low, high = (end[:, column] for end in project.corners)
    offered = project.on_offer
    levels = np.concatenate([low[offered], high[offered]])
    ideal = None if sign else attribute.ideal

    def merit(at: Floats) -> Floats:
        return at * (sign or 1) if ideal is None else -np.abs(at - ideal)

    merits, ends = merit(levels), np.sort([merit(low[[*rows]]), merit(high[[*rows]])], axis=0)
    if ideal is not None:
        ends[1, (low[[*rows]] <= ideal) & (ideal <= high[[*rows]])] = 0.0
    spread = np.ptp(merits)
    spans = np.minimum((ends - merits.min()) / spread, 1.0) if spread else np.ones_like(ends)

    def versus(at: int) -> Versus:
        row, first = rows[at], rows[0]
        if row == first or low[row] == high[row] == low[first] == high[first]:
            return "same"
        if sign and ends[0, at] >= ends[1, 0]:
            return "better"
        return "worse" if sign and ends[1, at] <= ends[0, 0] else "unclear"

    def text(row: int) -> str:
        return readable_cell(project, row, column)

    worst, best = (readable_level(project, column, levels[at]) for at in merits.argsort()[[0, -1]])
    return Line(
        name=attribute.name,
        title=axis_title(attribute),
        direction=_WAYS[sign],
        texts=tuple(map(text, rows)),
        spans=tuple(zip(*spans.tolist(), strict=True)),
        versus=tuple(map(versus, range(len(rows)))),
        ends=(worst, best),
    )
