"""The value problem: running the compiled sorting, and settling its doubts on GLOP."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from qcoe_desktop.plugin import Monitor, Problem, Solution, Trace
from qcoe_desktop.plugin.solving import RANKING, Predictor
from qcoe_plugins.backends.glop import GlopSolver
from qcoe_plugins.backends.kernel.blocks import BUDGET, DONE, DOUBTFUL, RUN, Frontier, Ranking
from qcoe_plugins.backends.kernel.coordinates import Coordinates

#: Support points are first pruned when there are this many.
FIRST_PRUNING = 64
#: Groups of this many rows split into single ones.
SMALLEST_GROUP = 24


def _check(problem: Problem) -> None:
    """Compiled code checks no index, so a problem that was derived wrongly must stop here."""
    rows, links = len(problem.points), problem.links
    if problem.floors.shape != (rows,) or not problem.floors.max() < np.inf:
        raise ValueError("each point needs a floor that is finite or −∞")
    ends = np.stack([links.better, links.worse])
    if ends.size and not 0 <= ends.min() <= ends.max() < rows:
        raise ValueError("a link names a point that is not there")


class Sorting:
    """One solve of one problem."""

    def __init__(self, problem: Problem, monitor: Monitor) -> None:
        _check(problem)
        self.problem, self.monitor = problem, monitor
        self.coordinates = coordinates = Coordinates(problem)
        rows, size = coordinates.points.shape
        links, slots = problem.links, rows + RUN
        self.lp = coordinates.programme(rows, problem.floors[problem.floors > -np.inf])
        self.frontier = Frontier(
            # With many parts a corner is far above all of its rows, and bounds nothing.
            smallest=SMALLEST_GROUP if size <= 8 and not coordinates.form.symmetries else 2 * rows,
            corners=(size, slots),
            slopes=(size, slots),
            bounds=np.full(slots, -np.inf),
            peaks=np.full(slots // RUN + RUN, -np.inf),
            **dict.fromkeys(("order", "slots", "starts", "ends", "solved"), rows),
        )
        trace = Trace.blank(rows, size, size + 1)
        self.ranking = Ranking(
            rows=rows,
            points=coordinates.points,
            floors=problem.floors.copy(),
            by_floor=np.argsort(-problem.floors, kind="stable"),
            better=links.better,
            worse=links.worse,
            link_count=len(links),
            next_links=len(links),
            level=np.inf,
            prune_at=FIRST_PRUNING,
            doubtful=-1,
            worths=np.full(rows, -np.inf),
            **dict.fromkeys(("first_links", "lifted", "support", "held"), rows),
            **vars(trace),
        )

    def run(self, rank: Callable[..., int]) -> Solution:
        ranking, monitor = self.ranking, self.monitor
        blocks = ranking.address, self.frontier.address, self.lp.address
        monitor.report(0.0, RANKING)
        while (outcome := rank(*blocks, BUDGET)) != DONE:
            if outcome == DOUBTFUL:
                self._resolve(ranking.doubtful)
            monitor.report(ranking.settled / ranking.rows, RANKING)
        monitor.report(1.0, RANKING)
        trace = Trace(
            ranking.sources,
            ranking.links,
            self.coordinates.slopes(ranking.slopes),
            ranking.partners,
            ranking.weights,
            ranking.predictions,
        )
        return Solution(ranking.worths, ranking.support[: ranking.support_count].copy(), trace)

    @cached_property
    def _predictor(self) -> Predictor:
        return Predictor(self.problem, GlopSolver, self.monitor)

    def _resolve(self, row: int) -> None:
        ranking, predictor, points = self.ranking, self._predictor, self.problem.points
        fold = predictor.form.fold
        new = ranking.support[predictor.count : ranking.support_count]
        predictor.extend(fold(points[new]), ranking.worths[new])
        proof = predictor.predict(fold(points[row]))
        used = len(proof.positions)
        ranking.partners[row], ranking.weights[row] = 0, 0.0
        ranking.partners[row, :used] = ranking.support[proof.positions]
        ranking.weights[row, :used] = proof.weights
        self.lp.worth = proof.worth
        self.lp.parts[: self.coordinates.size] = self.coordinates.parts(proof.slope)
