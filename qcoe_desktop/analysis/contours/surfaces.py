"""A slice as a solid of flat faces, built from its exact level sets.

Level sets are convex and nested, so the solid is a stack of convex slabs, each the hull of two of
them. Creases and cliffs then run straight, where a grid would make them ragged.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from qcoe_desktop.analysis.contours.bands import round_levels
from qcoe_desktop.analysis.level_sets import polygons
from qcoe_desktop.analysis.level_sets.sections import level_sets, steps
from qcoe_desktop.analysis.slices import Slice, evaluate_grid
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.tolerance import (
    NEGLIGIBLE,
)
from qcoe_desktop.model.arrays import Floats

MOST_TERRACES = 40
#: The slabs of a sloped surface, besides those at its terraces.
_SLABS = 32
#: More corners on each level would stall the window while the surface turns.
_MOST_CORNERS = 24
#: A difference in height too small to see.
_HAIR = 2.0**-11


@dataclass(frozen=True, eq=False)
class Surface:
    """A solid in the unit cube, whose floor is the slice's box and whose top is the best.

    Attributes
    ----------
    worths
        The worths at heights 0 and 1.
    outlines
        The level sets from the bottom up, each (V, 3). A terrace has two at one height.
    faces, normals
        F convex (V, 3) faces and their (F, 3) outward normals. Of those that face an eye above the
        floor, none hides a later one.
    thinned
        Whether some steps were left out, so that the terraces understate the guarantee.
    """

    slice: Slice
    worths: tuple[float, float]
    outlines: list[Floats]
    faces: list[Floats]
    normals: Floats
    thinned: bool

    def height(self, worth: float) -> float:
        low, high = self.worths
        return (worth - low) / (high - low)

    def hides(self, point: Floats, eye: Floats) -> bool:
        """Whether the solid stands between a point on it and a distant eye, in direction `eye`."""
        for below, above in pairwise(self.outlines):
            low, high = max(below[0, 2], point[2] + 8 * _HAIR), above[0, 2]
            if low < high and len(above) > 2:
                ray = point + np.outer((np.linspace(low, high, 16) - point[2]) / eye[2], eye)
                sides = np.cross(np.roll(above, -1, axis=0) - above, ray[:, None] - above)
                if (sides[..., 2] > 0).all(axis=1).any():
                    return True
        return False


def surface(envelope: Envelope, plane: Slice, monitor: Monitor | None = None) -> Surface:
    """Terraces with upright walls for a step envelope, and otherwise slopes between levels."""
    monitor, stepped = monitor or Monitor(), envelope.problem.slopes.is_cone
    worths = _terraces(envelope) if stepped else _slopes(envelope, plane, monitor.part(0, 0.3))
    low, high = float(worths[0]), float(worths[-1])
    if len(worths) == 1:
        low, high = low - (abs(low) or 1.0), high + (abs(high) or 1.0)
    if envelope.lipschitz is None:
        low -= 0.08 * (high - low)  # so that the first level stands clear of "nothing guaranteed"
    outlines: list[Floats] = []
    found = level_sets(envelope, plane, worths, monitor.part(0.3, 1))
    for height, polygon in zip((worths - low) / (high - low), found, strict=True):
        if not len(polygon):
            break
        unit = (polygon - plane.box[:, 0]) / np.ptp(plane.box, axis=1)
        unit = polygons.simplified(unit, _MOST_CORNERS)
        if stepped or not outlines:
            foot = outlines[-1][0, 2] if outlines else 0.0
            outlines.append(np.c_[unit, np.full(len(unit), foot)])
        outlines.append(np.c_[unit, np.full(len(unit), height)])
    faces, normals = [], []
    for below, above in pairwise(outlines):
        if below[0, 2] < above[0, 2]:
            sides, outward = _sides(below, above)
            faces += list(sides)
            normals += outward.tolist()
        elif stepped:
            faces.append(below)
            normals.append([0.0, 0.0, 1.0])
    faces += outlines[-1:]
    normals += [[0.0, 0.0, 1.0]] * bool(outlines)
    thinned = stepped and len(worths) < len(steps(envelope))
    return Surface(plane, (low, high), outlines, faces, np.reshape(normals, (-1, 3)), thinned)


def _terraces(envelope: Envelope) -> Floats:
    worths = steps(envelope)
    if len(worths) <= MOST_TERRACES:
        return worths
    marks = round_levels(worths[0], worths[-1], MOST_TERRACES - 2)
    return np.unique([worths[0], *worths[np.searchsorted(worths[:-1], marks)], worths[-1]])


def _slopes(envelope: Envelope, plane: Slice, monitor: Monitor) -> Floats:
    """Even worths from the slice's lowest to its highest, and both rims of each flat."""
    flats = steps(envelope)
    # The lowest lies in a corner, unless nothing is guaranteed there.
    seen = envelope.project.sign * evaluate_grid(envelope, plane, 7, monitor.part(0, 0.2)).values
    seen = seen[np.isfinite(seen)] if np.isfinite(seen).any() else flats[:1]
    low, high, beyond = float(seen.min()), float(seen.max()), float(flats[-1])
    wanted, noise = beyond, NEGLIGIBLE * max(abs(low), abs(beyond))
    while beyond - high > max(_HAIR * (high - low), noise):
        if len(level_sets(envelope, plane, np.array([wanted]), monitor.part(0.5, 0.5))[0]):
            high = wanted
        else:
            beyond = wanted
        wanted = (high + beyond) / 2
    if high - low <= noise:
        return np.array([low])
    flats = flats[(low - noise <= flats) & (flats < high)]
    if len(flats) > MOST_TERRACES:
        flats = flats[:0]
    rims = np.concatenate([flats, flats + _HAIR * (high - low)])
    return np.unique(np.append(np.linspace(low, high, _SLABS + 1), rims.clip(low, high)))


def _sides(below: Floats, above: Floats) -> tuple[Floats, Floats]:
    """The (F, 4, 3) sides of the hull of two outlines, and their normals.

    Each edge of one is joined to what the other has furthest out that way: a corner or an edge.
    """
    bearings = [_bearings(below), _bearings(above)]
    every = np.unique(np.concatenate(bearings))
    ends = []
    for outline, own in zip((below, above), bearings, strict=True):
        order = own.argsort() if len(own) else np.zeros(1, dtype=np.intp)
        for side in ("left", "right"):
            ends.append(outline[order][np.searchsorted(np.sort(own), every, side) % len(order)])
    faces = np.stack([ends[0], ends[1], ends[3], ends[2]], axis=1)
    outward = np.column_stack([np.sin(every - 1), -np.cos(every - 1)])
    run = ((ends[0] - ends[2])[:, :2] * outward).sum(axis=1)
    return faces, np.c_[outward, run / (above[0, 2] - below[0, 2])]


def _bearings(outline: Floats) -> Floats:
    """Each edge's angle plus one radian, which keeps the box's own edges off the seam at 2π."""
    if len(outline) == 1:
        return np.empty(0)
    across, up, _ = (np.roll(outline, -1, axis=0) - outline).T
    return np.asarray((np.arctan2(up, across) + 1) % (2 * np.pi)).round(7)
