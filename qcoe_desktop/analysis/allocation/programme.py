"""The linear programme of the best mix, in the problem's units.

A mix x is worth v if some mixture m of support points keeps a worth of v after paying for what x
lacks. What it lacks is measured along each *ray* of the allowed slopes: one attribute, or, where
single attributes exchange, the mean of the k worst of them. That mean is the least over all sets
of k, so a set gets its row only once a mix falls short in it. Groups that exchange as a whole are
moved about inside m instead.
"""

from dataclasses import dataclass

import numpy as np

from qcoe_desktop.analysis.allocation.shares import Shares
from qcoe_desktop.analysis.column_sizes import usual_spreads
from qcoe_desktop.analysis.level_sets.image_hulls import transport_rows, transported
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.lp.form import Form
from qcoe_desktop.engine.lp.general import minimise
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.tolerance import FEASIBLE
from qcoe_desktop.model.arrays import Floats, Ints

#: So many of the rays in which a mix falls short get a row in each round, spread among them.
_NEW_ROWS = 12
_CURE = "Try rounding the data, or a smaller steepest change."


@dataclass(frozen=True, eq=False)
class Found:
    """The (R,) shares, the weights of the first support points, and the objective's value."""

    shares: Floats
    weights: Floats
    best: float


class MixProgramme:
    """Mixes of the rows on offer, against mixtures of the first `count` support points.

    The variables are the shares; the trades that slope rules allow; the shortfall; the margin to
    spare; and for each support point its weight, with the moves of its groups.
    """

    def __init__(self, envelope: Envelope, shares: Shares, monitor: Monitor) -> None:
        problem, support = envelope.problem, envelope.solution.support
        slopes = problem.slopes
        self._form = form = Form.of(problem)
        self._shares, self._monitor = shares, monitor
        self._worths = worths = envelope.solution.worths[support]
        spread = usual_spreads(problem.points, problem.symmetries)
        centre = np.median(problem.points, axis=0)
        for groups in problem.symmetries:
            centre[groups] = centre[groups].mean(axis=0)
        self._offered = (problem.unfavourable[shares.rows] - centre) / spread
        self._rays = form.rays()
        lengths = np.abs(self._rays) @ spread
        drop = slopes.steepness * float(spread.max())
        self._unit = float(np.ptp(worths)) or (drop if 0 < drop < np.inf else 1.0)

        # What a unit of each trade, and of shortfall, makes up along each ray and takes in worth.
        self._relief, prices = self._rays @ slopes.rules.T, slopes.limits
        if slopes.steepness < np.inf:
            self._relief = np.column_stack([self._relief, np.ones(len(lengths))])
            prices = np.append(prices, slopes.steepness)
        self._relief = self._relief / lengths[:, None]
        sizes = np.abs(self._relief).max(axis=0, initial=0.0)
        sizes[sizes == 0] = 1.0
        self._relief, self._prices = self._relief / sizes, prices / sizes / self._unit

        self._moves = transport_rows(form.symmetries)
        points = (form.fold(problem.points[support]) - centre) / spread
        self._needs = np.hstack([self._rays @ transported(p, form.symmetries) for p in points])
        # The rows so far: each one's ray, and what each row on offer gives along it.
        self._held, self._gives = np.empty(0, dtype=np.intp), np.empty((0, len(shares.rows)))
        folded = np.count_nonzero(self._rays, axis=1) > 1
        first = np.concatenate([np.flatnonzero(~folded), _spaced(np.flatnonzero(folded))])
        self._hold(first, self._offered.mean(axis=0))

    def highest(self, count: int) -> Found | None:
        """The mix of greatest worth, before the cap by the lowest point; None if none has any."""
        return self._generate(count, None)

    def safest(self, count: int, level: float) -> Found | None:
        """The mix that reaches `level` with most to spare along every ray. It may be negative."""
        return self._generate(count, level)

    def _hold(self, which: Ints, point: Floats) -> int:
        """Add the rows of these rays, as they lie at a point. Gives how many were new."""
        slopes = self._rays[which]
        gives = self._form.unfold(slopes, np.broadcast_to(point, slopes.shape)) @ self._offered.T
        new = [
            at
            for at, ray in enumerate(which)
            if not (self._gives[self._held == ray] == gives[at]).all(axis=1).any()
        ]
        self._held = np.append(self._held, which[new])
        self._gives = np.vstack([self._gives, gives[new]])
        return len(new)

    def _generate(self, count: int, level: float | None) -> Found | None:
        from scipy import sparse  # slow to import

        offered, width = len(self._offered), self._moves.shape[1]
        # Every variable but the shares, with the margin last.
        demands = np.column_stack(
            [self._needs[:, : count * width], -self._relief, np.ones(len(self._rays))]
        )
        size = offered + demands.shape[1]
        weights = slice(offered, offered + count * width, width)
        losses, sums = np.zeros(size), np.zeros((2, size))
        losses[weights] = (self._worths[0] - self._worths[:count]) / self._unit
        losses[weights.stop : -1] = self._prices
        sums[0, :offered] = sums[1, weights] = 1.0
        moves = sparse.kron(sparse.eye_array(count), sparse.csr_array(self._moves), "csr")
        edges = (sparse.csr_array((moves.shape[0], n)) for n in (offered, size - weights.stop))
        moves = sparse.hstack([next(edges), moves, next(edges)])
        equal = (
            sparse.vstack([sparse.csr_array(sums), moves]),
            np.pad([1.0, 1.0], (0, moves.shape[0])),
        )
        limits = np.tile([0.0, np.inf], (size, 1))
        limits[:offered] = np.column_stack([self._shares.low, self._shares.high])
        # A spread to spare is plenty, and trades might otherwise make it endless.
        limits[-1] = (0.0, 0.0) if level is None else (-np.inf, 10.0)
        costs = losses if level is None else -np.eye(1, size, size - 1)[0]
        while True:
            self._monitor.check()
            rows, most = np.hstack([-self._gives, demands[self._held]]), np.zeros(len(self._held))
            if level is not None:
                rows = np.vstack([rows, losses])
                most = np.append(most, (self._worths[0] - level) / self._unit)
            answer = minimise(costs, at_most=(rows, most), equal=equal, limits=limits, cure=_CURE)
            if answer is None:
                return None
            shares, rest = answer.point[:offered], answer.point[offered:]
            point = shares @ self._offered
            lacks = demands @ rest - self._rays @ self._form.fold(point)
            short = np.flatnonzero(lacks > 2 * FEASIBLE)
            if not len(short) or not self._hold(np.union1d(_spaced(short), lacks.argmax()), point):
                worth = self._worths[0] - self._unit * answer.value
                return Found(shares, answer.point[weights], worth if level is None else rest[-1])


def _spaced(items: Ints) -> Ints:
    places = np.linspace(0, len(items) - 1, min(len(items), _NEW_ROWS))
    return items[places.round().astype(np.intp)]
