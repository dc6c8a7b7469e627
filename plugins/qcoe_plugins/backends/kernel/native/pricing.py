"""Scanning the support points under the present slope, in full precision.

A point's height is the least worth at `lp.point` of a plane of that slope which passes above it.
`slack` is how many times the engine's `reach_slack` each coordinate is given.
"""

from math import inf

from qcoe_desktop.plugin import Floats
from qcoe_desktop.plugin.solving import REACH, ROUNDING
from qcoe_plugins.backends.kernel.blocks import Programme
from qcoe_plugins.backends.kernel.memory import LANES, STRIDE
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
def heights_from(lp: Programme, worths: Floats, start: int, end: int, slack: float) -> Lanes:
    """One run of lanes, with −∞ from `end` on."""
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
        found = heights_from(lp, worths, start, end, slack)
        places = where_above(found, heights, counting(start), places)
        heights = larger(found, heights)
    lp.height = peak(heights)
    lp.work += 20 + (end - first) * (lp.used_count + 2) // 16
    return place_of_peak(heights, places)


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
        found = heights_from(lp, worths, start, end, slack)
        place = -peak(where_above(found, level, 0.0 - counting(start), -inf))
        if place < inf:
            end = int(place)
        start += LANES
    lp.work += 20 + max(end - first, 0) * (lp.used_count + 2) // 32
    return end
