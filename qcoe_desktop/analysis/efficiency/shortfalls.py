"""How far each unit's observed value falls short of what its own attributes guarantee.

The envelope is the lowest frontier that fits the data, so every shortfall is a floor and every
efficiency a ceiling. Nothing here solves anything.
"""

from dataclasses import dataclass

import numpy as np

from qcoe_desktop.engine.algorithms.steepness import allowance
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.tolerance import AGREEMENT
from qcoe_desktop.model.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False, kw_only=True)
class Shortfalls:
    """Arrays with one entry for each unit: every real row, on offer or not.

    Attributes
    ----------
    rows
        Their positions in the project.
    observed, values
        The driving bound, and the envelope. Infinite where there is none.
    gaps
        By how much the envelope is better than what was observed; NaN with no observation.
    ratios
        The lesser of the two over the greater. NaN unless both are positive and `known`.
    known
        Whether every cell of the row is one number.
    """

    rows: Ints
    observed: Floats
    values: Floats
    gaps: Floats
    ratios: Floats
    known: Bools

    @property
    def frontier(self) -> Ints:
        """The rows that nothing shows could do better. An unknown cell is no such evidence."""
        rows: Ints = self.rows[(self.gaps == 0) & self.known]
        return rows

    @property
    def short(self) -> Bools:
        return self.gaps > 0

    @property
    def order(self) -> Ints:
        """Positions in these arrays, the least efficient first, and those with no ratio last."""
        return np.lexsort((-self.gaps, self.ratios))


def shortfalls(envelope: Envelope) -> Shortfalls:
    project = envelope.project
    rows = project.real_rows
    observed, values = project.bounds(project.driving_bound)[rows], envelope.values[rows]
    stated = np.isfinite(observed)
    gaps, ratios = np.full((2, len(rows)), np.nan)
    gaps[stated] = project.sign * (values[stated] - observed[stated])
    # A shortfall within the solver's tolerance is none, unless it is much for so small a unit.
    blur = np.minimum(allowance(envelope.problem), AGREEMENT * np.abs(values))
    gaps[gaps <= blur] = 0.0
    known = np.isfinite(project.points[rows].sum(axis=1))
    low, high = np.minimum(observed, values), np.maximum(observed, values)
    rated = stated & known & (low > 0)
    ratios[rated] = np.where(gaps[rated] > 0, low[rated] / high[rated], 1.0)
    return Shortfalls(
        rows=rows, observed=observed, values=values, gaps=gaps, ratios=ratios, known=known
    )


def frontier_rows(envelope: Envelope) -> Ints:
    """The units whose observed value is the guaranteed one."""
    return shortfalls(envelope).frontier
