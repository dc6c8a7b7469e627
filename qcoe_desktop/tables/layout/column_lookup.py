"""Finding the column that someone means: by heading, loosely, or by number or letter."""

import re
from collections.abc import Callable, Iterator

from qcoe_desktop.model.errors import InputError, listed, quoted, suggestion
from qcoe_desktop.tables.cells.words import cleaned, folded
from qcoe_desktop.tables.files.grid import letter
from qcoe_desktop.tables.options import ColumnName, ColumnNames
from qcoe_desktop.tables.table import Column, Table

_BRACKETS = re.compile(r"[(\[{（［【]([^()\[\]{}（）［］【】]*)[)\]}）］】]")


def headed(table: Table, heading: str) -> list[int]:
    """The columns with this heading, whatever its case, spaces and accents: the closest only."""
    return _closest(table, _by_heading(heading))


def find_column(table: Table, wanted: ColumnName, flag: str) -> int:
    """The index of the one column that `wanted` names."""
    found = _closest(table, _by_any_means(wanted))
    if len(found) == 1:
        return found[0]
    if found:
        columns = [table.columns[index] for index in found]
        options = listed((f"{quoted(c.name)} ({letter(c.position)})" for c in columns), joint="or")
        cure = "Give its whole heading, or its letter."
        raise InputError(f"{quoted(wanted)} could be {options}", flag, cure)
    cure = suggestion(str(wanted), (column.name for column in table.columns))
    raise InputError(f"there is no column {quoted(wanted)}", flag, cure)


def find_columns(table: Table, wanted: ColumnNames, flag: str) -> list[int]:
    """Several columns. In text, a comma divides them unless it is part of a heading."""
    if not isinstance(wanted, str):
        return list(dict.fromkeys(find_column(table, each, flag) for each in wanted))
    parts, names = wanted.split(","), []
    most = 1 + max(text.count(",") for c in table.columns for text in (c.name, *c.headings))
    while parts:
        spans = range(min(most, len(parts)), 1, -1)
        span = next((n for n in spans if _has_commas(table, ",".join(parts[:n]))), 1)
        names.append(",".join(parts[:span]).strip().strip('"'))
        del parts[:span]
    return find_columns(table, [name for name in names if name], flag)


def _has_commas(table: Table, text: str) -> bool:
    found = (table.columns[index] for index in headed(table, text))
    return any("," in heading for column in found for heading in (column.name, *column.headings))


def _closest(table: Table, tests: Iterator[Callable[[Column], bool]]) -> list[int]:
    for test in tests:
        if found := [index for index, column in enumerate(table.columns) if test(column)]:
            # The table's own column wins over one of a side block.
            return [index for index in found if not table.columns[index].reason] or found
    return []


def _by_heading(text: str) -> Iterator[Callable[[Column], bool]]:
    exact, loose = cleaned(text), folded(text)
    joined = loose.replace(" ", "")
    # A heading that stands over two columns is ambiguous, though the first has it as its name.
    yield lambda column: exact == column.name or (exact,) == column.headings[:1]
    yield lambda column: exact.casefold() == column.name.casefold()
    yield lambda column: joined == folded(column.name).replace(" ", "")
    yield lambda column: loose in map(folded, column.headings)
    yield lambda column: loose == folded(_BRACKETS.sub("", column.name))


def _by_any_means(wanted: ColumnName) -> Iterator[Callable[[Column], bool]]:
    if not isinstance(wanted, str):
        yield lambda column: column.position + 1 == wanted
        return
    yield from _by_heading(wanted)
    text, loose = wanted.strip(), folded(wanted)
    yield lambda column: text in (str(column.position + 1), letter(column.position))
    yield lambda column: loose in map(folded, _BRACKETS.findall(column.name))
    if len(loose) > 1 and not loose.isdecimal():
        yield lambda column: f"{folded(column.name)} ".startswith(f"{loose} ")
        yield lambda column: f" {loose} " in f" {folded(column.name)} "
