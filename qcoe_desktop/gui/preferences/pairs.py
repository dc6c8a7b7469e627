"""The one list of pairs that every way of stating preferences feeds."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import TypeAlias

import numpy as np

from qcoe_desktop.engine.constraints.in_force import links_in_force
from qcoe_desktop.engine.constraints.parts import read_part
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.gui.state.jobs import Job
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.model import standard
from qcoe_desktop.model.arrays import Ints
from qcoe_desktop.model.errors import QcoeError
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
        try:
            for index, each in enumerate(project.constraints):
                if each.type == RANKING:
                    read_part(project, index, self._workspace.document.registry)
        except QcoeError:
            return _source_of(project), None
        return _source_of(project), standard.pairs(project)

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
    above = np.eye(len(names), dtype=bool)
    for pair in pairs:
        if pair.enabled and pair.better in place and pair.worse in place:
            above[place[pair.better], place[pair.worse]] = True
            above[place[pair.worse], place[pair.better]] |= pair.relation == "equal"
    for middle in range(len(names)):
        above |= np.outer(above[:, middle], above[middle])
    return [names[at] for at in np.argsort(-above.sum(axis=1), kind="stable")]


def graph_in_force(project: Project, registry: Registry) -> tuple[list[str], Ints]:
    """The names in every constraint's links, and (E, 2) arrows between them."""
    nodes: dict[str, int] = {}
    names = (name for link in links_in_force(project, registry) for name in link[:2])
    ends = [nodes.setdefault(name, len(nodes)) for name in names]
    return list(nodes), np.array(ends, dtype=np.intp).reshape(-1, 2)
