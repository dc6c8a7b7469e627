"""An import in progress: as much as can be made of the files, and what stands in the way."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from qcoe_desktop.analysis.jobs import job_of
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.files import PathLike
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.building import build
from qcoe_desktop.tables.cells.levels import evenly_spaced
from qcoe_desktop.tables.cells.numbers import NOT_A_NUMBER
from qcoe_desktop.tables.files.archives import is_workbook
from qcoe_desktop.tables.files.workbooks import sheet_names
from qcoe_desktop.tables.imported import Imported
from qcoe_desktop.tables.layout.finding import find_table
from qcoe_desktop.tables.layout.roles import Roles
from qcoe_desktop.tables.options import TableOptions
from qcoe_desktop.tables.pairs import refuse_as_table
from qcoe_desktop.tables.projects import columns
from qcoe_desktop.tables.projects.uses import roles_for, with_likely_directions
from qcoe_desktop.tables.projects.wording import may_be_levels
from qcoe_desktop.tables.reading import find_files, grid_from_text, table_in
from qcoe_desktop.tables.table import ATTRIBUTE_ROLES, BOUND_ROLES, Doubt, Role, Table

_GRID_FLAGS = ("--transpose", "--header-row", "--last-row", "--decimal")
Levels = Mapping[str, float]


@dataclass(frozen=True, kw_only=True)
class Choices:
    """What the user has said of columns. It goes by their names, and so outlasts a new reading.

    `kept` are attributes though they look like workings, which says nothing of their direction.
    `lenient` makes text among numbers count as an empty cell.
    """

    roles: Mapping[str, Role] = field(default_factory=dict)
    levels: Mapping[str, Levels] = field(default_factory=dict)
    ideals: Mapping[str, str] = field(default_factory=dict)
    kept: frozenset[str] = frozenset()
    lenient: bool = False


@dataclass(frozen=True)
class Draft:
    """Either `imported` or `error` is set once it is `finished`.

    Attributes
    ----------
    flags
        The options of reading that apply to this kind of file.
    guessed
        The roles before any of the `choices`.
    """

    flags: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    table: Table | None = None
    guessed: Roles = field(default_factory=lambda: Roles({}, {}))
    choices: Choices = field(default_factory=Choices)
    imported: Imported | None = None
    error: InputError | None = None

    @cached_property
    def names(self) -> list[str]:
        return [column.name for column in self.table.columns] if self.table else []

    @cached_property
    def roles(self) -> Roles:
        """The roles in force. To choose a column's role settles any doubt about it."""
        said, guessed = self.choices.roles, self.guessed
        chosen = {at: said[name] for at, name in enumerate(self.names) if name in said}
        has_value = any(role in BOUND_ROLES for role in chosen.values())

        def stands(doubt: Doubt) -> bool:
            if doubt.kind in ("orientation", "row"):
                return True
            if doubt.kind == "column" and doubt.subject in self.choices.kept:
                return False
            return doubt.subject not in said and not (doubt.kind == "value" and has_value)

        return replace(
            guessed,
            of=guessed.of | chosen,
            guessed={at: why for at, why in guessed.guessed.items() if at not in chosen},
            unsettled=guessed.unsettled - set(chosen),
            doubts=tuple(filter(stands, guessed.doubts)),
        )

    @cached_property
    def levels(self) -> dict[int, Levels]:
        """The order of each attribute of words that has one."""
        found = {}
        for at in self.roles.having(*ATTRIBUTE_ROLES) if self.table else ():
            assert self.table is not None
            if stated := self.choices.levels.get(self.names[at]):
                found[at] = stated
            elif usual := columns.usual_scale(self.table, at):
                found[at] = usual.levels
        return found

    @cached_property
    def unordered(self) -> dict[int, Levels]:
        """The words, as first met, of each column that is or might be an attribute of words."""
        if self.table is None:
            return {}
        wanted = [*self.roles.having(*ATTRIBUTE_ROLES), *may_be_levels(self.table, self.roles)]
        return {
            at: evenly_spaced(words)
            for at in wanted
            if at not in self.levels and len(words := columns.words_in(self.table, at)) > 1
            if not columns.range_cells(self.table, at)
        }

    def with_roles(self, roles: Mapping[int, Role]) -> "Draft":
        """No other column changes, since the arrow keys pass through every role on their way."""
        named = {self.names[at]: role for at, role in roles.items()}
        return replace(self, choices=replace(self.choices, roles={**self.choices.roles, **named}))

    def with_levels(self, column: int, levels: Levels) -> "Draft":
        """Words that are put in order make an attribute."""
        ordered = {**self.choices.levels, self.names[column]: levels}
        draft = replace(self, choices=replace(self.choices, levels=ordered))
        is_one = self.roles.of[column] in ATTRIBUTE_ROLES
        return draft if is_one else draft.with_roles({column: Role.MORE})

    def with_kept(self, name: str) -> "Draft":
        return replace(self, choices=replace(self.choices, kept=self.choices.kept | {name}))

    def with_ideal(self, column: int, level: str) -> "Draft":
        ideals = {**self.choices.ideals, self.names[column]: level}
        return replace(self, choices=replace(self.choices, ideals=ideals))

    def with_shape(self, quasiconvex: bool) -> "Draft":
        """A lone column of values stays the bound that drives the envelope."""
        driving, checked = (Role.UPPER, Role.LOWER) if quasiconvex else (Role.LOWER, Role.UPPER)
        if self.roles.having(driving):
            return self
        return self.with_roles(dict.fromkeys(self.roles.having(checked), driving))

    def finished(self, options: TableOptions) -> "Draft":
        if self.table is None:
            return self
        table = replace(self.table, quasiconvex=False) if self.table.quasiconvex else self.table
        number = {column.name: column.position + 1 for column in table.columns}
        options = replace(
            options,
            levels={number[self.names[at]]: levels for at, levels in self.levels.items()},
            ideal={number[n]: level for n, level in self.choices.ideals.items() if n in number},
        )
        try:
            imported = build(self._emptied(table), self.roles, options)
        except InputError as error:
            draft = replace(self, imported=None, error=error)
        else:
            project = replace(imported.project, job=options.job or job_of(imported.project))
            draft = replace(self, imported=replace(imported, project=project), error=None)
        _ = draft.unordered  # worked out here, off the interface thread
        return draft

    def _emptied(self, table: Table) -> Table:
        if not self.choices.lenient:
            return table
        changed, count = {}, 0
        for at in self.roles.having(*ATTRIBUTE_ROLES, *BOUND_ROLES):
            faults = {} if at in self.levels else table.numbers[at].faults
            texts = {row for row, fault in faults.items() if fault == NOT_A_NUMBER}
            if texts := texts - set(columns.range_cells(table, at)):
                cells = table.columns[at].cells
                changed[at] = ["" if row in texts else cell for row, cell in enumerate(cells)]
                count += len(texts)
        note = f"Took {counted(count, 'cell')} of text among numbers as empty."
        table = columns.with_cells(table, changed)
        return replace(table, notes=(*table.notes, note)) if count else table


def start_draft(
    paths: Sequence[PathLike], text: str, options: TableOptions, registry: Registry
) -> Draft:
    """Read files, or with none the `text`, and guess the roles."""
    draft = Draft((*_GRID_FLAGS, "--separator"))
    try:
        if paths:
            draft = Draft()
            files, kind = source = find_files(paths, registry)
            refuse_as_table(files[0])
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
        roles = roles_for(table, options)
        if options.job != "benchmark":  # there, a cost is an input like any other
            roles = with_likely_directions(table, roles)
    except InputError as error:
        return replace(draft, error=error)
    flags = draft.flags + ("--comparisons",) * bool(table.comparisons)
    return replace(draft, flags=flags, table=table, guessed=roles)
