"""The dense simplex basis: C + 1 constraints that hold with equality, and their inverse.

The programme is centred on its point and asks for the least worth there, so place C of each edge
is also that constraint's multiplier. The multipliers stay non-negative from the first basis on,
which makes every basis a mixture that proves some worth.
"""

from math import inf

from qcoe_desktop.plugin import Floats
from qcoe_desktop.plugin.solving import ROUNDING
from qcoe_plugins.backends.kernel.blocks import Programme
from qcoe_plugins.backends.kernel.memory import LANES
from qcoe_plugins.backends.kernel.native.compiler import compiled, inlined
from qcoe_plugins.backends.kernel.native.lanes import filled, load, magnitude, store, where_above
from qcoe_plugins.backends.kernel.native.vectors import copy, dot

#: A member of the basis is a support point's position, or one of these, or `FIRST_RULE` − r.
#: A `LOOSE` one is no real constraint: it keeps the multipliers non-negative until it leaves.
SIGN, BALL, LOOSE, FIRST_RULE = -1, -2, -3, -4

# A difference this much smaller than its terms is rounding. Made zero, it cannot become a pivot.
_CANCELLED = 2e-14
# How far below zero a multiplier may go for the sake of a larger pivot (Harris's ratio test).
_GIVE = 1e-15
# A basis is built afresh after this many pivots.
_OLDEST = 100
# A loose constraint lets the slope change by this share of its size.
_LEEWAY = 1.0


@inlined
def offer_point(lp: Programme, position: int) -> None:
    """Make a support point's row the entering one."""
    entering, point, scales, columns = lp.entering, lp.point, lp.scales, lp.columns
    for part in range(lp.size):
        entering[part] = (columns[part][position] - point[part]) * scales[part]
    entering[lp.size] = 1.0


@inlined
def _seat(lp: Programme, place: int, member: int, side: float) -> None:
    lp.members[place], lp.sides[place] = member, side
    if member >= 0:
        corner, columns = lp.corners[place], lp.columns
        for part in range(lp.size):
            corner[part] = columns[part][member]


@inlined
def _measure(lp: Programme, row: Floats) -> None:
    """How fast each edge changes a row."""
    rates, edges, width = lp.rates, lp.edges, lp.width
    for place in range(lp.size + 1):
        rates[place] = dot(edges[place], row, width)


@inlined
def _pivot(lp: Programme, leaving: int) -> None:
    rates, edges, size = lp.rates, lp.edges, lp.size
    chosen, factor = edges[leaving], 1.0 / rates[leaving]
    for start in range(0, lp.width, LANES):
        step = load(chosen, start) * factor
        for place in range(size + 1):
            old = load(edges[place], start)
            new = old - rates[place] * step
            new = where_above(_CANCELLED * magnitude(old), magnitude(new), 0.0, new)
            store(edges[place], start, new)
        store(chosen, start, step)
    lp.age += 1
    lp.work += 40 + size * lp.width // 4


@compiled
def restart(lp: Programme, position: int, worth: float, ball: Floats, limit: float) -> None:
    """Start from one support point, with the ball paying for its largest shortfall."""
    size, width, entering = lp.size, lp.width, lp.entering
    copy(lp.point, lp.origin, width)
    offer_point(lp, position)
    worst, shortfall = -1, 0.0
    for place in range(size + 1):
        edge = lp.edges[place]
        for start in range(0, width, LANES):
            store(edge, start, filled(0.0))
        edge[size] = -entering[place]
        edge[place] = 1.0
        lp.members[place], lp.sides[place], lp.rates[place] = SIGN, 0.0, ball[place]
        if place < size and entering[place] > -ball[place] * shortfall:
            worst, shortfall = place, -entering[place] / ball[place]
    lp.datum, lp.age = worth, 0
    _seat(lp, size, position, 0.0)
    if worst >= 0:
        _pivot(lp, worst)
        lp.members[worst], lp.sides[worst] = BALL, -limit


@compiled
def move(lp: Programme) -> bool:
    """Carry the basis over to `lp.point` and `lp.count`. False if a restart would be better.

    A constraint whose multiplier turns negative is made loose, and faces the other way. A support
    point that no longer counts is made loose too.
    """
    size, weights, members, slope = lp.size, lp.weights, lp.members, 0.0
    for part in range(size):
        slope = max(slope, lp.vertex[part])
    if not (lp.age < _OLDEST and slope > 0):
        return False
    find_weights(lp)
    copy(lp.point, lp.origin, lp.width)
    for place in range(size + 1):
        edge = lp.edges[place]
        edge[size] = weights[place]
        if weights[place] < 0 or members[place] >= lp.count:
            length, sign = 0.0, -1.0 if weights[place] < 0 else 1.0
            for part in range(size):
                length = max(length, abs(edge[part]))
            if length == 0:
                return False
            for start in range(0, lp.width, LANES):
                store(edge, start, sign * load(edge, start))
            members[place] = LOOSE
            lp.sides[place] = sign * lp.sides[place] - _LEEWAY * slope / length
    return True


@compiled
def enter(lp: Programme, row: Floats, member: int, side: float) -> bool:
    """Bring row · vertex ≥ side into the basis. False if no constraint can leave."""
    _measure(lp, row)
    rates, edges, size = lp.rates, lp.edges, lp.size
    furthest = inf
    for place in range(size + 1):
        # Infinite unless the rate is positive. A test of that would be a branch, often misjudged.
        ratio = 2 * (max(edges[place][size], 0.0) + _GIVE) / (rates[place] + abs(rates[place]))
        furthest = min(furthest, ratio)
    furthest *= 1 + ROUNDING  # or a large multiplier could fail the test that it has just set
    leaving, rate = -1, 0.0
    for place in range(size + 1):
        offered = rates[place] if edges[place][size] <= furthest * rates[place] else 0.0
        leaving, rate = place if offered > rate else leaving, max(rate, offered)
    if leaving < 0:
        return False
    _pivot(lp, leaving)
    _seat(lp, leaving, member, side)
    return True


@inlined
def find_vertex(lp: Programme) -> None:
    sides, edges = lp.sides, lp.edges
    for start in range(0, lp.width, LANES):
        sums, sizes = filled(0.0), filled(0.0)
        for place in range(lp.size + 1):
            terms = sides[place] * load(edges[place], start)
            sums, sizes = sums + terms, sizes + magnitude(terms)
        store(lp.vertex, start, where_above(_CANCELLED * sizes, magnitude(sums), 0.0, sums))


@compiled
def holds(lp: Programme, position: int) -> bool:
    """Whether a support point, as its image stands, is in the basis."""
    for place in range(lp.size + 1):
        if lp.members[place] == position:
            part = 0
            while part < lp.size and lp.corners[place][part] == lp.columns[part][position]:
                part += 1
            if part == lp.size:
                return True
    return False


@compiled
def find_weights(lp: Programme) -> None:
    """The multipliers at `lp.point`, which need not be where the basis was built."""
    entering = lp.entering
    for start in range(0, lp.width, LANES):
        moved = load(lp.point, start) - load(lp.origin, start)
        store(entering, start, moved * load(lp.scales, start))
    entering[lp.size] = 1.0
    _measure(lp, entering)
    copy(lp.rates, lp.weights, lp.width)


@compiled
def copy_basis(lp: Programme, to: Programme) -> None:
    copy(lp.origin, to.origin, lp.width)
    for place in range(lp.size + 1):
        to.members[place] = lp.members[place]
        copy(lp.edges[place], to.edges[place], lp.width)
        copy(lp.corners[place], to.corners[place], lp.width)


@inlined
def put_away(lp: Programme, kept: Floats) -> None:
    """Write the basis in C + 5 rows: its age and datum, members, origin, sides, and edges."""
    width = lp.width
    kept[0], kept[1] = lp.age, lp.datum
    for place in range(lp.size + 1):
        kept[width + place] = lp.members[place]
    for start in range(0, width, LANES):
        store(kept, 2 * width + start, load(lp.origin, start))
        store(kept, 3 * width + start, load(lp.sides, start))
        for place in range(lp.size + 1):
            store(kept, (4 + place) * width + start, load(lp.edges[place], start))


@inlined
def spoil(kept: Floats) -> None:
    """Make a basis that was put away too old to `move`."""
    kept[0] = _OLDEST


@inlined
def take_out(lp: Programme, kept: Floats) -> None:
    """The reverse of `put_away`."""
    width = lp.width
    lp.age, lp.datum = int(kept[0]), kept[1]
    for place in range(lp.size + 1):
        _seat(lp, place, int(kept[width + place]), kept[3 * width + place])
    for start in range(0, width, LANES):
        store(lp.origin, start, load(kept, 2 * width + start))
        for place in range(lp.size + 1):
            store(lp.edges[place], start, load(kept, (4 + place) * width + start))
    find_vertex(lp)
