"""Finding a high support point among many, by rough scans and the list that each one leaves.

A programme's slope changes little from pivot to pivot, so the points that stood high in its last
scan are tried first. Heights are those of `pricing`, and `lp.height` is always an exact one.
"""

from math import inf

from qcoe_plugins.backends.kernel.blocks import Programme
from qcoe_plugins.backends.kernel.memory import LANES, STRIDE
from qcoe_plugins.backends.kernel.native import rough
from qcoe_plugins.backends.kernel.native.compiler import compiled, inlined
from qcoe_plugins.backends.kernel.native.lanes import (
    Rough,
    bits_below,
    counting,
    filled,
    first_gap,
    larger,
    load,
    peak,
    roughly,
    store,
    where_above,
)
from qcoe_plugins.backends.kernel.native.pricing import heights_from
from qcoe_plugins.backends.kernel.native.vectors import place_of_peak


@inlined
def is_worthwhile(lp: Programme) -> bool:
    """Whether the points are many, and stay as they are."""
    return lp.count >= 3 * STRIDE and not lp.symmetry_count


@inlined
def _rough_heights(lp: Programme, for_reach: bool, start: int) -> Rough:
    """Each is short by the same amount, the slope times `lp.point`."""
    worths = roughly(0) if for_reach else load(lp.rough[lp.size], start)
    return rough.less(lp, worths, lp.parts, lp.rough, start)


@compiled
def make(lp: Programme, for_reach: bool) -> int:
    """List the highest point of each lane of a stride, and give the `high_point`."""
    best, starts, end = roughly(-inf), roughly(0), lp.count
    for start in range(0, end, STRIDE):
        found = _rough_heights(lp, for_reach, start)
        if start + STRIDE > end:
            found = where_above(end - start, counting(roughly(0)), found, -inf)
        store(lp.scanned, start, found)
        starts, best = where_above(found, best, start, starts), larger(found, best)
    store(lp.scanned, lp.shortlist, counting(starts))
    for place in range(STRIDE):
        lp.shortlisted[place] = int(lp.scanned[lp.shortlist + place])
    fill(lp)
    lp.work += end * (lp.size + 2) // 48
    return high_point(lp, for_reach)


@compiled
def fill(lp: Programme) -> None:
    """Copy the points at the positions `lp.shortlisted`."""
    positions, first = lp.shortlisted, lp.shortlist
    for part in range(lp.size + 1):
        column = lp.rough[part]
        for place in range(0, STRIDE, 2):
            pair = column[positions[place]], column[positions[place + 1]]
            column[first + place], column[first + place + 1] = pair
    lp.shortlist_count = STRIDE


@inlined
def cut(lp: Programme) -> None:
    """To be called after `lp.count` falls, if the list is to stay in use."""
    worths = lp.rough[lp.size]
    for place in range(lp.shortlist_count):
        worth = worths[lp.shortlist + place]
        worths[lp.shortlist + place] = worth if lp.shortlisted[place] < lp.count else -inf


@compiled
def high_point(lp: Programme, for_reach: bool) -> int:
    """The position of the listed point that is roughly the highest."""
    found = _rough_heights(lp, for_reach, lp.shortlist)
    position: int = lp.shortlisted[first_gap(bits_below(found, peak(found)))]
    height = 0.0 if for_reach else lp.worths[position]
    for part in range(lp.size):
        height += lp.parts[part] * (lp.point[part] - lp.columns[part][position])
    lp.height = height if position < lp.count else -inf
    lp.work += 20 + lp.size
    return position


@compiled
def highest_of_all(lp: Programme, for_reach: bool, high: int) -> int:
    """Straight after `make` gave `high`: the very highest of those that came close."""
    worths, top = lp.flats if for_reach else lp.worths, float(lp.scanned[high])
    least, heights, places = top - 2 * rough.error(lp, lp.parts, top), filled(-inf), filled(0)
    for stride in range(0, lp.count, STRIDE):
        passed = bits_below(load(lp.scanned, stride), least)
        while first_gap(passed) < min(STRIDE, lp.count - stride):
            lane = first_gap(passed) // LANES * LANES
            passed |= ((1 << LANES) - 1) << lane
            found = heights_from(lp, worths, stride + lane, lp.count, 0.0)
            places = where_above(found, heights, counting(stride + lane), places)
            heights = larger(found, heights)
    lp.height = peak(heights)
    return place_of_peak(heights, places)
