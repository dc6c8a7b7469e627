"""Which alternatives can still be the best of a pool.

One leaves for either of two reasons. It is *strictly worse* than another, by strict answers or
by bounds. Or it is *no better* than another that stays, by dominance or by any answer. Those
proven to tie stay or leave together. So a best alternative always remains, and the best one does
if there is only one.
"""

import numpy as np

from qcoe_desktop.analysis.choice.cones import Cones
from qcoe_desktop.analysis.choice.order_from_bounds import Bounds, Edge, Tie
from qcoe_desktop.analysis.graphs import strong_components
from qcoe_desktop.analysis.preferences.mixtures import Mixtures, bits_of, packed
from qcoe_desktop.engine.algorithms.steepness import allowance, excess
from qcoe_desktop.engine.backends.solver import Solver
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.model.arrays import Ints

#: Among more contenders for a later place, mixtures with the places above are not tried.
_MOST_BELOW_RANKED = 60
_ACTIVITY = "Finding the contenders"


class Elimination:
    """All that a problem says about order, without any steepest change the user did not choose.

    Attributes
    ----------
    bounds_clash
        No function fits the stated bounds, so they are not used.
    """

    def __init__(self, problem: Problem, solver: Solver, monitor: Monitor) -> None:
        if problem.slopes.automatic:
            problem = problem.with_steepness(np.inf)
        self._problem, self._monitor = problem, monitor
        self.mixtures = Mixtures(problem, monitor)
        self.cones = Cones(self.mixtures, problem.links)
        self.bounds_clash = False
        self._bounds: Bounds | None = None
        # With every ceiling above every floor, any order fits between them.
        if problem.floors.max() >= problem.ceilings.min():
            worths = solver.solve(problem, monitor.part(0, 0, _ACTIVITY)).worths
            self.bounds_clash = excess(problem, worths) > allowance(problem)
            if not self.bounds_clash:
                self._bounds = Bounds(problem, worths, solver, monitor.part(1, 1, _ACTIVITY))

    def contenders(self, pool: Ints, ranked: int = 0) -> list[Tie]:
        """Those of `pool` that can be its best. The set `ranked` is no worse than any of it."""
        edges = np.column_stack([self._problem.links.better, self._problem.links.worse])
        if self._bounds is not None:
            edges = np.vstack([edges, self._bounds.edges_to_leader(pool)])
        dominators = self.mixtures.dominators(pool, pool)
        edges = np.vstack([edges, np.column_stack([dominators, pool])[dominators >= 0]])
        ties = self._unbeaten(pool, edges, ranked)
        rivals = packed(np.isin(np.arange(len(self._problem.points)), pool))
        self._monitor.report(0.0, _ACTIVITY)
        out = self.cones.rule_out_each(
            np.array([tie[0] for tie in ties], dtype=np.intp), ranked, rivals
        )
        kept = [
            tie
            for tie, gone in zip(ties, out.tolist(), strict=True)
            if not (gone or (len(tie) > 1 and self.cones.rule_out(ranked | bits_of(tie), rivals)))
        ]
        # Only statements that clash with each other can leave none.
        kept = kept or ties
        if ranked and 1 < len(kept) <= _MOST_BELOW_RANKED:
            kept = self._narrowed(kept, [], ranked, every=True)
        if self._bounds is not None and len(kept) > 1:
            kept = self._bounds.reaching(pool, kept) or kept
            kept = self._narrowed(kept, self._bounds.edges_among([tie[0] for tie in kept]), ranked)
        return kept

    def implies(self, first: int, second: int) -> bool:
        """Whether the bounds order two contenders. Among many, `contenders` has not checked."""
        return self._bounds is not None and bool(self._bounds.edges_among([first, second]))

    def _narrowed(
        self, ties: list[Tie], edges: list[Edge], ranked: int, every: bool = False
    ) -> list[Tie]:
        """`_unbeaten` again, among these ties alone."""
        if not edges and not every:
            return ties
        rings = [(tie[index - 1], row) for tie in ties for index, row in enumerate(tie)]
        return self._unbeaten(np.sort(np.concatenate(ties)), np.array(rings + edges), ranked, every)

    def _unbeaten(self, pool: Ints, edges: Ints, ranked: int, every: bool = False) -> list[Tie]:
        """The ties with nothing else of the pool at least as good, given (better, worse) edges.

        A row that matches a mixture of a tie is at least as good as the tie, which adds an edge.
        That is tried for real ties, and with `every` for single rows too.
        """
        edges = edges[np.isin(edges, pool).all(axis=1)]
        examined: set[Tie] = set()
        while True:
            ties = _top_components(pool, edges, len(self._problem.points))
            fresh = [tie for tie in ties if (every or len(tie) > 1) and tie not in examined]
            if not fresh:
                return ties
            examined.update(fresh)
            for tie in fresh:
                above = self.mixtures.matching(pool, bits_of(tie) | ranked)
                edges = np.vstack([edges, np.column_stack([above, np.full(len(above), tie[0])])])


def _top_components(pool: Ints, edges: Ints, count: int) -> list[Tie]:
    """The strongly connected parts of the pool that no edge enters from outside."""
    better, worse = edges.T
    labels = strong_components(count, better, worse)
    beaten = labels[worse][labels[better] != labels[worse]]
    found: dict[int, list[int]] = {}
    top = pool[~np.isin(labels[pool], beaten)]
    for row, label in zip(top.tolist(), labels[top].tolist(), strict=True):
        found.setdefault(label, []).append(row)
    return [tuple(rows) for rows in found.values()]
