"""What each constraint says and what is wrong with it, found off the interface thread. No Qt."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

import numpy as np

from qcoe_desktop.engine.constraints import fields
from qcoe_desktop.engine.constraints.assembly import Part, build_problem, read_each
from qcoe_desktop.engine.constraints.flat_slopes import flat_slopes
from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.engine.editing.assumptions import direction_lock, with_directions
from qcoe_desktop.engine.plugins.registry import Registry, blaming
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.reference_rows import with_scales
from qcoe_desktop.model.errors import InputError, QcoeError, quoted
from qcoe_desktop.model.project import Project

_PLACE = re.compile(r"constraints\[(\d+)\](?: \(.*?\))?(.*)", re.DOTALL)
_STEP = re.compile(r"\[(\d+)\]|\.([^.\[]+)")


@dataclass(frozen=True)
class Fault:
    """Why a constraint cannot be used, or what to know before relying on it.

    Attributes
    ----------
    path
        The keys and row numbers that lead to the cause.
    level
        Less than an error if something is still to be filled in, or if results can be had.
    remedy
        A button's caption, and the edit that it makes.
    """

    text: str
    path: tuple[str | int, ...] = ()
    level: Literal["info", "warning", "error"] = "error"
    remedy: tuple[str, Callable[[Project], Project]] | None = None


@dataclass(frozen=True)
class Verdict:
    """A constraint in its plugin's own words, and any fault."""

    sentence: str = ""
    details: tuple[str, ...] = ()
    fault: Fault | None = None


@dataclass(frozen=True)
class Review:
    """Verdicts by position for the constraints that are on, and refusals by backend."""

    project: Project
    verdicts: Mapping[int, Verdict]
    refusals: Mapping[str, str]


def review(project: Project, registry: Registry, fitted: float | None = None) -> Review:
    """`fitted` is the value that an automatic steepest change has taken, if that is known."""
    verdicts: dict[int, Verdict] = {}
    parts: dict[int, Part] = {}
    for index, found in read_each(project, registry).items():
        constraint = project.constraints[index]
        if (kind := registry.constraint_types.get(constraint.type)) is None:
            continue
        try:
            if isinstance(found, QcoeError):
                raise found
            verdicts[index], parts[index] = _described(found, fitted), found
        except QcoeError as error:
            fault = None
            with suppress(QcoeError), blaming(kind.name):
                fault = next(_faults(kind.fields, constraint.settings, project, index), None)
            verdicts[index] = Verdict(fault=fault or _fault_of(error))
    # Constraints can also clash with each other. Each that does is set aside to check the rest.
    while True:
        sound = _with_only(project, parts)
        try:
            problem = build_problem(sound, registry)
        except QcoeError as error:
            place = _PLACE.match(getattr(error, "place", ""))
            if place is None or int(place[1]) not in parts:
                return Review(project, verdicts, {})
            part = parts.pop(int(place[1]))
            verdicts[part.index] = Verdict(fault=_clash(error, part, sound, registry))
        else:
            for flat in flat_slopes(sound, problem, registry):
                for index in flat.constraints:
                    said = verdicts[index].fault or Fault(
                        "", (), "info" if flat.meant else "warning"
                    )
                    fault = replace(said, text=f"{said.text} {flat.message}".lstrip())
                    verdicts[index] = replace(verdicts[index], fault=fault)
            whole = len(parts) == len(verdicts)
            return Review(project, verdicts, dict(_refusals(problem, registry)) if whole else {})


def _described(part: Part, fitted: float | None) -> Verdict:
    spelt = part.settings
    if part.contribution.steepness_is_automatic and fitted is not None:
        with blaming(part.kind.name):
            spelt = {**spelt, **(part.kind.with_steepness(spelt, fitted) or {})}
    return Verdict(part.describe(), part.details(spelt))


def _with_only(project: Project, kept: Mapping[int, Part]) -> Project:
    """The project with only these constraints on, and no fault in its table to hide theirs."""
    constraints = (replace(each, enabled=at in kept) for at, each in enumerate(project.constraints))
    return replace(
        project,
        constraints=tuple(constraints),
        points=np.nan_to_num(project.points),
        upper=np.maximum(project.lower, project.upper),
        unfinished={},
    )


def _refusals(problem: Problem, registry: Registry) -> Iterator[tuple[str, str]]:
    for name, backend in registry.backends.items():
        try:
            with blaming(name):
                if reason := backend.refusal(problem):
                    yield name, f"It cannot take this project: {reason}."
        except QcoeError as error:
            yield name, str(error)


def _sentence(error: InputError, path: Sequence[str | int], cure: str = "") -> str:
    problem = _rows(path) + error.problem
    return f"{problem[:1].upper()}{problem[1:].rstrip('.')}. {cure or error.cure}".rstrip()


def _rows(path: Sequence[str | int]) -> str:
    rows = ", ".join(f"row {step + 1}" for step in path if isinstance(step, int))
    return rows and f"{rows}: "


def _fault_of(error: QcoeError) -> Fault:
    if not isinstance(error, InputError):
        return Fault(str(error))
    place = _PLACE.match(error.place)
    path = tuple(key or int(row) for row, key in _STEP.findall(place[2] if place else ""))
    return Fault(_sentence(error, path), path)


def _faults(
    declared: Sequence[fields.Field],
    settings: object,
    project: Project,
    index: int,
    path: tuple[str | int, ...] = (),
) -> Iterator[Fault]:
    """The faults of single settings, in the words of the form and not of the file."""
    if not isinstance(settings, Mapping):
        return
    for field in declared:
        value, here = settings.get(field.key), (*path, field.key)
        if value is None:
            if field.required:
                todo = InputError(f"fill in {quoted(field.label)}")
                yield Fault(
                    _sentence(todo, path, "There are no results until then."), here, "warning"
                )
        elif isinstance(field, fields.Table) and isinstance(value, list):
            for row, entry in enumerate(value):
                yield from _faults(field.columns, entry, project, index, (*here, row))
        else:
            try:
                field.read(value, project, "")
            except InputError as error:
                if isinstance(field, fields.Number) and isinstance(value, str):
                    yield Fault(_sentence(error, path, "Type a number."), here)
                else:
                    yield Fault(_sentence(error, path), here)
    for key in settings.keys() - {field.key for field in declared}:
        text = _sentence(InputError(f"there is no setting called {quoted(key)}"), path)
        yield Fault(text, path, remedy=("Remove it", partial(_dropped, index, (*path, key))))


def _dropped(index: int, path: Sequence[str | int], project: Project) -> Project:
    def without(data: Any, steps: Sequence[str | int]) -> Any:
        data = data.copy()
        if len(steps) > 1:
            data[steps[0]] = without(data[steps[0]], steps[1:])
        else:
            del data[steps[0]]
        return data

    constraints = list(project.constraints)
    settings = without(dict(constraints[index].settings), path)
    constraints[index] = replace(constraints[index], settings=settings)
    return replace(project, constraints=tuple(constraints))


def _clash(error: QcoeError, part: Part, project: Project, registry: Registry) -> Fault:
    """A fault between constraints, with the edit that lets attributes exchange if one does."""
    fault, groups = _fault_of(error), part.contribution.symmetry
    if len(set(map(len, groups))) > 1:
        return replace(fault, level="warning")
    names = [name for group in groups for name in group]
    if not names or len(set(names)) < len(names):
        return fault
    columns = np.array([[project.column_of[name] for name in group] for group in groups])
    scales = project.scales
    if np.ptp(scales[columns], axis=0).any():
        # Where scales are ranges, the largest is nearest to the range that they now share.
        scales[columns] = scales[columns].max(axis=0)
        return replace(fault, remedy=("Use the largest scale", partial(with_scales, scales=scales)))
    stated = in_force(project, registry)
    ways = stated.directions
    alikes = zip(*groups, strict=True)
    wanted = {
        name: ways[each[0]] for each in alikes for name in each if ways[name] is not ways[each[0]]
    }
    if wanted and not any(direction_lock(project, stated, name) for name in wanted):
        edit = partial(with_directions, registry=registry, changes=wanted)
        return replace(fault, remedy=("Use the first group's directions", edit))
    return fault
