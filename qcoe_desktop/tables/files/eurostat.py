"""Eurostat's text downloads, whose numbers carry flags such as "12.5 p", for provisional."""

import re
from dataclasses import replace

from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.files.grid import Grid

#: The corner names the keys of the rows, and after a backslash that of the columns.
_CORNER = re.compile(r"[\w,]+\\(?:time|time_period|geo)", re.IGNORECASE)
_FLAGGED = re.compile(r"(:|-?[\d.]+) [A-Za-z@]{1,4}")


def without_footnotes(grid: Grid) -> Grid:
    """Drop the flags, if this is such a file. In any other, "12 b" might mean billions."""
    if not (grid.rows and grid.rows[0] and _CORNER.fullmatch(str(grid.rows[0][0]))):
        return grid
    rows, count = [list(row) for row in grid.rows], 0
    for row in rows[1:]:
        for column in range(1, len(row)):
            if found := _FLAGGED.fullmatch(str(row[column])):
                row[column] = found[1]
                count += 1
    note = f"Ignored Eurostat's flags, such as p for provisional, in {counted(count, 'cell')}."
    return replace(grid, rows=rows, notes=(*grid.notes, note)) if count else grid
