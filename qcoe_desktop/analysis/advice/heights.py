"""The ingredients of a likely value function, each of which obeys the assumptions by itself.

A *height* is a concave function of an alternative, with allowed slopes and unchanged by the
symmetries. With directions alone, the heights are the attributes. Any rising concave function of
the heights is admissible, so the formulas need know nothing of the assumptions.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from qcoe_desktop.analysis.advice.corners import corners, spread_out
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.model.arrays import Bools, Floats, Ints

#: Exchangeable outcomes are summed up by the means of these shares of the worst ones.
_TAILS = (0.0, 0.25, 0.5, 1.0, 1.0)
#: Levels are compared to this many decimals of their range, so that rounding parts no equals.
_DECIMALS = 11


@dataclass(frozen=True, eq=False)
class Heights:
    """Each height runs from 0 to 1 over the alternatives on offer.

    Attributes
    ----------
    rising
        (J, K): more is never worse.
    peaked
        (J, P, 2): the level and its square, of attributes whose best level is not known.
    shares
        (K + P,) how many attributes' worth of weight each has before any answer.
    makeup
        (K + P, N) how much of each is due to each attribute. Rows sum to 1.
    least, most
        (J, D): a row whose `least` matches another's `most` in all columns is no worse, by the
        assumptions. They differ only for a row with unknown cells.
    unsure
        (J,) by how much a row's unknown cells can move a plain mean of the heights. The heights
        themselves are those of the middle of each such cell.
    """

    rising: Floats
    peaked: Floats
    shares: Floats
    makeup: Floats
    least: Floats
    most: Floats
    unsure: Floats

    def dominance(self, upper: Ints, lower: Ints) -> Bools:
        """[a, b]: `upper[a]` is no worse than `lower[b]`."""
        above = np.ones((len(upper), len(lower)), dtype=bool)
        for least, most in zip(self.least.T, self.most.T, strict=True):
            above &= least[upper, None] >= most[lower]
        return np.asarray(above | (upper[:, None] == lower))

    def twins(self) -> Ints:
        """(J,) for each row, the first that must have the same value."""
        alone = np.where((self.least != self.most).any(axis=1), np.arange(len(self.most)), -1)
        keys = np.column_stack([self.most, alone])
        _, firsts, kinds = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        return np.asarray(firsts[kinds.ravel()])


class _Height(NamedTuple):
    levels: Floats
    share: float
    makeup: Floats


def heights_of(problem: Problem, offered: Ints, ideal: int | None = None) -> Heights:
    """`ideal` is the row that has the best level of every attribute, if there is one."""
    if problem.opposite is None:
        return _heights_of_points(problem, offered, ideal)
    count, corners = len(problem.points), (problem.points, problem.opposite)
    stacked = replace(problem, points=np.vstack([sum(corners) / 2, *corners]), opposite=None)
    found = _heights_of_points(stacked, (offered + count * np.arange(3)[:, None]).ravel(), ideal)
    _, *orders = np.split(found.most, 3)
    _, best, worst = np.split(np.column_stack([found.rising, found.peaked[..., 0]]), 3)
    return replace(
        found,
        rising=found.rising[:count],
        peaked=found.peaked[:count],
        least=np.minimum(*orders),
        most=np.maximum(*orders),
        unsure=np.abs(best - worst) @ (found.shares / found.shares.sum()),
    )


def _heights_of_points(problem: Problem, offered: Ints, ideal: int | None) -> Heights:
    signs, rows = problem.slopes.signs, len(problem.points)
    size = len(signs)
    alike = [each for groups in problem.symmetries for each in groups.T]
    alike += list(np.setdiff1d(np.arange(size), np.concatenate([[], *alike]))[:, None])
    levels, spans = _levels(problem, offered, alike)
    rules = problem.slopes.rules[problem.slopes.limits == 0] / spans
    ruled = np.asarray(rules.any(axis=0))
    rising: list[_Height] = []
    peaked: list[_Height] = []
    order = [levels * signs, levels[:, signs == 0], -levels[:, signs == 0]]
    for groups in (each[:, 0] for each in problem.symmetries if each.shape[1] == 1):
        if signs[groups[0]]:
            order[0][:, groups] = _worst_means(levels[:, groups] * signs[groups[0]])
    for columns in (each for each in alike if not ruled[each[0]]):
        own, part = levels[:, columns], np.zeros(size)
        part[columns] = 1 / len(columns)
        if signs[columns[0]] or ideal is not None:
            own = own * signs[columns[0]] if signs[columns[0]] else -abs(own - own[ideal].mean())
            tails = [max(round(share * len(columns)), 1) - 1 for share in _TAILS]
            means = _worst_means(own)[:, tails if len(columns) > 1 else [0]].T
            rising += [_Height(mean, len(columns) / len(means), part) for mean in means]
        elif np.ptp(own[offered]):
            both = np.column_stack([own.mean(axis=1), (own**2).mean(axis=1)])
            peaked.append(_Height(both, len(columns), part))
    if ruled.any():
        slopes, complete = _extreme_slopes(problem, rules, ruled)
        if complete:
            order = [order[0][:, ~ruled], *(each[:, ~ruled[signs == 0]] for each in order[1:])]
            order.append(levels @ slopes.T)
        slopes = slopes[spread_out(slopes, 2 * int(ruled.sum()))]
        rising += [_Height(levels @ each, ruled.sum() / len(slopes), abs(each)) for each in slopes]
    rising = [each for each in rising if np.ptp(each.levels[offered]) > 10.0**-_DECIMALS]
    heights = np.array([each.levels for each in rising]).reshape(-1, rows).T
    ordered = np.column_stack([np.zeros(rows), *order]).round(_DECIMALS) + 0.0
    return Heights(
        (heights - heights[offered].min(axis=0)) / np.ptp(heights[offered], axis=0),
        np.array([each.levels for each in peaked]).reshape(-1, rows, 2).transpose(1, 0, 2),
        np.array([each.share for each in (*rising, *peaked)]),
        np.array([each.makeup for each in (*rising, *peaked)]).reshape(-1, size),
        ordered,
        ordered,
        np.zeros(rows),
    )


def _levels(problem: Problem, offered: Ints, alike: list[Ints]) -> tuple[Floats, Floats]:
    """(J, N) levels from 0 to 1, with each row's groups in ascending order; and (N,) ranges."""
    low, high = problem.points[offered].min(axis=0), problem.points[offered].max(axis=0)
    for columns in (each for each in alike if len(each) > 1):
        low[columns], high[columns] = low[columns].min(), high[columns].max()
    spans = np.where(high > low, high - low, 1.0)
    levels = (problem.points - low) / spans
    for groups in problem.symmetries:
        grouped = levels[:, groups]
        ranks = np.lexsort(grouped.transpose(2, 0, 1))
        levels[:, groups] = np.take_along_axis(grouped, ranks[:, :, None], axis=1)
    return levels, spans


def _worst_means(levels: Floats) -> Floats:
    """For (J, M) exchangeable levels, the mean of the worst one, of the worst two, and so on."""
    return np.asarray(np.sort(levels, axis=1).cumsum(axis=1) / np.arange(1, levels.shape[1] + 1))


def _extreme_slopes(problem: Problem, rules: Floats, ruled: Bools) -> tuple[Floats, bool]:
    """Slopes for levels in ascending order, and whether they settle every dominance."""
    signs, axes = problem.slopes.signs, np.eye(len(ruled))
    blocks = [groups for groups in problem.symmetries if ruled[groups].any()]
    # By concavity, a lower one of some exchangeable levels has at least the slope of a higher.
    single = (groups[:, 0] for groups in blocks if groups.shape[1] == 1)
    rules = np.vstack([rules, *(np.diff(axes[columns], axis=0) for columns in single)])
    steps = np.vstack([axes[ruled & (signs >= 0)], -axes[ruled & (signs <= 0)]])
    slopes, complete = corners(steps, rules)
    for groups in (groups for groups in blocks if groups.shape[1] > 1):
        slopes[:, groups], complete = slopes[:, groups].mean(axis=1, keepdims=True), False
    return slopes, complete
