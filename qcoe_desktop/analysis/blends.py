"""Linear programmes over a level set, in the problem's units.

A point x is worth at least w if some mixture of support points, each worth w or more, keeps a
worth of w after paying for what x lacks. This is the dual of the engine's programme with x left
free, so it holds for every direction, slope rule and symmetry. Support points and their images
enter only when they would improve the answer, and are never listed.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from qcoe_desktop.engine.form import Form
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.symmetry import lowest_images
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import SolveError

_TOLERANCE = 1e-10
_OPTIONS = {"primal_feasibility_tolerance": _TOLERANCE, "dual_feasibility_tolerance": _TOLERANCE}
_NEW_COLUMNS = 25


@dataclass(frozen=True, eq=False)
class Region:
    """The points origin + up − down within `low` and `high`, and what it costs to move there.

    All are (N,). `rising` and `falling` are the prices of a unit up and of a unit down, and
    their sum is not negative.
    """

    low: Floats
    high: Floats
    origin: Floats
    rising: Floats
    falling: Floats

    @classmethod
    def at(cls, point: Floats) -> "Region":
        """The one point."""
        return cls(point, point, point, np.zeros_like(point), np.zeros_like(point))

    def cost(self, point: Floats) -> float:
        move = point - self.origin
        return float(np.where(move > 0, self.rising * move, -self.falling * move).sum())

    def cheapest(self) -> Floats:
        """The point that costs least, whatever it is worth."""
        nearest = np.clip(self.origin, self.low, self.high)
        return np.where(self.rising < 0, self.high, np.where(self.falling < 0, self.low, nearest))


@dataclass(frozen=True, eq=False)
class Blend:
    """A point, and the mixture that gives it `worth` before the cap by its lowest member.

    `positions` (among the support points), `images` and `weights` have one entry for each image.
    """

    point: Floats
    worth: float
    positions: Ints
    images: Floats
    weights: Floats


class Blender:
    """Searches a region with mixtures of the first `count` of (S, N) points, the best first."""

    def __init__(
        self, problem: Problem, points: Floats, worths: Floats, region: Region, monitor: Monitor
    ) -> None:
        self._form = form = Form.of(problem, fold=False)
        self._points, self._worths = points, worths
        self._region, self._monitor = region, monitor
        self._positions, self._images = [0], [points[0]]
        self._held = {(0, points[0].tobytes())}
        # Measured by the table, so that a generous limit does not shrink it below the tolerance.
        spread, self._centre = np.ptp(problem.points, axis=0), np.median(points, axis=0)
        for groups in form.symmetries:
            spread[groups] = np.ptp(problem.points[:, groups], axis=(0, 1))
        self._spread = np.where(spread > 0, spread, spread.max() or 1.0)
        drop = form.steepness * float(self._spread.max())
        self._unit = float(np.ptp(worths)) or (drop if 0 < drop < np.inf else 1.0)
        self._build()

    def highest(self, count: int, budget: float = np.inf) -> Blend | None:
        """The point of greatest worth within a budget; None if no mixture reaches any."""
        return self._optimise(-self._select(self._worth), count, -np.inf, budget)

    def cheapest(self, count: int, level: float) -> Blend | None:
        """The cheapest point that a mixture lifts to `level`; None if there is none."""
        return self._optimise(self._prices, count, level, np.inf)

    def nearest(self, count: int, level: float, budget: float) -> Blend | None:
        """The point nearest the origin that has this level within this budget."""
        return self._optimise(self._select(self._up, self._down), count, level, budget)

    def _build(self) -> None:
        """The columns that every programme has: x, up, down, trades, shortfall, worth, excuse."""
        form, region, spread = self._form, self._region, self._spread
        size, parts = form.size, len(form.signs)
        self._up, self._down = slice(size, 2 * size), slice(2 * size, 3 * size)
        trades = slice(3 * size, 3 * size + len(form.limits))
        short, self._worth, self._excuse = range(trades.stop, trades.stop + 3)
        self._width = width = trades.stop + 3

        # One row for each part of the slope, and then one for the worth.
        self._rows = rows = np.zeros((parts + 1, width))
        rows[np.arange(parts), form.attributes] = -form.signs
        rows[:parts, trades] = -form.rules.T / spread[form.attributes, None]
        rows[parts, trades] = form.limits / self._unit
        if form.steepness < np.inf:
            rows[:parts, short] = -1 / spread[form.attributes]
            rows[parts, short] = form.steepness / self._unit
        for column in range(trades.start, short + 1):
            rows[:, column] /= np.abs(rows[:parts, column]).max() or 1.0
        rows[parts, self._worth], rows[:, self._excuse] = 1.0, -1.0

        self._moves = np.zeros((size, width))
        self._moves[:, : 3 * size] = np.hstack([np.eye(size), -np.eye(size), np.eye(size)])
        self._prices = np.zeros(width)
        self._prices[self._up] = region.rising * spread
        self._prices[self._down] = region.falling * spread
        self._money = float(np.abs(self._prices).max()) or 1.0
        self._prices /= self._money
        self._limits = np.tile([0.0, np.inf], (width, 1))
        self._limits[:size] = self._scaled(np.array([region.low, region.high])).T

    def _scaled(self, points: Floats) -> Floats:
        scaled: Floats = (points - self._centre) / self._spread
        return scaled

    def _select(self, *columns: int | slice) -> Floats:
        objective = np.zeros(self._width)
        for each in columns:
            objective[each] = 1.0
        return objective

    def _optimise(self, objective: Floats, count: int, level: float, budget: float) -> Blend | None:
        limits = self._limits.copy()
        limits[self._worth] = (level - self._worths[0]) / self._unit, np.inf
        # The few columns held may reach nothing, so at first every row may be excused at a price.
        found = self._generate(self._select(self._excuse), limits, count, budget, enough=0.0)
        if found is None or found[0][self._excuse] > _TOLERANCE:
            return None
        limits[self._excuse] = 0.0, max(found[0][self._excuse], 0.0)
        found = self._generate(objective, limits, count, budget)
        if found is None:
            return None
        answer, held = found
        weights = answer[self._width :]
        used = np.flatnonzero(weights > 1e-13)
        point = self._centre + self._spread * answer[: self._form.size]
        return Blend(
            np.clip(point, self._region.low, self._region.high),
            float(self._worths[0] + self._unit * answer[self._worth]),
            np.array(self._positions)[held[used]],
            np.array(self._images)[held[used]],
            weights[used] / weights[used].sum(),
        )

    def _generate(
        self, objective: Floats, limits: Floats, count: int, budget: float, enough: float = -np.inf
    ) -> tuple[Floats, Ints] | None:
        """Solve, adding columns until none would help. Gives the answer and the columns held."""
        form = self._form
        while True:
            self._monitor.check()
            held = np.flatnonzero(np.array(self._positions) < count)
            answer = self._solve(objective, limits, held, budget)
            if answer is None:
                return None
            if answer.fun <= enough:
                return answer.x, held
            duals = -answer.ineqlin.marginals[: len(self._rows)]
            slope = form.slope(duals[:-1]) / self._spread
            images = lowest_images(slope, self._points[:count], form.symmetries)
            gains = answer.eqlin.marginals[-1] - duals @ self._columns(images, np.arange(count))
            before = len(self._held)
            for position in np.argsort(-gains)[:_NEW_COLUMNS].tolist():
                key = (position, images[position].tobytes())
                if gains[position] > _TOLERANCE / 100 and key not in self._held:
                    self._held.add(key)
                    self._positions.append(position)
                    self._images.append(images[position].copy())
            if len(self._held) == before:
                return answer.x, held

    def _columns(self, images: Floats, positions: Ints) -> Floats:
        losses = (self._worths[0] - self._worths[positions]) / self._unit
        return np.vstack([self._form.split(self._scaled(images)).T, losses])

    def _solve(self, objective: Floats, limits: Floats, held: Ints, budget: float) -> Any:
        from scipy.optimize import linprog  # slow to import

        none = np.zeros(len(held))
        columns = self._columns(np.array(self._images)[held], np.array(self._positions)[held])
        rows, sides = np.hstack([self._rows, columns]), np.zeros(len(self._rows))
        if budget < np.inf:
            rows = np.vstack([rows, np.append(self._prices, none)])
            sides = np.append(sides, budget / self._money)
        moves = np.hstack([self._moves, np.zeros((len(self._moves), len(held)))])
        answer = linprog(
            np.append(objective, none),
            rows,
            sides,
            np.vstack([moves, np.append(np.zeros(self._width), none + 1)]),
            np.append(self._scaled(self._region.origin), 1.0),
            np.vstack([limits, np.tile([0.0, np.inf], (len(held), 1))]),
            method="highs-ds",
            options={**_OPTIONS, "presolve": False},
        )
        if answer.status not in (0, 2):
            raise SolveError(
                "The linear solver gave no proven answer. Narrow the limits on the attributes, "
                "or use a smaller steepest change."
            )
        return answer if answer.status == 0 else None
