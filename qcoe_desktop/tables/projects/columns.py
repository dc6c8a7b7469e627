"""A column read as levels: numbers, words, ranges and gaps; or as places in a ranking."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from qcoe_desktop.model.arrays import Bools, Floats
from qcoe_desktop.model.elements import Interval
from qcoe_desktop.model.errors import InputError, quoted, suggestion
from qcoe_desktop.tables.cells.entries import numeric_ends, read_entry
from qcoe_desktop.tables.cells.levels import MOST_LEVELS, Scale, distinct_words, recognise, word_key
from qcoe_desktop.tables.cells.numbers import NOT_A_NUMBER, Numbers, is_missing
from qcoe_desktop.tables.cells.words import Cell, text_of
from qcoe_desktop.tables.projects.places import place_of
from qcoe_desktop.tables.table import Table

_WORDED_RANGE = re.compile(r"(.+?)(?: to | ?– ?)(.+)")


@dataclass(frozen=True, kw_only=True)
class Entries:
    """One column's cells.

    Attributes
    ----------
    values
        NaN for a gap or a range.
    ranges
        By position among the table's rows.
    levels
        The number of each word, if the column holds words.
    """

    values: Floats
    ranges: Mapping[int, Interval] = field(default_factory=dict)
    levels: Mapping[str, float] = field(default_factory=dict)
    unit: str = ""

    @property
    def gaps(self) -> Bools:
        gaps = np.isnan(self.values)
        gaps[list(self.ranges)] = False
        return gaps


def finite_numbers(table: Table, column: int, allowed: float = np.nan) -> Floats:
    """A column's numbers, with NaN where one is missing. An infinite one must be `allowed`."""
    values = table.checked_numbers(column).values
    for row in np.flatnonzero(np.isinf(values) & (values != allowed))[:1].tolist():
        raise table.fault(row, column, "is infinite", "Write a number, or leave the cell empty.")
    return values


def with_cells(table: Table, changed: Mapping[int, Sequence[Cell]]) -> Table:
    """The table with other cells in some columns."""
    if not changed:
        return table
    columns = [replace(c, cells=changed.get(at, c.cells)) for at, c in enumerate(table.columns)]
    return replace(table, columns=columns)


def words_in(table: Table, column: int) -> list[str]:
    """The words of a column that has few enough of them to be levels; otherwise none."""
    numbers = table.numbers[column]
    if not numbers.texts or numbers.numeric:
        return []
    texts = dict.fromkeys(table.columns[column].cells)
    if len(texts) > 10 * MOST_LEVELS:
        return []
    words = distinct_words(text_of(c) for c in texts if not is_missing(c) or _is_none(c))
    return words if len(words) <= 2 * MOST_LEVELS else []


def usual_scale(table: Table, column: int) -> Scale | None:
    """The order of a column's words, if they are those of a usual scale."""
    words = words_in(table, column)
    if len(words) == 1 == len(words[0]) and table.numbers[column].texts == len(table.rows):
        return None  # an "X" in every row is no tick
    ends = [found.groups() if (found := _WORDED_RANGE.fullmatch(w)) else [w] for w in words]
    words = [word for each in ends for word in each]
    return recognise(words) or recognise(word for word in words if not _is_none(word))


def _is_none(cell: Cell) -> bool:
    return isinstance(cell, str) and word_key(cell) == "none"


def range_cells(table: Table, column: int) -> dict[int, tuple[str, str]]:
    """The cells that are ranges of numbers, with their ends as written, by position."""
    cells, faults = table.columns[column].cells, table.numbers[column].faults
    texts = (row for row, fault in faults.items() if fault == NOT_A_NUMBER)
    return {row: ends for row in texts if (ends := numeric_ends(text_of(cells[row])))}


def read_entries(
    table: Table, column: int, levels: Mapping[str, float] | None = None, allowed: float = np.nan
) -> Entries:
    """A column as the words of `levels`, or else as numbers. An infinite one must be `allowed`."""
    if levels:
        return _worded(table, column, levels)
    if not (written := range_cells(table, column)):
        values = finite_numbers(table, column, allowed)
        return Entries(values=values, unit=table.numbers[column].unit)
    # Each end is read among the column's other numbers, which settle its decimal mark and unit.
    low, high = (_ends(table, column, written, side, allowed) for side in (0, 1))
    values, ranges = low.values.copy(), {}
    for row, (first, last) in written.items():
        ends = float(low.values[row]), float(high.values[row])
        if ends[0] > ends[1]:
            raise table.fault(row, column, "runs from high to low", "Put the lower end first.")
        if not (first and last and ends[0] == ends[1]):
            ranges[row] = Interval(ends[0] if first else None, ends[1] if last else None)
            values[row] = np.nan
    return Entries(values=values, ranges=ranges, unit=low.unit)


def _ends(
    table: Table, column: int, written: Mapping[int, tuple[str, str]], side: int, allowed: float
) -> Numbers:
    cells = list(table.columns[column].cells)
    for row, ends in written.items():
        cells[row] = ends[side] or ends[1 - side]
    table = with_cells(table, {column: cells})
    finite_numbers(table, column, allowed)
    return table.numbers[column]


def _worded(table: Table, column: int, levels: Mapping[str, float]) -> Entries:
    cells = table.columns[column].cells
    read: dict[Cell, float | Interval] = {}
    for cell in dict.fromkeys(cells):
        try:
            read[cell] = read_entry(text_of(cell), levels, table.decimal)
        except InputError:
            problem, row = "is not one of the column's levels", list(cells).index(cell)
            raise table.fault(row, column, problem, suggestion(text_of(cell), levels)) from None
    entries = [read[cell] for cell in cells]
    return Entries(
        values=np.array([np.nan if isinstance(each, Interval) else each for each in entries]),
        ranges={r: e for r, e in enumerate(entries) if isinstance(e, Interval) and e != Interval()},
        levels=levels,
    )


def read_attribute(table: Table, column: int, levels: Mapping[str, float] | None) -> Entries:
    """As `read_entries`, but without `levels` the words of a usual scale have its order."""
    if not levels and (scale := usual_scale(table, column)):
        levels = scale.levels
    try:
        return read_entries(table, column, levels)
    except InputError as error:
        if not levels and len(words := words_in(table, column)) > 1:
            example = quoted(f"{table.columns[column].name}={'<'.join(words[:3])}")
            error.cure = f"To use its words, give their order, as in --levels {example}."
        raise


def read_places(table: Table, column: int) -> Floats:
    """A column of ranks, with NaN where there is none."""
    if not table.numbers[column].faults:
        return finite_numbers(table, column)
    places = np.full(len(table.rows), np.nan)
    for row, cell in enumerate(table.columns[column].cells):
        if (place := place_of(cell)) is not None:
            places[row] = place
        elif not is_missing(cell):
            cure = "Write a place such as 2 or 2nd, or leave the cell empty."
            raise table.fault(row, column, "is not a rank", cure)
    return places
