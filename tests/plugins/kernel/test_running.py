"""Progress, cancellation, threads and memory."""

import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from benchmarks.experiment import HIGH, LOW, experiment
from qcoe_desktop import Monitor
from qcoe_desktop.model.errors import Cancelled
from qcoe_desktop.plugin import Workload
from qcoe_plugins.backends.kernel import Kernel, interpolating, solving

PROJECT = experiment(600, 3)
POINTS = np.random.default_rng(0).uniform(LOW, HIGH, (5000, 3))
WORKS = {
    "solve": lambda monitor: qcoe.solve(PROJECT, "kernel", monitor=monitor).values,
    "evaluate": lambda monitor: qcoe.solve(PROJECT, "kernel")(POINTS, monitor),
}


def pause_often(monkeypatch):
    for module in (solving, interpolating):
        monkeypatch.setattr(module, "BUDGET", 5000)


@pytest.mark.parametrize("work", WORKS)
def test_pausing_to_report_progress_changes_no_digit(work, monkeypatch):
    expected, fractions = WORKS[work](Monitor()), []
    pause_often(monkeypatch)
    monkeypatch.setattr(interpolating, "cores", lambda: 1)
    found = WORKS[work](Monitor(lambda fraction, _: fractions.append(fraction)))
    assert found.tolist() == expected.tolist()
    assert fractions == sorted(fractions)
    assert (fractions[0], fractions[-1]) == (0, 1)
    assert len(set(fractions)) > 50


@pytest.mark.parametrize("work", WORKS)
def test_work_stops_part_of_the_way_through(work, monkeypatch):
    pause_often(monkeypatch)
    monkeypatch.setattr(interpolating, "cores", lambda: 1)
    fractions = []

    def progress(fraction, _):
        fractions.append(fraction)
        if fraction > 0.1:
            monitor.cancel()

    monitor = Monitor(progress)
    with pytest.raises(Cancelled):
        WORKS[work](monitor)
    assert 0.1 < fractions[-1] < 0.2


def test_no_digit_depends_on_the_number_of_threads(monkeypatch):
    found = []
    for cores in (1, 4):
        monkeypatch.setattr(interpolating, "cores", lambda cores=cores: cores)
        found.append(WORKS["evaluate"](Monitor()).tolist())
    assert found[0] == found[1]


def test_several_threads_may_call_it_at_once():
    expected = WORKS["evaluate"](Monitor()).tolist()
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(WORKS["evaluate"], [Monitor() for _ in range(4)]))
    assert [each.tolist() for each in found] == [expected] * 4


def test_warm_starts_along_a_grid_give_the_values_of_cold_ones():
    envelope = qcoe.solve(PROJECT, "kernel")
    axis = np.linspace(LOW, HIGH, 60)
    grid = np.stack([*np.meshgrid(axis, axis), np.full((60, 60), 4.0)], axis=-1).reshape(-1, 3)
    cold = [envelope(point)[0] for point in grid[::7]]
    np.testing.assert_allclose(envelope(grid)[::7], cold, rtol=0, atol=1e-10)


@pytest.mark.parametrize(
    ("rows", "floors", "complaint"),
    [(600, np.zeros(9), "floor"), (600, np.full(600, np.nan), "floor"), (9, np.zeros(9), "link")],
)
def test_a_malformed_problem_never_reaches_compiled_code(rows, floors, complaint):
    problem = qcoe.solve(PROJECT, "kernel").problem
    with pytest.raises(ValueError, match=complaint):
        Kernel().solve(replace(problem, points=problem.points[:rows], floors=floors), Monitor())


def test_memory_is_proportional_to_the_rows():
    def most_bytes(rows):
        problem = qcoe.solve(experiment(rows), "kernel").problem
        tracemalloc.start()
        try:
            Kernel().solve(problem, Monitor())
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert most_bytes(20_000) < min(10 * most_bytes(2000), 500 * 20_000)


def test_an_estimate_that_is_set_on_a_backend_itself_is_heard():
    registry, problem = qcoe.Registry(), qcoe.solve(experiment(6), "kernel").problem
    registry.backends["cbc"].estimate = lambda *_: 0.0
    assert registry.quickest(problem, Workload()).name == "cbc"
