"""Scanning the support points under the present slope.

A point's height is the least worth at `lp.point` of a plane of that slope which passes above it.
`slack` is how many times the engine's `reach_slack` each coordinate is given.
"""

from math import inf

from qcoe_desktop.engine.tolerance import REACH, ROUNDING
from qcoe_desktop.plugin import Floats
from qcoe_plugins.backends.kernel.blocks import Programme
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
    where_above,
)
from qcoe_plugins.backends.kernel.native.vectors import place_of_peak

_STRIDE = 4 * LANES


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
def _stride_heights(lp: Programme, worths: Floats, start: int) -> Lanes:
    """The highest of four runs of lanes. Taken together, they share the cost of each part."""
    a, b = load(worths, start), load(worths, start + LANES)
    c, d = load(worths, start + 2 * LANES), load(worths, start + 3 * LANES)
    for place in range(lp.used_count):
        part = lp.used[place]
        column, point, slope = lp.columns[part], lp.point[part], lp.parts[part]
        a += slope * (point - load(column, start))
        b += slope * (point - load(column, start + LANES))
        c += slope * (point - load(column, start + 2 * LANES))
        d += slope * (point - load(column, start + 3 * LANES))
    return larger(larger(a, b), larger(c, d))


@compiled
def highest(lp: Programme, worths: Floats, first: int, end: int, slack: float) -> int:
    """The position of the highest point, as its image stands. Its height goes to `lp.height`."""
    lp.work += 20 + (end - first) * (lp.used_count + 2) // 32
    heights, places = filled(-inf), filled(first)
    start = first
    while start + _STRIDE <= end and not slack:
        found = _stride_heights(lp, worths, start)
        places = where_above(found, heights, counting(start), places)
        heights = larger(found, heights)
        start += _STRIDE
    strided = start
    while start < end:
        found = _heights(lp, worths, start, end, slack)
        places = where_above(found, heights, counting(start), places)
        heights = larger(found, heights)
        start += LANES
    lp.height = peak(heights)
    position = place_of_peak(heights, places)
    return _highest_of_four(lp, worths, position) if position < strided else position


@inlined
def _highest_of_four(lp: Programme, worths: Floats, first: int) -> int:
    """Which of the points that share a lane of a stride is the highest."""
    a, b = worths[first], worths[first + LANES]
    c, d = worths[first + 2 * LANES], worths[first + 3 * LANES]
    for place in range(lp.used_count):
        part = lp.used[place]
        column, point, slope = lp.columns[part], lp.point[part], lp.parts[part]
        a += slope * (point - column[first])
        b += slope * (point - column[first + LANES])
        c += slope * (point - column[first + 2 * LANES])
        d += slope * (point - column[first + 3 * LANES])
    return first + LANES * (int(b > a) if max(a, b) >= max(c, d) else 2 + int(d > c))


@compiled
def first_above(lp: Programme, worths: Floats, end: int, slack: float, level: float) -> int:
    """The first position with an image higher than `level`, or else `end`."""
    start = 0
    if not slack and not lp.symmetry_count:
        while start + _STRIDE <= end and peak(_stride_heights(lp, worths, start)) <= level:
            start += _STRIDE
    while start < end:
        if lp.symmetry_count:
            align_all(lp, start, min(start + LANES, end))
        found = _heights(lp, worths, start, end, slack)
        place = -peak(where_above(found, level, 0.0 - counting(start), -inf))
        if place < inf:
            end = int(place)
        start += LANES
    lp.work += 20 + end * (lp.used_count + 2) // 32
    return end


@compiled
def bound(lp: Programme, first: int, end: int, is_direction: bool) -> float:
    """What the slope allows these points to predict. A direction allows −∞ or anything."""
    align_all(lp, first, end)
    if is_direction:
        highest(lp, lp.flats, first, end, 2.0)
        return -inf if lp.height < 0 else inf
    highest(lp, lp.worths, first, end, 0.0)
    return lp.height
