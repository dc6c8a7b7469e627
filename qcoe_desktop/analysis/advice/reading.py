"""Extending the draws from the rows that were asked about to any others."""

from dataclasses import dataclass, replace

import numpy as np

from qcoe_desktop.analysis.advice.bounds import Bounds
from qcoe_desktop.analysis.advice.formulas import Draws, Formulas, traits_of
from qcoe_desktop.analysis.advice.heights import Heights
from qcoe_desktop.analysis.advice.sampler import Sample
from qcoe_desktop.model.arrays import Bools, Floats, Ints

#: A survey of every row uses so many draws, or fewer to keep to so many numbers.
_FEW, _MOST_NUMBERS = 64, 20_000_000
#: A row's prospects fall by a factor of e with each such share of the gap that it lies behind.
_SOFT = 0.05


def direct(dominance: Bools) -> Bools:
    """Those dominances between different rows that pass through no third."""
    above = dominance & ~np.eye(len(dominance), dtype=bool)
    # As sets of bits. A product of the matrices would take seconds for thousands of rows.
    below = np.packbits(above, axis=1)
    direct = below.copy()
    for row in np.flatnonzero(above[:, above.any(axis=1)].any(axis=1)).tolist():
        direct[row] &= ~np.bitwise_or.reduce(below[above[row]])
    return np.unpackbits(direct, axis=1, count=len(above)).view(bool)


@dataclass(eq=False)
class Reader:
    """`terms` are the formulas' terms for every row, and `twins` as in `Heights.twins`."""

    heights: Heights
    formulas: Formulas
    bounds: Bounds | None
    twins: Ints
    terms: Draws
    drawn: Sample

    def survey(self, offered: Ints, most: int) -> tuple[Floats, Ints]:
        """(J,) rough mean values, and the `most` rows on offer that are worth a closer look."""
        drawn, twins = self.drawn, self.twins
        wanted = max(min(_FEW, _MOST_NUMBERS // len(twins)), 8)
        few = slice(None, None, max(drawn.draws.shape[1] // wanted, 1))
        blocks = np.array_split(twins, 1 + len(twins) // 4000)
        values = np.vstack(
            [self._plain(rows, drawn.draws[:, few], quirks=False) for rows in blocks]
        )
        asked = np.isin(twins, drawn.rows)
        values[asked] = drawn.values[np.searchsorted(drawn.rows, twins[asked]), few]
        top, bottom = values[offered].max(axis=0), values[offered].min(axis=0)
        values = 1 + (values - top) / np.maximum(top - bottom, np.float32(1e-6))
        means = values.mean(axis=1, dtype=float)
        if len(offered) <= most:
            return means, offered
        # The worst few stay too, as they set the gap.
        closeness = np.exp((values[offered] - 1) / _SOFT)
        lowest = np.argsort(-(1 / closeness).sum(axis=1), kind="stable")[:10]
        highest = np.argsort(-closeness.sum(axis=1), kind="stable")[: most - 10]
        return means, offered[np.union1d(lowest, highest)]

    def keep(self, rows: Ints) -> Draws:
        """(R, S) values, which are kept for later questions about the same rows."""
        kept = np.union1d(self.twins[rows], self.drawn.rows)
        self.drawn = replace(self.drawn, rows=kept, values=self._in_order(kept, self.drawn.rows))
        return self.at(rows)

    def at(self, rows: Ints) -> Draws:
        """(R, S) values at any rows."""
        rows, drawn = self.twins[rows], self.drawn
        if np.isin(rows, drawn.rows).all():
            return drawn.values[np.searchsorted(drawn.rows, rows)]
        own = np.unique(rows)
        return self._in_order(own, np.intersect1d(own, drawn.rows))[np.searchsorted(own, rows)]

    def _in_order(self, rows: Ints, known: Ints) -> Draws:
        """Values at ascending rows, with quirks cut back wherever they would undo a dominance."""
        drawn = self.drawn
        values, is_known = self._plain(rows, drawn.draws), np.isin(rows, known)
        values[is_known] = drawn.values[np.searchsorted(drawn.rows, rows[is_known])]
        dominance = self.heights.dominance(rows, rows)
        above, rising = direct(dominance), np.argsort(dominance.sum(axis=1), kind="stable")
        hair = np.float32(1e-5)  # so that whoever dominates also wins
        for row in rising[::-1][(above.any(axis=0) & ~is_known)[rising[::-1]]].tolist():
            np.minimum(values[row], values[above[:, row]].min(axis=0) - hair, out=values[row])
        for row in rising[above[rising].any(axis=1)].tolist():
            np.maximum(values[row], values[above[row]].max(axis=0) + hair, out=values[row])
        return values

    def _plain(self, rows: Ints, draws: Draws, quirks: bool = True) -> Draws:
        values, traits = self.formulas.values(draws, self.terms[rows]), traits_of(draws)
        if quirks:
            random = np.random.default_rng([len(rows), *rows[:2].tolist()])
            values += self.formulas.scatter(rows, traits) * random.standard_normal(
                values.shape, dtype=np.float32
            )
        return self.bounds.held(values, rows, traits) if self.bounds else values
