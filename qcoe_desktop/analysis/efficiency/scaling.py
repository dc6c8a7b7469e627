"""How far a unit's attributes can be scaled before its observed value is no longer guaranteed.

This is one linear programme over a level set. It is solved from outside, by stepping along the
ray to each separating plane that the engine proves, so it holds under every assumption. A plane
that bounds one level set bounds all higher ones, so most units start on the right plane.
"""

from dataclasses import dataclass

import numpy as np

from qcoe_desktop.analysis.level_sets.proofs import weights_by_row
from qcoe_desktop.engine.algorithms.steepness import allowance
from qcoe_desktop.engine.algorithms.symmetry import lowest_images
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.lp.predictor import Predictor
from qcoe_desktop.engine.lp.programmes import Prediction
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.tolerance import NEGLIGIBLE, NOISE, TIE
from qcoe_desktop.model.arrays import Bools, Floats
from qcoe_desktop.model.errors import SolveError

#: What is delivered is multiplied by these in turn, until the guarantee is lost.
_GROWTHS = (2.0, 16.0, 1e3, 1e6)
_PLANES_KEPT, _MOST_STEPS = 2000, 500


@dataclass(frozen=True, eq=False, kw_only=True)
class Scaled:
    """The attributes that the ratio multiplies.

    They are the inputs, of which more lifts the guarantee. A table with none, such as one of
    costs against work done, has its other attributes `grown` instead. Words are never scaled.
    """

    columns: Bools
    grown: bool

    @classmethod
    def of(cls, envelope: Envelope) -> "Scaled":
        signs = envelope.problem.slopes.signs
        numeric = np.array([not each.levels for each in envelope.project.attributes])
        grown = not (numeric & (signs > 0)).any()
        return cls(columns=numeric & (signs < 0 if grown else signs > 0), grown=grown)


class RaySearch:
    """Ask it about units in ascending order of observed worth. Not thread-safe."""

    def __init__(self, envelope: Envelope, monitor: Monitor) -> None:
        problem, solution = envelope.problem, envelope.solution
        self._scaled, self._monitor = Scaled.of(envelope), monitor
        # A row that only others hold up adds nothing, and is no one to learn from.
        rows = solution.support
        own = solution.worths[rows] <= problem.floors[rows] + allowance(problem)
        self._rows = rows = rows[own | np.isin(rows, problem.links.better)]
        factory = envelope.solver().linear("Efficiencies")
        self._predictor = predictor = Predictor(problem, factory, monitor)
        predictor.extend(predictor.form.fold(problem.points[rows]), solution.worths[rows])
        self._normals, self._offsets = np.empty((0, len(problem.slopes.signs))), np.empty(0)

    def furthest(self, point: Floats, level: float) -> tuple[float, dict[int, float]] | None:
        """The multiplier at which `point` is just worth `level`, and the peers' weights by row.

        None if the level is still guaranteed with no inputs at all, or at any growth.
        """
        ray = np.where(self._scaled.columns, point, 0.0)
        for start in _GROWTHS if self._scaled.grown else (0.0,):
            factor, found = self._enter(point - ray, ray, level, start)
            if abs(factor - start) > NEGLIGIBLE * max(start, 1.0):
                factor = 1.0 if abs(factor - 1) <= NEGLIGIBLE else factor
                return factor, weights_by_row(self._rows, found)
        return None

    def _enter(
        self, base: Floats, ray: Floats, level: float, start: float
    ) -> tuple[float, Prediction]:
        """Where base + factor · ray first meets the level set, as factor goes from `start` to 1."""
        predictor, form = self._predictor, self._predictor.form
        count = int(np.searchsorted(-predictor.worths, -level, side="right"))
        way = 1.0 if start < 1 else -1.0
        rates = way * self._normals @ ray
        depths = self._offsets - self._normals @ (base + start * ray)
        steep = rates > NEGLIGIBLE * (np.abs(self._normals) @ np.abs(base + ray))
        factor = start + way * float((depths[steep] / rates[steep]).max(initial=0.0))
        for tries in range(_MOST_STEPS):
            self._monitor.check()
            factor = min(factor, 1.0) if way > 0 else max(factor, 1.0)
            point = base + factor * ray
            found = predictor.predict(form.fold(point), count)
            if found.worth >= level:
                return factor, found
            depth = level - found.worth
            if found.worth == -np.inf:
                images = lowest_images(found.slope, predictor.points[:count], form.symmetries)
                depth = float(((images - form.fold(point)) @ found.slope).min())
            normal = form.unfold(found.slope, point)
            rate = way * float(normal @ ray)
            step = depth / rate if rate > 0 else 0.0
            if found.worth > -np.inf and (step <= TIE * factor or factor == 1):
                return factor, found
            self._normals = np.vstack([normal, self._normals[:_PLANES_KEPT]])
            self._offsets = np.append(normal @ point + depth, self._offsets[:_PLANES_KEPT])
            factor += way * (
                max(step, NOISE * factor * 2.0 ** min(tries, 14)) if rate > 0 else start + 1
            )
        raise SolveError("The search for a unit's peers did not end. Try rounding the data.")
