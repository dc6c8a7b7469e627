"""Finding the table in a sheet, among titles, sub-headings, totals and notes."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

from qcoe_desktop.model import limits
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.cells import words
from qcoe_desktop.tables.cells.numbers import is_number
from qcoe_desktop.tables.cells.words import Cell, folded, text_of
from qcoe_desktop.tables.files.delimited import SPACES
from qcoe_desktop.tables.files.grid import Grid
from qcoe_desktop.tables.layout.headings import (
    Row,
    Top,
    at,
    find_top,
    headed_columns,
    is_blank,
    is_text,
    label_of,
)
from qcoe_desktop.tables.layout.summaries import summary_rows
from qcoe_desktop.tables.options import TableOptions
from qcoe_desktop.tables.table import Table, rows_listed

_REMARK = re.compile(r"(?:sources?|notes?|quelle|fuente) ?:|#+ \D", re.IGNORECASE)
_TAKE_MORE = " To take them, set --last-row."


def holds_table(grid: Grid) -> bool:
    """Whether a sheet looks like data, and not like a cover or a page of notes."""
    numbers = [sum(map(is_number, row)) for row in grid.rows[:200]]
    return sum(count > 1 for count in numbers) > 1 or sum(map(bool, numbers)) > 4


def find_table(grid: Grid, options: TableOptions) -> Table:
    """The table in a grid, with a note for all that was passed over."""
    rows = list(grid.rows[: options.last_row])
    if all(map(is_blank, rows)):
        raise InputError("it is empty", cure="Check that this is the right file, saved in full.")
    top = find_top(rows, options.header_row)
    notes = list(grid.notes)
    header = [index for index in (top.main, top.directions, *top.others) if index is not None]
    if above := [i for i in range(top.start) if i not in header and not is_blank(rows[i])]:
        notes.append(_passed_over(rows, above, "above the table"))
    if top.main is None:
        notes.append("Found no headings, so columns go by letter. To correct it, set --header-row.")
    elif top.others or not any(map(is_text, rows[top.main][1:] or rows[top.main])):
        span = f"rows {min(header) + 1}–{max(header) + 1}" if top.others else f"row {top.main + 1}"
        notes.append(f"Took the headings from {span}. To correct it, set --header-row.")
    body = _body(rows, top, options.last_row is not None, notes)
    if not body:
        raise InputError("there are no rows of numbers under the headings", cure="Add some.")
    limits.check_count(len(body), limits.ALTERNATIVES, "rows")
    if grid.separator is not None:
        _check_widths(rows, top, body, grid.separator, notes)
    main = rows[top.main] if top.main is not None else ()
    beneath = list(zip_longest(*(rows[index] for index in body), fillvalue=""))
    beneath += [("",) * len(body)] * (len(main) - len(beneath))
    cells: dict[int, Sequence[Cell]] = {
        position: column
        for position, column in enumerate(beneath)
        if at(main, position) != "" or any(cell != "" for cell in column)
    }
    limits.check_count(len(cells), 2 * limits.ATTRIBUTES, "columns in use")
    outside = set(range(top.start, len(rows))) - {*body, top.directions}
    return Table(
        headed_columns(rows, top, cells),
        [index + 1 for index in body],
        tuple(notes),
        passed_over=[index + 1 for index in sorted(outside) if not is_blank(rows[index])],
        decimal=options.decimal,
        separator=grid.separator,
        sheet=grid.sheet,
        sheets=grid.sheets,
    )


def _passed_over(rows: Sequence[Row], indices: Sequence[int], what: str) -> str:
    shown = rows_listed([(index + 1, label_of(rows[index])) for index in indices])
    return f"Left out {counted(len(indices), 'row')} {what}: {shown}."


def _body(rows: Sequence[Row], top: Top, to_the_end: bool, notes: list[str]) -> list[int]:
    """The rows of data. With `to_the_end`, nothing that holds a number is taken for a footer."""
    body: list[int] = []
    wordy: list[int] = []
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
        elif sum(cell != "" for cell in row) < 2 or not _follows(index, body, top):
            wordy.append(index)
            if (
                body
                and not to_the_end
                and sum(cell != "" for cell in row) > 1
                and top.is_wordy(row)
            ):
                stop = index  # the headings of another table
                break
        else:
            body.append(index)
    later = [index for index in range(stop + 1, len(rows)) if not is_blank(rows[index])]
    below = [index for index in later if any(map(is_number, rows[index]))]
    wordy += sorted(set(later) - set(below))
    while body and _is_prose(rows[body[-1]], top):
        wordy.append(body.pop())
    if not to_the_end:
        end = _end_of_numbering(rows, top, body, wordy)
        body, below = body[:end], body[end:] + below
        summaries = summary_rows(rows, body, top.core)
        body = [index for index in body if index not in summaries]
        if summaries:
            notes.append(
                _passed_over(rows, sorted(summaries), "of totals or the like") + _TAKE_MORE
            )
    if below:
        notes.append(_passed_over(rows, below, "set apart below the table") + _TAKE_MORE)
    if wordy:
        notes.append(_passed_over(rows, sorted(wordy), "of text with no data"))
    return body


def _is_prose(row: Row, top: Top) -> bool:
    """Whether a last row is a remark that commas have cut into cells, not one with bad cells."""
    cells = [cell for column in top.core if (cell := at(row, column)) != ""]
    wordy = all(is_text(cell) and not re.search(r"\d", str(cell)) for cell in cells)
    whole = len(top.used) == sum(cell != "" for cell in row) and len(cells) == len(top.core)
    return wordy and not whole and not any(map(is_number, row))


def _follows(index: int, body: Sequence[int], top: Top) -> bool:
    return index == (body[-1] + 1 if body else top.start)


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


def _check_widths(
    rows: list[Row], top: Top, body: Sequence[int], separator: str, notes: list[str]
) -> None:
    """Hold rows to the width of the headings, once those are lined up with their columns."""
    widths = Counter(len(rows[index]) for index in body)
    width = widths.most_common(1)[0][0]
    if top.main is not None:
        rows[top.main] = _widened(rows[top.main], [rows[index] for index in body], top, notes)
        width = len(rows[top.main])
    for index in body:
        check_width(rows[index], width, index, separator)


def _widened(main: Row, data: Sequence[Row], top: Top, notes: list[str]) -> Row:
    """Headings fall one short if every row doubles a separator, or if R wrote the row names."""
    if any(len(row) != len(main) + 1 for row in data) or all(row[-1] == "" for row in data):
        return main
    empty = [c for c in range(1, len(main)) if main[c] != "" and all(row[c] == "" for row in data)]
    if len(empty) == 1:
        notes.append(f"Every row has a separator too many before {quoted(main[empty[0]])}.")
        return [*main[: empty[0]], "", *main[empty[0] :]]
    serial = all(text_of(row[0]) == str(n + 1) for n, row in enumerate(data))
    if folded(main[0]) not in ("", *words.LABELS) and (serial or 0 not in top.core):
        notes.append("There is one heading too few, so the first column is taken to have none.")
        return ["", *main]
    return main


def check_width(row: Row, width: int, index: int, separator: str) -> None:
    """A separator too many, or among spaces one too few, would shift cells to other columns."""
    if any(cell != "" for cell in row[width:]) or (separator == SPACES and len(row) < width):
        cure = f"Put quotation marks around any cell that holds {quoted(separator)}."
        if separator == SPACES:
            cure = "Put quotation marks around names with spaces, and NA in empty cells."
        raise InputError(
            f"it has {counted(len(row), 'cell')}, and the table has {counted(width, 'column')}",
            f"row {index + 1}",
            f"{cure} If the columns are divided otherwise, set --separator.",
        )
