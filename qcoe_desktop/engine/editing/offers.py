"""Taking rows off offer, and saying why a row is."""

from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np

from qcoe_desktop.model import schema
from qcoe_desktop.model.annotations import RELATIONS, MustHave
from qcoe_desktop.model.arrays import Bools
from qcoe_desktop.model.errors import listed
from qcoe_desktop.model.project import Project


def withdrawn(project: Project) -> Bools:
    """(J,) which real rows are excluded, or fail a must-have."""
    found = np.zeros(len(project.names), dtype=bool)
    found[project.real_rows] = True
    found[project.on_offer] = False
    return found


def with_excluded(project: Project, names: Collection[str], excluded: bool = True) -> Project:
    """Exclude real rows by hand, or put them back."""
    real = set(names) - project.yardsticks - set(project.references.values())
    return replace(
        project, excluded=project.excluded | real if excluded else project.excluded - real
    )


def with_must_haves(project: Project, attribute: str, wanted: Iterable[MustHave]) -> Project:
    """Put these in the place of one attribute's must-haves."""
    others = (each for each in project.must_haves if each.attribute != attribute)
    ordered = sorted([*others, *wanted], key=lambda each: project.column_of[each.attribute])
    return replace(project, must_haves=tuple(ordered))


def answers_about(project: Project, names: Collection[str]) -> int:
    """How many answers, of anyone, would go with these rows."""
    gone, pairs = set(names), schema.unchecked_pairs(project.constraints)
    return sum(str(each.get("better")) in gone or str(each.get("worse")) in gone for each in pairs)


def condition_text(project: Project, wanted: MustHave) -> str:
    """A must-have without its attribute: "at most 4000", or "yes"."""
    column = project.column_of[wanted.attribute]
    level = project.level_text(column, wanted.level, 12)
    bare = wanted.relation == "=" and project.attributes[column].levels
    return level if bare else f"{RELATIONS[wanted.relation]} {level}"


def must_have_text(project: Project, wanted: MustHave) -> str:
    """As in "rent must be at most 4000 €"."""
    attribute = project.attributes[project.column_of[wanted.attribute]]
    unit = "" if attribute.levels else attribute.unit
    return f"{attribute.name} must be {condition_text(project, wanted)} {unit}".rstrip()


def failed_must_haves(project: Project, row: int) -> list[MustHave]:
    """Those that a row surely fails."""
    low, high = (end[row] for end in project.corners)
    return [
        each
        for each in project.must_haves
        if not each.may_hold(*(end[[project.column_of[each.attribute]]] for end in (low, high)))[0]
    ]


def why_not_on_offer(project: Project, row: int) -> str:
    """A clause such as "it is excluded by hand"; empty for a row that is on offer."""
    name = project.names[row]
    if name in project.references.values():
        return "it is a reference row"
    if name in project.yardsticks:
        return "it is there only to be compared with"
    reasons = [must_have_text(project, each) for each in failed_must_haves(project, row)]
    return listed(["it is excluded by hand"] * (name in project.excluded) + reasons)
