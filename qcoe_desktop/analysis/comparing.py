"""The same table and the same answers, under two sets of assumptions."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from qcoe_desktop.analysis.choice.ranges import envelope_of
from qcoe_desktop.analysis.choice.recommendation import recommend
from qcoe_desktop.analysis.jobs import job_of
from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.engine.editing.assumptions import with_changed, with_steepness
from qcoe_desktop.engine.edits import in_step
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.engine.tolerance import AGREEMENT
from qcoe_desktop.model.arrays import Ints
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.project import Constraint, Project
from qcoe_desktop.model.wording import number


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
    places, labels
        (J,) each row's place, or 0 for none, and its footing in a word. For a choice these are
        the recommendation's; in other jobs, the places by guarantee.
    """

    envelope: Envelope
    headline: str
    places: Ints
    labels: tuple[str, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class Comparison:
    now: Side
    other: Side

    @property
    def rows(self) -> Ints:
        """Those on offer, in their order as things are."""
        offered = self.now.envelope.project.on_offer
        return offered[np.argsort(self.now.places[offered], kind="stable")]

    @property
    def summary(self) -> str:
        """What differs, in a sentence or two."""
        now, other, rows = self.now, self.other, self.rows
        if not (now.envelope.consistent and other.envelope.consistent):
            return "Under a set whose statements conflict, nothing is guaranteed."
        names = now.envelope.project.names
        before, after = (
            listed((quoted(names[row]) for row in np.flatnonzero(side.places == 1)), 3)
            for side in (now, other)
        )
        first = f"First place goes from {before} to {after}."
        if np.array_equal(now.places == 1, other.places == 1):
            first = "First place is the same under both."
        moved = int((now.places != other.places).sum())
        values = now.envelope.values[rows], other.envelope.values[rows]
        changed = int((~np.isclose(*values, rtol=AGREEMENT, atol=0)).sum())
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
    halves = zip((envelope, other), (monitor.part(0, 0.5), monitor.part(0.5, 1)), strict=True)
    now, then = (_side(each, choosing, part) for each, part in halves)
    return Comparison(now=now, other=then)


def _side(envelope: Envelope, choosing: bool, monitor: Monitor) -> Side:
    count = len(envelope.values)
    places, labels = np.zeros(count, dtype=np.intp), [""] * count
    headline = "The statements conflict"
    if choosing:
        found = recommend(envelope, monitor)
        headline = found.headline
        for each in found.order:
            places[each.row], labels[each.row] = each.place, each.label
    elif envelope.consistent:
        places, names = envelope.ranks, envelope.project.names
        first = listed((quoted(names[row]) for row in np.flatnonzero(places == 1)), 3)
        headline = f"The best guarantee: {first}"
    return Side(envelope=envelope, headline=headline, places=places, labels=tuple(labels))
