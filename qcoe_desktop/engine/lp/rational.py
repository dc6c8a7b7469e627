"""The prediction's linear programme in exact arithmetic.

It is slow, and is used only when a floating-point answer fails its check. No library that the
product depends on solves exactly, and the programme is small enough for a plain tableau.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.model.arrays import Floats


class Unbounded(Exception):
    """The programme falls without end as z moves along `ray`."""

    def __init__(self, ray: Floats) -> None:
        super().__init__()
        self.ray = ray


def minimise(
    gaps: Sequence[Sequence[Fraction]],
    worths: Floats,
    rules: Floats,
    limits: Floats,
    monitor: Monitor,
) -> tuple[float, Floats, Floats]:
    """Minimise u subject to u + gaps @ z ≥ worths, rules @ z ≤ limits and z ≥ 0.

    Returns u, z and the weights of the rows. Written as "maximise the drop below the highest
    worth", the origin is feasible, and Bland's rule cannot cycle.
    """
    top = Fraction(worths.max())
    width = rules.shape[1] + 1
    table = [
        [Fraction(1), *(-gap for gap in row), top - Fraction(worth)]
        for row, worth in zip(gaps, worths.tolist(), strict=True)
    ]
    table += [
        [Fraction(0), *map(Fraction, row), Fraction(limit)]
        for row, limit in zip(rules.tolist(), limits.tolist(), strict=True)
    ]
    costs = [Fraction(-1)] + [Fraction(0)] * width
    outside, basic = list(range(width)), list(range(width, width + len(table)))
    while improving := [column for column in range(width) if costs[column] < 0]:
        monitor.check()
        column = min(improving, key=outside.__getitem__)
        ratios = [
            (line[-1] / line[column], basic[row], row)
            for row, line in enumerate(table)
            if line[column] > 0
        ]
        if not ratios:
            ray = np.zeros(width + len(table))
            ray[basic] = [-float(line[column]) for line in table]
            ray[outside[column]] = 1.0
            raise Unbounded(ray[1:width])
        row = min(ratios)[2]
        _pivot([*table, costs], row, column)
        outside[column], basic[row] = basic[row], outside[column]
    primal, dual = np.zeros(width + len(table)), np.zeros(width + len(table))
    primal[basic] = [float(line[-1]) for line in table]
    dual[outside] = [float(cost) for cost in costs[:-1]]
    weights = dual[width : width + len(worths)]
    return float(top - costs[-1]), primal[1:width], weights / weights.sum()


def _pivot(table: list[list[Fraction]], row: int, column: int) -> None:
    chosen = table[row]
    pivot, chosen[column] = chosen[column], Fraction(1)
    chosen[:] = [entry / pivot for entry in chosen]
    for line in table:
        if line is not chosen and line[column]:
            factor, line[column] = line[column], Fraction(0)
            line[:] = [entry - factor * other for entry, other in zip(line, chosen, strict=True)]
