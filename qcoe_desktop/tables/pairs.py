"""Preferences from a table of better and worse, or of names and ranks."""

import csv
import io
from collections.abc import Sequence
from contextlib import suppress

from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.model import files, limits
from qcoe_desktop.model.errors import InputError, in_file, listed, quoted, suggestion
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.standard import Pair, Relation
from qcoe_desktop.model.wording import as_inert_text, counted
from qcoe_desktop.tables.building import stated_pairs
from qcoe_desktop.tables.cells.words import RANKS, Cell, folded, text_of
from qcoe_desktop.tables.files.grid import Grid
from qcoe_desktop.tables.layout.finding import check_width, find_table
from qcoe_desktop.tables.layout.headings import Row, at, is_blank
from qcoe_desktop.tables.layout.roles import Roles, assign_roles, is_rank
from qcoe_desktop.tables.options import TableOptions, second_table, without_flags
from qcoe_desktop.tables.reading import (
    find_files,
    grid_from_text,
    grid_in,
    second_options,
    table_in,
)
from qcoe_desktop.tables.table import Role, Table, rows_listed

_HEADINGS = {
    "better": ("better", "preferred", "winner", "better alternative"),
    "worse": ("worse", "less preferred", "loser", "worse alternative"),
    "relation": ("relation",),
    "note": ("note", "notes", "comment"),
}
RELATION_WORDS: dict[Relation, str] = {
    "weak": "is at least as good as",
    "strict": "is better than",
    "equal": "is as good as",
}
_RELATIONS: dict[str, Relation] = {
    **dict.fromkeys(("", "weak", ">=", "≥"), "weak"),
    **dict.fromkeys(("strict", ">"), "strict"),
    **dict.fromkeys(("equal", "=", "~", "tie"), "equal"),
    **{words: relation for relation, words in RELATION_WORDS.items()},
}


class _Names:
    """A project's alternatives, found by their exact names or else loosely."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._loose: dict[str, list[str]] = {}

    def find(self, cell: Cell) -> str | None:
        text = text_of(cell)
        for spelling in (text, text.removeprefix("'"), text.removesuffix(".0")):
            if spelling in self._project.row_of:
                return spelling
        if not self._loose:
            for name in self._project.names:
                self._loose.setdefault(self._key(name), []).append(name)
        found = self._loose.get(self._key(text), [])
        return found[0] if len(found) == 1 else None

    def require(self, cell: Cell, place: str) -> str:
        if (name := self.find(cell)) is not None:
            return name
        if cell == "":
            raise InputError("a name is missing", place, "Name both alternatives of a pair.")
        cure = suggestion(text_of(cell), self._project.names)
        raise InputError(f"{quoted(text_of(cell))} is not an alternative", place, cure)

    @staticmethod
    def _key(name: str) -> str:
        if name.isdecimal():
            return name.lstrip("0")  # a spreadsheet drops the zeros of "007"
        # Signs tell names apart: "A+" is not "A-".
        return "".join(folded(letter) for letter in text_of(name) if not letter.isspace())


def read_pairs(
    path: files.PathLike,
    project: Project,
    registry: Registry | None = None,
    options: TableOptions | None = None,
) -> tuple[list[Pair], list[str]]:
    """The pairs in a file, and notes on how it was read.

    Of the main table's `options`, the encoding applies. With none, no message points to a flag.
    """
    names, notes = _Names(project), list[str]()
    flags = ["--encoding"] if options else []
    with in_file(path), second_table(flags):
        found, kind = source = find_files([path], registry)
        own = second_options(found[0], options.encoding if options else None)
        if kind is not None:
            pairs = _from_table(table_in(source, own), names, notes)
        else:
            grid = grid_in(found[0], own, lambda each: bool(_header(each.rows)))
            pairs = _from_grid(grid, names, notes)
        return _checked(pairs, project, notes, flags)


def pairs_from_text(text: str, project: Project) -> tuple[list[Pair], list[str]]:
    """The pairs in pasted text, and notes on how it was read."""
    notes: list[str] = []
    pairs = _from_grid(grid_from_text(text, TableOptions()), _Names(project), notes)
    return _checked(pairs, project, notes)


def _checked(
    pairs: list[Pair], project: Project, notes: list[str], flags: Sequence[str] = ()
) -> tuple[list[Pair], list[str]]:
    if not pairs:
        cure = " ".join(notes) or "Add a row for each, with the better alternative first."
        raise InputError("it holds no preferences", cure=cure)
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


def _header(rows: Sequence[Row]) -> tuple[int, dict[str, int]] | None:
    for index, row in enumerate(rows[:50]):
        words = [folded(cell) for cell in row]
        found = {
            key: next(column for column, word in enumerate(words) if word in known)
            for key, known in _HEADINGS.items()
            if any(word in known for word in words)
        }
        if "better" in found and "worse" in found:
            return index, found
    return None


def _from_grid(grid: Grid, names: _Names, notes: list[str]) -> list[Pair]:
    rows = grid.rows
    header = _header(rows)
    if header is None and any(
        not RANKS.isdisjoint(folded(c).split()) for r in rows[:50] for c in r
    ):
        return _from_table(find_table(grid, TableOptions()), names, notes)
    notes += grid.notes
    last, columns = header or _bare_columns(rows, names, notes)
    width = len(rows[last]) if header else max(columns.values()) + 1
    stated = sum(at(row, columns["worse"]) != "" for row in rows[last + 1 :])
    limits.check_count(stated, limits.PAIRS, "pairs")
    pairs, passed = [], []
    for index in range(last + 1, len(rows)):
        cells = {key: text_of(at(rows[index], column)) for key, column in columns.items()}
        better, worse, place = cells["better"], cells["worse"], f"row {index + 1}"
        if is_blank([better, worse]):
            continue
        if not (better and worse) and names.find(better or worse) is None:
            passed.append((index + 1, better or worse))
            continue
        if grid.separator is not None:
            check_width(rows[index], width, index, grid.separator)
        word = folded(cells.get("relation", ""))
        if word not in _RELATIONS:
            cure = "Write weak, strict or equal, or leave it empty for weak."
            raise InputError(f"{quoted(cells['relation'])} is not a relation", place, cure)
        better, worse = names.require(better, place), names.require(worse, place)
        if better == worse:
            raise InputError(f"{quoted(better)} is compared with itself", place, "Correct it.")
        pairs.append(Pair(better, worse, _RELATIONS[word], cells.get("note", "")))
    if passed:
        notes.append(f"Left out {counted(len(passed), 'row')} with no pair: {rows_listed(passed)}.")
    return pairs


def _bare_columns(
    rows: Sequence[Row], names: _Names, notes: list[str]
) -> tuple[int, dict[str, int]]:
    """Without headings, a table must begin with two names, perhaps with a sign between them."""
    with suppress(StopIteration):
        row = next(row for row in rows if not is_blank(row))
        filled = [column for column, cell in enumerate(row) if cell != ""]
        keys = ("better", "relation", "worse") if len(filled) == 3 else ("better", "worse")
        if len(filled) == len(keys) and names.find(row[filled[0]]) and names.find(row[filled[-1]]):
            notes.append("The pairs have no headings, so the first of each is taken as the better.")
            return -1, dict(zip(keys, filled, strict=True))
    raise InputError(
        'there are no columns headed "better" and "worse"',
        cure='Add those headings, or give a column of names and one headed "rank".',
    )


def _from_table(table: Table, names: _Names, notes: list[str]) -> list[Pair]:
    columns = range(len(table.columns))
    ranks = [c for c in columns if is_rank(table, c) or table.columns[c].role is Role.RANK][:1]
    labels = assign_roles(table, TableOptions()).having(Role.NAME)
    labels = labels or [column for column in columns if column not in ranks]
    if not labels:
        raise InputError("there is no column of names", cure='Add one, headed "name".')
    cells = table.columns[labels[0]].cells
    found = {row: names.require(cell, f"row {table.rows[row]}") for row, cell in enumerate(cells)}
    if len(set(found.values())) < len(found):
        first: dict[str, int] = {}
        row = next(row for row, name in found.items() if first.setdefault(name, row) != row)
        raise table.fault(row, labels[0], "is ranked twice", "Keep one of its rows.")
    notes += table.notes
    roles = Roles(dict.fromkeys(ranks, Role.RANK), {})
    return stated_pairs(table, roles, found, TableOptions(), notes)
