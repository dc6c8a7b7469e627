"""Pairs that give row numbers counted from 0, as programs write them."""

from collections.abc import Callable, Iterable

from qcoe_desktop.model.errors import InputError
from qcoe_desktop.tables.cells.words import Cell, text_of
from qcoe_desktop.tables.preferences.answers import Reading


def name_finder(cells: Iterable[Cell], reading: Reading) -> Callable[[Cell, str], str]:
    """How to find the alternative in each of these cells, given its place for a message.

    If all are whole numbers, with a 0 that names no alternative, they count the rows from 0.
    """
    names = reading.names
    texts = {text_of(cell).removesuffix(".0") for cell in cells} - {""}
    if "0" not in texts or names.find("0") or not all(t.isdecimal() and len(t) < 10 for t in texts):
        return names.require
    numbered = all(name.isdecimal() and len(name) < 10 for name in names.real)
    in_order = numbered and names.real == sorted(names.real, key=int)
    complete = not any(each.kind == "row" for each in names.project.left_out)
    # Unnamed rows keep their numbers from 1 when others are left out; named ones lose their place.
    if in_order and (not complete or names.real[-1] == str(len(names.real))):
        by_number = {int(name) - 1: name for name in names.real}
    else:
        by_number = dict(enumerate(names.real)) if complete and not numbered else {}
    if not set(map(int, texts)) <= set(by_number):
        raise InputError(
            "there is a row number 0, but these numbers do not fit the table's rows from 0",
            cure="Rows with no names count from 1. Give each alternative by its name or number.",
        )
    first = by_number[0]
    reading.notes.append(f'The pairs count rows from 0, so 0 is taken as the first row, "{first}".')

    def find(cell: Cell, place: str) -> str:
        text = text_of(cell).removesuffix(".0")
        return by_number[int(text)] if text else names.require(cell, place)

    return find
