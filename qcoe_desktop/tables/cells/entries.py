"""One cell of an attribute, typed or imported: a number, a word, a range, or unknown."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress

from qcoe_desktop.model.elements import Interval
from qcoe_desktop.model.errors import InputError, quoted, suggestion
from qcoe_desktop.tables.cells.levels import level_of
from qcoe_desktop.tables.cells.numbers import is_missing, is_number, parse_number, written
from qcoe_desktop.tables.cells.words import cleaned

_FROM = re.compile(
    r"(?:≥|>=?|at least|from|over|more than|min\.?) ?(.+)|(.+?) ?(?:\+| or more| or better)", re.I
)
_UP_TO = re.compile(r"(?:≤|<=?|at most|up to|under|less than|max\.?) ?(.+)|(.+?) or less", re.I)
_OPENING = re.compile(r"^(?:between|from) ", re.I)
_BRACKETED = re.compile(r"\[(.+?)(?:; ?|, )(.+)\]")
_JOINT = re.compile(r" (?:to|and|bis|à) | ?(?:\.\.\.?|[–—…~]) ?| - |(?<=[^\s(])(?<!\de)-", re.I)
_LONGEST = 200


def range_ends(text: str) -> Iterator[tuple[str, str]]:
    """Each way in which text could be a range: its low and its high end, "" for an open one."""
    if len(text) > _LONGEST:
        return
    if found := _BRACKETED.fullmatch(text):
        yield found[1].strip(), found[2].strip()
    inner = _OPENING.sub("", text)
    for joint in _JOINT.finditer(inner):
        low, high = inner[: joint.start()].strip(), inner[joint.end() :].strip()
        if low and high:
            yield low, high
    if found := _FROM.fullmatch(text):
        yield found[1] or found[2], ""
    if found := _UP_TO.fullmatch(text):
        yield "", found[1] or found[2]


def numeric_ends(text: str) -> tuple[str, str] | None:
    """The ends of a range of numbers, as written, or None. A unit on the second holds for both."""
    for low, high in range_ends(text):
        if all(is_number(end) for end in (low, high) if end):
            return (low if not low or _unit(low) else low + _unit(high)), high
    return None


def _unit(text: str) -> str:
    found = written(text)
    return found.unit if found else ""


def read_entry(
    text: str, levels: Mapping[str, float] | None = None, decimal: str | None = None, unit: str = ""
) -> float | Interval:
    """A level, or an `Interval` for a range; `Interval()` for a blank, "?" or "unknown".

    It reads back whatever `Project.cell_text` writes. Where there are `levels`, a number must be
    that of a word. `decimal` settles "1,234". Where the `unit` is "%", "5%" is 5.
    Raises an `InputError` that gives the reason.
    """
    if unit == "%" and not levels:
        text = text.replace("%", "")
    text, levels = cleaned(text), levels or {}
    # A scale may have a step called "none".
    if text and (level := level_of(text, levels)) is not None:
        return level
    if is_missing(text):
        return Interval()
    if not levels and not is_number(text) and (ends := numeric_ends(text)):
        return _between(text, *(parse_number(end, decimal) if end else None for end in ends))
    if not levels:
        return parse_number(text, decimal)
    for ends in range_ends(text):
        low, high = (_worded(end, levels, decimal) if end else None for end in ends)
        if (low is None, high is None) == (not ends[0], not ends[1]):
            return _between(text, low, high)
    if (level := _worded(text, levels, decimal)) is None:
        raise InputError(f"{quoted(text)} is not one of its levels", cure=suggestion(text, levels))
    return level


def _worded(text: str, levels: Mapping[str, float], decimal: str | None) -> float | None:
    if (level := level_of(text, levels)) is not None:
        return level
    with suppress(InputError):
        if (level := parse_number(text, decimal)) in levels.values():
            return level
    return None


def _between(text: str, low: float | None, high: float | None) -> float | Interval:
    if low is not None and high is not None and low > high:
        raise InputError(f"{quoted(text)} runs from high to low", cure="Put the lower end first.")
    return low if low is not None and low == high else Interval(low, high)
