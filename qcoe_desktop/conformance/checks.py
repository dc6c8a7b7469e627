"""The checks. Each raises `AssertionError`; a problem that the backend refuses is passed over."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from qcoe_desktop.conformance.projects import OutsidePlugin, probe_points, random_project
from qcoe_desktop.engine.backends.certificates import flaw
from qcoe_desktop.engine.backends.definition import Backend, LinearBackend
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.lp.solver import LinearAnswer
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.tolerance import AGREEMENT
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import Cancelled
from qcoe_desktop.model.project import Attribute, Constraint, Project

_NONE = -np.inf


@cache
def _registry() -> Registry:
    return Registry([OutsidePlugin()])


def _require(holds: object, message: str) -> None:
    if not holds:
        raise AssertionError(message)


def _agree(found: Floats, expected: ArrayLike, what: str) -> None:
    wanted = np.asarray(expected, dtype=float)
    size = np.abs(wanted[np.isfinite(wanted)]).max(initial=1.0)
    np.testing.assert_allclose(found, wanted, rtol=0, atol=AGREEMENT * size, err_msg=what)


def _generated(backend: Backend, count: int) -> Iterator[tuple[str, Problem, Floats]]:
    """Up to `count` problems that the backend takes, each with a label and points to evaluate."""
    taken = 0
    for seed in range(20 * count):
        project = random_project(seed, most_rows=8)
        problem = build_problem(project, _registry())
        if taken < count and backend.refusal(problem) is None:
            taken += 1
            points = probe_points(project, seed, 4) / project.scales
            yield f"random_project({seed}, most_rows=8)", problem, points
    _require(taken, "the backend refuses every problem")


def gives_worked_answers(backend: Backend) -> None:
    """Three points, whose envelopes can be worked out on paper."""
    monotone, steep = Constraint("monotone"), Constraint("lipschitz", {"constant": 2})
    lifted = Constraint("ranking", {"pairs": [{"better": "C", "worse": "A"}]})
    swapped = Constraint("permutation", {"groups": [["x"], ["y"]]})
    points = np.array([[2.0, 2.0], [9.0, 9.0], [0.0, -1.0]])
    cases: list[tuple[Sequence[Constraint], list[float], list[float]]] = [
        # C lies 1 short of the midpoint of A and B, which is worth 9: 9 − 2·1 = 7.
        ((monotone, steep), [10, 8, 7], [8, 10, 4.25]),
        ((monotone, steep, lifted), [10, 8, 10], [10, 10, 6.5]),
        ((monotone, steep, swapped), [10, 10, 8], [10, 10, 5]),
        ((steep,), [10, 8, 7], [8, -5, 4.25]),
        ((monotone,), [10, 8, _NONE], [8, 10, _NONE]),
    ]
    for constraints, worths, elsewhere in cases:
        project = Project(
            attributes=(Attribute("x"), Attribute("y")),
            names=("A", "B", "C"),
            points=np.array([[4.0, 0.0], [0.0, 4.0], [1.0, 1.0]]),
            lower=np.array([10.0, 8.0, _NONE]),
            constraints=tuple(constraints),
        )
        problem = build_problem(project, _registry())
        if backend.refusal(problem) is None:
            label = " + ".join(each.type for each in constraints)
            solution = backend.solve(problem, Monitor())
            _agree(solution.worths, worths, label)
            _agree(backend.interpolate(problem, solution, points, Monitor()), elsewhere, label)


def agrees_with_the_reference(backend: Backend, count: int = 12) -> None:
    """The same worths as the shipped linear backend, and each can interpolate the other's."""
    reference = _registry().linear_backend()
    for label, problem, points in _generated(backend, count):
        own, right = backend.solve(problem, Monitor()), reference.solve(problem, Monitor())
        _agree(own.worths, right.worths, label)
        expected = reference.interpolate(problem, right, points, Monitor())
        _agree(backend.interpolate(problem, right, points, Monitor()), expected, label)
        _agree(reference.interpolate(problem, own, points, Monitor()), expected, label)


def proves_its_answers(backend: Backend, count: int = 12) -> None:
    """The problem is untouched, the support is in order, and any trace bears the worths out."""
    for label, problem, _ in _generated(backend, count):
        before = problem.points.copy(), problem.floors.copy()
        solution = backend.solve(problem, Monitor())
        unchanged = map(np.array_equal, before, (problem.points, problem.floors))
        _require(all(unchanged), f"{label}: the problem was changed")
        fault = flaw(problem, solution, Monitor(), AGREEMENT)
        _require(fault is None, f"{label}: {fault}")


def solves_linear_programmes(backend: Backend, count: int = 6) -> None:
    """A linear solver proves its own optima. In use, exact arithmetic would hide that it cannot."""
    if not isinstance(backend, LinearBackend):
        return
    for seed in range(count):
        random, size = np.random.default_rng(seed), 1 + seed % 3
        # The last rule keeps every programme bounded, as the steepest change does.
        rules = np.vstack([random.uniform(-1, 1, (seed % 2, size)), np.ones(size)])
        limits = random.uniform(0.1, 1, len(rules))
        solver = backend.linear_solver(rules.copy(), limits.copy())
        rows: dict[int, Floats] = {}
        for step, slot in enumerate((0, 1, 2, 3, 1, 2, 0, 2)):
            if step == 5:
                solver.clear_row(slot)
                del rows[slot]
            else:
                rows[slot] = row = random.uniform(-1, 1, size + 1)
                solver.set_row(slot, row[:-1].tolist(), float(row[-1]))
            point = random.uniform(-1, 1, size)
            fault = _unproven(solver.minimise(point.tolist()), point, rows, rules, limits)
            _require(fault is None, f"programme {seed}, step {step}: the linear solver {fault}")


def _unproven(
    answer: LinearAnswer | None,
    point: Floats,
    rows: dict[int, Floats],
    rules: Floats,
    limits: Floats,
) -> str | None:
    """Why an answer is no proof of an optimum. Each row is a point and then its worth."""
    if answer is None:
        return "gave no answer, though there is an optimum"
    parts, weights, multipliers = (np.asarray(each, dtype=float) for each in answer)
    if (len(parts), len(multipliers)) != rules.shape[::-1] or len(weights) <= max(rows):
        return "must give each part, a weight for each slot and a multiplier for each rule"
    table, weights = np.array(list(rows.values())), weights[list(rows)]
    if not np.append(weights, multipliers).min() >= -AGREEMENT or not weights.sum() > 0:
        return "gave duals of the wrong sign: weights and multipliers are 0 or more"
    if not np.append(parts, limits - rules @ parts).min() >= -AGREEMENT:
        return "gave parts that are negative, or break a rule"
    weights, multipliers = weights / weights.sum(), multipliers / weights.sum()
    gaps, worths = point - table[:, :-1], table[:, -1]
    gap = (worths + gaps @ parts).max() - (weights @ worths - multipliers @ limits)
    if gap > AGREEMENT or (weights @ gaps + multipliers @ rules).min() < -AGREEMENT:
        return "gave duals that do not prove its parts optimal"
    return None


def reports_progress_and_stops(backend: Backend) -> None:
    """Fractions rise from 0 to 1, and a cancelled monitor ends the work with `Cancelled`."""
    label, problem, points = next(_generated(backend, 1))
    solution = _registry().linear_backend().solve(problem, Monitor())
    works: dict[str, Callable[[Monitor], object]] = {
        "solve": lambda monitor: backend.solve(problem, monitor),
        "interpolate": lambda monitor: backend.interpolate(problem, solution, points, monitor),
    }
    fractions: list[float] = []
    for name, work in works.items():
        fractions.clear()
        work(Monitor(lambda fraction, _: fractions.append(fraction)))
        _require(fractions, f"{label}: {name} reports no progress")
        rising = (np.diff([0.0, *fractions, 1.0]) >= 0).all()
        _require(rising, f"{label}: the progress of {name} is not a rising fraction")
        stopped = Monitor()
        stopped.cancel()
        try:
            work(stopped)
        except Cancelled:
            continue
        raise AssertionError(f"{label}: {name} ignores cancellation")


#: Every check, to parametrise a test with.
CHECKS: tuple[Callable[[Backend], None], ...] = (
    solves_linear_programmes,
    gives_worked_answers,
    agrees_with_the_reference,
    proves_its_answers,
    reports_progress_and_stops,
)


def check_backend(backend: Backend) -> None:
    """Run every check."""
    for check in CHECKS:
        check(backend)
