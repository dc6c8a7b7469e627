"""The checks. Each raises `AssertionError`; a problem that the backend refuses is passed over."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from qcoe_desktop.conformance.projects import OutsidePlugin, probe_points, random_project
from qcoe_desktop.engine.algorithms.symmetry import lowest_images
from qcoe_desktop.engine.backends.definition import Backend
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.lp.form import Form
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.solution import Solution, Source
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import Cancelled
from qcoe_desktop.model.project import Attribute, Constraint, Project

_NONE = -np.inf
_SHARE = 1e-6


@cache
def _registry() -> Registry:
    return Registry([OutsidePlugin()])


def _require(holds: object, message: str) -> None:
    if not holds:
        raise AssertionError(message)


def _agree(found: Floats, expected: ArrayLike, what: str) -> None:
    wanted = np.asarray(expected, dtype=float)
    size = np.abs(wanted[np.isfinite(wanted)]).max(initial=1.0)
    np.testing.assert_allclose(found, wanted, rtol=0, atol=_SHARE * size, err_msg=what)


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
    """The support is in order, the problem is untouched, and any trace bears the worths out."""
    for label, problem, _ in _generated(backend, count):
        before = problem.points.copy(), problem.floors.copy()
        solution = backend.solve(problem, Monitor())
        unchanged = map(np.array_equal, before, (problem.points, problem.floors))
        _require(all(unchanged), f"{label}: the problem was changed")
        support = solution.worths[solution.support]
        in_order = np.isfinite(support).all() and (np.diff(support) <= 0).all()
        _require(in_order, f"{label}: the support is not in descending order of finite worth")
        if solution.trace is not None:
            for row in range(len(problem.points)):
                _check_source(problem, solution, row, f"{label}, row {row}")
                _check_slope(problem, solution, row, f"{label}, row {row}")


def _check_source(problem: Problem, solution: Solution, row: int, label: str) -> None:
    trace, worths = solution.trace, solution.worths
    assert trace is not None
    source, given = trace.sources[row], _NONE
    if source == Source.BOUND:
        given = problem.floors[row]
    elif source == Source.LINK:
        _require(problem.links.better[trace.links[row]] == row, f"{label}: another row's link")
        given = worths[problem.links.worse[trace.links[row]]]
    elif source == Source.MIXTURE:
        used = trace.weights[row] > 0
        weights, partners = trace.weights[row][used], trace.partners[row][used]
        _agree(weights.sum(), 1.0, f"{label}: the weights")
        given = min(trace.predictions[row], worths[partners].min())
        slopes = problem.slopes
        if not problem.symmetries and not len(slopes.rules):
            form = Form.of(problem)
            short = form.split(weights @ problem.points[partners] - problem.points[row]).max()
            cost = slopes.steepness * short if short > 1e-9 else 0.0
            _agree(weights @ worths[partners] - cost, trace.predictions[row], f"{label}: the mix")
    _agree(worths[row], given, f"{label}: its source")


def _check_slope(problem: Problem, solution: Solution, row: int, label: str) -> None:
    assert solution.trace is not None
    slope, allowed, worths = solution.trace.slopes[row], problem.slopes, solution.worths
    give = _SHARE * (1 + np.abs(slope).sum())
    fits = (allowed.signs * slope >= -give).all() and np.abs(
        slope
    ).sum() <= allowed.steepness + give
    bounded = allowed.steepness < np.inf
    if bounded or allowed.is_cone:
        fits = fits and (allowed.rules @ slope <= allowed.limits + give).all()
    _require(fits, f"{label}: its slope is not allowed")
    higher = worths > worths[row] + give
    if higher.any():
        images = lowest_images(slope, problem.points[higher], problem.symmetries)
        rises = (images - problem.points[row]) @ slope
        covers = (worths[row] + rises >= worths[higher] - give).all()
        _require(covers or (not bounded and (rises > 0).all()), f"{label}: its slope is too low")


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
    gives_worked_answers,
    agrees_with_the_reference,
    proves_its_answers,
    reports_progress_and_stops,
)


def check_backend(backend: Backend) -> None:
    """Run every check."""
    for check in CHECKS:
        check(backend)
