"""Setting a table: columns that fit the page, and a header for every page."""

from dataclasses import dataclass, replace

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.report import cells, colours
from qcoe_desktop.report.model import Column, Table
from qcoe_desktop.report.writers.pdf.marks import WIDTH, Box, Mark, Ruler, Strip, Style, Text

_BODY = Style(8.5)
_HEAD = replace(_BODY, bold=True)
_PAD, _AIR, _INDENT = 5.0, 2.0, 14.0
#: Text wider than this may wrap, to make room for other columns.
_WRAPPING_WIDTH, _TITLE_WIDTH = 100.0, 70.0
#: These keep a row far shorter than a page.
_MOST_LINES, _TITLE_LETTERS = 14, 120
#: A table this short is never split.
_SHORT = 12


@dataclass(frozen=True)
class _Measured:
    title: str
    texts: list[str]
    right: bool
    least: float
    most: float


def table_strips(table: Table, rows: int, ruler: Ruler, monitor: Monitor) -> list[Strip]:
    """The first `rows` rows. A table too wide for the page is set in bands of columns."""
    columns = [_measure(column, rows, ruler, monitor) for column in table.columns]
    keys = columns[: table.keys]
    bands = [list(keys)]
    for column in columns[table.keys :]:
        needed = sum(each.least for each in bands[-1]) + column.least
        if needed > WIDTH and len(bands[-1]) > len(keys):
            bands.append(list(keys))
        bands[-1].append(column)
    return [strip for band in bands for strip in _band(band, ruler, monitor)]


def _measure(column: Column, rows: int, ruler: Ruler, monitor: Monitor) -> _Measured:
    monitor.check()
    texts = cells.texts(column, rows)
    title, right = cells.one_line(column.title, _TITLE_LETTERS), cells.is_numeric(column)
    body = max((ruler.width(text, _BODY) for text in set(texts)), default=0.0)
    word = max((ruler.width(word, _HEAD) for word in title.split()), default=0.0)
    whole = ruler.width(title, _HEAD)
    least = max(min(body, _WRAPPING_WIDTH), min(max(word, whole / 3), _TITLE_WIDTH))
    most = min(max(body, whole), WIDTH * 0.6)
    # The extra point keeps rounding from wrapping a text that just fits.
    return _Measured(title, texts, right, least + 2 * _PAD + 1, most + 2 * _PAD + 1)


def _widths(band: list[_Measured]) -> list[float]:
    least, most = sum(each.least for each in band), sum(each.most for each in band)
    if least >= WIDTH:
        return [each.least * WIDTH / least for each in band]
    if most <= WIDTH:
        # A leading column of numbers, such as the rank, stays at the margin.
        growing = [
            bool(place) or not each.right or len(band) == 1 for place, each in enumerate(band)
        ]
        spare = (WIDTH - most) / sum(growing)
        return [each.most + spare * grows for each, grows in zip(band, growing, strict=True)]
    share = (WIDTH - least) / (most - least)
    return [each.least + share * (each.most - each.least) for each in band]


def _cut(lines: list[str]) -> list[str]:
    return lines if len(lines) <= _MOST_LINES else [*lines[: _MOST_LINES - 2], "…", lines[-1]]


def _band(band: list[_Measured], ruler: Ruler, monitor: Monitor) -> list[Strip]:
    widths = _widths(band)
    # Text that follows a number is moved away from it, where there is room.
    indents = [0.0] + [
        min(max(width - column.most, 0.0), _INDENT) * (before.right and not column.right)
        for before, column, width in zip(band, band[1:], widths[1:], strict=False)
    ]

    def row(texts: list[str], style: Style, rule: float, colour: str) -> Strip:
        wrapped = [
            _cut(ruler.wrap(text, style, width - 2 * _PAD))
            for text, width in zip(texts, widths, strict=True)
        ]
        depth = max(map(len, wrapped))
        height, left = depth * style.leading + 2 * _AIR, 0.0
        marks: list[Mark] = [Box(0, height - rule, WIDTH, rule, colour)]
        for lines, column, width, indent in zip(wrapped, band, widths, indents, strict=True):
            for place, line in enumerate(lines, depth - len(lines) if style is _HEAD else 0):
                x = width - _PAD - ruler.width(line, style) if column.right else _PAD + indent
                marks.append(Text(left + x, _AIR + place * style.leading, line, style))
            left += width
        return Strip(height, marks)

    header = replace(row([each.title for each in band], _HEAD, 0.8, colours.INK), keep=True)
    strips, count = [replace(header, space=6)], len(band[0].texts)
    for index in range(count):
        monitor.check()
        strip = row([each.texts[index] for each in band], _BODY, 0.4, colours.RULE)
        strip.header = header
        strip.keep = index < count - 1 and (count <= _SHORT or index < 2 or index >= count - 3)
        strips.append(strip)
    strips[-1].keep = False
    return strips
