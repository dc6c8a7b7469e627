"""Which rows the assumptions put in order, and which of them links then force into a tie."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from qcoe_desktop.analysis.graphs import followers
from qcoe_desktop.engine.lp.form import Form
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.tolerance import ROUNDING, TIE
from qcoe_desktop.model.arrays import Bools, Floats, Ints

_MOST_EDGES = 400
_BATCH = 64


@dataclass(frozen=True, eq=False)
class Order:
    """Dominance between J rows: one is at least as good as another whatever was answered.

    It follows from directions, from slope rules with a limit of 0, and from symmetry. Where
    single attributes exchange, evening them out counts as an improvement, as it is a mixture of
    images. Where larger groups exchange, only whole exchanges count, and no rule on those groups.
    A row with a cell that is not known is compared with no other.

    Attributes
    ----------
    ranks
        (R, J). A row dominates another only if none of its ranks is lower.
    blocks
        For each symmetry with K > 1, a (J, M, C) array whose M groups must also be matched.
    """

    ranks: Ints
    blocks: tuple[Floats, ...]

    @classmethod
    def of(cls, problem: Problem, rows: Ints, monitor: Monitor | None = None) -> Order:
        """The order between these rows of a problem, numbered from 0."""
        form = Form.of(problem)
        points = form.fold(problem.points[rows])
        grouped = np.zeros(form.size, dtype=bool)
        blocks = []
        for groups in form.symmetries:
            grouped[groups] = True
            signs = problem.slopes.signs[groups[0]]
            block = points[:, groups]
            block = np.concatenate([block[..., signs >= 0], -block[..., signs <= 0]], axis=2)
            in_order = np.lexsort(block.transpose(2, 0, 1))
            blocks.append(np.take_along_axis(block, in_order[..., None], axis=1))
        alone = ~grouped[form.attributes]
        # The rays keep the slopes of exchanging attributes in order, so only stated rules remain.
        rays = (form.split(form.rays()) > 0).astype(float)
        rays, stated = rays[~rays[:, ~alone].any(axis=1)], form.rules[: len(problem.slopes.limits)]
        stated = stated[(problem.slopes.limits == 0) & ~stated[:, ~alone].any(axis=1)]
        rules = stated @ rays.T
        rules[np.abs(rules) <= TIE * (np.abs(stated) @ rays.T)] = 0.0
        ruled = rules.any(axis=0)
        edges = _cone_edges(rules[:, ruled], monitor or Monitor()) @ rays[ruled]
        edges, parts = np.vstack([rays[~ruled], edges]), form.split(points)
        levels = list(zip(edges @ parts.T, 4 * ROUNDING * edges @ np.abs(parts.T), strict=True))
        for block in blocks:
            ascending = np.sort(block, axis=1).reshape(len(rows), -1)
            levels += [(level, np.zeros(len(rows))) for level in ascending.T]
        ranks = [_ranks(*level) for level in levels] or [np.zeros_like(rows)]
        if (vague := (problem.points[rows] != problem.unfavourable[rows]).any(axis=1)).any():
            apart = np.cumsum(vague) * vague
            ranks += [apart, apart.max() - apart]
        # The narrowest type makes the comparisons several times quicker.
        return cls(np.array(ranks).astype(np.min_scalar_type(len(rows) + 1)), tuple(blocks))

    @classmethod
    def empty(cls, count: int) -> Order:
        """The order in which no row dominates another."""
        places = np.arange(count).astype(np.min_scalar_type(count + 1))
        return cls(np.array([places, places[::-1]]), ())

    def subset(self, rows: Ints) -> Order:
        ranks = np.ascontiguousarray(self.ranks[:, rows])
        return Order(ranks, tuple(block[rows] for block in self.blocks))

    def reversed(self) -> Order:
        return Order(self.ranks.max() - self.ranks, tuple(-block for block in self.blocks))

    def dominates(self, first: Ints, second: Ints) -> Bools:
        """For each i, whether row `first[i]` dominates row `second[i]`."""
        found: Bools = np.all(self.ranks[:, first] >= self.ranks[:, second], axis=0)
        for each in np.flatnonzero(found).tolist() if self.blocks else ():
            found[each] = any(True for _ in self.matched(first[each], second[each : each + 1]))
        return found

    def twins(self) -> Ints:
        """(J,) labels, equal for rows that dominate each other."""
        columns = [self.ranks.T, *(block.reshape(len(block), -1) + 0.0 for block in self.blocks)]
        return np.unique(np.hstack(columns), axis=0, return_inverse=True)[1].ravel()

    def matched(self, row: int, others: Ints) -> Iterator[int]:
        """Those `others` whose groups can each be given a group of `row` that is no worse."""
        for start in range(0, len(others), _BATCH):
            batch = others[start : start + _BATCH]
            covers = [
                (block[row][:, None] >= block[batch][:, None]).all(axis=3) for block in self.blocks
            ]
            likely = np.ones(len(batch), dtype=bool)
            for cover in covers:
                likely &= cover.any(axis=1).all(axis=1) & cover.any(axis=2).all(axis=1)
            for each in np.flatnonzero(likely).tolist():
                if all(_has_matching(cover[each]) for cover in covers):
                    yield int(batch[each])


def _has_matching(allowed: Bools) -> bool:
    from scipy.optimize import linear_sum_assignment  # slow to import, and seldom needed

    return bool(allowed[linear_sum_assignment(~allowed)].all())


def _ranks(values: Floats, errors: Floats) -> Ints:
    """Ranks from 0, shared by values that differ by rounding alone."""
    order = np.argsort(values)
    ranks = np.zeros(len(values), dtype=np.intp)
    ranks[order[1:]] = np.cumsum(np.diff(values[order]) > errors[order][1:] + errors[order][:-1])
    return ranks


def _cone_edges(rules: Floats, monitor: Monitor) -> Floats:
    """The extreme rays of z ≥ 0, rules @ z ≤ 0, by the double description method.

    A rule that would make too many is left out. That widens the cone, so less is claimed.
    """
    edges = np.eye(rules.shape[1])
    tight = edges == 0  # which of the restrictions so far each edge meets exactly
    for rule in rules:
        over = edges @ rule
        over[np.abs(over) <= TIE * (edges @ np.abs(rule))] = 0.0
        kept = over <= 0
        found, meets = [edges[kept]], [np.column_stack([tight[kept], over[kept] == 0])]
        loose, inside = (~tight).astype(np.float32), np.flatnonzero(over < 0)
        for outside in np.flatnonzero(~kept):
            monitor.check()
            shared = tight[outside] & tight[inside]
            # Two edges are neighbours if no third one meets all that they both meet.
            near = (shared.astype(np.float32) @ loose.T == 0).sum(axis=1) == 2
            new = over[outside] * edges[inside[near]] - over[inside[near], None] * edges[outside]
            found.append(new / new.max(axis=1, keepdims=True))
            meets.append(np.column_stack([shared[near], np.ones(len(new), dtype=bool)]))
        if sum(map(len, found)) <= max(_MOST_EDGES, len(edges)):
            edges, tight = np.vstack(found), np.vstack(meets)
    return edges


class _Unvisited:
    """The rows that a search has not reached, with those that a row dominates found on demand."""

    def __init__(self, order: Order) -> None:
        self._order = order
        # Sorted by the first rank, only the rows up to a row's own place need comparing.
        self._rows = np.argsort(order.ranks[0], kind="stable")
        self._ranks = np.ascontiguousarray(order.ranks[:, self._rows])
        self._ends = np.searchsorted(self._ranks[0], order.ranks[0], side="right").tolist()
        self._places = np.argsort(self._rows).tolist()
        self._gone = len(self._rows) + 1
        self.waiting = [True] * len(self._rows)

    def visit(self, row: int) -> None:
        self.waiting[row] = False
        self._ranks[0, self._places[row]] = self._gone

    def below(self, row: int) -> Iterator[int]:
        lower = self._ranks[:, : self._ends[row]] <= self._order.ranks[:, row, None]
        rows = self._rows[np.logical_and.reduce(lower).nonzero()[0]]
        return self._order.matched(row, rows) if self._order.blocks else map(int, rows)


def _search(
    order: Order, links: Mapping[int, Sequence[int]], roots: Sequence[int], monitor: Monitor
) -> Iterator[tuple[int, int]]:
    """Depth first along links and dominance. Gives each row as it is finished, with its root."""
    rest = _Unvisited(order)
    waiting = rest.waiting.__getitem__
    for root in filter(waiting, roots):
        rest.visit(root)
        stack = [(root, filter(waiting, links.get(root, ())))]
        while stack:
            monitor.check()
            row, linked = stack[-1]
            following = next(linked, None)
            if following is None:
                following = next(rest.below(row), None)
            if following is None:
                yield stack.pop()[0], root
            else:
                rest.visit(following)
                stack.append((following, filter(waiting, links.get(following, ()))))


def tie_labels(order: Order, better: Ints, worse: Ints, monitor: Monitor) -> Ints:
    """(J,) labels, equal for rows that links and dominance put each above the other.

    These are Kosaraju's two searches. Dominance is never listed, as it can hold J² pairs.
    """
    lowest_first = np.argsort(order.ranks.sum(axis=0), kind="stable").tolist()
    finished = [row for row, _ in _search(order, followers(better, worse), lowest_first, monitor)]
    labels = np.empty(len(finished), dtype=np.intp)
    for row, root in _search(order.reversed(), followers(worse, better), finished[::-1], monitor):
        labels[row] = root
    return labels


def chain(order: Order, links: Mapping[int, Sequence[int]], start: int, end: int) -> list[int]:
    """Rows from `start` down to `end`, which it must reach. Links alone are used if they do."""
    for with_dominance in (False, True):
        rest, before, queue = _Unvisited(order), {start: start}, deque([start])
        rest.visit(start)
        while queue and end not in before:
            row = queue.popleft()
            for each in (*links.get(row, ()), *(rest.below(row) if with_dominance else ())):
                if each not in before:
                    rest.visit(each)
                    before[each] = row
                    queue.append(each)
        if end in before:
            break
    rows = [end]
    while rows[-1] != start:
        rows.append(before[rows[-1]])
    return rows[::-1]
