"""Fitting a table to paper: how many rows, which columns side by side, and how wide each is."""

from collections.abc import Callable
from dataclasses import dataclass

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.report import cells
from qcoe_desktop.report.model import Column, Table

#: The most rows of one table that are printed, and the most cells, unless the report is full.
MOST_ROWS, MOST_CELLS = 60, 900
#: In points: the type, and the room at each side of a cell.
SIZE, PAD = 8.5, 5.0
#: A table this short is never split.
_SHORT = 12
#: Text wider than this may wrap, to make room for other columns.
_WRAPPING_WIDTH, _TITLE_WIDTH = 100.0, 70.0
_TITLE_LETTERS, _MOST_SPARE = 120, 70.0

#: The width of a text in points, given whether it is bold.
Measure = Callable[[str, bool], float]


@dataclass(frozen=True)
class Measured:
    """A column as printed, with the least width that it can do with, and the most it can use."""

    title: str
    texts: list[str]
    right: bool
    least: float
    most: float


def printed_rows(table: Table, full: bool) -> tuple[int, str]:
    """How many rows are printed, and the caption, which says if that is not all."""
    rows = len(table) if full else min(MOST_ROWS, max(MOST_CELLS // len(table.columns), 10))
    if rows >= len(table):
        return len(table), table.caption
    return rows, (
        f"{table.caption} These are the first {rows:,} of {len(table):,} rows. The workbook and "
        "the web page have them all, as has a full report."
    ).strip()


def stays_with_next(index: int, count: int) -> bool:
    """Whether a page must not end at this row, which would leave one or two rows alone."""
    return index < count - 1 and (count <= _SHORT or index < 2 or index >= count - 3)


def bands(
    table: Table, rows: int, room: float, measure: Measure, monitor: Monitor
) -> list[list[Measured]]:
    """The columns, in groups that fit the `room` across a page. Each repeats the table's keys."""
    columns = []
    for column in table.columns:
        monitor.check()
        columns.append(_measured(column, rows, room, measure))
    keys = columns[: table.keys]
    found = [list(keys)]
    for each in columns[table.keys :]:
        needed = sum(other.least for other in found[-1]) + each.least
        if needed > room and len(found[-1]) > len(keys):
            found.append(list(keys))
        found[-1].append(each)
    return found


def widths(band: list[Measured], room: float) -> list[float]:
    """Widths that fill the `room`, unless that would leave the columns too far apart to follow."""
    least, most = sum(each.least for each in band), sum(each.most for each in band)
    if least >= room:
        return [each.least * room / least for each in band]
    if most <= room:
        # A leading column of numbers, such as the rank, stays at the margin.
        growing = [
            bool(place) or not each.right or len(band) == 1 for place, each in enumerate(band)
        ]
        spare = min((room - most) / sum(growing), _MOST_SPARE)
        return [each.most + spare * grows for each, grows in zip(band, growing, strict=True)]
    share = (room - least) / (most - least)
    return [each.least + share * (each.most - each.least) for each in band]


def _measured(column: Column, rows: int, room: float, measure: Measure) -> Measured:
    texts = cells.texts(column, rows)
    title, right = cells.one_line(column.title, _TITLE_LETTERS), cells.is_numeric(column)
    body = max((measure(text, False) for text in set(texts)), default=0.0)
    word = max((measure(word, True) for word in title.split()), default=0.0)
    whole = measure(title, True)
    least = max(min(body, _WRAPPING_WIDTH), min(max(word, whole / 3), _TITLE_WIDTH))
    most = min(max(body, whole), room * 0.6)
    # The extra point keeps rounding from wrapping a text that just fits.
    return Measured(title, texts, right, least + 2 * PAD + 1, most + 2 * PAD + 1)
