"""Finding the stray cells of a sheet, before the workbook library lays it out whole.

One cell in the last row would make that rectangle take gigabytes. This module is imported by the
reading process, so it uses the standard library alone.
"""

import html
import io
import posixpath
import re
import zipfile
from collections import Counter
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple
from xml.etree import ElementTree

#: A sheet is left alone unless its rectangle is this large, and this many times its cells.
_AREA, _SPARSENESS = 1_000_000, 10
#: Strays are few, and lie beyond this many blank rows or columns.
_MOST_STRAYS, _BLANK_ROWS, _BLANK_COLUMNS = 100, 1_000, 100
_ADDRESS = re.compile(rb"""\sr=["']([A-Z]{1,3})(\d{1,7})["']""")
_FILLED = re.compile(
    rb"<((?:\w+:)?c)(\s[^<>]*+)(?<!/)>(?=\s*+<(?!/))(?:(?!</?\1[\s>]).)*+</\1>", re.S
)
_OPEN_TAG = re.compile(
    rb"<table:(?:(table|table-row)(\s[^<>]*+)?>"
    rb"|((?:covered-)?table-cell)((?:\s[^<>]*+)?)(?:(?<=/)>|>.*?</table:\3>))",
    re.S,
)
_UNREADABLE = (zipfile.BadZipFile, ElementTree.ParseError, LookupError, ValueError)


class _Cell(NamedTuple):
    """A filled cell, placed at the last of its `times`. `blank` is markup to put in its `span`."""

    row: int
    column: int
    span: tuple[int, int]
    times: int = 1
    blank: bytes = b""


class Tidied(NamedTuple):
    """A workbook without its strays.

    For each sparse sheet, `found` has the strays' rows and columns and those of the `end` that is
    left, counted from 0.
    """

    content: bytes
    found: dict[str, dict[str, object]]


def tidied_xlsx(content: bytes, sheet: str) -> Tidied:
    """One sheet. Any other kind of workbook, or a damaged one, is left as it is."""
    with suppress(*_UNREADABLE), zipfile.ZipFile(io.BytesIO(content)) as archive:
        markup = archive.read(part := _part_of(sheet, archive))
        if _may_be_sparse(markup):
            found = ((cell, _ADDRESS.search(cell[2])) for cell in _FILLED.finditer(markup))
            cells = [_Cell(int(at[2]), _column(at[1]), cell.span()) for cell, at in found if at]
            return _rewritten(archive, part, markup, {sheet: cells}) or Tidied(content, {})
    return Tidied(content, {})


def tidied_ods(content: bytes) -> Tidied:
    """Every sheet, since the library reads them all at once."""
    with suppress(*_UNREADABLE), zipfile.ZipFile(io.BytesIO(content)) as archive:
        markup = archive.read(part := "content.xml")
        return _rewritten(archive, part, markup, _open_cells(markup)) or Tidied(content, {})
    return Tidied(content, {})


def _open_cells(markup: bytes) -> dict[str, list[_Cell]]:
    def repeats(attributes: bytes | None) -> int:
        found = re.search(rb'-repeated="(\d+)"', attributes or b"")
        return int(found[1]) if found else 1

    sheets: dict[str, list[_Cell]] = {}
    cells: list[_Cell] = []
    row = column = rows = 0
    for tag in _OPEN_TAG.finditer(markup):
        if tag[1] == b"table":
            name = re.findall(rb'table:name="(.*?)"', tag[2] or b"")[0]
            row, cells = 0, sheets.setdefault(html.unescape(name.decode()), [])
        elif tag[1]:
            row, column = row + (rows := repeats(tag[2])), 0
        else:
            column += (columns := repeats(tag[4]))
            if b"value-type" in tag[4]:
                blank = b'<table:table-cell table:number-columns-repeated="%d"/>' % columns
                cells.append(_Cell(row, column, tag.span(), rows * columns, blank))
    return sheets


def _part_of(sheet: str, archive: zipfile.ZipFile) -> str:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    (entry,) = (each for each in book.iterfind(".//{*}sheet") if each.get("name") == sheet)
    (link,) = (value for key, value in entry.items() if key.endswith("}id"))
    targets = {each.get("Id"): each.get("Target", "") for each in links}
    return posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/")


def _column(letters: bytes) -> int:
    return sum((code - 64) * 26**power for power, code in enumerate(reversed(letters)))


def _may_be_sparse(markup: bytes) -> bool:
    columns = set(re.findall(rb"""r=["']([A-Z]{1,3})\d""", markup))
    rows = re.findall(rb"""row\s[^<>]*?\br=["'](\d{1,7})["']""", markup)
    last = max(map(int, rows or [row for _, row in _ADDRESS.findall(markup)]), default=0)
    area = last * max(map(_column, columns), default=0)
    return area > max(_AREA, _SPARSENESS * (markup.count(b"</c>") + markup.count(b":c>")))


def _rewritten(
    archive: zipfile.ZipFile, part: str, markup: bytes, sheets: dict[str, list[_Cell]]
) -> Tidied | None:
    """The workbook with the strays of these sheets blank. None if no sheet is sparse."""
    found: dict[str, dict[str, object]] = {}
    pieces, start = [], 0
    for name, cells in sheets.items():
        rows, columns = _corner(cells)
        if rows * columns <= max(_AREA, _SPARSENESS * sum(cell.times for cell in cells)):
            continue
        last_row = _edge([(cell.row, cell.times) for cell in cells], _BLANK_ROWS)
        near = [cell for cell in cells if cell.row <= last_row]
        last_column = _edge([(cell.column, cell.times) for cell in near], _BLANK_COLUMNS)
        strays = [cell for cell in cells if cell.row > last_row or cell.column > last_column]
        for cell in strays:
            pieces += [markup[start : cell.span[0]], cell.blank]
            start = cell.span[1]
        end = [each - 1 for each in _corner([c for c in near if c.column <= last_column])]
        found[name] = {"end": end, "strays": [(c.row - 1, c.column - 1) for c in strays]}
    if not found:
        return None
    markup = b"".join([*pieces, markup[start:]])
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as written:
        for name in dict.fromkeys(archive.namelist()):
            written.writestr(name, markup if name == part else archive.read(name))
    return Tidied(copy.getvalue(), found)


def _corner(cells: list[_Cell]) -> tuple[int, int]:
    return max((c.row for c in cells), default=0), max((c.column for c in cells), default=0)


def _edge(places: list[tuple[int, int]], gap: int) -> int:
    """The last line before a wide gap with only a few cells beyond it; or else the very last."""
    counts: Counter[int] = Counter()
    for line, count in places:
        counts[line] += count
    lines, beyond = sorted(counts), (total := counts.total())
    for line, following in pairwise(lines):
        beyond -= counts[line]
        if following - line > gap and beyond <= min(_MOST_STRAYS, total - beyond):
            return line
    return lines[-1]
