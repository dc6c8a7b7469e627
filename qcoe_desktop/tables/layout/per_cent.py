"""Outcomes written in per cent stay so, as "a sure 0.5%" says more than "a sure 0.005"."""

from dataclasses import replace

from qcoe_desktop.tables.cells.numbers import is_missing
from qcoe_desktop.tables.cells.words import Cell, text_of
from qcoe_desktop.tables.table import Column, Table


def in_per_cent(table: Table) -> Table:
    """The table with "%" as its columns' unit, if all its amounts are written with one."""
    amounts = [
        at for at, each in enumerate(table.numbers) if each.numeric and (at or each.unit == "%")
    ]
    if not all(_may_be_per_cent(cell) for at in amounts for cell in table.columns[at].cells):
        return table
    columns = [bare(each) if at in amounts else each for at, each in enumerate(table.columns)]
    return replace(table, columns=columns)


def bare(column: Column) -> Column:
    """A column with its per cent signs moved from the cells to the unit."""
    cells = [c.replace("%", "").strip() if isinstance(c, str) else c for c in column.cells]
    return replace(column, cells=cells, unit="%")


def _may_be_per_cent(cell: Cell) -> bool:
    return "%" in text_of(cell) or is_missing(cell) or text_of(cell) == "0"
