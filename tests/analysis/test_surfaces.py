import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.analysis import surfaces
from qcoe_desktop.analysis.slices import default_slice
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model import standard
from qcoe_resources import EXAMPLES
from tests.support.cases import reference_case


def heights_at(envelope, shape, spots):
    box = shape.slice.box
    values = envelope(shape.slice.lift(box[:, 0] + spots * np.ptp(box, axis=1)))
    return shape.height(envelope.project.sign * values)


@pytest.mark.parametrize("name", ["quasiconvex", "flat"])
def test_the_vertices_of_a_sloped_surface_lie_on_the_envelope(name):
    envelope = solve(reference_case(name)[0], "glop")
    shape = surfaces.surface(envelope, default_slice(envelope))
    some = shape.vertices[::97]
    np.testing.assert_allclose(some[:, 2], heights_at(envelope, shape, some[:, :2]), atol=1e-7)


@pytest.mark.parametrize("most", [40, 8])
def test_terraces_have_upright_walls_and_never_overstate(most, monkeypatch):
    monkeypatch.setattr(surfaces, "MOST_TERRACES", most)
    envelope = solve(standard.with_lipschitz(qcoe.load(EXAMPLES["production"]), None))
    shape = surfaces.surface(envelope, default_slice(envelope))
    faces = np.split(shape.vertices, shape.starts[1:-1])
    tops = [face for face in faces if np.ptp(face[:, 2]) == 0]
    walls = [face for face in faces if np.ptp(face[:, 2]) > 0]
    assert walls
    assert all((wall[:2, :2] == wall[:1:-1, :2]).all() for wall in walls)
    centres = np.array([top.mean(axis=0) for top in tops])
    assert (heights_at(envelope, shape, centres[:, :2]) >= centres[:, 2] - 1e-9).all()
    assert shape.thinned == (most == 8)
    assert shape.thinned or len(tops) == len(np.unique(envelope.values))
