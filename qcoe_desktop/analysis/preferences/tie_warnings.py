"""Preferences that force a tie that nobody stated: cycles, and pairs against dominance.

Weak pairs never contradict each other, so the envelope takes these in silence: it lifts every
row involved to the same value. They have to be pointed out.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from qcoe_desktop.analysis.graphs import components, followers
from qcoe_desktop.analysis.preferences.forced_ties import Order, chain, tie_labels
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import LinkTable, Problem
from qcoe_desktop.model.arrays import Bools, Ints
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import counted

_MOST_STEPS = 6


@dataclass(frozen=True)
class PreferenceWarning:
    """Preferences that force a tie.

    Attributes
    ----------
    kind
        "cycle" if the preferences go round by themselves, "dominance" if the attributes close
        the circle.
    rows
        Every row with a link inside the tie, those named in the message first.
    links
        Positions in `Problem.links` of the links that make one circle, in its order. Switching
        off any of them breaks that circle.
    message
        The cause and its effect, in words.
    """

    kind: Literal["cycle", "dominance"]
    rows: tuple[int, ...]
    links: tuple[int, ...]
    message: str


def preference_warnings(
    project: Project, problem: Problem, monitor: Monitor | None = None
) -> list[PreferenceWarning]:
    """One warning for each pair against dominance, and one for each tie that the rest force.

    A tie that was stated as such, or that is between identical rows, is no fault unless a strict
    pair lies inside it. The warning about the latest statement comes first.
    """
    links, monitor = problem.links, monitor or Monitor()
    if not len(links):
        return []
    # Dominance is transitive, so a row without a link is never needed to close a circle.
    rows, ends = np.unique([links.better, links.worse], return_inverse=True)
    better, worse = ends.reshape(2, -1)
    order, equal = Order.of(problem, rows, monitor), _stated_equal(links)
    twins = order.twins()
    meant = components(len(rows), twins[better[equal]], twins[worse[equal]])[twins]
    one_way = links.strict | (meant[better] != meant[worse])
    against = one_way & order.dominates(worse, better)
    words = _Words(project, problem, equal)
    found = [words.against(link) for link in np.flatnonzero(against).tolist()]

    ties = tie_labels(order, better[~against], worse[~against], monitor)
    inside = np.flatnonzero(~against & (ties[better] == ties[worse]))
    for group in map(np.array, followers(ties[better[inside]], inside).values()):
        monitor.check()
        if not one_way[group].any() and np.ptp(meant[better[group]]) == 0:
            continue
        members, ends = np.unique([better[group], worse[group]], return_inverse=True)
        above, below = ends.reshape(2, -1)
        among, linked = order.subset(members), followers(above, below)
        link_of = {(a, b): link for a, b, link in zip(above, below, group.tolist(), strict=True)}
        if one_way[group].any():
            last = np.flatnonzero(one_way[group])[-1]
            link_of[above[last], below[last]] = int(group[last])
            circle = [above[last], *chain(among, linked, below[last], above[last])]
        else:  # separate stated ties, which dominance joins in both directions
            other = int(np.argmax(meant[members] != meant[members[0]]))
            circle = chain(among, linked, 0, other) + chain(among, linked, other, 0)[1:]
        steps = [link_of.get(step) for step in pairwise(circle)]
        found.append(words.circle(rows[members[circle]].tolist(), steps, rows[members]))
    return sorted(found, key=lambda warning: -max(warning.links))


def _stated_equal(links: LinkTable) -> Bools:
    """Which links come with their reverse from the same statement."""
    columns = (links.constraints, links.items, links.better, links.worse)
    keys = list(zip(*(column.tolist() for column in columns), strict=True))
    known = set(keys)
    return np.array([(constraint, item, b, a) in known for constraint, item, a, b in keys])


@dataclass(frozen=True)
class _Words:
    project: Project
    problem: Problem
    equal: Bools

    def against(self, link: int) -> PreferenceWarning:
        better, worse = int(self.problem.links.better[link]), int(self.problem.links.worse[link])
        if better == worse:
            message = f"{self._name(better)} is preferred to itself, which has no effect."
            return PreferenceWarning("cycle", (better,), (link,), message)
        message = (
            f"{self._step(better, worse, link)}, but {self._step(worse, better, None)}. "
            f"{self._effect(2)}"
        )
        return PreferenceWarning("dominance", (better, worse), (link,), message)

    def circle(
        self, circle: Sequence[int], steps: Sequence[int | None], tied: Ints
    ) -> PreferenceWarning:
        """`steps[i]` is the link from `circle[i]` to the next row, or None for dominance."""
        shown = range(len(steps))
        clauses = [self._step(circle[at], circle[at + 1], steps[at]) for at in shown[:_MOST_STEPS]]
        if len(steps) > _MOST_STEPS:
            more = counted(len(steps) - _MOST_STEPS + 1, "more step")
            clauses[-1] = f"{more} lead back to {self._name(circle[0])}"
        links = tuple(dict.fromkeys(link for link in steps if link is not None))
        rows = tuple(dict.fromkeys([*circle, *tied.tolist()]))
        others = len(rows) - len(set(circle))
        effect = self._effect(len(set(circle)))
        if others:
            effect += f" The tie takes in {counted(others, 'more alternative')}."
        if None in steps:
            message = f"With the attributes, these preferences go round: {listed(clauses)}."
            return PreferenceWarning("dominance", rows, links, f"{message} {effect}")
        message = f"These preferences go round in a circle: {listed(clauses)}. {effect}"
        return PreferenceWarning("cycle", rows, links, message)

    def _name(self, row: int) -> str:
        return quoted(self.project.names[row])

    def _step(self, better: int, worse: int, link: int | None) -> str:
        first, second = self._name(better), self._name(worse)
        if link is not None:
            return f"{first} is {'as good as' if self.equal[link] else 'preferred to'} {second}"
        gains, signs = self.problem.points[better] - self.problem.points[worse], self._signs
        if not gains.any():
            return f"{first} has the same attributes as {second}"
        if (gains * signs >= 0).all() and not gains[signs == 0].any():
            return f"{first} is at least as good as {second} on every attribute"
        reasons = ["attributes may exchange places"] if self.problem.symmetries else []
        reasons += ["trade-offs are limited"] if len(self.problem.slopes.rules) else []
        return f"{first} is at least as good as {second} given that {listed(reasons) or 'they tie'}"

    @property
    def _signs(self) -> Ints:
        return self.problem.slopes.signs

    def _effect(self, count: int) -> str:
        whom = "both" if count == 2 else f"all {count:,}"
        best = "highest guaranteed value" if self.project.sign > 0 else "lowest guaranteed cost"
        if count == 2:
            best = best.replace("est ", "er ")
        return f"This forces a tie: {whom} get the {best} of {'the two' if count == 2 else 'any'}."
