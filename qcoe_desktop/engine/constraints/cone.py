"""Which slopes the signs and rules of a problem hold at zero."""

from fractions import Fraction

import numpy as np

from qcoe_desktop.engine.lp import general, rational
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.tolerance import NEGLIGIBLE, NOISE, ROUNDING, TIE
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import SolveError

#: Up to this many attributes, exact arithmetic is quicker than loading a solver.
_FEW = 8


def flat_columns(problem: Problem) -> set[int]:
    """The attributes whose slope can only be 0.

    A rule with a positive limit, like a steepness, only shortens slopes, and plays no part.
    """
    if not len(problem.slopes.limits):
        return set()
    signs, rules = problem.slopes.signs, problem.slopes.rules[problem.slopes.limits == 0]
    rules = rules * np.where(signs, signs, 1)  # so that every directed slope is ≥ 0
    # The mean of a directed slope's images is allowed too, so one column stands for them all.
    stands_for = np.arange(len(signs))
    for groups in (groups for groups in problem.symmetries if signs[groups].all()):
        stands_for[groups] = groups[0]
        total, size = rules[:, groups].sum(axis=1), np.abs(rules[:, groups]).sum(axis=1)
        rules[:, groups] = 0
        rules[:, groups[0]] = np.where(np.abs(total) > ROUNDING * size, total, 0)
    # A slope that no rule holds back can grow until it meets every rule that it is in.
    while len(rules):
        loose = (rules <= 0).all(axis=0) | ((rules >= 0).all(axis=0) & (signs == 0))
        met = rules[:, loose].any(axis=1) | ~rules.any(axis=1)
        if not met.any():
            break
        rules = rules[~met]
    used = np.flatnonzero(rules.any(axis=0))
    if not len(used):
        return set()
    # Units make no difference, so bring each column to about 1. Powers of two round nothing.
    rules = np.ldexp(rules[:, used], -np.frexp(np.abs(rules[:, used]).max(axis=0))[1])
    if len(used) > _FEW and _all_can_rise(rules):
        return set()
    flat = used[_flat_in_cone(np.unique(rules, axis=0), signs[used])]
    return set(np.flatnonzero(np.isin(stands_for, flat)).tolist())


def _all_can_rise(rules: Floats) -> bool:
    """Whether a solver finds positive slopes that meet every rule, with none lost in rounding."""
    rows = rules / np.abs(rules).max(axis=1, keepdims=True)
    try:
        found = general.minimise(np.ones(rows.shape[1]), at_most=(rows, -rows.sum(axis=1)))
    except SolveError:
        return False
    if found is None:
        return False
    terms = rules * (1 + np.maximum(found.point, 0))
    sizes = np.abs(terms).sum(axis=1, keepdims=True)
    met = terms.sum(axis=1, keepdims=True) <= NOISE * sizes
    return bool((met & ((np.abs(terms) > NEGLIGIBLE * sizes) | (rules == 0))).all())


def _flat_in_cone(rules: Floats, signs: Ints) -> list[int]:
    """The columns that are 0 wherever rules @ z ≤ 0, with z ≥ 0 where there is a sign.

    The programmes are solved exactly, as slopes may differ by any factor. The rules are eased a
    little, or rounding would make 3 × 0.1 contradict 0.3. A slope that exists only by that easing
    grows in step with it, which is how it is told from a true one.
    """
    free = np.flatnonzero(signs == 0)
    slopes = np.eye(len(signs))
    slopes = np.hstack([slopes, -slopes[:, free]])  # a free slope is a difference of two parts
    limits = np.append(np.zeros(len(rules)), 1.0)

    def reach(rows: Floats, easing: float) -> tuple[float, Floats]:
        """The most that the least of these slopes can be, and how much each holds it down."""
        eased = np.hstack([rules - easing * np.abs(rules) * (signs != 0), -rules[:, free]])
        cone = np.vstack([eased, np.ones(eased.shape[1])])
        gaps = [list(map(Fraction, row)) for row in rows.tolist()]
        drop, _, weights = rational.minimise(gaps, np.zeros(len(rows)), cone, limits, Monitor())
        return -drop, weights

    def held(columns: Ints, way: int = 1) -> list[int]:
        if not len(columns):
            return []
        most, weights = reach(way * slopes[columns], NOISE)
        if not most:
            return [*columns[weights > 0].tolist(), *held(columns[weights == 0])]
        if reach(way * slopes[columns], TIE)[0] < 10 * most:
            return []
        if len(columns) == 1:
            return [int(columns[0])]
        return held(columns[::2]) + held(columns[1::2])

    return held(np.flatnonzero(signs)) + [
        int(k[0]) for k in free[:, None] if held(k) and held(k, -1)
    ]
