"""Setting a table, with a header for every page."""

from dataclasses import replace

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.report import colours
from qcoe_desktop.report.model import Table
from qcoe_desktop.report.writers import printed_tables
from qcoe_desktop.report.writers.pdf.marks import Box, Mark, Ruler, Strip, Style, Text
from qcoe_desktop.report.writers.printed_tables import PAD, SIZE, Measured

_BODY = Style(SIZE)
_HEAD = replace(_BODY, bold=True)
_AIR, _INDENT = 2.0, 14.0
#: This keeps a row far shorter than a page.
_MOST_LINES = 14


def table_strips(
    table: Table, rows: int, room: float, ruler: Ruler, monitor: Monitor
) -> list[Strip]:
    """The first `rows` rows. A table too wide for the `room` is set in bands of columns."""
    bands = printed_tables.bands(
        table, rows, room, lambda text, bold: ruler.width(text, _HEAD if bold else _BODY), monitor
    )
    return [strip for band in bands for strip in _band(band, room, ruler, monitor)]


def _cut(lines: list[str]) -> list[str]:
    return lines if len(lines) <= _MOST_LINES else [*lines[: _MOST_LINES - 2], "…", lines[-1]]


def _band(band: list[Measured], room: float, ruler: Ruler, monitor: Monitor) -> list[Strip]:
    widths = printed_tables.widths(band, room)
    # Text that follows a number is moved away from it, where there is room.
    indents = [0.0] + [
        min(max(width - column.most, 0.0), _INDENT) * (before.right and not column.right)
        for before, column, width in zip(band, band[1:], widths[1:], strict=False)
    ]

    def row(texts: list[str], style: Style, rule: float, colour: str) -> Strip:
        wrapped = [
            _cut(ruler.wrap(text, style, width - 2 * PAD))
            for text, width in zip(texts, widths, strict=True)
        ]
        depth = max(map(len, wrapped))
        height, left = depth * style.leading + 2 * _AIR, 0.0
        marks: list[Mark] = [Box(0, height - rule, sum(widths), rule, colour)]
        for lines, column, width, indent in zip(wrapped, band, widths, indents, strict=True):
            for place, line in enumerate(lines, depth - len(lines) if style is _HEAD else 0):
                x = width - PAD - ruler.width(line, style) if column.right else PAD + indent
                marks.append(Text(left + x, _AIR + place * style.leading, line, style))
            left += width
        return Strip(height, marks)

    header = replace(row([each.title for each in band], _HEAD, 0.8, colours.INK), keep=True)
    strips, count = [replace(header, space=6)], len(band[0].texts)
    for index in range(count):
        monitor.check()
        strip = row([each.texts[index] for each in band], _BODY, 0.4, colours.RULE)
        strip.header = header
        strip.keep = printed_tables.stays_with_next(index, count)
        strips.append(strip)
    strips[-1].keep = False
    return strips
