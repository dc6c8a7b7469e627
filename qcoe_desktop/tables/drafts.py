"""An import in progress: as much as can be made of the files, and what stands in the way."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.files import PathLike
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.building import Imported, build
from qcoe_desktop.tables.cells.numbers import NOT_A_NUMBER
from qcoe_desktop.tables.files.archives import is_workbook
from qcoe_desktop.tables.files.workbooks import sheet_names
from qcoe_desktop.tables.layout.finding import find_table
from qcoe_desktop.tables.layout.roles import Roles
from qcoe_desktop.tables.options import TableOptions
from qcoe_desktop.tables.projects.uses import roles_for
from qcoe_desktop.tables.reading import find_files, grid_from_text, table_in
from qcoe_desktop.tables.table import Role, Table

_GRID_FLAGS = ("--header-row", "--last-row", "--decimal")


@dataclass(frozen=True)
class Draft:
    """Either `imported` or `error` is set once it is `finished`.

    Attributes
    ----------
    flags
        The options of reading that apply to this kind of file.
    lenient
        Whether text among numbers counts as an empty cell.
    """

    flags: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    table: Table | None = None
    roles: Mapping[int, Role] = field(default_factory=dict)
    lenient: bool = False
    imported: Imported | None = None
    error: InputError | None = None

    def with_role(self, column: int, role: Role) -> "Draft":
        """No other column changes, since the arrow keys pass through every role on their way."""
        return replace(self, roles={**self.roles, column: role})

    def with_shape(self, quasiconvex: bool) -> "Draft":
        """A lone column of values stays the bound that drives the envelope."""
        driving, checked = (Role.UPPER, Role.LOWER) if quasiconvex else (Role.LOWER, Role.UPPER)
        if driving in self.roles.values():
            return self
        return replace(
            self, roles={c: driving if r is checked else r for c, r in self.roles.items()}
        )

    def with_roles_of(self, earlier: "Draft") -> "Draft":
        """Keep the roles from before a new reading, if it found the same columns."""
        if self.table and earlier.table:
            now, before = ([c.name for c in t.columns] for t in (self.table, earlier.table))
            if now == before:
                return replace(self, roles=earlier.roles, lenient=earlier.lenient)
        return self

    def finished(self, options: TableOptions) -> "Draft":
        if self.table is None:
            return self
        table = replace(self.table, quasiconvex=False) if self.table.quasiconvex else self.table
        try:
            if self.lenient:
                table = self._emptied(table)
            imported = build(table, Roles(dict(self.roles), {}), options)
        except InputError as error:
            return replace(self, imported=None, error=error)
        return replace(self, imported=imported, error=None)

    def _emptied(self, table: Table) -> Table:
        columns, count = list(table.columns), 0
        for index, role in self.roles.items():
            faults = table.numbers[index].faults
            texts = {row for row, fault in faults.items() if fault == NOT_A_NUMBER}
            if texts and role not in (Role.NAME, Role.IGNORE):
                cells = ["" if row in texts else c for row, c in enumerate(columns[index].cells)]
                columns[index] = replace(columns[index], cells=cells)
                count += len(texts)
        note = f"Took {counted(count, 'cell')} of text among numbers as empty."
        return replace(table, columns=columns, notes=(*table.notes, note)) if count else table


def start_draft(
    paths: Sequence[PathLike], text: str, options: TableOptions, registry: Registry
) -> Draft:
    """Read files, or with none the `text`, and guess the roles."""
    draft = Draft((*_GRID_FLAGS, "--separator"))
    try:
        if paths:
            draft = Draft()
            files, kind = source = find_files(paths, registry)
            if kind is not None:
                draft = Draft(("--encoding",))
            elif is_workbook(files[0].content):
                sheets = sheet_names(files[0].content)
                draft = Draft(_GRID_FLAGS + ("--sheet",) * (len(sheets) > 1), sheets)
            else:
                draft = Draft((*_GRID_FLAGS, "--separator", "--encoding"))
            table = table_in(source, options)
        else:
            table = find_table(grid_from_text(text, options), options)
        roles = roles_for(table, options).of
    except InputError as error:
        return replace(draft, error=error)
    flags = draft.flags + ("--comparisons",) * bool(table.comparisons)
    return replace(draft, flags=flags, table=table, roles=roles)
