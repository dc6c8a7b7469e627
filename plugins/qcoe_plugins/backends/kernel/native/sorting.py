"""The engine's lazy sorting, with bounds kept for groups and needless support points dropped."""

from math import inf, nan

from qcoe_desktop.plugin import Source
from qcoe_desktop.plugin.solving import ROUNDING
from qcoe_plugins.backends.kernel.blocks import (
    DONE,
    DOUBTFUL,
    PAUSED,
    Frontier,
    Planes,
    Programme,
    Ranking,
)
from qcoe_plugins.backends.kernel.native import frontier as groups
from qcoe_plugins.backends.kernel.native import planes as recent
from qcoe_plugins.backends.kernel.native import shortlist
from qcoe_plugins.backends.kernel.native.compiler import compiled, inlined
from qcoe_plugins.backends.kernel.native.frontier import OPEN
from qcoe_plugins.backends.kernel.native.lanes import fetch
from qcoe_plugins.backends.kernel.native.simplex import AFRESH, MOVED, predict

_BOUND, _LINK, _MIXTURE = int(Source.BOUND), int(Source.LINK), int(Source.MIXTURE)
#: "Soon" is one floor ahead for so many support points held. Links bring such points with no
#: warning, so with links it is no more than this share of the floors' span ahead.
_POINTS_TO_A_FLOOR, _FALL_AHEAD = 12, 0.04
#: With many support points, groups get no programmes, and those this small split into single rows.
_SMALLEST = 4


def rank(ranking: Ranking, frontier: Frontier, planes: Planes, lp: Programme, budget: int) -> int:
    """Settle rows until all are, or the budget is spent, or a programme is in doubt.

    After a doubt the caller puts the row's mixture in the trace, and its prediction and slope in
    the programme, and calls again.
    """
    if ranking.support_count == 0:
        _begin(ranking, frontier, lp)
        recent.clear(planes, lp)
    if ranking.doubtful >= 0:
        _accept(ranking, frontier, lp, frontier.slots[ranking.doubtful])
        ranking.doubtful = -1
    lp.work = 0
    while lp.work < budget:
        lp.work += 50
        if ranking.unpruned:
            _prune(ranking, lp)
            if not ranking.unpruned:
                recent.forget_bases(planes)
            continue
        row, slot = _highest_floor(ranking), groups.top_slot(frontier)
        floor, bound = ranking.floors[row] if row >= 0 else -inf, frontier.bounds[slot]
        if floor >= min(bound, ranking.level):
            if floor == -inf:
                _finish(ranking, frontier, lp)
                return DONE
            _settle_on_floor(ranking, frontier, lp, row)
            recent.lift(planes, lp)
        elif not _examine(ranking, frontier, planes, lp, slot):
            return DOUBTFUL
    return PAUSED


@inlined
def _begin(ranking: Ranking, frontier: Frontier, lp: Programme) -> None:
    """Forget all that an earlier solve left, even one that was stopped."""
    ranking.passed = ranking.lifted_count = ranking.settled = ranking.unpruned = 0
    ranking.level, ranking.prune_at, ranking.doubtful = inf, ranking.first_pruning, -1
    for row in range(ranking.rows):
        frontier.order[row], ranking.first_links[row] = row, -1
        ranking.sources[row], ranking.links[row] = OPEN, -1
        ranking.worths[row] = ranking.predictions[row] = -inf
    lp.count = lp.used_count = 0
    for part in range(lp.size):
        lp.parts[part] = lp.origin[part] = 0.0
    groups.clear(frontier, ranking.rows)
    for link in range(ranking.link_count - 1, -1, -1):
        ranking.next_links[link] = ranking.first_links[ranking.worse[link]]
        ranking.first_links[ranking.worse[link]] = link
    groups.add(ranking, frontier, lp, 0, ranking.rows, -inf)


@inlined
def _finish(ranking: Ranking, frontier: Frontier, lp: Programme) -> None:
    for row in range(ranking.rows):
        if ranking.sources[row] == OPEN:
            _record_slope(ranking, frontier, lp, row)


@inlined
def _highest_floor(ranking: Ranking) -> int:
    """The open row with the highest floor, or −1. None is higher than one just lifted."""
    if ranking.lifted_count:
        return int(ranking.lifted[ranking.lifted_count - 1])
    while ranking.passed < ranking.rows:
        row: int = ranking.by_floor[ranking.passed]
        if ranking.sources[row] == OPEN:
            return row
        ranking.passed += 1
    return -1


@inlined
def _examine(
    ranking: Ranking, frontier: Frontier, planes: Planes, lp: Programme, slot: int
) -> bool:
    """Deal with the slot whose bound is the highest. False if a programme is in doubt."""
    is_single = frontier.ends[slot] - frontier.starts[slot] == 1
    if is_single and frontier.solved[slot] == frontier.bounds[slot]:
        row = frontier.order[frontier.starts[slot]]
        ranking.level = _settle_on_mixture(ranking, frontier, lp, row, frontier.bounds[slot])
        return True
    groups.take_up(frontier, lp, slot)
    if planes.count and frontier.solved[slot] != frontier.bounds[slot]:
        bound = recent.lowest(planes, lp)
        if bound < min(_soon(ranking, lp), frontier.bounds[slot]):
            groups.keep_slope(frontier, lp, slot, lp.parts)
            frontier.solved[slot] = nan
            groups.set_bound(frontier, lp, slot, bound)
            return True
    if is_single:
        return _solve_row(ranking, frontier, planes, lp, slot)
    if planes.count and shortlist.is_worthwhile(lp) and frontier.smallest < ranking.rows:
        groups.split(ranking, frontier, lp, slot, _SMALLEST)
    else:
        _examine_group(ranking, frontier, lp, slot)
    return True


@inlined
def _soon(ranking: Ranking, lp: Programme) -> float:
    """A borrowed plane must put a row off until the level has fallen to this."""
    ahead = min(ranking.passed + lp.count // _POINTS_TO_A_FLOOR, ranking.rows - 1)
    # A link may have lifted that floor. Above the level, a plane would prove nothing.
    floor: float = min(ranking.floors[ranking.by_floor[ahead]], ranking.level)
    return max(floor, ranking.level - _FALL_AHEAD * lp.span) if ranking.link_count else floor


@inlined
def _examine_group(ranking: Ranking, frontier: Frontier, lp: Programme, slot: int) -> None:
    rows = frontier.ends[slot] - frontier.starts[slot]
    if frontier.solved[slot] != frontier.bounds[slot] and 2 * rows > frontier.smallest:
        groups.take_up(frontier, lp, slot)
        if predict(lp, ranking.level, AFRESH) and lp.worth < ranking.level:
            _accept(ranking, frontier, lp, slot)
            return
    groups.split(ranking, frontier, lp, slot, frontier.smallest)


@inlined
def _solve_row(
    ranking: Ranking, frontier: Frontier, planes: Planes, lp: Programme, slot: int
) -> bool:
    """Make a row's bound exact, starting from the `lowest` plane. False if that is in doubt."""
    row, start, age = frontier.order[frontier.starts[slot]], AFRESH, -1
    fetch(ranking.partners[row], 0)
    fetch(ranking.weights[row], 0)
    fetch(ranking.first_links, row)
    if planes.count:
        recent.lend(planes, lp)
        start, age = MOVED, lp.age
    if not predict(lp, ranking.level, start):
        ranking.doubtful = row
        return False
    if planes.room and lp.age != age and lp.worth < ranking.level:
        recent.keep(planes, lp)
    _clear_mixture(ranking, lp, row)
    used = 0
    for place in range(lp.size + 1):
        if lp.members[place] >= 0 and lp.weights[place] > 0:
            ranking.partners[row][used] = ranking.held[lp.members[place]]
            ranking.weights[row][used] = lp.weights[place]
            ranking.mixed_at[ranking.held[lp.members[place]]] = ranking.support_count
            used += 1
    if ranking.link_count or lp.worth <= ranking.floors[ranking.by_floor[ranking.passed]]:
        _accept(ranking, frontier, lp, slot)
        return True
    # Every support point still to come is lower, so the row need not wait for its turn.
    if lp.worth < ranking.level:
        groups.keep_slope(frontier, lp, slot, lp.parts)
    _settle_on_mixture(ranking, frontier, lp, row, lp.worth)
    return True


@compiled
def _accept(ranking: Ranking, frontier: Frontier, lp: Programme, slot: int) -> None:
    # A prediction at the level comes with no slope. The one held is right for the points above.
    if lp.worth < ranking.level:
        groups.keep_slope(frontier, lp, slot, lp.parts)
    frontier.solved[slot] = lp.worth
    groups.set_bound(frontier, lp, slot, lp.worth)


@compiled
def _clear_mixture(ranking: Ranking, lp: Programme, row: int) -> None:
    for place in range(lp.size + 1):
        ranking.partners[row][place], ranking.weights[row][place] = 0, 0.0


@compiled
def _record_slope(ranking: Ranking, frontier: Frontier, lp: Programme, row: int) -> None:
    for part in range(lp.size):
        ranking.slopes[row][part] = frontier.slopes[frontier.slots[row]][part]
    if ranking.sources[row] != _MIXTURE:
        _clear_mixture(ranking, lp, row)


@compiled
def _settle(ranking: Ranking, frontier: Frontier, lp: Programme, row: int, worth: float) -> None:
    ranking.worths[row] = worth
    ranking.settled += 1
    _record_slope(ranking, frontier, lp, row)
    slot = frontier.slots[row]
    if frontier.ends[slot] - frontier.starts[slot] == 1:
        groups.remove(frontier, lp, slot)
    link = ranking.first_links[row]
    while link >= 0:
        better = ranking.better[link]
        if ranking.sources[better] == OPEN and ranking.floors[better] < worth:
            ranking.floors[better], ranking.links[better] = worth, link
            ranking.lifted[ranking.lifted_count] = better
            ranking.lifted_count += 1
        link = ranking.next_links[link]


@inlined
def _settle_on_mixture(
    ranking: Ranking, frontier: Frontier, lp: Programme, row: int, prediction: float
) -> float:
    ranking.sources[row], ranking.predictions[row] = _MIXTURE, prediction
    _settle(ranking, frontier, lp, row, min(prediction, ranking.level))
    return float(ranking.worths[row])


@inlined
def _settle_on_floor(ranking: Ranking, frontier: Frontier, lp: Programme, row: int) -> None:
    ranking.sources[row] = _BOUND
    if ranking.links[row] >= 0:
        ranking.sources[row] = _LINK
        ranking.lifted_count -= 1
    ranking.level = ranking.floors[row]
    _settle(ranking, frontier, lp, row, ranking.level)
    ranking.support[ranking.support_count] = row
    ranking.support_count += 1
    ranking.mixed_at[row] = -ranking.rows
    _hold(ranking, lp, lp.count, row)
    lp.count += 1
    groups.raise_bounds(frontier, lp)
    # Pruning costs a programme for each point held, and repays it only over many open rows.
    if ranking.prune_at <= lp.count <= ranking.rows - ranking.settled:
        ranking.unpruned = lp.count


@compiled
def _hold(ranking: Ranking, lp: Programme, position: int, row: int) -> None:
    ranking.held[position] = row
    lp.worths[position], lp.flats[position] = ranking.worths[row], 0.0
    lp.rough[lp.size][position] = ranking.worths[row]
    for part in range(lp.size):
        lp.columns[part][position] = lp.rough[part][position] = ranking.points[row][part]


@inlined
def _prune(ranking: Ranking, lp: Programme) -> None:
    """Test one support point. If the others predict its worth, no later prediction needs it."""
    ranking.unpruned -= 1
    position = ranking.unpruned
    row = ranking.held[position]
    if position and 5 * (ranking.support_count - ranking.mixed_at[row]) < lp.count:
        return  # it was needed so lately that it probably still is
    lp.count -= 1
    _hold(ranking, lp, position, ranking.held[lp.count])
    # No worth above the level matters any more. With scalable slopes, all that a point then adds
    # is the corner to which it can fall back and still be worth the level.
    enough = ranking.level if lp.is_scalable else ranking.worths[row]
    fall = (ranking.worths[row] - enough) / lp.steepness if lp.is_scalable else 0.0
    for part in range(lp.size):
        place = ranking.points[row][part]
        lp.point[part] = place - (fall + ROUNDING * abs(place)) if fall else place
        lp.parts[part] = ranking.slopes[row][part]
    if not (lp.count and predict(lp, enough, AFRESH) and lp.worth >= enough):
        _hold(ranking, lp, lp.count, row)
        lp.count += 1
    if not ranking.unpruned:
        ranking.prune_at = lp.count * 3 // 2 + 32
