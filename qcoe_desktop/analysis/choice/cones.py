"""What strict answers rule out, under quasiconcavity alone.

Take some strict answers, and an alternative z. Suppose that each of their losers matches a
mixture of z and their winners. Then no loser is worse than the worst of z and the winners, and
that worst cannot be a winner, who is better than a loser. So z is strictly worse than every one
of those winners.

With one loser this is the convex cone of Korhonen, Wallenius and Zionts. With several it also
covers chains through dominance and through other cones. The largest such set of answers is found
by peeling: drop any loser that matches no mixture, with its answers, until none can be dropped.
"""

from functools import reduce
from itertools import accumulate
from operator import or_

import numpy as np

from qcoe_desktop.analysis.preferences.mixtures import Mixtures, bits_of
from qcoe_desktop.engine.problem import LinkTable
from qcoe_desktop.model.arrays import Bools, Ints

#: Only the latest answers among this many alternatives make cones. Earlier ones still rule out
#: their own losers.
MOST_LINKED = 300
#: Fewer rows than this in all, or in one group of them, are quicker to peel one by one.
_MANY, _TOGETHER = 150, 2


class Cones:
    """The strict answers of a problem.

    Attributes
    ----------
    doubted
        Alternatives whose answers cannot all be strictly true. Those answers, and any that lean
        on them, are read as "at least as good".
    """

    def __init__(self, mixtures: Mixtures, links: LinkTable) -> None:
        self._mixtures = mixtures
        self.doubted: list[int] = []
        links = _latest(links)
        rows, ends = np.unique([links.better, links.worse], return_inverse=True)
        better, worse = ends.reshape(2, -1)
        at_least = _closure(len(rows), better, worse)
        strict = links.strict
        stuck = self._prepare(rows, at_least, better[strict], worse[strict])
        if stuck:
            self.doubted = sorted(self._smallest(stuck))
            strict = strict & ~at_least[worse][:, np.searchsorted(rows, stuck)].any(axis=1)
            self._prepare(rows, at_least, better[strict], worse[strict])

    def rule_out(self, given: int, rivals: int) -> bool:
        """Whether the worst of the set `given` is strictly worse than one of the set `rivals`."""
        stuck = self._peel(self._order, given, rivals)
        return any(self._winners[loser] & rivals for loser in stuck)

    def rule_out_each(self, rows: Ints, given: int, rivals: int) -> Bools:
        """`rule_out` for the set `given` with each of `rows` in turn.

        Rows with the same losers left peel together, unless they are few or the call is close.
        """
        out, winners = np.zeros(len(rows), dtype=bool), self._winners
        completing = self._mixtures.completing
        together = len(rows) >= _MANY
        for loser in self._order if together else ():
            if winners[loser] & rivals:
                places = np.flatnonzero(~out)
                out[places] = completing(loser, given | winners[loser], rows[places])[0]
        # Each round peels one more loser. Groups that have the same ones left become one.
        groups = {frozenset(self._order): (self._order, [np.flatnonzero(~out)])}
        while groups:
            latest, groups = groups, {}
            for losers, parts in latest.values():
                places = np.concatenate(parts)
                others = reduce(or_, map(winners.__getitem__, losers), given)
                alone: list[int] = []
                for stuck, loser in enumerate(losers):
                    if not together or len(places) < _TOGETHER:
                        alone, places = alone + places.tolist(), places[:0]
                        break
                    inside, outside = completing(loser, others, rows[places])
                    if outside.any():
                        rest = [*losers[stuck + 1 :], *losers[:stuck]]
                        groups.setdefault(frozenset(rest), (rest, []))[1].append(places[outside])
                    alone, places = alone + places[~inside & ~outside].tolist(), places[inside]
                out[places] = any(winners[each] & rivals for each in losers)
                for place in alone:
                    left = self._peel(losers, given | 1 << int(rows[place]), rivals)
                    out[place] = any(winners[each] & rivals for each in left)
        return out

    def _prepare(self, rows: Ints, at_least: Bools, better: Ints, worse: Ints) -> list[int]:
        """Note who beats each loser, and an order for peeling. Returns those that never peel."""
        beats = at_least[:, better].astype(np.float32) @ at_least[worse] > 0
        losers = np.flatnonzero(beats.any(axis=0))
        losers = losers[np.argsort(-beats[:, losers].sum(axis=0), kind="stable")]
        self._winners = {int(rows[each]): bits_of(rows[beats[:, each]]) for each in losers}
        self._order: list[int] = []
        return self._peel(list(self._winners), peeled=self._order)

    def _peel(
        self, losers: list[int], given: int = 0, rivals: int = 0, peeled: list[int] | None = None
    ) -> list[int]:
        """The losers that never peel; or just one, if its own cone puts `given` below a rival."""
        winners, matches = self._winners, self._mixtures.matches
        while losers:
            later = list(accumulate(map(winners.__getitem__, reversed(losers)), or_))
            kept, others = [], given
            for loser in losers:
                if matches(loser, others | later.pop()):
                    if winners[loser] & rivals and matches(loser, given | winners[loser]):
                        return [loser]
                    kept.append(loser)
                    others |= winners[loser]
                elif peeled is not None:
                    peeled.append(loser)
            if len(kept) == len(losers):
                break
            losers = kept
        return losers

    def _smallest(self, stuck: list[int]) -> list[int]:
        """Losers that clash, none of whom can be left out."""
        for loser in stuck:
            stuck = self._peel([each for each in stuck if each != loser]) or stuck
        return stuck


def _latest(links: LinkTable) -> LinkTable:
    """The last links, as many as join no more than `MOST_LINKED` rows."""
    ends = np.column_stack([links.better, links.worse])[::-1].ravel()
    firsts = np.sort(np.unique(ends, return_index=True)[1])
    count = len(links) if len(firsts) <= MOST_LINKED else firsts[MOST_LINKED] // 2
    return links.subset(np.arange(len(links) - count, len(links)))


def _closure(count: int, better: Ints, worse: Ints) -> Bools:
    """At [a, b], whether a chain of links makes a at least as good as b."""
    reach = np.eye(count, dtype=bool)
    reach[better, worse] = True
    for middle in np.intersect1d(better, worse).tolist():
        reach[reach[:, middle]] |= reach[middle]
    return reach
