"""The engine's bisection over the support points, started from what the last point left.

`kept` is a second programme, which holds the last point's mixture and slope. Moved to the next
point they bound its worth from both sides, and on a grid they usually agree.
"""

from math import inf, nan

from qcoe_desktop.plugin.solving import ROUNDING
from qcoe_plugins.backends.kernel.blocks import DONE, PAUSED, Batch, Programme
from qcoe_plugins.backends.kernel.native.basis import copy_basis
from qcoe_plugins.backends.kernel.native.certificates import (
    TIGHT,
    allowed_gap,
    proven_worth,
    rounded_up,
)
from qcoe_plugins.backends.kernel.native.compiler import compiled, inlined
from qcoe_plugins.backends.kernel.native.pricing import first_above, note_slope
from qcoe_plugins.backends.kernel.native.simplex import AFRESH, MOVED, RESUMED, predict
from qcoe_plugins.backends.kernel.native.vectors import copy

#: Points are neighbours if no scaled coordinate differs by more than this.
_NEAR = 1 / 32
#: For a neighbour the right count is nearly always the highest in question. So many tries go there.
_FROM_THE_TOP = 8


def evaluate(batch: Batch, lp: Programme, kept: Programme, budget: int) -> int:
    """Evaluate points until all are done or the budget is spent."""
    lp.work = 0
    while batch.done < batch.end:
        if lp.work >= budget:
            return PAUSED
        point, step = batch.points[batch.done], 0.0
        for part in range(lp.size):
            step = max(step, abs(point[part] - lp.point[part]) * lp.scales[part])
            lp.point[part] = kept.point[part] = point[part]
        is_near = batch.last_count > 0 and step < _NEAR and lp.steepness < inf
        batch.worths[batch.done] = _worth(batch, lp, kept, is_near)
        batch.done += 1
        lp.work += 100
    return DONE


@inlined
def _worth(batch: Batch, lp: Programme, kept: Programme, is_near: bool) -> float:
    best, worths = -inf, lp.worths
    if batch.last_count:
        proven = proven_worth(kept)
        cap = worths[kept.lowest]
        best = min(rounded_up(lp, proven, cap), cap)
    # The counts of support points that might still do better than `best`.
    high = _count_above(lp, best, batch.support_count)
    copy(kept.parts, lp.parts, lp.width)
    low = _first_hopeful(batch, lp, best, high)
    count, start = min(max(batch.last_count, low), high), MOVED if is_near else AFRESH
    from_the_top = _FROM_THE_TOP if is_near else 0
    while low <= high:
        lp.count = count
        if not predict(lp, worths[count - 1], start):
            return nan
        worth = min(lp.worth, worths[lp.lowest])
        if worth > best:
            best, batch.last_count = worth, count
            copy_basis(lp, kept)
        start = RESUMED if lp.worth < worths[count - 1] else MOVED if is_near else AFRESH
        high = _count_above(lp, best, high)
        if start == RESUMED:
            copy(lp.parts, kept.parts, lp.width)
            batch.was_beyond = lp.worth == -inf
            batch.sloped, batch.sloped_count, batch.sloped_height = batch.done, count, lp.height
            if count < high:
                count = max(count, _first_hopeful(batch, lp, best, high) - 1)
            low = count + 1
        from_the_top -= 1
        count = high if from_the_top > 0 else low + (high - low) * 3 // 5
    return best


@compiled
def _count_above(lp: Programme, level: float, end: int) -> int:
    first = 0
    while first < end:
        middle = (first + end) // 2
        if lp.worths[middle] > level:
            first = middle + 1
        else:
            end = middle
    return first


@compiled
def _first_hopeful(batch: Batch, lp: Programme, best: float, end: int) -> int:
    """The least count at which the slope leaves room for a prediction above `best`."""
    note_slope(lp)
    if batch.was_beyond:
        return first_above(lp, lp.flats, 0, end, 2.0, -1e-300) + 1
    level = best + allowed_gap(lp, best, TIGHT) if best > -inf else best
    # The points that the slope was found on all rise alike, so they need no second scan.
    height, size = batch.sloped_height, abs(batch.sloped_height)
    for part in range(lp.size):
        rise = lp.parts[part] * (lp.point[part] - batch.points[batch.sloped][part])
        height, size = height + rise, size + abs(rise)
    first = batch.sloped_count if height + ROUNDING * size <= level and not lp.is_cone else 0
    return first_above(lp, lp.worths, first, end, 0.0, level) + 1
