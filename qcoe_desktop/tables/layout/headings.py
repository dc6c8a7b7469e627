"""Where a table's data begin, and which of the rows above them are its headings."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, pairwise
from typing import TypeAlias

from qcoe_desktop.model.errors import InputError
from qcoe_desktop.tables.cells import words
from qcoe_desktop.tables.cells.entries import numeric_ends
from qcoe_desktop.tables.cells.numbers import is_missing, is_number
from qcoe_desktop.tables.cells.words import Cell, folded, text_of
from qcoe_desktop.tables.layout import vocabulary
from qcoe_desktop.tables.layout.directions import direction, row_directions

Row: TypeAlias = Sequence[Cell]

_SAMPLE_CELLS, _SAMPLE_ROWS, _SEARCHED_CELLS = 20_000, 300, 500_000
_PREAMBLE_ROWS = 15
#: A year, perhaps run together with its month and day.
_YEAR = re.compile(r"(?:19|20)\d\d(?:(?:0[1-9]|1[0-2])(?:[0-3]\d)?)?")
_THOUSANDS = re.compile(r"[1-4]\d{3}")
_BRACKETED = re.compile(r"[(\[（［【]([^()\[\]]*)[)\]）］】]$")
#: In a row of units: minutes, and no unit.
_MINUTES = re.compile(r"[(\[](?:min|[-–])[)\]]|[-–]")
#: A number with a reservation, such as "<5" or "12*".
_QUALIFIED = re.compile(r"[<>≤≥~≈]=? ?[-\d.,]+|[-\d.,]+ ?[*†]+")


def at(row: Row, column: int) -> Cell:
    return row[column] if column < len(row) else ""


def is_text(cell: Cell) -> bool:
    return not is_missing(cell) and not is_number(cell)


def label_of(row: Row) -> str:
    return next((text_of(cell) for cell in row if is_text(cell)), "")


def is_blank(row: Row) -> bool:
    """Empty, or a line ruled in dashes."""
    return all(cell == "" or re.fullmatch(r"[-=_:+]{3,}", str(cell)) for cell in row)


@dataclass
class Top:
    """The top of a table. Rows are positions in the grid.

    Attributes
    ----------
    core, used
        The columns that mostly hold numbers, and those that mostly hold anything.
    start
        The first row that may hold data.
    main, others
        The row of headings, and the rest of the header, such as units and names of groups.
    directions
        A row of words such as "gain" and "cost".
    names
        The column that seems to name the rows.
    """

    core: list[int]
    used: list[int]
    start: int = 0
    main: int | None = None
    others: list[int] = field(default_factory=list)
    directions: int | None = None
    names: int | None = None

    def name_of(self, row: Row) -> str:
        """A row's name, or else any text before its numbers."""
        name = text_of(at(row, self.names)) if self.names is not None else ""
        return name or label_of(row[: self.core[0] + 1])

    def completes(self, row: Row, main: Row) -> bool:
        """Whether a row has headings for just those columns of numbers that `main` leaves out."""
        own = [column for column in self.core if is_text(at(row, column))]
        return bool(own and main) and all(at(main, column) == "" for column in own)

    def is_wordy(self, row: Row) -> bool:
        """Whether a row has text where the data have numbers."""
        return 2 * sum(is_text(at(row, column)) for column in self.core) > len(self.core)

    def gives_directions(self, row: Row) -> bool:
        cells = [cell for column in self.core if (cell := at(row, column)) != ""]
        # Dashes alone mark missing numbers.
        if not any(map(is_text, cells)) or all(map(_MINUTES.fullmatch, map(str, cells))):
            return False
        units = {cell for cell in cells if cell not in ("min", "-")}
        if "-" in cells and all(map(unit_in, units)) and not any(map(direction, units)):
            return False  # minutes, and no unit
        if all(map(direction, cells[len(cells) > 2 :])):
            return True
        # Codes such as B and C may be headings too, but headings do not repeat.
        label = self.name_of(row)
        coded = len(set(cells)) < len(cells) or not label or label in vocabulary.DIRECTIONS
        if self.core[0] == self.used[0] and label in vocabulary.DIRECTIONS:
            cells = cells[1:]
        graded = self.names is not None and label and label not in vocabulary.DIRECTIONS
        return coded and all(row_directions(cells)) and not (graded and _is_graded(cells))


def _is_graded(cells: Sequence[Cell]) -> bool:
    return not {"high", "low"}.isdisjoint(map(folded, cells))


def find_top(rows: Sequence[Row], header_row: int | None) -> Top:
    """`header_row` counts from 1, is 0 for a table without headings, and None to find out."""
    if header_row is not None and not 0 <= header_row <= len(rows):
        cure = f"Give a row from 1 to {len(rows)}, or 0 for none."
        raise InputError(f"there is no row {header_row}", "--header-row", cure)
    width = max(max(map(len, rows), default=1), 1)
    below = range(header_row or 0, len(rows))[: _SEARCHED_CELLS // width]
    most = max(min(_SAMPLE_ROWS, _SAMPLE_CELLS // width), 10)
    sample = list(islice((index for index in below if any(map(is_number, rows[index]))), most))
    if not sample:
        raise InputError(
            "there are no rows of numbers",
            cure="A table needs a row for each alternative, and a column for each attribute.",
        )
    numeric = Counter(c for i in sample for c, cell in enumerate(rows[i]) if is_number(cell))
    filled = Counter(c for i in sample for c, cell in enumerate(rows[i]) if cell != "")
    top = Top(
        core=sorted(c for c, count in numeric.items() if 2 * count >= max(numeric.values())),
        used=sorted(c for c, count in filled.items() if 2 * count >= max(filled.values())),
    )
    top.names = _names(rows, sample, top)
    if header_row == 0:
        return top
    if header_row is None:
        sample = _without_preamble(rows, sample, top)
    data = (i for i in sample if _is_full(rows[i], top) and not _is_numbering(rows, i, sample, top))
    first = next(data, None)
    if first is None:
        first = next((i for i in sample if not _is_numbering(rows, i, sample, top)), sample[0])
    header = [header_row - 1] if header_row else _header_above(rows, first, top)
    top.start = header[-1] + 1 if header else _first_without_header(rows, first)
    for index in range(top.start, first) if header else ():
        row = rows[index]
        if _is_numbering(rows, index, sample, top) or _continues_header(row, top):
            header.append(index)
            top.start = index + 1
        elif sum(cell != "" for cell in row) > 1:
            break
    _sort_header(rows, header, top, header_row)
    if _runs_through_periods(rows, [index for index in sample if index >= top.start], top):
        top.names = top.core[0]
    return top


def _names(rows: Sequence[Row], sample: Sequence[int], top: Top) -> int | None:
    """The first varied column of text, or else a first column of years."""
    texts = [column for column in top.used if column not in top.core][:10]
    variety = {c: len({at(rows[index], c) for index in sample} - {""}) for c in texts}
    if texts:
        return next(c for c in texts if 3 * variety[c] >= 2 * max(variety.values()))
    first = [text_of(at(rows[index], top.core[0])) for index in sample]
    return top.core[0] if len(first) > 2 and all(map(_YEAR.fullmatch, first)) else None


def _runs_through_periods(rows: Sequence[Row], data: Sequence[int], top: Top) -> bool:
    """Whether the first column counts off years, months or scenarios, and no text names them."""
    first = top.core[0]
    data = [index for index in data if is_number(at(rows[index], first))]
    texts = [text_of(at(rows[index], first)) for index in data]
    if top.main is None or first != top.used[0] or len(data) < 3 or len(set(texts)) < len(data):
        return False
    if top.names is not None and 3 * len({at(rows[n], top.names) for n in data}) > 2 * len(data):
        return False
    if not all(map(str.isdecimal, texts)):
        return False
    corner, steps = at(rows[top.main], first), {int(b) - int(a) for a, b in pairwise(texts)}
    headed, years = corner in vocabulary.DATES or corner in vocabulary.SCENARIOS, _YEAR.fullmatch
    return headed + (steps in ({1}, {-1})) + all(map(years, texts)) > 1


def _without_preamble(rows: Sequence[Row], sample: list[int], top: Top) -> list[int]:
    """Details of an export, such as "Rows, 20", hold numbers too. A gap and headings end them."""
    for index in range(sample[0] + 1, min(sample[-1], _PREAMBLE_ROWS)):
        row, after = rows[index], [later for later in sample if later > index]
        if is_blank(rows[index - 1]) and top.is_wordy(row) and after[0] - index <= 3:
            headed = any(map(top.is_wordy, rows[: sample[0]]))
            narrow = all(sum(cell != "" for cell in each) <= 2 for each in rows[:index])
            longer = 2 * len(after) > len(sample)
            headings = sum(cell != "" for cell in row) > 1 and not any(map(is_number, row))
            return after if headings and ((narrow and longer) or not headed) else sample
    return sample


def _is_full(row: Row, top: Top) -> bool:
    cells = [at(row, column) for column in top.core]
    return 3 * sum(map(is_number, cells)) >= 2 * len(cells) and not any(map(is_text, cells))


def _is_numbering(rows: Sequence[Row], index: int, sample: Sequence[int], top: Top) -> bool:
    """Whether a row's numbers are headings: years, or a count of the columns."""
    later = [rows[other] for other in sample if other > index][:10]
    row = rows[index]
    texts = {column: text_of(cell) for column, cell in enumerate(row) if is_number(cell)}
    if not later or not texts:
        return False
    corner = next((folded(at(row, column)) for column in top.used if column not in texts), None)
    # Amounts near 2000 have neighbours of their own size; years above data seldom do.
    years = all(map(_YEAR.fullmatch, texts.values())) and (
        corner == ""
        or not any(_THOUSANDS.fullmatch(text_of(at(r, c))) for r in later for c in texts)
    )
    counts = [text.strip("()") for text in texts.values()]
    counting = any(counts == [str(n + one) for n in range(len(counts))] for one in (0, 1))
    if counting and all(text[0] == "(" for text in texts.values()):
        return True
    if index == 0 and counts == [str(n) for n in range(max(len(row), 3))]:
        # pandas numbers its columns from 0, and writes the data beneath with a point.
        return all(isinstance(cell, str) and ("." in cell or not cell) for cell in chain(*later))
    if any(map(top.is_wordy, rows[max(index - 3, 0) : index])):
        # Under a row of headings, a row with a name of its own is data whatever it holds.
        return years and corner in ("", *words.LABELS) and corner not in ("no", "id")
    in_order = list(texts.values()) == sorted(set(texts.values())) and corner is not None
    return corner in words.LABELS or (corner == "" and counting) or (years and in_order)


def _header_above(rows: Sequence[Row], first: int, top: Top) -> list[int]:
    """The unbroken rows that end with the nearest row of headings above the first full row."""
    above = range(first - 1, -1, -1)
    sample = range(first, min(first + 10, len(rows)))

    def spans(index: int) -> bool:
        cells = sum(at(rows[index], column) != "" for column in top.core)
        return 2 * cells > len(top.core) and not is_blank(rows[index])

    wordy = (i for i in above if top.is_wordy(rows[i]) and not any(map(is_number, rows[i][1:])))
    mixed = (
        i
        for i in reversed(above)
        if spans(i) and (any(map(is_text, rows[i][1:])) or _is_numbering(rows, i, sample, top))
    )
    # Headings may be fewer than the columns.
    short = (
        i for i in above[:1] if not any(map(is_number, rows[i])) and any(map(is_text, rows[i][1:]))
    )
    last = next(chain(wordy, mixed, short), None)
    if last is None:
        return []
    start = last
    while start and last - start < 4 and not is_blank(rows[start - 1]):
        start -= 1
    # A row of words under a name is an alternative with bad cells, not more of the header.
    while last > start and _is_bad_data(rows[last], rows[last - 1], top):
        last -= 1
    return list(range(start, last + 1))


def _is_bad_data(row: Row, above: Row, top: Top) -> bool:
    cells, headings = ([text_of(at(each, c)) for c in top.core] for each in (row, above))
    ranges = all(map(numeric_ends, cells)) and not any(map(numeric_ends, headings))
    if (ranges or all(map(_QUALIFIED.fullmatch, cells))) and all(headings):
        return True
    named = any(at(row, column) != "" for column in top.used if column not in top.core)
    if (
        not (named or is_number(at(row, 0)))
        or _continues_header(row, top)
        or not top.is_wordy(above)
    ):
        return False
    if top.gives_directions(above) and not _has_label(above):
        return False
    different = {at(above, column) for column in top.used} - {""}
    whole = len(different) == len(top.used) == sum(cell != "" for cell in above)
    return whole and not _has_label(row) and folded(label_of(row)) not in ("unit", "units")


def _has_label(row: Row) -> bool:
    return any(folded(cell) in words.LABELS for cell in row)


def _first_without_header(rows: Sequence[Row], first: int) -> int:
    while first and any(map(is_number, rows[first - 1])):
        first -= 1
    return first


def _continues_header(row: Row, top: Top) -> bool:
    if any(map(is_number, row)):
        return False
    return top.gives_directions(row) or any(unit_in(at(row, column)) for column in top.core)


def unit_in(cell: Cell) -> str:
    text = "" if is_number(cell) else text_of(cell)
    bracketed = _BRACKETED.fullmatch(text)
    return bracketed[1] if bracketed else text if words.is_unit(text) else ""


def _sort_header(rows: Sequence[Row], header: list[int], top: Top, chosen: int | None) -> None:
    # A lone text in the first column is a title.
    lone = [i for i in header[:-1] if not any(cell != "" for cell in rows[i][top.used[0] + 1 :])]
    header = [index for index in header if index not in lone]
    ways = [i for i in header if top.gives_directions(rows[i]) and i + 1 != chosen]
    if ways and (len(header) > 1 or len({at(rows[ways[0]], c) for c in top.core}) < len(top.core)):
        # "cost" and "gain" may be headings too, but headings do not repeat.
        top.directions = min(reversed(ways), key=lambda index: len(set(rows[index]) - {""}))
        header.remove(top.directions)

    def merit(index: int) -> tuple[float, bool]:
        row = rows[index]
        texts = {cell for column in top.used if is_text(cell := at(row, column))}
        beyond = sum(cell != "" for cell in row[top.used[-1] + 1 :]) if index != header[-1] else 0
        units = sum(bool(unit_in(text)) for text in texts)
        return len(texts) - units / 2 - beyond / 2, _has_label(row)

    if header:
        top.main = chosen - 1 if chosen else max(header, key=merit)
        top.others = [index for index in header if index != top.main]
