"""What the rows above the data say about each column: its name, unit and direction."""

from collections import Counter
from collections.abc import Mapping, Sequence

from qcoe_desktop.tables.cells.numbers import is_number
from qcoe_desktop.tables.cells.words import Cell, text_of
from qcoe_desktop.tables.files.grid import letter
from qcoe_desktop.tables.layout.directions import direction, heading_directions, row_directions
from qcoe_desktop.tables.layout.headings import Row, Top, at, is_text, unit_in
from qcoe_desktop.tables.layout.locating import Place
from qcoe_desktop.tables.layout.production import side_of
from qcoe_desktop.tables.table import Column, Role, distinct

_SAMPLE = 20


def headed_columns(
    rows: Sequence[Row], place: Place, cells: dict[int, Sequence[Cell]], signs: Mapping[int, float]
) -> list[Column]:
    """The columns that hold `cells`, by position. `signs` are those of a row of 1 and -1."""
    top = place.top
    under = [rows[index] for index in top.others if top.main is not None and index > top.main]
    over = [rows[index] for index in top.others if top.main is not None and index < top.main]
    headings = _headings(rows, place, list(cells), under, over)
    names = {c: found[0] if found else f"Column {letter(c)}" for c, found in headings.items()}
    sparse = {
        c for c in cells if 2 * sum(x != "" for x in cells[c][:_SAMPLE]) < len(cells[c][:_SAMPLE])
    }
    full = {names[c] for c in cells if c not in sparse}
    side = place.side | {c for c in sparse if names[c] in full and not over}
    repeats = Counter(name for c, name in names.items() if c not in side)
    for c, name in names.items():
        if repeats[name] > 1:
            names[c] = " ".join(dict.fromkeys([*filter(None, [_group(over, c)]), *headings[c]]))
    order = sorted(cells, key=lambda c: c in side)
    names = dict(zip(order, distinct([names[c] for c in order]), strict=True))
    measured = [c for c in cells if c not in side and c != top.names]
    roles = _directions(rows, top, {c: names[c] for c in measured}, signs)
    sides = _sides(measured, under, over)
    return [
        Column(
            names[c],
            c,
            cells[c],
            tuple(headings[c]),
            next(filter(None, (unit_in(at(row, c)) for row in under)), ""),
            Role.IGNORE if c in side else roles.get(c),
            reason="beside the table" if c in side else "",
            side=sides.get(c, ""),
        )
        for c in cells
    ]


def _headings(
    rows: Sequence[Row], place: Place, columns: list[int], under: list[Row], over: list[Row]
) -> dict[int, list[str]]:
    top = place.top
    if top.main is None:
        return {column: [] for column in columns}
    main = rows[top.main]
    # A row with gaps or repeats names groups, which are no one column's heading.
    whole = [row for row in over if len({at(row, c) for c in top.core} - {""}) == len(top.core)]
    # Weights may part the headings of some columns from those of the rest, or share their row.
    earlier = ([c if is_text(c) else "" for c in rows[n]] for n in range(place.body[0])[::-1][:10])
    parted = [row for row in earlier if top.completes(row, main)]

    def texts(column: int, among: Sequence[Row]) -> list[str]:
        return [text for row in among if (text := text_of(at(row, column)).removeprefix("# "))]

    return {
        c: texts(c, [main, *under, *whole])
        or texts(c, over[::-1])
        or texts(c, parted if c in top.core else ())
        for c in columns
    }


def _group(over: Sequence[Row], column: int) -> str:
    """The name of a group stands over its first column only."""
    cells = [cell for row in over[-1:] for cell in row[: column + 1] if cell != ""]
    return text_of(cells[-1]) if cells else ""


def _directions(
    rows: Sequence[Row], top: Top, names: dict[int, str], signs: Mapping[int, float]
) -> dict[int, Role | None]:
    roles = dict(zip(names, heading_directions(list(names.values())), strict=True))
    stated = {c: Role.MORE if sign > 0 else Role.LESS for c, sign in signs.items() if c in names}
    if top.directions is not None:
        row = rows[top.directions]
        own = [c for c in names if c in top.core or direction(at(row, c))]
        own = own[len(own) > 2 and not row_directions([at(row, own[0])])[0] :]
        own += [c for c in names if c not in own and len(text_of(at(row, c))) < 3]
        ways = row_directions([at(row, c) for c in own])
        stated |= {c: way for c, way in zip(own, ways, strict=True) if way}
    # Where a heading and a row disagree, nothing is settled.
    return roles | {c: way if roles[c] in (None, way) else None for c, way in stated.items()}


def _sides(columns: list[int], under: list[Row], over: list[Row]) -> dict[int, str]:
    """Inputs and outputs, by a row that marks each column or names two groups of them."""
    for row in (*under, *over):
        marks = {c: side_of(_group([row], c)) for c in columns if not is_number(at(row, c))}
        if {"input", "output"} <= set(marks.values()):
            return marks
    return {}
