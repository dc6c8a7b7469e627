"""Changing a direction or the steepest change, whichever plugin gives it."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from qcoe_desktop.engine.constraints.definition import Contribution
from qcoe_desktop.engine.constraints.in_force import InForce, in_force
from qcoe_desktop.engine.constraints.parts import Part
from qcoe_desktop.engine.plugins.registry import Registry, blaming
from qcoe_desktop.engine.tolerance import TIE
from qcoe_desktop.model import standard
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.project import Direction, Project


def with_changed(project: Project, index: int, **changes: Any) -> Project:
    """The project with other `settings` or `enabled` for the constraint at `index`."""
    constraints = list(project.constraints)
    constraints[index] = replace(constraints[index], **changes)
    return replace(project, constraints=tuple(constraints))


def direction_lock(project: Project, found: InForce, attribute: str) -> str:
    """Why `with_directions` cannot change an attribute's direction; empty if it can."""
    if givers := _outside(found, attribute):
        return f"Set by {listed(quoted(part.kind.title) for part in givers)}"
    damaged = any(project.constraints[at].type in standard.DIRECTIONS for at in found.unread)
    if damaged or len(found.known_directions) < len(found.directions):
        return "Held until a constraint is mended"
    return ""


def with_directions(
    project: Project, registry: Registry, changes: Mapping[str, Direction]
) -> Project:
    """State some attributes' directions. Those that another plugin gives stay in force."""
    found = in_force(project, registry)
    for name, way in changes.items():
        if way is not found.directions[name] and (lock := direction_lock(project, found, name)):
            raise InputError(lock, f"the direction of {quoted(name)}", "See Assumptions.")
    # The shipped types speak of every attribute, so they have to agree with the others.
    theirs = {
        name: way
        for name, way in found.directions.items()
        if way is not Direction.FREE and _outside(found, name)
    }
    return with_confirmed(standard.with_directions(project, theirs | dict(changes)), changes)


def with_attribute(project: Project, name: str, /, **changes: Any) -> Project:
    """The project with another unit, scale or ideal level for one attribute."""
    changed = (replace(a, **changes) if a.name == name else a for a in project.attributes)
    return replace(project, attributes=tuple(changed))


def with_confirmed(project: Project, names: Collection[str]) -> Project:
    """The directions of these attributes are no longer mere defaults."""
    confirmed = (
        replace(each, default_direction=False) if each.name in names else each
        for each in project.attributes
    )
    return replace(project, attributes=tuple(confirmed))


def with_steepness(project: Project, registry: Registry, constant: float) -> tuple[Project, str]:
    """The project with this chosen steepest change, and a clause on what that switched off.

    It is written into the constraint that gives the present one. If that cannot take it, the
    shipped type does; a constraint that still holds it down goes off, if it states nothing else.
    """
    found, taken, off = in_force(project, registry), False, []
    for part in found.parts:
        given = part.contribution
        if given.steepness is None:
            continue
        holds_down = not given.steepness_is_automatic and given.steepness < constant
        if not holds_down and part is not found.steepness:
            continue
        with blaming(part.kind.name):
            settings = part.kind.with_steepness(project.constraints[part.index].settings, constant)
        if settings is not None:
            project, taken = with_changed(project, part.index, settings=settings), True
        elif holds_down and not _gives_more(given):
            project = with_changed(project, part.index, enabled=False)
            off.append(quoted(part.kind.title))
    if not taken:
        project = standard.with_lipschitz(project, constant)
    after = in_force(project, registry)
    reached = after.steepness.contribution.steepness if after.steepness else None
    if not after.steepness_is_chosen or (reached or 0.0) < constant * (1 - TIE):
        holder = after.steepness or found.steepness
        title = quoted(holder.kind.title) if holder else "another constraint"
        raise InputError(f"{title} sets the steepest change", cure="Change it there.")
    return project, f", switching off {listed(off)}" if off else ""


def _outside(found: InForce, attribute: str) -> list[Part]:
    return [
        each for each in found.directing(attribute) if each.kind.name not in standard.DIRECTIONS
    ]


def _gives_more(given: Contribution) -> bool:
    others = given.directions, given.released, given.slope_rules, given.links.better, given.symmetry
    return any(map(len, others))
