import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.analysis.contours import surfaces
from qcoe_desktop.analysis.slices import default_slice
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model import standard
from qcoe_resources import EXAMPLES
from tests.support.cases import reference_case


def heights_at(envelope, shape, spots):
    box = shape.slice.box
    values = envelope(shape.slice.lift(box[:, 0] + spots * np.ptp(box, axis=1)))
    return shape.height(envelope.project.sign * values)


def sloping(shape):
    """The faces of the land itself, without the upright sides of the block."""
    return [face for face, up in zip(shape.faces, shape.normals[:, 2], strict=True) if up > 1e-4]


@pytest.mark.parametrize("name", ["quasiconvex", "flat", "production", "greenhouse", "offices"])
def test_a_sloped_surface_follows_the_envelope_and_covers_the_slice(name):
    envelope = solve(qcoe.load(EXAMPLES[name]) if name in EXAMPLES else reference_case(name)[0])
    shape = surfaces.surface(envelope, default_slice(envelope))
    faces = sloping(shape)
    centres = np.array([face.mean(axis=0) for face in faces[::5]])
    errors = centres[:, 2] - heights_at(envelope, shape, centres[:, :2])
    assert errors.max() < 1e-3
    assert np.abs(errors).mean() < 1e-3
    areas = [np.cross(face, np.roll(face, -1, axis=0))[:, 2].sum() / 2 for face in faces]
    assert sum(areas) == pytest.approx(1, abs=1e-4)


def test_a_slice_is_drawn_up_to_its_own_summit():
    envelope = solve(qcoe.load(EXAMPLES["offices"]))
    plane = default_slice(envelope)
    best = envelope(plane.lift(plane.corners)).max()
    assert best < envelope.values.max()
    assert surfaces.surface(envelope, plane).worths[1] == pytest.approx(best, rel=1e-3)


def test_a_hill_hides_its_far_side_only():
    attributes = (qcoe.Attribute("x"), qcoe.Attribute("y"))
    points, lower = [[0, 0], [-1, -1], [1, 1]], [1, -np.inf, -np.inf]
    hill = qcoe.Project(attributes, ("top", "a", "b"), points, lower)
    envelope = solve(standard.with_lipschitz(hill, 1))
    shape = surfaces.surface(envelope, default_slice(envelope))
    spot = np.array([0.75, 0.5])
    point = np.append(spot, heights_at(envelope, shape, spot[None]))
    eyes = np.array([[-1, 0, 0.5], [1, 0, 0.5], [-1, 0, 3]])
    assert [shape.hides(point, eye) for eye in eyes] == [True, False, False]


def test_a_level_of_many_corners_is_thinned_from_within():
    angles = np.linspace(0, 2 * np.pi, 300, endpoint=False)
    ring = np.column_stack([np.cos(angles), np.sin(angles)])
    attributes = (qcoe.Attribute("x"), qcoe.Attribute("y"))
    envelope = solve(qcoe.Project(attributes, tuple(map(str, range(300))), ring, np.ones(300)))
    shape = surfaces.surface(envelope, default_slice(envelope))
    radii = np.hypot(*(shape.faces[-1][:, :2] - 0.5).T)
    assert len(radii) == 24
    np.testing.assert_allclose(radii, 1 / np.ptp(shape.slice.box[0]))


@pytest.mark.parametrize("most", [40, 8])
def test_terraces_have_upright_walls_and_never_overstate(most, monkeypatch):
    monkeypatch.setattr(surfaces, "MOST_TERRACES", most)
    envelope = solve(standard.with_lipschitz(qcoe.load(EXAMPLES["production"]), None))
    shape = surfaces.surface(envelope, default_slice(envelope))
    faces = shape.faces
    tops = [face for face in faces if np.ptp(face[:, 2]) == 0]
    walls = [face for face in faces if np.ptp(face[:, 2]) > 0]
    assert walls
    assert all((wall[:2, :2] == wall[:1:-1, :2]).all() for wall in walls)
    centres = np.array([top.mean(axis=0) for top in tops])
    assert (heights_at(envelope, shape, centres[:, :2]) >= centres[:, 2] - 1e-9).all()
    assert shape.thinned == (most == 8)
    assert shape.thinned or len(tops) == len(np.unique(envelope.values))
