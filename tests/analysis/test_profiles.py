import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.analysis.profiles import profiles, variants
from qcoe_desktop.analysis.slices import default_row, spans
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model import standard
from qcoe_resources import EXAMPLES
from tests.support.generate import REGISTRY, random_project


@pytest.mark.parametrize("seed", range(60))
def test_the_line_follows_the_envelope_between_its_vertices(seed):
    project, random = random_project(seed), np.random.default_rng(seed)
    envelope = solve(project, "glop", registry=REGISTRY)
    column = int(random.integers(len(project.attributes)))
    [line] = profiles(envelope, column, compared=[envelope])
    points = np.tile(project.points[default_row(envelope)], (30, 1))
    points[:, column] = xs = random.uniform(*spans(project)[column], 30)
    nothing = -project.sign * np.inf
    drawn = np.full(30, nothing)
    if len(line.xs):
        drawn = np.interp(xs, line.xs, line.values, nothing, nothing)
    height = np.ptp(line.values) if len(line.xs) else 0.0
    allowed = 0 if envelope.problem.slopes.is_cone else 1e-3 * height + 1e-8
    np.testing.assert_allclose(drawn, envelope(points), rtol=0, atol=allowed)


def test_steps_are_vertical_and_fall_at_the_alternatives():
    project = qcoe.Project(
        (qcoe.Attribute("x"),), tuple("abcd"), np.c_[[1, 2, 4, 7.0]], np.array([1, 5, 5, 3.0])
    )
    envelope = solve(project)
    [line] = profiles(envelope, 0, compared=[envelope])
    np.testing.assert_allclose(line.xs, [1, 2, 2, 4, 4, 7], atol=1e-8)
    assert line.values.tolist() == [1, 1, 5, 5, 3, 3]
    assert line.xs[1] == line.xs[2]


def test_each_variant_is_the_project_solved_with_that_steepest_change():
    project = qcoe.load(EXAMPLES["production"])
    found = variants(solve(project), [10, 1.5, np.inf])
    assert len(found) == 4
    for variant in found:
        expected = solve(standard.with_lipschitz(project, variant.lipschitz))
        np.testing.assert_allclose(variant.values, expected.values, atol=1e-7)


def test_a_steepest_change_that_conflicts_is_left_out_unless_asked_for_and_then_marked():
    envelope = solve(qcoe.load(EXAMPLES["offices"]))
    assert [line.label for line in profiles(envelope, 0)] == [
        "L = 100 (in force)",
        "L = 200",
        "L = 500",
    ]
    asked = profiles(envelope, 0, compared=variants(envelope, [50]))
    assert asked[0].label == "L = 50 (conflicts with the bounds)"
