from dataclasses import replace

import numpy as np
import pytest

from qcoe_desktop import Attribute, Constraint, InputError, Monitor, Project
from qcoe_desktop.analysis.plans import level_limits, plans
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model.errors import Cancelled
from qcoe_desktop.model.plan import PlanRequest
from tests.support.generate import REGISTRY, random_project
from tests.support.programmes import dot, level_model, optimum


def seeded(seed):
    """An envelope, a request with a budget and a target, and the cost of (…, N) points."""
    project = random_project(seed, most_rows=8)
    envelope = solve(project, "glop", registry=REGISTRY)
    random, names = np.random.default_rng([seed, 2]), project.attribute_names
    prices = random.choice([0, 1, 1, 2.5, 0.1, -1], len(names))
    prices[0] = prices[0] or 1
    start = int(random.integers(len(project.names))) if seed % 2 else None

    def cost(points):
        if start is None:
            return points @ prices
        return np.abs(points - project.points[start]) @ np.abs(prices)

    values = envelope.values[np.isfinite(envelope.values)]
    request = PlanRequest(
        dict(zip(names, prices.tolist(), strict=True)),
        lowest={names[0]: -1.0} if seed % 3 == 0 else {},
        highest={names[-1]: float(project.points[:, -1].mean())} if seed % 5 == 0 else {},
        budget=float(cost(project.points).mean() * random.uniform(0.3, 1)),
        start=None if start is None else project.names[start],
        target=float(random.uniform(values.min() - 0.5, values.max() + 0.2)),
    )
    if request.lowest.get(names[0], -np.inf) > request.highest.get(names[0], np.inf):
        request = replace(request, lowest={})
    return envelope, request, cost


def listed_model(envelope, request, level):
    project, scales = envelope.project, envelope.project.scales
    model, point, worth = level_model(envelope, *level_limits(project, request) / scales, level)
    prices = np.array(list(request.prices.values())) * scales
    if request.start is None:
        return model, worth, dot(prices, point)
    moves = [model.add_variable() for _ in point]
    start = envelope.problem.points[project.row_of[request.start]].tolist()
    for move, new, old in zip(moves, point, start, strict=True):
        model.add_linear_constraint(move >= new - old)
        model.add_linear_constraint(move >= old - new)
    return model, worth, dot(np.abs(prices), moves)


def check_point(envelope, request, plan, cost):
    low, high = level_limits(envelope.project, request)
    assert ((low <= plan.point) & (plan.point <= high)).all()
    assert plan.value == pytest.approx(envelope(plan.point)[0], abs=1e-7)
    assert plan.cost == pytest.approx(cost(plan.point), abs=1e-9)


@pytest.mark.parametrize("seed", range(50))
def test_both_plans_match_programmes_that_list_every_level_and_image(seed):
    envelope, request, cost = seeded(seed)
    sign, worths = envelope.project.sign, envelope.solution.worths
    within, reaching = plans(envelope, request)

    best = -np.inf
    for level in np.unique(worths[np.isfinite(worths)]):
        model, worth, spent = listed_model(envelope, request, level)
        model.add_linear_constraint(spent <= request.budget)
        model.maximize(worth)
        if (found := optimum(model)) is not None:
            best = max(best, min(found, level))
    assert (within.point is None) == (best == -np.inf)
    if within.point is not None:
        check_point(envelope, request, within, cost)
        assert within.cost <= request.budget + 1e-7
        assert sign * within.value == pytest.approx(best, abs=1e-6, rel=1e-6)

    least = None
    if sign * request.target <= worths.max():
        model, worth, spent = listed_model(envelope, request, sign * request.target)
        model.add_linear_constraint(worth >= sign * request.target)
        model.minimize(spent)
        least = optimum(model)
    assert (reaching.point is None) == (least is None)
    if least is not None:
        check_point(envelope, request, reaching, cost)
        assert sign * reaching.value >= sign * request.target - 1e-7
        assert reaching.cost == pytest.approx(least, abs=1e-6, rel=1e-6)


@pytest.mark.parametrize("seed", [s for s in range(60) if random_project(s, 8).scales.size == 2])
def test_no_point_of_a_grid_beats_either_plan(seed):
    envelope, request, cost = seeded(seed)
    sign = envelope.project.sign
    axes = np.linspace(*level_limits(envelope.project, request), 15).T
    grid = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    worths, costs = sign * envelope(grid), cost(grid)
    within, reaching = plans(envelope, request)
    best = -np.inf if within.point is None else sign * within.value
    assert (worths[costs <= request.budget] <= best + 1e-7).all()
    least = np.inf if reaching.point is None else reaching.cost
    assert (costs[worths >= sign * request.target] >= least - 1e-7).all()


@pytest.mark.parametrize(("seed", "skew"), [(3, 5), (61, 3)])
def test_a_small_row_of_a_skewed_table_is_matched_at_its_own_cost(seed, skew):
    random = np.random.default_rng(seed)
    size = int(random.integers(2, 5))
    points = np.exp(random.normal(size=(25, 1)) * skew + random.normal(size=(25, size)))
    project = Project(
        attributes=tuple(Attribute(f"x{k}", each) for k, each in enumerate(np.ptp(points, axis=0))),
        names=tuple(map(str, range(25))),
        points=points,
        lower=points.prod(axis=1) ** (1 / size) * random.uniform(0.6, 1, 25),
        constraints=(Constraint("monotone"),),
    )
    envelope, prices = solve(project, "glop"), random.uniform(0.5, 2, size)
    for row in np.argsort(project.lower)[[1, 5]]:
        cost, value = points[row] @ prices, envelope.values[row]
        named = dict(zip(project.attribute_names, prices.tolist(), strict=True))
        for plan in plans(envelope, PlanRequest(named, budget=cost, target=value)):
            assert plan.value >= value
            assert plan.cost <= cost * (1 + 1e-6)


def factory(*constraints):
    project = Project(
        attributes=(Attribute("capital"), Attribute("labour")),
        names=("small", "machines", "hands"),
        points=[[1, 1], [6, 2], [2, 6]],
        lower=[2, 10, 10],
        constraints=(Constraint("monotone"), *constraints),
    )
    return solve(project, "glop")


PRICES = {"capital": 1.0, "labour": 3.0}


def test_money_that_buys_no_further_step_is_left_unspent():
    (plan,) = plans(factory(), PlanRequest(PRICES, budget=11))
    assert plan.point.tolist() == [1, 1]
    assert plan.headline == (
        "Within a budget of 11, the highest guarantee is 2, at a cost of 4. "
        "Spending the rest would not improve it."
    )


def test_the_cheapest_change_respects_a_limit():
    request = PlanRequest(PRICES, highest={"capital": 5}, start="small", target=10)
    envelope = factory()
    (plan,) = plans(envelope, request)
    assert plan.headline == 'The cheapest change to "small" that guarantees at least 10 costs 10.'
    assert plan.table(envelope.project) == (
        ["Attribute", "Now", "Plan", "Change", "Cost"],
        [("capital", [1, 5, 4, 4]), ("labour", pytest.approx([1, 3, 2, 6]))],
    )
    assert plan.reasons.sentences[0].startswith("The plan is worth at least 10: it matches")


def test_a_free_attribute_moves_no_further_than_it_must():
    request = PlanRequest({"labour": 1.0}, highest={"capital": 50}, start="small", target=10)
    assert plans(factory(), request)[0].point.tolist() == [6, 2]


@pytest.mark.parametrize(
    ("request_", "headline"),
    [
        ({"budget": 3}, "No plan fits a budget of 3: the cheapest within the limits costs 4."),
        ({"budget": 3, "lowest": {"labour": 0}}, "No plan within a budget of 3 has any guarantee."),
        ({"target": 11}, "guarantees at least 11: the highest guarantee is 10."),
        ({"target": 9, "start": "hands"}, '"hands" already guarantees at least 9: no change'),
    ],
)
def test_a_goal_that_needs_or_has_no_plan_says_why(request_, headline):
    assert headline in plans(factory(), PlanRequest(PRICES, **request_))[0].headline


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        (PlanRequest(budget=1), "no attribute has a price"),
        (PlanRequest({"labor": 1}, budget=1), 'Did you mean "labour"'),
        (PlanRequest(PRICES, {"labour": 3}, {"labour": 2}, 1), "lowest level 3 is above"),
        (PlanRequest(PRICES, budget=np.nan), "plan.budget"),
    ],
)
def test_a_bad_request_is_refused(request_, message):
    with pytest.raises(InputError, match=message):
        plans(factory(), request_)


def test_the_project_holds_the_default_request():
    envelope = factory()
    assert plans(envelope) == ()
    request = PlanRequest(PRICES, budget=5.0, target=3.0)
    found = plans(solve(replace(envelope.project, plan=request)))
    assert [plan.goal for plan in found] == ["budget", "target"]


def test_planning_can_be_cancelled():
    monitor = Monitor()
    monitor.cancel()
    with pytest.raises(Cancelled):
        plans(factory(), PlanRequest(PRICES, budget=20), monitor)


@pytest.mark.parametrize("count", [5, 6, 7, 13])
def test_many_exchangeable_attributes_are_best_spread_evenly(count):
    names = [f"x{column}" for column in range(count)]
    levels = np.random.default_rng(count).permutation(count)
    project = Project(
        attributes=tuple(map(Attribute, names)),
        names=("uneven",),
        points=[levels],
        lower=[1],
        constraints=(
            Constraint("monotone"),
            Constraint("permutation", {"groups": [[name] for name in names]}),
        ),
    )
    envelope, prices = solve(project, "glop"), dict(zip(names, levels + 1.0, strict=True))
    (free,) = plans(envelope, PlanRequest(prices, target=1))
    assert free.point == pytest.approx(count - 1 - levels)
    (even,) = plans(
        envelope, PlanRequest(prices, highest=dict.fromkeys(names, levels.mean()), target=1)
    )
    assert even.point == pytest.approx([levels.mean()] * count)


def test_a_plan_over_too_many_scenarios_is_refused_with_the_limit():
    names = [f"x{column}" for column in range(301)]
    project = Project(
        attributes=tuple(map(Attribute, names)),
        names=("low", "high"),
        points=[[0] * 301, [1] * 301],
        lower=[0, 1],
        constraints=(
            Constraint("monotone"),
            Constraint("permutation", {"groups": [[name] for name in names]}),
        ),
    )
    with pytest.raises(InputError, match=r"up to 300 scenarios.* there are 301"):
        plans(solve(project, "kernel"), PlanRequest(dict.fromkeys(names, 1.0), target=1))
