"""Best cases and regrets, against the reference cases, a MILP and plain bisection."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from qcoe_desktop import Cancelled, Constraint, InputError, Monitor, solve
from qcoe_desktop.analysis.choice import ranges as module
from qcoe_desktop.analysis.choice.ranges import (
    best_case,
    envelope_of,
    find_ranges,
    max_regret,
    regret_table,
)
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.model import standard
from tests.support.cases import assert_agrees, reference_case
from tests.support.generate import REGISTRY
from tests.support.programmes import admissible_values, optimum
from tests.support.respondents import (
    answered,
    random_respondent,
    table,
    with_true_bounds,
    with_worths,
)
from tests.support.stated import switched_on

INF = np.inf
ROWS = {"A": (4, 1), "B": (1, 4), "C": (1, 1), "D": (3, 3)}
STEEPNESS = Constraint("lipschitz", {"constant": 2})


def consistent_project(seed, most_rows):
    project, worths = random_respondent(seed, most_rows)
    random = np.random.default_rng(seed)
    for _ in range(len(worths) // 2):
        project = answered(project, worths, random.choice(project.names, 2).tolist())
    return with_true_bounds(project, worths, random)


def ranges_of(project):
    return find_ranges(envelope_of(project, registry=REGISTRY))


@pytest.mark.parametrize("backend", ["glop", "kernel"])
@pytest.mark.parametrize("name", ["ranges-2", "ranges-3"])
def test_reference_cases_agree_and_costs_mirror_them(name, backend):
    project, case = reference_case(name)
    costs = with_worths(replace(project, shape="quasiconvex"), project.lower, project.upper)
    for each in (project, costs):
        assert_agrees(each.sign * best_case(each), case["best_case"])
        assert_agrees(max_regret(each), case["max_regret"])
        assert_agrees(regret_table(solve(each, backend)), case["max_regret"])


@pytest.mark.parametrize("seed", range(25))
def test_ranges_equal_the_optima_of_the_milp(seed):
    project = consistent_project(seed, most_rows=4)
    if not switched_on(project, standard.LIPSCHITZ):
        project = standard.with_lipschitz(project, 20.0)
    problem = build_problem(project, REGISTRY)
    if problem.slopes.steepness * np.ptp(problem.points) > 1e3:  # too big an M to trust
        project = replace(standard.with_lipschitz(project, 1.0), lower=[], upper=[])
        problem = build_problem(project, REGISTRY)
    stated = np.nan_to_num([problem.floors, problem.ceilings], posinf=0, neginf=0)
    far = np.abs(stated).max() + 2 * problem.slopes.steepness * np.ptp(problem.points) + 1
    model, worths = admissible_values(problem, -far, far)
    for worth, floor, ceiling in zip(worths, problem.floors, problem.ceilings, strict=True):
        worth.lower_bound, worth.upper_bound = max(floor, -far), min(ceiling, far)
    best = np.minimum(project.sign * best_case(project, registry=REGISTRY), far)
    regret = max_regret(project, registry=REGISTRY)
    for row, worth in enumerate(worths):
        model.maximize(worth)
        assert best[row] == pytest.approx(optimum(model), abs=1e-5 * far)
    for a, b in permutations(range(len(worths)), 2):
        model.maximize(worths[b] - worths[a])
        assert regret[a, b] == pytest.approx(optimum(model), abs=1e-5 * far)


@pytest.mark.parametrize("seed", range(100, 140))
def test_a_best_case_fits_and_anything_higher_does_not(seed):
    project = consistent_project(seed, most_rows=10)
    problem, backend = build_problem(project, REGISTRY), REGISTRY.linear_backend()
    regret = max_regret(project, registry=REGISTRY)

    def raised(row, level):
        floors = problem.floors.copy()
        floors[row] = level
        return backend.solve(replace(problem, floors=floors), Monitor()).worths

    for row, best in enumerate(project.sign * best_case(project, registry=REGISTRY)):
        level = min(best, 1e6)
        worths, tolerance = raised(row, level), 1e-6 * (1 + abs(level) / 100)
        assert (worths <= problem.ceilings + tolerance).all()
        if best < INF:
            assert (raised(row, best + 1e-4 * (1 + abs(best))) > problem.ceilings + 1e-11).any()
        unlimited = np.isinf(regret[:, row])
        assert (level - worths[unlimited] > 1e5).all()
        np.testing.assert_allclose(regret[~unlimited, row], level - worths[~unlimited], atol=1e-3)


def test_with_no_bounds_only_the_steepest_change_limits_a_regret():
    project = table(ROWS, "A>B", constraints=[STEEPNESS])
    assert best_case(project).tolist() == [INF] * 4
    # A is no worse than B, and at most 2 × 2 below D, which it trails by 2 in y.
    assert max_regret(project)[0].tolist() == pytest.approx([0, 0, 0, 4])
    assert "no upper bound is stated" in " ".join(ranges_of(project).notes)


def test_with_no_bounds_and_no_steepest_change_a_regret_is_zero_or_unlimited():
    project = table(ROWS, "A=B")
    assert max_regret(project).tolist() == [
        [0, 0, 0, INF],
        [0, 0, 0, INF],
        [INF, INF, 0, INF],
        [0, 0, 0, 0],
    ]
    found = ranges_of(project)
    assert set(found.edges) == {(3, 0), (0, 1), (1, 0), (0, 2)}
    assert (found.least_regret(), found.beats.tolist()) == ([3], [2, 2, 0, 3])
    assert "because no steepest change is stated" in found.notes[-1]


def test_a_ceiling_holds_a_step_envelope_down_through_a_mixture():
    project = table(ROWS, lower=[9, -INF, -INF, -INF], upper=[INF, INF, INF, 5])
    assert best_case(project).tolist() == [INF, 5, 5, 5]
    assert "no limit for 1 alternative" in " ".join(ranges_of(project).notes)
    costs = with_worths(replace(project, shape="quasiconvex"), project.lower, project.upper)
    assert best_case(costs).tolist() == [-INF, -5, -5, -5]
    assert "no stated lower bound" in " ".join(ranges_of(costs).notes)


def test_a_huge_steepest_change_hides_no_small_conflict():
    project = table(ROWS, lower=[9, -INF, -INF, -INF], upper=[INF, INF, INF, 8.99])
    assert best_case(standard.with_lipschitz(project, 1e9))[1] < 9


def test_an_automatic_steepest_change_is_used_at_its_fitted_value_and_said_so():
    project = with_reference_rows(table({"A": (9, 9), "B": (10, 0), "C": (0, 10)}, "B>A", "C>B"))
    project = standard.with_lipschitz(project, 50.0, automatic=True)
    fitted = solve(project).lipschitz
    assert fitted > 99
    assert_agrees(best_case(project), best_case(standard.with_lipschitz(project, fitted)))
    assert "That is a default" in " ".join(ranges_of(project).notes)


def test_a_higher_floor_is_not_better_and_reference_rows_are_no_rivals():
    found = ranges_of(with_reference_rows(table(ROWS)))
    assert found.guaranteed[3] > found.guaranteed[0]
    assert set(found.edges) == {(0, 2), (1, 2), (3, 2)}
    assert found.regret[:4] == pytest.approx([100, 100, 100, 100 / 3])
    assert found.summary.startswith('"D" has the least maximum regret')


def test_the_graph_is_not_kept_for_many_alternatives(monkeypatch):
    monkeypatch.setattr(module, "MOST_IN_GRAPH", 3)
    found = ranges_of(table(ROWS))
    assert (found.edges, found.beats.tolist()) == (None, [1, 1, 0, 1])


@pytest.mark.parametrize("function", [best_case, max_regret])
def test_a_conflict_is_refused(function):
    project = table(ROWS, lower=[-INF, -INF, 7, -INF], upper=[5, INF, INF, INF])
    with pytest.raises(InputError, match=r'no ranges.*"A" must be at least 7'):
        function(project)


def test_progress_rises_and_the_work_can_be_cancelled():
    project, seen = reference_case("ranges-3")[0], []
    best_case(project, monitor=Monitor(lambda done, _: seen.append(done)))
    assert seen == sorted(seen)
    assert seen[-1] == 1
    monitor = Monitor(lambda done, _: done > 0.3 and monitor.cancel())
    with pytest.raises(Cancelled):
        max_regret(project, monitor=monitor)
