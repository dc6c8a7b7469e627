"""Changes to a project's table that carry through to its constraints and reference rows."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count, islice
from typing import Any

import numpy as np

from qcoe_desktop.engine import reference_rows
from qcoe_desktop.engine.constraints.fields import Follow, NameKind
from qcoe_desktop.engine.constraints.in_force import InForce, in_force
from qcoe_desktop.engine.editing.assumptions import with_confirmed
from qcoe_desktop.engine.plugins.registry import Registry, blaming
from qcoe_desktop.engine.tolerance import TIE
from qcoe_desktop.model import standard
from qcoe_desktop.model.annotations import followed_keys
from qcoe_desktop.model.elements import Interval
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.project import Attribute, Bound, Cell, Direction, Project

#: New names by old name. None deletes.
Moves = Mapping[str, str | None]


def with_names(
    project: Project,
    registry: Registry,
    alternatives: Moves | None = None,
    attributes: Moves | None = None,
) -> Project:
    """Rename or delete rows and columns, and let each constraint's plugin follow.

    A constraint whose plugin is missing is kept as it is.
    """
    moves: dict[NameKind, Moves] = {
        "alternative": alternatives or {},
        "attribute": attributes or {},
    }

    def follow(kind: NameKind, name: str) -> str | None:
        return moves[kind].get(name, name)

    rows, names = _kept(project.names, moves["alternative"], "alternative")
    columns, headings = _kept(project.attribute_names, moves["attribute"], "attribute")
    unfinished: dict[Cell, str] = {}
    for (name, column), text in project.unfinished.items():
        row = follow("alternative", name)
        place = column if isinstance(column, Bound) else follow("attribute", column)
        if row is not None and place is not None:
            unfinished[row, place] = text
    constraints = []
    for each in project.constraints:
        if (kind := registry.constraint_types.get(each.type)) is None:
            constraints.append(each)
            continue
        with blaming(kind.name):
            settings = kind.follow(each.settings, follow)
        if settings is not None:
            constraints.append(replace(each, settings=settings))
    references = {role: follow("alternative", name) for role, name in project.references.items()}
    return replace(
        project,
        names=tuple(names),
        attributes=tuple(
            replace(project.attributes[column], name=name)
            for column, name in zip(columns, headings, strict=True)
        ),
        points=project.points[rows][:, columns],
        lower=project.lower[rows],
        upper=project.upper[rows],
        constraints=tuple(constraints),
        plan=project.plan and project.plan.followed(follow),
        references={role: name for role, name in references.items() if name is not None},
        unfinished=unfinished,
        **_followed_annotations(project, follow),
    )


def _followed_annotations(project: Project, follow: Follow) -> dict[str, Any]:
    def rows(names: Collection[str]) -> list[str]:
        return [new for name in names if (new := follow("alternative", name))]

    cells = (
        (follow("alternative", name), follow("attribute", column), interval)
        for (name, column), interval in project.intervals.items()
    )
    return {
        "intervals": {(row, column): each for row, column, each in cells if row and column},
        "must_haves": [
            replace(each, attribute=new)
            for each in project.must_haves
            if (new := follow("attribute", each.attribute))
        ],
        "excluded": rows(project.excluded),
        "yardsticks": rows(project.yardsticks),
        "notes": {
            heading: followed_keys(texts, "alternative", follow)
            for heading, texts in project.notes.items()
        },
        "skipped": [skip for each in project.skipped if (skip := each.followed(follow))],
        "what_if": [each.followed(follow) for each in project.what_if],
        "mix": project.mix.followed(follow),
    }


def _kept(names: Sequence[str], moves: Moves, kind: str) -> tuple[list[int], list[str]]:
    """The positions and new names of what is not deleted."""
    kept: dict[str, int] = {}
    for index, old in enumerate(names):
        if (name := moves.get(old, old)) is None:
            continue
        if not name.strip():
            raise InputError(f"An {kind} needs a name", cure=f"{quoted(old)} keeps its own.")
        if kept.setdefault(name, index) != index:
            raise InputError(f"Another {kind} is called {quoted(name)}", cure="Use another name.")
    return list(kept.values()), list(kept)


def fresh_names(stem: str, taken: Collection[str], how_many: int, first: int = 1) -> list[str]:
    """Names such as "Attribute 3" that are not in use."""
    names: Iterator[str] = (f"{stem} {number}" for number in count(first))
    return list(islice((name for name in names if name not in taken), how_many))


def with_new_alternatives(project: Project, names: Sequence[str]) -> Project:
    """Add rows of empty cells after the last real one."""
    real = project.real_rows
    at = int(real[-1]) + 1 if len(real) else 0
    places = [at] * len(names)
    blank: dict[Cell, str] = {
        (name, column): "" for name in names for column in project.attribute_names
    }
    return replace(
        project,
        names=(*project.names[:at], *names, *project.names[at:]),
        points=np.insert(project.points, places, np.nan, axis=0),
        lower=np.insert(project.lower, places, -np.inf),
        upper=np.insert(project.upper, places, np.inf),
        unfinished={**project.unfinished, **blank},
    )


def with_new_attributes(project: Project, names: Sequence[str]) -> Project:
    """Add columns of empty cells. More is better in them, as a mere default."""
    if not project.attributes:
        project = standard.with_first_directions(project)
    blank: dict[Cell, str] = {(row, name): "" for row in project.names for name in names}
    return replace(
        project,
        attributes=(*project.attributes, *(Attribute(n, default_direction=True) for n in names)),
        points=np.hstack([project.points, np.full((len(project.names), len(names)), np.nan)]),
        unfinished={**project.unfinished, **blank},
    )


def with_cells(project: Project, cells: Mapping[Cell, float | str | Interval]) -> Project:
    """Set cells to numbers, intervals, or text that is neither yet. No text clears a bound."""
    intervals = {cell: each for cell, each in project.intervals.items() if cell not in cells}
    points, unfinished = project.points.copy(), dict(project.unfinished)
    bounds = {which: project.bounds(which).copy() for which in Bound}
    for cell, entry in cells.items():
        name, column = cell
        row = project.row_of[name]
        unfinished.pop(cell, None)
        if isinstance(column, Bound):
            absent = -np.inf if column is Bound.LOWER else np.inf
            bounds[column][row] = absent if isinstance(entry, str | Interval) else entry
        elif isinstance(entry, Interval):
            points[row, project.column_of[column]], intervals[name, column] = np.nan, entry
        else:
            points[row, project.column_of[column]] = np.nan if isinstance(entry, str) else entry
        if isinstance(entry, str) and (entry or not isinstance(column, Bound)):
            unfinished[cell] = entry
    lower, upper = bounds[Bound.LOWER], bounds[Bound.UPPER]
    return replace(
        project, points=points, lower=lower, upper=upper, unfinished=unfinished, intervals=intervals
    )


def with_blanks_unknown(project: Project) -> Project:
    """Take each empty cell as unknown, if something is stated in both its row and its column.

    A wholly empty row would be a contender of which nothing is known, so it stays unfinished.
    """
    blanks = [
        (name, column)
        for (name, column), text in project.unfinished.items()
        if not text and isinstance(column, str)
    ]
    if not blanks:
        return project
    stated = np.isfinite(project.points)
    for (name, column), ends in project.intervals.items():
        stated[project.row_of[name], project.column_of[column]] = ends != Interval()
    rows, columns = stated.sum(axis=1), stated[project.real_rows].sum(axis=0)
    unknown: dict[Cell, Interval] = {
        (name, column): Interval()
        for name, column in blanks
        if rows[project.row_of[name]] and columns[project.column_of[column]]
    }
    return with_cells(project, unknown) if unknown else project


def with_bounds_exchanged(project: Project) -> Project:
    """Read the lower bounds as upper ones, and the upper as lower."""
    lower = np.where(np.isfinite(project.upper), project.upper, -np.inf)
    upper = np.where(np.isfinite(project.lower), project.lower, np.inf)
    return replace(project, lower=lower, upper=upper)


def lacks_reference_rows(project: Project, found: InForce) -> bool:
    """Whether a project has nothing to start from, and reference rows would mend that."""
    if project.references or reference_rows.has_values(project) or found.unread:
        return False
    low, high = reference_rows.extremes(project, found)
    return bool((low < high).any()) and not reference_rows.missing_ideals(project, found)


def with_first_reference_rows(project: Project, registry: Registry) -> Project:
    """Add the reference rows. Scales that a chosen steepest change rests on are left alone."""
    if not _has_chosen_steepness(project, registry):
        unset = project.scales == 1.0
        ranges = reference_rows.range_scales(project, in_force(project, registry))
        project = reference_rows.with_scales(project, np.where(unset, ranges, project.scales))
    return reference_rows.with_reference_rows(project, False, registry)


def in_step(before: Project, after: Project, registry: Registry) -> Project:
    """Finish an edit: reference rows appear, follow the table, or give way to stated values.

    A direction that was turned round, on whichever page, is no longer a default.
    """
    now = in_force(after, registry)
    gives_way = reference_rows.has_values(after) and not reference_rows.has_values(before)
    if now.unread:  # where the rows belong is not known
        return _without_reference_rows(after, registry) if after.references and gives_way else after
    was = in_force(before, registry)
    known = was.known_directions
    turned = [
        name
        for name, way in now.directions.items()
        if {way, known.get(name)} == {Direction.MORE, Direction.LESS}
    ]
    after = with_confirmed(after, turned) if turned else after
    # Otherwise a change of scale would quietly change what the user's steepest change means.
    if after.references or not _has_chosen_steepness(after, registry):
        after = _with_following_scales(before, was, after, now)
    if not after.references:
        # Rows that were on offer before this edit, and not taken, are not forced on the user.
        wanted = not lacks_reference_rows(before, was) and lacks_reference_rows(after, now)
        return with_first_reference_rows(after, registry) if wanted else after
    if not gives_way:
        with suppress(InputError):  # there is no ideal any more, or nothing to compare
            return reference_rows.with_reference_rows(after, False, registry)
    return _without_reference_rows(after, registry)


def _without_reference_rows(project: Project, registry: Registry) -> Project:
    bare = with_names(project, registry, dict.fromkeys(project.references.values()))
    return standard.without_automatic_lipschitz(bare)


def _with_following_scales(before: Project, was: InForce, after: Project, now: InForce) -> Project:
    """A scale that was its column's range stays so. One that the user set is kept."""
    old, new = reference_rows.range_scales(before, was), reference_rows.range_scales(after, now)
    scales = after.scales
    same_columns = len(before.attributes) == len(after.attributes)
    for column, name in enumerate(after.attribute_names):
        earlier = before.column_of.get(name, column if same_columns else None)
        if earlier is None:
            follows = scales[column] == 1.0
        else:
            follows = scales[column] == before.attributes[earlier].scale and np.isclose(
                scales[column], old[earlier], rtol=TIE, atol=0
            )
        if follows and not np.isclose(scales[column], new[column], rtol=TIE, atol=0):
            scales[column] = new[column]
    return reference_rows.with_scales(after, scales)


def _has_chosen_steepness(project: Project, registry: Registry) -> bool:
    """One that is switched off counts, as it must mean the same when it is switched on again."""
    if not all(each.enabled for each in project.constraints):
        on = tuple(replace(each, enabled=True) for each in project.constraints)
        project = replace(project, constraints=on)
    return in_force(project, registry).steepness_is_chosen
