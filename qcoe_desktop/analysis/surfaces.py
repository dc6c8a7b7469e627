"""A slice as a landscape of flat faces, which any painter can draw from back to front."""

from dataclasses import dataclass

import numpy as np

from qcoe_desktop.analysis.contours import round_levels
from qcoe_desktop.analysis.level_sets import level_sets, steps
from qcoe_desktop.analysis.slices import Slice, evaluate_grid
from qcoe_desktop.engine.backend import Workload
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.registry import AUTO
from qcoe_desktop.model.arrays import Floats, Ints

MOST_TERRACES = 40
#: The finest of these grids is used that a backend expects to evaluate in this many seconds.
_SIZES, _SECONDS = (37, 27, 17), 2.0


@dataclass(frozen=True, eq=False)
class Surface:
    """F convex faces in the unit cube, whose floor is the slice's box and whose top is the best.

    Attributes
    ----------
    worths
        The worths at heights 0 and 1.
    vertices, starts
        (V, 3) and (F + 1,): face i is `vertices[starts[i]:starts[i + 1]]`.
    normals
        (F, 3) outward, of any length.
    layers
        (F,) seen from above, a face never hides one of a later layer, nor a nearer one of its own.
    stepped
        Whether the faces are exact terraces and walls, and not the cells of a grid.
    thinned
        Whether some steps were left out, so that the terraces understate the guarantee.
    """

    slice: Slice
    worths: tuple[float, float]
    vertices: Floats
    starts: Ints
    normals: Floats
    layers: Ints
    stepped: bool = False
    thinned: bool = False

    def height(self, worth: float) -> float:
        low, high = self.worths
        return (worth - low) / (high - low)


def surface(envelope: Envelope, plane: Slice, monitor: Monitor | None = None) -> Surface:
    """Terraces for a step envelope, whose walls a grid would make ragged; else a grid."""
    if envelope.problem.slopes.is_cone:
        return _terraces(envelope, plane, monitor)
    size = _grid_size(envelope)
    worths = envelope.project.sign * evaluate_grid(envelope, plane, size, monitor).values
    low, high = _range(worths[np.isfinite(worths)])
    marks = np.linspace(0, 1, size)
    nodes = np.stack([*np.meshgrid(marks, marks), (worths - low) / (high - low)], axis=-1)
    corners = [nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]]
    cells = np.stack(corners, axis=2).reshape(-1, 4, 3)
    cells = cells[np.isfinite(cells).all(axis=(1, 2))]
    normals = np.cross(cells[:, 2] - cells[:, 0], cells[:, 3] - cells[:, 1])
    starts, layers = 4 * np.arange(len(cells) + 1), np.zeros(len(cells), dtype=np.intp)
    return Surface(plane, (low, high), cells.reshape(-1, 3), starts, normals, layers)


def _grid_size(envelope: Envelope) -> int:
    for size in _SIZES:
        workload = Workload(0, size**2)
        backend = envelope.registry.choose(AUTO, envelope.problem, workload)
        if (backend.estimate(envelope.problem, workload) or 0.0) <= _SECONDS:
            break
    return size


def _range(worths: Floats) -> tuple[float, float]:
    """From the lowest to the highest, or around them where they are all but equal."""
    low, high = (float(worths.min()), float(worths.max())) if len(worths) else (0.0, 0.0)
    if high - low > 1e-9 * max(abs(low), abs(high)):
        return low, high
    return low - (abs(low) or 1.0), high + (abs(high) or 1.0)


def _terraces(envelope: Envelope, plane: Slice, monitor: Monitor | None) -> Surface:
    worths = steps(envelope)
    if thinned := len(worths) > MOST_TERRACES:
        marks = round_levels(worths[0], worths[-1], MOST_TERRACES - 2)
        worths = np.unique([worths[0], *worths[np.searchsorted(worths[:-1], marks)], worths[-1]])
    low, high = _range(worths)
    low -= 0.08 * (high - low)  # so that the first step stands clear of "nothing guaranteed"
    heights = np.append(0.0, (worths - low) / (high - low))
    faces, normals, layers = [], [], []
    for index, polygon in enumerate(level_sets(envelope, plane, worths, monitor)):
        unit = (polygon - plane.box[:, 0]) / np.ptp(plane.box, axis=1)
        below, top = (np.c_[unit, np.full(len(unit), heights[index + k])] for k in (0, 1))
        for end in range(len(unit)):
            faces.append(np.array([below[end - 1], below[end], top[end], top[end - 1]]))
            across, up = unit[end] - unit[end - 1]
            normals.append([up, -across, 0.0 if len(unit) > 1 else 1.0])
            layers.append(2 * index)
        if len(unit):
            faces.append(top)
            normals.append([0.0, 0.0, 1.0])
            layers.append(2 * index + 1)
    return Surface(
        plane,
        (low, high),
        np.vstack([np.empty((0, 3)), *faces]),
        np.cumsum([0, *map(len, faces)]),
        np.array(normals).reshape(-1, 3),
        np.array(layers, dtype=np.intp),
        stepped=True,
        thinned=thinned,
    )
