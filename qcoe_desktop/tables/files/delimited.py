"""From delimited text to rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from qcoe_desktop.model import limits
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.tables.cells.numbers import is_number
from qcoe_desktop.tables.cells.words import cleaned
from qcoe_desktop.tables.files.grid import LINES, check_extent

SPACES = " "
#: Columns lined up with two spaces or more, so that a name may hold single ones.
_WIDE_SPACES = "  "
_ONE_COLUMN = "\n"
_FIELDS = {
    SPACES: re.compile(r'"((?:[^"]|"")*)"|([^ \t]+)'),
    _WIDE_SPACES: re.compile(r'"((?:[^"]|"")*)"(?! \S)|([^ \t]+(?: [^ \t]+)*)'),
}
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*$', re.IGNORECASE)
#: What pandas prints under a data frame.
_SHAPE = re.compile(r"\[\d+ rows x \d+ columns\]")
_SAMPLE_LINES, _SAMPLE_LETTERS, _LONGEST_LINE = 200, 50_000, 1_000_000
_RUN_TOGETHER = re.compile(r"[-+.,\deE]+(?: +[-+.,\deE]+)+")
_END = "\uffff"


def cells_from_text(text: str) -> list[list[str]]:
    """A block from the clipboard, with its rows kept as they are.

    A spreadsheet puts tabs between cells. Without tabs, a line is split only on good evidence,
    because one column may well hold "1,5" or "Plant 2".
    """
    lines = _lines(text)
    separator = "\t" if "\t" in text else _ONE_COLUMN
    if separator != "\t" and not all(is_number(line.strip()) for line in lines if line.strip()):
        guess = _guess(lines, None)
        needed = 2 if guess in _FIELDS or len(lines) == 1 else 1
        if max(sum(map(is_number, row)) for row in _sample(lines, guess) or [[]]) >= needed:
            separator = guess
    try:
        rows = _rows(lines, separator)
    except InputError:
        # A spreadsheet does not quote a cell for beginning with a quotation mark.
        rows = [[cleaned(cell) for cell in line.split(separator)] for line in lines]
        check_extent(len(rows), max(map(len, rows)))
    return [row or [""] for row in rows]


def split_table(
    text: str, separator: str | None = None, decimal: str | None = None
) -> tuple[list[list[str]], str]:
    """A file's rows, and the separator that was used."""
    lines = _lines(text.rstrip("\x1a\x00"))
    lines = ["" if line.startswith("```") or _SHAPE.match(line) else line for line in lines]
    if lines and (declared := _DECLARED.match(lines[0])) and declared[1] != '"':
        lines[0], separator = "", separator or declared[1]
    separator = separator or _guess(lines, decimal)
    rows = _rows(lines, separator)
    if separator == "\t":
        rows = _without_padding(rows)
    return rows, SPACES if separator in _FIELDS else separator


def _lines(text: str) -> list[str]:
    limits.check_count(max(text.count("\n"), text.count("\r")), LINES, "lines")
    lines = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").split("\n")
    limits.check_count(max(map(len, lines)), _LONGEST_LINE, "characters on one line")
    return lines if lines[-1] else lines[:-1]


def _split(lines: Sequence[str], separator: str) -> Iterator[list[str]]:
    if separator in _FIELDS:
        fields = _FIELDS[separator].findall
        for line in lines:
            yield [bare or inner.replace('""', '"') for inner, bare in fields(line.lstrip("# "))]
    else:
        delimiter = "\x1f" if separator == _ONE_COLUMN else separator
        ended = (line + "\n" for line in lines)
        yield from csv.reader(ended, delimiter=delimiter, skipinitialspace=True)


def _rows(lines: Sequence[str], separator: str) -> list[list[str]]:
    if separator not in _FIELDS:
        limits.check_count(sum(line.count(separator) for line in lines), limits.CELLS, "cells")
    rows: list[list[str]] = []
    width = 0
    # An open quotation mark swallows what follows: the end mark, or rows up to the next mark.
    with suppress(csv.Error):
        for row in _split([*lines, _END], separator):
            if row == [_END]:
                return rows
            if any("\n" in cell and _swallows(cell, separator, width) for cell in row):
                break
            rows.append([cleaned(cell) for cell in row])
            width = max(width, len(row))
            check_extent(len(rows), width)
    raise InputError(
        "a quotation mark opens here and is not closed",
        f"row {len(rows) + 1}",
        "Close it, or remove it.",
    )


def _swallows(cell: str, separator: str, width: int) -> bool:
    parts = re.split(f"[\n{re.escape(separator)}]", cell)
    whole_row = 0 < width - 1 <= cell.count(separator) and separator != _ONE_COLUMN
    return _END in cell or (whole_row and any(map(is_number, parts[1:])))


def _sample(lines: Sequence[str], separator: str) -> list[list[str]]:
    chosen, letters = [], 0
    for line in lines:
        if line.strip():
            chosen.append(line[:_SAMPLE_LETTERS])
            letters += len(line)
        if len(chosen) >= _SAMPLE_LINES or (letters > _SAMPLE_LETTERS and len(chosen) > 3):
            break
    rows = []
    with suppress(csv.Error):
        for row in _split(chosen, separator):
            rows.append([cleaned(cell) for cell in row])
    return rows


class _Fit(NamedTuple):
    """How well a separator explains text.

    That is the digits that end up in numbers, the rows of equal length, and whether a cell is
    left with several numbers in it.
    """

    digits: int
    even_rows: int
    run_together: bool


def _fit(lines: Sequence[str], separator: str) -> _Fit:
    rows = _sample(lines, separator)
    if separator != _ONE_COLUMN:
        rows = [row for row in rows if len(row) > 1]
    cells = list(chain.from_iterable(rows))
    return _Fit(
        sum(map(str.isdigit, "".join(filter(is_number, cells)))),
        max(Counter(map(len, rows)).values(), default=0),
        any(_RUN_TOGETHER.fullmatch(cell) and not is_number(cell) for cell in cells),
    )


def _guess(lines: Sequence[str], decimal: str | None) -> str:
    # Of equally good separators, the first wins.
    marked = {mark: _fit(lines, mark) for mark in ("\t", ";", "|", ",")}
    spaced = {mark: _fit(lines, mark) for mark in (_WIDE_SPACES, SPACES)}
    best = max(marked, key=lambda mark: marked[mark][:2])
    space = max(spaced, key=lambda mark: (spaced[mark].even_rows, spaced[mark].digits))
    fit, loose, whole = marked[best], spaced[space], _fit(lines, _ONE_COLUMN)
    # Spaces also lie within cells, as in "Plant 2", so a mark on most rows is hard to beat.
    doubtful = (
        2 * fit.even_rows <= whole.even_rows
        or fit.run_together
        or (best == "," and fit.digits > 0 and loose.even_rows > fit.even_rows)
    )
    if doubtful and loose.digits > fit.digits and loose.even_rows >= fit.even_rows:
        return space if loose.digits >= whole.digits else _ONE_COLUMN
    if not fit.even_rows:
        return space if loose.even_rows == whole.even_rows else _ONE_COLUMN
    decimals = best == "," and whole.digits >= max(fit.digits, 1)
    return _ONE_COLUMN if decimals and (decimal == "," or fit.even_rows < whole.even_rows) else best


def _without_padding(rows: list[list[str]]) -> list[list[str]]:
    """Tabs that were doubled to line columns up leave rows uneven, and even once they are gone."""
    wide = [row for row in rows if sum(map(bool, row)) > 1]
    if len(set(map(len, wide))) > 1 and len({sum(map(bool, row[1:])) for row in wide}) == 1:
        return [row[:1] + [cell for cell in row[1:] if cell] for row in rows]
    return rows
