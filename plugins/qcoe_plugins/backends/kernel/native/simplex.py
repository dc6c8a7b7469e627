"""The prediction at a point, by the dual simplex method.

Each programme gets a fixed number of pivots, so none can cycle. One that runs out of them, or
whose answer fails a certificate, is reported as doubtful.
"""

from math import inf

from qcoe_desktop.plugin import Floats
from qcoe_desktop.plugin.solving import ROUNDING
from qcoe_plugins.backends.kernel.blocks import Programme
from qcoe_plugins.backends.kernel.memory import LANES
from qcoe_plugins.backends.kernel.native import basis, shortlist
from qcoe_plugins.backends.kernel.native.certificates import (
    TIGHT,
    allowed_gap,
    breach,
    is_allowed,
    proven_worth,
    rounded_up,
)
from qcoe_plugins.backends.kernel.native.compiler import compiled, inlined
from qcoe_plugins.backends.kernel.native.images import align
from qcoe_plugins.backends.kernel.native.lanes import filled, store
from qcoe_plugins.backends.kernel.native.pricing import align_all, highest, note_slope
from qcoe_plugins.backends.kernel.native.vectors import dot

#: What a prediction starts from: the slope in `lp.parts`; the last basis, which was for the same
#: point and no more support points; or a basis that was for a point nearby.
AFRESH, RESUMED, MOVED = range(3)

_BROKEN = 1e-13
_ENOUGH, _OPTIMAL, _FAILED = range(3)


@compiled
def predict(lp: Programme, enough: float, start: int) -> bool:
    """Predict at `lp.point`. False if in doubt.

    `lp.worth` gets the prediction. If that is below `enough`, `lp.parts` proves it no higher (as a
    direction, for −∞). Otherwise it is only some worth that the mixture proves.
    """
    if lp.steepness < inf:
        if start == RESUMED or (start == MOVED and basis.move(lp)):
            if start == MOVED:
                shortlist.cut(lp)
            if _value(lp, enough, True, lp.ball, lp.ball_limit):
                return True
        return _value(lp, enough, False, lp.ball, lp.ball_limit)
    if not _reach(lp, start == RESUMED and lp.is_cone != 0):
        return False
    if lp.is_cone or lp.worth == -inf:
        return True
    # Only the rules limit the slope. A fence far enough out is never leant on, which the
    # certificate confirms; but the further out it is, the more digits it costs.
    fence = 1e2 * lp.span
    for _ in range(4):
        if _value(lp, enough, False, lp.fence, fence):
            return True
        fence *= 1e3
    return False


@compiled
def _value(lp: Programme, enough: float, resume: bool, ball: Floats, limit: float) -> bool:
    outcome = _optimise(lp, False, enough, resume, ball, limit)
    if outcome != _OPTIMAL:
        return outcome == _ENOUGH
    lp.worth = proven_worth(lp)
    gap = allowed_gap(lp, min(lp.worth, lp.worths[lp.lowest]), 1.0) + lp.noise
    if not (lp.worth > -inf and abs(lp.height - lp.worth) <= gap and is_allowed(lp, False)):
        return False
    if lp.worth < enough <= lp.height:  # between its bounds, a tie is the likeliest value
        lp.worth = enough
    return True


@inlined
def _reach(lp: Programme, resume: bool) -> bool:
    outcome = _optimise(lp, True, -1e-12, resume, lp.fence, 1.0)
    if outcome != _OPTIMAL:
        return outcome == _ENOUGH
    lp.worth = proven_worth(lp)
    if lp.worth > -inf:
        return True
    highest(lp, lp.flats, 0, lp.count, 1.0)
    return -inf < lp.height < 0 and is_allowed(lp, True)


@compiled
def _optimise(
    lp: Programme, for_reach: bool, enough: float, resume: bool, ball: Floats, limit: float
) -> int:
    worths = lp.flats if for_reach else lp.worths
    if not resume:
        note_slope(lp)
        if shortlist.is_worthwhile(lp):
            position = shortlist.make(lp, for_reach)
        else:
            position, lp.shortlist_count = highest(lp, worths, 0, lp.count, 0.0), 0
        basis.restart(lp, position, worths[position], ball, limit)
    size, vertex = lp.size, lp.vertex
    for _ in range(lp.patience):
        basis.find_vertex(lp)
        worth = lp.datum + vertex[size]
        if (worth if for_reach else rounded_up(lp, worth, enough)) >= enough:
            lp.worth = proven_worth(lp)
            if not for_reach:
                lp.worth = rounded_up(lp, lp.worth, enough)
            if lp.worth > -inf and (for_reach or lp.worth >= enough):
                return _ENOUGH
        row, member, side = _broken_limit(lp, for_reach, ball, limit)
        if member == 0:
            for part in range(size):
                lp.parts[part] = vertex[part] * lp.scales[part]
            if not abs(dot(vertex, lp.fence, lp.width) + worth) < inf:
                break
            note_slope(lp)
            # Any separating plane proves a point out of reach, so a rough optimum will do.
            slack = 1e-3 * abs(worth) if for_reach else allowed_gap(lp, worth, TIGHT)
            member = _broken_point(lp, for_reach, worth + slack)
            if member < 0:
                return _OPTIMAL
            side = worths[member] - lp.datum
        if not basis.enter(lp, row, member, side):
            break
    return _FAILED


@inlined
def _broken_limit(
    lp: Programme, for_reach: bool, ball: Floats, limit: float
) -> tuple[Floats, int, float]:
    """A sign that the vertex breaks, or else the ball or the worst rule; member 0 if none."""
    vertex, row = lp.vertex, lp.entering
    least, negative = 0.0, -1
    for part in range(lp.size):
        if vertex[part] < least:
            least, negative = vertex[part], part
    if negative >= 0:
        for start in range(0, lp.width, LANES):
            store(row, start, filled(0.0))
        row[negative] = 1.0
        return row, basis.SIGN, 0.0
    if limit + dot(ball, vertex, lp.width) < -_BROKEN * limit and not _is_member(lp, basis.BALL):
        return ball, basis.BALL, -limit
    member, side, worst = 0, 0.0, _BROKEN
    for rule in range(lp.rule_count):
        allowed = 0.0 if for_reach else lp.limits[rule]
        share = breach(lp, rule, allowed, vertex)
        if share > worst and not _is_member(lp, basis.FIRST_RULE - rule):
            row, member, side, worst = lp.rules[rule], basis.FIRST_RULE - rule, -allowed, share
    return row, member, side


@inlined
def _is_member(lp: Programme, member: int) -> bool:
    place = 0
    while place <= lp.size and lp.members[place] != member:
        place += 1
    return place <= lp.size


@inlined
def _broken_point(lp: Programme, for_reach: bool, level: float) -> int:
    """Offer a support point that is higher than `level` by more than rounding; −1 if none is.

    The cheap places are searched first: the shortlist and then a rough scan, or the images at hand
    and then other images of the points mixed. The last attempt finds the very highest.
    """
    worths, position = lp.flats if for_reach else lp.worths, 0
    for attempt in range(3):
        if shortlist.is_worthwhile(lp):
            if attempt == 0 and not lp.shortlist_count:
                continue
            if attempt == 0:
                position = shortlist.high_point(lp, for_reach)
            elif attempt == 1:
                position = shortlist.make(lp, for_reach)
            else:
                position = shortlist.highest_of_all(lp, for_reach, position)
        elif lp.symmetry_count or attempt == 2:
            for place in range(lp.size + 1 if attempt == 1 else 0):
                if lp.members[place] >= 0 and _is_first(lp, place):
                    align(lp, lp.members[place])
            align_all(lp, 0, lp.count if attempt == 2 else 0)
            position = highest(lp, worths, 0, lp.count, 0.0)
        else:
            continue
        if lp.height > level:
            basis.offer_point(lp, position)
            terms = 0.0
            for part in range(lp.size):
                terms += abs(lp.entering[part] * lp.vertex[part])
            if lp.height > level + ROUNDING * terms and not basis.holds(lp, position):
                return position
    return -1


@inlined
def _is_first(lp: Programme, place: int) -> bool:
    earlier = 0
    while lp.members[earlier] != lp.members[place]:
        earlier += 1
    return earlier == place
