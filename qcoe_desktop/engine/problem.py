"""The solver-neutral problem: arrays, with no names and no plugins.

Points are divided by their attributes' scales, and values are turned into worth (negated for
costs), so every problem asks for the lowest admissible quasiconcave function. Derive one problem
from another with `dataclasses.replace`.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np

from qcoe_desktop.model.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class SlopeSet:
    """The slopes ξ allowed: signs · ξ ≥ 0, ‖ξ‖₁ ≤ steepness and rules @ ξ ≤ limits.

    It always holds ξ = 0, and is unchanged by the problem's symmetries.

    Attributes
    ----------
    signs
        (N,) +1, −1, or 0 for an attribute with no direction.
    steepness
        The Lipschitz constant; +∞ for none.
    rules, limits
        (R, N) and (R,), with limits ≥ 0.
    automatic
        The steepness is a starting point that the user did not choose.
    """

    signs: Ints
    steepness: float
    rules: Floats
    limits: Floats
    automatic: bool = False

    @property
    def is_cone(self) -> bool:
        """Whether nothing limits a slope's size, which makes the envelope a step function."""
        return self.steepness == np.inf and not self.limits.any()


@dataclass(frozen=True, eq=False)
class LinkTable:
    """worth[better[i]] ≥ worth[worse[i]], stated by `items[i]` of `constraints[i]`.

    `constraints` holds positions in the project's list. All are (P,) arrays.
    """

    better: Ints
    worse: Ints
    strict: Bools
    constraints: Ints
    items: Ints

    def __len__(self) -> int:
        return len(self.better)

    def subset(self, keep: Ints | Bools) -> LinkTable:
        columns = (self.better, self.worse, self.strict, self.constraints, self.items)
        return LinkTable(*(column[keep] for column in columns))  # type: ignore[arg-type]

    def depths(self, rows: int) -> Ints:
        """(rows,) the longest chain of links above each row, up to where it meets a circle."""
        below: dict[int, list[int]] = {}
        for better, worse in zip(self.better.tolist(), self.worse.tolist(), strict=True):
            below.setdefault(better, []).append(worse)
        waiting, depths = np.bincount(self.worse, minlength=rows).tolist(), [0] * rows
        ready = [row for row in below if not waiting[row]]
        for row in ready:  # grows as it is read
            for worse in below.get(row, ()):
                depths[worse] = max(depths[worse], depths[row] + 1)
                waiting[worse] -= 1
                if not waiting[worse]:
                    ready.append(worse)
        return np.array(depths, dtype=np.intp)


@dataclass(frozen=True, eq=False)
class Problem:
    """J points in N attributes.

    Attributes
    ----------
    points
        (J, N). Not centred: that would blur the small entries of a skewed column.
    floors, ceilings
        (J,) stated bounds on worth; −∞ and +∞ where there is none. Backends ignore the ceilings.
    symmetries
        Each is an (M, K) array of attribute positions whose rows may be exchanged, with M ≥ 2.
        No two share an attribute.
    opposite
        (J, N), if some rows are only known to lie in a box. `points` then holds each box's
        favourable corner, through which the row vouches for others, and this the corner that it is
        guaranteed. The engine sorts such a problem itself: no backend is given one.
    """

    points: Floats
    floors: Floats
    ceilings: Floats
    slopes: SlopeSet
    links: LinkTable
    symmetries: tuple[Ints, ...] = ()
    opposite: Floats | None = field(default=None, kw_only=True)

    @property
    def unfavourable(self) -> Floats:
        """(J, N) the corner of each row that is opposite its point; that point if it is known."""
        return self.points if self.opposite is None else self.opposite

    @property
    def straddling(self) -> Bools:
        """(J,) the rows that are unsure where there is no direction. They vouch for nobody."""
        return np.asarray((self.points != self.unfavourable)[:, self.slopes.signs == 0].any(axis=1))

    def lowest_corners(self, row: int) -> Floats:
        """(C, N) corners of a row's box, at one of which any admissible function is lowest."""
        worst, free = self.unfavourable[row], self.slopes.signs == 0
        ends = np.where(free, self.points[row], worst)
        return np.array(list(product(*map(dict.fromkeys, zip(worst, ends, strict=True)))))

    def leads(self, rows: Ints, others: Ints) -> Floats:
        """The most by which rows can be ahead of others in any one attribute: 0 or more."""
        signs, best, worst = self.slopes.signs, self.points, self.unfavourable
        gaps, reverse = best[rows] - worst[others], best[others] - worst[rows]
        ahead = np.where(signs == 0, np.maximum(gaps, reverse), gaps * signs)
        return np.asarray(ahead.max(axis=1, initial=0.0))

    def with_steepness(self, steepness: float) -> Problem:
        return replace(self, slopes=replace(self.slopes, steepness=steepness))
