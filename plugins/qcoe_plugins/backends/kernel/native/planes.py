"""The planes that the latest programmes ended on, kept above every support point.

Any of them bounds any row. The lowest at a row mostly shows that its turn has not come, for a
twentieth of the cost of a programme. If not, it is where that programme starts.
"""

from math import inf

from qcoe_plugins.backends.kernel.blocks import PLANES, STRIDE, Planes, Programme
from qcoe_plugins.backends.kernel.memory import LANES
from qcoe_plugins.backends.kernel.native.certificates import BLUR
from qcoe_plugins.backends.kernel.native.compiler import compiled, inlined
from qcoe_plugins.backends.kernel.native.lanes import (
    Lanes,
    counting,
    filled,
    larger,
    load,
    peak,
    store,
    where_above,
)
from qcoe_plugins.backends.kernel.native.pricing import fill_shortlist
from qcoe_plugins.backends.kernel.native.vectors import place_of_peak


@inlined
def clear(planes: Planes) -> None:
    for place in range(PLANES):
        planes.heights[place] = inf
    planes.count = 0


@compiled
def keep(planes: Planes, lp: Programme) -> None:
    """In place of the oldest, the plane of a programme that ended on a scan with a shortlist."""
    place, height, size = planes.count % PLANES, lp.height, abs(lp.height)
    planes.count += 1
    for part in range(lp.size):
        planes.slopes[part][place] = lp.parts[part]
        term = lp.parts[part] * lp.point[part]
        height, size = height - term, size + abs(term)
    planes.heights[place] = height + BLUR * size
    for entry in range(STRIDE):
        planes.shortlists[place][entry] = lp.shortlisted[entry]


@inlined
def _less(planes: Planes, lp: Programme, start: int, amounts: Lanes) -> Lanes:
    """Each amount, less its plane's slope times `lp.point`."""
    for part in range(lp.size):
        amounts -= lp.point[part] * load(planes.slopes[part], start)
    return amounts


@compiled
def lift(planes: Planes, lp: Programme, position: int) -> None:
    """Lift every plane that a new support point stands above."""
    worth = lp.worths[position] + BLUR * abs(lp.worths[position])
    for part in range(lp.size):
        lp.point[part] = lp.columns[part][position] - BLUR * abs(lp.columns[part][position])
    for start in range(0, min(planes.count, PLANES), LANES):
        needed = _less(planes, lp, start, filled(worth))
        store(planes.heights, start, larger(needed, load(planes.heights, start)))


@compiled
def lowest(planes: Planes, lp: Programme) -> float:
    """The bound that the lowest plane puts on `lp.point`. Its slope goes to `lp.parts`."""
    depths, places = filled(-inf), filled(0)
    for start in range(0, min(planes.count, PLANES), LANES):
        found = _less(planes, lp, start, 0.0 - load(planes.heights, start))
        places = where_above(found, depths, counting(start), places)
        depths = larger(found, depths)
    planes.chosen = place_of_peak(depths, places)
    size = abs(planes.heights[planes.chosen])
    for part in range(lp.size):
        lp.parts[part] = planes.slopes[part][planes.chosen]
        size += abs(lp.parts[part] * lp.point[part])
    lp.work += PLANES * lp.size // 8
    return float(BLUR * size - peak(depths))


@compiled
def lend_shortlist(planes: Planes, lp: Programme) -> None:
    """Give the programme the points that stood high under the `lowest` plane, and the newest.

    Pruning may have moved them. That costs only time, as a programme ends on a scan of all.
    """
    for entry in range(STRIDE):
        lp.shortlisted[entry] = min(planes.shortlists[planes.chosen][entry], lp.count - 1)
    lp.shortlisted[0] = lp.count - 1
    fill_shortlist(lp, lp.worths)
