"""The value functions and the kinds of person that are thought possible before any answer.

A *draw* is a column of standard normal numbers, which this module reads as one person: a formula,
how far single alternatives depart from it, how much close calls blur, and how often they slip.
The formula is the lowest of a few weighted sums of concave curves. It covers plain sums, products
of powers, and people who judge by the weakest point.

Arrays hold one column for each draw, in single precision, as nothing here is exact.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from qcoe_desktop.analysis.advice.heights import Heights
from qcoe_desktop.model.arrays import Ints

Draws: TypeAlias = NDArray[np.float32]

_FACETS = 3
_KNEE = 0.07
#: The first numbers of a draw. Those for each height follow.
_PLAIN, _SPREAD, _PARTING, _BEND, _SHAPE, _BALANCE, _QUIRK, _BLUR, _SLIP, _LEVEL, _STRETCH = range(
    11
)
_FIRST = 11

# Each pair is the usual size of a trait, and the deviation of its logarithm.
SPREAD = (0.7, 0.4)
QUIRK = (0.015, 0.6)
BLUR = (0.04, 0.9)
SLIP = (0.04, 0.8)
#: People who lean hard on one attribute also tend to blur more.
BLUR_WITH_SPREAD = 0.4
#: Half of all people add the attributes up as they are. They lean harder, and blur more.
PLAIN_SPREAD, PLAIN_BLUR = 0.25, 0.4
#: How much the weakest point can count.
BALANCE = 0.5
#: Where all alternatives are close in a formula's own units, they are taken to be close.
_LEAST_GAP = 0.08
#: An even spread deviates by 0.29 of its width, and the gap is usually 0.4 of a formula's units.
_UNSURE = 0.7
#: A row off offer counts as at most so many ranges from the rest, which single precision can hold.
_FAR = 1e4


@dataclass(frozen=True, eq=False)
class Traits:
    """(S,) for each draw. Amounts are shares of the gap between the best and the worst."""

    quirk: Draws
    blur: Draws
    slip: Draws
    #: Where the worst lies on the scale of the stated bounds, and how long the gap is there.
    level: Draws
    stretch: Draws


def traits_of(draws: Draws) -> Traits:
    def sized(trait: tuple[float, float], numbers: Draws) -> Draws:
        return np.asarray(trait[0] * np.exp(trait[1] * numbers))

    own = (1 - BLUR_WITH_SPREAD**2) ** 0.5
    odds = sized(SLIP, draws[_SLIP])
    stretch = np.exp(0.5 * draws[_STRETCH])
    return Traits(
        sized(QUIRK, draws[_QUIRK]),
        sized(BLUR, own * draws[_BLUR] + BLUR_WITH_SPREAD * draws[_SPREAD])
        * (1 + PLAIN_BLUR * (1 - _subtle(draws))),
        odds / (1 + 2 * odds),
        0.5 + 0.4 * draws[_LEVEL] - stretch / 2,
        stretch,
    )


class Formulas:
    """Reads draws as value functions of one table, from about 0 (worst on offer) to 1 (best)."""

    def __init__(self, heights: Heights, offered: Ints) -> None:
        self._heights = heights
        self._count, self._rising = len(heights.shares), heights.rising.shape[1]
        # The gap of two or three alternatives may itself be a close call.
        self._least_gap = np.float32(_LEAST_GAP + 1.6 / len(offered) ** 2)
        #: The length of a draw.
        self.size = _FIRST + (2 + _FACETS) * self._count
        self._anchors = self.terms(offered[:0])
        self._anchors = self.terms(self._extremes(offered))

    def terms(self, rows: Ints) -> Draws:
        """(R, T) what `values` needs to know of some rows."""
        level = self._heights.rising[rows].clip(-_FAR, _FAR)
        inside = np.clip(level, 0, 1)
        # Beyond the levels on offer, each curve goes on in a straight line.
        beyond = level - inside
        steep = np.log1p(inside / _KNEE) / np.log1p(1 / _KNEE) + beyond
        sated = 1 - (1 - inside) ** 2.5 + beyond
        weakest = np.zeros(len(rows))
        if self._rising:
            lowest = level.min(axis=1)
            weakest = lowest - np.log(np.exp(12 * (lowest[:, None] - level)).mean(axis=1)) / 12
        peaked = self._heights.peaked[rows].clip(-_FAR, [_FAR, _FAR**2])
        parts = (level, steep, sated, peaked[..., 0], peaked[..., 1], weakest, np.ones(len(rows)))
        return np.column_stack(parts).astype(np.float32)

    def scatter(self, rows: Ints, traits: Traits) -> Draws:
        """(R, S) or (S,): the deviation of rows from their formula, unknown cells included."""
        unsure = self._heights.unsure[rows, None].clip(0, _FAR).astype(np.float32) * _UNSURE
        return np.hypot(traits.quirk, unsure) if unsure.any() else traits.quirk

    def weights(self, draws: Draws) -> Draws:
        """(facets, heights, S), each facet's summing to 1."""
        each = draws[_FIRST:].reshape(2 + _FACETS, self._count, draws.shape[1])
        spread = SPREAD[0] * np.exp(
            SPREAD[1] * draws[_SPREAD] + PLAIN_SPREAD * (1 - _subtle(draws))
        )
        parting = _subtle(draws) * np.sqrt(np.maximum(draws[_PARTING], 0))
        weights = np.exp(np.minimum(spread * each[0] + parting * each[2:], 30))
        weights *= self._heights.shares.astype(np.float32)[:, None]
        return np.asarray(weights / weights.sum(axis=1, keepdims=True))

    def values(self, draws: Draws, terms: Draws) -> Draws:
        """(R, S) at the rows that `terms` describes."""
        raw = self._raw(draws, np.vstack([self._anchors, terms]))
        anchors, raw = raw[: len(self._anchors)], raw[len(self._anchors) :]
        top = anchors.max(axis=0)
        gap = np.hypot(top - anchors.min(axis=0), self._least_gap)
        # A product is the exponential of a sum of logarithms: the same order, at other distances.
        warp = 0.01 + _subtle(draws) * _share(draws[_BEND] + 0.2) * _share(-draws[_SHAPE])
        below = np.minimum((raw - top) * (warp / gap), 10)
        return np.asarray(1 + np.expm1(below) / -np.expm1(-warp))

    def _raw(self, draws: Draws, terms: Draws) -> Draws:
        count, rising = draws.shape[1], self._rising
        own = draws[_FIRST + self._count : _FIRST + 2 * self._count]
        weights = self.weights(draws)
        plain, peaked = weights[:, :rising], weights[:, rising:]
        bent = plain * (_subtle(draws) * _share(draws[_BEND] + 0.2 + 0.4 * own[:rising]))
        sated = bent * _share(draws[_SHAPE] - 0.4)
        peak = 0.5 + 0.3 * own[rising:]
        peaked = peaked / np.maximum(peak, 1 - peak) ** 2
        balance = BALANCE * _subtle(draws) * np.maximum(draws[_BALANCE] - 0.5, 0) ** 2
        parts = (
            *(plain - bent, bent - sated, sated, 2 * peak * peaked, -peaked),
            np.broadcast_to(balance, (_FACETS, 1, count)),
            (weights[:, rising:] - peak**2 * peaked).sum(axis=1, keepdims=True),
        )
        return np.asarray((terms @ np.concatenate(parts, axis=1)).min(axis=0))

    def _extremes(self, offered: Ints, most: int = 12) -> Ints:
        """The rows that are most often best or worst, which stand in for all to find the gap."""
        if len(offered) <= 2 * most:
            return offered
        sample = offered[:: 1 + len(offered) // 2000]
        draws = np.random.default_rng(0).standard_normal((self.size, 200), dtype=np.float32)
        raw = self._raw(draws, self.terms(sample))
        ends = (np.bincount(end, minlength=len(sample)) for end in (raw.argmax(0), raw.argmin(0)))
        most_often = [np.argsort(-end, kind="stable")[:most] for end in ends]
        return np.asarray(sample[np.concatenate(most_often)])


def _share(numbers: Draws) -> Draws:
    """From 0 to 1, with each end itself fairly likely."""
    return np.clip(0.5 + 0.6 * numbers, 0, 1)


def _subtle(draws: Draws) -> Draws:
    """(S,) 0 for someone who uses a plain weighted sum, and 1 for most others."""
    return np.asarray(np.clip(0.5 - 3 * draws[_PLAIN], 0, 1))
