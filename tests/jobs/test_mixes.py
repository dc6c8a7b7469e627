from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest
from scipy.optimize import linprog

import qcoe_desktop as qcoe
from qcoe_desktop.analysis.allocation.mixing import best_mix
from qcoe_desktop.analysis.allocation.scenarios import as_scenarios, sure_row, with_yardsticks
from qcoe_desktop.model import standard
from qcoe_desktop.model.annotations import MixLimits, MustHave
from qcoe_desktop.model.elements import Interval

ASSUMPTIONS = {
    "more": [("monotone", {})],
    "less": [("monotone", {"less_is_better": ["b"]})],
    "middle": [("monotone", {}), ("non_monotone", {"attributes": ["c"]})],
    "importance": [("monotone", {}), ("importance", {"attributes": ["c", "a"]})],
    "tradeoff": [
        ("monotone", {}),
        ("tradeoff", {"bounds": [{"one": "a", "of": "b", "at_least": 2.0}]}),
    ],
    "scenarios": [("monotone", {}), ("permutation", {"groups": [["a"], ["b"], ["c"], ["d"]]})],
    "losses": [
        ("monotone", {"less_is_better": ["a", "b", "c"]}),
        ("permutation", {"groups": [["a"], ["b"], ["c"]]}),
    ],
    "undirected": [("permutation", {"groups": [["a"], ["b"], ["c"]]})],
    "groups": [("monotone", {}), ("permutation", {"groups": [["a", "b"], ["c", "d"]]})],
}


def table(points, names="abcd", **more):
    points = np.array(points, dtype=float)
    attributes = tuple(qcoe.Attribute(name) for name in names[: points.shape[1]])
    more.setdefault("constraints", (qcoe.Constraint("monotone"),))
    return qcoe.Project(attributes, tuple(f"R{row}" for row in range(len(points))), points, **more)


def by_listing_images(envelope, low, high):
    """One plain programme for each prefix, with every image of every row written out."""
    problem, worths = envelope.problem, envelope.solution.worths
    slopes, offered = problem.slopes, problem.points[envelope.project.on_offer]
    orders = []
    for choice in product(*(permutations(groups) for groups in problem.symmetries)):
        orders.append(np.arange(len(slopes.signs)))
        for groups, moved in zip(problem.symmetries, choice, strict=True):
            orders[-1][groups] = moved
    unit, best = np.eye(len(slopes.signs)), -np.inf
    sides = np.vstack([unit[slopes.signs >= 0], -unit[slopes.signs <= 0]])
    limited = np.isfinite(slopes.steepness)
    for cap in np.unique(worths[np.isfinite(worths)]):
        images = np.vstack([problem.points[worths >= cap][:, order] for order in orders])
        values = np.tile(worths[worths >= cap], len(orders))
        rows = sides @ np.hstack([-offered.T, images.T, -slopes.rules.T])
        rows = np.column_stack([rows, np.full(len(rows), -1.0 * limited)])
        costs = [0 * low, -values, slopes.limits, [slopes.steepness if limited else 0]]
        sums = np.zeros((2, rows.shape[1]))
        sums[0, : len(low)] = sums[1, len(low) : len(low) + len(values)] = 1
        limits = [*zip(low, high, strict=True), *[(0, None)] * (rows.shape[1] - len(low))]
        found = linprog(np.concatenate(costs), rows, np.zeros(len(rows)), sums, [1, 1], limits)
        if found.status == 0:
            best = max(best, min(cap, -found.fun))
    return best


def random_case(kind, steepness, seed):
    random, costs = np.random.default_rng(seed), seed % 2
    points = random.integers(0, 6, (9, 4)) if seed % 3 else random.normal(size=(9, 4))
    worths = random.integers(0, 9, 9).astype(float)
    constraints = tuple(qcoe.Constraint(*each) for each in ASSUMPTIONS[kind])
    bounds = {"upper": 9 - worths, "shape": "quasiconvex"} if costs else {"lower": worths}
    project = table(points, constraints=constraints, **bounds)
    best = project.names[int(worths.argmax())]
    limits = MixLimits(at_most=0.5, lowest={"R1": 0.1} if best != "R1" else {})
    project = replace(project, mix=limits, excluded={best} if seed % 4 else set())
    return standard.with_lipschitz(project, steepness)


def check_against_listing(project):
    envelope = qcoe.solve(project, "glop")
    mix, names = best_mix(envelope), [project.names[row] for row in project.on_offer]
    low = np.array([project.mix.lowest.get(name, 0.0) for name in names])
    right = by_listing_images(envelope, low, np.full(len(names), 0.5))
    assert project.sign * mix.value == pytest.approx(right, abs=1e-6)
    if np.isfinite(right):
        shares = np.array([mix.shares[name] for name in names])
        assert list(mix.shares) == names
        assert shares.sum() == pytest.approx(1, abs=1e-12)
        assert ((shares >= low - 1e-12) & (shares <= 0.5 + 1e-12)).all()
        assert envelope(shares @ project.points[project.on_offer]) == pytest.approx(mix.value)


@pytest.mark.parametrize("steepness", [None, 3.0])
@pytest.mark.parametrize("kind", ASSUMPTIONS)
def test_the_best_mix_is_exact_under_every_assumption(kind, steepness):
    for seed in (1, 6):
        check_against_listing(random_case(kind, steepness, seed))


def test_two_opposite_funds_hedge_each_other():
    mix = best_mix(as_scenarios(table([[4, -2], [-1, 2], [0, 0]])))
    assert mix.shares == pytest.approx({"R0": 1 / 3, "R1": 2 / 3, "R2": 0})
    assert (mix.value, mix.equal.value, mix.single.value) == pytest.approx((2 / 3, 0, 0))
    assert mix.headline == 'Mix 66.7% "R1" and 33.3% "R0": worth at least a sure 0.666'
    assert "worst outcome" in mix.reason


def test_an_answer_about_a_sure_amount_raises_the_guarantee():
    project = as_scenarios(table([[9, -1], [1, 1]]))
    assert best_mix(project).value == pytest.approx(1)
    project = with_yardsticks(project, [sure_row(project, 3.0)])
    mix = best_mix(standard.with_pairs(project, [standard.Pair("R0", "A sure 3")]))
    assert mix.held == [("R0", 1.0)]
    assert mix.value == pytest.approx(3)
    assert mix.notes[0].endswith("its worst outcome is -1.")


def test_only_rows_on_offer_are_mixed():
    project = as_scenarios(table([[4, -2], [-1, 2], [0, 0], [5, 5]]))
    rule = MustHave(attribute="b", relation=">=", level=0)
    mix = best_mix(replace(project, excluded={"R3"}, must_haves=(rule,)))
    assert mix.shares == {"R1": 0, "R2": 1}
    with pytest.raises(qcoe.InputError, match="nothing on offer"):
        best_mix(replace(project, excluded=set(project.names[:4])))


def test_unknown_cells_count_at_their_unfavourable_ends():
    project = table([[4, np.nan], [-1, 2]], intervals={("R0", "b"): Interval(-2, 3)})
    mix = best_mix(as_scenarios(project))
    assert mix.value == pytest.approx(2 / 3)
    assert any('unknown cells of "R0"' in note for note in mix.notes)
    stated = best_mix(as_scenarios(replace(project, lower=np.array([2.0, -np.inf]))))
    assert (stated.held, stated.value) == ([("R0", 1.0)], 2.0)


@pytest.mark.parametrize(
    ("limits", "words"),
    [
        (MixLimits(at_most=0.3), "only 90%.*33.4% of each"),
        (MixLimits(lowest={"R0": 0.6, "R1": 0.6}), "add up to 120%"),
        (MixLimits(lowest={"R0": 0.6}, highest={"R0": 0.5}), "R0.*above its highest"),
        (MixLimits(at_most=20), "not a share"),
        (MixLimits(highest={"R9": 0.5}), "R9"),
    ],
)
def test_limits_that_no_mix_fits_are_named(limits, words):
    with pytest.raises(qcoe.InputError, match=words):
        best_mix(as_scenarios(table([[4, -2], [-1, 2], [0, 0]])), limits)


def test_limits_can_leave_nothing_guaranteed():
    mix = best_mix(table([[4, 4], [0, 0]], lower=np.array([1, -np.inf])), MixLimits(at_most=0.5))
    assert (mix.shares, mix.value, mix.single.allowed) == ({}, -np.inf, False)
