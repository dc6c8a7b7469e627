"""Finding the stray cells of an xlsx sheet, before the workbook library lays it out whole.

One cell in the last row would make that rectangle take gigabytes. This module is imported by the
reading process, so it uses the standard library alone.
"""

import io
import posixpath
import re
import zipfile
from collections import Counter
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


class Tidied(NamedTuple):
    """The workbook without `strays`. `end` is the last row and column left, from 0, if known."""

    content: bytes
    strays: list[str]
    end: tuple[int, int] | None


def tidied(content: bytes, sheet: str) -> Tidied:
    """Anything but a sparse sheet of a sound xlsx workbook is left as it is."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            part = _part_of(sheet, archive)
            markup = archive.read(part)
            if not _is_sparse(markup):
                return Tidied(content, [], None)
            markup, strays, end = _without_strays(markup)
            with zipfile.ZipFile(copy := io.BytesIO(), "w") as written:
                for name in dict.fromkeys(archive.namelist()):
                    written.writestr(name, markup if name == part else archive.read(name))
    except (zipfile.BadZipFile, ElementTree.ParseError, LookupError, ValueError):
        return Tidied(content, [], None)
    return Tidied(copy.getvalue(), strays, end)


def _part_of(sheet: str, archive: zipfile.ZipFile) -> str:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    (entry,) = (each for each in book.iterfind(".//{*}sheet") if each.get("name") == sheet)
    (link,) = (value for key, value in entry.items() if key.endswith("}id"))
    targets = {each.get("Id"): each.get("Target", "") for each in links}
    return posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/")


def _column(letters: bytes) -> int:
    return sum((code - 64) * 26**power for power, code in enumerate(reversed(letters)))


def _is_sparse(markup: bytes) -> bool:
    columns = set(re.findall(rb"""r=["']([A-Z]{1,3})\d""", markup))
    rows = re.findall(rb"""row\s[^<>]*?\br=["'](\d{1,7})["']""", markup)
    last = max(map(int, rows or [row for _, row in _ADDRESS.findall(markup)]), default=0)
    area = last * max(map(_column, columns), default=0)
    return area > max(_AREA, _SPARSENESS * (markup.count(b"</c>") + markup.count(b":c>")))


def _without_strays(markup: bytes) -> tuple[bytes, list[str], tuple[int, int]]:
    found = ((cell, _ADDRESS.search(cell[2])) for cell in _FILLED.finditer(markup))
    cells = [(int(at[2]), _column(at[1]), at[1] + at[2], cell.span()) for cell, at in found if at]
    last_row = _edge(Counter(row for row, *_ in cells), _BLANK_ROWS)
    near = [(row, column) for row, column, *_ in cells if row <= last_row]
    last_column = _edge(Counter(column for _, column in near), _BLANK_COLUMNS)
    pieces, strays, start = [], [], 0
    for row, column, address, span in cells:
        if row > last_row or column > last_column:
            pieces.append(markup[start : span[0]])
            strays.append(address.decode())
            start = span[1]
    end = max(row for row, column in near if column <= last_column) - 1, last_column - 1
    return b"".join([*pieces, markup[start:]]), strays, end


def _edge(counts: Counter[int], gap: int) -> int:
    """The last line before a wide gap with only a few cells beyond it; or else the very last."""
    lines, beyond = sorted(counts), counts.total()
    for line, following in pairwise(lines):
        beyond -= counts[line]
        if following - line > gap and beyond <= min(_MOST_STRAYS, counts.total() - beyond):
            return line
    return lines[-1]
