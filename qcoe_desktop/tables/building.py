"""From a table and its columns' roles to a project, with a note for every assumption."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, pairwise

import numpy as np

from qcoe_desktop.engine import reference_rows
from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.model import standard
from qcoe_desktop.model.arrays import Bools, Floats
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.project import Attribute, Direction, Project
from qcoe_desktop.model.standard import Pair
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.cells.words import BURDENS, DATES, folded, text_of
from qcoe_desktop.tables.layout.roles import Roles, check_roles
from qcoe_desktop.tables.options import TableOptions
from qcoe_desktop.tables.table import (
    ATTRIBUTE_ROLES,
    BOUND_ROLES,
    Role,
    Table,
    distinct,
    rows_listed,
)

_DIRECTIONS = {Role.MORE: Direction.MORE, Role.LESS: Direction.LESS, Role.FREE: Direction.FREE}
_MOST_COLUMNS = 30


@dataclass(frozen=True)
class Imported:
    """A project, and sentences on all that was assumed, guessed or left out in making it."""

    project: Project
    notes: tuple[str, ...] = ()


def build(table: Table, roles: Roles, options: TableOptions) -> Imported:
    """The project that a table states, with reference rows if it has no values."""
    check_roles(table, roles)
    notes = [*_doubts(table, roles), *table.notes]
    columns = roles.having(*ATTRIBUTE_ROLES)
    points = np.column_stack([finite_numbers(table, column) for column in columns])
    labels = _labels(table, roles)
    kept = _complete_rows(table, columns, points, labels, notes)
    names = _names(table, labels, kept, notes)
    lower = _bounds(table, roles.having(Role.LOWER, Role.EXACT), -np.inf)[kept]
    upper = _bounds(table, roles.having(Role.UPPER, Role.EXACT), np.inf)[kept]
    project = Project(
        attributes=tuple(_attribute(table, column) for column in columns),
        names=tuple(names.values()),
        points=points[kept],
        lower=lower,
        upper=upper,
        shape="quasiconvex" if options.quasiconvex or table.quasiconvex else "quasiconcave",
        title=table.title,
    )
    ways = {table.columns[column].name: _DIRECTIONS[roles.of[column]] for column in columns}
    project = standard.with_directions(project, ways)
    project = standard.with_pairs(project, stated_pairs(table, roles, names, options, notes))
    notes += number_notes(table, roles.having(*ATTRIBUTE_ROLES, *BOUND_ROLES))
    if options.scale == "range":
        ranges = reference_rows.range_scales(project, in_force(project))
        project = reference_rows.with_scales(project, ranges)
    project = _with_start(project, table, roles, [table.rows[row] for row in names], notes)
    return Imported(project, tuple(notes))


def finite_numbers(table: Table, column: int, allowed: float = np.nan) -> Floats:
    """A column's numbers, with NaN where one is missing. An infinite one must be `allowed`."""
    values = table.checked_numbers(column).values
    for row in np.flatnonzero(np.isinf(values) & (values != allowed))[:1].tolist():
        raise table.fault(row, column, "is infinite", "Write a number, or leave the cell empty.")
    return values


def _attribute(table: Table, column: int) -> Attribute:
    own, unit = table.columns[column], table.numbers[column].unit
    return Attribute(own.name, unit="" if unit == "%" else own.unit or unit)


def _bounds(table: Table, columns: list[int], absent: float) -> Floats:
    if not columns:
        return np.full(len(table.rows), absent)
    values = finite_numbers(table, columns[0], absent)
    return np.where(np.isnan(values), absent, values)


def _labels(table: Table, roles: Roles) -> list[str]:
    for column in roles.having(Role.NAME):
        labels = [text_of(cell) for cell in table.columns[column].cells]
        # Some programs write every number with a point, identifiers too.
        if all(re.fullmatch(r"\d+\.0|", label) for label in labels):
            return [label.removesuffix(".0") for label in labels]
        return labels
    return [str(row + 1) for row in range(len(table.rows))]


def _complete_rows(
    table: Table, columns: list[int], points: Floats, labels: list[str], notes: list[str]
) -> Bools:
    gaps = np.isnan(points)
    kept: Bools = ~np.any(gaps, axis=1)
    holed = _headings(table, [columns[k] for k in np.flatnonzero(gaps.any(axis=0))], "or")
    if not kept.any():
        cure = "Fill the gaps, or choose other columns with --attributes."
        raise InputError(f"every row lacks a number for {holed}", cure=cure)
    if not kept.all():
        rows = [(table.rows[row], labels[row]) for row in np.flatnonzero(~kept).tolist()]
        count = counted(len(rows), "row")
        notes.append(f"Left out {count} with no number for {holed}: {rows_listed(rows)}.")
    return kept


def _names(table: Table, labels: list[str], kept: Bools, notes: list[str]) -> dict[int, str]:
    """Distinct names, by position among the table's rows."""
    rows = np.flatnonzero(kept).tolist()
    filled = [labels[row] or f"Row {table.rows[row]}" for row in rows]
    names = dict(zip(rows, distinct(filled), strict=True))
    for what, blank in (("with no name", True), ("whose name repeats an earlier one", False)):
        changed = [
            (table.rows[row], name)
            for row, name in names.items()
            if name != labels[row] and blank == (not labels[row])
        ]
        if changed:
            notes.append(f"Named {counted(len(changed), 'row')} {what}: {rows_listed(changed)}.")
    return names


def stated_pairs(
    table: Table, roles: Roles, names: dict[int, str], options: TableOptions, notes: list[str]
) -> list[Pair]:
    """The preferences in a table's rank column and comparisons, among the rows with `names`."""
    pairs: list[Pair] = []
    for column in roles.having(Role.RANK):
        ranks = finite_numbers(table, column)
        order = [row for row in np.argsort(ranks, kind="stable").tolist() if row in names]
        order = [row for row in order if not np.isnan(ranks[row])]
        pairs += (
            Pair(names[a], names[b], "equal" if ranks[a] == ranks[b] else "strict")
            for a, b in pairwise(order)
        )
        notes.append(
            f"Read {quoted(table.columns[column].name)} as ranks, the lowest being the best: "
            f"{counted(len(pairs), 'preference')} among {counted(len(order), 'alternative')}."
        )
    for group in table.comparisons:
        what = f"{counted(len(group.pairs), 'pair')} in {quoted(group.name)}"
        if options.comparisons == "ignore":
            notes.append(f"Left out the {what}.")
        elif group.doubt and options.comparisons != "use":
            notes.append(f"Left out the {what}, as {group.doubt}. See --comparisons.")
        else:
            usable = [(a, how, b) for a, how, b in group.pairs if a in names and b in names]
            pairs += (Pair(names[a], names[b], how) for a, how, b in usable)
            lost = len(group.pairs) - len(usable)
            but = f", but for {lost:,} on alternatives that were left out" if lost else ""
            tied = {how for _, how, _ in group.pairs} == {"equal"}
            meaning = "equally good" if tied else "preferences for the first over the second"
            notes.append(
                f"Read the {what} as {meaning}{but}. "
                "If they mean something else, see --comparisons."
            )
    return pairs


def _with_start(
    project: Project, table: Table, roles: Roles, rows: list[int], notes: list[str]
) -> Project:
    """Make sure that there is a bound to start from."""
    driving = Role.LOWER if project.sign > 0 else Role.UPPER
    stated = np.isfinite(project.bounds(project.driving_bound))
    if not roles.having(*BOUND_ROLES):
        notes.append(
            "No column is the value, so two reference rows set a scale from 0 to 100: the ideal, "
            "with the best of every attribute, and the worst. To use a column, choose it with "
            "--value."
        )
        project = reference_rows.with_reference_rows(project, rescale=False)
        distance = float((np.ptp(project.points, axis=0) / project.scales).max())
        return standard.with_lipschitz(project, reference_rows.SPAN / distance, automatic=True)
    if not stated.any():
        raise InputError(
            f"there is no {project.driving_bound.value} bound to start from",
            cure="Choose a column that holds at least one with --value, or see --quasiconvex.",
        )
    if not stated.all():
        bare = [(rows[row], project.names[row]) for row in np.flatnonzero(~stated).tolist()]
        notes.append(f"Kept {counted(len(bare), 'row')} with no value: {rows_listed(bare)}.")
    column = table.columns[roles.having(driving, Role.EXACT)[0]]
    return replace(project, value_name=column.name if column.headings else "")


def _headings(table: Table, columns: list[int], joint: str = "and") -> str:
    return listed((quoted(table.columns[column].name) for column in columns), _MOST_COLUMNS, joint)


def role_notes(table: Table, roles: Roles) -> Iterator[str]:
    """What each column was used for, and which of that was a guess."""
    for role, what, flag in (
        (Role.NAME, "Names", "--name"),
        (Role.LOWER, "Value, at least", "--value"),
        (Role.UPPER, "Value, at most", "--upper"),
        (Role.EXACT, "Value, exactly", "--value"),
    ):
        for column in roles.having(role):
            guess = f" (a guess; choose with {flag})" if column in roles.guessed else ""
            yield f"{what}: {_headings(table, [column])}{guess}."
    if not roles.having(Role.NAME):
        yield "No column holds names, so the alternatives are numbered from 1."
    for role, direction in _DIRECTIONS.items():
        if columns := roles.having(role):
            yield f"Attributes, {direction.value}: {_headings(table, columns)}."
    ignored = [
        quoted(table.columns[column].name) + (f" ({why})" if why else "")
        for column in roles.having(Role.IGNORE)
        for why in [roles.guessed.get(column, "").removesuffix("not asked for")]
    ]
    if ignored:
        yield f"Ignored {counted(len(ignored), 'column')}: {listed(ignored, _MOST_COLUMNS)}."


def _doubts(table: Table, roles: Roles) -> Iterator[str]:
    """A heading is too little to act on: cost may buy output, and a car's year is a merit."""
    unmarked = (column for column in roles.having(Role.MORE) if table.columns[column].role is None)
    headings = {column: folded(table.columns[column].name) for column in unmarked}
    dates = [column for column, heading in headings.items() if heading in DATES]
    if guessed := [column for column in dates if column in roles.guessed]:
        yield (
            f"Check {_headings(table, guessed)}: later is taken as better. "
            "If it only dates the rows, use --ignore."
        )
    burdens = [c for c, text in headings.items() if c not in dates and BURDENS & set(text.split())]
    if burdens:
        yield (
            f"Check the direction of {_headings(table, burdens)}: more is taken as better. "
            "To turn one round, use --less-is-better."
        )


def number_notes(table: Table, columns: list[int]) -> Iterator[str]:
    """How the numbers in these columns were read, where there was a choice."""
    examples = (
        (column, table.numbers[column].examples[doubtful])
        for doubtful in (True, False)
        for column in columns
        if doubtful in table.numbers[column].examples and table.decimal is None
    )
    for column, row in islice(examples, 1):
        cell, number = table.columns[column].cells[row], table.numbers[column].values[row]
        example = f"{quoted(cell)} as {number:.15g}"
        yield f"Read {example}, and the like. To correct it, set --decimal."
    if shares := [column for column in columns if table.numbers[column].unit == "%"]:
        yield f"Read percentages as fractions (12% is 0.12) in {_headings(table, shares)}."
