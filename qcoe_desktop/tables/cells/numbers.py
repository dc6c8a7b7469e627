"""Numbers as people write them: either decimal mark, thousands, per cent, currencies and units."""

import math
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from qcoe_desktop.model import limits
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.tables.cells import words
from qcoe_desktop.tables.cells.words import Cell

_MISSING = re.compile(
    r"[-–—−.…?:*]*|n\.?/?[ad]\.?|-?nan|null|none|nil|missing|unknown|tbd|<na>|\\n"
    r"|#(?:n/a|div/0!|value!|ref!|num!|null!|name\?)",
    re.IGNORECASE,
)
_INFINITE = re.compile(r"([-+−]?)(?:inf|infinity|∞)", re.IGNORECASE)
_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?P<before>[^-+\d\s.,]{1,3}\.??)? ?(?P<inner>[-+]?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?\.?)(?P<power>[eE][-+]?\d{1,4})? ?(?P<after>[^\d\s.,]\S*)?"
)
_SPELLING = str.maketrans("−–‐‑’٫٬", "----'.,")
_LONGEST = 400


def _digits(mark: str, other: str) -> re.Pattern[str]:
    # Thousands come in threes, or in India in twos before the last three.
    grouped = rf"[1-9]\d{{0,2}}([{other}' ])(?:(?:\d{{3}}\1)*|(?:\d\d\1)+)\d{{3}}"
    return re.compile(rf"(?:{grouped}|\d*)(?:[{mark}]\d*)?")


_DIGITS = {".": _digits(".", ","), ",": _digits(",", ".")}
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


class Written(NamedTuple):
    """What text means with a decimal point and with a decimal comma; None where it cannot be."""

    point: float | None
    comma: float | None
    unit: str = ""

    def read(self, mark: str) -> float | None:
        return self.point if mark == "." else self.comma

    @property
    def ambiguous(self) -> bool:
        return self.point is not None and self.comma is not None and self.point != self.comma


def is_missing(cell: Cell) -> bool:
    """Whether a cell is empty, or holds a usual mark for a missing number."""
    return isinstance(cell, str) and _MISSING.fullmatch(cell) is not None


def is_number(cell: Cell) -> bool:
    return written(cell) is not None


def written(cell: Cell) -> Written | None:
    """A cell's readings, or None if it is no number."""
    if not isinstance(cell, str):
        return Written(cell, cell)
    if not cell or len(cell) > _LONGEST:
        return None
    # Folding would make "10²" into 102.
    if not cell.isascii() and not re.search(r"[\d\s][²³¹⁰-₉¼-¾⅐-⅞]|^[²³¹①-⑳]", cell):
        cell = unicodedata.normalize("NFKC", cell).translate(_SPELLING)
    if cell.endswith((".-", ",-", ".--", ",--")) and cell.rstrip("-")[-2:-1].isdigit():
        cell = cell.rstrip("-") + "0"  # a whole price, in Switzerland or Germany
    bracketed = cell[0] == "(" and cell[-1] == ")"
    found = _NUMBER.fullmatch(cell[1:-1] if bracketed else cell)
    if found is None:
        return None
    signs = found["sign"] + found["inner"] + "-" * bracketed
    before, after = found["before"] or "", found["after"] or ""
    if len(signs) > 1 or (before and (after or not (before == "%" or words.is_currency(before)))):
        return None
    if after and not words.is_unit(after):
        return None
    unit = before or after
    # Moving the exponent, unlike dividing by 100, gives the float nearest to what was written.
    power = int((found["power"] or "e0")[1:]) - 2 * (unit == "%")
    point, comma = (
        float(signs + re.sub(rf"[^\d{mark}]", "", found["digits"]).replace(",", ".") + f"e{power}")
        if pattern.fullmatch(found["digits"])
        else None
        for mark, pattern in _DIGITS.items()
    )
    if found["power"] and point is not None and comma is not None and point != comma:
        point, comma = (point, None) if "." in found["digits"] else (None, comma)
    return None if point is None and comma is None else Written(point, comma, unit)


def parse_number(text: str, decimal: str | None = None) -> float:
    """One typed number. `decimal` ("." or ",") settles "1,234"; "1,5" and "1.5" need no help.

    "12%" is 0.12, as in a spreadsheet. Raises an `InputError` that gives the reason.
    """
    text = words.cleaned(text)
    found = written(text)
    if found is None or (found.unit not in ("", "%") and not words.is_currency(found.unit)):
        problem = f"{quoted(text)} is not a number" if text else "a number is missing"
        raise InputError(problem, cure=f"Write a number such as 12{decimal or '.'}5.")
    if found.ambiguous and decimal is None:
        problem = f"{quoted(text)} {_two_readings(found)}"
        raise InputError(problem, cure="Leave out any thousands separator.")
    readings = (found.read(decimal or "."), found.point, found.comma)
    number = next(each for each in readings if each is not None)
    if abs(number) > limits.LARGEST_NUMBER:
        cure = f"Write a number no larger than {limits.LARGEST_NUMBER:g}."
        raise InputError(f"{quoted(text)} is too large", cure=cure)
    return number


def _two_readings(found: Written) -> str:
    return f"could mean {found.point:.15g} or {found.comma:.15g}"


@dataclass
class Numbers:
    """A column read as numbers.

    Attributes
    ----------
    values
        NaN where a cell is missing or at fault; infinite where it says so.
    faults
        By position, what is wrong with a cell (to follow its text) and the cure.
    count, texts
        How many cells look like numbers, and how many like other text.
    examples
        The first cells whose decimal mark is worth a note, by whether they have two readings.
    """

    values: Floats
    faults: dict[int, tuple[str, str]] = field(default_factory=dict)
    count: int = 0
    texts: int = 0
    unit: str = ""
    examples: dict[bool, int] = field(default_factory=dict)

    @property
    def numeric(self) -> bool:
        return self.count >= max(self.texts, 1)


NOT_A_NUMBER = ("is not a number", "Write a number, or leave the cell empty.")
_SAY_WHICH = "Say which mark is the decimal one with --decimal."


def read_columns(
    columns: Sequence[Sequence[Cell]],
    decimal: str | None,
    separator: str | None,
    usual: str | None,
) -> list[Numbers]:
    """Read a table's columns together, since one column's "2,5" settles another's "1,234".

    `decimal` is the mark that the user insists on. The `usual` one only settles what is in doubt.
    """
    plain = [None if decimal == "," else _plain(cells) for cells in columns]
    readings = [
        [] if quick is not None else [written(cell) for cell in cells]
        for cells, quick in zip(columns, plain, strict=True)
    ]
    shown = [
        _marks_shown(found) if quick is None else {"."} if _shows_point(cells) else set()
        for cells, quick, found in zip(columns, plain, readings, strict=True)
    ]
    everywhere = set().union(*shown)
    result = []
    for cells, quick, found, own in zip(columns, plain, readings, shown, strict=True):
        marks = {decimal} if decimal else own or everywhere
        mark = next(iter(marks)) if len(marks) == 1 else usual or _likely_mark(cells, separator)
        if quick is not None and (
            mark == "." or not any(type(c) is str and "." in c for c in cells)
        ):
            result.append(Numbers(quick, count=int(np.isfinite(quick).sum())))
        else:
            result.append(_read(cells, found or [written(cell) for cell in cells], mark))
    return result


def _plain(cells: Sequence[Cell]) -> Floats | None:
    """The quick way, for a column that Python reads as it stands."""
    with suppress(ValueError):
        values = np.array([math.nan if cell == "" else float(cell) for cell in cells])
        odd = any("_" in cell for cell in cells if isinstance(cell, str))
        if not odd and not (np.abs(values) > limits.LARGEST_NUMBER).any():
            return values
    return None


def _shows_point(cells: Sequence[Cell]) -> bool:
    return any(isinstance(c, str) and "." in c and not _EITHER.fullmatch(c) for c in cells)


def _marks_shown(readings: Sequence[Written | None]) -> set[str]:
    """The mark that most of the telling cells use. A column of names tells nothing."""
    found = [each for each in readings if each is not None]
    points = sum(each.comma is None for each in found)
    commas = sum(each.point is None for each in found)
    if not points + commas or (2 * len(found) < len(readings) and points + commas < 2):
        return set()
    return {"." if points >= commas else ","}


def _likely_mark(cells: Sequence[Cell], separator: str | None) -> str | None:
    """With nothing to go by, a point is decimal only where points never mark thousands."""
    texts = [cell for cell in cells if isinstance(cell, str) and not is_missing(cell)]
    if any("," in cell for cell in texts):
        return None
    throughout = separator not in (";", None) and all("." in cell for cell in texts)
    return "." if separator == "," or throughout or not texts else None


def _read(cells: Sequence[Cell], readings: Sequence[Written | None], mark: str | None) -> Numbers:
    column = Numbers(np.full(len(cells), math.nan))
    units: dict[str, int] = {}
    for index, (cell, found) in enumerate(zip(cells, readings, strict=True)):
        if found is None:
            if infinite := _INFINITE.fullmatch(str(cell)):
                column.values[index] = -math.inf if infinite[1] in ("-", "−") else math.inf
            elif not is_missing(cell):
                column.texts += 1
                column.faults[index] = NOT_A_NUMBER
            continue
        column.count += 1
        number = found.read(mark or ".") if mark or found.point is not None else found.comma
        if found.ambiguous and mark is None:
            column.faults[index] = (_two_readings(found), _SAY_WHICH)
        elif number is None:
            problem = f"is not written with a decimal {'point' if mark == '.' else 'comma'}"
            column.faults[index] = (problem, "Write the whole column one way, or see --decimal.")
        elif abs(number) > limits.LARGEST_NUMBER:
            column.faults[index] = ("is too large", f"Keep below {limits.LARGEST_NUMBER:g}.")
        else:
            column.values[index] = number
            if number:
                units.setdefault(found.unit, index)
            if found.point != found.comma and (
                mark == "," or (found.ambiguous and "," in str(cell))
            ):
                column.examples.setdefault(found.ambiguous, index)
    _settle_unit(column, units)
    return column


def _settle_unit(column: Numbers, first_use: dict[str, int]) -> None:
    """One unit to a column. A bare 15 beside "15%" or "15M" might be on another scale."""
    in_money = all(words.is_currency(unit) for unit in first_use if unit)
    stated = [unit for unit in first_use if unit or not in_money]
    if len(stated) > 1:
        other = f"in {quoted(stated[0])}" if stated[0] else "bare numbers"
        problem = f"has another unit than the cells above it, which are {other}"
        column.faults[first_use[stated[1]]] = (problem, "Use one unit in a column.")
    elif stated:
        column.unit = stated[0]
