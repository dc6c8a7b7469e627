from contextlib import nullcontext
from dataclasses import replace

import numpy as np
import pytest
from ortools.math_opt.python import mathopt
from scipy.optimize import isotonic_regression

from benchmarks import literal
from qcoe_desktop import Attribute, Constraint, InputError, Monitor, Project
from qcoe_desktop.analysis.fits import fitting
from qcoe_desktop.analysis.fits.fitting import fit_least_squares, fit_max_error
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model import standard
from qcoe_desktop.model.errors import Cancelled
from tests.support.generate import REGISTRY, random_project
from tests.support.programmes import admissible_values, optimum


@pytest.fixture
def in_process(monkeypatch):
    """Spares each case the start of a process."""
    monkeypatch.setattr(fitting, "stream", lambda work, *arguments: nullcontext(work(*arguments)))


def seeded(seed, steep=True):
    project = random_project(seed, most_rows=6)
    if steep:
        project = standard.with_lipschitz(project, [0.3, 1.0, 3.0][seed % 3])
    return solve(project, "glop", registry=REGISTRY)


def line(values, **more):
    return Project(
        attributes=(Attribute("x"),),
        names=tuple(f"a{row}" for row in range(len(values))),
        points=np.arange(len(values))[:, None],
        lower=values,
        constraints=(Constraint("monotone"),),
        **more,
    )


def noisy(count):
    random = np.random.default_rng(count)
    points = random.uniform(0, 1, (count, 3))
    values = points.prod(axis=1) ** 0.5 + random.normal(0, 0.3, count)
    attributes = tuple(map(Attribute, "xyz"))
    return solve(replace(line(values), attributes=attributes, points=points), "glop")


def check_admissible(fit):
    problem = build_problem(fit.project, REGISTRY)
    worths = literal.sort(problem)
    assert fit.project.sign * worths[fit.rows] == pytest.approx(fit.fitted, abs=1e-6)
    assert (worths <= problem.ceilings + 1e-6).all()


def errors_model(envelope, rows):
    model, worths = admissible_values(envelope.problem, -12, 12)
    return model, worths, [worths[row] - float(envelope.problem.floors[row]) for row in rows]


def least_max_error(envelope, rows, fixed=()):
    model, worths, errors = errors_model(envelope, rows)
    largest = model.add_variable()
    for error in errors:
        model.add_linear_constraint(largest >= error)
        model.add_linear_constraint(largest >= -error)
    for row in fixed:
        worths[row].lower_bound = envelope.problem.floors[row]
        worths[row].upper_bound = envelope.problem.ceilings[row]
    model.minimize(largest)
    return optimum(model)


@pytest.mark.parametrize("seed", range(25))
def test_the_least_maximum_error_matches_a_mixed_integer_programme(seed):
    envelope = seeded(seed)
    fit = fit_max_error(envelope)
    check_admissible(fit)
    assert fit.largest_error == pytest.approx(least_max_error(envelope, fit.rows), abs=1e-5)


@pytest.mark.parametrize("seed", range(25))
def test_least_squares_matches_the_programme_with_a_slope_for_each_row(seed, in_process):
    envelope = seeded(seed)
    fit = fit_least_squares(envelope)
    check_admissible(fit)
    model, _, errors = errors_model(envelope, fit.rows)
    model.minimize(mathopt.fast_sum(error * error for error in errors))
    assert fit.proven
    least = optimum(model, mathopt.SolverType.GSCIP)
    assert fit.squared_error == pytest.approx(least, abs=1e-4, rel=1e-4)


@pytest.mark.parametrize("seed", range(25, 45))
def test_least_squares_is_admissible_with_any_assumptions(seed, in_process):
    envelope = seeded(seed, steep=False)
    fit, other = fit_least_squares(envelope), fit_max_error(envelope)
    check_admissible(fit)
    assert fit.proven
    assert fit.squared_error <= other.squared_error + 1e-9
    assert other.largest_error <= fit.largest_error + 1e-9


@pytest.mark.parametrize("seed", range(4))
def test_a_step_fit_with_a_peak_is_the_best_pair_of_isotonic_regressions(seed, in_process):
    values = np.random.default_rng(seed).normal(0, 1, 9)
    fit = fit_least_squares(solve(replace(line(values), constraints=()), "glop"))
    halves = [
        np.append(
            isotonic_regression(values[:peak]).x,
            isotonic_regression(values[peak:], increasing=False).x,
        )
        for peak in range(1, 9)
    ]
    assert fit.fitted == pytest.approx(min(halves, key=lambda v: np.square(v - values).sum()))


def test_a_process_of_its_own_fits_in_silence(capfd):
    fit = fit_least_squares(solve(line([1, 5, 3, 8]), "glop"))
    assert fit.fitted == pytest.approx([1, 4, 4, 8])
    assert fit.headline.startswith(
        "Moving 2 values by at most 1 makes them fit, with a sum of squared changes of 2. "
        "That is proven"
    )
    assert capfd.readouterr() == ("", "")


def test_a_fit_that_runs_out_of_time_is_admissible_and_never_called_the_least(in_process):
    fit = fit_least_squares(noisy(20), Monitor(time_limit=1e-9))
    check_admissible(fit)
    assert not fit.proven
    assert fit.gap > 0.01
    assert "is not proven" in fit.headline


def test_least_squares_can_be_cancelled_while_the_solver_runs():
    def stop_once_fitting(_, activity):
        if "gap" in activity:
            monitor.cancel()

    monitor = Monitor(stop_once_fitting)
    with pytest.raises(Cancelled):
        fit_least_squares(noisy(60), monitor)


@pytest.mark.parametrize("method", [fit_max_error, fit_least_squares])
def test_exact_values_move_together_and_other_checked_bounds_hold(method, in_process):
    project = line([1, 5, 3, 8], upper=[np.inf, 5, 3.5, np.inf])
    fit = method(solve(project, "glop"))
    check_admissible(fit)
    assert fit.project.upper == pytest.approx([np.inf, 3.5, 3.5, np.inf])
    assert solve(fit.project, "glop").consistent


@pytest.mark.parametrize("method", [fit_max_error, fit_least_squares])
def test_reference_rows_stay_where_they_are(method, in_process):
    references = {"worst": "a0", "ideal": "a3"}
    project = line([0, 7, 2, 10], upper=[0, np.inf, np.inf, 10], references=references)
    envelope = solve(standard.with_lipschitz(project, 4), "glop")
    fit = method(envelope)
    check_admissible(fit)
    assert fit.project.lower[[0, 3]].tolist() == [0, 10]
    assert fit.largest_error == pytest.approx(least_max_error(envelope, [1, 2], [0, 3]))


@pytest.mark.parametrize("method", [fit_max_error, fit_least_squares])
def test_values_that_agree_are_left_alone(method):
    project = line([1, 2, -np.inf, 4])
    fit = method(solve(project, "glop"))
    assert fit.project == project
    assert "nothing needs to change" in fit.headline


def test_what_cannot_be_fitted_is_refused():
    with pytest.raises(InputError, match=r"up to 100 alternatives .* there are 101"):
        fit_least_squares(solve(line(np.arange(101.0)), "glop"))
    with pytest.raises(InputError, match="no values to fit"):
        fit_max_error(solve(line([-np.inf, 1], references={"ideal": "a1"}), "glop"))
    stuck = line([5, 0, -np.inf], upper=[5, np.inf, 1], references={"worst": "a0"})
    with pytest.raises(InputError, match="clash whatever"):
        fit_max_error(solve(stuck, "glop"))
