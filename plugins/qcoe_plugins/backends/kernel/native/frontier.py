"""Upper bounds on the open rows' predictions, kept for whole groups of rows at a time.

No row of a group is predicted higher than the group's best corner. A group is split only when
that corner comes up to the level, so the rows far below it cost nothing, and its halves start
from a slope that is nearly right.
"""

from math import inf, nan

from qcoe_desktop.plugin import Floats, Source
from qcoe_desktop.plugin.solving import ROUNDING
from qcoe_plugins.backends.kernel.blocks import RUN, Frontier, Programme, Ranking
from qcoe_plugins.backends.kernel.memory import LANES, STRIDE
from qcoe_plugins.backends.kernel.native import rough
from qcoe_plugins.backends.kernel.native.certificates import TIGHT, allowed_gap
from qcoe_plugins.backends.kernel.native.compiler import compiled, inlined
from qcoe_plugins.backends.kernel.native.lanes import (
    bits_below,
    counting,
    fetch,
    filled,
    first_gap,
    larger,
    load,
    roughly,
    store,
    total,
    where_above,
)
from qcoe_plugins.backends.kernel.native.pricing import align_all, highest, note_slope
from qcoe_plugins.backends.kernel.native.vectors import copy, dot, highest_in, place_of

OPEN = int(Source.NOTHING)


@inlined
def clear(frontier: Frontier, rows: int) -> None:
    frontier.count = 0
    for slot in range(rows + RUN):
        frontier.bounds[slot] = -inf
    for run in range(rows // RUN + RUN):
        frontier.peaks[run] = -inf


@inlined
def top_slot(frontier: Frontier) -> int:
    top = highest_in(frontier.peaks, 0, (frontier.count + RUN - 1) // RUN)
    return place_of(frontier.bounds, place_of(frontier.peaks, 0, top) * RUN, top)


@compiled
def set_bound(frontier: Frontier, lp: Programme, slot: int, value: float) -> None:
    """To be called once the slot has its corner and its slope."""
    slope = frontier.slopes[slot]
    # A direction is a plane through its corner, for points that are all worth 0.
    sill = (0.0 if lp.is_cone else value) - dot(slope, frontier.corners[slot], lp.width)
    frontier.rough[lp.size][slot] = sill - rough.error(lp, slope, sill)
    _note_bound(frontier, slot, value)


@inlined
def _note_bound(frontier: Frontier, slot: int, value: float) -> None:
    run, old = slot // RUN, frontier.bounds[slot]
    frontier.bounds[slot] = value
    if value >= frontier.peaks[run]:
        frontier.peaks[run] = value
    elif old == frontier.peaks[run]:
        frontier.peaks[run] = highest_in(frontier.bounds, run * RUN, (run + 1) * RUN)


@compiled
def take_up(frontier: Frontier, lp: Programme, slot: int) -> None:
    """Put a slot's corner and slope in the programme."""
    copy(frontier.corners[slot], lp.point, lp.width)
    copy(frontier.slopes[slot], lp.parts, lp.width)


@compiled
def keep_slope(frontier: Frontier, lp: Programme, slot: int, slope: Floats) -> None:
    copy(slope, frontier.slopes[slot], lp.width)
    for part in range(lp.size):
        frontier.rough[part][slot] = slope[part]


@compiled
def remove(frontier: Frontier, lp: Programme, slot: int) -> None:
    frontier.count -= 1
    last = frontier.count
    if slot != last:
        copy(frontier.corners[last], frontier.corners[slot], lp.width)
        keep_slope(frontier, lp, slot, frontier.slopes[last])
        frontier.starts[slot], frontier.ends[slot] = frontier.starts[last], frontier.ends[last]
        frontier.solved[slot] = frontier.solved[last]
        for place in range(frontier.starts[slot], frontier.ends[slot]):
            frontier.slots[frontier.order[place]] = slot
        frontier.rough[lp.size][slot] = frontier.rough[lp.size][last]
        _note_bound(frontier, slot, frontier.bounds[last])
    _note_bound(frontier, last, -inf)


@compiled
def add(
    ranking: Ranking, frontier: Frontier, lp: Programme, start: int, end: int, above: float
) -> None:
    """Give `order[start:end]` a slot, with the programme's slope.

    `above` is that slope's bound at `lp.origin`. It is infinite if the slope is a direction.
    """
    slot = frontier.count
    frontier.count += 1
    frontier.starts[slot], frontier.ends[slot], frontier.solved[slot] = start, end, nan
    for place in range(start, end):
        frontier.slots[frontier.order[place]] = slot
    drops = filled(0.0)
    for lane in range(0, lp.width, LANES):
        corner = filled(-inf)
        for place in range(start, end):
            corner = larger(load(ranking.points[frontier.order[place]], lane), corner)
        corner = where_above(lp.size, counting(lane), corner, 0.0)
        store(lp.point, lane, corner)
        store(frontier.corners[slot], lane, corner)
        drops += load(lp.parts, lane) * (load(lp.origin, lane) - corner)
    drop = total(drops)
    keep_slope(frontier, lp, slot, lp.parts)
    # The plane is the same, so no scan is needed unless it comes from too far to keep its digits.
    blur = ROUNDING * (abs(above) + drop) if drop else 0.0
    if blur <= allowed_gap(lp, above - drop, TIGHT) < inf:
        set_bound(frontier, lp, slot, above - drop + blur)
    else:
        set_bound(frontier, lp, slot, _allowed(lp, 0, abs(above) == inf))


@compiled
def split(ranking: Ranking, frontier: Frontier, lp: Programme, slot: int, smallest: int) -> None:
    """Replace a group by two halves of its open rows or, if those are few, by each of them."""
    order, start, end = frontier.order, frontier.starts[slot], frontier.starts[slot]
    for place in range(start, frontier.ends[slot]):
        order[end] = order[place]
        fetch(ranking.points[order[place]], 0)
        end += ranking.sources[order[place]] == OPEN
    take_up(frontier, lp, slot)
    note_slope(lp)
    copy(lp.point, lp.origin, lp.width)
    above = frontier.bounds[slot]
    remove(frontier, lp, slot)
    middle = _partition(ranking, frontier, lp, start, end) if end - start > smallest else end
    if start < middle < end:
        add(ranking, frontier, lp, start, middle, above)
        add(ranking, frontier, lp, middle, end, above)
    else:
        for place in range(start, end):
            add(ranking, frontier, lp, place, place + 1, above)
    lp.work += 4 * (end - start) * lp.size


@inlined
def _partition(ranking: Ranking, frontier: Frontier, lp: Programme, start: int, end: int) -> int:
    """Divide the rows at their mean, in the part where that is furthest from their corner."""
    order, points = frontier.order, ranking.points
    for lane in range(0, lp.width, LANES):
        sums = filled(0.0)
        for place in range(start, end):
            sums += load(points[order[place]], lane)
        store(lp.entering, lane, where_above(lp.size, counting(lane), sums, 0.0))
    widest, width, cut = 0, -inf, 0.0
    for part in range(lp.size):
        mean = lp.entering[part] / (end - start)
        distance = (lp.point[part] - mean) * lp.scales[part]
        if distance > width:
            widest, width, cut = part, distance, mean
    middle = start
    for place in range(start, end):
        row = order[place]
        order[place], order[middle] = order[middle], row
        middle += points[row][widest] < cut
    return middle


@compiled
def raise_bounds(frontier: Frontier, lp: Programme) -> None:
    """Let every bound allow for the last support point."""
    for suspect in range(_find_suspects(frontier, lp)):
        slot = frontier.suspects[suspect]
        old, slope, corner = frontier.bounds[slot], frontier.slopes[slot], frontier.corners[slot]
        if lp.symmetry_count or lp.steepness == inf:
            take_up(frontier, lp, slot)
            note_slope(lp)
            raised = _allowed(lp, lp.count - 1, lp.steepness == inf and old == -inf)
        else:
            rises = filled(0.0)
            for lane in range(0, lp.width, LANES):
                rises += load(slope, lane) * (load(corner, lane) - load(lp.point, lane))
            raised = lp.worths[lp.count - 1] + total(rises)
        if raised > old:
            set_bound(frontier, lp, slot, raised)


@inlined
def _find_suspects(frontier: Frontier, lp: Programme) -> int:
    """List the slots whose bounds might rise, and count them. The point goes to `lp.point`."""
    count, found = frontier.count, 0
    for part in range(lp.size):
        lp.point[part] = lp.columns[part][lp.count - 1]
    worth = 0.0 if lp.is_cone else lp.worths[lp.count - 1]
    # Sills say nothing of a point's other images, or of directions among true slopes.
    has_sills = not lp.symmetry_count and (lp.steepness < inf or lp.is_cone != 0)
    for start in range(0, count, STRIDE):
        needed = rough.less(lp, roughly(worth), lp.point, frontier.rough, start)
        passed = bits_below(needed, load(frontier.rough[lp.size], start)) if has_sills else 0
        while first_gap(passed) < min(STRIDE, count - start):
            slot = frontier.suspects[found] = start + first_gap(passed)
            passed, found = passed | (passed + 1), found + 1
            fetch(frontier.slopes[slot], 0)
            fetch(frontier.corners[slot], 0)
            fetch(frontier.bounds, slot)
    lp.work += count * (lp.size + 2) // 24
    return found


@compiled
def _allowed(lp: Programme, first: int, is_direction: bool) -> float:
    """What the slope lets the points from `first` on predict. A direction allows −∞ or anything."""
    align_all(lp, first, lp.count)
    if is_direction:
        highest(lp, lp.flats, first, lp.count, 2.0)
        return -inf if lp.height < 0 else inf
    highest(lp, lp.worths, first, lp.count, 0.0)
    return lp.height
