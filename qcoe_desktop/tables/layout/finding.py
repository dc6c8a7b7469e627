"""From a sheet to its table: locate it, turn it if need be, and set its workings aside."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest

from qcoe_desktop.model import limits
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.tables.cells.numbers import is_number
from qcoe_desktop.tables.cells.words import Cell
from qcoe_desktop.tables.files.grid import LINES, Grid
from qcoe_desktop.tables.layout import vocabulary, workings
from qcoe_desktop.tables.layout.body import Body, Certainty, Finding
from qcoe_desktop.tables.layout.columns import headed_columns
from qcoe_desktop.tables.layout.evidence import matrix
from qcoe_desktop.tables.layout.headings import Row, Top, at, is_blank, is_text, label_of
from qcoe_desktop.tables.layout.locating import Place, locate
from qcoe_desktop.tables.layout.named_rows import find_rows
from qcoe_desktop.tables.layout.omissions import ABOVE, ASKED, BELOW, TEXT, Omissions, row_doubt
from qcoe_desktop.tables.layout.orientation import find_turn, turned
from qcoe_desktop.tables.layout.per_cent import in_per_cent
from qcoe_desktop.tables.layout.widths import check_width, line_up
from qcoe_desktop.tables.layout.workings import find_workings, signs_in
from qcoe_desktop.tables.options import TableOptions
from qcoe_desktop.tables.table import Table

__all__ = ["check_width", "find_table", "holds_table"]

_NEAR = 6


def holds_table(grid: Grid) -> bool:
    """Whether a sheet looks like data, and not like a cover or a page of notes."""
    numbers = [sum(map(is_number, row)) for row in grid.rows[:200]]
    return sum(count > 1 for count in numbers) > 1 or sum(map(bool, numbers)) > 4


def find_table(grid: Grid, options: TableOptions) -> Table:
    """The table in a grid, with a note for all that was passed over.

    With a `last_row` of `LINES`, every row is taken as it stands, as points must be.
    """
    rows = list(grid.rows[: options.last_row])
    if all(map(is_blank, rows)):
        raise InputError("it is empty", cure="Check that this is the right file, saved in full.")
    notes = list(grid.notes)
    place = _located(rows, options.header_row, options.last_row is not None)
    if grid.separator is not None:
        line_up(rows, place.top, place.body, grid.separator, notes)
        if place.top.main is not None and not place.side:
            place.rows[place.top.main] = rows[place.top.main]
    free = options.transpose is None and options.last_row != LINES
    turn = find_turn(place, options) if free else None
    if options.transpose or (turn and not turn.doubt):
        if turn:
            notes.append(
                f"Took the columns as the alternatives, as {turn.cause}. "
                "To correct it, use --no-transpose."
            )
        table = _turned_table(rows, place, options, notes)
    else:
        table = _table(rows, place, options, notes)
        if turn and turn.doubt:
            # Until it is known which way round the table is, no row is worth asking about.
            others = () if turn.doubt.stops else table.doubts
            table = replace(table, doubts=(turn.doubt, *others))
    if options.scenarios:
        table = in_per_cent(table)
    return replace(table, separator=grid.separator, sheet=grid.sheet, sheets=grid.sheets)


def _located(rows: Sequence[Row], header_row: int | None, to_the_end: bool) -> Place:
    place = locate(rows, header_row, to_the_end)
    if not place.body:
        raise InputError("there are no rows of numbers under the headings", cure="Add some.")
    limits.check_count(len(place.body), limits.ALTERNATIVES, "rows")
    return place


def _turned_table(rows: list[Row], place: Place, options: TableOptions, notes: list[str]) -> Table:
    around = _surroundings(rows, place)
    limits.check_count(len(place.body), 2 * limits.ATTRIBUTES, "rows to turn into columns")
    columns, names = turned(rows, place), place.top.names
    if names is not None and names > place.top.core[-1]:
        cure = "Move them to its first column. If each row is an alternative, use --no-transpose."
        raise InputError("the table cannot be turned, as its names are on the right", cure=cure)
    # Beside the outcomes of funds, a column of words is no fund.
    wordy = [
        column
        for column in place.top.used
        if options.scenarios and column != names and not any(map(is_number, columns[column]))
    ]
    aside = Omissions(list(columns), transposed=True)
    for column in wordy:
        aside.add(column, TEXT)
        columns[column] = ()
    inner = _located(columns, None if names is None else names + 1, to_the_end=False)
    table = _table(columns, inner, replace(options, last_row=None), [], transposed=True)
    return replace(
        table,
        notes=(*notes, *around.notes(cures=False), *aside.notes(cures=False), *table.notes),
        left_out=[*around.records().values(), *aside.records().values(), *table.left_out],
    )


def _table(
    rows: list[Row], place: Place, options: TableOptions, notes: list[str], transposed: bool = False
) -> Table:
    top = place.top
    _look_above(rows, place)
    omitted = _surroundings(rows, place, transposed)
    found = _set_aside(rows, place, options, omitted)
    body = place.body
    if not transposed:
        notes += _heading_notes(rows, top)
    main = rows[top.main] if top.main is not None else ()
    beneath = list(zip_longest(*(rows[index] for index in body), fillvalue=""))
    beneath += [("",) * len(body)] * (len(main) - len(beneath))
    cells: dict[int, Sequence[Cell]] = {
        position: column
        for position, column in enumerate(beneath)
        if at(main, position) != "" or any(cell != "" for cell in column)
    }
    limits.check_count(len(cells), 2 * limits.ATTRIBUTES, "columns in use")
    signs = [signs_in(rows[index], top) for index in omitted.of(workings.SIGNS, ASKED)]
    weights = [rows[index] for index in omitted.of(workings.WEIGHTS)]
    weights += [rows[index] for index in place.settings]
    records = omitted.records()
    return Table(
        headed_columns(rows, place, cells, next(filter(None, signs), {})),
        [index + 1 for index in body],
        (*notes, *omitted.notes()),
        passed_over=[n for n in records if n > top.start and n - 1 != top.directions],
        decimal=options.decimal,
        left_out=list(records.values()),
        spare_rows={n: each for n, each in records.items() if n - 1 in omitted.spare},
        doubts=[
            row_doubt(index, top.name_of(rows[index]), finding, transposed)
            for index, finding in found.items()
            if finding.certainty is not Certainty.SURE
        ],
        weights=matrix(weights, list(cells), options.decimal).tolist() if weights else (),
        transposed=transposed,
    )


def _heading_notes(rows: Sequence[Row], top: Top) -> list[str]:
    if top.main is None:
        return ["Found no headings, so columns go by letter. To correct it, set --header-row."]
    if not top.others and any(map(is_text, rows[top.main][1:] or rows[top.main])):
        return []
    header = [top.main, *top.others]
    span = f"rows {min(header) + 1}–{max(header) + 1}" if top.others else f"row {top.main + 1}"
    return [f"Took the headings from {span}. To correct it, set --header-row."]


def _look_above(rows: Sequence[Row], place: Place) -> None:
    """Weights or a gap may part a row of directions from the headings under it."""
    top = place.top
    if top.directions is None and top.main is not None and len(top.core) > 1:
        for index in range(top.main)[::-1][:_NEAR]:
            cells = [cell for column in top.core if (cell := at(rows[index], column)) != ""]
            if index not in top.others and len(cells) > 1 and top.gives_directions(rows[index]):
                top.directions = index
                return


def _surroundings(rows: Sequence[Row], place: Place, transposed: bool = False) -> Omissions:
    top, omitted = place.top, Omissions(rows, transposed)
    main = rows[top.main] if top.main is not None else ()
    header = {top.main, top.directions, *top.others}
    for index in sorted({*range(top.start), *place.settings} - header):
        row = place.rows[index]
        if is_blank(row) or (top.completes(row, main) and not any(map(is_number, row))):
            continue
        if index >= (top.main or 0) - _NEAR and signs_in(row, top):
            omitted.add(index, workings.SIGNS, "directions, as 1 and -1")
        elif label_of(row) in vocabulary.WEIGHTS and any(map(is_number, row)):
            omitted.add(index, workings.WEIGHTS, "weights")
        else:
            omitted.add(index, ABOVE)
    for index in place.below:
        omitted.add(index, BELOW, spare=True)
    for index in place.wordy:
        omitted.add(index, TEXT)
    return omitted


def _set_aside(
    rows: Sequence[Row], place: Place, options: TableOptions, omitted: Omissions
) -> Mapping[int, Finding]:
    """Take workings out of the body, and keep or drop the rows that the options name."""
    keep, drop = set[int](), set[int]()
    if options.keep_rows or options.drop_rows:
        labels = {n: place.top.name_of(rows[n]) for n in (*place.body, *place.below, *place.wordy)}
        keep = find_rows(labels, options.keep_rows, "--keep-rows")
        drop = find_rows(labels, options.drop_rows, "--drop-rows")
        if keep & drop:
            problem = f"row {min(keep & drop) + 1} is named in --keep-rows too"
            raise InputError(problem, "--drop-rows", "Name it in one of them.")
        place.body = sorted({*place.body, *keep} - drop)
        if not place.body:
            raise InputError("no row is left", "--drop-rows", "Drop fewer.")
    omitted.remove(keep)
    for index in drop:
        omitted.add(index, ASKED, spare=True)
    if options.last_row == LINES:
        return {}
    if options.last_row is not None:
        keep.add(options.last_row - 1)
    body = Body(place.rows, place.body, place.top, options.decimal)
    found = find_workings(body, keep, summaries=options.last_row is None)
    out = {index for index, finding in found.items() if finding.certainty is Certainty.SURE}
    for index in out:
        omitted.add(index, found[index].kind, found[index].reason, spare=True)
    place.body = [index for index in place.body if index not in out]
    return found
