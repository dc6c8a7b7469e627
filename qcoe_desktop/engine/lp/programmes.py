"""The two linear programmes behind a prediction, each solved with a proof.

Rows reach the solver only when violated. Its answer is then checked from both sides: the slope
gives a value that is high enough, and the weights one that is low enough. If the two disagree, a
fresh solver tries again with the origin at the point itself, where small differences show. If
that fails too, the programme is solved in exact arithmetic.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from qcoe_desktop.engine.algorithms.symmetry import lowest_images
from qcoe_desktop.engine.lp import rational
from qcoe_desktop.engine.lp.form import Form
from qcoe_desktop.engine.lp.solver import LinearSolverFactory
from qcoe_desktop.engine.lp.working_set import Candidate, Units, WorkingSet
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.tolerance import (
    GAP,
    ROUNDING,
    SPECK,
    TIE,
    reach_slack,
)
from qcoe_desktop.model.arrays import Floats, Ints


@dataclass(frozen=True)
class Prediction:
    """The optimum of the programme at x, before it is capped by the lowest point used.

    Attributes
    ----------
    worth
        −∞ if no mixture of the points reaches x.
    slope
        (N,). At every y the prediction is at most worth + slope·(y − x). Where worth is −∞ it
        is a direction instead, and the prediction is −∞ wherever slope·(y − x) < margin.
    positions, weights
        The mixture of support points that proves the worth. A position can repeat, once for
        each image used.
    """

    worth: float
    slope: Floats
    positions: Ints
    weights: Floats
    margin: float = 0.0


class _Programme:
    """Row generation for one of the two programmes, first in floating point and then exactly."""

    #: Whether the points get the benefit of `reach_slack`.
    lenient: bool
    #: Whether only the sign of the optimum matters, so that each row may be scaled by itself.
    is_homogeneous = False

    def __init__(
        self,
        form: Form,
        factory: LinearSolverFactory,
        units: Units,
        monitor: Monitor,
        rules: Floats,
        limits: Floats,
    ) -> None:
        self.form, self.units, self.monitor = form, units, monitor
        self.factory, self.rules, self.limits = factory, rules, limits
        self.working = self._working_set(units)

    def solve(
        self, point: Floats, points: Floats, worths: Floats, first: Sequence[int] = ()
    ) -> Prediction:
        """Solve at `point` over the support `points`, starting with the rows at `first`."""
        found = self._generate(self.working, point, points, worths, first)
        if isinstance(found, Prediction):
            return found
        self.working = self._working_set(self.units)  # its warm basis may be the trouble
        local = replace(self.units, centre=self.form.split(point), by_row=self.is_homogeneous)
        found = self._generate(self._working_set(local), point, points, worths, first)
        if isinstance(found, Prediction):
            return found
        return self._solve_exactly(point, points, worths, found)

    def _working_set(self, units: Units) -> WorkingSet:
        return WorkingSet(self.factory, self.rules, self.limits, units)

    def _generate(
        self,
        working: WorkingSet,
        point: Floats,
        points: Floats,
        worths: Floats,
        first: Sequence[int],
    ) -> Prediction | list[tuple[int, Floats]]:
        """A proven answer, or else the rows that the solver last relied on."""
        form = self.form
        split = form.split(point)
        for position in first if working.begin(len(worths)) else (0, *first):
            working.add(position, form.split(points[position]), float(worths[position]))
        if form.symmetries:
            # Slopes alone take very long to lead to the one image that lies next to the point.
            images = lowest_images(-point, points, form.symmetries)
            nearest = int(np.abs(images - point).max(axis=1).argmin())
            working.add(nearest, form.split(images[nearest]), float(worths[nearest]))
        last = None
        while (found := working.minimise(split)) is not None and self.allowed(found):
            last, slope = found, form.slope(found.parts)
            images = lowest_images(slope, points, form.symmetries)
            heights = self.heights(slope, point, images, worths)
            worst = int(heights.argmax())
            if heights[worst] > worths[0]:  # the flat plane does better than this one
                worth = self.proven(found, split, worths, float(worths[0]))
                if worth is not None:
                    return Prediction(worth, 0 * slope, found.positions, found.weights)
            elif (worth := self.proven(found, split, worths, float(heights[worst]))) is not None:
                return Prediction(worth, slope, found.positions, found.weights)
            if not working.add(worst, form.split(images[worst]), float(worths[worst])):
                if self.is_homogeneous and heights[worst] < 0:
                    return Prediction(float(heights[worst]), slope, found.positions, found.weights)
                break
            self.monitor.check()
        return list(zip(last.positions.tolist(), last.points, strict=True)) if last else []

    def heights(self, slope: Floats, point: Floats, images: Floats, worths: Floats) -> Floats:
        """The least value at `point` that each row allows a plane of this slope."""
        return worths + (point - images) @ slope

    def proven(self, found: Candidate, split: Floats, worths: Floats, upper: float) -> float | None:
        """The programme's value, if the slope (which gives `upper`) and the weights prove it."""
        raise NotImplementedError

    def allowed(self, found: Candidate) -> bool:
        """Whether the slope keeps the problem's rules, once its specks of noise are wiped."""
        form = self.form
        if not len(form.limits):
            return True
        sizes = found.parts * self.units.spread
        limits = self.limits[: len(form.limits)]
        for speck in (0.0, SPECK * sizes.max()):
            found.parts[sizes < speck] = 0.0
            # Each rule is judged at the size of its own terms, after opposite parts cancel.
            parts = np.maximum(form.split(form.slope(found.parts)), 0.0)
            if (form.rules @ parts - limits <= TIE * (limits + np.abs(form.rules) @ parts)).all():
                return True
        return False

    def shortfall(self, found: Candidate, split: Floats) -> Floats:
        """By how much the mixture exceeds the point in each part, after the rules' trades."""
        short = found.weights @ (found.points - split)
        count = len(self.form.limits)
        return short - found.multipliers[:count] @ self.form.rules if count else short

    def reaches(self, found: Candidate, split: Floats) -> bool:
        """Whether the mixture leaves no shortfall."""
        traded = found.multipliers[: len(self.form.limits)] @ np.abs(self.form.rules)
        slack = found.weights @ reach_slack(found.points, split) + 100 * ROUNDING * traded
        return bool((self.shortfall(found, split) <= slack).all())

    def _solve_exactly(
        self, point: Floats, points: Floats, worths: Floats, rows: list[tuple[int, Floats]]
    ) -> Prediction:
        form = self.form
        split = form.split(point)
        rows = rows or [(0, form.split(points[0]))]
        while True:
            positions = np.array([position for position, _ in rows])
            gaps = [self._exact_gap(row, split) for _, row in rows]
            try:
                worth, parts, weights = rational.minimise(
                    gaps, worths[positions], self.rules, self.limits, self.monitor
                )
            except rational.Unbounded as unbounded:
                # Too few rows so far: the one that most resists the ray comes next.
                worth, parts, weights = -np.inf, unbounded.ray, np.empty(0)
            slope = form.slope(parts)
            images = lowest_images(slope, points, form.symmetries)
            heights = (point - images) @ slope + (worths if worth > -np.inf else 0.0)
            if self.lenient:
                heights += reach_slack(images, point) @ np.abs(slope)
            noise = ROUNDING * (np.abs(point - images) @ np.abs(slope) + np.abs(worths))
            fresh = (
                (int(position), form.split(images[position]))
                for position in np.argsort(-heights)
                if heights[position] - noise[position] > worth
            )
            new = next((row for row in fresh if not _among(row, rows)), None)
            if new is None:
                used = weights > 0
                return Prediction(worth, slope, positions[: len(used)][used], weights[used])
            rows.append(new)

    def _exact_gap(self, row: Floats, split: Floats) -> list[Fraction]:
        slack = reach_slack(row, split) if self.lenient else np.zeros_like(row)
        entries = zip(row.tolist(), split.tolist(), slack.tolist(), strict=True)
        return [Fraction(high) - Fraction(low) - Fraction(give) for high, low, give in entries]


def _among(row: tuple[int, Floats], rows: list[tuple[int, Floats]]) -> bool:
    return any(row[0] == position and (row[1] == point).all() for position, point in rows)


class ValueProgramme(_Programme):
    """The prediction itself. With no steepest change, it is solved only at points in reach."""

    def __init__(
        self, form: Form, factory: LinearSolverFactory, units: Units, monitor: Monitor
    ) -> None:
        rules, limits = form.rules, form.limits
        self.lenient = form.steepness == np.inf
        if not self.lenient:
            rules = np.vstack([rules, np.ones(len(form.signs))])
            limits = np.append(limits, form.steepness)
        super().__init__(form, factory, units, monitor, rules, limits)

    def proven(self, found: Candidate, split: Floats, worths: Floats, upper: float) -> float | None:
        form, top = self.form, float(worths[0])
        mixed = worths[found.positions].tolist()
        shares = zip(found.weights.tolist(), mixed, strict=True)
        lower: float = top + sum([weight * (worth - top) for weight, worth in shares])
        if len(form.limits):
            lower -= float(found.multipliers[: len(form.limits)] @ form.limits)
        if self.lenient:
            if not self.reaches(found, split):
                return None
        elif sum(found.parts.tolist()) > form.steepness * (1 + TIE):
            return None
        else:
            lower -= form.steepness * max(0.0, *self.shortfall(found, split).tolist())
        # Measured against the values in play, so that one far-off bound cannot loosen it.
        size = top - min(lower, *mixed)
        if abs(upper - lower) > GAP * size + 4 * ROUNDING * abs(top) + self.units.noise:
            return None
        return top if upper == top else lower


class ReachProgramme(_Programme):
    """Whether any mixture reaches a point: 0 if so, else minus the margin of a separating plane.

    Asking this of a bounded programme spares a solver from telling unbounded from infeasible.
    A mixture may use all the slack, and a plane need clear only a quarter of it. In between,
    either answer is right, so a solver that aims at half of it can always prove one.
    """

    lenient = is_homogeneous = True

    def __init__(
        self, form: Form, factory: LinearSolverFactory, units: Units, monitor: Monitor
    ) -> None:
        rules = np.vstack([form.rules, units.spread])
        limits = np.append(np.zeros(len(form.limits)), 1.0)
        flat = Units(units.centre, units.spread, 0.0, 1.0)
        super().__init__(form, factory, flat, monitor, rules, limits)

    def heights(self, slope: Floats, point: Floats, images: Floats, worths: Floats) -> Floats:
        return (point - images) @ slope + reach_slack(images, point) @ np.abs(slope) / 4

    def proven(self, found: Candidate, split: Floats, worths: Floats, upper: float) -> float | None:
        if self.reaches(found, split):
            return 0.0
        # Any separating plane proves the point out of reach, but only the best one is a facet
        # of the level set, and so of use at other points.
        gaps = split - found.points + reach_slack(found.points, split) / 4
        held = float((gaps @ found.parts).max())
        return upper if upper < 0 and upper <= held * (1 - 1e-3) else None
