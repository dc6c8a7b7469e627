"""A table as a project with no dialog: whatever the options leave open is guessed, and noted."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from qcoe_desktop.analysis.jobs import guess_job
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.files import PathLike
from qcoe_desktop.tables.building import build
from qcoe_desktop.tables.imported import Imported
from qcoe_desktop.tables.layout.finding import find_table
from qcoe_desktop.tables.layout.roles import Roles
from qcoe_desktop.tables.options import TableOptions, without_flags
from qcoe_desktop.tables.pairs import refuse_as_table
from qcoe_desktop.tables.projects import wording
from qcoe_desktop.tables.projects.uses import roles_for, with_likely_directions
from qcoe_desktop.tables.reading import find_files, grid_from_text, table_in
from qcoe_desktop.tables.table import ATTRIBUTE_ROLES, BOUND_ROLES, Table


def import_table(
    paths: Sequence[PathLike], options: TableOptions, registry: Registry | None
) -> tuple[Imported, list[str]]:
    """With the notes that go before its own. A table that is likely to be misread is refused."""
    source = find_files(paths, registry)
    refuse_as_table(source[0][0])
    table = table_in(source, options)
    roles = roles_for(table, options)
    for doubt in roles.doubts:
        if doubt.stops:
            raise doubt.error()
    if options.job == "benchmark" and not roles.having(*BOUND_ROLES):
        raise InputError(
            "no column holds an observed value to benchmark",
            cure="Name the output with --value, and any other outputs with --less-is-better. "
            "For a cost and the work done for it, name the cost and add --quasiconvex.",
        )
    return build(table, roles, options), list(_first_notes(table, roles, options))


def import_text(text: str, decimal: str | None = None) -> Imported:
    """Read a pasted table with every role guessed. `decimal` settles numbers such as "1,234".

    Nothing stops it that the editor can mend: a gap is unknown, and a doubt is a note.
    """
    options = TableOptions(missing="unknown")
    table = replace(find_table(grid_from_text(text, options), options), usual_decimal=decimal)
    roles = with_likely_directions(table, roles_for(table, options))
    imported = build(table, roles, options)
    notes = (*_first_notes(table, replace(roles, guessed={}), options), *imported.notes)
    project = replace(imported.project, job=guess_job(imported.project))
    return Imported(project, tuple(filter(None, map(without_flags, notes))))


def _first_notes(table: Table, roles: Roles, options: TableOptions) -> Iterator[str]:
    """What each column was used for, and what is worth a second look."""
    if options.scenarios:  # there are too many to list, and all alike
        roles = replace(roles, of={c: r for c, r in roles.of.items() if r not in ATTRIBUTE_ROLES})
    yield from wording.role_notes(table, roles)
    yield from (doubt.note for doubt in roles.doubts)
    yield from wording.heading_notes(table, roles, inputs=options.job == "benchmark")
    if columns := wording.may_be_levels(table, roles):
        yield (
            f"Check {wording.headings(table, columns)}: the words have no order that is known, so "
            "they count for nothing. To give them one, use --levels."
        )
