import numpy as np
import pytest

import qcoe_desktop as qcoe
from benchmarks.experiment import experiment
from qcoe_desktop.engine.algorithms.interpolation import Interpolator
from qcoe_desktop.engine.assumptions import assumptions
from qcoe_desktop.plugin import LinearAnswer
from qcoe_plugins.backends.glop import GlopSolver
from tests.support.plant import plant, plant_with


@pytest.fixture
def envelope():
    return qcoe.solve(qcoe.Project.from_dict(plant()), "glop")


def test_values_slopes_and_grounds_are_in_the_users_units(envelope):
    assert envelope.values == pytest.approx([70, 70, 60])
    assert envelope.slopes[2] == pytest.approx([10, 0])
    assert [envelope.grounds(row) for row in range(3)] == [[], [0], [1]]
    assert envelope.ranks.tolist() == [1, 1, 3]
    assert envelope([8, 470]) == pytest.approx([70 - 100 * (470 - 420) / 500])


@pytest.mark.parametrize("points", [[[1, 2, 3]], [[1, np.nan]], [["a", "b"]], [[1], [1, 2]], 3])
def test_bad_points_are_refused(envelope, points):
    with pytest.raises(qcoe.InputError, match="capacity and cost"):
        envelope(points)


def test_no_points_give_no_values(envelope):
    assert envelope([]).shape == envelope(np.empty((0, 2))).shape == (0,)


@pytest.mark.parametrize("backend", ["glop", "cbc"])
def test_a_violated_upper_bound_names_the_rows_involved(backend):
    project = qcoe.Project.from_dict(plant_with("alternatives", 2, "upper", value=55))
    with pytest.warns(qcoe.ConflictWarning, match='"C" must be at least 60.*55.*"B" and "A"'):
        envelope = qcoe.solve(project, backend)
    assert not envelope.consistent
    assert [(each.row, each.involved) for each in envelope.violations] == [(2, (1, 0))]


def test_a_bound_met_exactly_is_no_violation():
    project = qcoe.Project.from_dict(plant_with("alternatives", 2, "upper", value=60))
    assert qcoe.solve(project, "glop").consistent


def test_a_constraint_that_is_switched_off_assumes_nothing():
    project = qcoe.Project.from_dict(plant_with("constraints", 1, "enabled", value=False))
    envelope = qcoe.solve(project, "glop")
    assert envelope.values.tolist() == [70, 70, -np.inf]
    assert "No limit on change" in [each.title for each in assumptions(envelope)]


def test_assumptions_are_described_by_their_plugins(envelope):
    _, monotone, lipschitz, _ = assumptions(envelope)
    assert monotone.sentence == "More of capacity is never worse. Less of cost is never worse."
    assert lipschitz.details[1] == "One more unit of cost changes the value by at most 0.2."


def test_sorting_takes_about_one_programme_for_each_alternative(monkeypatch):
    calls, minimise = [], GlopSolver.minimise
    monkeypatch.setattr(GlopSolver, "minimise", lambda *a: calls.append(1) or minimise(*a))
    qcoe.solve(experiment(256), "glop")
    assert 100 < len(calls) < 2 * 256


def test_a_solve_stops_when_cancelled_part_way():
    seen = []

    def note(fraction, activity):
        seen.append(fraction)
        if fraction > 0.3:
            monitor.cancel()

    monitor = qcoe.Monitor(note)
    with pytest.raises(qcoe.Cancelled):
        qcoe.solve(experiment(100), "glop", monitor=monitor)
    assert 0.3 < seen[-1] < 0.35


def test_a_slope_of_pure_noise_is_not_taken_for_a_separating_plane():
    """The parts of the free attribute cancel. What is left breaks the rule slope[x] ≤ slope[y]."""

    class Noisy(GlopSolver):
        def minimise(self, point):
            return LinearAnswer([1e-15, 0, 0.5, 0.5], [1.0], [0.0, 0.0])

    rule = {"one": "y", "at_least": 1, "of": "x"}
    project = qcoe.Project(
        attributes=[qcoe.Attribute(name) for name in "xyz"],
        names=["A"],
        points=np.array([[1.0, 1, 1]]),
        lower=np.array([5.0]),
        constraints=[
            qcoe.Constraint("monotone"),
            qcoe.Constraint("non_monotone", {"attributes": ["z"]}),
            qcoe.Constraint("tradeoff", {"bounds": [rule]}),
        ],
    )
    envelope = qcoe.solve(project, "glop")
    interpolator = Interpolator(envelope.problem, envelope.solution, Noisy)
    assert interpolator.evaluate(np.array([0.0, 3, 1]))[0] == 5


def test_among_equal_guarantees_the_preferred_one_comes_first(envelope):
    assert envelope.order.tolist() == [1, 0, 2]


def test_rounding_dust_is_not_shown_as_a_value():
    """B lies one scale behind A, and 0.3 − 0.1 is a hair under 0.2."""
    data = plant(
        attributes=[{"name": "x", "scale": 0.2}],
        alternatives=[{"name": "A", "at": [0.3], "lower": 100}, {"name": "B", "at": [0.1]}],
        constraints=[{"type": "lipschitz", "constant": 100}],
    )
    envelope = qcoe.solve(qcoe.Project.from_dict(data), "glop")
    assert envelope.solution.worths[1] != 0
    assert (envelope.values[1], envelope([0.1])[0]) == (0, 0)
