"""Checking an answer against the problem's own numbers, with the tolerances of `Predictor`.

Nothing here trusts the basis: any weights prove some worth, and any allowed slope some limit.
"""

from math import inf

from qcoe_desktop.plugin import Floats
from qcoe_desktop.plugin.solving import GAP, ROUNDING
from qcoe_plugins.backends.kernel.blocks import Programme
from qcoe_plugins.backends.kernel.memory import LANES
from qcoe_plugins.backends.kernel.native.basis import FIRST_RULE, find_weights
from qcoe_plugins.backends.kernel.native.compiler import compiled, inlined
from qcoe_plugins.backends.kernel.native.lanes import filled, larger, load, magnitude, peak, total
from qcoe_plugins.backends.kernel.native.pricing import reach_slack

#: Pivoting goes on until the bounds are this much closer than the certificate asks.
TIGHT = 1e-4
_ALLOWED = 1e-12


@compiled
def proven_worth(lp: Programme) -> float:
    """The prediction that the basis's mixture proves at `lp.point`; −∞ if it falls short.

    Leaves the mixture in `lp.weights` and its last position in `lp.lowest`.
    """
    find_weights(lp)
    members, weights, places = lp.members, lp.weights, lp.size + 1
    mass, least = 0.0, inf
    lp.lowest = 0
    for place in range(places):
        member = members[place]
        if member >= 0 and weights[place] > 1e-15:
            mass += weights[place]
            least, lp.lowest = min(least, lp.worths[member]), max(lp.lowest, member)
        elif member > FIRST_RULE or not weights[place] > 0:
            weights[place] = 0.0
    if not 0 < mass < inf:
        return -inf
    gain = 0.0
    for place in range(places):
        if weights[place]:
            weights[place] /= mass
            if members[place] >= 0:
                gain += weights[place] * (lp.worths[members[place]] - least)
            else:
                gain -= weights[place] * lp.limits[FIRST_RULE - members[place]]
    shortfall = _shortfall(lp)
    if shortfall == 0:
        return least + gain
    return least + (gain - lp.steepness * shortfall) if shortfall < inf else -inf


@inlined
def _shortfall(lp: Programme) -> float:
    """The most by which the mixture exceeds the point in any part, after the rules' trades."""
    lenient, worst, check = lp.steepness == inf, filled(0.0), filled(0.0)
    for start in range(0, lp.width, LANES):
        point, short = load(lp.point, start), filled(0.0)
        for place in range(lp.size + 1):
            weight, member = lp.weights[place], lp.members[place]
            if weight and member >= 0:
                corner = load(lp.corners[place], start)
                short += weight * (corner - point)
                if lenient:
                    short -= weight * reach_slack(corner, point)
            elif weight:
                traded = weight * load(lp.rules[FIRST_RULE - member], start)
                traded = traded * load(lp.spreads, start)
                short += traded
                if lenient:
                    short -= 100 * ROUNDING * magnitude(traded)
        worst = larger(short, worst)
        check += short
    return peak(worst) if abs(total(check)) < inf else inf


@inlined
def breach(lp: Programme, rule: int, limit: float, slope: Floats) -> float:
    """By how much a scaled slope breaks a rule, as a share of the rule's own terms; 0 if it holds.

    Measured against anything else, a breach could hide behind one very narrow column.
    """
    room, size = filled(0.0), filled(0.0)
    for start in range(0, lp.width, LANES):
        terms = load(lp.rules[rule], start) * load(slope, start)
        room, size = room + terms, size + magnitude(terms)
    excess: float = -limit - total(room)
    return 0.0 if excess <= 0 else excess / (limit + float(total(size)))


@compiled
def is_allowed(lp: Programme, for_reach: bool) -> bool:
    """Whether the slope keeps the rules and the steepest change, to within rounding."""
    steepness = 0.0
    for part in range(lp.size):
        lp.entering[part] = lp.parts[part] * lp.spreads[part]
        steepness += lp.parts[part]
    for rule in range(lp.rule_count):
        if not breach(lp, rule, 0.0 if for_reach else lp.limits[rule], lp.entering) <= _ALLOWED:
            return False
    return steepness <= lp.steepness * (1 + _ALLOWED)


@inlined
def allowed_gap(lp: Programme, worth: float, share: float) -> float:
    """A `share` of the distance allowed between the two bounds on a prediction near `worth`."""
    return share * GAP * (lp.top - worth) + 4 * ROUNDING * abs(lp.top)


@inlined
def rounded_up(lp: Programme, worth: float, level: float) -> float:
    """A worth short of a level only by rounding is that level, so that ties stay ties."""
    return level if level - allowed_gap(lp, level, TIGHT) <= worth < level else worth
