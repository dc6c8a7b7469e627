"""What the envelope promises, on seeded projects of every kind."""

from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from benchmarks import literal
from benchmarks.experiment import HIGH, LOW, cobb_douglas, experiment
from qcoe_desktop.model import standard
from qcoe_desktop.model.standard import Direction
from qcoe_plugins.backends.cbc import Cbc, milp
from tests.support.cases import assert_agrees
from tests.support.generate import REGISTRY, probe_points, random_project
from tests.support.stated import directions_of, exchanged_in, switched_on

# Random rules often do leave an attribute worth nothing.
pytestmark = pytest.mark.filterwarnings("ignore::qcoe_desktop.FlatSlopeWarning")

SLACK = 1e-7


def solve(project):
    return qcoe.solve(project, "glop", registry=REGISTRY)


@pytest.fixture(scope="module")
def envelopes():
    return [solve(random_project(seed)) for seed in range(120)]


@pytest.fixture(scope="module")
def probed(envelopes):
    """Each envelope's worth as a function, with points and their worths."""
    found = []
    for seed, envelope in enumerate(envelopes):
        project = envelope.project

        def worth(points, envelope=envelope):
            return envelope.project.sign * envelope(points)

        points = np.vstack([probe_points(project, seed, 6), project.points[:3]])
        found.append((project, worth, points, worth(points)))
    return found


def test_a_mixture_is_no_worse_than_the_worse_end(probed):
    for _, worth, points, worths in probed:
        mixed = worth(0.3 * points + 0.7 * points[::-1])
        assert (mixed >= np.minimum(worths, worths[::-1]) - SLACK).all()


def test_moving_the_better_way_never_hurts(probed):
    random = np.random.default_rng(0)
    signs = {Direction.MORE: 1, Direction.LESS: -1, Direction.FREE: 0}
    for project, worth, points, worths in probed:
        ways = [signs[way] for way in directions_of(project).values()]
        assert (worth(points + ways * random.exponential(1, points.shape)) >= worths - SLACK).all()


def test_change_is_bounded_by_the_steepest_change(probed):
    random = np.random.default_rng(1)
    tried = 0
    for project, worth, points, worths in probed:
        for constraint in switched_on(project, "lipschitz"):
            moves = random.normal(0, 0.3, points.shape)
            most = constraint.settings["constant"] * np.abs(moves / project.scales).max(axis=1)
            assert (np.abs(worth(points + moves) - worths) <= most + SLACK).all()
            tried += 1
    assert tried > 50


def test_exchanging_groups_changes_nothing(probed):
    tried = 0
    for project, worth, points, worths in probed:
        for constraint in switched_on(project, "permutation"):
            groups = [[project.column_of[n] for n in g] for g in constraint.settings["groups"]]
            exchanged = points.copy()
            exchanged[:, groups] = points[:, np.roll(groups, 1, axis=0)]
            assert_agrees(worth(exchanged), worths, 1e-8)
            tried += 1
    assert tried > 30


def test_values_keep_their_bounds_and_pairs(envelopes):
    for envelope in envelopes:
        project = envelope.project
        worths = project.sign * envelope.values
        assert (worths >= project.sign * project.bounds(project.driving_bound)).all()
        for pair in standard.pairs(project):
            better, worse = (worths[project.row_of[name]] for name in (pair.better, pair.worse))
            assert better == worse if pair.relation == "equal" else better >= worse


@pytest.mark.parametrize(("seed", "lipschitz"), [(0, 5.2), (1, 8.0), (2, None)])
def test_it_never_exceeds_a_true_function_that_fits(seed, lipschitz):
    project = standard.with_lipschitz(experiment(80, pairs=160, seed=seed), lipschitz)
    points = np.vstack([np.random.default_rng(seed).uniform(LOW, HIGH, (200, 2)), project.points])
    found, truth = solve(project)(points), cobb_douglas(points)
    assert (found <= truth + SLACK).all()
    assert np.median(truth - found) < 0.7


def test_the_order_of_rows_and_columns_does_not_matter(probed, envelopes):
    random = np.random.default_rng(2)
    for (project, _, points, worths), envelope in zip(probed, envelopes, strict=True):
        rows, columns = map(random.permutation, project.points.shape)
        shuffled = solve(
            replace(
                project,
                names=[project.names[row] for row in rows],
                attributes=[project.attributes[column] for column in columns],
                points=project.points[rows][:, columns],
                lower=project.lower[rows],
                upper=project.upper[rows],
                constraints=project.constraints[::-1],
            )
        )
        assert_agrees(shuffled.values, envelope.values[rows], 1e-8)
        assert_agrees(project.sign * shuffled(points[:, columns]), worths, 1e-8)


@pytest.mark.parametrize("seed", range(60))
def test_units_do_not_matter(seed):
    project, random = random_project(seed, rules=False), np.random.default_rng(seed)
    factors = 10.0 ** random.integers(-6, 11, len(project.attributes))
    for alike in exchanged_in(project):
        factors[[project.column_of[name] for name in alike]] = factors[project.column_of[alike[0]]]
    gain = 10.0 ** random.integers(-6, 10)
    scaled = zip(project.attributes, factors, strict=True)
    other = replace(
        project,
        attributes=[replace(each, scale=each.scale * factor) for each, factor in scaled],
        points=(project.points + 100) * factors,
        lower=(project.lower - 50) * gain,
        upper=(project.upper - 50) * gain,
    )
    for constraint in switched_on(project, "lipschitz"):
        other = standard.with_lipschitz(other, constraint.settings["constant"] * gain)
    points, before, after = probe_points(project, seed), solve(project), solve(other)
    assert_agrees(after.values / gain, before.values - 50, 1e-8)
    assert_agrees(after((points + 100) * factors) / gain, before(points) - 50, 1e-8)


def test_it_equals_the_literal_algorithms(envelopes, probed):
    for envelope, (_, _, points, worths) in zip(envelopes, probed, strict=True):
        expected = literal.sort(envelope.problem)
        assert_agrees(envelope.solution.worths, expected, 1e-8)
        scaled = envelope.scaled(points)
        elsewhere = [literal.interpolate(envelope.problem, expected, point) for point in scaled]
        assert_agrees(worths, elsewhere, 1e-8)


def test_it_equals_the_mixed_integer_programme():
    tried = 0
    for seed in range(100):
        envelope = solve(random_project(seed, most_rows=8))
        problem, points = envelope.problem, probe_points(envelope.project, seed, 2)
        if Cbc().refusal(problem) is None:
            assert_agrees(milp.solve(problem), envelope.solution.worths, 1e-7)
            found = list(milp.interpolate(problem, envelope.solution, envelope.scaled(points)))
            assert_agrees(found, envelope.project.sign * envelope(points), 1e-7)
            tried += 1
    assert tried > 50
