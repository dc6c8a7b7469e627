from dataclasses import replace

import pytest

from qcoe_desktop import Monitor
from qcoe_desktop.conformance import CHECKS, check_backend, checks
from qcoe_desktop.engine.plugins.registry import default_registry
from qcoe_plugins.backends.glop import Glop, GlopSolver


@pytest.mark.parametrize("check", CHECKS)
@pytest.mark.parametrize("name", ["glop", "cbc", "kernel"])
def test_shipped_backends_conform(name, check):
    check(default_registry().backends[name])


def test_every_slope_and_weight_of_glop_bears_its_value_out():
    checks.proves_its_answers(Glop(), count=400)


class Inflated(Glop):
    def solve(self, problem, monitor):
        solution = super().solve(problem, monitor)
        return replace(solution, worths=solution.worths + 1e-3)


class Asymmetric(Glop):
    def solve(self, problem, monitor):
        return super().solve(replace(problem, symmetries=()), monitor)


class Flat(Glop):
    def solve(self, problem, monitor):
        solution = super().solve(problem, monitor)
        solution.trace.slopes[:] = 0
        return solution


class Deaf(Glop):
    def solve(self, problem, monitor):
        return super().solve(problem, Monitor())


class Unwilling(Glop):
    def refusal(self, problem):
        return "it takes nothing"


@pytest.mark.parametrize("faulty", [Inflated, Asymmetric, Flat, Deaf, Unwilling])
def test_the_suite_rejects_a_faulty_backend(faulty):
    with pytest.raises(AssertionError):
        check_backend(faulty())


SPOILT = pytest.mark.parametrize(
    "spoil",
    [
        lambda answer: None,
        lambda answer: answer._replace(parts=[part * 1.01 for part in answer.parts]),
        lambda answer: answer._replace(parts=[0.0] * len(answer.parts)),
        lambda answer: answer._replace(parts=[float("nan")] * len(answer.parts)),
        lambda answer: answer._replace(weights=[1.0] * len(answer.weights)),
        lambda answer: answer._replace(multipliers=[9.0] * len(answer.multipliers)),
        lambda answer: answer._replace(weights=[-each for each in answer.weights]),
        lambda answer: answer._replace(multipliers=[-each for each in answer.multipliers]),
    ],
    ids=["no answer", "steep", "flat", "nan", "weights", "multipliers", "-w", "-m"],
)


def unreliable(spoil):
    class Spoilt(GlopSolver):
        def minimise(self, point):
            answer = super().minimise(point)
            return answer and spoil(answer)

    class Unreliable(Glop):
        def linear_solver(self, rules, limits):
            return Spoilt(rules, limits)

    return Unreliable()


@SPOILT
def test_a_linear_solver_that_errs_cannot_spoil_a_value(spoil):
    checks.agrees_with_the_reference(unreliable(spoil), count=40)


@SPOILT
def test_the_suite_rejects_a_linear_solver_that_errs(spoil):
    with pytest.raises(AssertionError, match="the linear solver"):
        check_backend(unreliable(spoil))
