"""Upper bounds on the open rows' predictions, kept for whole groups of rows at a time.

No row of a group is predicted higher than the group's best corner. A group is split only when
that corner comes up to the level, so the rows far below it cost nothing, and its halves start
from a slope that is nearly right.
"""

from math import inf, nan

from qcoe_desktop.plugin import Source
from qcoe_plugins.backends.kernel.blocks import RUN, Frontier, Programme, Ranking
from qcoe_plugins.backends.kernel.memory import LANES
from qcoe_plugins.backends.kernel.native.compiler import compiled, inlined
from qcoe_plugins.backends.kernel.native.lanes import (
    counting,
    filled,
    larger,
    load,
    peak,
    store,
    where_above,
)
from qcoe_plugins.backends.kernel.native.pricing import bound, note_slope, reach_slack
from qcoe_plugins.backends.kernel.native.vectors import place_of_highest

OPEN = int(Source.NOTHING)


@inlined
def top_slot(frontier: Frontier) -> int:
    run = place_of_highest(frontier.peaks, 0, (frontier.count + RUN - 1) // RUN)
    return place_of_highest(frontier.bounds, run * RUN, (run + 1) * RUN)


@compiled
def set_bound(frontier: Frontier, slot: int, value: float) -> None:
    frontier.bounds[slot] = value
    run, highest = slot // RUN, filled(-inf)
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
        set_bound(frontier, slot, frontier.bounds[last])
    set_bound(frontier, last, -inf)


@compiled
def add(
    ranking: Ranking, frontier: Frontier, lp: Programme, start: int, end: int, is_direction: bool
) -> None:
    """Give `order[start:end]` a slot, bounded by the programme's slope."""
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
    for part in range(lp.size):
        frontier.corners[part][slot] = corner[part]
    keep_slope(frontier, lp, slot)
    set_bound(frontier, slot, bound(lp, 0, lp.count, is_direction))


@compiled
def split(ranking: Ranking, frontier: Frontier, lp: Programme, slot: int) -> None:
    """Replace a group by two halves of its open rows, or by each of them."""
    order, start, end = frontier.order, frontier.starts[slot], frontier.starts[slot]
    for place in range(start, frontier.ends[slot]):
        order[end] = order[place]
        end += ranking.sources[order[place]] == OPEN
    take_up(frontier, lp, slot)
    note_slope(lp)
    is_direction = abs(frontier.bounds[slot]) == inf
    remove(frontier, lp, slot)
    middle = (
        _partition(ranking, frontier, lp, start, end) if end - start > frontier.smallest else end
    )
    if start < middle < end:
        add(ranking, frontier, lp, start, middle, is_direction)
        add(ranking, frontier, lp, middle, end, is_direction)
    else:
        for place in range(start, end):
            add(ranking, frontier, lp, place, place + 1, is_direction)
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
                set_bound(frontier, slot, raised)
        return
    corners, slopes, point, size = frontier.corners, frontier.slopes, lp.point, lp.size
    for part in range(size):
        point[part] = lp.columns[part][position]
    worth = lp.worths[position]
    for run in range((count + RUN - 1) // RUN):
        highest = filled(-inf)
        for start in range(run * RUN, min((run + 1) * RUN, count), LANES):
            old, rises, blur = load(bounds, start), filled(0.0), filled(0.0)
            for part in range(size):
                corner, slope = load(corners[part], start), load(slopes[part], start)
                rises += slope * (corner - point[part])
                if lenient:
                    blur += slope * reach_slack(corner, filled(point[part]))
            new = larger(worth + rises, old)
            if lenient:
                new = where_above(old, -inf, new, where_above(0.0, rises + 2.0 * blur, -inf, inf))
            new = where_above(count, counting(start), new, -inf)
            store(bounds, start, new)
            highest = larger(new, highest)
        frontier.peaks[run] = peak(highest)
    lp.work += count * (size + 2) // 8
