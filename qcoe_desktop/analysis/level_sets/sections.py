"""Where a worth is guaranteed within a plane or along a line: exactly, and with no grid.

Level sets are convex. With two attributes they are hulls in closed form. Otherwise a polygon that
holds the set is cut at each vertex that lies outside, until none does.
"""

import numpy as np

from qcoe_desktop.analysis.level_sets import polygons
from qcoe_desktop.analysis.slices import Slice
from qcoe_desktop.engine.algorithms.steepness import allowance
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.tolerance import (
    NEGLIGIBLE,
    ROUNDING,
)
from qcoe_desktop.model.arrays import Floats


class Cutter:
    """Level sets among the points `held` + place @ `basis`, in the attributes' own units.

    `basis` is (2, N), and `sizes` (2,) says how far the places extend. Not thread-safe.
    """

    def __init__(
        self, envelope: Envelope, held: Floats, basis: Floats, sizes: Floats, monitor: Monitor
    ) -> None:
        scales = envelope.project.scales
        self._origin, self._basis, self._sizes = held / scales, basis / scales, sizes
        self._interpolator, self._monitor = envelope.interpolator(monitor), monitor
        self._top = float(envelope.solution.worths.max())
        self._sloped = envelope.lipschitz is not None
        # Where slope rules give an envelope both cliffs and slopes, a vertex on a cliff may be
        # out of reach by rounding, and that shallow cut would hide a deep one. So ask just inside.
        self._inset = 0.0 if self._sloped or envelope.problem.slopes.is_cone else 10 * NEGLIGIBLE

    def worth(self, place: Floats) -> float:
        return self._interpolator.evaluate(self._origin + place @ self._basis)[0]

    def within(self, polygon: Floats, worth: float) -> Floats:
        """The part of a convex polygon worth at least this; for −∞, worth anything at all."""
        if worth > self._top:
            return polygon[:0]
        if worth == -np.inf:
            # Finite, so that a point out of reach falls short of it.
            worth = -np.finfo(float).max
        # With no steepest change, a depth is a share of the table's spread and not a worth.
        noise = 16 * ROUNDING * (abs(worth) if self._sloped else 1.0)
        inside: set[bytes] = set()
        while True:
            vertex = next((each for each in polygon if each.tobytes() not in inside), None)
            if vertex is None:
                return polygon
            self._monitor.check()
            place = vertex + self._inset * (polygon.mean(axis=0) - vertex)
            point = self._origin + place @ self._basis
            if (cut := self._interpolator.cut(point, worth)) is not None:
                normal, depth = self._basis @ cut[0], cut[1]
                # A cut shallower than this is rounding, and its vertex is inside.
                slack = NEGLIGIBLE * float(np.abs(normal) @ self._sizes) + noise
                slack += 16 * ROUNDING * float(np.abs(cut[0]) @ np.abs(point))
                if (heights := (polygon - place) @ normal - depth).min() < -slack:
                    polygon = polygons.clip(polygon, heights, slack)
                    continue
            inside.add(vertex.tobytes())


def level_sets(
    envelope: Envelope, plane: Slice, worths: Floats, monitor: Monitor | None = None
) -> list[Floats]:
    """The polygon within the slice's box where each of the ascending `worths` is guaranteed.

    A worth is the project's sign times a value. −∞ gives the region where anything is.
    """
    monitor = monitor or Monitor()
    cutters = []
    if (
        len(plane.held) > 2
        or len(envelope.problem.slopes.limits)
        or envelope not in envelope.members
    ):
        basis = np.eye(len(plane.held))[list(plane.columns)]
        origin, sizes = plane.lift(np.zeros((1, 2)))[0], np.ptp(plane.box, axis=1)
        cutters = [Cutter(each, origin, basis, sizes, monitor) for each in envelope.members]
    found, polygon = [], plane.corners
    plateaus, rounding = steps(envelope), allowance(envelope.problem) / 100
    for index, wanted in enumerate(worths.tolist()):
        # A plateau that misses the level only by a solver's rounding would be lost whole.
        worth = plateaus[np.searchsorted(plateaus, wanted - rounding) :].min(initial=wanted)
        monitor.report(index / len(worths), "Tracing contours")
        for cutter in cutters:
            polygon = cutter.within(polygon, worth) if len(polygon) else polygon
        if len(polygon) and not cutters:
            polygon = _hull(envelope, plane, worth)
        found.append(polygon)
    return found


def _hull(envelope: Envelope, plane: Slice, worth: float) -> Floats:
    """Two attributes: each point worth more spreads into a box, as far as the steepness allows."""
    project, problem, solution = envelope.project, envelope.problem, envelope.solution
    rows = solution.support[solution.worths[solution.support] >= worth]
    steepness, columns = problem.slopes.steepness, list(plane.columns)
    if not len(rows):
        return np.empty((0, 2))
    if steepness == 0 or (worth == -np.inf and steepness < np.inf):
        return plane.corners
    radii = (solution.worths[rows] - worth) / steepness if steepness < np.inf else 0.0 * rows
    stated = project.points[rows]  # where it is known, it has no rounding from the scales
    points = np.where(np.isnan(stated), problem.points[rows] * project.scales, stated)
    centres, reach = points[:, columns], np.outer(radii, project.scales[columns])
    if problem.symmetries:
        centres, reach = np.vstack([centres, centres[:, ::-1]]), np.vstack([reach, reach])
    low, high = centres - reach, centres + reach
    # Along a direction that is never worse, the set runs on past the box and all the points.
    signs = problem.slopes.signs[columns]
    low = np.where(signs < 0, np.minimum(low.min(axis=0), plane.box[:, 0]), low)
    high = np.where(signs > 0, np.maximum(high.max(axis=0), plane.box[:, 1]), high)
    corners = [np.column_stack([x[:, 0], y[:, 1]]) for x in (low, high) for y in (low, high)]
    return polygons.clip_to_box(polygons.hull(np.vstack(corners)), plane.box)


def steps(envelope: Envelope) -> Floats:
    """The worths at which an envelope can be flat, ascending. A step envelope takes no others."""
    solutions = (each.solution for each in envelope.members)
    return np.unique(np.concatenate([each.worths[each.support] for each in solutions]))
