"""A row for each pair, with the better alternative and the worse in columns of their own."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, islice

from qcoe_desktop.model import limits
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.standard import RELATION_WORDS, Pair, Relation
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.cells.words import folded, text_of
from qcoe_desktop.tables.files.grid import Grid
from qcoe_desktop.tables.layout.finding import check_width
from qcoe_desktop.tables.layout.headings import Row, at, is_blank
from qcoe_desktop.tables.preferences.answers import TOP_ROWS, Reading, person_column
from qcoe_desktop.tables.preferences.numbering import renumbered
from qcoe_desktop.tables.table import rows_listed

_HEADINGS = {
    "better": ("better", "preferred", "winner", "better alternative", "chosen", "won"),
    "worse": (
        "worse",
        "less preferred",
        "loser",
        "worse alternative",
        "rejected",
        "lost",
        "not chosen",
    ),
    "relation": ("relation",),
    "note": ("note", "notes", "comment"),
}
_RELATIONS: dict[str, Relation] = {
    **dict.fromkeys(("weak", ">=", "≥"), "weak"),
    **dict.fromkeys(("strict", ">"), "strict"),
    **dict.fromkeys(("equal", "=", "~", "tie"), "equal"),
    **{words: relation for relation, words in RELATION_WORDS.items()},
}


def find_headings(rows: Sequence[Row]) -> tuple[int, dict[str, int]] | None:
    """The index of the row that heads "better" and "worse", and each column by its meaning."""
    for index, row in enumerate(rows[:TOP_ROWS]):
        words = [folded(cell) for cell in row]
        found = {
            key: next(column for column, word in enumerate(words) if word in known)
            for key, known in _HEADINGS.items()
            if any(word in known for word in words)
        }
        if "better" in found and "worse" in found:
            person = person_column(row)
            return index, found if person is None else found | {"by": person}
    return None


def read_headed(grid: Grid, reading: Reading) -> list[Pair] | None:
    """The pairs under the headings "better" and "worse", or None if there are no such."""
    if (found := find_headings(grid.rows)) is None:
        return None
    return _pairs(grid, *found, len(grid.rows[found[0]]), reading)


def read_bare(grid: Grid, reading: Reading, rows_seen: int = 1) -> list[Pair] | None:
    """Pairs with no headings, if the first so many rows each hold two names and no more.

    A sign may stand between them. Or all are numbers from 0, which count the table's rows.
    """
    first = list(islice((row for row in grid.rows if not is_blank(row)), rows_seen))
    cells = [[cell for cell in row if cell != ""] for row in grid.rows if not is_blank(row)]
    twos = all(len(row) == 2 for row in cells)
    seen = renumbered(chain.from_iterable(cells), replace(reading, notes=[])) if twos else reading
    found = [_bare_columns(row, seen) for row in first]
    if not all(found) or not (columns := found[0]):
        return None
    reading.notes.append("The pairs have no headings, so the first of each is taken as the better.")
    return _pairs(grid, -1, columns, columns["worse"] + 1, reading)


def _bare_columns(row: Row, reading: Reading) -> dict[str, int]:
    filled = [column for column, cell in enumerate(row) if cell != ""]
    signed = len(filled) == 3 and folded(row[filled[1]]) in (*_RELATIONS, "<", "<=", "≤")
    keys = ("better", "relation", "worse") if signed else ("better", "worse")
    ends = (row[filled[0]], row[filled[-1]])
    named = all(reading.names.find(cell) or text_of(cell) in ("0", "0.0") for cell in ends)
    return dict(zip(keys, filled, strict=True)) if named and len(filled) == len(keys) else {}


def _pairs(
    grid: Grid, last: int, columns: dict[str, int], width: int, reading: Reading
) -> list[Pair]:
    rows = grid.rows
    stated = sum(at(row, columns["worse"]) != "" for row in rows[last + 1 :])
    limits.check_count(stated, limits.PAIRS, "pairs")
    ends = (at(row, columns[key]) for row in rows[last + 1 :] for key in ("better", "worse"))
    reading = renumbered(ends, reading)
    # What a respondent picks is a choice; what an analyst lists may be a mere "no worse".
    usual = reading.relation("by" in columns and "relation" not in columns)
    pairs, passed = [], []
    for index in range(last + 1, len(rows)):
        cells = {key: text_of(at(rows[index], column)) for key, column in columns.items()}
        better, worse, place = cells["better"], cells["worse"], f"row {index + 1}"
        if is_blank([better, worse]):
            continue
        if not (better and worse) and reading.names.find(better or worse) is None:
            passed.append((index + 1, better or worse))
            continue
        if grid.separator is not None:
            check_width(rows[index], width, index, grid.separator)
        word = folded(cells.get("relation", ""))
        if word and word not in _RELATIONS:
            cure = f"Write weak, strict or equal, or leave it empty for {usual}."
            raise InputError(f"{quoted(cells['relation'])} is not a relation", place, cure)
        better, worse = (reading.names.require(each, place) for each in (better, worse))
        if better == worse:
            raise InputError(f"{quoted(better)} is compared with itself", place, "Correct it.")
        relation, note = _RELATIONS.get(word, usual), cells.get("note", "")
        pairs.append(Pair(better, worse, relation, note, by=cells.get("by", "")))
    if passed:
        count = counted(len(passed), "row")
        reading.notes.append(f"Left out {count} with no pair: {rows_listed(passed)}.")
    return pairs
