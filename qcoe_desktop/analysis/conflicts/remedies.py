"""Single edits that end a conflict."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial

import numpy as np

from qcoe_desktop.analysis.preferences.contradictions import Contradictions
from qcoe_desktop.analysis.sensitivity import smallest_fitting
from qcoe_desktop.engine.constraints.parts import Part
from qcoe_desktop.engine.editing.assumptions import with_changed, with_steepness
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import blaming
from qcoe_desktop.engine.solving import solve_with
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.project import Bound, Project
from qcoe_desktop.model.wording import number, rounded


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
            after = solve_with(envelope.solver(), self.apply(), monitor)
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
        return with_changed(project, part.index, settings=settings)

    return Remedy("Switch off", f"Switch off the statement that {claim}", apply)


def setting_aside(found: Contradictions) -> list[Remedy]:
    """Switching off the likeliest slips, and then each other answer that is involved."""
    others = (said for each in found for said in each.answers)
    sets = [(said,) for said in dict.fromkeys([*found.suspects, *others])]
    return [
        Remedy(
            "Set aside",
            f"Set aside {listed(said.phrase() for said in answers)}",
            partial(found.set_aside, *answers),
        )
        for answers in [found.suspects] * (len(found) > 1) + sets
    ]


def steeper(envelope: Envelope, monitor: Monitor) -> Remedy | None:
    """Raising the steepest change to the smallest that fits everything, if there is one."""
    constant = smallest_fitting(envelope, monitor)
    if constant is None:
        return None
    try:
        raised, also = with_steepness(envelope.project, envelope.registry, constant)
    except InputError:  # its plugin cannot move it, and states more than can be dropped
        return None
    label = f"Raise the steepest change to {number(constant)}{also}"
    return Remedy("Raise", label, lambda: raised, settles=True)


def eased_bound(envelope: Envelope, row: int) -> Remedy | None:
    """Moving a row's checked bound to its guaranteed value, unless it fixes the scale."""
    project = envelope.project
    if project.names[row] in (*project.references.values(), *project.yardsticks):
        return None
    which, value = project.checked_bound, float(envelope.values[row])
    # What is set is what the label says, rounded so that it still lets the value through.
    value = rounded(value, 5 - Decimal(value).adjusted(), project.sign)
    action = "Raise" if project.sign > 0 else "Lower"
    label = (
        f"{action} the {which.value} bound of {quoted(project.names[row])} to {number(value, 15)}"
    )
    return Remedy(action, label, partial(_with_bound, project, row, which, value))


def switched_off(project: Project, *indices: int) -> Project:
    """The project with these constraints switched off."""
    for index in indices:
        project = with_changed(project, index, enabled=False)
    return project


def _with_bound(project: Project, row: int, which: Bound, value: float) -> Project:
    bounds = project.bounds(which).copy()
    bounds[row] = value
    return (
        replace(project, lower=bounds) if which is Bound.LOWER else replace(project, upper=bounds)
    )
