"""The one small linear programme behind every value, in the form that solvers take.

The prediction at x from points θᵢ with worths vᵢ is

    minimise  b + ξ·x   subject to   b + ξ·θᵢ ≥ vᵢ,   ξ allowed.

A slope is split into non-negative parts z: one for an attribute with a direction, two for one
without. The allowed slopes are then z ≥ 0, rules @ z ≤ limits and Σ z ≤ steepness.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.model.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Form:
    """A problem's slopes as C non-negative parts, with its simple symmetries folded away.

    Where single attributes exchange (K = 1), the best slope for a point in ascending order is in
    descending order, and then every other point's lowest image is its ascending one. So `fold`
    sorts those attributes, rules keep the slope in order, and no images remain.

    Attributes
    ----------
    attributes, signs
        (C,) the attribute that each part belongs to, and whether it adds or subtracts.
    rules, limits
        (R, C) and (R,).
    folds
        The attribute positions that `fold` sorts.
    symmetries
        Those with K > 1, whose images must be found as they are needed.
    """

    size: int
    attributes: Ints
    signs: Floats
    rules: Floats
    limits: Floats
    steepness: float
    folds: tuple[Ints, ...]
    symmetries: tuple[Ints, ...]

    @classmethod
    def of(cls, problem: Problem, fold: bool = True) -> Form:
        slopes = problem.slopes
        size = len(slopes.signs)
        rising, falling = (slopes.signs >= 0).nonzero()[0], (slopes.signs <= 0).nonzero()[0]
        attributes = np.concatenate([rising, falling])
        signs = np.ones(len(attributes))
        signs[len(rising) :] = -1.0
        folds = tuple(each[:, 0] for each in problem.symmetries if fold and each.shape[1] == 1)
        rules, limits = slopes.rules, slopes.limits
        for columns in folds:
            unit = np.eye(size)[columns]
            rules = np.vstack([rules, unit[1:] - unit[:-1]])
            limits = np.append(limits, np.zeros(len(columns) - 1))
        left = tuple(each for each in problem.symmetries if not fold or each.shape[1] > 1)
        rules = rules[:, attributes] * signs
        return cls(size, attributes, signs, rules, limits, slopes.steepness, folds, left)

    def fold(self, points: Floats) -> Floats:
        """The images of (…, N) points that this form works on."""
        if not self.folds:
            return points
        folded = points.copy()
        for columns in self.folds:
            folded[..., columns] = np.sort(points.take(columns, axis=-1), axis=-1)
        return folded

    def unfold(self, slopes: Floats, points: Floats) -> Floats:
        """Slopes found at `fold(points)`, as slopes at `points` themselves."""
        if not self.folds:
            return slopes
        unfolded = slopes.copy()
        for columns in self.folds:
            places = columns[points.take(columns, axis=-1).argsort(axis=-1, kind="stable")]
            np.put_along_axis(unfolded, places, slopes.take(columns, axis=-1), axis=-1)
        return unfolded

    def rays(self) -> Floats:
        """(C, N) slopes of size 1 whose sums are all the slopes in order, with the right signs.

        Each is one attribute or, where single attributes exchange, the mean of the k worst.
        """
        may = {
            way: np.isin(np.arange(self.size), self.attributes[self.signs == way])
            for way in (1, -1)
        }
        alone, found = np.ones(self.size, dtype=bool), []
        for columns in self.folds:
            alone[columns] = False
            count = len(columns)
            means = np.tri(count) / np.arange(1, count + 1)[:, None]
            for way, block in ((1, means), (-1, -means[:, ::-1])):
                if may[way][columns[0]]:
                    found.append(np.zeros((count, self.size)))
                    found[-1][:, columns] = block
        unit = np.eye(self.size)
        return np.vstack([*found, unit[alone & may[1]], -unit[alone & may[-1]]])

    def split(self, points: Floats) -> Floats:
        """(…, N) points as (…, C), so that parts · split(x) = slope(parts) · x."""
        if len(self.signs) == self.size and self.signs[-1] > 0:  # those that subtract come last
            return points.astype(float)
        return points.take(self.attributes, axis=-1) * self.signs

    def slope(self, parts: Floats) -> Floats:
        """The (N,) slope that (C,) parts make."""
        return np.bincount(self.attributes, parts * self.signs, self.size).astype(float, copy=False)
