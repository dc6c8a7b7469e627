from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.analysis.contours.bands import MOST_LEVELS, contours, round_levels
from qcoe_desktop.analysis.level_sets import polygons
from qcoe_desktop.analysis.level_sets.sections import level_sets
from qcoe_desktop.analysis.slices import default_slice, evaluate_grid, held_sentence, lies_on
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model import standard
from qcoe_resources import EXAMPLES
from tests.support.cases import reference_case
from tests.support.generate import REGISTRY, random_project

PLANAR = [seed for seed in range(110) if len(random_project(seed, 25).attributes) > 1]
#: Slope rules with limits, and no steepest change.
CLIFFS_AND_SLOPES = [249, 293, 440, 498, 808, 937]


def depth_inside(polygon, places):
    """How far inside a polygon of the unit square each place is; at most 0 if it has no area."""
    edges = np.roll(polygon, -1, axis=0) - polygon
    real = np.hypot(*edges.T) > 1e-7
    if real.sum() < 3:
        return np.full(len(places), -1.0)
    normals = edges[real][:, ::-1] * [-1, 1] / np.hypot(*edges[real].T)[:, None]
    return ((places[:, None] - polygon[real]) * normals).sum(axis=2).min(axis=1)


def assert_true_to(envelope, plane, random):
    """Places well inside a band reach its level, and those well outside do not."""
    corner, size, sign = plane.box[:, 0], np.ptp(plane.box, axis=1), envelope.project.sign
    found = contours(envelope, plane)
    shapes = [(band.polygon - corner) / size for band in found.bands]
    places = [random.random((25, 2))]
    for shape in filter(len, shapes):  # just either side of an edge and of a vertex
        at = random.integers(len(shape))
        for place in (shape[at], (shape[at] + shape[at - 1]) / 2):
            places.append(place + np.outer([-1e-4, 1e-4], shape.mean(axis=0) - place))
    places = np.vstack(places)
    places = places[((places > 0) & (places < 1)).all(axis=1)]
    worths = sign * envelope(plane.lift(corner + places * size))
    noise = 1e-9 * np.abs(worths[np.isfinite(worths)]).max(initial=1.0)
    for band, shape in zip(found.bands, shapes, strict=True):
        depth, level = depth_inside(shape, places), max(sign * band.level, -1e300)
        assert (worths[depth > 1e-7] >= level - noise).all()
        outside = depth < -1e-7
        if len(shape) and (depth == -1).all():  # a segment or a point: only random places miss it
            outside[25:] = False
        stepped = envelope.problem.slopes.is_cone
        assert (worths[outside] < level + (0 if stepped else noise)).all()
    assert found.has_gap == np.isinf(envelope(plane.lift(plane.corners))).any()


@pytest.mark.parametrize("seed", PLANAR + CLIFFS_AND_SLOPES)
def test_polygons_agree_with_the_envelope_in_any_slice(seed):
    project, random = random_project(seed, 25), np.random.default_rng(seed)
    envelope = solve(project, "glop", registry=REGISTRY)
    columns = tuple(random.permutation(len(project.attributes))[:2].tolist())
    assert_true_to(envelope, default_slice(envelope, columns), random)


@pytest.mark.parametrize("name", ["wide-units", "twelve-attributes", "one-row", "flat", "step"])
def test_polygons_agree_on_awkward_reference_cases(name):
    envelope = solve(reference_case(name)[0], "glop")
    assert_true_to(envelope, default_slice(envelope), np.random.default_rng(0))


def two_points(**more):
    rows = [{"name": "A", "at": [1, 3], "lower": 5}, {"name": "B", "at": [3, 1], "lower": 2}]
    attributes = [{"name": "x"}, {"name": "y"}]
    stated = {"attributes": attributes, "alternatives": rows, "constraints": [{"type": "monotone"}]}
    return qcoe.Project.from_dict({"format": "qcoe", "version": 1, **stated, **more})


def test_a_step_envelope_shows_its_own_steps_and_where_nothing_is_guaranteed():
    envelope = solve(two_points())
    found = contours(envelope, replace(default_slice(envelope), box=np.array([[0, 4.0], [0, 4]])))
    assert [band.level for band in found.bands] == [2, 5]
    assert [sorted(line.tolist()) for line in found.bands[0].lines] == [
        [[1, 3], [1, 4], [3, 1], [4, 1]]
    ]
    assert found.has_gap


def test_levels_grow_finer_in_a_small_box():
    envelope = solve(qcoe.load(EXAMPLES["production"]))
    plane = replace(default_slice(envelope), box=np.array([[5, 5.5], [5, 5.5]]))
    assert sum(bool(band.lines) for band in contours(envelope, plane).bands) >= 3
    assert_true_to(envelope, plane, np.random.default_rng(0))


def test_a_plateau_is_kept_when_a_level_is_above_it_only_by_rounding():
    envelope = solve(standard.with_lipschitz(two_points(), 100))
    [exact, rounded] = level_sets(envelope, default_slice(envelope), np.array([2, 2 + 1e-14]))
    assert rounded.tolist() == exact.tolist()


def test_a_tiny_steepest_change_fills_the_box():
    envelope = solve(standard.with_lipschitz(two_points(), 1e-12))
    assert not contours(envelope).has_gap


@pytest.mark.parametrize("name", EXAMPLES)
def test_labels_lie_on_their_levels(name):
    envelope = solve(qcoe.load(EXAMPLES[name]))
    found = contours(envelope)
    labelled = [band for band in found.bands if band.label is not None]
    assert len(labelled) >= 4
    values = envelope(found.slice.lift(np.array([band.label for band in labelled])))
    np.testing.assert_allclose(values, [band.level for band in labelled], atol=1e-6)


@pytest.mark.parametrize(
    ("low", "high", "expected"),
    [(0, 100, range(0, 101, 10)), (0.25, 0.61, [0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6])],
)
def test_levels_are_round(low, high, expected):
    assert round_levels(low, high, 12).tolist() == list(expected)


def test_there_are_always_a_few_levels():
    for low, size in np.random.default_rng(0).normal(0, 3, (200, 2)):
        assert 4 <= len(round_levels(low, low + 10**size + 1e-6)) <= MOST_LEVELS


def test_a_grid_is_indexed_by_row_then_column():
    envelope = solve(qcoe.load(EXAMPLES["offices"]))
    grid = evaluate_grid(envelope, default_slice(envelope, (2, 0)), 4)
    points = [[y, grid.slice.held[1], x] for y in grid.ys for x in grid.xs]
    np.testing.assert_allclose(grid.values.ravel(), envelope(points), atol=1e-7)


def test_a_slice_says_what_it_holds_and_which_rows_lie_on_it():
    project = qcoe.load(EXAMPLES["offices"])
    held = project.points[project.row_of["Station Square"]]
    assert held_sentence(project, held, (0, 1)) == "Holding commute at 12 min."
    on = np.flatnonzero(lies_on(project.points, held, (0, 1)))
    assert [project.names[row] for row in on] == ["Station Square", "Ideal (reference)"]


def test_the_hull_takes_repeated_and_collinear_points():
    line = np.array([[1.0, 1], [0, 0], [2, 2], [2, 2]])
    assert polygons.hull(line).tolist() == [[0, 0], [2, 2]]
    assert polygons.hull(np.vstack([line, [2, 0]])).tolist() == [[0, 0], [2, 0], [2, 2]]
