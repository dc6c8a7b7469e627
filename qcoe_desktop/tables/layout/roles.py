"""Each column's role: what the options say, then what the file says, then a guess."""

from dataclasses import dataclass, field

import numpy as np

from qcoe_desktop.model.annotations import LeftOut
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.tables.cells import words
from qcoe_desktop.tables.cells.words import folded
from qcoe_desktop.tables.layout.column_lookup import find_column, find_columns
from qcoe_desktop.tables.layout.doubts import minutes, possible_result, several_outputs
from qcoe_desktop.tables.layout.production import Sides, find_sides
from qcoe_desktop.tables.layout.results import Result, results_in, statistics_in
from qcoe_desktop.tables.options import TableOptions
from qcoe_desktop.tables.table import ATTRIBUTE_ROLES, BOUND_ROLES, Doubt, Role, Table

#: A shorter run of 1, 2, 3 … may well be an attribute.
_SERIAL_ROWS = 10
_ASKED = "left out on request"


@dataclass(frozen=True)
class Roles:
    """Roles by column index, the attributes in their order.

    `guessed` holds the columns whose role nobody chose, with the reason for any that is ignored.
    `unsettled` holds the attributes whose direction neither the file nor an option states.
    `doubts` are all that is still in doubt, about the table's layout too.
    """

    of: dict[int, Role]
    guessed: dict[int, str]
    unsettled: frozenset[int] = field(default=frozenset(), kw_only=True)
    doubts: tuple[Doubt, ...] = field(default=(), kw_only=True)

    def having(self, *roles: Role) -> list[int]:
        return [column for column, role in self.of.items() if role in roles]

    def left_out(self, table: Table) -> list[LeftOut]:
        """The rows that reading left out, and the columns that these roles ignore."""
        columns = [
            LeftOut(kind="column", name=table.columns[c].name, reason=self.guessed.get(c) or _ASKED)
            for c in self.having(Role.IGNORE)
        ]
        return [*table.left_out, *columns]


def assign_roles(table: Table, options: TableOptions) -> Roles:
    """A role for every column."""
    driving = Role.UPPER if options.quasiconvex or table.quasiconvex else Role.LOWER
    roles = Roles(_chosen(table, options, driving), {})

    def free() -> list[int]:
        return [column for column in range(len(table.columns)) if column not in roles.of]

    def guess(column: int, role: Role, reason: str = "") -> None:
        roles.of[column], roles.guessed[column] = role, reason

    if not roles.having(Role.NAME) and (name := _name_column(table, free())) is not None:
        guess(name, Role.NAME)
        if table.columns[name].role is Role.NAME:
            del roles.guessed[name]
    for column in free():
        if reason := table.columns[column].reason:
            guess(column, Role.IGNORE, reason)
        elif (
            not table.numbers[column].numeric and table.columns[column].role not in ATTRIBUTE_ROLES
        ):
            guess(column, Role.IGNORE, "text" if table.numbers[column].texts else "empty")
    measured = [
        column
        for column, numbers in enumerate(table.numbers)
        if numbers.numeric and roles.of.get(column) is not Role.NAME
        if not table.columns[column].reason and not _is_label(table, column)
    ]
    sides = find_sides(table.columns, measured)
    _guess_values(table, roles, driving, options, sides)
    valued = roles.having(*BOUND_ROLES)
    ways = _ways(sides, valued)
    results: dict[int, Result] = {}
    if options.scenarios and not options.attributes:
        results = statistics_in(table, [c for c in measured if c not in valued])
    elif not (options.attributes or sides.outputs):
        results = results_in(table, measured, any(c not in roles.guessed for c in valued))
    for column in free():
        reason = "not asked for" if options.attributes else _why_no_attribute(table, column)
        if column in results and results[column].sure and not table.columns[column].role:
            reason = results[column].reason
        stated = table.columns[column].role or ways.get(column)
        guess(column, Role.IGNORE if reason else stated or Role.MORE, reason)
    if not roles.having(*ATTRIBUTE_ROLES):
        # What looked like row numbers or a value is all that there is to compare.
        spare = [c for c in sorted(roles.guessed) if table.numbers[c].numeric]
        for column in [c for c in spare if roles.of[c] in (Role.NAME, *BOUND_ROLES)][:1]:
            guess(column, Role.MORE)
    settled = {*find_columns(table, options.more_is_better, "--more-is-better")}
    settled |= {c for c, way in ways.items() if roles.of[c] is way}
    unsettled = [c for c in roles.having(Role.MORE) if not (table.columns[c].role or c in settled)]
    doubts = list(table.doubts)
    # Whoever has given other directions has passed over "(min)" on purpose.
    heedless = not (options.less_is_better or options.more_is_better or valued)
    doubts += minutes([table.columns[c].name for c in unsettled], stops=heedless)
    if len(sides.outputs) > 1 and not valued and not roles.guessed.keys().isdisjoint(sides.inputs):
        names = ([table.columns[c].name for c in each] for each in (sides.inputs, sides.outputs))
        doubts += [several_outputs(*names)] * (not options.attributes)
    doubts += (
        possible_result(table.columns[c].name, result.reason)
        for c, result in results.items()
        if c in roles.guessed and c in unsettled
    )
    ordered = roles.of if options.attributes else dict(sorted(roles.of.items()))
    return Roles(ordered, roles.guessed, unsettled=frozenset(unsettled), doubts=tuple(doubts))


def _ways(sides: Sides, valued: list[int]) -> dict[int, Role]:
    """More input, or less of another output, allows more of the one that is the value.

    With no value, input is a price paid for them all.
    """
    if not valued:
        inputs = dict.fromkeys(sides.inputs, Role.LESS) if len(sides.outputs) > 1 else {}
        return inputs | dict.fromkeys(sides.outputs, Role.MORE)
    if set(valued).isdisjoint(sides.outputs):
        return {}
    return dict.fromkeys(sides.inputs, Role.MORE) | dict.fromkeys(sides.outputs, Role.LESS)


def is_rank(table: Table, column: int) -> bool:
    """Whether a column is headed as a rank."""
    return not words.RANKS.isdisjoint(folded(table.columns[column].name).split())


def _chosen(table: Table, options: TableOptions, driving: Role) -> dict[int, Role]:
    roles: dict[int, Role] = {}
    flags: dict[int, str] = {}

    def give(column: int, role: Role, flag: str) -> None:
        earlier = roles.get(column, role)
        if {earlier, role} == {Role.LOWER, Role.UPPER} or (
            earlier is Role.EXACT and role in BOUND_ROLES
        ):
            role = Role.EXACT
        elif earlier is not role and not (flags[column] == "--attributes" and role in ways):
            name = quoted(table.columns[column].name)
            problem = f"the column {name} is named in {flags[column]} too"
            raise InputError(problem, flag, "Give each column one role.")
        roles[column], flags[column] = role, flag

    ways = ATTRIBUTE_ROLES
    for column in find_columns(table, options.attributes, "--attributes"):
        stated = table.columns[column].role
        give(column, stated if stated in ways else Role.MORE, "--attributes")
    for flag, wanted, role in (
        ("--less-is-better", options.less_is_better, Role.LESS),
        ("--more-is-better", options.more_is_better, Role.MORE),
        ("--notes", options.notes, Role.NOTE),
        ("--non-monotone", options.non_monotone, Role.FREE),
        ("--ignore", options.ignore, Role.IGNORE),
    ):
        for column in find_columns(table, wanted, flag):
            if options.attributes and role in ways and column not in roles:
                problem = f"{quoted(table.columns[column].name)} is not one of the attributes"
                raise InputError(problem, flag, "Add it to --attributes, or leave it out here.")
            give(column, role, flag)
    for flag, one, role in (
        ("--name", options.name, Role.NAME),
        ("--value", options.value, driving),
        ("--lower", options.lower, Role.LOWER),
        ("--upper", options.upper, Role.UPPER),
        ("--rank", options.rank, Role.RANK),
    ):
        if one is not None:
            give(find_column(table, one, flag), role, flag)
    return roles


def _headed(table: Table, column: int, vocabulary: frozenset[str]) -> bool:
    return any(folded(heading) in vocabulary for heading in table.columns[column].headings)


def _name_column(table: Table, free: list[int]) -> int | None:
    for column in free:
        if table.columns[column].role is Role.NAME:
            return column
    free = [column for column in free if table.columns[column].role is None]

    def merit(column: int) -> tuple[bool, bool, bool, bool]:
        variety = len(set(table.columns[column].cells) - {""}) / len(table.rows)
        named = folded(table.columns[column].name) in ("name", "names", "alternative")
        return named, variety > 0.5, _headed(table, column, words.LABELS), variety == 1

    # Footnote marks and categories are text too, but they are sparse or they repeat.
    texts = [c for c in free if table.numbers[c].texts > table.numbers[c].count]
    texts = [c for c in texts if any(merit(c)) or c == 0]
    if texts:
        return max(texts, key=merit)
    labels = (c for c in free if _is_label(table, c) or _is_label(table, c, words.WEAK_LABELS))
    return next(labels, None)


def _is_label(table: Table, column: int, headings: frozenset[str] = words.LABELS) -> bool:
    """Whether a column of numbers only tells the rows apart."""
    values, own = table.numbers[column].values, table.columns[column]
    if not table.numbers[column].count:
        return False
    whole = bool((values == np.round(values)).all())
    unique = whole and len(set(values.tolist())) == len(values)
    heading = folded(own.name) if own.headings else ""
    if _headed(table, column, headings) or heading == "#" or heading.endswith(" id"):
        return unique or (headings is words.LABELS and not (values % 1 > 0).any())
    if column or not unique:
        return False
    if not own.headings and any(other.headings for other in table.columns):
        return True
    return (
        len(values) >= _SERIAL_ROWS and values[0] in (0, 1) and bool((np.diff(values) == 1).all())
    )


def _guess_values(
    table: Table, roles: Roles, driving: Role, options: TableOptions, sides: Sides
) -> None:
    """Take bounds, or failing them a rank, from the one column that is marked or headed so."""

    def take(role: Role, found: list[int]) -> None:
        found = [column for column in found if column not in roles.of]
        taken = roles.having(role, Role.EXACT) if role in BOUND_ROLES else roles.having(role)
        if len(found) == 1 and not taken:
            roles.of[found[0]], roles.guessed[found[0]] = role, ""

    columns = range(len(table.columns))
    unmarked = [column for column in columns if table.columns[column].role is None]
    if options.value is None:
        marked = [column for column in columns if table.columns[column].role in BOUND_ROLES]
        take(driving, marked)
        for role, vocabulary in ((Role.LOWER, words.LOWER), (Role.UPPER, words.UPPER)):
            take(role, [column for column in columns if table.columns[column].role is role])
            take(role, [column for column in unmarked if _headed(table, column, vocabulary)])
        if options.rank is None:
            headed = [column for column in unmarked if _headed(table, column, words.VALUES)]
            take(driving, headed if len(sides.outputs) < 2 else [])
            outputs = [column for column in unmarked if column in sides.outputs]
            if options.job == "benchmark":  # it needs a value, and holds the other outputs
                outputs = [column for column in outputs if column not in roles.of][:1]
            take(driving, outputs)
    take(Role.RANK, [column for column in columns if table.columns[column].role is Role.RANK])
    if not roles.having(*BOUND_ROLES) and options.pairs is None:
        take(Role.RANK, [column for column in unmarked if _headed(table, column, words.RANKS)])


def _why_no_attribute(table: Table, column: int) -> str:
    stated = table.columns[column].role
    if stated is not None:
        return "" if stated in ATTRIBUTE_ROLES else "not a criterion"
    if is_rank(table, column):
        return "a rank"
    if _headed(table, column, words.LOWER | words.UPPER):
        return "a bound"
    if _is_label(table, column):
        return "row numbers"
    fullest = max(numbers.count for numbers in table.numbers)
    return "mostly empty" if 2 * table.numbers[column].count < fullest else ""


def check_roles(table: Table, roles: Roles) -> None:
    """Refuse roles that cannot make a project."""
    for what, group in (
        ("the name", [Role.NAME]),
        ("the lower bound", [Role.LOWER, Role.EXACT]),
        ("the upper bound", [Role.UPPER, Role.EXACT]),
        ("the rank", [Role.RANK]),
    ):
        if len(columns := roles.having(*group)) > 1:
            names = listed(quoted(table.columns[column].name) for column in columns)
            raise InputError(f"{names} are each {what}", cure="Give all but one another role.")
    for column in roles.having(*BOUND_ROLES):
        if folded(table.columns[column].name).rpartition(" ")[2] in words.RANKS:
            raise InputError(
                "these are ranks, which say what is better but not by how much",
                f"column {quoted(table.columns[column].name)}",
                "Use the column with --rank, or rename it if it does hold values.",
            )
    if not roles.having(*ATTRIBUTE_ROLES):
        raise InputError(
            "no column of numbers is left to be an attribute",
            cure="Choose one with --attributes, or for a set of files give them all.",
        )
