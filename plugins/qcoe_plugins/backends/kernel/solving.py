"""The value problem: running the compiled sorting, and settling its doubts on GLOP."""

from dataclasses import replace

import numpy as np

from qcoe_desktop.plugin import Floats, Monitor, Problem, Solution, Trace
from qcoe_desktop.plugin.solving import RANKING, Predictor
from qcoe_plugins.backends.glop import GlopSolver
from qcoe_plugins.backends.kernel.blocks import (
    BUDGET,
    DONE,
    DOUBTFUL,
    PLANE_PARTS,
    PLANES,
    RUN,
    Frontier,
    Planes,
    Programme,
    Ranking,
)
from qcoe_plugins.backends.kernel.coordinates import Coordinates
from qcoe_plugins.backends.kernel.machine_code import MachineCode
from qcoe_plugins.backends.kernel.memory import STRIDE, padded

#: Support points are first pruned when there are this many.
FIRST_PRUNING = 64
#: Groups of this many rows split into single ones.
SMALLEST_GROUP = 24


def _check(problem: Problem) -> None:
    """Compiled code checks no index, so a problem that was derived wrongly must stop here."""
    ends = np.concatenate([problem.links.better, problem.links.worse])
    if ends.size and not 0 <= ends.min() <= ends.max() < len(problem.points):
        raise ValueError("a link names a point that is not there")


class Sorting:
    """The memory in which one problem is solved, with any floors in turn. For one thread."""

    def __init__(self, problem: Problem, code: MachineCode) -> None:
        self._problem, self._code = problem, code
        self._is_ready = False

    def __call__(self, floors: Floats, monitor: Monitor) -> Solution:
        found = self.in_place(floors, monitor)
        trace = Trace(*(each.copy() for each in vars(found.trace).values()))
        return Solution(found.worths, found.support, trace)

    def in_place(self, floors: Floats, monitor: Monitor) -> Solution:
        """A solution whose trace the next solve writes over."""
        self._begin(floors)
        ranking, predictor = self._ranking, None
        rank = self._code.functions(monitor)["rank"]
        blocks = ranking.address, self._frontier.address, self._planes.address, self._lp.address
        monitor.report(0.0, RANKING)
        while (outcome := rank(*blocks, BUDGET)) != DONE:
            if outcome == DOUBTFUL:
                varied = replace(self._problem, floors=floors)
                predictor = predictor or Predictor(varied, GlopSolver, monitor)
                self._resolve(ranking.doubtful, predictor)
            monitor.report(ranking.settled / ranking.rows, RANKING)
        monitor.report(1.0, RANKING)
        slopes, mixtures = self._coordinates.slopes(ranking.slopes), ranking.partners
        trace = Trace(
            ranking.sources, ranking.links, slopes, mixtures, ranking.weights, ranking.predictions
        )
        support = ranking.support[: ranking.support_count].copy()
        return Solution(ranking.worths[: len(floors)].copy(), support, trace)

    def _begin(self, floors: Floats) -> None:
        order = (-floors).argsort(kind="stable")  # which puts +∞ first, and NaN last
        fits = floors.shape == self._problem.points.shape[:1]
        if not (fits and floors.item(order[0]) < np.inf > floors.item(order[-1])):
            raise ValueError("each point needs a floor that is finite or −∞")
        stated = floors[order[: np.count_nonzero(floors > -np.inf)]]
        if self._is_ready and self._coordinates.suits(stated):
            self._coordinates.expect(self._lp, stated)
        else:
            self._allocate(self._problem, stated)
        ranking = self._ranking
        ranking.floors[: len(floors)], ranking.by_floor[: len(floors)] = floors, order
        ranking.support_count = 0

    def _allocate(self, problem: Problem, stated: Floats) -> None:
        _check(problem)
        coordinates = Coordinates(problem, stated)
        self._coordinates: Coordinates = coordinates
        rows, size = coordinates.points.shape
        links, slots, symmetries = problem.links, rows + RUN, coordinates.form.symmetries
        self._lp: Programme = coordinates.programme(rows, stated)
        self._frontier: Frontier = Frontier(
            # With many parts a corner is far above all of its rows, and bounds nothing.
            smallest=SMALLEST_GROUP if size <= 8 and not symmetries else 2 * rows,
            corners=(rows, size + 1),
            slopes=(rows, size + 1),
            rough=(size + 1, slots),
            bounds=slots,
            peaks=slots // RUN + RUN,
            **dict.fromkeys(("order", "slots", "starts", "ends", "solved", "suspects"), rows),
        )
        borrows = size <= PLANE_PARTS and self._lp.steepness < np.inf and not symmetries
        room = padded(min(PLANES, rows), STRIDE) if borrows else 0
        self._planes: Planes = Planes(
            room=room,
            rough=(size + 1, room),
            slopes=(room, size + 1),
            bases=np.empty((room, (size + 5) * padded(size + 1))),
            shortlists=np.empty((room, STRIDE), np.int64),
            listed=room,
        )
        self._ranking: Ranking = Ranking(
            rows=rows,
            points=coordinates.rows,
            better=links.better,
            worse=links.worse,
            link_count=len(links),
            next_links=len(links),
            first_pruning=FIRST_PRUNING,
            **dict.fromkeys(("floors", "by_floor", "worths"), rows),
            **dict.fromkeys(("first_links", "lifted", "support", "held", "mixed_at"), rows),
            **vars(Trace.blank(rows, size, size + 1)),
        )
        self._is_ready = True

    def _resolve(self, row: int, predictor: Predictor) -> None:
        ranking, points = self._ranking, self._problem.points
        fold = predictor.form.fold
        new = ranking.support[predictor.count : ranking.support_count]
        predictor.extend(fold(points[new]), ranking.worths[new])
        proof = predictor.predict(fold(points[row]))
        used = len(proof.positions)
        ranking.partners[row], ranking.weights[row] = 0, 0.0
        ranking.partners[row, :used] = ranking.support[proof.positions]
        ranking.weights[row, :used] = proof.weights
        self._lp.worth = proof.worth
        self._lp.parts[: self._coordinates.size] = self._coordinates.parts(proof.slope)
