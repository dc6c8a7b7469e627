"""Asking the constraint plugins for their parts, and joining these into one problem."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from qcoe_desktop.engine.algorithms.symmetry import with_images
from qcoe_desktop.engine.constraints.definition import ConstraintType, Contribution
from qcoe_desktop.engine.constraints.fields import read_settings
from qcoe_desktop.engine.plugins.registry import Registry, blaming
from qcoe_desktop.engine.problem import LinkTable, Problem, SlopeSet
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import InputError, quoted, suggestion
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import number


@dataclass(frozen=True)
class Part:
    """The constraint at `index` in a project, checked by its plugin."""

    index: int
    kind: ConstraintType
    settings: dict[str, Any]
    contribution: Contribution


def read_part(project: Project, index: int, registry: Registry) -> Part:
    """Check one constraint, whether or not it is switched on."""
    constraint = project.constraints[index]
    kind = registry.constraint_types.get(constraint.type)
    if kind is None:
        raise InputError(
            f"no installed plugin provides the type {quoted(constraint.type)}",
            f"constraints[{index}]",
            "Install that plugin, or remove the constraint or switch it off. "
            + suggestion(constraint.type, registry.constraint_types),
        )
    with _within(index, kind) as place:
        settings = read_settings(kind.fields, constraint.settings, project, place)
        contribution = kind.contribute(settings, project)
        if not isinstance(contribution, Contribution):
            raise TypeError("contribute() must return a Contribution")
        return Part(index, kind, settings, contribution)


def read_parts(project: Project, registry: Registry) -> list[Part]:
    """Check every constraint that is switched on."""
    on = (index for index, each in enumerate(project.constraints) if each.enabled)
    return [read_part(project, index, registry) for index in on]


def build_problem(project: Project, registry: Registry) -> Problem:
    """The project as a problem. It need not have a bound, but must be complete otherwise."""
    _check_table(project)
    parts = read_parts(project, registry)
    signs = _signs(project, parts)
    symmetries = _symmetries(project, parts, signs)
    return Problem(
        points=project.points / project.scales,
        floors=project.sign * project.bounds(project.driving_bound),
        ceilings=project.sign * project.bounds(project.checked_bound),
        slopes=_slopes(project, parts, signs, symmetries),
        links=_links(project, parts),
        symmetries=symmetries,
    )


@contextmanager
def _within(index: int, kind: ConstraintType) -> Iterator[str]:
    """Give bad input the constraint's place, and blame any other failure on its plugin."""
    place = f"constraints[{index}] ({kind.name})"
    try:
        with blaming(kind.name):
            yield place
    except InputError as error:
        if not error.place.startswith(place):
            error.place = ".".join(filter(None, [place, error.place]))
        raise


def _check_table(project: Project) -> None:
    for what, present in (("attribute", project.attributes), ("alternative", project.names)):
        if not present:
            raise InputError("there are none", f"{what}s", f"Add at least one {what}.")
    for (name, column), text in project.unfinished.items():
        problem = f"{quoted(text)} is not a number" if text else "the cell is empty"
        raise InputError(problem, project.place_of(project.row_of[name], column), "Type a number.")
    for row in np.flatnonzero(project.lower > project.upper).tolist():
        raise InputError(
            f"its lower bound {number(project.lower[row], 15)} is above "
            f"its upper bound {number(project.upper[row], 15)}",
            project.place_of(row),
            "Correct one of them.",
        )


def _positions(names: Sequence[str], known: Mapping[str, int]) -> Ints:
    return np.fromiter(map(known.__getitem__, names), np.intp, len(names))


def _signs(project: Project, parts: list[Part]) -> Ints:
    released = np.zeros(len(project.attributes), dtype=bool)
    for part in (part for part in parts if part.contribution.released):
        with _within(part.index, part.kind):
            released[_positions(list(part.contribution.released), project.column_of)] = True
    signs = np.zeros(len(project.attributes), dtype=np.intp)
    for part in (part for part in parts if part.contribution.directions):
        with _within(part.index, part.kind):
            for name, sign in part.contribution.directions.items():
                if sign not in (1, -1):
                    raise ValueError("a direction must be +1 or -1")
                if signs[project.column_of[name]] == -sign:
                    raise InputError(
                        f"an earlier constraint gives {quoted(name)} the opposite direction",
                        cure="State the directions in one constraint.",
                    )
                if not released[project.column_of[name]]:
                    signs[project.column_of[name]] = sign
    return signs


def _symmetries(project: Project, parts: list[Part], signs: Ints) -> tuple[Ints, ...]:
    found = []
    used: set[str] = set()
    for part in (part for part in parts if len(part.contribution.symmetry) > 1):
        with _within(part.index, part.kind):
            groups = part.contribution.symmetry
            if len({len(group) for group in groups}) > 1 or not groups[0]:
                raise InputError(
                    "the groups are empty or differ in size",
                    cure="Give every group the same number of attributes, in matching order.",
                )
            for name in (name for group in groups for name in group):
                if name in used:
                    cure = "Put each attribute in one group only."
                    raise InputError(f"{quoted(name)} is in a group twice", cure=cure)
                used.add(name)
            columns = np.array([_positions(group, project.column_of) for group in groups])
            for what, values in (("scale", project.scales), ("direction", signs)):
                for group, slot in np.argwhere(values[columns] != values[columns[0]]).tolist():
                    raise InputError(
                        f"{quoted(groups[0][slot])} and {quoted(groups[group][slot])} "
                        f"exchange places but differ in {what}",
                        cure=f"Give them the same {what}.",
                    )
            found.append(columns)
    return tuple(found)


def _slopes(
    project: Project, parts: list[Part], signs: Ints, symmetries: tuple[Ints, ...]
) -> SlopeSet:
    steepness = {False: np.inf, True: np.inf}  # by whether it is automatic
    rules: list[Floats] = []
    limits: list[float] = []
    for part in parts:
        given = part.contribution
        if given.steepness is None and not given.slope_rules:
            continue
        with _within(part.index, part.kind):
            if given.steepness is not None:
                if not given.steepness >= 0:
                    raise ValueError("the steepness must be 0 or more")
                automatic = given.steepness_is_automatic
                steepness[automatic] = min(steepness[automatic], float(given.steepness))
            for rule in given.slope_rules:
                row = np.zeros(len(signs))
                columns = _positions(list(rule.coefficients), project.column_of)
                row[columns] = list(rule.coefficients.values())
                if not (np.isfinite(row).all() and 0 <= rule.limit < np.inf):
                    raise ValueError("a slope rule needs finite numbers and a limit of 0 or more")
                images = with_images(row / project.scales, symmetries) if row.any() else []
                rules += images
                limits += [rule.limit] * len(images)
    automatic = steepness[False] == np.inf and steepness[True] < np.inf
    return SlopeSet(
        signs,
        steepness[automatic],
        np.array(rules, dtype=float).reshape(-1, len(signs)),
        np.array(limits, dtype=float),
        automatic,
    )


def _links(project: Project, parts: list[Part]) -> LinkTable:
    blocks = [np.empty((5, 0), dtype=np.intp)]
    for part in parts:
        links = part.contribution.links
        if not (len(links.better) or len(links.worse)):
            continue
        with _within(part.index, part.kind):
            count = len(links.better)
            if {len(links.worse), len(links.strict) or count, len(links.items) or count} != {count}:
                raise ValueError("the lists of its links differ in length")
            block = np.empty((5, count), dtype=np.intp)
            block[0] = _positions(links.better, project.row_of)
            block[1] = _positions(links.worse, project.row_of)
            block[2] = links.strict if len(links.strict) else False
            block[3] = part.index
            block[4] = links.items if len(links.items) else np.arange(count)
            blocks.append(block)
    better, worse, strict, constraints, items = np.concatenate(blocks, axis=1)
    return LinkTable(better, worse, strict.astype(bool), constraints, items)
