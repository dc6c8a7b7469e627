"""Linear programmes over a level set, in the problem's units.

A point x is worth at least w if some mixture of support points, each worth w or more, keeps a
worth of w after paying for what x lacks. This is the dual of the engine's programme with x left
free, so it holds for every direction, slope rule and symmetry. A support point enters only when
it would improve the answer, and its images are never listed.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from qcoe_desktop.analysis.column_sizes import usual_spreads
from qcoe_desktop.analysis.level_sets.image_hulls import (
    sorting_network,
    transport_rows,
    transported,
)
from qcoe_desktop.engine.algorithms.symmetry import lowest_images
from qcoe_desktop.engine.lp.form import Form
from qcoe_desktop.engine.lp.general import Optimum, minimise
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.tolerance import FEASIBLE, SPECK
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import InputError, SolveError

#: With more groups in one symmetry the programmes take too long, and none can be interrupted.
MOST_EXCHANGED = 300
_NEW_POINTS = 8
_CURE = "Narrow the limits on the attributes, or use a smaller steepest change."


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

    `weights` go with the support points at `positions`. `mixed` is the (N,) mixture itself, in
    which the groups of a symmetry may have been exchanged.
    """

    point: Floats
    worth: float
    positions: Ints
    weights: Floats
    mixed: Floats


class Blender:
    """Searches a region with mixtures of the first `count` of (S, N) points, the best first."""

    def __init__(
        self, problem: Problem, points: Floats, worths: Floats, region: Region, monitor: Monitor
    ) -> None:
        self._form, self._folded = Form.of(problem, fold=False), Form.of(problem)
        if (most := max(map(len, problem.symmetries), default=0)) > MOST_EXCHANGED:
            raise InputError(
                f"this is worked out for up to {MOST_EXCHANGED} scenarios or groups that exchange "
                f"places, and there are {most:,}",
                cure="Use fewer, such as months in place of days.",
            )
        self._worths, self._region, self._monitor = worths, region, monitor
        # Measured by the table, so that a generous limit does not shrink it below the tolerance.
        self._spread = usual_spreads(problem.points, problem.symmetries)
        self._centre = np.median(points, axis=0)
        for groups in problem.symmetries:
            self._centre[groups] = self._centre[groups].mean(axis=0)
        self._points = self._scaled(self._folded.fold(points))
        drop = self._form.steepness * float(self._spread.max())
        self._unit = float(np.ptp(worths)) or (drop if 0 < drop < np.inf else 1.0)
        self._held = np.zeros(1, dtype=np.intp)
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
        """The variables that every programme has, and the rows that hold them alone.

        They are the mixture and its sorting network, x, the moves up and down, the trades that
        slope rules allow, the shortfall, the worth, and an excuse for breaking any row.
        """
        from scipy import sparse  # slow to import

        form, region, spread = self._form, self._region, self._spread
        size, parts = form.size, len(form.signs)
        kept, below, wires = sorting_network(size, self._folded.folds)
        first = kept.shape[1]
        spans = (slice(first + size * each, first + size * (each + 1)) for each in range(3))
        self._point, self._up, self._down = spans
        trades = slice(self._down.stop, self._down.stop + len(form.limits))
        self._worth, self._excuse = trades.stop + 1, trades.stop + 2
        self._width = width = trades.stop + 3

        # One row for the worth, and then one for each part of the slope. `last` has their columns
        # for the trades, the shortfall, the worth and the excuse.
        last = np.zeros((1 + parts, width - trades.start))
        last[1:, :-3] = -form.rules.T / spread[form.attributes, None]
        last[0, :-3] = form.limits / self._unit
        if form.steepness < np.inf:
            last[1:, -3] = -1 / spread[form.attributes]
            last[0, -3] = form.steepness / self._unit
        last[:, :-2] /= np.where(last[1:, :-2].any(axis=0), np.abs(last[1:, :-2]).max(axis=0), 1.0)
        last[0, -2], last[:, -1] = 1.0, -1.0

        def picking(columns: Ints) -> Any:
            """A row for each, which is 1 there."""
            return sparse.eye_array(width, format="csr")[columns]

        gaps = picking(form.attributes) - picking(first + form.attributes)
        gaps = sparse.vstack([sparse.csr_array((1, width)), sparse.diags_array(form.signs) @ gaps])
        rows = gaps + sparse.csr_array(last) @ picking(np.arange(trades.start, width))
        for each in (kept, below):
            each.resize((each.shape[0], width))
        self._at_most = sparse.vstack([rows, below], format="csr")

        # The support points enter the first N + 1: the mixture, and the sum of the weights.
        point, up, down = (picking(first + size * each + np.arange(size)) for each in range(3))
        sums = [-picking(wires), sparse.csr_array((1, width))]
        self._equal = sparse.vstack([*sums, point - up + down, kept], format="csr")
        self._sides = np.concatenate([np.zeros(size), [1.0], self._scaled(region.origin)])

        self._prices = np.zeros(width)
        self._prices[self._up] = region.rising * spread
        self._prices[self._down] = region.falling * spread
        self._money = float(np.abs(self._prices).max()) or 1.0
        self._prices /= self._money
        self._limits = np.tile([0.0, np.inf], (width, 1))
        self._limits[:first, 0] = -np.inf
        self._limits[self._point] = self._scaled(np.array([region.low, region.high])).T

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
        # The few points held may reach nothing, so at first every row may be excused at a price.
        found = self._generate(self._select(self._excuse), limits, count, budget, enough=0.0)
        if found is None or found[0][self._excuse] > FEASIBLE:
            return None
        needed = max(found[0][self._excuse], 0.0)
        # Where a single point is feasible, the solver may lose it unless it is given some room.
        for room in (0.0, FEASIBLE, 10 * FEASIBLE):
            limits[self._excuse] = 0.0, needed + room
            if found := self._generate(objective, limits, count, budget):
                break
        else:
            raise SolveError(f"The linear solver lost its answer. {_CURE}")
        answer, held = found
        weights = answer[self._width :].reshape(len(held), -1)[:, 0]
        used = weights > SPECK
        weights, positions = weights[used] / weights[used].sum(), held[used]
        point = self._centre + self._spread * answer[self._point]
        mixed = self._centre + self._spread * answer[: self._form.size]
        worth = float(self._worths[0] + self._unit * answer[self._worth])
        point = np.clip(point, self._region.low, self._region.high)
        return Blend(point, worth, positions, weights, mixed)

    def _generate(
        self, objective: Floats, limits: Floats, count: int, budget: float, enough: float = -np.inf
    ) -> tuple[Floats, Ints] | None:
        """Solve, adding support points until none would help. Gives the answer and those held."""
        size, losses = self._form.size, (self._worths[0] - self._worths[:count]) / self._unit
        while True:
            self._monitor.check()
            held = self._held[self._held < count]
            answer = self._solve(objective, limits, held, losses[held], budget)
            if answer is None:
                return None
            slope, offset = -answer.equal_prices[:size], answer.equal_prices[size]
            images = lowest_images(slope, self._points[:count], self._folded.symmetries)
            gains = offset - images @ slope + answer.at_most_prices[0] * losses
            gains[held] = 0.0
            best = np.argsort(-gains)[:_NEW_POINTS]
            if answer.value <= enough or gains[best[0]] <= FEASIBLE / 100:
                return answer.point, held
            self._held = np.append(self._held, best[gains[best] > 0])

    def _solve(
        self, objective: Floats, limits: Floats, held: Ints, losses: Floats, budget: float
    ) -> Optimum | None:
        from scipy import sparse

        symmetries = self._folded.symmetries
        own = transport_rows(symmetries)
        weight = np.eye(1, own.shape[1])
        added = len(held) * own.shape[1]

        def on_top(rows: Floats, beside: Any) -> Any:
            block = sparse.csr_array(rows)
            block.resize((beside.shape[0], added))
            return block

        at_most, most = self._at_most, np.zeros(self._at_most.shape[0])
        if budget < np.inf:
            at_most = sparse.vstack([at_most, sparse.csr_array(self._prices[None])])
            most = np.append(most, budget / self._money)
        sums = [np.vstack([transported(self._points[each], symmetries), weight]) for each in held]
        equal = sparse.block_array(
            [
                [self._equal, on_top(np.hstack(sums), self._equal)],
                [None, sparse.kron(sparse.eye_array(len(held)), sparse.csr_array(own), "csr")],
            ]
        )
        added_rows = on_top(np.outer(losses, weight).reshape(1, -1), at_most)
        return minimise(
            np.append(objective, np.zeros(added)),
            at_most=(sparse.hstack([at_most, added_rows]), most),
            equal=(equal, np.pad(self._sides, (0, equal.shape[0] - len(self._sides)))),
            limits=np.vstack([limits, np.tile([0.0, np.inf], (added, 1))]),
            cure=_CURE,
        )
