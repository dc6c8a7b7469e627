"""Each column's role, once words, ranges and places count as the numbers that they stand for."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from qcoe_desktop.model.errors import InputError
from qcoe_desktop.tables.cells import words
from qcoe_desktop.tables.cells.levels import recognise
from qcoe_desktop.tables.cells.numbers import is_missing
from qcoe_desktop.tables.cells.words import Cell, folded, text_of
from qcoe_desktop.tables.layout.column_lookup import find_column, find_columns
from qcoe_desktop.tables.layout.orientation import no_scenarios
from qcoe_desktop.tables.layout.roles import Roles, assign_roles, is_rank
from qcoe_desktop.tables.options import TableOptions
from qcoe_desktop.tables.projects.column_options import stated_ideals, stated_levels
from qcoe_desktop.tables.projects.columns import range_cells, read_entries, usual_scale
from qcoe_desktop.tables.projects.places import is_ordinal, place_of
from qcoe_desktop.tables.table import ATTRIBUTE_ROLES, BOUND_ROLES, Column, Role, Table

#: Seasons, telephone numbers and codes.
_NO_RANGE = re.compile(r"(?:19|20)\d\d ?[-–] ?(?:19|20)?\d\d|\d{3}-\d{4}|0\d+-\d+|\d+-0\d+")
_PLACES = re.compile(
    r"\b(?:plac(?:e|ing)|position|standings?|result|finish|preference|order"
    r"|posizione|posicion|posicao|puesto|lugar|posto|platz)\b"
)
_COUNTED = re.compile(r"\b(?:floor|storey|level|generation|edition|class|grade|quarter|round)\b")
#: These are paid, whatever they buy. Other burdens may be the inputs that yield a value.
_PAYMENTS = frozenset({"price", "rent", "fee", "fees", "preis", "prix", "precio", "prezzo"})
#: Money is taken to be paid, unless its heading has one of these.
_RECEIPTS = re.compile(
    r"\b(?:income|profit|revenue|sal(?:es|ar)|turnover|return|gain|benefit|saving|earning|bonus"
    r"|wage|pay\b|value|worth|npv|ebit|gdp|gni|margin|yield|grant|subsid|discount|rebate|cover"
    r"|resale|cash|output|asset|equity|dividend|pension|allowance|umsatz|gewinn|gehalt)"
)


def roles_for(table: Table, options: TableOptions) -> Roles:
    """A role for every column. Text that is no name and no scale is kept as notes."""
    if ideals := stated_ideals(table, options):
        free = [*find_columns(table, options.non_monotone, "--non-monotone"), *ideals]
        options = replace(options, non_monotone=[table.columns[c].position + 1 for c in free])
    levels = stated_levels(table, options)
    names = None if options.name is None else find_column(table, options.name, "--name")
    columns, worded = list(table.columns), set()
    for at, column in enumerate(table.columns):
        if at == names or column.role is Role.NAME:
            continue
        if at not in levels and names is None and _may_be_names(table, at):
            continue
        if stand_in := _worded(table, at, levels.get(at), options):
            worded.add(at)
        columns[at] = stand_in or _numbered(table, at, options) or column
    changed = any(new is not old for new, old in zip(columns, table.columns, strict=True))
    roles = assign_roles(replace(table, columns=columns) if changed else table, options)
    of, guessed, unsettled = dict(roles.of), dict(roles.guessed), set(roles.unsettled)
    for at, reason in roles.guessed.items():
        if of[at] is Role.IGNORE and (reason == "text" or at in worded):
            of[at], guessed[at] = Role.NOTE, ""
        elif at in worded and of[at] in (*BOUND_ROLES, Role.RANK):  # "Value: high" is no amount
            of[at] = Role.MORE
            unsettled.add(at)
    if options.scenarios:  # outcomes are gains, unless they are said to be costs
        of |= dict.fromkeys(unsettled, Role.LESS if options.quasiconvex else Role.MORE)
        outcomes = [at for at in guessed if of[at] in ATTRIBUTE_ROLES]
        for place in no_scenarios([table.columns[at].name for at in outcomes]):
            of[outcomes[place]], guessed[outcomes[place]] = Role.IGNORE, "not named as a scenario"
        unsettled.clear()
    elif options.job == "benchmark" and options.quasiconvex:  # less work done costs less
        of |= dict.fromkeys(unsettled, Role.LESS)
    return replace(roles, of=of, guessed=guessed, unsettled=frozenset(unsettled))


def with_likely_directions(table: Table, roles: Roles) -> Roles:
    """Where someone is there to check: less of a price, a risk or the like starts as better."""
    valued = bool(roles.having(*BOUND_ROLES))

    def is_burden(at: int) -> bool:
        name = table.columns[at].name
        said = set(folded(name).split())
        if said & _PAYMENTS or valued:
            return bool(said & _PAYMENTS)
        units = (table.numbers[at].unit or "", *re.findall(r"\w+|\S", name))
        money = any(map(words.is_currency, units)) and not _RECEIPTS.search(folded(name))
        return money or bool(said & words.BURDENS)

    turned = [at for at in roles.unsettled if roles.of[at] is Role.MORE and is_burden(at)]
    # Less of a commute is better, whether "(min)" is minutes or minimise.
    names = {table.columns[at].name for at in turned}
    doubts = (d for d in roles.doubts if d.kind != "direction" or d.subject not in names)
    return replace(roles, of=roles.of | dict.fromkeys(turned, Role.LESS), doubts=tuple(doubts))


def _may_be_names(table: Table, at: int) -> bool:
    """Small, Medium and Large may be the alternatives themselves."""
    column, numbers = table.columns[at], table.numbers[at]
    leading = at == 0 or folded(column.name) in words.LABELS
    if not leading or numbers.numeric or is_rank(table, at):
        return False
    return len(set(column.cells)) == len(column.cells) and not all(map(is_ordinal, column.cells))


def _worded(
    table: Table, at: int, stated: Mapping[str, float] | None, options: TableOptions
) -> Column | None:
    """The column with a number for each word, marked if the words say which way is better."""
    column = table.columns[at]
    if stated:
        # To put "low" before "high" is not to prefer it; any other order is one of merit.
        usual = recognise(stated)
        settled = not usual or usual.says_better or list(usual.levels) != list(stated)
        levels = stated
    elif usual := usual_scale(table, at):
        levels, settled = usual.levels, usual.says_better
    else:
        return None
    entries = read_entries(table, at, levels)
    values = entries.values.copy()
    for row, ends in entries.ranges.items():
        values[row] = next(end for end in ends if end is not None)
    gaps = np.isnan(values)
    # A flag on a few rows must not cost all the others, unless its gaps are said to mean none.
    sparse = 2 * gaps.sum() > len(gaps) or len(set(values[~gaps].tolist())) == 1
    if gaps.any() and sparse and not stated and options.missing != "zero":
        return None
    cells = np.where(gaps, min(levels.values()), values).tolist()
    return replace(column, cells=cells, role=column.role or (Role.MORE if settled else None))


def _numbered(table: Table, at: int, options: TableOptions) -> Column | None:
    """The column with numbers for its places or ranges, and for gaps that mean none."""
    column, numbers = table.columns[at], table.numbers[at]
    cells: Sequence[Cell] = column.cells
    if (numbers.texts or numbers.unit == "°") and _holds_places(table, at):
        places: list[Cell] = [place_of(cell) or "" for cell in cells]
        role = column.role or (None if is_rank(table, at) else Role.RANK)
        return replace(column, cells=places, role=role)
    if numbers.texts and _holds_ranges(table, at):
        ranges = range_cells(table, at)
        cells = [max(ranges[row], key=bool) if row in ranges else c for row, c in enumerate(cells)]
    if options.missing == "zero" and numbers.numeric and np.isnan(numbers.values).any():
        cells = [0.0 if is_missing(cell) else cell for cell in cells]
    return None if cells is column.cells else replace(column, cells=cells)


def _holds_places(table: Table, at: int) -> bool:
    """By its heading, or because it runs from 1st to last."""
    column = table.columns[at]
    heading, cells = folded(column.name), column.cells
    if is_rank(table, at) or _PLACES.search(heading):
        return all(is_missing(cell) or place_of(cell) is not None for cell in cells)
    if _COUNTED.search(heading) or len(cells) < 3 or not all(map(is_ordinal, cells)):
        return False
    return set(map(place_of, cells)) == set(range(1, len(cells) + 1))


def _holds_ranges(table: Table, at: int) -> bool:
    """Not seasons such as 2021-22, nor codes that merely have a hyphen."""
    numbers, cells = table.numbers[at], table.columns[at].cells
    if numbers.numeric:
        return False  # it counts as numbers already
    if all(_NO_RANGE.fullmatch(text_of(cell)) for cell in cells if cell != ""):
        return False
    first = next(iter(numbers.faults))
    if not numbers.count and not re.search(r"\d", text_of(cells[first])):
        return False
    return len(range_cells(table, at)) == numbers.texts and _rise(table, at)


def _rise(table: Table, at: int) -> bool:
    try:
        read_entries(table, at)
    except InputError as error:
        return "from high to low" not in error.problem
    return True
