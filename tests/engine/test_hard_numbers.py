"""Data on which a solver's own tolerances would give a wrong answer."""

import itertools
from fractions import Fraction

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop import Attribute, Constraint, Project
from qcoe_desktop.engine.lp import rational
from qcoe_desktop.model import standard
from tests.support.cases import assert_agrees

pytestmark = pytest.mark.parametrize("backend", ["glop", "kernel"])


def table(points, lower, *constraints, scales=None):
    points = np.array(points, dtype=float)
    scales = np.ones(points.shape[1]) if scales is None else scales
    return Project(
        attributes=[Attribute(f"x{k}", float(scale)) for k, scale in enumerate(scales)],
        names=[f"a{row}" for row in range(len(points))],
        points=points,
        lower=np.array(lower, dtype=float),
        constraints=(Constraint("monotone"), *constraints),
    )


def exact_steps(points, lower, at):
    """In two attributes a point is reached, if at all, by a mixture of two: try every two."""
    best = -np.inf
    for (a, low_a), (b, low_b) in itertools.combinations_with_replacement(
        zip(points, lower, strict=True), 2
    ):
        least, most = Fraction(0), Fraction(1)
        for k in (0, 1):  # t·a + (1 − t)·b ≤ at
            rise, room = Fraction(a[k]) - Fraction(b[k]), Fraction(at[k]) - Fraction(b[k])
            if rise > 0:
                most = min(most, room / rise)
            elif rise < 0:
                least = max(least, room / rise)
            elif room < 0:
                most = -1
        if least <= most:
            best = max(best, min(low_a, low_b))
    return best


@pytest.mark.parametrize("seed", range(12))
def test_steps_on_columns_that_span_twelve_orders_of_magnitude(backend, seed):
    random = np.random.default_rng(seed)
    points = 10 ** random.uniform(-2, 10, (14, 2))
    lower = np.log(points).sum(axis=1) + random.normal(0, 6, 14)
    probes = np.vstack([points * (1 - 1e-7), points * (1 + 1e-7), points[:, ::-1]])
    envelope = qcoe.solve(table(points, lower, scales=np.ptp(points, axis=0)), backend)
    assert envelope.values.tolist() == [exact_steps(points, lower, at) for at in points]
    assert envelope(probes).tolist() == [exact_steps(points, lower, at) for at in probes]


def test_a_point_on_an_edge_but_for_rounding_is_reached(backend):
    envelope = qcoe.solve(table([[0.1, 0.9], [0.7, 0.3]], [5, 5], scales=[3, 7]), backend)
    assert envelope([[0.3, 0.7], [0.4, 0.6], [0.4, 0.6 - 1e-9]]).tolist() == [5, 5, -np.inf]


def test_a_huge_steepest_change_tends_to_the_steps(backend):
    random = np.random.default_rng(3)
    points, lower = random.uniform(0, 1, (30, 2)), random.uniform(0, 1, 30)
    steep = table(points, lower, Constraint("lipschitz", {"constant": 1e12}))
    expected = [exact_steps(points, lower, at) for at in points]
    assert_agrees(qcoe.solve(steep, backend).values, expected, 1e-9)


def test_one_far_off_bound_does_not_blur_the_others(backend):
    random = np.random.default_rng(4)
    points, lower = random.uniform(0, 1, (30, 3)), random.uniform(0, 1, 30)
    steep = Constraint("lipschitz", {"constant": 2})
    found = [
        qcoe.solve(table(points, [first, *lower[1:]], steep), backend).values
        for first in (-1e15, -np.inf)
    ]
    assert_agrees(*found, 1e-9)


@pytest.mark.parametrize(("count", "width"), [(40, 1), (12, 2)])
def test_many_groups_need_no_listing(backend, count, width):
    """The even split is a mixture of all the images, so it is worth as much; one less, 3 less."""
    blocks = np.random.default_rng(5).uniform(0, 9, (count, width))
    groups = [[f"x{group * width + k}" for k in range(width)] for group in range(count)]
    even = np.tile(blocks.mean(axis=0), count)
    project = table(
        [blocks.ravel(), blocks[::-1].ravel(), even, even - 1],
        [7, -np.inf, -np.inf, -np.inf],
        Constraint("lipschitz", {"constant": 3}),
        Constraint("permutation", {"groups": groups}),
    )
    assert_agrees(qcoe.solve(project, backend).values, [7, 7, 7, 4], 1e-8)


@pytest.mark.parametrize("constant", [None, 2.0])
@pytest.mark.parametrize(("count", "width"), [(30, 1), (6, 3)])
def test_points_a_rounding_error_from_the_data_need_no_exact_arithmetic(
    backend, count, width, constant, monkeypatch
):
    """With this many attributes, exact arithmetic takes minutes."""
    monkeypatch.setattr(rational, "minimise", lambda *_: pytest.fail("solved exactly"))
    random = np.random.default_rng(6)
    points = random.uniform(1, 9, (8, count * width))
    groups = [[f"x{group * width + k}" for k in range(width)] for group in range(count)]
    project = table(points, points.mean(axis=1), Constraint("permutation", {"groups": groups}))
    envelope = qcoe.solve(standard.with_lipschitz(project, constant), backend)
    for size in (1e-15, 1e-13, 1e-10):
        found = envelope(points * (1 + size * random.normal(size=points.shape)))
        assert (found <= envelope.values + 1e-7).all()
        assert constant is None or (found >= envelope.values - 1e-7).all()
