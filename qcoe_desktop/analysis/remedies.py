"""Single edits that end a conflict."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from qcoe_desktop.analysis.sensitivity import smallest_fitting
from qcoe_desktop.engine.assembly import Part
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.registry import blaming
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model import standard
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.project import Bound, Constraint, Project
from qcoe_desktop.model.wording import number


@dataclass(frozen=True)
class Remedy:
    """One edit. `apply()` gives the project with it made.

    Attributes
    ----------
    action, label
        A word or two for a button beside the statement, and the edit in full.
    settles
        Whether nothing at all clashes afterwards; None if that was not tried.
    """

    action: str
    label: str
    apply: Callable[[], Project] = field(repr=False, compare=False)
    settles: bool | None = None

    @property
    def outlook(self) -> str:
        if self.settles is None:
            return "Ends this conflict."
        return "Then nothing clashes." if self.settles else "Another conflict would remain."

    def tried(self, envelope: Envelope, monitor: Monitor) -> Remedy | None:
        """With `settles` known; None if it would leave a project that cannot be solved."""
        try:
            after = solve(self.apply(), monitor=monitor, registry=envelope.registry)
        except InputError:
            return None
        return replace(self, settles=after.consistent)


def no_bound(project: Project, row: int, which: Bound) -> Remedy:
    absent = -np.inf if which is Bound.LOWER else np.inf
    label = f"Remove the {which.value} bound of {quoted(project.names[row])}"
    return Remedy("Remove", label, partial(_with_bound, project, row, which, absent))


def no_assumption(project: Project, part: Part) -> Remedy:
    label = f"Switch off {quoted(part.kind.title)}"
    return Remedy("Switch off", label, partial(switched_off, project, part.index))


def no_preference(project: Project, part: Part, item: int, claim: str) -> Remedy:
    def apply() -> Project:
        stated = project.constraints[part.index]
        with blaming(part.kind.name):
            settings = part.kind.without(stated.settings, item)
        if settings is None:
            return switched_off(project, part.index)
        return _with_constraints(project, {part.index: replace(stated, settings=settings)})

    return Remedy("Switch off", f"Switch off the statement that {claim}", apply)


def adjustments(envelope: Envelope, row: int, monitor: Monitor) -> tuple[Remedy, ...]:
    """Raising the steepest change until all fits, and easing this row's checked bound."""
    project, found = envelope.project, []
    if envelope.lipschitz is not None and not envelope.problem.slopes.automatic:
        constant = smallest_fitting(envelope, monitor.part(0.0, 0.8))
        if constant is not None:
            label = f"Raise the steepest change to {number(constant)}"
            remedy = Remedy("Raise", label, partial(standard.with_lipschitz, project, constant))
            # An outside plugin may hold the steepest change down, whatever this one says.
            tried = remedy.tried(envelope, monitor.part(0.8, 0.9))
            found += [tried] if tried is not None and tried.settles else []
    if project.names[row] not in project.references.values():
        which, value = project.checked_bound, float(envelope.values[row])
        action = "Raise" if project.sign > 0 else "Lower"
        label = f"{action} the {which.value} bound of {quoted(project.names[row])} to "
        apply = partial(_with_bound, project, row, which, value)
        tried = Remedy(action, label + number(value), apply).tried(envelope, monitor.part(0.9, 1.0))
        found += [tried] if tried is not None else []
    return tuple(found)


def switched_off(project: Project, *indices: int) -> Project:
    """The project with these constraints switched off."""
    off = {index: replace(project.constraints[index], enabled=False) for index in indices}
    return _with_constraints(project, off)


def _with_constraints(project: Project, changed: dict[int, Constraint]) -> Project:
    constraints = (changed.get(index, each) for index, each in enumerate(project.constraints))
    return replace(project, constraints=tuple(constraints))


def _with_bound(project: Project, row: int, which: Bound, value: float) -> Project:
    bounds = project.bounds(which).copy()
    bounds[row] = value
    return (
        replace(project, lower=bounds) if which is Bound.LOWER else replace(project, upper=bounds)
    )
