"""The one list of pairs that every way of stating preferences feeds."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import TypeAlias

import numpy as np

from qcoe_desktop.engine.edits import is_readable
from qcoe_desktop.gui.state.jobs import Job
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.model import standard
from qcoe_desktop.model.arrays import Ints
from qcoe_desktop.model.project import Constraint, Project
from qcoe_desktop.model.standard import RANKING, Pair

#: What the pairs are read from, and checked against.
_Source: TypeAlias = tuple[list[Constraint], Sequence[str]]


class PairList:
    """The project's pairs, read once for each change to them."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._source: _Source | None = None
        self._pairs: list[Pair] | None = None
        self._reading = Job(workspace)
        self._reading.finished.connect(self._keep)
        workspace.document.changed.connect(self._read_ahead)

    @property
    def readable(self) -> bool:
        """False if a file's pairs are damaged. They then read as none, and cannot be replaced."""
        project = self._workspace.project
        if _source_of(project) != self._source:
            self._reading.cancel()
            self._keep(self._read(project))
        return self._pairs is not None

    @property
    def pairs(self) -> Sequence[Pair]:
        return self._pairs if self.readable and self._pairs else ()

    def store(self, label: str, pairs: Iterable[Pair]) -> None:
        if self.readable:
            new = list(pairs)
            project = standard.with_pairs(self._workspace.project, new)
            self._source, self._pairs = _source_of(project), new  # saves reading them back
            self._workspace.document.edit(label, project)

    def add(self, label: str, new: Iterable[Pair]) -> int:
        """Append pairs, but for those that are in force already. Returns how many were new."""
        fresh = unstated(self.pairs, new)
        if fresh:
            self.store(label, [*self.pairs, *fresh])
        return len(fresh)

    def switch(self, positions: Collection[int], on: bool) -> None:
        chosen = set(positions)
        changed = (
            replace(pair, enabled=on) if at in chosen else pair
            for at, pair in enumerate(self.pairs)
        )
        noun = "pair" if len(chosen) == 1 else "pairs"
        self.store(f"switch {'on' if on else 'off'} {noun}", changed)

    def _read_ahead(self) -> None:
        """Thousands of pairs would otherwise be read as the page is next shown."""
        project = self._workspace.project
        if _source_of(project) != self._source:
            self._reading.start(lambda _: self._read(project))

    def _read(self, project: Project) -> tuple[_Source, list[Pair] | None]:
        sound = is_readable(project, self._workspace.document.registry, [RANKING])
        return _source_of(project), standard.pairs(project) if sound else None

    def _keep(self, read: tuple[_Source, list[Pair] | None]) -> None:
        self._source, self._pairs = read


def _source_of(project: Project) -> _Source:
    return [each for each in project.constraints if each.type == RANKING], project.names


def unstated(old: Iterable[Pair], new: Iterable[Pair]) -> list[Pair]:
    """Those of the `new` pairs that neither repeat one in force nor each other."""

    def claim(pair: Pair) -> tuple[object, ...]:
        ends = (pair.better, pair.worse)
        return (*(sorted(ends) if pair.relation == "equal" else ends), pair.relation)

    known, fresh = {claim(pair) for pair in old if pair.enabled}, []
    for pair in new:
        if claim(pair) not in known:
            known.add(claim(pair))
            fresh.append(pair)
    return fresh


def with_order(old: Sequence[Pair], order: Sequence[tuple[str, bool]]) -> tuple[list[Pair], int]:
    """Pairs with an order stated, and how many of the old ones it has switched off.

    `order` holds names from the best down, each with whether it ties with the one above. An
    earlier pair that says otherwise about two of these names is switched off, but kept.
    """
    steps = accumulate(int(not tied) for _, tied in order)
    place = {name: step for (name, _), step in zip(order, steps, strict=True)}

    def clashes(pair: Pair) -> bool:
        if not (pair.enabled and pair.better in place and pair.worse in place):
            return False
        lead = place[pair.worse] - place[pair.better]
        return {"weak": lead < 0, "strict": lead <= 0, "equal": lead != 0}[pair.relation]

    kept = [replace(pair, enabled=False) if clashes(pair) else pair for pair in old]
    chain = (
        Pair(above, below, "equal" if tied else "strict")
        for (above, _), (below, tied) in pairwise(order)
    )
    return kept + unstated(kept, chain), sum(map(clashes, old))


def best_first(names: Sequence[str], pairs: Iterable[Pair]) -> list[str]:
    """A few names in an order that agrees with the pairs among them, and is otherwise kept."""
    place = {name: at for at, name in enumerate(names)}
    nodes, edges = graph_of(p for p in pairs if p.better in place and p.worse in place)
    ends = np.array([place[name] for name in nodes], dtype=np.intp)[edges]
    above = np.eye(len(names), dtype=bool)
    above[ends[:, 0], ends[:, 1]] = True
    for middle in range(len(names)):
        above |= np.outer(above[:, middle], above[middle])
    return [names[at] for at in np.argsort(-above.sum(axis=1), kind="stable")]


def graph_of(pairs: Iterable[Pair]) -> tuple[list[str], Ints]:
    """The names in the pairs that are on, and (E, 2) arrows between them; both ways for a tie."""
    nodes: dict[str, int] = {}
    edges = []
    for pair in pairs:
        if pair.enabled:
            ends = [nodes.setdefault(name, len(nodes)) for name in (pair.better, pair.worse)]
            edges += ends + ends[::-1] if pair.relation == "equal" else ends
    return list(nodes), np.array(edges, dtype=np.intp).reshape(-1, 2)


def first_positions(project: Project) -> dict[int, int]:
    """Where in the one list each ranking constraint's pairs begin, by its place in the project."""
    found, count = {}, 0
    for index, each in enumerate(project.constraints):
        if each.type == RANKING:
            found[index] = count
            count += len(each.settings.get("pairs") or ())
    return found
