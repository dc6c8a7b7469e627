"""The options that say something of one column: the order of its words, and its ideal level."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from qcoe_desktop.model import limits
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.tables.cells.levels import distinct_words, evenly_spaced
from qcoe_desktop.tables.cells.words import cleaned, text_of
from qcoe_desktop.tables.layout.column_lookup import find_column
from qcoe_desktop.tables.options import TableOptions
from qcoe_desktop.tables.table import Table

_EQUALS = re.compile("=")


def clauses(given: str | Sequence[str], sign: re.Pattern[str] = _EQUALS) -> Iterator[str]:
    """The parts of "a=1,b=2", each with its `sign`. A heading or a number may hold commas."""
    for text in [given] if isinstance(given, str) else given:
        clause, *pieces = re.split(r"([,;])", text)
        for divider, piece in zip(pieces[::2], pieces[1::2], strict=True):
            if sign.search(clause) and sign.search(piece):
                yield cleaned(clause)
                clause = piece
            else:
                clause += divider + piece
        yield cleaned(clause)


def stated_levels(table: Table, options: TableOptions) -> dict[int, Mapping[str, float]]:
    """The words of --levels with their numbers, by column."""
    found: dict[int, Mapping[str, float]] = {}
    for column, given in _by_column(table, options.levels, "--levels", "comfort=poor<fair<good"):
        if isinstance(given, str):
            rising = given.split("<") if "<" in given else given.split(">")[::-1]
        else:
            rising = list(given)
        words = [text_of(word) for word in rising]
        limits.check_count(len(words), limits.LEVELS, "words", "--levels")
        if len(words) < 2 or distinct_words(words) != words:
            cure = 'Name two or more words once each, lowest first, as in "poor<fair<good".'
            raise InputError(f"{quoted(given)} is not an order of words", "--levels", cure)
        found[column] = dict(given) if isinstance(given, Mapping) else evenly_spaced(words)
    return found


def stated_ideals(table: Table, options: TableOptions) -> dict[int, str]:
    """The levels of --ideal as they were written, by column."""
    return {c: text_of(at) for c, at in _by_column(table, options.ideal, "--ideal", "seats=5")}


def _by_column(
    table: Table, given: str | Sequence[str] | Mapping[Any, Any], flag: str, example: str
) -> Iterator[tuple[int, Any]]:
    if isinstance(given, Mapping):
        yield from ((find_column(table, name, flag), each) for name, each in given.items())
        return
    for clause in clauses(given):
        name, _, setting = clause.rpartition("=")
        if not (name and setting):
            cure = f"Write it as in {quoted(example)}, in quotation marks."
            raise InputError(f"{quoted(clause)} cannot be read", flag, cure)
        yield find_column(table, name.strip(), flag), setting.strip()
