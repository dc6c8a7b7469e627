"""Asking the constraint plugins for their parts, with the directions in force."""

import inspect
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial
from types import MappingProxyType
from typing import Any

from qcoe_desktop.engine.constraints import plugin_checks
from qcoe_desktop.engine.constraints.definition import (
    ConstraintType,
    Contribution,
    Directions,
    SlopeRule,
)
from qcoe_desktop.engine.constraints.fields import read_settings
from qcoe_desktop.engine.constraints.improvements import signed
from qcoe_desktop.engine.constraints.sharing import SHARED
from qcoe_desktop.engine.plugins.registry import Registry, blaming, default_registry
from qcoe_desktop.model.errors import Cancelled, InputError, QcoeError, quoted, suggestion
from qcoe_desktop.model.project import Project, Settings

#: Set while `directions_in` runs, since a plugin that it asks may call it in turn.
_SEEKING = ContextVar("seeking", default=False)


@dataclass(frozen=True)
class Part:
    """The constraint at `index` in a project, checked by its plugin.

    `rules` are the contribution's slope rules, all signed and in the user's units.
    """

    index: int
    kind: ConstraintType
    settings: dict[str, Any]
    contribution: Contribution
    project: Project
    directions: Callable[[], Directions]
    rules: tuple[SlopeRule, ...] = ()

    def describe(self) -> str:
        """What it assumes, in its plugin's words."""
        with within(self.index, self.kind):
            said = _call(self.kind.describe, self.settings, self.project, self.directions)
            return plugin_checks.checked_sentence(said)

    def details(self, settings: Settings | None = None) -> tuple[str, ...]:
        """The lines that spell it out, or that would with other checked `settings`."""
        settings = self.settings if settings is None else settings
        with within(self.index, self.kind):
            said = _call(self.kind.details, settings, self.project, self.directions)
            return plugin_checks.checked_lines(said)


def read_part(project: Project, index: int, registry: Registry) -> Part:
    """Check one constraint, whether or not it is switched on. For several, use `read_each`."""
    directions = cache(partial(directions_in, project, registry))
    return _with_rules(_read(project, index, registry, directions), directions)


def read_parts(project: Project, registry: Registry) -> list[Part]:
    """Check every constraint that is switched on."""
    found = read_each(project, registry).values()
    for error in (each for each in found if isinstance(each, QcoeError)):
        raise error
    return [each for each in found if isinstance(each, Part)]


def read_each(
    project: Project, registry: Registry, links: bool = True
) -> dict[int, Part | QcoeError]:
    """Each constraint that is switched on, or its fault, by position.

    Those that needed directions and failed come last, as another's fault may be the cause.
    Without `links`, the types that give nothing else are left out.
    """
    found: dict[int, Part | QcoeError] = {}
    asking: set[int] = set()
    directions = directions_of(project, ())

    def ask(index: int) -> Directions:
        asking.add(index)
        return directions

    types = registry.constraint_types
    todo = [
        index
        for index, each in enumerate(project.constraints)
        if each.enabled and (links or not getattr(types.get(each.type), "only_links", False))
    ]
    # Only those that asked for the directions are read again, until these stop changing.
    for _ in range(len(todo) + 2):
        for index in todo:
            found[index] = _attempt(_read, project, index, registry, partial(ask, index))
        given = directions
        directions = directions_of(project, (p for p in found.values() if isinstance(p, Part)))
        todo = sorted(asking) if directions != given else []
        if not todo:
            break
    for index in todo:
        found[index] = plugin_checks.unsettled(project.constraints[index].type)
    for index, part in list(found.items()):
        if isinstance(part, Part):
            found[index] = _attempt(_with_rules, part, lambda: directions)
        if not isinstance(found[index], Part) and (index in asking or isinstance(part, Part)):
            found[index] = found.pop(index)
    return found


def directions_in(project: Project, registry: Registry | None = None) -> Directions:
    """The directions in force in a project. A constraint with a fault gives none."""
    if _SEEKING.get():
        return directions_of(project, ())
    token = _SEEKING.set(True)
    try:
        found = read_each(project, registry or default_registry(), links=False).values()
    finally:
        _SEEKING.reset(token)
    return directions_of(project, (each for each in found if isinstance(each, Part)))


def directions_of(project: Project, parts: Iterable[Part]) -> Directions:
    """The directions that these parts give. Where they disagree, the first one's."""
    given: dict[str, int] = {}
    for part in parts:
        given = {**part.contribution.directions, **given}
        given |= dict.fromkeys(part.contribution.released, 0)
    return MappingProxyType({name: given.get(name, 0) for name in project.attribute_names})


@contextmanager
def within(index: int, kind: ConstraintType) -> Iterator[str]:
    """Give bad input the constraint's place, and blame any other failure on its plugin."""
    place = f"constraints[{index}] ({kind.name})"
    try:
        with blaming(kind.name), plugin_checks.made_by(kind.name):
            yield place
    except InputError as error:
        if not error.place.startswith(place):
            error.place = ".".join(filter(None, [place, error.place]))
        raise


def takes_directions(method: Callable[..., object]) -> bool:
    function = getattr(method, "__func__", None)  # another kind of callable may have no hash
    return _method_has_directions(function) if function else _has_directions(method)


def _has_directions(function: Callable[..., object]) -> bool:
    return "directions" in inspect.signature(function).parameters


_method_has_directions = lru_cache(256)(_has_directions)


def _read(
    project: Project, index: int, registry: Registry, directions: Callable[[], Directions]
) -> Part:
    constraint = project.constraints[index]
    kind = registry.constraint_types.get(constraint.type)
    if kind is None:
        raise InputError(
            f"no installed plugin provides the type {quoted(constraint.type)}",
            f"constraints[{index}]",
            "Install that plugin, or remove the constraint or switch it off. "
            + suggestion(constraint.type, registry.constraint_types),
        )

    def read() -> tuple[dict[str, Any], Contribution]:
        if registry._sound_fields.get(kind.name, ()) is not kind.fields:
            plugin_checks.check_fields(kind.fields)
            registry._sound_fields[kind.name] = kind.fields
        settings = read_settings(kind.fields, constraint.settings, project, place)
        given = _call(kind.contribute, settings, project, directions)
        return settings, plugin_checks.checked(given, project, kind.only_links)

    with within(index, kind) as place:
        shared = SHARED.get()
        if shared and kind.only_links and not takes_directions(kind.contribute):
            return Part(
                index, kind, *shared.of(project, (index, registry), read), project, directions
            )
        return Part(index, kind, *read(), project, directions)


def _with_rules(part: Part, directions: Callable[[], Directions]) -> Part:
    if not part.contribution.slope_rules:
        return replace(part, directions=directions)
    with within(part.index, part.kind):
        rules = tuple(
            rule if isinstance(rule, SlopeRule) else signed(rule, part.project, directions())
            for rule in part.contribution.slope_rules
        )
    return replace(part, rules=rules, directions=directions)


def _attempt(read: Callable[..., Part], *arguments: Any) -> Part | QcoeError:
    try:
        return read(*arguments)
    except Cancelled:
        raise
    except QcoeError as error:
        return error


def _call(
    method: Callable[..., object],
    settings: Settings,
    project: Project,
    directions: Callable[[], Directions],
) -> object:
    if takes_directions(method):
        return method(settings, project, directions=directions())
    return method(settings, project)
