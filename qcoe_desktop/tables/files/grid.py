"""A sheet as it was saved: rows of cells, before anything is made of them."""

from collections.abc import Sequence
from dataclasses import dataclass

from qcoe_desktop.model import limits
from qcoe_desktop.tables.cells.words import Cell, letter

__all__ = ["COLUMNS", "LINES", "Grid", "check_extent", "letter"]

#: A spreadsheet's own extent, which leaves room for titles and notes around the largest table.
LINES, COLUMNS = 1_048_576, 16_384


@dataclass(frozen=True)
class Grid:
    """`rows` may be uneven. `separator` is None for a workbook, whose `sheets` are named."""

    rows: Sequence[Sequence[Cell]]
    separator: str | None = None
    notes: tuple[str, ...] = ()
    sheet: str = ""
    sheets: tuple[str, ...] = ()


def check_extent(rows: int, columns: int) -> None:
    limits.check_count(columns, COLUMNS, "columns")
    limits.check_count(rows * columns, limits.CELLS, "cells")
