"""Sets of answers that no quasiconcave function makes all true, with strict ones read strictly.

Take the winners of some strict answers. Whatever was put above one of them, or matches a mixture
of them, is no worse than the worst of them. If that takes in every one of their losers, the worst
winner is no better than its own loser. Otherwise the losers that are left out can be given the
lowest value and their answers dropped, so peeling in this way decides the matter exactly.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from qcoe_desktop.analysis.graphs import followers
from qcoe_desktop.analysis.preferences.forced_ties import Order, chain, tie_labels
from qcoe_desktop.analysis.preferences.mixtures import Mixtures, bits_of
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import LinkTable, Problem
from qcoe_desktop.engine.tolerance import NEGLIGIBLE

#: Mixtures are tried among the latest claims that name so many rows. Circles are found among all.
MOST_MIXED = 500
_MOST_CORRECTIONS = 200

#: A better row, a worse row and how they relate: "strict", "weak" or "equal".
Claim = tuple[int, int, str]


def claims_of(links: LinkTable) -> dict[Claim, list[tuple[int, int]]]:
    """Each distinct claim, the latest last, with the (constraint, item) of all who make it."""
    columns = (links.constraints, links.items, links.better, links.worse, links.strict)
    stated = list(zip(*(column.tolist() for column in columns), strict=True))
    known = {each[:4] for each in stated}
    found: dict[Claim, list[tuple[int, int]]] = {}
    for constraint, item, better, worse, strict in sorted(stated):
        relation = "strict" if strict else "weak"
        if not strict and (constraint, item, worse, better) in known:
            if better >= worse:
                continue
            relation = "equal"
        claim = better, worse, relation
        found[claim] = found.pop(claim, [])
        found[claim].append((constraint, item))
    return found


class Clashes:
    """Tests on claims about one problem's rows. Bounds and the steepest change play no part."""

    def __init__(self, problem: Problem, monitor: Monitor) -> None:
        if problem.slopes.automatic:
            problem = problem.with_steepness(np.inf)
        self._problem, self._monitor = problem, monitor
        self._mixtures = Mixtures(problem, monitor)

    def smallest(self, claims: Sequence[Claim]) -> list[Claim]:
        """Claims that clash, none of which can be spared; empty if all can be true.

        The plainest kind is looked for first: one pair, a circle, dominance, then mixtures. A
        circle needs no assumption, so it is given whole even if the attributes would cut it short.
        """
        if not any(relation == "strict" for _, _, relation in claims):
            return []
        if plain := _reversal(claims):
            return plain
        if _suits_a_sum(self._problem, claims):
            return []
        if plain := self._circle(claims, dominance=False):
            return plain
        stuck = self._circle(claims, dominance=True) or self._stuck(_latest(claims))
        return self._needed([], stuck) if stuck else []

    def matches(self, row: int, others: Sequence[int]) -> bool:
        """Whether a row is surely at least as good as some mixture of others."""
        return self._mixtures.matches(row, bits_of(set(others)))

    def _circle(self, claims: Sequence[Claim], dominance: bool) -> list[Claim]:
        """A strict claim, and those that lead back to its winner."""
        steps = _steps(claims)
        rows, ends = np.unique(list(steps), return_inverse=True)
        better, worse = ends.reshape(-1, 2).T
        order = (
            Order.of(self._problem, rows, self._monitor) if dominance else Order.empty(len(rows))
        )
        strict = np.array([claim[2] == "strict" for claim in steps.values()])
        if (against := np.flatnonzero(strict & order.dominates(worse, better))).size:
            return [list(steps.values())[against[-1]]]
        ties = tie_labels(order, better, worse, self._monitor)
        inside = np.flatnonzero(strict & (ties[better] == ties[worse]))
        if not len(inside):
            return []
        top, linked = int(better[inside[-1]]), followers(better, worse)
        circle = rows[[top, *chain(order, linked, int(worse[inside[-1]]), top)]].tolist()
        return [steps[step] for step in pairwise(circle) if step in steps]

    def _stuck(self, claims: Sequence[Claim]) -> list[Claim]:
        """The claims that are left when no loser can be peeled off; empty if none is."""
        while strict := [claim for claim in claims if claim[2] == "strict"]:
            self._monitor.check()
            above = self._no_worse({better for better, _, _ in strict}, claims)
            claims = [claim for claim in claims if claim[1] in above]
            if all(worse in above for _, worse, _ in strict):
                return list(claims)
        return []

    def _no_worse(self, winners: set[int], claims: Sequence[Claim]) -> set[int]:
        """The winners, and every loser or link that is no worse than the worst of them."""
        above, count = set(winners), 0
        steps = list(_steps([claim for claim in claims if claim[2] != "strict"]))
        losers = {worse for _, worse, _ in claims} | {worse for _, worse in steps}
        while len(above) > count:
            while fresh := {a for a, b in steps if b in above and a not in above}:
                above |= fresh
            count, bits = len(above), bits_of(above)
            above |= {row for row in losers - above if self._mixtures.matches(row, bits)}
        return above

    def _needed(self, kept: list[Claim], claims: list[Claim]) -> list[Claim]:
        """A minimal part of `claims` that clashes with `kept`, by halving. The whole does."""
        if len(claims) == 1:
            return claims
        early, late = claims[: len(claims) // 2], claims[len(claims) // 2 :]
        for half in (late, early):
            if self._stuck(kept + half):
                return self._needed(kept, half)
        early = self._needed(kept + late, early)
        return early + self._needed(kept + early, late)


def _steps(claims: Sequence[Claim]) -> dict[tuple[int, int], Claim]:
    """For each (better, worse), a claim that says so: a strict one if there is any."""
    steps = {(claim[1], claim[0]): claim for claim in claims if claim[2] == "equal"}
    return steps | {c[:2]: c for c in sorted(claims, key=lambda claim: claim[2] == "strict")}


def _reversal(claims: Sequence[Claim]) -> list[Claim]:
    """A strict claim, and one that says the opposite of the same pair."""
    steps = _steps(claims)
    for claim in reversed(claims):
        if claim[2] == "strict" and (opposite := steps.get((claim[1], claim[0]))):
            return list(dict.fromkeys([opposite, claim]))
    return []


def _suits_a_sum(problem: Problem, claims: Sequence[Claim]) -> bool:
    """Whether a short search finds a weighted sum that puts each claim's better row ahead.

    Most sets of answers pass, which spares loading a solver. A no proves nothing.
    """
    slopes, (better, worse, relations) = problem.slopes, zip(*claims, strict=True)
    if problem.symmetries or len(slopes.rules) or not slopes.steepness or "equal" in relations:
        return False
    gaps = problem.points[[*better]] - problem.points[[*worse]]
    gaps /= np.abs(gaps).max(axis=0) + 1e-300
    gaps /= np.linalg.norm(gaps, axis=1, keepdims=True) + 1e-300
    weights = slopes.signs.astype(float)
    for _ in range(_MOST_CORRECTIONS):
        leads = gaps @ weights
        if leads.min() > NEGLIGIBLE * np.abs(weights).sum():
            return True
        weights += gaps[leads.argmin()] * (0.01 - leads.min())
        weights[weights * slopes.signs < 0] = 0.0
    return False


def _latest(claims: Sequence[Claim]) -> Sequence[Claim]:
    rows: set[int] = set()
    for start in reversed(range(len(claims))):
        rows.update(claims[start][:2])
        if len(rows) > MOST_MIXED:
            return claims[start + 1 :]
    return claims
