"""Joining the constraints' parts into one problem."""

from collections.abc import Mapping, Sequence
from itertools import chain

import numpy as np

from qcoe_desktop.engine.algorithms.symmetry import with_images
from qcoe_desktop.engine.constraints.parts import (
    Part,
    directions_of,
    read_each,
    read_part,
    read_parts,
    within,
)
from qcoe_desktop.engine.constraints.plugin_checks import CheckedLinks
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.engine.problem import LinkTable, Problem, SlopeSet
from qcoe_desktop.model import limits
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import number

__all__ = ["Part", "build_problem", "join_parts", "read_each", "read_part", "read_parts"]


def build_problem(project: Project, registry: Registry) -> Problem:
    """The project as a problem. It need not have a bound, but must be complete otherwise."""
    _check_table(project)
    problem = join_parts(project, read_parts(project, registry))
    _check_straddling(project, problem)
    return problem


def join_parts(project: Project, parts: Sequence[Part]) -> Problem:
    """The problem that these parts make, whether or not the table is complete."""
    signs = _signs(project, parts)
    symmetries = _symmetries(project, parts, signs)
    low, high = project.corners
    return Problem(
        points=np.where(signs < 0, low, high) / project.scales,
        opposite=np.where(signs < 0, high, low) / project.scales if project.intervals else None,
        floors=project.sign * project.bounds(project.driving_bound),
        ceilings=project.sign * project.bounds(project.checked_bound),
        slopes=_slopes(project, parts, signs, symmetries),
        links=_links(project, parts),
        symmetries=symmetries,
    )


def _check_table(project: Project) -> None:
    for what, present in (("attribute", project.attributes), ("alternative", project.names)):
        if not present:
            raise InputError("there are none", f"{what}s", f"Add at least one {what}.")
    for (name, column), text in project.unfinished.items():
        problem = f"{quoted(text)} is not a number" if text else "the cell is empty"
        raise InputError(problem, project.place_of(project.row_of[name], column), "Type a number.")
    for name, column in project.intervals:
        if np.isnan(project.corners[0][project.row_of[name], project.column_of[column]]):
            problem = f"nothing is known of {quoted(column)} in any row"
            cure = "Type a number or a range in it, or delete the column."
            raise InputError(problem, project.place_of(project.row_of[name], column), cure)
    for row in np.flatnonzero(project.lower > project.upper).tolist():
        raise InputError(
            f"its lower bound {number(project.lower[row], 15)} is above "
            f"its upper bound {number(project.upper[row], 15)}",
            project.place_of(row),
            "Correct one of them.",
        )


def _check_straddling(project: Project, problem: Problem) -> None:
    """A row is guaranteed the least of its corners, which double with each such cell."""
    if problem.opposite is None:
        return
    most = 0 if problem.symmetries else limits.UNDIRECTED_UNKNOWNS
    unsure = (problem.points != problem.opposite) & (problem.slopes.signs == 0)
    for row in np.flatnonzero(unsure.sum(axis=1) > most).tolist():
        allowed = f"a row can have {most} such cells" if most else "attributes exchange places"
        raise InputError(
            f"it is not known, its attribute has no direction, and {allowed}",
            project.place_of(row, project.attribute_names[unsure[row].argmax()]),
            "Type a number, or say whether more or less is better.",
        )


def _positions(names: Sequence[str], known: Mapping[str, int]) -> Ints:
    return np.fromiter(map(known.__getitem__, names), np.intp, len(names))


def _signs(project: Project, parts: Sequence[Part]) -> Ints:
    directions = directions_of(project, parts)
    for part in parts:
        for name, sign in part.contribution.directions.items():
            if directions[name] == -sign:
                with within(part.index, part.kind):
                    raise InputError(
                        f"an earlier constraint gives {quoted(name)} the opposite direction",
                        cure="State the directions in one constraint.",
                    )
    return np.array(list(directions.values()), dtype=np.intp)


def _symmetries(project: Project, parts: Sequence[Part], signs: Ints) -> tuple[Ints, ...]:
    found = []
    used: set[str] = set()
    for part in (part for part in parts if len(part.contribution.symmetry) > 1):
        with within(part.index, part.kind):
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
            columns = _positions([*chain(*groups)], project.column_of).reshape(len(groups), -1)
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
    project: Project, parts: Sequence[Part], signs: Ints, symmetries: tuple[Ints, ...]
) -> SlopeSet:
    steepness = {False: np.inf, True: np.inf}  # by whether it is automatic
    rules: list[Floats] = []
    rule_limits: list[float] = []
    for part in parts:
        given = part.contribution
        if given.steepness is not None:
            automatic = given.steepness_is_automatic
            steepness[automatic] = min(steepness[automatic], given.steepness)
        for rule in part.rules:
            row = np.zeros(len(signs))
            columns = _positions(list(rule.coefficients), project.column_of)
            row[columns] = list(rule.coefficients.values())
            with within(part.index, part.kind):
                images = with_images(row / project.scales, symmetries) if row.any() else []
            rules += images
            rule_limits += [rule.limit] * len(images)
    automatic = steepness[False] == np.inf and steepness[True] < np.inf
    return SlopeSet(
        signs,
        steepness[automatic],
        np.array(rules, dtype=float).reshape(len(rules), len(signs)),
        np.array(rule_limits, dtype=float),
        automatic,
    )


def _links(project: Project, parts: Sequence[Part]) -> LinkTable:
    blocks = [np.empty((5, 0), dtype=np.intp)]
    for part in parts:
        links = part.contribution.links
        if count := len(links.better):
            assert isinstance(links, CheckedLinks)
            block = np.empty((5, count), dtype=np.intp)
            block[:2] = links.rows
            block[2] = links.strict if len(links.strict) else False
            block[3] = part.index
            block[4] = links.items if len(links.items) else np.arange(count)
            blocks.append(block)
    better, worse, strict, constraints, items = np.concatenate(blocks, axis=1)
    return LinkTable(better, worse, strict.astype(bool), constraints, items)
