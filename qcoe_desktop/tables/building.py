"""From a table and its columns' roles to a project, with a note for every assumption."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from qcoe_desktop.analysis.allocation.scenarios import as_scenarios
from qcoe_desktop.engine import reference_rows
from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.model import standard
from qcoe_desktop.model.arrays import Bools, Floats
from qcoe_desktop.model.elements import Interval
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.project import Attribute, Project
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.cells.entries import read_entry
from qcoe_desktop.tables.cells.words import text_of
from qcoe_desktop.tables.imported import Imported
from qcoe_desktop.tables.layout.roles import Roles, check_roles
from qcoe_desktop.tables.options import TableOptions
from qcoe_desktop.tables.projects import gaps, wording
from qcoe_desktop.tables.projects.column_options import stated_ideals, stated_levels
from qcoe_desktop.tables.projects.columns import Entries, read_attribute, read_entries
from qcoe_desktop.tables.projects.extremes import extreme_notes
from qcoe_desktop.tables.projects.rankings import stated_pairs
from qcoe_desktop.tables.table import (
    ATTRIBUTE_ROLES,
    BOUND_ROLES,
    Role,
    Table,
    distinct,
    rows_listed,
)


def build(table: Table, roles: Roles, options: TableOptions) -> Imported:
    """The project that a table states, with a scale of its own if it has no values."""
    check_roles(table, roles)
    columns, levels = roles.having(*ATTRIBUTE_ROLES), stated_levels(table, options)
    entries = {column: read_attribute(table, column, levels.get(column)) for column in columns}
    notes = [*table.notes, *wording.entry_notes(table, entries)]
    entries = gaps.filled(table, entries, options.missing, notes)
    labels = _labels(table, roles)
    kept, lost = gaps.complete_rows(table, entries, labels, options.missing, notes)
    names = _names(table, labels, kept, notes)
    ideals = stated_ideals(table, options)
    project = Project(
        attributes=tuple(_attribute(table, roles, c, entries[c], ideals.get(c)) for c in columns),
        names=tuple(names.values()),
        points=np.column_stack([each.values for each in entries.values()])[kept],
        lower=_bounds(table, roles.having(Role.LOWER, Role.EXACT), -np.inf)[kept],
        upper=_bounds(table, roles.having(Role.UPPER, Role.EXACT), np.inf)[kept],
        shape="quasiconvex" if options.quasiconvex or table.quasiconvex else "quasiconcave",
        title=table.title,
        intervals={
            (names[row], table.columns[column].name): interval
            for column, each in entries.items()
            for row, interval in each.ranges.items()
            if row in names
        },
        notes={table.columns[c].name: _texts(table, c, names) for c in roles.having(Role.NOTE)},
        left_out=(*roles.left_out(table), *lost),
    )
    ways = {table.columns[c].name: wording.DIRECTIONS[roles.of[c]] for c in columns}
    project = standard.with_directions(project, ways)
    project = standard.with_pairs(project, stated_pairs(table, roles, names, options, notes))
    notes += wording.number_notes(table, roles.having(*ATTRIBUTE_ROLES, *BOUND_ROLES))
    if options.scenarios:
        return Imported(_with_scenarios(project, notes), tuple(notes))
    notes[:0] = extreme_notes(project)
    if options.scale == "range":
        ranges = reference_rows.range_scales(project, in_force(project))
        project = reference_rows.with_scales(project, ranges)
    project = _with_start(project, table, roles, [table.rows[row] for row in names], notes)
    return Imported(project, tuple(notes))


def _attribute(
    table: Table, roles: Roles, column: int, entries: Entries, ideal: str | None
) -> Attribute:
    own, level = table.columns[column], None
    if ideal is not None and roles.of[column] is Role.FREE:
        place = f"the ideal level of {quoted(own.name)}"
        try:
            entry = read_entry(ideal, entries.levels, table.decimal)
        except InputError as error:
            raise InputError(error.problem, place, error.cure) from None
        if isinstance(entry, Interval):
            raise InputError(f"{quoted(ideal)} is not one level", place, "Name the best one.")
        level = entry
    unit = "" if entries.unit == "%" else own.unit or entries.unit
    # "Rent (£ a month)" has given its unit already.
    given = re.search(rf"[(\[][^)\]]*(?<![^\W\d]){re.escape(unit)}(?![^\W\d])", own.name)
    return Attribute(
        own.name,
        unit="" if given else unit,
        levels=entries.levels,
        ideal=level,
        default_direction=column in roles.unsettled,
    )


def _bounds(table: Table, columns: list[int], absent: float) -> Floats:
    """Of a range, the end that bounds the value on this side."""
    if not columns:
        return np.full(len(table.rows), absent)
    entries = read_entries(table, columns[0], allowed=absent)
    values = np.where(np.isnan(entries.values), absent, entries.values)
    for row, (low, high) in entries.ranges.items():
        end = low if absent < 0 else high
        values[row] = absent if end is None else end
    return values


def _texts(table: Table, column: int, names: Mapping[int, str]) -> dict[str, str]:
    cells = table.columns[column].cells
    return {name: text for row, name in names.items() if (text := text_of(cells[row]))}


def _labels(table: Table, roles: Roles) -> list[str]:
    for column in roles.having(Role.NAME):
        labels = [text_of(cell) for cell in table.columns[column].cells]
        # Some programs write every number with a point, identifiers too.
        if all(re.fullmatch(r"\d+\.0|", label) for label in labels):
            return [label.removesuffix(".0") for label in labels]
        return labels
    return [str(row + 1) for row in range(len(table.rows))]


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


def _with_scenarios(project: Project, notes: list[str]) -> Project:
    alternatives = counted(len(project.names), "alternative")
    outcomes = counted(len(project.attributes), "equally likely outcome")
    notes.append(
        f"Read {alternatives} with {outcomes} each, whose order does not matter. "
        "A value is the sure amount that an alternative is worth."
    )
    return as_scenarios(project)


def _with_start(
    project: Project, table: Table, roles: Roles, rows: list[int], notes: list[str]
) -> Project:
    """Make sure that there is a bound to start from."""
    driving = Role.LOWER if project.sign > 0 else Role.UPPER
    stated = np.isfinite(project.bounds(project.driving_bound))
    if not roles.having(*BOUND_ROLES):
        for name in reference_rows.missing_ideals(project, in_force(project))[:1]:
            raise InputError(
                f"there is no ideal row to start from, as {quoted(name)} is best in the middle",
                cure=f"Say which level is best, as in --ideal {quoted(f'{name}=LEVEL')}.",
            )
        notes.append(
            "No column is the value, so two reference rows set a scale from 0 to 100: the ideal, "
            "with the best of every attribute, and the worst. To use a column, choose it with "
            "--value."
        )
        project = reference_rows.with_reference_rows(project, rescale=False)
        ends = project.points[[project.row_of[name] for name in project.references.values()]]
        distance = float((np.ptp(ends, axis=0) / project.scales).max())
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
