"""The kernel gives GLOP's numbers, with a trace that proves them, and mostly by itself."""

from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from benchmarks.experiment import exchangeable, experiment
from qcoe_desktop import Monitor, Registry
from qcoe_desktop.conformance.projects import OutsidePlugin, probe_points, random_project
from qcoe_desktop.engine.backends.certificates import flaw
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_plugins.backends.glop import Glop
from qcoe_plugins.backends.kernel import Kernel, solving
from qcoe_plugins.backends.kernel.coordinates import Coordinates
from tests.support.cases import REFERENCE_NAMES, assert_agrees, reference_case

REGISTRY = Registry([OutsidePlugin()])


def generated(seed, most_rows=14):
    """A problem, and points: some scattered, and some in a line, where warm starts succeed."""
    project = random_project(seed, most_rows)
    points = probe_points(project, seed, 4) / project.scales
    return build_problem(project, REGISTRY), np.vstack([points, np.linspace(*points[:2], 5)])


def values(backend, problem, points):
    """A solution, and its worths at the problem's own points and then at the others."""
    solution = backend.solve(problem, Monitor())
    elsewhere = backend.interpolate(problem, solution, points, Monitor())
    return solution, np.concatenate([solution.worths, elsewhere])


def compare(problem, points, label="", share=1e-8, trace=True):
    (own, found), (_, expected) = (values(each, problem, points) for each in (Kernel(), Glop()))
    np.testing.assert_allclose(found, expected, rtol=share, atol=share, err_msg=f"case {label}")
    if trace:
        assert flaw(problem, own, Monitor(), share) is None, f"case {label}"


@pytest.mark.parametrize("name", REFERENCE_NAMES)
def test_it_gives_the_reference_answers(name):
    project, case = reference_case(name)
    envelope = qcoe.solve(project, "kernel")
    nothing = -project.sign * np.inf
    assert envelope.backend == "kernel"
    assert_agrees(envelope.values, case["values"], nothing=nothing)
    assert_agrees(envelope(case["points"]), case["point_values"], nothing=nothing)
    assert_agrees(envelope(project.points), case["values"], nothing=nothing)


@pytest.mark.parametrize("first", range(0, 2000, 250))
def test_ties_duplicates_collinear_points_and_skewed_columns(first, handed_over):
    for seed in range(first, first + 250):
        compare(*generated(seed), seed)
    assert handed_over.total() <= 40  # one in a hundred


def test_groups_and_pruning_change_nothing(monkeypatch, handed_over):
    monkeypatch.setattr(solving, "SMALLEST_GROUP", 2)
    monkeypatch.setattr(solving, "FIRST_PRUNING", 2)
    for seed in range(3000, 3150):
        compare(*generated(seed, 60), seed)
    assert handed_over.total() <= 60  # one in a hundred


@pytest.mark.parametrize("without", [None, "lipschitz", "monotone"])
@pytest.mark.parametrize(("rows", "size"), [(1500, 2), (900, 5), (120, 17)])
def test_the_papers_experiment(rows, size, without, handed_over):
    project = experiment(rows, size)
    kept = [each for each in project.constraints if each.type != without]
    problem = build_problem(replace(project, constraints=kept), REGISTRY)
    points = np.linspace(np.full(size, 3.0), np.linspace(5, 9, size), 40)
    compare(problem, np.vstack([points, problem.points[:10] + 0.2]))
    assert not handed_over


@pytest.mark.parametrize(("rows", "groups", "width"), [(30, 50, 1), (12, 6, 3)])
def test_many_exchangeable_groups(rows, groups, width, handed_over):
    problem = build_problem(exchangeable(rows, groups, width), REGISTRY)
    compare(problem, problem.points[:3] + 0.3)
    assert not handed_over


@pytest.mark.parametrize("damage", ["skew", "offset", "units"])
def test_badly_scaled_data(damage):
    for seed in range(4000, 4120):
        problem, points = generated(seed, 10)
        if any(groups.shape[1] > 1 for groups in problem.symmetries):
            continue  # GLOP itself then needs exact arithmetic, for minutes
        both = np.vstack([problem.points, points])
        if damage == "skew":
            both = both**3
        elif damage == "offset":
            both = both + 1e5
        else:
            units = 10.0 ** np.random.default_rng(seed).integers(-4, 9, both.shape[1])
            for groups in problem.symmetries:
                units[groups] = units[groups[0]]
            both = both * units
        problem = replace(problem, points=both[: -len(points)])
        compare(problem, both[-len(points) :], seed, 1e-7, trace=False)


@pytest.mark.parametrize("factor", [1e-90, 1e90])
@pytest.mark.parametrize("what", ["points", "values"])
@pytest.mark.parametrize("backend", [Kernel, Glop])
def test_units_of_any_size(backend, what, factor):
    for seed in range(60):
        problem, points = generated(seed)
        length, worth = (factor, 1.0) if what == "points" else (1.0, factor)
        slopes = replace(problem.slopes, limits=problem.slopes.limits * worth / length)
        scaled = replace(
            problem, points=problem.points * length, floors=problem.floors * worth, slopes=slopes
        ).with_steepness(slopes.steepness * worth / length)
        expected = values(backend(), problem, points)[1]
        found = values(backend(), scaled, points * length)[1] / worth
        np.testing.assert_allclose(found, expected, rtol=1e-8, atol=1e-8, err_msg=f"case {seed}")


@pytest.mark.parametrize("backend", [Kernel, Glop])
def test_a_far_off_bound_with_a_huge_steepest_change_does_not_blur_the_others(backend):
    problem = build_problem(experiment(200, 3), REGISTRY).with_steepness(1e3)
    points, floors = problem.points * 1e6, problem.floors
    points[1:] /= 1e9
    found = [
        backend().solve(replace(problem, points=points, floors=np.r_[first, floors[1:]]), Monitor())
        for first in (-1e15, -np.inf)
    ]
    np.testing.assert_allclose(found[0].worths, found[1].worths, rtol=0, atol=1e-9)


@pytest.mark.parametrize("seed", [10988, 11992])
def test_rules_hold_where_a_running_mean_is_constant_but_for_rounding(seed):
    compare(*generated(seed, 20))


@pytest.mark.parametrize("width", [1e-6, 1e-13, 1e-20])
@pytest.mark.parametrize("backend", [Kernel, Glop])
def test_a_narrow_column_cannot_hide_a_broken_rule(backend, width):
    """With slope₀ ≤ slope₁ and a steepest change of 2, one unit less of x₀ costs at most 1."""
    problem = build_problem(experiment(2, pairs=0), REGISTRY)
    slopes = replace(problem.slopes, rules=np.array([[1.0, -1.0]]), limits=np.zeros(1))
    points, floors = np.array([[1.0, 0.0], [0.0, width]]), np.array([5.0, 0.0])
    problem = replace(problem, points=points, floors=floors, slopes=slopes)
    assert values(backend(), problem, points[1:])[1] == pytest.approx([5, 4 + width, 4 + width])


@pytest.mark.parametrize("backend", [Kernel, Glop])
def test_equal_worths_on_wide_columns_do_not_loosen_the_check(backend):
    """At most a quarter of the first point fits under x₁, which leaves x₀ short by 5e-6."""
    problem = build_problem(experiment(2, pairs=0, lipschitz=10), REGISTRY)
    problem = replace(problem, points=np.array([[4e-5, 8e8], [6e-5, 0.0]]), floors=np.full(2, 6.0))
    found = values(backend(), problem, np.array([[5e-5, 2e8]]))[1]
    assert found == pytest.approx([6, 6, 6 - 5e-5], rel=1e-10)


@pytest.mark.parametrize("backend", [Kernel, Glop])
def test_running_means_do_not_blur_small_entries_beside_large_ones(backend):
    problem = build_problem(exchangeable(2, 2, 1), REGISTRY).with_steepness(300.0)
    points = np.array([[0.3, 0.7], [2.6e8 + 0.1, 9e8]])
    problem = replace(problem, points=points, floors=np.array([1.0, 0.5]))
    found = values(backend(), problem, np.array([[0.7, 0.3], [0.29, 0.69]]))[1]
    assert found == pytest.approx([1, 1, 1, -2], rel=1e-10)


def spoil_programmes(monkeypatch, spoil):
    def programme(*arguments, original=Coordinates.programme):
        lp = original(*arguments)
        spoil(lp)
        return lp

    monkeypatch.setattr(Coordinates, "programme", programme)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda lp: setattr(lp, "patience", 0),
        lambda lp: setattr(lp, "patience", 2),
        lambda lp: setattr(lp, "ball_limit", lp.ball_limit * 1.01),
        lambda lp: setattr(lp, "ball_limit", lp.ball_limit * 0.99),
        lambda lp: setattr(lp, "ball_limit", np.nan),
    ],
    ids=["no pivots", "few pivots", "too steep", "too flat", "nan"],
)
def test_a_simplex_that_stalls_or_errs_is_caught_and_glop_answers(spoil, monkeypatch, handed_over):
    spoil_programmes(monkeypatch, spoil)
    monkeypatch.setattr(solving, "SMALLEST_GROUP", 2)
    for seed in range(60):
        compare(*generated(seed), seed)
    assert handed_over["rows"] > 20
    assert handed_over["points"] > 20
