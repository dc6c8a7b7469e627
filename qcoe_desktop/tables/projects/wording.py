"""Sentences on how a table's columns were used, and on what is worth a second look."""

from collections.abc import Iterator, Mapping
from itertools import islice

from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.project import Direction
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.cells.levels import MOST_LEVELS, is_level
from qcoe_desktop.tables.cells.numbers import is_missing
from qcoe_desktop.tables.cells.words import BURDENS, DATES, folded
from qcoe_desktop.tables.layout.roles import Roles
from qcoe_desktop.tables.projects.columns import Entries, usual_scale, words_in
from qcoe_desktop.tables.table import Role, Table

DIRECTIONS = {Role.MORE: Direction.MORE, Role.LESS: Direction.LESS, Role.FREE: Direction.FREE}
_MOST_COLUMNS = 30
#: A level is a word or two. More than this is a remark.
_LONGEST_LEVEL = 3


def headings(table: Table, columns: list[int], joint: str = "and") -> str:
    """Some columns' names, as in a sentence."""
    return listed((quoted(table.columns[column].name) for column in columns), _MOST_COLUMNS, joint)


def role_notes(table: Table, roles: Roles) -> Iterator[str]:
    """What each column was used for, and which of that was a guess."""
    for role, what, flag in (
        (Role.NAME, "Names", "--name"),
        (Role.LOWER, "Value, at least", "--value"),
        (Role.UPPER, "Value, at most", "--upper"),
        (Role.EXACT, "Value, exactly", "--value"),
    ):
        for column in roles.having(role):
            if role is Role.NAME and table.transposed:  # its heading is that of the other side
                continue
            guess = f" (a guess; choose with {flag})" if column in roles.guessed else ""
            yield f"{what}: {headings(table, [column])}{guess}."
    if not roles.having(Role.NAME):
        yield "No column holds names, so the alternatives are numbered from 1."
    for role, direction in DIRECTIONS.items():
        if columns := roles.having(role):
            yield f"Attributes, {direction.value}: {headings(table, columns)}."
    if columns := [column for column in roles.having(*DIRECTIONS) if column in roles.unsettled]:
        every = len(columns) == len(roles.having(*DIRECTIONS)) > 3
        which = "any of them" if every else headings(table, columns)
        yield (
            f"Nothing states the direction of {which}, so it is a default. "
            "State it with --less-is-better or --more-is-better."
        )
    if columns := roles.having(Role.NOTE):
        yield f"Kept as notes: {headings(table, columns)}."
    ignored = [
        quoted(table.columns[column].name) + (f" ({why})" if why else "")
        for column in roles.having(Role.IGNORE)
        for why in [roles.guessed.get(column, "").removesuffix("not asked for")]
    ]
    if ignored:
        yield f"Ignored {counted(len(ignored), 'column')}: {listed(ignored, _MOST_COLUMNS)}."


def heading_notes(table: Table, roles: Roles, inputs: bool) -> Iterator[str]:
    """A heading is too little to act on: cost may buy output, and a car's year is a merit.

    Among the `inputs` of a benchmark, a cost is nothing to query.
    """
    unmarked = (column for column in roles.having(Role.MORE) if column in roles.unsettled)
    texts = {column: folded(table.columns[column].name) for column in unmarked}
    dates = [column for column, heading in texts.items() if heading in DATES]
    if guessed := [column for column in dates if column in roles.guessed]:
        yield (
            f"Check {headings(table, guessed)}: later is taken as better. "
            "If it only dates the rows, use --ignore."
        )
    burdens = [c for c, text in texts.items() if c not in dates and BURDENS & set(text.split())]
    if burdens and not inputs:
        yield (
            f"Check the direction of {headings(table, burdens)}: more is taken as better. "
            "To turn one round, use --less-is-better."
        )


def number_notes(table: Table, columns: list[int]) -> Iterator[str]:
    """How the numbers in these columns were read, where there was a choice."""
    examples = (
        (column, table.numbers[column].examples[doubtful])
        for doubtful in (True, False)
        for column in columns
        if doubtful in table.numbers[column].examples and table.decimal is None
    )
    for column, row in islice(examples, 1):
        cell, number = table.columns[column].cells[row], table.numbers[column].values[row]
        example = f"{quoted(cell)} as {number:.15g}"
        yield f"Read {example}, and the like. To correct it, set --decimal."
    if shares := [column for column in columns if table.numbers[column].unit == "%"]:
        yield f"Read percentages as fractions (12% is 0.12) in {headings(table, shares)}."


def entry_notes(table: Table, entries: Mapping[int, Entries]) -> Iterator[str]:
    """How words and ranges were read."""
    orders: dict[str, list[int]] = {}
    for column, each in entries.items():
        if each.levels:
            orders.setdefault(" < ".join(each.levels), []).append(column)
    for order, columns in orders.items():
        yield f"Read {headings(table, columns)} as levels: {order}."
    if ranged := [column for column, each in entries.items() if each.ranges]:
        cells = counted(sum(len(entries[column].ranges) for column in ranged), "cell")
        yield f"Read {cells} as a range, in {headings(table, ranged)}."


def may_be_levels(table: Table, roles: Roles) -> list[int]:
    """The columns that became notes unasked, though their few short words might have an order."""
    found = []
    for column in roles.having(Role.NOTE):
        words = words_in(table, column) if column in roles.guessed else []
        if 2 <= len(words) <= MOST_LEVELS and not usual_scale(table, column):
            filled = sum(not is_missing(cell) for cell in table.columns[column].cells)
            short = all(len(word.split()) <= _LONGEST_LEVEL for word in words)
            if short and (filled > len(words) or any(map(is_level, words))):
                found.append(column)
    return found
