"""The planes that the latest programmes ended on, kept above every support point.

Any of them bounds any row. The lowest at a row mostly shows that its turn has not come. If not,
the row's programme starts from that plane's basis, which is often the answer already.
"""

from math import inf

from qcoe_plugins.backends.kernel.blocks import Planes, Programme
from qcoe_plugins.backends.kernel.memory import STRIDE
from qcoe_plugins.backends.kernel.native import basis, rough, shortlist
from qcoe_plugins.backends.kernel.native.compiler import compiled, inlined
from qcoe_plugins.backends.kernel.native.lanes import (
    counting,
    larger,
    load,
    peak,
    roughly,
    store,
    where_above,
)
from qcoe_plugins.backends.kernel.native.vectors import copy, dot


@inlined
def clear(planes: Planes, lp: Programme) -> None:
    for start in range(0, planes.room, STRIDE):
        store(planes.rough[lp.size], start, roughly(inf))
    planes.count = 0


@inlined
def forget_bases(planes: Planes) -> None:
    """To be called once support points have changed places."""
    for place in range(min(planes.count, planes.room)):
        basis.spoil(planes.bases[place])


@compiled
def keep(planes: Planes, lp: Programme) -> None:
    """In place of the oldest, the plane of a programme that ran to its optimum."""
    place, height = planes.count % planes.room, lp.height
    planes.count += 1
    for part in range(lp.size):
        planes.slopes[place][part] = planes.rough[part][place] = lp.parts[part]
        height -= lp.parts[part] * lp.point[part]
    planes.rough[lp.size][place] = height
    basis.put_away(lp, planes.bases[place])
    planes.listed[place] = lp.shortlist_count
    for entry in range(lp.shortlist_count):
        planes.shortlists[place][entry] = lp.shortlisted[entry]


@compiled
def lift(planes: Planes, lp: Programme) -> None:
    """Lift every plane that the last support point stands above."""
    heights, position = planes.rough[lp.size], lp.count - 1
    for part in range(lp.size):
        lp.point[part] = lp.columns[part][position]
    for start in range(0, min(planes.count, planes.room), STRIDE):
        needed = rough.less(lp, roughly(lp.worths[position]), lp.point, planes.rough, start)
        store(heights, start, larger(needed, load(heights, start)))


@compiled
def lowest(planes: Planes, lp: Programme) -> float:
    """The bound that the lowest plane puts on `lp.point`. Its slope goes to `lp.parts`."""
    heights, depths, starts = planes.rough[lp.size], roughly(-inf), roughly(0)
    for start in range(0, min(planes.count, planes.room), STRIDE):
        found = rough.less(lp, 0.0 - load(heights, start), lp.point, planes.rough, start)
        starts, depths = where_above(found, depths, start, starts), larger(found, depths)
    planes.chosen = int(-peak(where_above(peak(depths), depths, -inf, 0.0 - counting(starts))))
    height = float(heights[planes.chosen])
    copy(planes.slopes[planes.chosen], lp.parts, lp.width)
    bound = height + dot(lp.parts, lp.point, lp.width)
    lp.work += min(planes.count, planes.room) * lp.size // 16
    return bound + rough.error(lp, lp.parts, height)


@compiled
def lend(planes: Planes, lp: Programme) -> None:
    """Give the programme the `lowest` plane's basis and shortlist, with the newest point on it.

    Pruning may have moved those listed. That costs only time, as a programme ends on a scan of all.
    """
    basis.take_out(lp, planes.bases[planes.chosen])
    lp.shortlist_count = 0
    if planes.listed[planes.chosen]:
        for entry in range(STRIDE):
            lp.shortlisted[entry] = min(planes.shortlists[planes.chosen][entry], lp.count - 1)
        lp.shortlisted[0] = lp.count - 1
        shortlist.fill(lp)
