"""Preferences from a file: which kind it is, and the template for the plainest kind."""

import csv
import io
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.model import files, limits
from qcoe_desktop.model.errors import InputError, in_file, listed, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.standard import Pair
from qcoe_desktop.model.wording import as_inert_text, counted
from qcoe_desktop.tables.cells.words import RANKS, folded
from qcoe_desktop.tables.files.archives import InputFile, is_workbook
from qcoe_desktop.tables.files.decoding import decode
from qcoe_desktop.tables.files.grid import Grid
from qcoe_desktop.tables.layout.finding import find_table
from qcoe_desktop.tables.layout.headings import is_blank
from qcoe_desktop.tables.layout.roles import Roles, is_rank
from qcoe_desktop.tables.options import TableOptions, with_only_flags, without_flags
from qcoe_desktop.tables.preferences import lists, matrices, picks, preflib, surveys
from qcoe_desktop.tables.preferences.answers import TOP_ROWS, Reading
from qcoe_desktop.tables.projects.names import Names
from qcoe_desktop.tables.projects.places import place_of
from qcoe_desktop.tables.projects.rankings import stated_pairs
from qcoe_desktop.tables.projects.uses import roles_for
from qcoe_desktop.tables.reading import (
    find_files,
    grid_from_text,
    grid_in,
    second_options,
    table_in,
)
from qcoe_desktop.tables.table import Role, Table

_EMPTY = "Add a row for each preference, with the better alternative first."


def read_pairs(
    path: files.PathLike,
    project: Project,
    registry: Registry | None = None,
    options: TableOptions | None = None,
    *,
    strict: bool | None = None,
) -> tuple[list[Pair], list[str]]:
    """The pairs in a file, and notes on how it was read.

    Of the main table's `options`, the encoding applies. With none, no message points to a flag.
    `strict` says what a pair means that states no relation; by default the kind of file does.
    """
    reading = Reading(names=Names(project), strict=strict)
    flags = ["--encoding"] if options else []
    with in_file(path), with_only_flags(flags):
        found, kind = source = find_files([path], registry)
        own = second_options(found[0], options.encoding if options else None)
        if kind is not None:
            pairs = _from_table(table_in(source, own), reading)
        elif is_workbook(found[0].content):
            pairs = _from_grid(grid_in(found[0], own, lambda g: _suits(g, project)), reading)
        else:
            text, notes = decode(found[0].content, own.encoding)
            if (lines := _from_lines(text, found[0].name, reading)) is not None:
                reading.notes.extend(notes)
            pairs = _from_grid(grid_in(found[0], own, bool), reading) if lines is None else lines
        return _checked(pairs, reading, flags)


def pairs_from_text(
    text: str, project: Project, *, strict: bool | None = None
) -> tuple[list[Pair], list[str]]:
    """The pairs in pasted text, and notes on how it was read."""
    reading = Reading(names=Names(project), strict=strict)
    if (pairs := _from_lines(text, "", reading)) is None:
        pairs = _from_grid(grid_from_text(text, TableOptions()), reading)
    return _checked(pairs, reading)


def counted_pairs(pairs: Sequence[Pair]) -> str:
    """How many preferences these are, and of how many people."""
    people = len({pair.by for pair in pairs} - {""})
    whose = f" of {people:,} {'person' if people == 1 else 'people'}" if people else ""
    return counted(len(pairs), "preference") + whose


def refuse_as_table(file: InputFile) -> None:
    """Say what a file of PrefLib rankings is, if it is given as a table of alternatives."""
    if preflib.is_preflib(file.content[:100_000].decode("utf-8-sig", "replace"), file.name):
        raise InputError(
            "this is a PrefLib file, which holds rankings and no attributes",
            cure="Import a table of its alternatives, and add this file to it with --pairs.",
            file=file.name,
        )


def _checked(
    pairs: list[Pair], reading: Reading, flags: Sequence[str] = ()
) -> tuple[list[Pair], list[str]]:
    notes, project = reading.notes, reading.names.project
    if not pairs:
        cure = " ".join(note for note in notes if note.startswith("Left out")) or _EMPTY
        raise InputError("it is empty: it holds no preferences", cure=cure)
    limits.check_count(len(pairs), limits.PAIRS, "pairs")
    limits.check_count(len({pair.by for pair in pairs} - {""}), limits.PEOPLE, "people")
    named = {name for pair in pairs for name in (pair.better, pair.worse)}
    if shared := [quoted(name) for name in sorted(named) if f"{name} (2)" in project.row_of]:
        notes.append(f"Of the alternatives that share a name, took the first: {listed(shared)}.")
    return pairs, [without_flags(note, flags) for note in notes]


def write_template(path: files.PathLike, project: Project) -> None:
    """Write a table of pairs to fill in, with the alternatives listed beside it for copying."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["better", "worse", "relation", "note", "", "names to copy (not read)"])
    for row in project.on_offer.tolist():
        writer.writerow([*[""] * 5, as_inert_text(project.names[row])])
    files.write_bytes(path, text.getvalue().encode("utf-8-sig"))


def _from_lines(text: str, file_name: str, reading: Reading) -> list[Pair] | None:
    """The pairs in text that is no table; None if it may be one."""
    if not text.strip(" \t\r\n,;\ufeff"):
        return []
    return preflib.read_preflib(text, reading) if preflib.is_preflib(text, file_name) else None


def _suits(grid: Grid, project: Project) -> bool:
    """Whether a sheet is meant as preferences, even if it has a fault."""
    with suppress(InputError):
        return _by_kind(grid, Reading(names=Names(project))) is not None
    return True


def _by_kind(grid: Grid, reading: Reading) -> list[Pair] | None:
    # The kinds with the plainest marks come first.
    if (pairs := lists.read_headed(grid, reading)) is None:
        pairs = lists.read_bare(grid, reading, rows_seen=2)
    for read in (matrices.read_matrix, picks.read_picks, surveys.read_survey):
        if pairs is None:
            pairs = read(grid.rows, reading)
    return pairs


def _from_grid(grid: Grid, reading: Reading) -> list[Pair]:
    if all(map(is_blank, grid.rows)):
        return []
    pairs = _by_kind(grid, reading)
    ranks = {
        column
        for row in grid.rows[:TOP_ROWS]
        for column, cell in enumerate(row)
        if not RANKS.isdisjoint(folded(cell).split())
    }
    if pairs is None and ranks:
        # "1st" is a number, or the table of names and ranks would have none.
        rows = [
            [(place_of(cell) or cell) if at in ranks else cell for at, cell in enumerate(row)]
            for row in grid.rows
        ]
        table = find_table(replace(grid, rows=rows), TableOptions(transpose=False))
        return _from_table(table, reading)
    if pairs is None and (pairs := lists.read_bare(grid, reading)) is None:
        raise InputError(
            'there are no columns headed "better" and "worse"',
            cure="Add those headings; or give two alternatives and the winner in each row, names "
            "with a rank, a matrix of comparisons, or a survey's rankings. Names must be the "
            f"table's: {listed(map(quoted, reading.names.real), 4)}.",
        )
    reading.notes[:0] = grid.notes
    return pairs


def _from_table(table: Table, reading: Reading) -> list[Pair]:
    columns = range(len(table.columns))
    ranks = [c for c in columns if is_rank(table, c) or table.columns[c].role is Role.RANK][:1]
    labels = roles_for(table, TableOptions()).having(Role.NAME)
    labels = labels or [column for column in columns if column not in ranks]
    if not labels:
        raise InputError("there is no column of names", cure='Add one, headed "name".')
    cells = table.columns[labels[0]].cells
    found = {
        row: reading.names.require(cell, f"row {table.rows[row]}") for row, cell in enumerate(cells)
    }
    if len(set(found.values())) < len(found):
        first: dict[str, int] = {}
        row = next(row for row, name in found.items() if first.setdefault(name, row) != row)
        raise table.fault(row, labels[0], "is ranked twice", "Keep one of its rows.")
    reading.notes.extend(table.notes)
    roles = Roles(dict.fromkeys(ranks, Role.RANK), {})
    return stated_pairs(table, roles, found, TableOptions(), reading.notes)
