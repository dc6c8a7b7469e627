"""Scanning the support points under the present slope.

A point's height is the least worth at `lp.point` of a plane of that slope which passes above it.
`slack` is how many times the engine's `reach_slack` each coordinate is given.
"""

from math import inf

from qcoe_desktop.plugin import Floats
from qcoe_desktop.plugin.solving import REACH, ROUNDING
from qcoe_plugins.backends.kernel.blocks import STRIDE, Programme
from qcoe_plugins.backends.kernel.memory import LANES
from qcoe_plugins.backends.kernel.native.compiler import compiled, inlined
from qcoe_plugins.backends.kernel.native.images import align
from qcoe_plugins.backends.kernel.native.lanes import (
    Lanes,
    counting,
    filled,
    larger,
    load,
    magnitude,
    peak,
    store,
    where_above,
)
from qcoe_plugins.backends.kernel.native.vectors import place_of_peak

#: From this many support points on, a shortlist repays its making.
MANY = 3 * STRIDE


@inlined
def reach_slack(corner: Lanes, point: Lanes) -> Lanes:
    sizes = magnitude(corner) + magnitude(point)
    return REACH * magnitude(corner - point) + 4 * ROUNDING * sizes


@inlined
def note_slope(lp: Programme) -> None:
    """To be called after `lp.parts` changes."""
    parts, used, count = lp.parts, lp.used, 0
    for part in range(lp.size):
        used[count] = part
        count += parts[part] > 0
    lp.used_count = count


@compiled
def align_all(lp: Programme, first: int, end: int) -> None:
    if lp.symmetry_count:
        for position in range(first, end):
            align(lp, position)


@inlined
def _heights(lp: Programme, worths: Floats, start: int, end: int, slack: float) -> Lanes:
    heights = load(worths, start)
    for place in range(lp.used_count):
        part = lp.used[place]
        corners, point = load(lp.columns[part], start), filled(lp.point[part])
        rises = point - corners
        if slack:
            rises += slack * reach_slack(corners, point)
        heights += lp.parts[part] * rises
    return where_above(end, counting(start), heights, -inf)


@inlined
def _stride_heights(lp: Programme, worths: Floats, start: int) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """Four runs of lanes. Taken together, they share the cost of looking up each part."""
    a, b = load(worths, start), load(worths, start + LANES)
    c, d = load(worths, start + 2 * LANES), load(worths, start + 3 * LANES)
    for place in range(lp.used_count):
        part = lp.used[place]
        column, point, slope = lp.columns[part], lp.point[part], lp.parts[part]
        a += slope * (point - load(column, start))
        b += slope * (point - load(column, start + LANES))
        c += slope * (point - load(column, start + 2 * LANES))
        d += slope * (point - load(column, start + 3 * LANES))
    return a, b, c, d


@compiled
def highest(lp: Programme, worths: Floats, first: int, end: int, slack: float) -> int:
    """The position of the highest point, as its image stands. Its height goes to `lp.height`."""
    heights, places = filled(-inf), filled(first)
    for start in range(first, end, LANES):
        found = _heights(lp, worths, start, end, slack)
        places = where_above(found, heights, counting(start), places)
        heights = larger(found, heights)
    lp.height = peak(heights)
    lp.work += 20 + (end - first) * (lp.used_count + 2) // 16
    return place_of_peak(heights, places)


@compiled
def make_shortlist(lp: Programme, worths: Floats, end: int) -> None:
    """List the highest point of each lane of a stride."""
    found = lp.scratch
    a = b = c = d = filled(-inf)
    at_a = at_b = at_c = at_d = filled(0)
    for stride in range(0, end, STRIDE):
        start = min(stride, end - STRIDE)  # the last one overlaps the one before
        new_a, new_b, new_c, new_d = _stride_heights(lp, worths, start)
        at_a, a = where_above(new_a, a, start, at_a), larger(new_a, a)
        at_b, b = where_above(new_b, b, start, at_b), larger(new_b, b)
        at_c, c = where_above(new_c, c, start, at_c), larger(new_c, c)
        at_d, d = where_above(new_d, d, start, at_d), larger(new_d, d)
    store(found, 0, at_a)
    store(found, LANES, at_b)
    store(found, 2 * LANES, at_c)
    store(found, 3 * LANES, at_d)
    for place in range(STRIDE):
        lp.shortlisted[place] = int(found[place]) + place
    fill_shortlist(lp, worths)
    lp.work += end * (lp.used_count + 2) // 32


@compiled
def fill_shortlist(lp: Programme, worths: Floats) -> None:
    """Copy the points at the positions `lp.shortlisted`."""
    positions, first = lp.shortlisted, lp.shortlist
    for part in range(lp.size + 1):
        column = lp.columns[part] if part < lp.size else worths
        for place in range(STRIDE):
            column[first + place] = column[positions[place]]
    lp.shortlist_count = STRIDE


@inlined
def highest_shortlisted(lp: Programme, worths: Floats) -> int:
    """As `highest`. Under the slope that the list was made for, that is the highest of all."""
    a, b, c, d = _stride_heights(lp, worths, lp.shortlist)
    first, second = larger(b, a), larger(d, c)
    in_first = where_above(b, a, counting(LANES), counting(0))
    in_second = where_above(d, c, counting(3 * LANES), counting(2 * LANES))
    heights, places = larger(second, first), where_above(second, first, in_second, in_first)
    lp.height = peak(heights)
    lp.work += 20 + lp.used_count
    position: int = lp.shortlisted[place_of_peak(heights, places)]
    return position


@inlined
def cut_shortlist(lp: Programme) -> None:
    """To be called after `lp.count` falls, if the list is to stay in use."""
    for place in range(lp.shortlist_count):
        worth = lp.worths[lp.shortlist + place]
        lp.worths[lp.shortlist + place] = worth if lp.shortlisted[place] < lp.count else -inf


@compiled
def highest_of_all(lp: Programme, worths: Floats, first: int, end: int) -> int:
    """As `highest`, by way of a new shortlist where the points are many."""
    if first or end < MANY or lp.symmetry_count:
        lp.shortlist_count = 0
        return highest(lp, worths, first, end, 0.0)
    make_shortlist(lp, worths, end)
    return highest_shortlisted(lp, worths)


@compiled
def first_above(
    lp: Programme, worths: Floats, first: int, end: int, slack: float, level: float
) -> int:
    """The first position from `first` on with an image higher than `level`, or else `end`."""
    start = first
    if not lp.symmetry_count:
        # Whole strides are passed over if not even the most slack could lift them to the level.
        most = 0.0
        for part in range(lp.size if slack else 0):
            most += lp.parts[part] * (lp.sizes[part] + abs(lp.point[part]))
        safe = level - 2 * slack * REACH * most
        while start + STRIDE <= end:
            a, b, c, d = _stride_heights(lp, worths, start)
            if peak(larger(larger(a, b), larger(c, d))) > safe:
                break
            start += STRIDE
    while start < end:
        if lp.symmetry_count:
            align_all(lp, start, min(start + LANES, end))
        found = _heights(lp, worths, start, end, slack)
        place = -peak(where_above(found, level, 0.0 - counting(start), -inf))
        if place < inf:
            end = int(place)
        start += LANES
    lp.work += 20 + max(end - first, 0) * (lp.used_count + 2) // 32
    return end


@compiled
def bound(lp: Programme, first: int, end: int, is_direction: bool) -> float:
    """What the slope allows these points to predict. A direction allows −∞ or anything."""
    align_all(lp, first, end)
    if is_direction:
        highest(lp, lp.flats, first, end, 2.0)
        return -inf if lp.height < 0 else inf
    highest_of_all(lp, lp.worths, first, end)
    return lp.height
