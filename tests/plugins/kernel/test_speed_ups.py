"""The kernel's short cuts change no value: kept memory, pruning, borrowing, rough scans."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.experiment import experiment
from qcoe_desktop import Cancelled, Constraint, Monitor
from qcoe_desktop.engine.backends.certificates import flaw
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_plugins.backends.kernel import Kernel, solving
from tests.plugins.kernel.test_against_glop import REGISTRY, generated, values


def digits(solution):
    parts = (solution.worths, solution.support, *vars(solution.trace).values())
    return [part.tolist() for part in parts]


def test_other_floors_in_the_same_memory_give_the_digits_of_a_fresh_solve():
    for seed in range(120):
        problem, random = generated(seed, 40)[0], np.random.default_rng(seed)
        rows = len(problem.points)
        varied = [
            np.where(random.random(rows) < 0.5, size * random.random(rows), problem.floors)
            for size in (1.0, 3.0, 1e-9, 1e6)
        ]
        varied.append(np.append(0.0, np.full(rows - 1, -np.inf)))
        again = Kernel().for_floors(replace(problem, floors=np.full(rows, -np.inf)))
        found = [again(floors, Monitor()) for floors in varied]
        fresh = [Kernel().solve(replace(problem, floors=each), Monitor()) for each in varied]
        assert list(map(digits, found)) == list(map(digits, fresh)), seed


def test_a_solve_that_was_stopped_leaves_nothing_behind(monkeypatch):
    monkeypatch.setattr(solving, "BUDGET", 5000)
    problem = build_problem(experiment(600, 3), REGISTRY)
    again = Kernel().for_floors(problem)
    monitor = Monitor(lambda fraction, _: fraction > 0.5 and monitor.cancel())
    with pytest.raises(Cancelled):
        again(problem.floors[::-1].copy(), monitor)
    assert digits(again(problem.floors, Monitor())) == digits(Kernel().solve(problem, Monitor()))


def test_small_steps_give_the_values_of_single_points_on_awkward_data(handed_over):
    for seed in range(5000, 5100):
        problem, points = generated(seed, 40)
        path = np.vstack(
            [np.linspace(*ends, 150) for ends in (points[:2], problem.points[[0, -1]])]
        )
        solution = Kernel().solve(problem, Monitor())
        found = Kernel().interpolate(problem, solution, path, Monitor())
        cold = [Kernel().interpolate(problem, solution, x[None], Monitor())[0] for x in path[::23]]
        np.testing.assert_allclose(found[::23], cold, 1e-9, 1e-9, err_msg=f"case {seed}")
    assert handed_over.total() <= 300  # one in a hundred


@pytest.mark.parametrize("offset", [0.0, 1e6])
@pytest.mark.parametrize("lipschitz", [0.3, 2.0, 50.0])
def test_dropping_support_points_keeps_the_values_and_their_proof(lipschitz, offset, monkeypatch):
    problem = build_problem(experiment(1000, 3, lipschitz=lipschitz), REGISTRY)
    problem = replace(problem, points=problem.points + offset)
    found = Kernel().solve(problem, Monitor())
    assert flaw(problem, found, Monitor(), 1e-9) is None
    monkeypatch.setattr(solving, "FIRST_PRUNING", 10**9)
    assert found.worths == pytest.approx(Kernel().solve(problem, Monitor()).worths, abs=1e-10)


def _varied(kind):
    project = experiment(2500, 5, lipschitz={"gentle": 0.4, "steep": 300.0}.get(kind, 2.0), seed=1)
    constraints = [
        each for each in project.constraints if (each.type, kind) != ("monotone", "free")
    ]
    if kind == "ordered":
        constraints.append(Constraint("permutation", {"groups": [["x4"], ["x5"]]}))
    problem = build_problem(replace(project, constraints=constraints), REGISTRY)
    if kind == "tied":
        return replace(problem, points=problem.points.round(), floors=problem.floors.round(1))
    sizes = 10.0 ** np.linspace(-3, 3, 5) if kind == "skewed" else 1.0
    return replace(problem, points=problem.points * sizes + 1e6 * (kind == "far"))


@pytest.mark.parametrize(
    "kind", ["usual", "gentle", "steep", "free", "ordered", "tied", "skewed", "far"]
)
def test_borrowed_planes_keep_the_values_and_their_proof(kind, monkeypatch):
    monkeypatch.setattr(solving, "FIRST_PRUNING", 300)  # so that every kind holds many points
    problem = _varied(kind)
    sorting = Kernel().for_floors(problem)
    found = sorting(problem.floors, Monitor())
    assert sorting._planes.count > 100
    assert flaw(problem, found, Monitor(), 1e-9) is None
    assert digits(sorting(problem.floors, Monitor())) == digits(found)


@pytest.mark.parametrize("lipschitz", [2.0, np.inf])
@pytest.mark.parametrize(
    ("length", "worth", "away", "above"),
    [
        (1.0, 1.0, 2.0**18, 0.0),
        (1.0, 1.0, 0.0, 2.0**18),
        *((2.0**power, 1.0, 0.0, 0.0) for power in (-140, -120, 120, 140)),
        *((1.0, 2.0**power, 0.0, 0.0) for power in (-150, -135, 125, 140)),
    ],
)
def test_numbers_that_single_precision_cannot_hold_give_the_same_values(
    length, worth, away, above, lipschitz, handed_over
):
    plain = build_problem(experiment(1500, 5), REGISTRY).with_steepness(lipschitz)
    plain = replace(plain, points=np.round(plain.points * 2**20) / 2**20)  # so shifts are exact
    points = np.round(np.random.default_rng(0).uniform(2, 9, (200, 5)) * 2**20) / 2**20
    moved = replace(
        plain, points=plain.points * length + away, floors=plain.floors * worth + above
    ).with_steepness(lipschitz * worth / length)
    found = (values(Kernel(), moved, points * length + away)[1] - above) / worth
    np.testing.assert_allclose(found, values(Kernel(), plain, points)[1], rtol=0, atol=1e-8)
    assert handed_over.total() <= 17  # one in a hundred
