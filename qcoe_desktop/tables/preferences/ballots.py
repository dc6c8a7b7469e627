"""What the layouts of a survey share: its rows, and one respondent's places."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.tables.cells.numbers import is_missing
from qcoe_desktop.tables.cells.words import Cell, text_of
from qcoe_desktop.tables.layout.headings import Row, is_blank
from qcoe_desktop.tables.projects.places import place_of

RANKING = re.compile(r"\b(?:rank\w*|rang\w*|order\w*|places?|position|priorit\w+)\b")
BRACKETED = re.compile(r"(.*?)[\[(]([^\[\]]+)[\])]\W*")


@dataclass(frozen=True)
class Ballot:
    """One respondent's places by name, with the index of the row that holds them."""

    row: int
    places: dict[str, float]


def body_rows(rows: Sequence[Row], top: int) -> Iterator[tuple[int, Row]]:
    """The rows under the headings, less the row of codes that some forms put there."""
    for index in range(top + 1, len(rows)):
        if not is_blank(rows[index]) and not text_of(rows[index][0]).startswith('{"'):
            yield index, rows[index]


def places_in(cells: dict[str, Cell], index: int) -> dict[str, float]:
    """The places in the cells of the row with this index, by name."""
    places = {}
    for name, cell in cells.items():
        if (place := place_of(cell)) is not None:
            places[name] = place
        elif not is_missing(cell):
            problem = f"{quoted(text_of(cell))}, for {quoted(name)}, is not a place"
            raise InputError(
                problem, f"row {index + 1}", "Write 1 for the best, or leave it empty."
            )
    return places
