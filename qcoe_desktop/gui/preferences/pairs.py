"""The one list of pairs that every way of stating preferences feeds."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import TypeAlias

import numpy as np
from PySide6.QtCore import QTimer

from qcoe_desktop.engine.constraints.in_force import links_in_force
from qcoe_desktop.engine.constraints.parts import read_part
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.model import standard
from qcoe_desktop.model.arrays import Ints
from qcoe_desktop.model.errors import QcoeError
from qcoe_desktop.model.people import voices_in_force
from qcoe_desktop.model.project import Constraint, Project
from qcoe_desktop.model.standard import RANKING, Pair

#: What the pairs are read from, and checked against.
_Source: TypeAlias = tuple[list[Constraint], Sequence[str]]
_ByPerson: TypeAlias = dict[str, list[Pair]]
_Read: TypeAlias = tuple[_Source, list[Pair] | None, _ByPerson]
_PAUSE_MS = 400


class PairList:
    """The project's pairs, read once for each change to them."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._source: _Source | None = None
        self._pairs: list[Pair] | None = None
        self._own: _ByPerson = {}
        #: What was read before, to which an undo may return.
        self._earlier: _Read | None = None
        self._reading = Worker(workspace)
        self._reading.finished.connect(self._keep)
        # After a pause, or it would compete with the repaint and the solve that an edit brings.
        pause = QTimer(workspace, singleShot=True, interval=_PAUSE_MS)
        pause.timeout.connect(self._read_ahead)
        workspace.document.changed.connect(pause.start)

    @property
    def readable(self) -> bool:
        """False if a file's pairs are damaged. They then read as none, and cannot be replaced."""
        project = self._workspace.project
        if (source := _source_of(project)) != self._source:
            self._reading.cancel()
            earlier = self._earlier
            self._keep(earlier if earlier and earlier[0] == source else self._read(project))
        return self._pairs is not None

    @property
    def pairs(self) -> Sequence[Pair]:
        return self._pairs if self.readable and self._pairs else ()

    def given_by(self, person: str) -> Sequence[Pair]:
        """One person's pairs, or for "" those of nobody."""
        return self._own.get(person, ()) if self.readable else ()

    def store(self, label: str, pairs: Iterable[Pair], into: Project | None = None) -> None:
        """`into` is a changed project to hold them, within the same step."""
        if self.readable:
            new = list(pairs)
            project = standard.with_pairs(into or self._workspace.project, new)
            self._edit(label, project, new, _by_person(new))

    @property
    def voices(self) -> set[str]:
        """The `by` of the answers that count in the present view."""
        return voices_in_force(self._workspace.project) if self.readable else {""}

    def owned(self, pairs: Iterable[Pair]) -> list[Pair]:
        """New pairs, with those that name nobody given to the person in view."""
        by = self._workspace.document.answerer
        return [pair if pair.by else replace(pair, by=by) for pair in pairs]

    def add(self, label: str, new: Iterable[Pair], into: Project | None = None) -> None:
        """Append pairs. One that was given before is kept too: saying it twice is evidence."""
        new, into = list(new), into or self._workspace.project
        pairs = [*self.pairs, *new]
        if self.readable and _source_of(into)[0] == _source_of(self._workspace.project)[0]:
            grown = {by: [*self.given_by(by), *more] for by, more in _by_person(new).items()}
            self._edit(label, standard.with_more_pairs(into, new), pairs, self._own | grown)
        else:
            self.store(label, pairs, into)

    def switch(self, positions: Collection[int], on: bool) -> None:
        chosen = set(positions)
        changed = (
            replace(pair, enabled=on) if at in chosen else pair
            for at, pair in enumerate(self.pairs)
        )
        noun = "pair" if len(chosen) == 1 else "pairs"
        self.store(f"switch {'on' if on else 'off'} {noun}", changed)

    def _edit(self, label: str, project: Project, pairs: list[Pair], own: _ByPerson) -> None:
        self._reading.cancel()
        self._keep((_source_of(project), pairs, own))  # saves reading them back
        self._workspace.document.edit(label, project)

    def _read_ahead(self) -> None:
        """Thousands of pairs would otherwise be read as the page is next shown."""
        project = self._workspace.project
        if _source_of(project) != self._source:
            self._reading.start(lambda _: self._read(project))

    def _read(self, project: Project) -> _Read:
        try:
            for index, each in enumerate(project.constraints):
                if each.type == RANKING:
                    read_part(project, index, self._workspace.document.registry)
        except QcoeError:
            return _source_of(project), None, {}
        pairs = standard.pairs(project)
        return _source_of(project), pairs, _by_person(pairs)

    def _keep(self, read: _Read) -> None:
        self._earlier = self._source and (self._source, self._pairs, self._own)
        self._source, self._pairs, self._own = read


def _by_person(pairs: Iterable[Pair]) -> _ByPerson:
    found: _ByPerson = {}
    for pair in pairs:
        found.setdefault(pair.by, []).append(pair)
    return found


def _source_of(project: Project) -> _Source:
    return [each for each in project.constraints if each.type == RANKING], project.names


def unstated(old: Iterable[Pair], new: Iterable[Pair]) -> list[Pair]:
    """Those of the `new` pairs that their owner has not already given among the `old`."""

    def claim(pair: Pair) -> tuple[object, ...]:
        ends = (pair.better, pair.worse)
        return (*(sorted(ends) if pair.relation == "equal" else ends), pair.relation, pair.by)

    known = {claim(pair) for pair in old if pair.enabled}
    return [pair for pair in new if claim(pair) not in known]


def chain_of(order: Sequence[tuple[str, bool]]) -> list[Pair]:
    """The pairs of an order: names from the best down, each with whether it ties upwards."""
    return [
        Pair(above, below, "equal" if tied else "strict")
        for (above, _), (below, tied) in pairwise(order)
    ]


def against_order(pairs: Sequence[Pair], order: Sequence[tuple[str, bool]]) -> list[int]:
    """The positions of the pairs in force that say otherwise about two of an order's names."""
    steps = accumulate(int(not tied) for _, tied in order)
    place = {name: step for (name, _), step in zip(order, steps, strict=True)}

    def clashes(pair: Pair) -> bool:
        if not (pair.enabled and pair.better in place and pair.worse in place):
            return False
        lead = place[pair.worse] - place[pair.better]
        return {"weak": lead < 0, "strict": lead <= 0, "equal": lead != 0}[pair.relation]

    return [at for at, pair in enumerate(pairs) if clashes(pair)]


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
