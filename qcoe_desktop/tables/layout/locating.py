"""Where a table lies in its sheet: its headings, its rows, and what surrounds them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from qcoe_desktop.tables.cells import words
from qcoe_desktop.tables.cells.entries import numeric_ends
from qcoe_desktop.tables.cells.levels import is_level
from qcoe_desktop.tables.cells.numbers import is_number
from qcoe_desktop.tables.cells.words import Cell, folded
from qcoe_desktop.tables.layout.blocks import second_table, side_columns
from qcoe_desktop.tables.layout.evidence import matrix, whole_of
from qcoe_desktop.tables.layout.headings import Row, Top, at, find_top, is_blank, is_text
from qcoe_desktop.tables.layout.workings import is_setting

_REMARK = re.compile(r"(?:sources?|notes?|quelle|fuente) ?:|#+ \D", re.IGNORECASE)
_TOP_ROWS, _MOST_SETTINGS = 30, 4


@dataclass
class Place:
    """Rows and columns by their position in the grid.

    Attributes
    ----------
    rows
        The grid as it was judged: without side blocks, and with numbers standing in for words.
    settings
        Rows of numbers above the headings or among them, such as weights.
    below, wordy
        The rows of other tables beneath, and rows of text.
    side
        The columns of other tables beside.
    """

    rows: list[Row]
    top: Top
    body: list[int] = field(default_factory=list)
    settings: list[int] = field(default_factory=list)
    below: list[int] = field(default_factory=list)
    wordy: list[int] = field(default_factory=list)
    side: set[int] = field(default_factory=set)


def locate(rows: Sequence[Row], header_row: int | None, to_the_end: bool) -> Place:
    """With `to_the_end`, no row that holds a number is taken for a footer or another table."""
    judged = _with_stand_ins(rows)
    place = _locate(judged, header_row, to_the_end)
    if side := side_columns(judged, place.top, place.body):
        judged = [["" if c in side else cell for c, cell in enumerate(row)] for row in judged]
        place = _locate(judged, header_row, to_the_end)
        place.side = side
    return place


def _locate(rows: list[Row], header_row: int | None, to_the_end: bool) -> Place:
    top = find_top(rows, header_row)
    settings = _settings(rows, top, header_row)
    bare = [() if index in settings else row for index, row in enumerate(rows)]
    place = Place(rows, find_top(bare, header_row) if settings else top, settings=settings)
    _divide(bare, place, to_the_end)
    if place.below and len(place.body) > 1:
        # The other tables have had a say in which columns hold numbers.
        own = find_top(bare[: place.body[-1] + 1], header_row)
        if (own.main, own.start) == (place.top.main, place.top.start):
            place.top.core, place.top.used = own.core, own.used
    return place


def _is_entry(cell: Cell) -> bool:
    return is_level(cell) or (isinstance(cell, str) and numeric_ends(cell) is not None)


def _with_stand_ins(rows: Sequence[Row]) -> list[Row]:
    """Tables are found by their numbers, so where levels and ranges prevail they count as such."""
    wide = [n for n, row in enumerate(rows[:_TOP_ROWS]) if sum(cell != "" for cell in row) > 1]
    numeric = sum(any(map(is_number, rows[n][1:])) for n in wide)
    if 2 * numeric >= len(wide) - 1 and numeric:
        return list(rows)
    worded = [n for n in wide[1:] if any(map(_is_entry, rows[n][1:]))]
    if len(worded) <= max(numeric, 1):
        return list(rows)
    names = min(next(c for c, cell in enumerate(rows[n]) if cell != "") for n in worded)
    return [
        [float("nan") if c > names and _is_entry(cell) else cell for c, cell in enumerate(row)]
        if n >= worded[0]
        else row
        for n, row in enumerate(rows)
    ]


def _settings(rows: Sequence[Row], top: Top, header_row: int | None) -> list[int]:
    """The first few rows of numbers, if headings follow them and they are no table themselves."""

    def headed(row: Row) -> set[int]:
        return set() if top.gives_directions(row) else {c for c in top.core if is_text(at(row, c))}

    leading: list[int] = []
    for index, row in enumerate(rows[:_TOP_ROWS]):
        if any(is_number(at(row, column)) for column in top.core):
            leading.append(index)
            if len(leading) > _MOST_SETTINGS or index + 1 == header_row:
                break
        elif leading and (own := headed(row)) and not any(_is_entry(at(row, c)) for c in own):
            data = (
                later for later in islice(rows, index, index + 20) if any(map(is_number, later))
            )
            if len(list(data)) < 2:
                break
            above = [each for each in rows[: leading[0]] if headed(each)]
            filled = {c for n in leading for c in top.core if is_number(at(rows[n], c))}
            # Headings for just the columns that have had none so far.
            if above and own.isdisjoint(filled.union(*map(headed, above))) and len(leading) < 3:
                return leading
            if header_row is not None or not top.is_wordy(row):
                break
            rest = [rows[n] for n in leading if not is_setting(rows[n], top)]
            if not rest or (len(rest) == 1 and whole_of(matrix(rest, top.core, None)).all()):
                return leading
            headings = len({at(row, c) for c in own}) == len(own) > 1
            bare = not any(map(top.is_wordy, above)) and len(rest) < 3
            return leading if headings and bare and top.main not in leading else []
    return []


def _divide(rows: Sequence[Row], place: Place, to_the_end: bool) -> None:
    """Sort the rows under the headings into data, text and other tables."""
    top, body, wordy = place.top, place.body, place.wordy
    main = rows[top.main] if top.main is not None else None
    stop, probe = len(rows), top.core[0]
    for index in range(top.start, len(rows)):
        row = rows[index]
        cell = at(row, probe)
        plain = not isinstance(cell, str) or cell.replace(".", "", 1).isdecimal()
        if row == main or (isinstance(at(row, 0), str) and _REMARK.match(str(at(row, 0)))):
            wordy.append(index)
        elif plain or any(map(is_number, row)):
            body.append(index)
        elif is_blank(row):
            continue
        elif top.directions is None and top.gives_directions(row):
            top.directions = index
        elif not body and top.completes(row, main or ()):
            top.others.append(index)
            top.start = index + 1
        elif _has_entries(row, top) or (_filled(row) > 1 and _follows(index, place)):
            body.append(index)
        else:
            wordy.append(index)
            if body and not to_the_end and _filled(row) > 1 and top.is_wordy(row):
                stop = index  # the headings of another table
                break
    later = [index for index in range(stop + 1, len(rows)) if not is_blank(rows[index])]
    if not to_the_end:
        end = min(_end_of_numbering(rows, top, body, wordy), second_table(rows, top, body))
        later = body[end:] + later
        del body[end:]
    place.below = [index for index in later if any(map(is_number, rows[index]))]
    wordy += sorted(set(later) - set(place.below))
    while body and _is_prose(rows[body[-1]], top):
        wordy.append(body.pop())


def _filled(row: Row) -> int:
    return sum(cell != "" for cell in row)


def _has_entries(row: Row, top: Top) -> bool:
    """Whether a row without numbers has levels or ranges in most of the cells after its name."""
    cells = [cell for column in top.used[1:] if is_text(cell := at(row, column))]
    measured = (cell for column in top.core if is_text(cell := at(row, column)))
    fitting = all(numeric_ends(str(cell)) for cell in measured)
    return fitting and 2 * sum(map(_is_entry, cells)) > len(cells)


def _is_prose(row: Row, top: Top) -> bool:
    """Whether a last row is a remark that commas have cut into cells, not one with bad cells."""
    cells = [cell for column in top.core if (cell := at(row, column)) != ""]
    wordy = all(is_text(cell) and not re.search(r"\d", str(cell)) for cell in cells)
    whole = len(top.used) == _filled(row) and len(cells) == len(top.core)
    return wordy and not whole and not any(map(is_number, row)) and not _has_entries(row, top)


def _follows(index: int, place: Place) -> bool:
    return index == (place.body[-1] + 1 if place.body else place.top.start)


def _end_of_numbering(rows: Sequence[Row], top: Top, body: list[int], wordy: list[int]) -> int:
    """How many rows come before a sub-heading under which the rank or serial number stops.

    Statistical tables put regions and averages there.
    """
    key = top.used[0]
    count = next((n for n, index in enumerate(body) if at(rows[index], key) == ""), len(body))
    if not 0 < count < len(body) or any(at(rows[index], key) != "" for index in body[count:]):
        return len(body)
    header = (index for index in (top.main, *top.others) if index is not None)
    heading = set(" ".join(folded(at(rows[index], key)) for index in header).split())
    numbering = heading <= {"#"} or not heading.isdisjoint(words.RANKS | words.LABELS)
    headed = any(body[count - 1] < index < body[count] for index in wordy)
    return count if numbering and headed else len(body)
