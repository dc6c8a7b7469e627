"""The same table and the same answers, under two sets of assumptions."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeAlias

import numpy as np

from qcoe_desktop.analysis.choice.ranges import envelope_of
from qcoe_desktop.analysis.choice.recommendation import recommend
from qcoe_desktop.analysis.jobs import job_of
from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.engine.editing.assumptions import with_changed, with_steepness
from qcoe_desktop.engine.editing.table_edits import in_step
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.engine.tolerance import AGREEMENT
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.project import Constraint, Project
from qcoe_desktop.model.wording import number

#: By name, from the first: a place, and its footing.
_Places: TypeAlias = dict[str, tuple[int, str]]


@dataclass(frozen=True)
class Variant:
    """Another set of assumptions. `make()` gives the project under them."""

    label: str
    make: Callable[[], Project] = field(repr=False, compare=False)


@dataclass(frozen=True, kw_only=True, eq=False)
class Side:
    """What one set of assumptions leads to.

    Attributes
    ----------
    values, places, labels
        For each of the comparison's names, its guarantee, its place (0 for none) and its footing
        in a word. Places are the recommendation's for a choice, and else go by guarantee.
    """

    envelope: Envelope
    headline: str
    values: Floats
    places: Ints
    labels: tuple[str, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class Comparison:
    """`names` are those on offer, in their order as things are."""

    names: tuple[str, ...]
    now: Side
    other: Side

    @property
    def summary(self) -> str:
        """What differs, in a sentence or two."""
        now, other, names = self.now, self.other, self.names
        if not (now.envelope.consistent and other.envelope.consistent):
            return "Under a set whose statements conflict, nothing is guaranteed."
        before, after = (
            listed((quoted(names[row]) for row in np.flatnonzero(side.places == 1)), 3)
            for side in (now, other)
        )
        first = f"First place goes from {before} to {after}."
        if np.array_equal(now.places == 1, other.places == 1):
            first = "First place is the same under both."
        moved = int((now.places != other.places).sum())
        changed = int((~np.isclose(now.values, other.values, rtol=AGREEMENT, atol=0)).sum())
        return f"{first} Places that differ: {moved:,}. Guarantees that differ: {changed:,}."


def variants(project: Project, registry: Registry) -> list[Variant]:
    """The sets that are one change away: a looser steepest change, or one assumption on or off."""
    found = []
    limit = in_force(project, registry).steepness
    if limit and (constant := 2 * (limit.contribution.steepness or 0.0)):
        label = f"A steepest change of {number(constant, 4)}"
        found.append(Variant(label, lambda: with_steepness(project, registry, constant)[0]))
    for index, each in enumerate(project.constraints):
        if (kind := registry.constraint_types.get(each.type)) and not kind.only_links:
            label = f"{'Without' if each.enabled else 'With'} {quoted(kind.title)}"
            switch = partial(with_changed, project, index, enabled=not each.enabled)
            found.append(Variant(label, switch))
    return found


def with_assumptions_of(project: Project, source: Project, registry: Registry) -> Project:
    """The project with its own table and answers, and the other constraints of `source`."""

    def are_answers(constraint: Constraint) -> bool:
        kind = registry.constraint_types.get(constraint.type)
        return kind is not None and kind.only_links

    assumed = (each for each in source.constraints if not are_answers(each))
    return replace(project, constraints=(*assumed, *filter(are_answers, project.constraints)))


def compare(envelope: Envelope, variant: Project, monitor: Monitor) -> Comparison:
    """An envelope beside that of its project under other assumptions."""
    registry = envelope.registry
    variant = in_step(envelope.project, variant, registry)
    other = envelope_of(variant, monitor, registry, tell=envelope.log.add)
    choosing = job_of(envelope.project, registry) == "choose"
    headline, places = _outcome(envelope, choosing, monitor.part(0, 0.5))
    offered = (envelope.project.names[row] for row in envelope.project.on_offer)
    names = tuple(places) or tuple(offered)
    now = _side(envelope, names, headline, places)
    then = _side(other, names, *_outcome(other, choosing, monitor.part(0.5, 1)))
    return Comparison(names=names, now=now, other=then)


def _outcome(envelope: Envelope, choosing: bool, monitor: Monitor) -> tuple[str, _Places]:
    if choosing:
        found = recommend(envelope, monitor)
        return found.headline, {each.name: (each.place, each.label) for each in found.order}
    if not envelope.consistent:
        return "The statements conflict", {}
    names, ranks = envelope.project.names, envelope.ranks
    first = listed((quoted(names[row]) for row in np.flatnonzero(ranks == 1)), 3)
    places = {names[row]: (int(ranks[row]), "") for row in envelope.order if ranks[row]}
    return f"The best guarantee: {first}", places


def _side(envelope: Envelope, names: tuple[str, ...], headline: str, places: _Places) -> Side:
    """By name, since reference rows can come and go with the assumptions."""
    found = [places.get(name, (0, "")) for name in names]
    return Side(
        envelope=envelope,
        headline=headline,
        values=envelope.values[[envelope.project.row_of[name] for name in names]],
        places=np.array([place for place, _ in found], dtype=np.intp),
        labels=tuple(label for _, label in found),
    )
