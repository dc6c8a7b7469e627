"""The preferences that a table of alternatives states itself: its ranks and comparisons."""

from itertools import pairwise

import numpy as np

from qcoe_desktop.model.errors import quoted
from qcoe_desktop.model.standard import Pair
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.layout.roles import Roles
from qcoe_desktop.tables.options import TableOptions
from qcoe_desktop.tables.projects.columns import read_places
from qcoe_desktop.tables.table import Role, Table


def stated_pairs(
    table: Table, roles: Roles, names: dict[int, str], options: TableOptions, notes: list[str]
) -> list[Pair]:
    """The preferences in a table's rank column and comparisons, among the rows with `names`."""
    pairs: list[Pair] = []
    for column in roles.having(Role.RANK):
        ranks = read_places(table, column)
        order = [row for row in np.argsort(ranks, kind="stable").tolist() if row in names]
        order = [row for row in order if not np.isnan(ranks[row])]
        pairs += (
            Pair(names[a], names[b], "equal" if ranks[a] == ranks[b] else "strict")
            for a, b in pairwise(order)
        )
        notes.append(
            f"Read {quoted(table.columns[column].name)} as ranks, the lowest being the best: "
            f"{counted(len(pairs), 'preference')} among {counted(len(order), 'alternative')}."
        )
    for group in table.comparisons:
        what = f"{counted(len(group.pairs), 'pair')} in {quoted(group.name)}"
        if options.comparisons == "ignore":
            notes.append(f"Left out the {what}.")
        elif group.doubt and options.comparisons != "use":
            notes.append(f"Left out the {what}, as {group.doubt}. See --comparisons.")
        else:
            usable = [(a, how, b) for a, how, b in group.pairs if a in names and b in names]
            pairs += (Pair(names[a], names[b], how) for a, how, b in usable)
            lost = len(group.pairs) - len(usable)
            but = f", but for {lost:,} on alternatives that were left out" if lost else ""
            tied = {how for _, how, _ in group.pairs} == {"equal"}
            way = "second over the first" if group.backwards else "first over the second"
            meaning = "equally good" if tied else f"preferences for the {way}"
            notes.append(
                f"Read the {what} as {meaning}{but}. "
                "If they mean something else, see --comparisons."
            )
    return pairs
