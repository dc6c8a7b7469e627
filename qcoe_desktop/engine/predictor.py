"""The prediction at a point from the support points above it, with a proof.

Rows reach the solver only when violated. Its answer is then checked from both sides: the slope
gives a value that is high enough, and the weights one that is low enough. If the two disagree,
the programme is solved again in exact arithmetic.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from qcoe_desktop.engine import rational
from qcoe_desktop.engine.form import Form
from qcoe_desktop.engine.linear import LinearSolverFactory
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.symmetry import lowest_images
from qcoe_desktop.engine.tolerance import GAP, REACH, ROUNDING
from qcoe_desktop.engine.working_set import Candidate, Units, WorkingSet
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


def reach_slack(points: Floats, point: Floats) -> Floats:
    """How far each coordinate may fall short, and still count as reached."""
    sizes: Floats = np.abs(points) + np.abs(point)
    return REACH * np.abs(points - point) + 4 * ROUNDING * sizes


class Predictor:
    """Predictions from a growing list of support points, in descending order of worth.

    All points, and the slopes returned, are folded (see `Form.fold`). Not thread-safe.
    """

    def __init__(
        self, problem: Problem, factory: LinearSolverFactory, monitor: Monitor | None = None
    ) -> None:
        self.form = form = Form.of(problem)
        self.count = 0
        self._points = np.empty_like(problem.points)
        self._worths = np.empty(len(problem.points))
        units = _units(problem, form)
        monitor = monitor or Monitor()
        self._reach = self._value = None
        if form.steepness == np.inf:
            self._reach = _Reach(form, factory, units, monitor)
        if not problem.slopes.is_cone:
            self._value = _Value(form, factory, units, monitor)

    @property
    def points(self) -> Floats:
        return self._points[: self.count]

    @property
    def worths(self) -> Floats:
        return self._worths[: self.count]

    def extend(self, points: Floats, worths: Floats) -> None:
        """Append (S, N) support points, none worth more than the last."""
        end = self.count + len(worths)
        self._points[self.count : end], self._worths[self.count : end] = points, worths
        self.count = end

    def predict(self, point: Floats, count: int | None = None) -> Prediction:
        """Predict from the first `count` support points (at least one; by default all)."""
        end = self.count if count is None else count
        points, worths = self._points[:end], self._worths[:end]
        if self._reach is None:
            assert self._value is not None
            return self._value.solve(point, points, worths)
        found = self._reach.solve(point, points, np.zeros(end))
        if found.worth < 0:
            return Prediction(
                -np.inf, found.slope, found.positions[:0], found.weights[:0], -found.worth
            )
        if self._value is not None:
            # With the points that reach it, the programme is bounded from its first solve.
            return self._value.solve(point, points, worths, found.positions.tolist())
        # In a step envelope any mixture that reaches the point will do: the cap decides.
        mixed = worths[found.positions]
        worth = max(float(found.weights @ mixed), float(mixed.min()))
        return Prediction(worth, np.zeros(self.form.size), found.positions, found.weights)


def _units(problem: Problem, form: Form) -> Units:
    low, high = problem.points.min(axis=0), problem.points.max(axis=0)
    for groups in problem.symmetries:
        low[groups], high[groups] = low[groups].min(axis=0), high[groups].max(axis=0)
    spread = np.where(high > low, high - low, (high - low).max() or 1.0)
    floors = problem.floors[np.isfinite(problem.floors)]
    top, bottom = (float(floors.max()), float(floors.min())) if len(floors) else (0.0, 0.0)
    drop = form.steepness * float(spread.max())
    worth = top - bottom or (drop if 0 < drop < np.inf else 1.0)
    return Units(form.split((low + high) / 2), spread[form.attributes], top, worth)


class _Programme:
    """Row generation for one of the two programmes, first in floating point and then exactly."""

    #: Whether the points get the benefit of `reach_slack`.
    lenient: bool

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
        self.rules, self.limits = rules, limits
        self.working = WorkingSet(factory, rules, limits, units)

    def solve(
        self, point: Floats, points: Floats, worths: Floats, first: Sequence[int] = ()
    ) -> Prediction:
        form, working = self.form, self.working
        split = form.split(point)
        for position in first if working.begin(len(worths)) else (0, *first):
            working.add(position, form.split(points[position]), float(worths[position]))
        start: list[tuple[int, Floats]] = []
        while (found := working.minimise(split)) is not None and self.allowed(found):
            slope = form.slope(found.parts)
            images = lowest_images(slope, points, form.symmetries)
            heights = self.heights(slope, point, images, worths)
            worst = int(heights.argmax())
            worth = self.proven(found, split, worths, float(heights[worst]))
            if worth is not None:
                return Prediction(worth, slope, found.positions, found.weights)
            if not working.add(worst, form.split(images[worst]), float(worths[worst])):
                start = list(zip(found.positions.tolist(), found.points, strict=True))
                break
            self.monitor.check()
        return self._solve_exactly(point, points, worths, start)

    def heights(self, slope: Floats, point: Floats, images: Floats, worths: Floats) -> Floats:
        """The least value at `point` that each row allows a plane of this slope."""
        return worths + (point - images) @ slope

    def proven(self, found: Candidate, split: Floats, worths: Floats, upper: float) -> float | None:
        """The programme's value, if the slope (which gives `upper`) and the weights prove it."""
        raise NotImplementedError

    def allowed(self, found: Candidate) -> bool:
        """Whether the slope keeps the problem's rules, to within rounding."""
        form = self.form
        if not len(form.limits):
            return True
        # Opposite parts can cancel and leave only noise, which must be judged at its own size.
        parts = np.maximum(form.split(form.slope(found.parts)), 0.0)
        size = (parts * self.units.spread).max() * (np.abs(form.rules) / self.units.spread)
        excess = form.rules @ parts - self.limits[: len(form.limits)]
        return bool((excess <= 1e-12 * size.max(axis=1)).all())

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


class _Value(_Programme):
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
        # What the rounding of the weights alone does to the dual bound.
        drop = form.steepness * float(units.spread.max())
        self.noise = 100 * ROUNDING * min(drop, 10 * units.worth)

    def proven(self, found: Candidate, split: Floats, worths: Floats, upper: float) -> float | None:
        form, top = self.form, float(worths[0])
        lower = top + float(found.weights @ (worths[found.positions] - top))
        if len(form.limits):
            lower -= float(found.multipliers[: len(form.limits)] @ form.limits)
        if self.lenient:
            if not self.reaches(found, split):
                return None
        elif sum(found.parts.tolist()) > form.steepness * (1 + 1e-12):
            return None
        else:
            lower -= form.steepness * max(0.0, *self.shortfall(found, split).tolist())
        # Measured against the values in play, so that one far-off bound cannot loosen it.
        size = top - min(lower, float(worths[found.positions].min()))
        if abs(upper - lower) > GAP * size + 4 * ROUNDING * abs(top) + self.noise:
            return None
        return top if upper == top else lower


class _Reach(_Programme):
    """Whether any mixture reaches a point: 0 if so, else minus the margin of a separating plane.

    Asking this of a bounded programme spares a solver from telling unbounded from infeasible.
    """

    lenient = True

    def __init__(
        self, form: Form, factory: LinearSolverFactory, units: Units, monitor: Monitor
    ) -> None:
        rules = np.vstack([form.rules, units.spread])
        limits = np.append(np.zeros(len(form.limits)), 1.0)
        flat = Units(units.centre, units.spread, 0.0, 1.0)
        super().__init__(form, factory, flat, monitor, rules, limits)

    def heights(self, slope: Floats, point: Floats, images: Floats, worths: Floats) -> Floats:
        return (point - images) @ slope + reach_slack(images, point) @ np.abs(slope)

    def proven(self, found: Candidate, split: Floats, worths: Floats, upper: float) -> float | None:
        if self.reaches(found, split):
            return 0.0
        # Any separating plane proves the point out of reach, but only the best one is a facet
        # of the level set, and so of use at other points.
        held = float(((split - found.points) @ found.parts).max())
        return upper if upper < 0 and upper <= held * (1 - 1e-3) else None
