"""Pairs that give row numbers counted from 0, as programs write them."""

from collections.abc import Iterable
from dataclasses import replace

from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.tables.cells.words import Cell, text_of
from qcoe_desktop.tables.preferences.answers import Reading
from qcoe_desktop.tables.projects.names import Names


def renumbered(cells: Iterable[Cell], reading: Reading) -> Reading:
    """The reading that finds the alternatives in these cells.

    If all are whole numbers, with a 0 that names no alternative, they count the rows from 0.
    """
    names = reading.names
    texts = {text_of(cell).removesuffix(".0") for cell in cells} - {""}
    if "0" not in texts or names.find("0") or not all(t.isdecimal() and len(t) < 10 for t in texts):
        return reading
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
    reading.notes.append(f"The pairs count rows from 0, so 0 is the first, {quoted(by_number[0])}.")
    aliases = {str(number): name for number, name in by_number.items()}
    return replace(reading, names=Names(names.project, aliases))
