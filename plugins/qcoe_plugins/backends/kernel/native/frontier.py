"""Upper bounds on the open rows' predictions, kept for whole groups of rows at a time.

No row of a group is predicted higher than the group's best corner. A group is split only when
that corner comes up to the level, so the rows far below it cost nothing, and its halves start
from a slope that is nearly right.
"""

from math import inf, nan

from qcoe_desktop.plugin import Source
from qcoe_desktop.plugin.solving import ROUNDING
from qcoe_plugins.backends.kernel.blocks import RUN, Frontier, Programme, Ranking
from qcoe_plugins.backends.kernel.memory import LANES
from qcoe_plugins.backends.kernel.native.certificates import BLUR, TIGHT, allowed_gap
from qcoe_plugins.backends.kernel.native.compiler import compiled, inlined
from qcoe_plugins.backends.kernel.native.lanes import (
    counting,
    filled,
    larger,
    load,
    magnitude,
    peak,
    store,
    where_above,
)
from qcoe_plugins.backends.kernel.native.pricing import bound, note_slope, reach_slack
from qcoe_plugins.backends.kernel.native.vectors import copy, place_of_highest

OPEN = int(Source.NOTHING)


@inlined
def clear(frontier: Frontier, rows: int) -> None:
    frontier.count = 0
    for slot in range(rows + RUN):
        frontier.bounds[slot], frontier.sills[slot] = -inf, inf
    for run in range(rows // RUN + RUN):
        frontier.peaks[run] = -inf


@inlined
def top_slot(frontier: Frontier) -> int:
    run = place_of_highest(frontier.peaks, 0, (frontier.count + RUN - 1) // RUN)
    return place_of_highest(frontier.bounds, run * RUN, (run + 1) * RUN)


@compiled
def set_bound(frontier: Frontier, lp: Programme, slot: int, value: float) -> None:
    """To be called once the slot has its corner and its slope."""
    sill = value - BLUR * abs(value)
    for part in range(lp.size):
        term = frontier.slopes[part][slot] * frontier.corners[part][slot]
        sill -= term + BLUR * abs(term)
    run, old = slot // RUN, frontier.bounds[slot]
    frontier.bounds[slot], frontier.sills[slot] = value, sill
    if value >= frontier.peaks[run]:
        frontier.peaks[run] = value
    elif old == frontier.peaks[run]:
        highest = filled(-inf)
        for start in range(run * RUN, (run + 1) * RUN, LANES):
            highest = larger(load(frontier.bounds, start), highest)
        frontier.peaks[run] = peak(highest)


@compiled
def take_up(frontier: Frontier, lp: Programme, slot: int) -> None:
    """Put a slot's corner and slope in the programme."""
    for part in range(lp.size):
        lp.point[part], lp.parts[part] = frontier.corners[part][slot], frontier.slopes[part][slot]


@compiled
def keep_slope(frontier: Frontier, lp: Programme, slot: int) -> None:
    for part in range(lp.size):
        frontier.slopes[part][slot] = lp.parts[part]


@compiled
def remove(frontier: Frontier, lp: Programme, slot: int) -> None:
    frontier.count -= 1
    last = frontier.count
    if slot != last:
        for part in range(lp.size):
            frontier.corners[part][slot] = frontier.corners[part][last]
            frontier.slopes[part][slot] = frontier.slopes[part][last]
        frontier.starts[slot], frontier.ends[slot] = frontier.starts[last], frontier.ends[last]
        frontier.solved[slot] = frontier.solved[last]
        for place in range(frontier.starts[slot], frontier.ends[slot]):
            frontier.slots[frontier.order[place]] = slot
        set_bound(frontier, lp, slot, frontier.bounds[last])
    set_bound(frontier, lp, last, -inf)
    frontier.sills[last] = inf


@compiled
def add(
    ranking: Ranking, frontier: Frontier, lp: Programme, start: int, end: int, above: float
) -> None:
    """Give `order[start:end]` a slot, with the programme's slope.

    `above` is that slope's bound at `lp.origin`. It is infinite if the slope is a direction.
    """
    slot, corner = frontier.count, lp.point
    frontier.count += 1
    frontier.starts[slot], frontier.ends[slot], frontier.solved[slot] = start, end, nan
    for part in range(lp.size):
        corner[part] = -inf
    for place in range(start, end):
        row = frontier.order[place]
        frontier.slots[row], point = slot, ranking.points[row]
        for part in range(lp.size):
            corner[part] = max(corner[part], point[part])
    drop = 0.0
    for part in range(lp.size):
        frontier.corners[part][slot] = corner[part]
        drop += lp.parts[part] * (lp.origin[part] - corner[part])
    keep_slope(frontier, lp, slot)
    # The plane is the same, so no scan is needed unless it comes from too far to keep its digits.
    blur = ROUNDING * (abs(above) + drop) if drop else 0.0
    if blur <= allowed_gap(lp, above - drop, TIGHT) < inf:
        set_bound(frontier, lp, slot, above - drop + blur)
    else:
        set_bound(frontier, lp, slot, bound(lp, 0, lp.count, abs(above) == inf))


@compiled
def split(ranking: Ranking, frontier: Frontier, lp: Programme, slot: int, smallest: int) -> None:
    """Replace a group by two halves of its open rows or, if those are few, by each of them."""
    order, start, end = frontier.order, frontier.starts[slot], frontier.starts[slot]
    for place in range(start, frontier.ends[slot]):
        order[end] = order[place]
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
    widest, width, cut = 0, -inf, 0.0
    for part in range(lp.size):
        mean = 0.0
        for place in range(start, end):
            mean += points[order[place]][part]
        mean /= end - start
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
def raise_bounds(frontier: Frontier, lp: Programme, position: int) -> None:
    """Let every bound allow for a new support point."""
    lenient, count, bounds = lp.steepness == inf, frontier.count, frontier.bounds
    if lp.symmetry_count:
        for slot in range(count):
            take_up(frontier, lp, slot)
            note_slope(lp)
            raised = bound(lp, position, position + 1, lenient and bounds[slot] == -inf)
            if raised > bounds[slot]:
                set_bound(frontier, lp, slot, raised)
        return
    slopes, sills, low, worth = frontier.slopes, frontier.sills, lp.entering, lp.worths[position]
    for part in range(lp.size):
        lp.point[part] = lp.columns[part][position]
        low[part] = lp.point[part] - BLUR * abs(lp.point[part])
    # Few bounds rise, and memory is what takes the time, so a first test reads half as much.
    high = filled(worth + BLUR * abs(worth))
    for start in range(0, count, 2 * LANES):
        if not lenient:
            first, second = high - load(sills, start), high - load(sills, start + LANES)
            for part in range(lp.size):
                first -= low[part] * load(slopes[part], start)
                second -= low[part] * load(slopes[part], start + LANES)
            if peak(larger(first, second)) < 0:
                continue
        _raise_lanes(frontier, lp, start, worth)
        _raise_lanes(frontier, lp, start + LANES, worth)
    lp.work += count * (lp.size + 2) // 12


@inlined
def _raise_lanes(frontier: Frontier, lp: Programme, start: int, worth: float) -> None:
    lenient, old = lp.steepness == inf, load(frontier.bounds, start)
    rises, blur, sills = filled(0.0), filled(0.0), filled(0.0)
    for part in range(lp.size):
        corner, slope = load(frontier.corners[part], start), load(frontier.slopes[part], start)
        rises += slope * (corner - lp.point[part])
        if lenient:
            blur += slope * reach_slack(corner, filled(lp.point[part]))
        else:
            sills -= slope * (corner + BLUR * magnitude(corner))
    new = larger(worth + rises, old)
    if lenient:
        new = where_above(old, -inf, new, where_above(0.0, rises + 2.0 * blur, -inf, inf))
    sills += new - BLUR * magnitude(new)
    store(frontier.sills, start, where_above(frontier.count, counting(start), sills, inf))
    new = where_above(frontier.count, counting(start), new, -inf)
    store(frontier.bounds, start, new)
    frontier.peaks[start // RUN] = max(frontier.peaks[start // RUN], peak(new))
