"""Lining up the rows of a text file with its headings."""

from collections import Counter
from collections.abc import Sequence

from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.cells import words
from qcoe_desktop.tables.cells.words import folded, text_of
from qcoe_desktop.tables.files.delimited import SPACES
from qcoe_desktop.tables.layout.headings import Row, Top


def line_up(
    rows: list[Row], top: Top, body: Sequence[int], separator: str, notes: list[str]
) -> None:
    """Hold rows to the width of the headings, once those are lined up with their columns."""
    widths = Counter(len(rows[index]) for index in body)
    width = widths.most_common(1)[0][0]
    if top.main is not None:
        rows[top.main] = _widened(
            rows[top.main], [rows[index] for index in body], top, separator, notes
        )
        width = len(rows[top.main])
    for index in body:
        check_width(rows[index], width, index, separator)


def _widened(main: Row, data: Sequence[Row], top: Top, separator: str, notes: list[str]) -> Row:
    """Headings fall one short if every row doubles a separator, or over a data frame's index."""
    if any(len(row) != len(main) + 1 for row in data) or all(row[-1] == "" for row in data):
        return main
    empty = [c for c in range(1, len(main)) if main[c] != "" and all(row[c] == "" for row in data)]
    if len(empty) == 1:
        notes.append(f"Every row has a separator too many before {quoted(main[empty[0]])}.")
        return [*main[: empty[0]], "", *main[empty[0] :]]
    index = [text_of(row[0]) for row in data]
    serial = any(index == [str(n + one) for n in range(len(data))] for one in (0, 1))
    if separator == SPACES:  # a frame that was sorted or filtered before it was printed
        serial = all(map(str.isdecimal, index)) and len(set(index)) == len(index)
    printed = separator == SPACES and serial
    if (printed or folded(main[0]) not in ("", *words.LABELS)) and (serial or 0 not in top.core):
        notes.append("There is one heading too few, so the first column is taken to have none.")
        return ["", *main]
    return main


def check_width(row: Row, width: int, index: int, separator: str) -> None:
    """A separator too many, or among spaces one too few, would shift cells to other columns."""
    if any(cell != "" for cell in row[width:]) or (separator == SPACES and len(row) < width):
        cure = f"Put quotation marks around any cell that holds {quoted(separator)}."
        if separator == SPACES:
            cure = "Put quotation marks around names with spaces, and NA in empty cells."
        raise InputError(
            f"it has {counted(len(row), 'cell')}, and the table has {counted(width, 'column')}",
            f"row {index + 1}",
            f"{cure} If the columns are divided otherwise, set --separator.",
        )
